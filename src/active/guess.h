/* What an engine hands to the polish: a point near an optimum, and the active set it suggests. */
#ifndef ACTIVE_GUESS_H
#define ACTIVE_GUESS_H

#include "model/problem.h"
#include "model/side.h"

typedef enum {
    GUESS_FAILED, /* no convergence, or stopped; the arrays hold the last point */
    GUESS_OPTIMAL,
    GUESS_INFEASIBLE, /* a claim only: the driver finds and certifies the ray */
    GUESS_UNBOUNDED
} guess_claim;

/* Engines minimise. With z = Qx + c - A'y, a multiplier is >= 0 at a lower bound, <= 0 at an upper
 * bound and 0 elsewhere. Equalities and fixed columns may carry either side. */
typedef struct {
    guess_claim claim;
    double *x, *y;
    signed char *side; /* a bound_side for each column, then for each row */
} optimum_guess;

static inline double *guess_unknown(const optimum_guess *guess, int columns, int item)
{
    return item < columns ? &guess->x[item] : &guess->y[item - columns];
}

/* Zeros and GUESS_FAILED. False when out of memory. */
static inline bool guess_new(optimum_guess *guess, const program *numbers, memory_pool *pool)
{
    guess->claim = GUESS_FAILED;
    guess->x = POOL_ARRAY(pool, double, numbers->columns);
    guess->y = POOL_ARRAY(pool, double, numbers->rows);
    guess->side = POOL_ARRAY(pool, signed char, numbers->columns + numbers->rows);
    return !pool->failed;
}

#endif
