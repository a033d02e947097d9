#include "optimum/polish.h"

#include "linalg/products.h"

#include <limits.h>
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

/* Refinement aims far below rounding, or a slow mode could hide an error of x under it. A ray has
 * no tolerance of its own, and gets all that a few rounds can give. */
static const double POINT_TARGET = 1e-21, RAY_TARGET = 1e-26, RAY_CONTRADICTION = 1e-15;
enum { RAY_ROUNDS = 4 };

mnqp_code polish_new(polished_point *point, const scaled_program *scaled)
{
    *point = (polished_point){.scaled = scaled, .x_unit = scaled->unit, .row_noise = NOISE_TIE};
    memory_pool *pool = &point->pool;
    double **arrays[] = {&point->state.residual, &point->state.step,       &point->diagonal,
                         &point->regularized,    &point->weight,           &point->centre_value,
                         &point->ratio,          &point->centre_multiplier};
    for (size_t k = 0; k < sizeof arrays / sizeof *arrays; k++) {
        *arrays[k] = POOL_ARRAY(pool, double, scaled->items);
    }
    point->side = POOL_ARRAY(pool, signed char, scaled->items);
    point->state.solution = POOL_ARRAY(pool, wide, scaled->items);
    point->right = POOL_ARRAY(pool, wide, scaled->items);
    point->centre = POOL_ARRAY(pool, wide, scaled->items);
    return pool->failed ? error_memory(scaled->run->error) : MNQP_OK;
}

void polish_free(polished_point *point)
{
    pool_release(&point->pool);
}

static double largest_of(const wide *values, int count)
{
    double largest = 0;
    for (int k = 0; k < count; k++) {
        largest = larger(largest, fabs(values[k].hi));
    }
    return largest;
}

/* An equation is measured against the size of its own terms, with a floor for those whose terms
 * all vanish. Multipliers count only up to a cap, or huge ones that cancel would excuse anything.
 * A penalty that only holds its own column at a bound does not raise the floor for the others. */
static void weigh_equations(polished_point *point)
{
    const scaled_program *scaled = point->scaled;
    double *size = point->weight;
    double *pull = point->ratio;
    double gradient = FLOOR_OF_SIZE;
    for (int j = 0; j < scaled->columns; j++) {
        double curved = column_dot_size(&scaled->q, j, point->centre);
        pull[j] = column_dot_size(&scaled->a, j, point->centre + scaled->columns);
        size[j] = fabs(scaled->cost[j]) + curved;
        gradient = larger(gradient, gradient_share(size[j], curved + pull[j]));
    }
    gradient =
        vector_largest(size, scaled->columns) <= FLOOR_OF_SIZE && csc_entries(&scaled->q) == 0
            ? 1
            : gradient;
    double value = FLOOR_OF_SIZE;
    for (int j = 0; j < scaled->columns; j++) {
        value = point->side[j] == SIDE_NONE ? larger(value, fabs(point->centre[j].hi)) : value;
        size[j] =
            1 / (size[j] + smaller(pull[j], PENALTY_RATIO * gradient) + FLOOR_OF_TERMS * gradient);
    }
    for (int i = 0, k = scaled->columns; i < scaled->rows; i++, k++) {
        double inherited =
            point->inherited_size != NULL ? point->inherited_size[i] / scaled->unit[k] : 0;
        size[k] = 1 / (column_dot_size(&scaled->at, i, point->centre) + inherited +
                       FLOOR_OF_TERMS * value);
    }
    value = larger(value, largest_of(point->centre, scaled->columns));
    point->gradient = gradient;
    point->balance =
        larger(gradient, largest_of(point->centre + scaled->columns, scaled->rows)) / value;
}

