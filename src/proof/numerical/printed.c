#include "proof/numerical/printed.h"

#include "base/products.h"
#include "proof/numerical/equations.h"

#include <float.h>

typedef struct {
    memory_pool pool;
    const judged_data *data;
    const mnqp_result *result;
    printed_report *report;
    equations system;
    double *size;   /* what an item's value is measured against */
    double *effect; /* one over the same for its multiplier */
} reading;

/* NaN is worse than any number. */
static void note(const reading *read, printed_condition condition, double miss, double size,
                 const char *what, int item)
{
    worst_violation *worst = &read->report->worst[condition];
    if (!(miss <= worst->residual * size) && !isnan(worst->residual)) {
        *worst = (worst_violation){miss / size, what, item};
    }
}

static void load(const reading *read, mnqp_vector which, double sign)
{
    bool by_row = result_vector_is_by_row(which);
    wide *target = read->system.unknown + (by_row ? read->data->columns : 0);
    for (int k = 0; k < (by_row ? read->data->rows : read->data->columns); k++) {
        wide entry = printed_entry(read->result, which, k);
        target[k] = (wide){sign * entry.hi, sign * entry.lo};
    }
}

static void measure(reading *read, const wide *linear, bool of_columns)
{
    read->system.linear = linear;
    read->system.of_columns = of_columns;
    read->system.of_rows = !of_columns;
    equations_measure(&read->system);
}

static void read_primal(reading *read)
{
    const judged_data *data = read->data;
    const csc_matrix *a = data->a;
    load(read, MNQP_X, 1);
    measure(read, NULL, false);
    double floor = PRINTED_FLOOR * larger(1, wide_largest(read->system.unknown, data->columns));
    for (int p = 0; p < csc_entries(a); p++) {
        double *size = &read->size[data->columns + a->index[p]];
        *size = larger(*size, floor * fabs(a->value[p]));
    }
    for (int k = data->items - 1; k >= 0; k--) {
        bool is_column = k < data->columns;
        read->size[k] +=
            is_column ? floor + fabs(read->system.unknown[k].hi) : read->system.terms[k] + DBL_MIN;
        double slack = smaller(equations_slack(&read->system, k, SIDE_UPPER),
                               equations_slack(&read->system, k, SIDE_LOWER));
        note(read, CONDITION_PRIMAL, isnan(equations_value(&read->system, k).hi) ? NAN : -slack,
             read->size[k],
             is_column ? "a variable is outside its bounds" : "a row is outside its bounds", k);
    }
}

/* While y is 0, the columns' sums are the gradient. Returns the largest terms that it has. */
static double read_objective(reading *read)
{
    const judged_data *data = read->data;
    const mnqp_problem *problem = data->problem;
    measure(read, data->cost, true);
    wide twice = wide_of(0), squares = wide_of(0);
    double largest = PRINTED_FLOOR * vector_largest(data->q->value, csc_entries(data->q));
    for (int j = 0; j < data->columns; j++) {
        wide x = read->system.unknown[j], offset = wide_subtract(x, wide_of(problem->near[j]));
        twice = wide_add_product(twice, x, wide_add(read->system.image[j], data->cost[j]));
        squares = wide_add_product(squares, wide_scale(offset, problem->weights[j]), offset);
        read->report->objective_size += fabs(x.hi) * read->system.terms[j];
        read->effect[j] = read->system.terms[j];
        largest = larger(largest, read->system.terms[j]);
    }
    read->report->objective =
        wide_add(wide_scale(twice, data->sense / 2), wide_of(problem->constant)).hi;
    read->report->norm = sqrt(squares.hi);
    return largest > 0 ? largest : 1;
}

/* Multipliers widen no allowance beyond the gradient, or huge ones that cancel would excuse any
 * residual. */
static void read_dual(reading *read, double gradient)
{
    const judged_data *data = read->data;
    const csc_matrix *a = data->a;
    load(read, MNQP_ROW_DUALS, data->sense);
    measure(read, data->cost, true);
    for (int j = 0; j < data->columns; j++) {
        double own = read->effect[j], terms = read->system.terms[j];
        double size = own + smaller(terms - own, gradient) + PRINTED_FLOOR * gradient;
        wide z = wide_scale(printed_entry(read->result, MNQP_COLUMN_DUALS, j), data->sense);
        double miss =
            fabs(wide_subtract(read->system.image[j], z).hi) + DBL_EPSILON * DBL_EPSILON * terms;
        note(read, CONDITION_DUAL, miss, size, "Qx + c is not A'y + z", j);
        read->system.image[j] = z;
        read->effect[j] = 1 / size;
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            double *effect = &read->effect[data->columns + a->index[p]];
            *effect = larger(*effect, fabs(a->value[p]) * read->effect[j]);
        }
    }
}

