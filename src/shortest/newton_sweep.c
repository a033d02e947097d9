/* Minimising g along one multiplier at a time, at fixed t.
 *
 * One length serves a whole Newton step, so the worst kink anywhere cuts it short everywhere. A
 * sweep has a length for each row, and puts most multipliers on the right side of their kinks; the
 * next step then solves for the smooth remainder. On linear inequalities alone, the sweep is
 * Hildreth's (1957) method. */
#include "base/products.h"
#include "shortest/newton_parts.h"

/* Any factor below 2 gives descent. */
static const double OVERRELAXATION = 1.5;

/* Sweeps go on while each gains less than this share of the last one's gain: they then converge
 * fast. Otherwise what is left is ill-conditioned, which suits Newton's method. */
static const double SLOW_GAIN = 0.85;

/* The change d in u_i that minimises the slack's own term plus  pull d + bend d^2 / 2.  That bounds
 * the columns' terms from above, but for the overrelaxation, since it takes them all for free.
 * Adds bend d^2 to `gain`. */
static double best_change(const newton_state *state, int row, double *gain)
{
    const csc_matrix *at = &state->scaled->at;
    double t = state->t;
    double pull = -t * state->s[row];
    double bend = 0;
    for (int p = at->start[row]; p < at->start[row + 1]; p++) {
        int j = at->index[p];
        pull += at->value[p] * newton_projection(state, j, state->q[j], t);
        bend += at->value[p] * at->value[p] * state->inverse_weight[j];
    }
    bend *= 1 / OVERRELAXATION;
    int k = state->scaled->columns + row;
    /* Unlike the pull, these two need not wait for the row before. */
    double softness = 1 / (1 + bend * state->weight[k]), reach = bend > 0 ? 1 / bend : 0;
    double slack =
        clamp((pull - bend * state->u[row].hi) * softness, t * state->low[k], t * state->high[k]);
    double change = (slack - pull) * reach;
    *gain += (slack - pull) * change;
    return change;
}

DISPATCHED static double sweep_once(newton_state *state)
{
    const csc_matrix *at = &state->scaled->at;
    double gain = 0;
    for (int i = 0; i < at->columns; i++) {
        double change = best_change(state, i, &gain);
        state->u[i] = wide_add(state->u[i], wide_of(change));
        for (int p = at->start[i]; p < at->start[i + 1]; p++) {
            state->q[at->index[p]] += at->value[p] * change;
        }
    }
    return gain;
}

void newton_sweep(newton_state *state, int most)
{
    double last_gain = INFINITY;
    for (int k = 0; k < most; k++) {
        double gain = sweep_once(state);
        if (!(gain < SLOW_GAIN * last_gain)) {
            break;
        }
        last_gain = gain;
    }
}
