/* What the parts of a warm solve share. */
#ifndef DRIVER_WARM_PARTS_H
#define DRIVER_WARM_PARTS_H

#include "driver/warm.h"
#include "model/scenario.h"

/* A solved problem's vectors, by mnqp_data, and its x and duals, by mnqp_vector. */
typedef struct {
    double *data[CHANGE_KINDS];
    double *answer[MNQP_COLUMN_DUALS + 1];
} solved_point;

struct warm_state {
    memory_pool pool;

    /* Of the anchor, and so of every problem that the state applies to. */
    program stated; /* its matrices alone */
    bool maximize;
    int digits;        /* as the options or the problem state them */
    int dusty_limits;  /* how many limits of rows were taken for dust */
    bool *auxiliary;   /* by column */
    mnqp_result *kept; /* its uniqueness, its note on dust and its optimal set */
    candidate accepted;

    solved_point anchor, last;

    /* The ladder is made when it is first needed, and points to these two. */
    solve_job job;
    program numbers; /* without dust, and as a minimum */
    optimum_ladder ladder;
    bool has_ladder;
    int polish_failures, polishes_to_skip;

    /* For an LP. */
    int cold_factorizations; /* the anchor's, as a measure of what a shortcut may cost */
    int simplex_solves;
    unsigned char *basis; /* the anchor's; NULL before the first try, and zeros if that failed */
    optimum_guess centre; /* the shortest point of the anchor's feasible set, if it is claimed */
};

static inline int warm_length(const program *numbers, mnqp_data which)
{
    return change_is_of_row(which) ? numbers->rows : numbers->columns;
}

int warm_count_dusty_limits(const mnqp_problem *stated, const nearby_problem *nearby);

/* Gives the ladder's scaled program these costs and limits, by mnqp_data. */
void warm_load(warm_state *warm, double *const data[CHANGE_KINDS]);

/* An answer in the ladder's units. The multipliers are divided by `objective_unit`, whose sign
 * makes them those of a minimum. */
void warm_scale_answer(const scaled_program *scaled, double *const answer[], double objective_unit,
                       optimum_guess *guess);

/* For an LP: the simplex method from the anchor's basis, and all that follows it. */
mnqp_code warm_by_simplex(warm_state *warm, double *const data[CHANGE_KINDS]);

#endif
