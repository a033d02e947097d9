/* Scaling works on binary logarithms. A few sweeps of Curtis and Reid's (1972) least-squares
 * scaling undo whatever units the modeller chose; then the largest entry of each row and column is
 * brought to about 1. */
#include "prepare/scale.h"

#include "linalg/products.h"

#include <string.h>

enum { MOST_SWEEPS = 12 };

/* log2 |value| to within 0.09, read from the bits. */
static double rough_log(double value)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return (double)(int32_t)((bits >> 32U) & 0x7fffffffU) * 0x1p-20 - 1023;
}

static double power_of_two(double exponent)
{
    uint64_t bits = (uint64_t)(1023.5 + clamp(exponent, -300, 300)) << 52U;
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* Sets each column's exponent so that the mean, or the largest, of its scaled logarithms is 0.
 * Returns the largest change. */
static double balance(const csc_matrix *matrix, const double *other, double *own, bool by_largest)
{
    double change = 0;
    for (int j = 0; j < matrix->columns; j++) {
        double sum = 0;
        double largest = -INFINITY;
        for (int p = matrix->start[j]; p < matrix->start[j + 1]; p++) {
            double size = rough_log(matrix->value[p]) + other[matrix->index[p]];
            sum += size;
            largest = larger(largest, size);
        }
        if (column_length(matrix, j) > 0) {
            double exponent = by_largest ? -largest : -sum / column_length(matrix, j);
            change = larger(change, fabs(exponent - own[j]));
            own[j] = exponent;
        }
    }
    return change;
}

typedef struct {
    double sum;
    int count;
} log_mean;

static void mean_add(log_mean *mean, double value, double exponent)
{
    if (value != 0 && fabs(value) < INFINITY) {
        mean->sum += rough_log(value) + exponent;
        mean->count++;
    }
}

static double mean_of(log_mean mean)
{
    return mean.count > 0 ? mean.sum / mean.count : 0;
}

/* The exponent that brings the typical right-hand side, or failing that bound, to 1. */
static double typical_value(const scaled_program *scaled, const double *exponent)
{
    log_mean rows = {0, 0};
    log_mean columns = {0, 0};
    for (int k = 0; k < scaled->items; k++) {
        double nearest = smaller(fabs(scaled->lower[k]), fabs(scaled->upper[k]));
        if (k < scaled->columns) {
            mean_add(&columns, nearest > 0 ? nearest : scaled->upper[k] - scaled->lower[k],
                     -exponent[k]);
        } else {
            mean_add(&rows, nearest, exponent[k]);
        }
    }
    return mean_of(rows.count > 0 ? rows : columns);
}

static double typical_objective(const scaled_program *scaled, bool empty_columns)
{
    log_mean mean = {0, 0};
    for (int j = 0; j < scaled->columns; j++) {
        if (empty_columns || column_length(&scaled->a, j) > 0) {
            double exponent = rough_log(scaled->unit[j]);
            double slope = fabs(scaled->cost[j]) + scaled_curvature(scaled, j) * scaled->unit[j];
            mean_add(&mean, slope, exponent);
        }
    }
    return mean.count == 0 && !empty_columns ? NAN : mean_of(mean);
}

/* A column that is in no row takes its unit from the objective. */
static void choose_objective_unit(scaled_program *scaled)
{
    double exponent = typical_objective(scaled, false);
    exponent = isnan(exponent) ? typical_objective(scaled, true) : exponent;
    scaled->objective_unit = power_of_two(exponent);
    for (int j = 0; j < scaled->columns; j++) {
        double curvature = column_length(&scaled->a, j) == 0 ? scaled_curvature(scaled, j) : 0;
        if (curvature > 0) {
            scaled->unit[j] = power_of_two((exponent - rough_log(curvature)) / 2);
        } else if (column_length(&scaled->a, j) == 0 && scaled->cost[j] != 0) {
            scaled->unit[j] = power_of_two(exponent - rough_log(scaled->cost[j]));
        }
    }
}

static void choose_units(scaled_program *scaled)
{
    double *column = scaled->unit; /* exponents, until the end */
    double *row = scaled->unit + scaled->columns;
    for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
        (void)balance(&scaled->at, column, row, false);
        if (balance(&scaled->a, row, column, false) < 1.5) {
            break;
        }
    }
    (void)balance(&scaled->at, column, row, true);
    (void)balance(&scaled->a, row, column, true);
    double shift = typical_value(scaled, scaled->unit);
    for (int k = 0; k < scaled->items; k++) {
        scaled->unit[k] = power_of_two(shift + (k < scaled->columns ? column[k] : -column[k]));
    }
    choose_objective_unit(scaled);
}

