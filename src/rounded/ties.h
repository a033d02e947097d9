/* Restores the ties and the dependences that rounding has broken. */
#ifndef ROUNDED_TIES_H
#define ROUNDED_TIES_H

#include "scale/scale.h"

/* Rows that only rounding keeps from being dependent would cut the optimal face, and their system
 * would be too ill-conditioned to solve. So they are freed, and their multipliers join the costs.
 * The shortest optimum of that program is also the shortest of the one that has these rows, with
 * their limits moved to where it lies. */
typedef struct {
    memory_pool pool;
    program numbers;   /* to be solved, as a minimum */
    unit_source units; /* for it: moved numbers that were 0 would mislead the scaling */
    int freed_count;
    int *freed;         /* the rows */
    double *multiplier; /* of each of those, for the minimum */
    signed char *side;  /* the limit at which each is held */
    bool explained;     /* rounding explains all that stood between the data and an optimum */
    bool rank_known;    /* the dependent rows were few enough to be found */
} restored_ties;

/* Moves the costs and the row limits of the nearby problem, whose numbers as a minimum are
 * `minimum`. Release ties->pool in any case. */
mnqp_code ties_restore(const nearby_problem *nearby, const program *minimum, solve_run *run,
                       restored_ties *ties);

#endif