static void load_guess(polished_point *point, const optimum_guess *guess)
{
    const scaled_program *scaled = point->scaled;
    for (int j = 0; j < scaled->columns; j++) {
        point->centre[j] = wide_of(guess->x[j]);
        point->centre_value[j] = guess->x[j];
        point->centre_multiplier[j] = scaled_reduced_cost(scaled, j, guess->x, guess->y);
    }
    for (int i = 0, k = scaled->columns; i < scaled->rows; i++, k++) {
        point->centre[k] = wide_of(guess->y[i]);
        point->centre_value[k] = column_dot(&scaled->at, i, guess->x);
        point->centre_multiplier[k] = guess->y[i];
    }
    for (int k = 0; k < scaled->items; k++) {
        double bound = guess->side[k] == SIDE_LOWER ? scaled->lower[k] : scaled->upper[k];
        point->side[k] = (signed char)(fabs(bound) < INFINITY ? guess->side[k] : SIDE_NONE);
        point->side[k] = (signed char)(scaled_is_fixed(scaled, k) ? SIDE_LOWER : point->side[k]);
    }
    weigh_equations(point);
}

/* An active column is held at its bound, and an inactive row's multiplier at zero. */
static void impose_active_set(polished_point *point)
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
    const scaled_program *scaled = point->scaled;
    bool in_double = point->kind != FACTOR_WIDE;
    double curvature = scaled_curvature(scaled, column);
    if (curvature > 0 && scaled_is_separable(scaled, column)) {
        return 0;
    }
    if (in_double) {
        return smaller(REGULARIZATION[0].of_balance * point->balance,
                       curvature > 0 ? REGULARIZATION[0].of_curvature * curvature : INFINITY);
    }
    return larger(REGULARIZATION[1].of_balance * point->balance * share,
                  REGULARIZATION[1].of_curvature * curvature);
}

/* A row's regularisation must show in its diagonal of A (Q + rho)^-1 A', and must be larger still
 * if the row may be a pivot before its columns. */
static mnqp_code factorize(polished_point *point, const double *shares)
{
    const scaled_program *scaled = point->scaled;
    double *inverse = point->ratio;
    bool in_double = point->kind != FACTOR_WIDE;
    double column_share = least_of(point->weight, scaled->columns);
    double row_share = least_of(point->weight + scaled->columns, scaled->rows);
    for (int j = 0; j < scaled->columns; j++) {
        double share = shares != NULL ? shares[j] : column_share / point->weight[j];
        point->regularized[j] = point->diagonal[j] + column_regularization(point, j, share);
        inverse[j] = 1 / (scaled_curvature(scaled, j) + point->regularized[j]);
    }
    double delta = REGULARIZATION[!in_double].of_row / point->balance;
    double share = !in_double                     ? VISIBLE_WIDE
                   : kkt_is_definite(scaled->kkt) ? VISIBLE_DEFINITE
                                                  : VISIBLE_AUGMENTED;
    for (int i = 0, k = scaled->columns; i < scaled->rows; i++, k++) {
        double sum = 0;
        for (int p = scaled->at.start[i]; p < scaled->at.start[i + 1]; p++) {
            sum += scaled->at.value[p] * scaled->at.value[p] * inverse[scaled->at.index[p]];
        }
        point->regularized[k] =
            point->diagonal[k] +
            larger(share * sum, in_double ? delta : delta * row_share / point->weight[k]);
    }
    return kkt_factor(scaled->kkt, point->regularized, point->kind);
}

/* Shares that go as the squares of the sizes make the residual a weighted least-squares one. */
mnqp_code polish_factorize_wide(polished_point *point, const double *column_weight)
{
    int columns = point->scaled->columns;
    double *shares = point->state.step;
    double least = least_of(column_weight, columns);
    for (int j = 0; j < columns; j++) {
        double share = least / column_weight[j];
        shares[j] = LARGEST_SHARE * larger(share * share, SHARE_RANGE);
    }
    point->kind = FACTOR_WIDE;
    return factorize(point, shares);
}