static void read_complementarity(const reading *read)
{
    for (int k = 0; k < read->data->items; k++) {
        double multiplier = equations_multiplier(&read->system, k);
        if (multiplier != 0) {
            double slack = equations_slack(&read->system, k, side_of_multiplier(multiplier));
            note(read, CONDITION_COMPLEMENTARITY,
                 smaller(fabs(slack) / read->size[k], fabs(multiplier) * read->effect[k]), 1,
                 "a constraint that is not active has a multiplier, or one of the wrong sign", k);
        }
    }
}

static bool read_minimality(reading *read)
{
    const judged_data *data = read->data;
    const mnqp_problem *problem = data->problem;
    wide *linear = POOL_ARRAY(&read->pool, wide, data->columns);
    if (linear == NULL) {
        return false;
    }
    double length = 1, heaviest = vector_largest(problem->weights, data->columns);
    for (int j = 0; j < data->columns; j++) {
        wide offset = wide_subtract(read->system.unknown[j], wide_of(problem->near[j]));
        linear[j] = wide_subtract(wide_scale(offset, problem->weights[j]),
                                  printed_entry(read->result, MNQP_S, j));
        double size = larger(fabs(offset.hi), fabs(read->system.unknown[j].hi));
        length = problem->weights[j] > 0 ? larger(length, size) : length;
    }
    load(read, MNQP_V, -data->sense);
    load(read, MNQP_W, 1);
    measure(read, linear, true);
    for (int j = 0; j < data->columns; j++) {
        double weight = problem->weights[j] > 0 ? problem->weights[j] : heaviest > 0 ? heaviest : 1;
        note(read, CONDITION_MINIMALITY, fabs(read->system.image[j].hi),
             weight * length + PRINTED_FLOOR * read->system.terms[j],
             "W (x - near) is not Qv + A'w + s", j);
    }
    return true;
}

static void read_farkas(reading *read)
{
    const judged_data *data = read->data;
    const csc_matrix *a = data->a;
    load(read, MNQP_FARKAS_ROWS, 1);
    measure(read, NULL, true);
    double floor = PRINTED_FLOOR * wide_largest(read->system.unknown + data->columns, data->rows);
    for (int j = 0; j < data->columns; j++) {
        wide z = printed_entry(read->result, MNQP_FARKAS_COLUMNS, j);
        note(read, CONDITION_DUAL, fabs(wide_subtract(read->system.image[j], z).hi),
             read->system.terms[j] +
                 floor * vector_largest(a->value + a->start[j], column_length(a, j)),
             "the Farkas multipliers do not cancel", j);
    }
}

static bool read_claim(reading *read, mnqp_status claim, printed_condition last)
{
    if (claim == MNQP_INFEASIBLE) {
        read_farkas(read);
        return true;
    }
    read_primal(read);
    if (claim == MNQP_UNBOUNDED) {
        return true;
    }
    read_dual(read, read_objective(read));
    read_complementarity(read);
    return last < CONDITION_MINIMALITY || read_minimality(read);
}

mnqp_code printed_measure(const judged_data *data, const mnqp_result *result, mnqp_status claim,
                          printed_condition last, printed_report *report, mnqp_error *error)
{
    *report = (printed_report){.objective = NAN, .norm = NAN};
    reading read = {.data = data,
                    .result = result,
                    .report = report,
                    .system = {.data = data, .curved = csc_entries(data->q) > 0}};
    read.system.unknown = POOL_ARRAY(&read.pool, wide, data->items);
    POOL_VECTORS(&read.pool, data->items, &read.size, &read.effect);
    bool measured = equations_prepare(&read.system, &read.pool) && read_claim(&read, claim, last);
    pool_release(&read.pool);
    return measured ? MNQP_OK : error_memory(error);
}

printed_condition printed_first_failure(const printed_report *report, double tolerance)
{
    int condition = 0;
    while (condition < CONDITIONS && report->worst[condition].residual <= tolerance) {
        condition++;
    }
    return (printed_condition)condition;
}
