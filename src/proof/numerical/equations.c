#include "proof/numerical/equations.h"

#include "base/dispatch.h"

#include <float.h>
#include <stdint.h>
#include <string.h>

bool equations_prepare(equations *system, memory_pool *pool)
{
    system->image = POOL_ARRAY(pool, wide, system->data->items);
    system->terms = POOL_ARRAY(pool, double, system->data->items);
    return !pool->failed;
}

/* A rounding that the entry could have had. Its own last bits serve as the random number, so equal
 * entries stay equal, and a whole number or a half stays what it is. */
static double likely_rounding(double entry)
{
    uint64_t bits = 0;
    memcpy(&bits, &entry, sizeof bits);
    return entry * (DBL_EPSILON / 2) * ((double)(int32_t)(uint32_t)bits * 0x1p-31);
}

typedef struct {
    wide sum;
    double terms;
} running_sum;

/* An allowance that is not the rounding of the terms does not cover that of computed entries. So
 * there the entries are `shaken`, and the equations must hold all the same. */
static inline void add_column(running_sum *total, double sign, const csc_matrix *matrix,
                              const double *tail, bool shaken, int column, const wide *vector)
{
    for (int p = matrix->start[column]; p < matrix->start[column + 1]; p++) {
        wide factor = vector[matrix->index[p]];
        if (factor.hi != 0) {
            double entry = matrix->value[p];
            double rest = tail != NULL ? tail[p] : shaken ? likely_rounding(entry) : 0;
            total->sum = wide_add_product(total->sum, (wide){sign * entry, sign * rest}, factor);
            total->terms += fabs(entry * factor.hi);
        }
    }
}

static void sum_columns(equations *system)
{
    const judged_data *data = system->data;
    bool shaken = system->allowed != NULL && !data->written;
    for (int j = 0; j < data->columns; j++) {
        wide linear = system->linear != NULL ? system->linear[j] : wide_of(0);
        running_sum total = {linear, fabs(linear.hi)};
        if (system->curved) {
            add_column(&total, 1, data->q, data->q_tail, shaken, j, system->unknown);
        }
        if (system->cone == NULL) {
            add_column(&total, -1, data->a, data->a_tail, shaken, j,
                       system->unknown + data->columns);
        }
        system->image[j] = total.sum;
        system->terms[j] = total.terms;
    }
}

static void sum_rows(equations *system)
{
    const judged_data *data = system->data;
    const csc_matrix *a = data->a;
    wide *sum = system->image + data->columns;
    double *terms = system->terms + data->columns;
    memset(sum, 0, (size_t)data->rows * sizeof *sum);
    memset(terms, 0, (size_t)data->rows * sizeof *terms);
    for (int j = 0; j < data->columns; j++) {
        wide value = system->unknown[j];
        for (int p = a->start[j]; value.hi != 0 && p < a->start[j + 1]; p++) {
            wide entry = {a->value[p], data->a_tail != NULL ? data->a_tail[p] : 0};
            sum[a->index[p]] = wide_add_product(sum[a->index[p]], entry, value);
            terms[a->index[p]] += fabs(entry.hi * value.hi);
        }
    }
}

static void impose(equations *system)
{
    const judged_data *data = system->data;
    for (int j = 0; system->of_rows && j < data->columns; j++) {
        if (system->side[j] != SIDE_NONE) {
            system->unknown[j] = equations_limit(system, j, system->side[j]);
        }
    }
    for (int k = data->columns; k < data->items; k++) {
        if (system->side[k] == SIDE_NONE) {
            system->unknown[k] = wide_of(0);
        }
    }
}

DISPATCHED void equations_measure(equations *system)
{
    if (system->side != NULL) {
        impose(system);
    }
    if (system->of_columns) {
        sum_columns(system);
    }
    if (system->of_rows) {
        sum_rows(system);
    }
}

bound_side equations_violated(const equations *system, int item)
{
    double least = -equations_value_allowance(system, item);
    return !(equations_slack(system, item, SIDE_LOWER) >= least)   ? SIDE_LOWER
           : !(equations_slack(system, item, SIDE_UPPER) >= least) ? SIDE_UPPER
                                                                   : SIDE_NONE;
}

/* Rows come first, since a point that is not feasible is the plainer fault. */
int equations_first_failure(const equations *system)
{
    const judged_data *data = system->data;
    for (int k = data->items - 1; k >= 0; k--) {
        bool fails = equations_have(system, k) &&
                     !(fabs(equations_residual(system, k)) <= equations_allowance(system, k) &&
                       system->terms[k] < INFINITY);
        if (fails || (system->of_rows && equations_violated(system, k) != SIDE_NONE)) {
            return k;
        }
    }
    return -1;
}
