#include "forms/least_squares.h"

#include "base/error.h"
#include "intent/matrices.h"

#include <math.h>

void least_squares_add(problem_draft *draft, const csc_matrix *by_row, const double target[],
                       const double weights[])
{
    draft->is_fit = true;
    for (int i = 0; i < by_row->columns; i++) {
        int row = draft_add_factor_row(draft, weights != NULL ? weights[i] : 1);
        if (draft->failed) {
            return;
        }
        draft->factor_row[row].target = target[i];
        for (int p = by_row->start[i]; p < by_row->start[i + 1]; p++) {
            triplets_add(&draft->factor, row, by_row->index[p], by_row->value[p]);
        }
    }
}

static mnqp_code check_rows(int rows, const double target[], const double weights[],
                            mnqp_error *error)
{
    if (rows < 0 || (rows > 0 && target == NULL)) {
        return error_set(error, MNQP_ERROR_USAGE, "least squares need a target for each of %d rows",
                         rows);
    }
    for (int i = 0; i < rows; i++) {
        if (!isfinite(target[i])) {
            return error_set(error, MNQP_ERROR_INPUT, "the target of row %d is not finite", i + 1);
        }
        if (weights != NULL && !(weights[i] >= 0 && isfinite(weights[i]))) {
            return error_set(error, MNQP_ERROR_INPUT,
                             "the weight of row %d must be finite and not negative", i + 1);
        }
    }
    return MNQP_OK;
}

static void draft_from_problem(problem_draft *draft, const mnqp_problem *base)
{
    const program *numbers = &base->numbers;
    for (int j = 0;
         j < numbers->columns && draft_add_column(draft, names_get(&base->column_names, j)); j++) {
        draft->columns[j] =
            (draft_column){numbers->cost[j], numbers->lower[j], numbers->upper[j], 0};
    }
    for (int i = 0; i < numbers->rows; i++) {
        (void)draft_add_row(draft, names_get(&base->row_names, i), numbers->row_lower[i],
                            numbers->row_upper[i]);
    }
    triplets_add_matrix(&draft->a, &numbers->a, 0);
    triplets_add_matrix(&draft->q, &numbers->q, 0);
    draft->constant = base->constant;
}

static mnqp_code build(const mnqp_problem *base, const csc_matrix *by_row, const double target[],
                       const double weights[], mnqp_problem **problem, mnqp_error *error)
{
    problem_draft draft = {0};
    draft_from_problem(&draft, base);
    least_squares_add(&draft, by_row, target, weights);
    mnqp_code code = draft.failed ? error_memory(error) : draft_finish(&draft, problem, error);
    draft_free(&draft);
    TRY(code);
    for (int j = 0; j < base->numbers.columns; j++) {
        (*problem)->near[j] = base->near[j];
        (*problem)->weights[j] = base->weights[j];
    }
    (*problem)->digits = base->digits;
    (*problem)->asymmetry = base->asymmetry;
    return problem_copy_marks(*problem, base) ? problem_validate(*problem, error)
                                              : error_memory(error);
}

mnqp_code mnqp_least_squares_new(const mnqp_problem *base, int rows, const int start[],
                                 const int index[], const double value[], const double target[],
                                 const double weights[], mnqp_problem **problem, mnqp_error *error)
{
    *problem = NULL;
    if (base->maximize || base->user_rows < base->numbers.rows ||
        base->user_columns < base->numbers.columns) {
        return error_set(error, MNQP_ERROR_USAGE,
                         "least squares need a problem that minimises and has nothing auxiliary");
    }
    TRY(check_rows(rows, target, weights, error));
    memory_pool pool = {0};
    csc_matrix matrix = {.rows = rows, .columns = base->numbers.columns}, by_row;
    mnqp_code code = problem_take_matrix(&matrix, start, index, value, &pool, error);
    if (code == MNQP_OK) {
        code = csc_transpose(&by_row, &matrix, &pool)
                   ? build(base, &by_row, target, weights, problem, error)
                   : error_memory(error);
    }
    pool_release(&pool);
    if (code != MNQP_OK) {
        mnqp_problem_free(*problem);
        *problem = NULL;
    }
    return code;
}
