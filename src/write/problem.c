#include "write/problem.h"

#include <errno.h>
#include <string.h>

#include "base/error.h"
#include "base/span.h"

static bool same_values(const double first[], const double second[], int count)
{
    bool same = true;
    for (int k = 0; same && k < count; k++) {
        same = same_bits(first[k], second[k]);
    }
    return same;
}

/* The sizes are known to agree. */
static bool same_matrix(const csc_matrix *first, const csc_matrix *second)
{
    int entries = csc_entries(first);
    return memcmp(first->start, second->start, ((size_t)first->columns + 1) * sizeof(int)) == 0 &&
           memcmp(first->index, second->index, (size_t)entries * sizeof(int)) == 0 &&
           same_values(first->value, second->value, entries);
}

static bool same_names(const name_table *first, const name_table *second)
{
    bool same = first->count == second->count;
    for (int k = 0; same && k < first->count; k++) {
        same = strcmp(names_get(first, k), names_get(second, k)) == 0;
    }
    return same;
}

bool same_model(const mnqp_problem *first, const mnqp_problem *second)
{
    const program *a = &first->numbers, *b = &second->numbers;
    bool same = a->rows == b->rows && a->columns == b->columns &&
                first->user_rows == second->user_rows &&
                first->user_columns == second->user_columns;
    for (mnqp_data which = MNQP_COST; same && which <= MNQP_WEIGHTS; which++) {
        bool by_row = which == MNQP_ROW_LOWER || which == MNQP_ROW_UPPER;
        same = same_values(problem_data(first, which), problem_data(second, which),
                           by_row ? a->rows : a->columns);
    }
    return same && first->maximize == second->maximize &&
           same_bits(first->constant, second->constant) && same_matrix(&a->a, &b->a) &&
           same_matrix(&a->q, &b->q) && strcmp(first->name, second->name) == 0 &&
           same_names(&first->row_names, &second->row_names) &&
           same_names(&first->column_names, &second->column_names);
}

/* A weight of 0 would not do: such a column would count in the uniqueness again. */
static mnqp_code refuse_marked_columns(const mnqp_problem *problem, mnqp_error *error)
{
    for (int j = 0; j < problem->user_columns; j++) {
        if (mnqp_problem_is_auxiliary(problem, j)) {
            return error_set(error, MNQP_ERROR_INPUT,
                             "no format can hold that column '%.*s' is marked as auxiliary",
                             SHOW(span_of(names_get(&problem->column_names, j))));
        }
    }
    return MNQP_OK;
}

static mnqp_code write_as(const mnqp_problem *problem, mnqp_problem_format format, FILE *stream,
                          mnqp_error *error)
{
    switch (format) {
    case MNQP_PROBLEM_QPS:
        return write_qps(problem, stream, error);
    case MNQP_PROBLEM_YAML:
        return write_yaml(problem, stream, error);
    case MNQP_PROBLEM_LP:
        return write_lp(problem, stream, error);
    default:
        return error_set(error, MNQP_ERROR_USAGE, "unknown problem format %d", (int)format);
    }
}

mnqp_code mnqp_problem_write(const mnqp_problem *problem, mnqp_problem_format format, FILE *stream,
                             mnqp_error *error)
{
    TRY(refuse_marked_columns(problem, error));
    TRY(write_as(problem, format, stream, error));
    if (fflush(stream) != 0 || ferror(stream)) {
        char cause[128] = "";
        (void)strerror_r(errno, cause, sizeof cause);
        return error_set(error, MNQP_ERROR_IO, "cannot write the problem: %s", cause);
    }
    return MNQP_OK;
}
