/* Corrections to a guessed active set.
 *
 * If its equations have a solution, every violated bound becomes active and every multiplier of
 * the wrong sign is released. If they have none, the regularised solution drifts along a ray: in x
 * when too little is active, in y when too much is. A ratio test on that ray, as in the simplex
 * method, finds what to change. */
#include "active/polish_parts.h"

/* An item takes part in a ray from this share of its length, and those that block it within this
 * factor of the first change together. An item with no room left still gets a ratio with a sign. */
static const double RAY_SHARE = 1e-5, NEAR_TIE = 10, LEAST_ROOM = 1e-100;

/* A residual this far below the other kind may be only its echo. */
static const double ECHO = 1e-3;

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

/* In the solution. An item that has just become active has no multiplier in it. */
static bool was_active(const polished_point *point, int item)
{
    return (point->diagonal[item] == INFINITY) == (item < point->scaled->columns);
}

static int release_wrong_signs(polished_point *point)
{
    const scaled_program *scaled = point->scaled;
    int changes = 0;
    for (int k = 0; k < scaled->items; k++) {
        double excess = point->side[k] * polish_multiplier(point, k);
        if (was_active(point, k) && excess > 0 && !scaled_is_fixed(scaled, k) &&
            excess > polish_multiplier_noise(point, k)) {
            point->side[k] = SIDE_NONE;
            changes++;
        }
    }
    return changes;
}

/* How far the guess can follow the ray before this item blocks it; the sign gives the side. */
static double blocking_ratio(const polished_point *point, int item, const double *ray, double least)
{
    const scaled_program *scaled = point->scaled;
    if (point->side[item] == SIDE_NONE) {
        double change = item < scaled->columns
                            ? ray[item]
                            : column_dot(&scaled->at, item - scaled->columns, ray);
        double room = change < 0 ? point->centre_value[item] - scaled->lower[item]
                                 : scaled->upper[item] - point->centre_value[item];
        return fabs(change) > least ? larger(room, LEAST_ROOM) / change : INFINITY;
    }
    double change = point->side[item] * multiplier_change(scaled, item, ray);
    double room = -point->side[item] * point->centre_multiplier[item];
    return change > least && !scaled_is_fixed(scaled, item) ? larger(room, LEAST_ROOM) / change
                                                            : INFINITY;
}

/* Changes the inactive items, or the active ones, that block the ray first. */
static int change_blocking(polished_point *point, const double *ray, bool active, double *ratio)
{
    const scaled_program *scaled = point->scaled;
    double length = active ? vector_largest(ray + scaled->columns, scaled->rows)
                           : vector_largest(ray, scaled->columns);
    double nearest = INFINITY;
    for (int k = 0; k < scaled->items; k++) {
        ratio[k] = active == was_active(point, k)
                       ? blocking_ratio(point, k, ray, RAY_SHARE * length)
                       : INFINITY;
        nearest = smaller(nearest, fabs(ratio[k]));
    }
    int changes = 0;
    for (int k = 0; k < scaled->items; k++) {
        if (fabs(ratio[k]) < INFINITY && fabs(ratio[k]) <= NEAR_TIE * nearest) {
            point->side[k] = (signed char)(active         ? SIDE_NONE
                                           : ratio[k] < 0 ? SIDE_LOWER
                                                          : SIDE_UPPER);
            changes++;
        }
    }
    return changes;
}

mnqp_code polish_repair(polished_point *point, contradictions left, bool in_turn, int *changes)
{
    const scaled_program *scaled = point->scaled;
    bool too_few = !(left.columns <= NOISE_TIE);
    bool too_many = !(left.rows <= point->row_noise);
    if (!too_few && !too_many) {
        /* Adding and releasing at once is the faster, but cycles where multipliers are not unique.
         */
        *changes = add_violated(point);
        *changes += in_turn && *changes > 0 ? 0 : release_wrong_signs(point);
        return MNQP_OK;
    }
    memory_pool pool = {0};
    double *ray = POOL_COPY(&pool, double, point->state.residual, scaled->items);
    double *ratio = POOL_ARRAY(&pool, double, scaled->items);
    mnqp_code code =
        pool.failed ? error_memory(scaled->run->error) : subsystem_solve(&point->system, ray);
    double echo = ECHO * larger(left.columns, left.rows);
    *changes = 0;
    if (code == MNQP_OK && too_few && left.columns > echo) {
        *changes += change_blocking(point, ray, false, ratio);
    }
    if (code == MNQP_OK && too_many && left.rows > echo) {
        *changes += change_blocking(point, ray, true, ratio);
    }
    pool_release(&pool);
    return code;
}
