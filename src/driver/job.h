/* What the parts of the driver share during one attempt at a problem. */
#ifndef DRIVER_JOB_H
#define DRIVER_JOB_H

#include "proof/numerical/answer.h"
#include "rounded/ties.h"
#include "shortest/shortest.h"

/* How the numbers are read. A guess is that some are dust, or that Q was rounded. */
typedef enum { READ_AS_BEFORE, READ_WITH_GUESSES, READ_AS_THEY_STAND } reading_kind;

typedef struct {
    memory_pool pool;
    const mnqp_problem *stated;
    const mnqp_problem *problem; /* the stated one, or the result's nearby one */
    program numbers;             /* to be solved: the problem's as a minimum, or those of `ties` */
    judged_data data;            /* the same, as the judge takes them */
    restored_ties ties;
    unit_source units;
    solve_run run;
    mnqp_result *result; /* the best answer so far */
    double best_residual;
    const char *flaw;   /* why the best answer is not certified */
    unsigned warnings;  /* a bit for each note that is one */
    bool guessed;       /* the reading has made a guess */
    bool diagnosed;     /* the rays have been looked for */
    bool keeps_answer;  /* a later solve may start from it */
    candidate accepted; /* if so, what the judge accepted */
} solve_job;

static inline bool job_is_over(const solve_job *job)
{
    return job->result->status != MNQP_INACCURATE || job->run.stopped;
}

/* ---- answer.c ---- */

/* Puts a candidate before the judge. It becomes the result if it holds or is the best point so far,
 * and changes nothing otherwise. If `own_x` is not NULL, that is printed in place of its x. */
mnqp_code answer_submit(solve_job *job, candidate *claimed, const double *own_x, judgement *found);

/* Keeps a point that claims nothing, if it is the best so far. */
mnqp_code answer_offer(solve_job *job, candidate *point, const char *flaw);
mnqp_code answer_offer_guess(solve_job *job, const scaled_program *scaled,
                             const optimum_guess *guess);

/* The point of last resort: the origin, moved within the bounds. */
mnqp_code answer_offer_origin(solve_job *job);

/* ---- printing.c ---- */

/* Gives an answer with no vectors those of the candidate. False when out of memory. */
bool print_candidate(mnqp_result *answer, const judged_data *data, candidate *claimed);

/* ---- finish.c, uniqueness.c and optima.c ---- */

/* From a polished optimum to the shortest one, its verdict and its uniqueness. `own_x`, in the
 * user's units, is as above. */
mnqp_code finish_from_optimum(solve_job *job, polished_point *optimum, const projection_plan *plan,
                              const double *own_x);

/* For a candidate that the judge has accepted. */
mnqp_code uniqueness_decide(solve_job *job, shortest_optimum *shortest, candidate *claimed,
                            const judgement *found);

/* Gives the result a copy of the face, if the options ask for that. */
mnqp_code optima_keep(solve_job *job, const optimal_face *face);
bool optima_copy(optimal_set *copy, const optimal_set *optima, memory_pool *pool);

/* ---- diagnose.c and path.c ---- */

/* Looks for a certified ray of infeasibility, then of unboundedness; only once for a job. */
mnqp_code diagnose(solve_job *job, const scaled_program *scaled);

/* TR and KQQ. */
mnqp_code follow_regularized_path(solve_job *job);

/* ---- reading.c ---- */

/* Decides which problem the numbers stand for, and sets `problem`. It must be convex. */
mnqp_code reading_choose(solve_job *job, reading_kind kind);

/* Sets `numbers`, `data` and `units`, with the ties of rounded data restored. */
mnqp_code reading_pose(solve_job *job);

/* Adds a note that is also a warning, if this attempt's result is the one returned. */
mnqp_code job_warn(solve_job *job, const char *remark);

#endif
