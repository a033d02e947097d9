/* The proximal method of multipliers (Rockafellar 1976), which tells rounding from substance.
 *
 * Each round solves, exactly,
 *
 *     min f(x) + (x - x0)' M (x - x0) / 2 + y0'e + e' D^-1 e / 2,    Ax + e within the row limits,
 *
 * for small diagonal M and D, and then makes its x and y the next x0 and y0. That is the optimum of
 * the program whose costs are moved by M (x - x0) and whose limits by e = D (y - y0). Whatever the
 * data really decide converges, and its moves vanish. A tilt of a flat valley and a contradiction
 * among rows do not: they remain as the moves, spread in proportion to M and D. With those in
 * proportion to each equation's terms, the moves show whether rounding explains them. */
#ifndef ROUNDED_PROXIMAL_H
#define ROUNDED_PROXIMAL_H

#include "engines/ladder.h"

/* The arrays are by the items of `base`, and in its units. */
typedef struct {
    memory_pool pool;
    const nearby_problem *nearby;
    const scaled_program *base; /* of that problem, as a minimum */
    double noise;

    program numbers; /* base with a column for each e */
    optimum_ladder ladder;
    bool solved; /* the ladder's guess is the last round's optimum */

    wide *point;    /* x, then y */
    double *centre; /* x0, then y0 */
    double *terms;  /* at the point */
} proximal_run;

/* Starts from x0 = near and y0 = 0. proximal_free is due in any case. */
mnqp_code proximal_new(proximal_run *proximal, const nearby_problem *nearby,
                       const scaled_program *base);
void proximal_free(proximal_run *proximal);

/* Whether rounding explains the moves that remain. Both are false if a round failed. */
typedef struct {
    bool costs, limits;
} explained_moves;

/* Runs rounds until the moves vanish or settle. If `persist`, M or D is lessened while they are too
 * large, so that slight but real slopes are followed to their end. */
mnqp_code proximal_settle(proximal_run *proximal, bool persist, explained_moves *explained);

/* The terms of each item at any x and y, in scaled units. False when out of memory. */
bool proximal_terms(const proximal_run *proximal, const wide *point, double *terms);

/* In the last round. */
bound_side proximal_side(const proximal_run *proximal, int item);
double proximal_multiplier(const proximal_run *proximal, int item);

/* Gives an item other bounds for the rounds to come. */
void proximal_bound(proximal_run *proximal, int item, double lower, double upper);

/* A variable with curvature of its own cannot lie along a flat valley, and its cost is not moved.
 */
static inline bool proximal_moves_cost(const scaled_program *base, int column)
{
    return !scaled_is_fixed(base, column) &&
           !(scaled_curvature(base, column) > 0 && scaled_is_separable(base, column));
}

#endif
