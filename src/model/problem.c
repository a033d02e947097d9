/* Making, naming, inspecting and releasing a problem. */
#include "model/problem.h"

#include "base/error.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

static double *filled(memory_pool *pool, int count, double value)
{
    double *array = POOL_ARRAY(pool, double, count);
    for (int k = 0; array != NULL && k < count; k++) {
        array[k] = value;
    }
    return array;
}

bool program_new(program *numbers, int rows, int columns, memory_pool *pool)
{
    numbers->rows = rows;
    numbers->columns = columns;
    numbers->cost = POOL_ARRAY(pool, double, columns);
    numbers->lower = filled(pool, columns, -INFINITY);
    numbers->upper = filled(pool, columns, INFINITY);
    numbers->row_lower = filled(pool, rows, -INFINITY);
    numbers->row_upper = filled(pool, rows, INFINITY);
    return csc_new(&numbers->a, rows, columns, 0, pool) &&
           csc_new(&numbers->q, columns, columns, 0, pool) && !pool->failed;
}

bool program_free_curvature(const program *numbers, csc_matrix *q, memory_pool *pool)
{
    const csc_matrix *whole = &numbers->q;
    if (!csc_new(q, whole->rows, whole->columns, csc_entries(whole), pool)) {
        return false;
    }
    for (int j = 0, count = 0; j < whole->columns; j++) {
        for (int p = whole->start[j]; p < whole->start[j + 1]; p++) {
            if (!program_fixes(numbers, j) && !program_fixes(numbers, whole->index[p])) {
                q->index[count] = whole->index[p];
                q->value[count++] = whole->value[p];
            }
        }
        q->start[j + 1] = count;
    }
    return true;
}

mnqp_problem *problem_allocate(int rows, int columns)
{
    mnqp_problem *problem = calloc(1, sizeof *problem);
    if (problem == NULL) {
        return NULL;
    }
    problem->user_rows = rows;
    problem->user_columns = columns;
    problem->name = POOL_ARRAY(&problem->pool, char, 1);
    problem->near = POOL_ARRAY(&problem->pool, double, columns);
    problem->weights = filled(&problem->pool, columns, 1);
    if (!program_new(&problem->numbers, rows, columns, &problem->pool)) {
        mnqp_problem_free(problem);
        return NULL;
    }
    return problem;
}

static bool complete_table(name_table *table, int count, char letter)
{
    while (table->count < count) {
        int number = table->count + 1;
        bool added = false;
        for (int attempt = 1; !added; attempt++) {
            char name[32];
            int length = attempt == 1
                             ? snprintf(name, sizeof name, "%c%d", letter, number)
                             : snprintf(name, sizeof name, "%c%d_%d", letter, number, attempt);
            if (length < 0 || names_intern(table, name, (size_t)length, &added) < 0) {
                return false;
            }
        }
    }
    return true;
}

bool problem_complete_names(mnqp_problem *problem)
{
    return complete_table(&problem->row_names, problem->numbers.rows, 'r') &&
           complete_table(&problem->column_names, problem->numbers.columns, 'x');
}

mnqp_code mnqp_problem_new(int rows, int columns, mnqp_problem **problem, mnqp_error *error)
{
    *problem = NULL;
    if (rows < 0 || columns < 0 || rows >= INT_MAX - columns) {
        return error_set(error, MNQP_ERROR_USAGE, "a problem cannot have %d rows and %d columns",
                         rows, columns);
    }
    mnqp_problem *made = problem_allocate(rows, columns);
    if (made == NULL || !problem_complete_names(made)) {
        mnqp_problem_free(made);
        return error_memory(error);
    }
    *problem = made;
    return MNQP_OK;
}

void mnqp_problem_free(mnqp_problem *problem)
{
    if (problem != NULL) {
        names_free(&problem->row_names);
        names_free(&problem->column_names);
        names_free(&problem->sources);
        pool_release(&problem->scenario.pool);
        pool_release(&problem->pool);
        free(problem);
    }
}

int mnqp_problem_rows(const mnqp_problem *problem)
{
    return problem->user_rows;
}

int mnqp_problem_columns(const mnqp_problem *problem)
{
    return problem->user_columns;
}

int mnqp_problem_auxiliary_rows(const mnqp_problem *problem)
{
    return problem->numbers.rows - problem->user_rows;
}

int mnqp_problem_auxiliary_columns(const mnqp_problem *problem)
{
    return problem->numbers.columns - problem->user_columns;
}

const char *mnqp_problem_name(const mnqp_problem *problem)
{
    return problem->name;
}

static const char *name_or_null(const name_table *table, int number)
{
    return number >= 0 && number < table->count ? names_get(table, number) : NULL;
}

const char *mnqp_problem_row_name(const mnqp_problem *problem, int row)
{
    return name_or_null(&problem->row_names, row);
}

const char *mnqp_problem_column_name(const mnqp_problem *problem, int column)
{
    return name_or_null(&problem->column_names, column);
}

const char *mnqp_problem_source(const mnqp_problem *problem, int index)
{
    return name_or_null(&problem->sources, index);
}

bool mnqp_problem_maximizes(const mnqp_problem *problem)
{
    return problem->maximize;
}

double mnqp_problem_constant(const mnqp_problem *problem)
{
    return problem->constant;
}

double *problem_data(const mnqp_problem *problem, mnqp_data which)
{
    const program *numbers = &problem->numbers;
    double *const arrays[] = {numbers->cost,      numbers->lower,     numbers->upper,
                              numbers->row_lower, numbers->row_upper, problem->near,
                              problem->weights};
    return (size_t)which < sizeof arrays / sizeof *arrays ? arrays[which] : NULL;
}

const double *mnqp_problem_data(const mnqp_problem *problem, mnqp_data which)
{
    return problem_data(problem, which);
}

void mnqp_problem_matrix(const mnqp_problem *problem, mnqp_matrix which, const int **start,
                         const int **index, const double **value)
{
    const csc_matrix *matrix = which == MNQP_MATRIX_Q ? &problem->numbers.q : &problem->numbers.a;
    *start = matrix->start;
    *index = matrix->index;
    *value = matrix->value;
}

static double *negated(memory_pool *pool, const double *values, int count)
{
    double *copy = POOL_ARRAY(pool, double, count);
    for (int k = 0; copy != NULL && k < count; k++) {
        copy[k] = -values[k];
    }
    return copy;
}

bool program_as_minimum(program *minimum, const mnqp_problem *problem, memory_pool *pool)
{
    *minimum = problem->numbers;
    if (problem->maximize) {
        minimum->cost = negated(pool, minimum->cost, minimum->columns);
        minimum->q.value = negated(pool, minimum->q.value, csc_entries(&minimum->q));
    }
    return !pool->failed;
}
