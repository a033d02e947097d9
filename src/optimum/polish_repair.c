/* Corrections to a guessed active set.
 *
 * If its equations have a solution, every violated bound becomes active and every multiplier of
 * the wrong sign is released. If they have none, the regularised solution drifts along a ray: in x
 * when too little is active, in y when too much is. A ratio test on that ray, as in the simplex
 * method, finds what to change. */
#include "linalg/products.h"
#include "optimum/polish.h"

#include <string.h>

/* An item takes part in a ray from this share of its length, and those that block it within this
 * factor of the first change together. An item with no room left still gets a ratio with a sign. */
static const double RAY_SHARE = 1e-5, NEAR_TIE = 10, LEAST_ROOM = 1e-100;

/* A residual this far below the other kind may be only its echo. */
static const double ECHO = 1e-3;

static bool is_inequality(const polished_point *point, int item)
{
    return !scaled_is_fixed(point->scaled, item);
}

static int add_violated(polished_point *point)
{
    const scaled_program *scaled = point->scaled;
    double share = point->row_noise / NOISE_COMPUTED;
    int changes = 0;
    for (int k = 0; k < scaled->items; k++) {
        double value = polish_value(point, k);
        double excess = larger(scaled->lower[k] - value, value - scaled->upper[k]);
        if (point->side[k] == SIDE_NONE && excess > 0 &&
            excess > share * polish_value_noise(point, k)) {
            point->side[k] = (signed char)(value < scaled->lower[k] ? SIDE_LOWER : SIDE_UPPER);
            changes++;
        }
    }
    return changes;
}

/* An item that has just become active was free in the solution, and has no multiplier in it. */
static int release_wrong_signs(polished_point *point)
{
    const scaled_program *scaled = point->scaled;
    int changes = 0;
    for (int k = 0; k < scaled->items; k++) {
        bool was_active = (point->diagonal[k] == INFINITY) == (k < scaled->columns);
        double excess = point->side[k] * polish_multiplier(point, k);
        if (was_active && excess > 0 && is_inequality(point, k) &&
            excess > polish_multiplier_noise(point, k)) {
            point->side[k] = SIDE_NONE;
            changes++;
        }
    }
    return changes;
}

/* Adding and releasing at once is the faster, but cycles where multipliers are not unique. Done in
 * turn, with a feasible x kept as the centre, each is monotone. */
static int change_violated(polished_point *point, bool in_turn)
{
    int added = add_violated(point);
    int released = in_turn && added > 0 ? 0 : release_wrong_signs(point);
    for (int k = 0; added == 0 && released > 0 && k < point->scaled->items; k++) {
        point->centre_value[k] = polish_value(point, k);
        point->centre[k] = k < point->scaled->columns ? point->state.solution[k] : point->centre[k];
    }
    return added + released;
}

static double value_change(const scaled_program *scaled, int item, const double *step)
{
    return item < scaled->columns ? step[item]
                                  : column_dot(&scaled->at, item - scaled->columns, step);
}

double polish_multiplier_change(const scaled_program *scaled, int item, const double *step)
{
    if (item >= scaled->columns) {
        return step[item];
    }
    return column_dot(&scaled->q, item, step) -
           column_dot(&scaled->a, item, step + scaled->columns);
}

/* How far the guess can follow the ray before this item blocks it; the sign gives the side. */
static double blocking_ratio(const polished_point *point, int item, const double *ray, double least)
{
    const scaled_program *scaled = point->scaled;
    if (point->side[item] == SIDE_NONE) {
        double change = value_change(scaled, item, ray);
        double room = change < 0 ? point->centre_value[item] - scaled->lower[item]
                                 : scaled->upper[item] - point->centre_value[item];
        return fabs(change) > least ? larger(room, LEAST_ROOM) / change : INFINITY;
    }
    double change = point->side[item] * polish_multiplier_change(scaled, item, ray);
    double room = -point->side[item] * point->centre_multiplier[item];
    return change > least && is_inequality(point, item) ? larger(room, LEAST_ROOM) / change
                                                        : INFINITY;
}

/* Changes the inactive items, or the active ones, that block the ray first. */
static int change_blocking(polished_point *point, const double *ray, bool active)
{
    const scaled_program *scaled = point->scaled;
    double length = active ? vector_largest(ray + scaled->columns, scaled->rows)
                           : vector_largest(ray, scaled->columns);
    double nearest = INFINITY;
    for (int k = 0; k < scaled->items; k++) {
        bool candidate = active == (point->side[k] != SIDE_NONE) && point->ratio[k] != -INFINITY;
        point->ratio[k] = candidate ? blocking_ratio(point, k, ray, RAY_SHARE * length) : INFINITY;
        nearest = smaller(nearest, fabs(point->ratio[k]));
    }
    int changes = 0;
    for (int k = 0; k < scaled->items; k++) {
        double ratio = point->ratio[k];
        point->ratio[k] = 0;
        if (fabs(ratio) < INFINITY && fabs(ratio) <= NEAR_TIE * nearest) {
            point->side[k] = (signed char)(active      ? SIDE_NONE
                                           : ratio < 0 ? SIDE_LOWER
                                                       : SIDE_UPPER);
            point->ratio[k] = -INFINITY; /* not to be changed back in this round */
            changes++;
        }
    }
    return changes;
}

mnqp_code polish_repair(polished_point *point, bool in_turn, int *changes)
{
    const scaled_program *scaled = point->scaled;
    exact_state *state = &point->state;
    bool too_few = !(state->column_error <= NOISE_TIE);
    bool too_many = !(state->row_error <= point->row_noise);
    if (!too_few && !too_many) {
        *changes = change_violated(point, in_turn);
        return MNQP_OK;
    }
    size_t bytes = (size_t)scaled->items * sizeof(double);
    memcpy(state->step, state->residual, bytes);
    memset(point->ratio, 0, bytes);
    TRY(kkt_solve(scaled->kkt, state->step));
    double worst = larger(state->column_error, state->row_error);
    *changes = 0;
    if (too_few && state->column_error > ECHO * worst) {
        *changes += change_blocking(point, state->step, false);
    }
    if (too_many && state->row_error > ECHO * worst) {
        *changes += change_blocking(point, state->step, true);
    }
    return MNQP_OK;
}
