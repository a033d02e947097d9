/* What the rounding of the data can do to an exact point. It reaches x and the multipliers through
 * the inverse of the active system, which can magnify it; random errors of that size show how far.
 */
#include "linalg/products.h"
#include "model/random.h"
#include "optimum/polish.h"

static const double ROUNDING = 2e-16;

/* The most that rounding may move x, relative to its length, in an answer that is to be trusted. */
static const double FRAGILE = 3e-8;

static double pull_of_rows(const polished_point *point, int column)
{
    const scaled_program *scaled = point->scaled;
    return column_dot_size(&scaled->a, column, point->state.solution + scaled->columns);
}

/* Leaves the response to random errors in the columns' equations in state.step. */
static mnqp_code respond_to_rounding(polished_point *point, random_stream *random, double relative,
                                     bool rows_only)
{
    const scaled_program *scaled = point->scaled;
    double *step = point->state.step;
    for (int k = 0; k < scaled->items; k++) {
        double size = k >= scaled->columns
                          ? 0
                          : pull_of_rows(point, k) + (rows_only ? 0 : 1 / point->weight[k]);
        step[k] = relative * size * (2 * random_uniform(random) - 1);
    }
    return kkt_solve(scaled->kkt, step);
}

mnqp_code polish_distrust_if_fragile(polished_point *point)
{
    const scaled_program *scaled = point->scaled;
    double length = 1;
    double bound = 0; /* on the move, if no row held it back */
    for (int j = 0; j < scaled->columns; j++) {
        double curvature = scaled_curvature(scaled, j);
        length = larger(length, fabs(polish_value(point, j)) * point->x_unit[j]);
        if (curvature > 0 && point->side[j] == SIDE_NONE) {
            bound = larger(bound, ROUNDING * pull_of_rows(point, j) / curvature * point->x_unit[j]);
        }
    }
    random_stream random = {4};
    double moved = 0;
    for (int trial = 0; trial < 2 && bound > 1e-3 * FRAGILE * length; trial++) {
        TRY(respond_to_rounding(point, &random, ROUNDING, true));
        for (int j = 0; j < scaled->columns; j++) {
            double change = fabs(point->state.step[j]) * point->x_unit[j];
            moved = larger(moved, column_length(&scaled->q, j) > 0 ? change : 0);
        }
    }
    if (!(moved <= FRAGILE * length)) {
        RUN_LOG(scaled->run, "  polish: rounding the data could move x by %.1e", moved / length);
        point->exact = false;
    }
    return MNQP_OK;
}

static mnqp_code add_propagated_noise(polished_point *point, double *noise)
{
    const scaled_program *scaled = point->scaled;
    random_stream random = {1};
    for (int trial = 0; trial < 2; trial++) {
        TRY(respond_to_rounding(point, &random, larger(point->state.column_error, ROUNDING),
                                false));
        for (int k = 0; k < scaled->items; k++) {
            if (noise[k] > 0) {
                double own = k < scaled->columns ? ROUNDING * pull_of_rows(point, k) : 0;
                noise[k] +=
                    30 * (own + fabs(polish_multiplier_change(scaled, k, point->state.step)));
            }
        }
    }
    return MNQP_OK;
}

mnqp_code polish_release_weak(polished_point *point)
{
    const scaled_program *scaled = point->scaled;
    double *noise = point->ratio;
    bool doubtful = false;
    for (int k = 0; k < scaled->items; k++) {
        bool candidate = point->side[k] != SIDE_NONE;
        noise[k] = candidate && !scaled_is_fixed(scaled, k)
                       ? polish_multiplier_noise(point, k) + ROUNDING * point->gradient
                       : 0;
        double multiplier = -point->side[k] * polish_multiplier(point, k);
        doubtful = doubtful || (multiplier > noise[k] && multiplier < 1e7 * noise[k]);
    }
    if (doubtful) {
        TRY(add_propagated_noise(point, noise));
    }
    int released = 0;
    for (int k = 0; k < scaled->items; k++) {
        if (noise[k] > 0 && -point->side[k] * polish_multiplier(point, k) <= noise[k]) {
            point->side[k] = SIDE_NONE;
            released++;
        }
    }
    if (released == 0) {
        return MNQP_OK;
    }
    RUN_LOG(scaled->run, "  polish: %d active constraints have no multiplier", released);
    return polish_refactor(point, point->kind);
}
