/* The function that Newton's method minimises.
 *
 * Write the program as  min sum W (v - centre)^2 / 2 + cost'v  over items v with S v = 0, where
 * S = [A, -I]. An item with no weight of its own gets a proximal one, around a centre that is moved
 * until it rests. With s = -S centre, q = S'u - cost and the box of v - centre,
 *
 *     g(u) = max over w in t box, t > 0 of  q'w - |w|_W^2 / 2 + (rho - s'u) t - gamma t^2 / 2.
 *
 * AN has no cost and maximises over t: g is then half the squared length of the projection of
 * (S'u, rho - s'u) on the cone over the box, as in (2.8) of Ketabchi, Moosaei and Hladik (2021).
 * KQQ fixes t = 1, which gives (6) of Kanzow, Qi and Qi (2003). In both, v = centre + w / t, the
 * multipliers are u / t, and the gradient is S w - s t. */
#ifndef SHORTEST_NEWTON_PARTS_H
#define SHORTEST_NEWTON_PARTS_H

#include "base/products.h"
#include "shortest/newton.h"

typedef struct {
    memory_pool pool;
    const scaled_program *scaled;
    const newton_plan *plan;

    /* By item. */
    double *weight, *inverse_weight, *centre;
    double *proximal_unit; /* 0 if the item has a weight of its own */
    double *low, *high;    /* the box */
    double *q, *w, *dq;
    double *diagonal, *step;
    double *held_at, *border; /* b, then S3 unscaled; and the solve with that */
    double *freedom;          /* D W: 1 if free, towards 0 if held */

    /* By row. */
    wide *u;
    double *s, *gradient, *row_norm; /* the last is sum a^2 / W */

    double rho, gamma, t;
    bool sweeps; /* between the steps */
    double slack_weight;
    double smoothing; /* how far ahead, in gradients, the matrix looks for items that come free */
} newton_state;

/* The item's w for a given q and t. */
static inline double newton_projection(const newton_state *state, int item, double q, double t)
{
    return clamp(q * state->inverse_weight[item], t * state->low[item], t * state->high[item]);
}

/* Changes u, and keeps only the columns' q up to date with it. */
void newton_sweep(newton_state *state, int most);

/* The maximising t at u + length du, where s'(u + length du) = su. Starts its search at `t`. */
double newton_best_t(const newton_state *state, double length, double su, double t);

/* The step along du (whose image is dq) from the exact search or from Armijo's rule; 0 if none. */
double newton_step_length(const newton_state *state, const double *du, bool armijo);

#endif
