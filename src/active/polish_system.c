/* The equations of one active set: their weights, their regularised factor and their solution. */
#include "active/polish_parts.h"

#include <string.h>

/* The regularisation of the factor, in double and in double-double. Refinement removes it again, so
 * it sets only the pace: too little leaves the factor to rounding, and too much makes slow modes.
 */
static const struct {
    double of_balance, of_curvature; /* on a column */
    double of_row;                   /* on a row, over the balance */
} REGULARIZATION[2] = {{1e-7, 1e-9, 1e-11}, {1e-11, 1e-10, 1e-12}};

/* A row's must also show in its diagonal entry: in double-double, in the normal equations, and
 * where the row may be a pivot before its columns. */
static const double VISIBLE_WIDE = 1e-26, VISIBLE_DEFINITE = 1e-15, VISIBLE_AUGMENTED = 1e-13;

/* Shares of the regularisation that go as squares are kept in this range. */
static const double LARGEST_SHARE = 1e5, SHARE_RANGE = 1e-10;

/* Refinement aims far below rounding, or a slow mode could hide an error of x under it. */
static const double POINT_TARGET = 1e-21;

/* An equation is measured against the size of its own terms, with the floors and caps of noise.h.
 */
void polish_weigh(polished_point *point)
{
    const scaled_program *scaled = point->scaled;
    const wide *y = point->centre + scaled->columns;
    double *size = point->weight;
    double gradient = FLOOR_OF_SIZE;
    for (int j = 0; j < scaled->columns; j++) {
        double curved = column_dot_size(&scaled->q, j, point->centre);
        size[j] = fabs(scaled->cost[j]) + curved;
        if (size[j] > gradient) {
            gradient = larger(gradient,
                              gradient_share(size[j], curved + column_dot_size(&scaled->a, j, y)));
        }
    }
    bool no_objective =
        vector_largest(size, scaled->columns) <= FLOOR_OF_SIZE && csc_entries(&scaled->q) == 0;
    gradient = no_objective ? 1 : gradient;
    double value = FLOOR_OF_SIZE;
    for (int j = 0; j < scaled->columns; j++) {
        double of_rows = smaller(column_dot_size(&scaled->a, j, y), PENALTY_RATIO * gradient);
        value = point->side[j] == SIDE_NONE ? larger(value, fabs(point->centre[j].hi)) : value;
        point->weight[j] = 1 / (size[j] + of_rows + FLOOR_OF_TERMS * gradient);
    }
    for (int i = 0, k = scaled->columns; i < scaled->rows; i++, k++) {
        double inherited =
            point->inherited_size != NULL ? point->inherited_size[i] / scaled->unit[k] : 0;
        point->weight[k] = 1 / (column_dot_size(&scaled->at, i, point->centre) + inherited +
                                FLOOR_OF_TERMS * value);
    }
    value = larger(value, wide_largest(point->centre, scaled->columns));
    point->gradient = gradient;
    point->balance = larger(gradient, wide_largest(y, scaled->rows)) / value;
}

/* An active column is held at its bound, and an inactive row's multiplier at zero. */
void polish_impose(polished_point *point)
{
    const scaled_program *scaled = point->scaled;
    for (int k = 0; k < scaled->items; k++) {
        bool active = point->side[k] != SIDE_NONE;
        double bound = point->side[k] == SIDE_LOWER ? scaled->lower[k] : scaled->upper[k];
        bool held = active == (k < scaled->columns);
        point->diagonal[k] = held ? INFINITY : 0;
        point->right[k] = wide_of(k < scaled->columns ? scaled->cost[k] : active ? bound : 0);
        if (held) {
            point->state.solution[k] = wide_of(active ? bound : 0);
        }
    }
}

static double least_of(const double *values, int count)
{
    double least = INFINITY;
    for (int k = 0; k < count; k++) {
        least = smaller(least, values[k]);
    }
    return least;
}

/* Contradictory equations share their residual in proportion to their regularisation, so in
 * double-double, which can afford the spread, that follows their sizes: `share` is at most 1. */
static double column_regularization(const polished_point *point, int column, double share)
{
    double curvature = scaled_curvature(point->scaled, column);
    if (curvature > 0 && scaled_is_separable(point->scaled, column)) {
        return 0;
    }
    return point->kind == FACTOR_WIDE
               ? larger(REGULARIZATION[1].of_balance * point->balance * share,
                        REGULARIZATION[1].of_curvature * curvature)
               : smaller(REGULARIZATION[0].of_balance * point->balance,
                         curvature > 0 ? REGULARIZATION[0].of_curvature * curvature : INFINITY);
}

/* Shares that go as the squares of `square_weight`, if it is given, make the residual a weighted
 * least-squares one. A row's regularisation must show in its diagonal of A (Q + rho)^-1 A'. */