static mnqp_code refine(polished_point *point, int rounds)
{
    const scaled_program *scaled = point->scaled;
    double length = FLOOR_OF_LENGTH;
    for (int j = 0; j < scaled->columns; j++) {
        length = larger(length, fabs(point->centre_value[j]) * point->x_unit[j]);
    }
    exact_goal goal = {.diagonal = point->diagonal,
                       .right = point->right,
                       .weight = point->weight,
                       .x_unit = point->x_unit,
                       .target = POINT_TARGET,
                       .x_target = NOISE_COMPUTED * length,
                       .noise = NOISE_TIE,
                       .most_rounds = rounds};
    return refine_exactly(scaled->kkt, &goal, &point->state);
}

static bool is_consistent(const polished_point *point)
{
    return point->state.column_error <= NOISE_TIE && point->state.row_error <= point->row_noise;
}

/* Interrupts the open stage, so that the record shows the higher precision. */
static mnqp_code refine_in_wide(polished_point *point)
{
    solve_run *run = point->scaled->run;
    const char *interrupted = run_stage_name(run);
    point->kind = FACTOR_WIDE;
    TRY(run_begin_stage(run, "polish", true));
    TRY(factorize(point, NULL));
    TRY(refine(point, REFINE_ROUNDS));
    return run_begin_stage(run, interrupted, false);
}

/* A faint multiplier that is taken for zero changes the face, and so x by any amount. It shows as a
 * contradiction among the columns, and the rounding of larger columns can mask that. So where some
 * column's own residual is too large, it is shared out by size, in double-double, and must go. */
static mnqp_code settle_active_set(polished_point *point)
{
    TRY(refine(point, REFINE_ROUNDS));
    exact_state *state = &point->state;
    if (!is_consistent(point) || state->largest_column_error <= NOISE_COMPUTED) {
        return MNQP_OK;
    }
    if (point->kind != FACTOR_WIDE) {
        TRY(refine_in_wide(point));
    }
    if (state->largest_column_error > NOISE_COMPUTED) {
        TRY(polish_factorize_wide(point, point->weight));
        TRY(refine(point, REFINE_ROUNDS));
    }
    if (state->largest_column_error > NOISE_COMPUTED) {
        state->column_error = state->largest_column_error * NOISE_TIE / NOISE_COMPUTED;
    }
    return MNQP_OK;
}

mnqp_code polish_guess(polished_point *point, const optimum_guess *guess, factor_kind kind,
                       int rounds)
{
    const scaled_program *scaled = point->scaled;
    point->exact = point->keeps_faint = false;
    load_guess(point, guess);
    int fewest = INT_MAX / 4;
    bool in_turn = false;
    bool converging = false;
    int dwindled = 0;
    for (int round = 0; (round < rounds || converging) && !run_must_stop(scaled->run); round++) {
        memcpy(point->state.solution, point->centre, (size_t)scaled->items * sizeof(wide));
        point->kind = kind;
        impose_active_set(point);
        TRY(factorize(point, NULL));
        TRY(settle_active_set(point));
        int changes = 0;
        TRY(polish_repair(point, in_turn, &changes));
        RUN_LOG(scaled->run, "  polish: primal %.1e, dual %.1e, %d changes to the active set",
                point->state.row_error, point->state.column_error, changes);
        point->exact = changes == 0 && is_consistent(point) && !scaled->run->stopped;
        if (point->exact && point->inherited_size != NULL) {
            TRY(polish_distrust_if_fragile(point));
        }
        if (changes == 0 || changes > 2 * fewest + (rounds > 8 ? 40 : 8)) {
            break;
        }
        /* A guess that was far off gets more rounds, while its repairs dwindle fast enough. */
        dwindled = round == 0 ? changes : dwindled / 3;
        converging = round > 0 && changes <= dwindled;
        in_turn = in_turn || changes > 0.5 * fewest;
        fewest = changes < fewest ? changes : fewest;
    }
    return MNQP_OK;
}

