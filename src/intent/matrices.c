#include "intent/matrices.h"

#include "intent/symmetry.h"

static mnqp_code validate_matrix(const mnqp_problem *problem, mnqp_matrix which,
                                 const csc_matrix *matrix, mnqp_error *error)
{
    const name_table *columns = &problem->column_names;
    const name_table *rows = which == MNQP_MATRIX_Q ? columns : &problem->row_names;
    for (int j = 0; j < matrix->columns; j++) {
        for (int p = matrix->start[j]; p < matrix->start[j + 1]; p++) {
            if (!isfinite(matrix->value[p])) {
                return error_set(error, MNQP_ERROR_INPUT, "entry ('%s', '%s') of %s is not finite",
                                 problem_label(rows, matrix->index[p]), problem_label(columns, j),
                                 which == MNQP_MATRIX_Q ? "Q" : "A");
            }
        }
    }
    int i = 0;
    int j = 0;
    if (which == MNQP_MATRIX_Q && symmetry_find_fault(matrix, &i, &j)) {
        return error_set(error, MNQP_ERROR_INPUT,
                         "Q is not symmetric: entry ('%s', '%s') differs from its mirror image",
                         problem_label(columns, i), problem_label(columns, j));
    }
    return MNQP_OK;
}

mnqp_code problem_validate(const mnqp_problem *problem, mnqp_error *error)
{
    TRY(problem_validate_vectors(problem, error));
    TRY(validate_matrix(problem, MNQP_MATRIX_A, &problem->numbers.a, error));
    return validate_matrix(problem, MNQP_MATRIX_Q, &problem->numbers.q, error);
}

static mnqp_code collect_entries(const csc_matrix *shape, const int start[], const int index[],
                                 const double value[], triplet_list *list, mnqp_error *error)
{
    if (start == NULL || start[0] != 0) {
        return error_set(error, MNQP_ERROR_INPUT, "the column starts must begin with 0");
    }
    for (int j = 0; j < shape->columns; j++) {
        if (start[j + 1] < start[j]) {
            return error_set(error, MNQP_ERROR_INPUT, "the column starts fall at column %d", j);
        }
    }
    for (int j = 0; j < shape->columns; j++) {
        for (int p = start[j]; p < start[j + 1]; p++) {
            if (index[p] < 0 || index[p] >= shape->rows) {
                return error_set(error, MNQP_ERROR_INPUT,
                                 "column %d has the row index %d, but there are %d rows", j,
                                 index[p], shape->rows);
            }
            triplets_add(list, index[p], j, value[p]);
        }
    }
    return MNQP_OK;
}

static void give_back_matrix(memory_pool *pool, const csc_matrix *matrix)
{
    pool_give_back(pool, matrix->start);
    pool_give_back(pool, matrix->index);
    pool_give_back(pool, matrix->value);
}

mnqp_code problem_take_matrix(csc_matrix *matrix, const int start[], const int index[],
                              const double value[], memory_pool *pool, mnqp_error *error)
{
    triplet_list list = {0};
    mnqp_code code = collect_entries(matrix, start, index, value, &list, error);
    if (code == MNQP_OK && !csc_from_triplets(matrix, matrix->rows, matrix->columns, &list, pool)) {
        code = error_memory(error);
    }
    triplets_free(&list);
    return code;
}

mnqp_code mnqp_problem_set_matrix(mnqp_problem *problem, mnqp_matrix which, const int start[],
                                  const int index[], const double value[], mnqp_error *error)
{
    if (which != MNQP_MATRIX_A && which != MNQP_MATRIX_Q) {
        return error_set(error, MNQP_ERROR_USAGE, "unknown matrix %d", (int)which);
    }
    if (problem->user_rows != problem->numbers.rows ||
        problem->user_columns != problem->numbers.columns) {
        return error_set(error, MNQP_ERROR_USAGE,
                         "the matrices of a form with auxiliary rows or columns cannot be set");
    }
    csc_matrix *target = which == MNQP_MATRIX_Q ? &problem->numbers.q : &problem->numbers.a;
    csc_matrix matrix = *target;
    memory_pool scratch = {0}, pool = {.unshared = true};
    mnqp_code code = problem_take_matrix(&matrix, start, index, value, &scratch, error);
    code = code == MNQP_OK ? validate_matrix(problem, which, &matrix, error) : code;
    csc_matrix kept = matrix;
    double asymmetry =
        code == MNQP_OK && which == MNQP_MATRIX_Q ? symmetry_excess(&matrix) : problem->asymmetry;
    if (code == MNQP_OK && !((which == MNQP_MATRIX_A || symmetry_impose(&matrix, &scratch)) &&
                             csc_copy(&kept, &matrix, &pool))) {
        code = error_memory(error);
    }
    if (code == MNQP_OK) {
        give_back_matrix(&problem->pool, target);
        pool_absorb(&problem->pool, &pool);
        *target = kept;
        problem->asymmetry = asymmetry;
        problem_forget_form(problem);
    }
    pool_release(&scratch);
    pool_release(&pool);
    return code;
}
