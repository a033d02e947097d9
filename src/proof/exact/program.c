#include "proof/exact/program.h"

#include <math.h>

enum { ENTRY_OPERATIONS = 4, DECIMAL_OPERATIONS = 20, ITEM_OPERATIONS = 10 };

bool lines_new(exact_work *work, exact_lines *lines, int count, size_t capacity, memory_pool *pool)
{
    if (capacity > INT_MAX) {
        work_halt(work, WORK_NO_MEMORY);
    }
    if (!work_spend(work, ENTRY_OPERATIONS * (double)capacity + count)) {
        return false;
    }
    *lines = (exact_lines){count, WORK_ARRAY(work, pool, int, (size_t)count + 1),
                           WORK_ARRAY(work, pool, exact_entry, capacity)};
    return work_goes_on(work);
}

bool lines_transpose(exact_work *work, exact_lines *transpose, const exact_lines *lines, int count,
                     memory_pool *pool)
{
    if (!lines_new(work, transpose, count, (size_t)lines_entries(lines), pool)) {
        return false;
    }
    int *end = transpose->start + 1;
    for (int p = 0; p < lines_entries(lines); p++) {
        end[lines->entry[p].index]++;
    }
    for (int k = 0, before = 0; k < count; k++) {
        int length = end[k];
        end[k] = before;
        before += length;
    }
    for (int line = 0; line < lines->count; line++) {
        for (int p = lines->start[line]; p < lines->start[line + 1]; p++) {
            exact_entry entry = lines->entry[p];
            lines_add(transpose, entry.index, (exact_entry){entry.digits, entry.exponent, line});
        }
    }
    return true;
}

void lines_add_line(exact_lines *lines, int line, int sign, const exact_lines *source, int from,
                    const int place[])
{
    for (int p = source->start[from]; p < source->start[from + 1]; p++) {
        exact_entry entry = source->entry[p];
        if (place[entry.index] >= 0) {
            lines_add(lines, line,
                      (exact_entry){sign * entry.digits, entry.exponent, place[entry.index]});
        }
    }
}

bool exact_program_new(exact_work *work, exact_program *qp, int rows, int columns,
                       memory_pool *pool)
{
    size_t items = (size_t)rows + (size_t)columns;
    *qp = (exact_program){.rows = rows,
                          .columns = columns,
                          .cost = WORK_ARRAY(work, pool, rational, columns),
                          .lower = WORK_ARRAY(work, pool, rational, items),
                          .upper = WORK_ARRAY(work, pool, rational, items),
                          .fixed = WORK_ARRAY(work, pool, bool, items)};
    work->spent += 2 * ITEM_OPERATIONS * (double)items;
    return lines_new(work, &qp->q, columns, 0, pool);
}

bool exact_point_new(exact_work *work, exact_point *point, const exact_program *qp,
                     memory_pool *pool)
{
    point->value = WORK_ARRAY(work, pool, rational, program_items(qp));
    point->multiplier = WORK_ARRAY(work, pool, rational, program_items(qp));
    return work_spend(work, 2.0 * ITEM_OPERATIONS * program_items(qp));
}

static bool lines_of_matrix(exact_work *work, exact_lines *lines, const csc_matrix *matrix,
                            int sign)
{
    work->spent += DECIMAL_OPERATIONS * (double)csc_entries(matrix);
    if (!lines_new(work, lines, matrix->columns, (size_t)csc_entries(matrix), &work->pool)) {
        return false;
    }
    for (int j = 0; j < matrix->columns; j++) {
        lines_open(lines, j);
        for (int p = matrix->start[j]; p < matrix->start[j + 1]; p++) {
            lines_add(lines, j, entry_of_double(sign * matrix->value[p], matrix->index[p]));
        }
    }
    return true;
}

bool exact_model_new(exact_work *work, const mnqp_problem *problem, exact_model *model)
{
    const program *numbers = &problem->numbers;
    exact_program *exact = &model->program;
    *model = (exact_model){.problem = problem, .sense = problem->maximize ? -1 : 1};
    if (!exact_program_new(work, exact, numbers->rows, numbers->columns, &work->pool) ||
        !lines_of_matrix(work, &exact->q, &numbers->q, model->sense) ||
        !lines_of_matrix(work, &exact->by_column, &numbers->a, 1) ||
        !lines_transpose(work, &exact->by_row, &exact->by_column, numbers->rows, &work->pool)) {
        return false;
    }
    for (int k = 0, i = -numbers->columns; i < numbers->rows; k++, i++) {
        double lower = i < 0 ? numbers->lower[k] : numbers->row_lower[i];
        double upper = i < 0 ? numbers->upper[k] : numbers->row_upper[i];
        exact->lower[k] = rational_of_double(lower);
        exact->upper[k] = rational_of_double(upper);
        exact->fixed[k] = lower == upper;
        model->is_crossed = model->is_crossed || lower > upper || (lower == upper && isinf(lower));
        if (i < 0) {
            exact->cost[k] = rational_of_double(model->sense * numbers->cost[k]);
        }
    }
    return work_spend(work, (double)DECIMAL_OPERATIONS * program_items(exact));
}

static bool round_matrix(csc_matrix *matrix, const exact_lines *lines, int rows, memory_pool *pool)
{
    if (!csc_new(matrix, rows, lines->count, lines_entries(lines), pool)) {
        return false;
    }
    for (int j = 0; j < lines->count; j++) {
        matrix->start[j + 1] = lines->start[j + 1];
    }
    for (int p = 0; p < lines_entries(lines); p++) {
        matrix->index[p] = lines->entry[p].index;
        matrix->value[p] = entry_nearest(lines->entry[p]);
    }
    return true;
}

bool exact_program_round(exact_work *work, const exact_program *exact, program *numbers,
                         memory_pool *pool)
{
    if (!program_new(numbers, exact->rows, exact->columns, pool) ||
        !round_matrix(&numbers->a, &exact->by_column, exact->rows, pool) ||
        !round_matrix(&numbers->q, &exact->q, exact->columns, pool)) {
        work_halt(work, WORK_NO_MEMORY);
        return false;
    }
    for (int j = 0; j < exact->columns; j++) {
        numbers->cost[j] = rational_nearest(work, &exact->cost[j]);
        numbers->lower[j] = rational_nearest(work, &exact->lower[j]);
        numbers->upper[j] = rational_nearest(work, &exact->upper[j]);
    }
    for (int i = 0; i < exact->rows; i++) {
        numbers->row_lower[i] = rational_nearest(work, &exact->lower[exact->columns + i]);
        numbers->row_upper[i] = rational_nearest(work, &exact->upper[exact->columns + i]);
    }
    return work_goes_on(work);
}
