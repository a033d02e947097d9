/* What the parts of the driver share during one solve. */
#ifndef DRIVER_JOB_H
#define DRIVER_JOB_H

#include "proof/numerical/certify.h"
#include "rounded/ties.h"
#include "shortest/shortest.h"

typedef struct {
    memory_pool pool;
    const mnqp_problem *stated;
    const mnqp_problem *problem; /* the stated one, or the result's nearby one */
    program numbers;             /* to be solved: the problem's as a minimum, or those of `ties` */
    restored_ties ties;
    unit_source units;
    solve_run run;
    mnqp_result *result;    /* the best answer so far */
    mnqp_result *candidate; /* the one being written */
    double best_residual;
    const char *flaw;  /* why the best answer is not certified */
    double least_norm; /* a shorter answer would take a small multiplier for a tie */
    bool factor_holds; /* the certificate accepts the nearby problem's factor */
    bool diagnosed;    /* the rays have been looked for */
} solve_job;

static inline bool job_is_over(const solve_job *job)
{
    return job->result->status != MNQP_INACCURATE || job->run.stopped;
}

/* Writes a vector of the candidate from scaled values: entry k times `factor` times unit[k], or
 * over unit[k] if `inverse`. The low halves go to its tail. */
typedef struct {
    const double *unit;
    bool inverse;
    double factor;
} unit_change;

mnqp_code answer_set(solve_job *job, mnqp_vector which, const wide *values, unit_change change);
mnqp_code answer_set_x(solve_job *job, const scaled_program *scaled, const wide *x);
mnqp_code answer_set_duals(solve_job *job, const scaled_program *scaled, const wide *multiplier);

/* Certifies the candidate as `claim`, and makes it the result if it holds or is the best point so
 * far. `x_error` is the estimate of its error, or infinite if it is not to be trusted. */
mnqp_code answer_submit(solve_job *job, mnqp_status claim, double x_error);

/* Keeps an engine's guess as the best point, if it is. */
mnqp_code answer_submit_guess(solve_job *job, const scaled_program *scaled,
                              const optimum_guess *guess);

/* The point of last resort: the origin, moved within the bounds. */
mnqp_code answer_submit_origin(solve_job *job);

/* From an exact optimum: the shortest one, its certificate and its uniqueness. If `own_x` is not
 * NULL, that scaled point is submitted with the certificate in place of the one found. */
mnqp_code finish_from_optimum(solve_job *job, polished_point *optimum, const projection_plan *plan,
                              const double *own_x);

/* Gives the result a copy of the face, if the options ask for that. */
mnqp_code optima_keep(solve_job *job, const optimal_face *face);
bool optima_copy(optimal_set *copy, const optimal_set *optima, memory_pool *pool);

/* Looks for a certified ray of infeasibility, then of unboundedness; only once for a job. */
mnqp_code diagnose(solve_job *job, const scaled_program *scaled);

/* Decides to how many digits the data are known, and sets `problem`. */
mnqp_code reading_choose(solve_job *job, bool keep_dust);

/* If the data are rounded, restores their ties and sets `numbers` and `units`. */
mnqp_code reading_restore_ties(solve_job *job);

/* Gives the candidate the multipliers of the rows that were freed, and moves their limits to its x.
 */
mnqp_code reading_complete_candidate(solve_job *job);

/* Notes a certified ray whose margin a coarser reading would take for rounding. */
mnqp_code reading_remark_on_ray(solve_job *job, double margin);

/* TR and KQQ. */
mnqp_code follow_regularized_path(solve_job *job);

#endif