static void apply_units(scaled_program *scaled)
{
    const double *unit = scaled->unit;
    const double *row_unit = unit + scaled->columns;
    for (int j = 0; j < scaled->columns; j++) {
        double factor = unit[j] / scaled->objective_unit;
        scaled->cost[j] *= factor;
        for (int p = scaled->q.start[j]; p < scaled->q.start[j + 1]; p++) {
            scaled->q.value[p] *= factor * unit[scaled->q.index[p]];
        }
        for (int p = scaled->a.start[j]; p < scaled->a.start[j + 1]; p++) {
            scaled->a.value[p] *= unit[j] / row_unit[scaled->a.index[p]];
        }
    }
    for (int i = 0; i < scaled->rows; i++) {
        double factor = 1 / row_unit[i];
        for (int p = scaled->at.start[i]; p < scaled->at.start[i + 1]; p++) {
            scaled->at.value[p] *= factor * unit[scaled->at.index[p]];
        }
    }
    for (int k = 0; k < scaled->items; k++) {
        scaled->lower[k] /= unit[k];
        scaled->upper[k] /= unit[k];
    }
}

static double *join(scaled_program *scaled, const double *columns, const double *rows)
{
    double *items = POOL_ARRAY(&scaled->pool, double, scaled->items);
    for (int k = 0; items != NULL && k < scaled->items; k++) {
        items[k] = k < scaled->columns ? columns[k] : rows[k - scaled->columns];
    }
    return items;
}

mnqp_code scaled_new(scaled_program *scaled, const program *numbers, solve_run *run)
{
    *scaled = (scaled_program){.rows = numbers->rows,
                               .columns = numbers->columns,
                               .items = numbers->rows + numbers->columns,
                               .a = numbers->a,
                               .q = numbers->q,
                               .run = run};
    memory_pool *pool = &scaled->pool;
    scaled->a.value = POOL_COPY(pool, double, numbers->a.value, csc_entries(&numbers->a));
    scaled->q.value = POOL_COPY(pool, double, numbers->q.value, csc_entries(&numbers->q));
    scaled->cost = POOL_COPY(pool, double, numbers->cost, numbers->columns);
    scaled->lower = join(scaled, numbers->lower, numbers->row_lower);
    scaled->upper = join(scaled, numbers->upper, numbers->row_upper);
    scaled->unit = POOL_ARRAY(pool, double, scaled->items);
    if (pool->failed || !csc_transpose(&scaled->at, &numbers->a, pool)) {
        return error_memory(run->error);
    }
    choose_units(scaled);
    apply_units(scaled);
    return kkt_new(&scaled->a, &scaled->at, &scaled->q, run, &scaled->kkt);
}

void scaled_free(scaled_program *scaled)
{
    kkt_free(scaled->kkt);
    pool_release(&scaled->pool);
    scaled->kkt = NULL;
}

double scaled_curvature(const scaled_program *scaled, int column)
{
    const csc_matrix *q = &scaled->q;
    for (int p = q->start[column]; p < q->start[column + 1]; p++) {
        if (q->index[p] == column) {
            return q->value[p];
        }
    }
    return 0;
}

bool scaled_is_separable(const scaled_program *scaled, int column)
{
    int length = column_length(&scaled->q, column);
    return length == 0 || (length == 1 && scaled->q.index[scaled->q.start[column]] == column);
}
