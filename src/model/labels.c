/* The setters for what a problem says of its rows and columns beside their numbers. */
#include "model/problem.h"

#include "base/error.h"

#include <string.h>

/* The user's new names, then the old ones of what is auxiliary. */
static mnqp_code collect_names(name_table *table, const char *const names[], int users,
                               const name_table *old, const char *noun, mnqp_error *error)
{
    for (int k = 0; k < old->count; k++) {
        const char *name = k >= users ? names_get(old, k) : names != NULL ? names[k] : NULL;
        if (name == NULL || name[0] == '\0') {
            return error_set(error, MNQP_ERROR_INPUT, "the %s with the index %d has no name", noun,
                             k);
        }
        bool added = false;
        if (names_intern(table, name, strlen(name), &added) < 0) {
            return error_memory(error);
        }
        if (!added) {
            return error_set(error, MNQP_ERROR_INPUT, "two %ss are named '%.200s'%s", noun, name,
                             k >= users ? ", one of them auxiliary" : "");
        }
    }
    return MNQP_OK;
}

static mnqp_code replace_names(name_table *old, const char *const names[], int users,
                               const char *noun, mnqp_error *error)
{
    name_table table = {0};
    mnqp_code code = collect_names(&table, names, users, old, noun, error);
    names_free(code == MNQP_OK ? old : &table);
    if (code == MNQP_OK) {
        *old = table;
    }
    return code;
}

mnqp_code mnqp_problem_set_row_names(mnqp_problem *problem, const char *const names[],
                                     mnqp_error *error)
{
    return replace_names(&problem->row_names, names, problem->user_rows, "row", error);
}

mnqp_code mnqp_problem_set_column_names(mnqp_problem *problem, const char *const names[],
                                        mnqp_error *error)
{
    return replace_names(&problem->column_names, names, problem->user_columns, "column", error);
}

mnqp_code mnqp_problem_set_name(mnqp_problem *problem, const char *name, mnqp_error *error)
{
    if (name == NULL) {
        return error_set(error, MNQP_ERROR_USAGE, "the problem's name is NULL");
    }
    memory_pool pool = {.unshared = true};
    char *copy = POOL_COPY(&pool, char, name, strlen(name) + 1);
    if (copy == NULL) {
        return error_memory(error);
    }
    pool_give_back(&problem->pool, problem->name);
    pool_absorb(&problem->pool, &pool);
    problem->name = copy;
    return MNQP_OK;
}

mnqp_code mnqp_problem_set_auxiliary(mnqp_problem *problem, int column, bool auxiliary,
                                     mnqp_error *error)
{
    if (column < 0 || column >= problem->user_columns) {
        return error_set(error, MNQP_ERROR_USAGE, "there is no column with the index %d", column);
    }
    if (auxiliary == mnqp_problem_is_auxiliary(problem, column)) {
        return MNQP_OK;
    }
    if (problem->marked == NULL) {
        problem->marked = POOL_ARRAY(&problem->pool, bool, problem->user_columns);
    }
    if (problem->marked == NULL) {
        return error_memory(error);
    }
    problem->marked[column] = auxiliary;
    problem->weights[column] = auxiliary ? 0 : 1;
    return MNQP_OK;
}

bool mnqp_problem_is_auxiliary(const mnqp_problem *problem, int column)
{
    if (column >= problem->user_columns) {
        return column < problem->numbers.columns;
    }
    return column >= 0 && problem->marked != NULL && problem->marked[column];
}

bool problem_copy_marks(mnqp_problem *copy, const mnqp_problem *problem)
{
    if (problem->marked != NULL) {
        copy->marked = POOL_COPY(&copy->pool, bool, problem->marked, problem->user_columns);
    }
    return problem->marked == NULL || copy->marked != NULL;
}