mnqp_code polish_factorize(polished_point *point, const double *square_weight)
{
    const scaled_program *scaled = point->scaled;
    TRY(subsystem_cover(&point->system, point->diagonal));
    double *inverse = point->inverse_curvature;
    bool in_double = point->kind != FACTOR_WIDE;
    double column_share =
        least_of(square_weight != NULL ? square_weight : point->weight, scaled->columns);
    double row_share = least_of(point->weight + scaled->columns, scaled->rows);
    for (int j = 0; j < scaled->columns; j++) {
        double share = column_share / (square_weight != NULL ? square_weight : point->weight)[j];
        share = square_weight != NULL ? LARGEST_SHARE * larger(share * share, SHARE_RANGE) : share;
        point->regularized[j] = point->diagonal[j] + column_regularization(point, j, share);
        inverse[j] = 1 / (scaled_curvature(scaled, j) + point->regularized[j]);
    }
    double delta = REGULARIZATION[!in_double].of_row / point->balance;
    double share = !in_double                           ? VISIBLE_WIDE
                   : kkt_is_definite(point->system.kkt) ? VISIBLE_DEFINITE
                                                        : VISIBLE_AUGMENTED;
    for (int i = 0, k = scaled->columns; i < scaled->rows; i++, k++) {
        double sum = column_squares(&scaled->at, i, inverse);
        point->regularized[k] =
            point->diagonal[k] +
            larger(share * sum, in_double ? delta : delta * row_share / point->weight[k]);
    }
    return subsystem_factor(&point->system, point->regularized, point->kind);
}

mnqp_code polish_factorize_wide(polished_point *point, const double *column_weight)
{
    point->kind = FACTOR_WIDE;
    return polish_factorize(point, column_weight);
}

mnqp_code polish_refine(polished_point *point, int rounds)
{
    const scaled_program *scaled = point->scaled;
    double length = FLOOR_OF_LENGTH;
    for (int j = 0; j < scaled->columns; j++) {
        length = larger(length, fabs(point->centre_value[j]) * point->x_unit[j]);
    }
    refine_goal goal = {.diagonal = point->diagonal,
                        .right = point->right,
                        .weight = point->weight,
                        .x_unit = point->x_unit,
                        .target = POINT_TARGET,
                        .x_target = NOISE_COMPUTED * length,
                        .noise = NOISE_TIE,
                        .most_rounds = rounds};
    return subsystem_refine(&point->system, &goal, &point->state);
}

/* Interrupts the open stage, so that the record shows the higher precision. */
static mnqp_code refine_in_wide(polished_point *point)
{
    solve_run *run = point->scaled->run;
    const char *interrupted = run_stage_name(run);
    point->kind = FACTOR_WIDE;
    TRY(run_begin_stage(run, "polish", true));
    TRY(polish_factorize(point, NULL));
    TRY(polish_refine(point, REFINE_ROUNDS));
    return run_begin_stage(run, interrupted, false);
}

/* A small multiplier that is taken for zero changes the face, and so x by any amount. It shows as a
 * contradiction among the columns, and the rounding of larger columns can mask that. So where some
 * column's own residual is too large, it is shared out by size, in double-double. If it stays, it
 * counts as a contradiction, on the scale on which NOISE_TIE is the limit. */
mnqp_code polish_solve(polished_point *point, contradictions *left)
{
    const refine_state *state = &point->state;
    TRY(polish_factorize(point, NULL));
    TRY(polish_refine(point, REFINE_ROUNDS));
    bool masked = state->column_error <= NOISE_TIE && state->row_error <= point->row_noise &&
                  state->largest_column_error > NOISE_COMPUTED;
    if (masked && point->kind != FACTOR_WIDE) {
        TRY(refine_in_wide(point));
    }
    if (masked && state->largest_column_error > NOISE_COMPUTED) {
        TRY(polish_factorize_wide(point, point->weight));
        TRY(polish_refine(point, REFINE_ROUNDS));
    }
    bool stays = masked && state->largest_column_error > NOISE_COMPUTED;
    *left = (contradictions){stays ? state->largest_column_error * NOISE_TIE / NOISE_COMPUTED
                                   : state->column_error,
                             state->row_error};
    return MNQP_OK;
}

void polish_weigh_at(polished_point *point, const wide *x)
{
    const scaled_program *scaled = point->scaled;
    memcpy(point->centre, point->state.solution, (size_t)scaled->items * sizeof *x);
    memcpy(point->centre, x, (size_t)scaled->columns * sizeof *x);
    polish_weigh(point);
}

mnqp_code polish_restore_factor(polished_point *point)
{
    bool stale = false;
    for (int k = 0; k < point->scaled->items; k++) {
        bool held = (point->side[k] != SIDE_NONE) == (k < point->scaled->columns);
        stale = stale || held != (point->diagonal[k] == INFINITY);
        point->diagonal[k] = held ? INFINITY : 0;
    }
    return stale ? polish_factorize(point, NULL) : MNQP_OK;
}

void polish_adopt(polished_point *point, const signed char *side, const wide *unknown)
{
    for (int k = 0; k < point->scaled->items; k++) {
        point->side[k] = side[k];
        point->centre[k] = wide_of(unknown[k].hi / scaled_unknown_unit(point->scaled, k));
    }
    polish_weigh(point);
}
