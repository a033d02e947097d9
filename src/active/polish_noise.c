/* What the rounding of the data can do to a polished point: directly, in an item's own equations,
 * and through the inverse of the active system, where random errors of that size show how far. */
#include "active/polish_parts.h"
#include "base/random.h"

#include <string.h>

enum { TRIALS = 2 };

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

static double terms_of_rows(const polished_point *point, int column)
{
    const scaled_program *scaled = point->scaled;
    return column_dot_size(&scaled->a, column, point->state.solution + scaled->columns);
}

/* Those of the entries that reading can have rounded. Units are powers of two, so an integer or a
 * half still shows by the zeros that end its significand. */
static double rounded_terms_of_rows(const polished_point *point, int column)
{
    const csc_matrix *a = &point->scaled->a;
    const wide *y = point->state.solution + a->columns;
    double sum = 0;
    for (int p = a->start[column]; p < a->start[column + 1]; p++) {
        uint64_t bits = 0;
        memcpy(&bits, &a->value[p], sizeof bits);
        sum += (uint32_t)bits != 0 ? fabs(a->value[p] * y[a->index[p]].hi) : 0;
    }
    return sum;
}

/* The weights cap the terms of A'y, so that huge multipliers which cancel widen no allowance. Their
 * rounding errors are there all the same. */
double polish_noise_excess(const polished_point *point)
{
    double excess = 1;
    for (int j = 0; j < point->scaled->columns; j++) {
        if (point->side[j] == SIDE_NONE) {
            excess = larger(excess, rounded_terms_of_rows(point, j) * point->weight[j]);
        }
    }
    return excess;
}

mnqp_code polish_add_propagated_noise(const polished_point *point, double *noise)
{
    const scaled_program *scaled = point->scaled;
    memory_pool pool = {0};
    double *response = POOL_ARRAY(&pool, double, scaled->items);
    random_stream random = {1};
    mnqp_code code = response == NULL ? error_memory(scaled->run->error) : MNQP_OK;
    for (int trial = 0; trial < TRIALS && code == MNQP_OK; trial++) {
        double relative = larger(point->state.column_error, NOISE_ONCE);
        for (int k = 0; k < scaled->items; k++) {
            double size = k < scaled->columns ? terms_of_rows(point, k) + 1 / point->weight[k] : 0;
            response[k] = relative * size * (2 * random_uniform(&random) - 1);
        }
        code = subsystem_solve(&point->system, response);
        for (int k = 0; code == MNQP_OK && k < scaled->items; k++) {
            if (noise[k] > 0) {
                double own = k < scaled->columns ? NOISE_ONCE * terms_of_rows(point, k) : 0;
                noise[k] +=
                    PROPAGATION_MARGIN * (own + fabs(multiplier_change(scaled, k, response)));
            }
        }
    }
    pool_release(&pool);
    return code;
}
