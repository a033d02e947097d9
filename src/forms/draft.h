/* A problem while a form assembles it. A zeroed struct is an empty draft.
 *
 * The user's columns and rows are added first. draft_finish then appends the auxiliary ones that
 * absolute values and factors need, so the user's are a prefix of the model. As in a pool, a failed
 * allocation is remembered, and draft_finish reports it. */
#ifndef FORMS_DRAFT_H
#define FORMS_DRAFT_H

#include "model/problem.h"

typedef struct {
    double cost, lower, upper;
    double absolute_cost; /* of |x| in the objective */
} draft_column;

typedef struct {
    double lower, upper;
    int name; /* in given_row_names, or -1 */
} draft_row;

typedef struct {
    double curvature, target;
} factor_row;

/* The penalties of Busa (2012) on the parts of x = p - n. */
typedef enum {
    REGULARIZE_NONE,
    REGULARIZE_PARTS, /* (11): alpha (|p|^2 + |n|^2) / 2 */
    REGULARIZE_SUM    /* (12): alpha |p + n|^2 / 2 */
} regularizer;

typedef struct {
    int column_count, row_count;
    size_t column_capacity, row_capacity;
    draft_column *columns;
    draft_row *rows;
    name_table column_names, given_row_names;
    name_table row_names; /* filled by draft_finish */

    triplet_list a, q; /* Q holds both triangles */
    bool maximize;
    double constant;

    triplet_list absolute; /* the coefficients of |x| in the rows */
    regularizer regularize;
    double alpha;

    /* The objective also holds sum_k curvature_k (row k of factor times x - target_k)^2 / 2. */
    triplet_list factor;
    int factor_rows;
    size_t factor_capacity;
    factor_row *factor_row;
    bool is_fit; /* those terms are the residuals of least squares */

    /* So many of the last columns and rows were auxiliary already when they were added. */
    int auxiliary_columns, auxiliary_rows;
    bool failed;
} problem_draft;

/* Adds a free column with no cost. False if the name is taken or memory ran out. */
bool draft_add_column(problem_draft *draft, const char *name);

/* `name` may be NULL. False if the name is taken or memory ran out. */
bool draft_add_row(problem_draft *draft, const char *name, double lower, double upper);

/* Adds a row to the factor, with a target of 0, and returns its number. */
int draft_add_factor_row(problem_draft *draft, double curvature);

/* For the forms, during draft_finish. The name is "role(subject)", changed if it is taken; the row
 * is an equation with a right-hand side of 0. Each returns the new number. */
int draft_add_auxiliary_column(problem_draft *draft, const char *role, const char *subject,
                               double lower);
int draft_add_auxiliary_row(problem_draft *draft, const char *role, const char *subject);

/* The first and the last step of draft_finish. */
void draft_name_rows(problem_draft *draft);
mnqp_code draft_to_problem(problem_draft *draft, mnqp_problem **problem, mnqp_error *error);

mnqp_code draft_finish(problem_draft *draft, mnqp_problem **problem, mnqp_error *error);
void draft_free(problem_draft *draft);

#endif
