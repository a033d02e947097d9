#include "scale/scale.h"

#include "base/products.h"
#include "model/noise.h"
#include "scale/scale_parts.h"

#include <string.h>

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
        double lower = scaled->lower[k] / unit[k];
        double upper = scaled->upper[k] / unit[k];
        scaled->lower[k] = lower <= -LIMIT_UNREACHABLE && upper > lower / 2 ? -INFINITY : lower;
        scaled->upper[k] = upper >= LIMIT_UNREACHABLE && lower < upper / 2 ? INFINITY : upper;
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

mnqp_code scaled_new(scaled_program *scaled, const program *numbers, unit_source units,
                     solve_run *run)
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
    if (units.is_scaled) {
        for (int k = 0; k < scaled->items; k++) {
            scaled->unit[k] = 1;
        }
        scaled->objective_unit = 1;
    } else if (units.unit != NULL) {
        memcpy(scaled->unit, units.unit, (size_t)scaled->items * sizeof *scaled->unit);
        scaled->objective_unit = units.objective_unit;
    } else if (units.value_size > 0) {
        units_inherit(scaled, units.value_size);
    } else if (!units_choose(scaled)) {
        return error_memory(run->error);
    }
    apply_units(scaled);
    return MNQP_OK;
}

mnqp_code scaled_analyse(scaled_program *scaled)
{
    return scaled->kkt != NULL ? MNQP_OK
                               : kkt_new(&scaled->a, &scaled->at, &scaled->q, scaled->hint,
                                         scaled->run, &scaled->kkt);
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

double scaled_reduced_cost(const scaled_program *scaled, int column, const double *x,
                           const double *y)
{
    return scaled->cost[column] + column_dot(&scaled->q, column, x) -
           column_dot(&scaled->a, column, y);
}
