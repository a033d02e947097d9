#include "proof/numerical/data.h"

#include "intent/written.h"

static wide *take_decimals(judged_data *data, wide *target, const double *values, int count)
{
    for (int k = 0; k < count; k++) {
        double value = values[k];
        target[k] = wide_of(value);
        data->written = data->written && written_tail(value, &target[k].lo);
    }
    return target + count;
}

static const double *take_tails(judged_data *data, const csc_matrix *matrix)
{
    double *tails = NULL;
    double tail = 0;
    for (int p = 0; data->written && p < csc_entries(matrix); p++) {
        if (p == 0 || matrix->value[p] != matrix->value[p - 1]) {
            data->written = written_tail(matrix->value[p], &tail);
        }
        if (tail != 0 && tails == NULL) {
            tails = POOL_ARRAY(&data->pool, double, csc_entries(matrix));
            data->written = data->written && tails != NULL;
        }
        if (tails != NULL) {
            tails[p] = tail;
        }
    }
    return tails;
}

static void forget_decimals(judged_data *data)
{
    data->a_tail = data->q_tail = NULL;
    for (int k = 0; k < data->items; k++) {
        data->lower[k].lo = data->upper[k].lo = 0;
    }
    for (int j = 0; j < data->columns; j++) {
        data->cost[j].lo = 0;
    }
}

bool judged_data_new(judged_data *data, const mnqp_problem *problem, const program *minimum,
                     bool guessed)
{
    int rows = minimum->rows, columns = minimum->columns;
    *data = (judged_data){.problem = problem,
                          .a = &minimum->a,
                          .q = &minimum->q,
                          .rows = rows,
                          .columns = columns,
                          .items = rows + columns,
                          .sense = problem->maximize ? -1 : 1,
                          .written = !guessed};
    data->cost = POOL_ARRAY(&data->pool, wide, columns);
    data->lower = POOL_ARRAY(&data->pool, wide, data->items);
    data->upper = POOL_ARRAY(&data->pool, wide, data->items);
    if (data->pool.failed) {
        return false;
    }
    (void)take_decimals(data, data->cost, minimum->cost, columns);
    (void)take_decimals(data, take_decimals(data, data->lower, minimum->lower, columns),
                        minimum->row_lower, rows);
    (void)take_decimals(data, take_decimals(data, data->upper, minimum->upper, columns),
                        minimum->row_upper, rows);
    data->q_tail = take_tails(data, data->q);
    data->a_tail = take_tails(data, data->a);
    if (!data->written) {
        forget_decimals(data);
    }
    return !data->pool.failed;
}
