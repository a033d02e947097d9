#include "forms/draft.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/grow.h"
#include "intent/symmetry.h"

enum { NAME_SIZE = 128, MOST_SUBJECT = 80 };

/* `items` with room for one more, or NULL if the draft has failed. */
static void *with_room(problem_draft *draft, void *items, int count, size_t *capacity, size_t size)
{
    void *grown = draft->failed ? NULL : grow_array(items, capacity, (size_t)count + 1, size);
    draft->failed = grown == NULL;
    return grown;
}

/* False if the name is taken or memory ran out. */
static bool claim(problem_draft *draft, name_table *names, const char *name)
{
    bool added = false;
    if (names_intern(names, name, strlen(name), &added) < 0) {
        draft->failed = true;
    }
    return added && !draft->failed;
}

bool draft_add_column(problem_draft *draft, const char *name)
{
    draft_column *columns = with_room(draft, draft->columns, draft->column_count,
                                      &draft->column_capacity, sizeof *columns);
    if (columns == NULL) {
        return false;
    }
    draft->columns = columns;
    if (!claim(draft, &draft->column_names, name)) {
        return false;
    }
    columns[draft->column_count++] = (draft_column){.lower = -INFINITY, .upper = INFINITY};
    return true;
}

bool draft_add_row(problem_draft *draft, const char *name, double lower, double upper)
{
    draft_row *rows =
        with_room(draft, draft->rows, draft->row_count, &draft->row_capacity, sizeof *rows);
    if (rows == NULL) {
        return false;
    }
    draft->rows = rows;
    if (name != NULL && !claim(draft, &draft->given_row_names, name)) {
        return false;
    }
    int number = name == NULL ? -1 : draft->given_row_names.count - 1;
    rows[draft->row_count++] = (draft_row){lower, upper, number};
    return true;
}

int draft_add_factor_row(problem_draft *draft, double curvature)
{
    factor_row *rows = with_room(draft, draft->factor_row, draft->factor_rows,
                                 &draft->factor_capacity, sizeof *rows);
    if (rows == NULL) {
        return 0;
    }
    draft->factor_row = rows;
    rows[draft->factor_rows] = (factor_row){curvature, 0};
    return draft->factor_rows++;
}

/* Appends _2, _3, ... to `name` until it is not among `taken`. */
static void make_unused(char name[NAME_SIZE], const name_table *taken)
{
    size_t stem = strlen(name);
    for (int attempt = 2; names_find(taken, name, strlen(name)) >= 0; attempt++) {
        snprintf(name + stem, NAME_SIZE - stem, "_%d", attempt);
    }
}

/* A subject too long to quote gives way to the number of the new row or column. */
static void auxiliary_name(char name[NAME_SIZE], const char *role, const char *subject,
                           const name_table *taken)
{
    if (strlen(subject) <= MOST_SUBJECT) {
        snprintf(name, NAME_SIZE, "%s(%s)", role, subject);
    } else {
        snprintf(name, NAME_SIZE, "%s#%d", role, taken->count + 1);
    }
    make_unused(name, taken);
}

int draft_add_auxiliary_column(problem_draft *draft, const char *role, const char *subject,
                               double lower)
{
    char name[NAME_SIZE];
    auxiliary_name(name, role, subject, &draft->column_names);
    if (!draft_add_column(draft, name)) {
        return 0;
    }
    draft->auxiliary_columns++;
    draft->columns[draft->column_count - 1].lower = lower;
    return draft->column_count - 1;
}

int draft_add_auxiliary_row(problem_draft *draft, const char *role, const char *subject)
{
    char name[NAME_SIZE];
    auxiliary_name(name, role, subject, &draft->row_names);
    if (!claim(draft, &draft->row_names, name) || !draft_add_row(draft, NULL, 0, 0)) {
        return 0;
    }
    draft->auxiliary_rows++;
    return draft->row_count - 1;
}

/* A row without a name is called r<position>, which can be settled only once all are known. */
void draft_name_rows(problem_draft *draft)
{
    for (int i = 0; i < draft->row_count && !draft->failed; i++) {
        char name[NAME_SIZE];
        int given = draft->rows[i].name;
        if (given < 0) {
            snprintf(name, sizeof name, "r%d", i + 1);
            make_unused(name, &draft->given_row_names);
        }
        claim(draft, &draft->row_names,
              given < 0 ? name : names_get(&draft->given_row_names, given));
    }
    names_free(&draft->given_row_names);
}

static bool fill_problem(problem_draft *draft, mnqp_problem *problem)
{
    program *numbers = &problem->numbers;
    problem->maximize = draft->maximize;
    problem->constant = draft->constant;
    problem->is_fit = draft->is_fit;
    problem->user_columns = draft->column_count - draft->auxiliary_columns;
    problem->user_rows = draft->row_count - draft->auxiliary_rows;
    numbers->helper_columns = draft->auxiliary_columns;
    numbers->helper_rows = draft->auxiliary_rows;
    for (int j = 0; j < draft->column_count; j++) {
        numbers->cost[j] = draft->columns[j].cost;
        numbers->lower[j] = draft->columns[j].lower;
        numbers->upper[j] = draft->columns[j].upper;
        problem->weights[j] = j < problem->user_columns ? 1 : 0;
    }
    for (int i = 0; i < draft->row_count; i++) {
        numbers->row_lower[i] = draft->rows[i].lower;
        numbers->row_upper[i] = draft->rows[i].upper;
    }
    problem->column_names = draft->column_names;
    problem->row_names = draft->row_names;
    draft->column_names = draft->row_names = (name_table){0};
    bool made =
        csc_from_triplets(&numbers->a, numbers->rows, numbers->columns, &draft->a, &problem->pool);
    triplets_free(&draft->a);
    return made &&
           csc_from_triplets(&numbers->q, numbers->columns, numbers->columns, &draft->q,
                             &problem->pool) &&
           symmetry_impose(&numbers->q, &problem->pool);
}

mnqp_code draft_to_problem(problem_draft *draft, mnqp_problem **problem, mnqp_error *error)
{
    if (draft->failed || draft->absolute.failed || draft->factor.failed) {
        return error_memory(error);
    }
    triplets_free(&draft->factor);
    mnqp_problem *made = problem_allocate(draft->row_count, draft->column_count);
    if (made == NULL || !fill_problem(draft, made)) {
        mnqp_problem_free(made);
        return error_memory(error);
    }
    *problem = made;
    return MNQP_OK;
}

void draft_free(problem_draft *draft)
{
    free(draft->columns);
    free(draft->rows);
    free(draft->factor_row);
    names_free(&draft->column_names);
    names_free(&draft->given_row_names);
    names_free(&draft->row_names);
    triplets_free(&draft->a);
    triplets_free(&draft->q);
    triplets_free(&draft->absolute);
    triplets_free(&draft->factor);
    *draft = (problem_draft){0};
}