DISPATCHED mnqp_code polish_refactor(polished_point *point, factor_kind kind)
{
    const scaled_program *scaled = point->scaled;
    size_t x_bytes = (size_t)scaled->columns * sizeof(wide);
    double x_error = point->state.x_error;
    point->kind = kind;
    memcpy(point->centre, point->state.solution, x_bytes);
    impose_active_set(point);
    /* With x taken as it is, rounding in the rows cannot make y drift. */
    for (int i = 0, k = scaled->columns; i < scaled->rows; i++, k++) {
        if (point->side[k] != SIDE_NONE) {
            point->right[k] = column_dot_wide(&scaled->at, i, point->centre);
        }
    }
    TRY(factorize(point, NULL));
    TRY(settle_active_set(point));
    point->exact = is_consistent(point);
    point->contradiction = point->state.column_error;
    /* x may have drifted along the face, and so across a bound that it touched. If it had to move
     * for the equations to hold, a multiplier that was released may be real. */
    memcpy(point->state.solution, point->centre, x_bytes);
    TRY(refine(point, 0));
    point->state.x_error = x_error;
    point->exact = point->exact && point->state.column_error <= RELEASE_RESIDUAL;
    return MNQP_OK;
}

mnqp_code polish_error_at(polished_point *point, const wide *x, double *error)
{
    const scaled_program *scaled = point->scaled;
    memcpy(point->centre, point->state.solution, (size_t)scaled->items * sizeof *x);
    memcpy(point->centre, x, (size_t)scaled->columns * sizeof *x);
    weigh_equations(point);
    exact_state state = point->state;
    state.solution = point->centre;
    exact_goal goal = {.diagonal = point->diagonal, .right = point->right, .weight = point->weight};
    TRY(refine_exactly(scaled->kkt, &goal, &state));
    *error = larger(state.column_error, state.row_error);
    return MNQP_OK;
}

mnqp_code polish_sharpen(polished_point *point)
{
    exact_goal goal = {.diagonal = point->diagonal,
                       .right = point->right,
                       .weight = point->weight,
                       .target = RAY_TARGET,
                       .x_target = INFINITY,
                       .noise = RAY_CONTRADICTION,
                       .most_rounds = RAY_ROUNDS};
    return refine_exactly(point->scaled->kkt, &goal, &point->state);
}

double polish_value(const polished_point *point, int item)
{
    if (item < point->scaled->columns) {
        return point->state.solution[item].hi;
    }
    return point->right[item].hi - point->state.residual[item];
}

double polish_multiplier(const polished_point *point, int item)
{
    return item < point->scaled->columns ? point->state.residual[item]
                                         : point->state.solution[item].hi;
}

/* The largest weighted change that a unit of this unknown makes in the equations. */
static double influence(const csc_matrix *matrix, int column, const double *weight)
{
    double largest = 0;
    for (int p = matrix->start[column]; p < matrix->start[column + 1]; p++) {
        largest = larger(largest, fabs(matrix->value[p]) * weight[matrix->index[p]]);
    }
    return largest;
}

double polish_value_noise(const polished_point *point, int item)
{
    const scaled_program *scaled = point->scaled;
    if (item >= scaled->columns) {
        return NOISE_COMPUTED / point->weight[item] + RESIDUAL_MARGIN * point->state.row_residual;
    }
    double effect = larger(influence(&scaled->a, item, point->weight + scaled->columns),
                           influence(&scaled->q, item, point->weight));
    return (effect > 0 ? NOISE_COMPUTED / effect : 0) + RESIDUAL_MARGIN * point->state.row_residual;
}

double polish_multiplier_noise(const polished_point *point, int item)
{
    const scaled_program *scaled = point->scaled;
    if (item < scaled->columns) {
        return NOISE_COMPUTED / point->weight[item] +
               RESIDUAL_MARGIN * point->state.column_residual;
    }
    return NOISE_COMPUTED / influence(&scaled->at, item - scaled->columns, point->weight) +
           RESIDUAL_MARGIN * point->state.column_residual;
}

DISPATCHED wide polish_reduced_cost(const polished_point *point, int column, const wide *x)
{
    const scaled_program *scaled = point->scaled;
    wide gradient = wide_add(wide_of(scaled->cost[column]), column_dot_wide(&scaled->q, column, x));
    return wide_subtract(
        gradient, column_dot_wide(&scaled->a, column, point->state.solution + scaled->columns));
}
