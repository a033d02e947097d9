/* The one model that every reader, form and generator produces. */
#ifndef MODEL_PROBLEM_H
#define MODEL_PROBLEM_H

#include "base/csc.h"
#include "base/names.h"
#include "mnqp.h"
#include "model/options.h"

#include <math.h>

/* The numbers of  x'Qx/2 + c'x,  row_lower <= Ax <= row_upper,  lower <= x <= upper.
 * An absent bound is an infinity. Q holds both triangles; for an LP it has no entries. */
typedef struct {
    int rows, columns;
    csc_matrix a, q;
    double *cost, *lower, *upper, *row_lower, *row_upper;
    int helper_rows, helper_columns; /* so many of the last are a form's own; 0 if unknown */
} program;

/* Free columns with no cost, free rows and empty matrices. False when out of memory. */
bool program_new(program *numbers, int rows, int columns, memory_pool *pool);

static inline bool program_fixes(const program *numbers, int column)
{
    return numbers->lower[column] == numbers->upper[column];
}

static inline bool limits_cross(double lower, double upper)
{
    return lower > upper || lower == INFINITY || upper == -INFINITY;
}

/* A copy of Q without the entries of fixed variables, which are costs and constants in disguise.
 * False when out of memory. */
bool program_free_curvature(const program *numbers, csc_matrix *q, memory_pool *pool);

/* The data of a bundle subproblem, which its engine reads in place of the model. */
typedef struct {
    int dimension, cuts;
    double *metric;    /* W, dimension by dimension */
    double *gradients; /* G, dimension by cuts, by columns */
    double *offsets;   /* b */
    double delta;
} bundle_data;

/* What the report on a portfolio needs beyond the model. */
typedef struct {
    int periods;         /* of the returns; 0 for a covariance */
    const double *means; /* NULL if none are known */
    const char *reading; /* a sentence on what was taken from the table; NULL without one */
} portfolio_data;

/* The changes that a problem's numbers hold for now, and how to undo them. */
typedef struct {
    memory_pool pool;
    char *name; /* NULL for the base problem */
    int count;
    mnqp_change *changes; /* by kind, then by index */
    double *before;
    bundle_data *bundle; /* the base's */
} problem_scenario;

struct mnqp_problem {
    memory_pool pool; /* owns every array below */
    char *name;       /* never NULL */
    program numbers;  /* as the file states them, in either sense */
    bool maximize;
    double constant;
    double *near, *weights; /* one for each column; both 0 on auxiliary columns */
    int digits;             /* as in the options, which take precedence */
    double asymmetry;       /* that a caller's Q had beyond rounding, against its diagonal */
    bool is_fit;            /* least squares: the objective is half the squared residual */

    /* The user's rows and columns come first; a form's auxiliary ones follow. */
    int user_rows, user_columns;
    bool *marked; /* by user's column: it is auxiliary all the same; NULL if none ever was */
    name_table row_names, column_names; /* of all rows and columns */

    name_table sources; /* other files that were opened to read it */
    char *path;         /* as given to the reader; NULL if it was not read */
    double read_seconds;
    bool relaxed;       /* read with the option relax */
    sense_choice sense; /* and with these two */
    sign_choice constant_sign;
    portfolio_data *portfolio; /* NULL for other forms */
    bundle_data *bundle;       /* NULL for other forms, and once a setter has changed the numbers */
    problem_scenario scenario;
};

/* A problem as program_new leaves it, with weights of 1, all rows and columns the user's, an
 * empty name and empty name tables. NULL when out of memory. */
mnqp_problem *problem_allocate(int rows, int columns);

/* The problem's numbers, with the objective negated if it maximises. They share all other arrays.
 * False when out of memory. */
bool program_as_minimum(program *minimum, const mnqp_problem *problem, memory_pool *pool);

/* Names the rows and columns that have no name yet r<number> and x<number>, counting from 1 and
 * avoiding names in use. False when out of memory. */
bool problem_complete_names(mnqp_problem *problem);

/* Gives `copy` the marks of a problem with the same user's columns. False when out of memory. */
bool problem_copy_marks(mnqp_problem *copy, const mnqp_problem *problem);

/* The array itself, for writing; NULL if `which` is none of the enumeration. */
double *problem_data(const mnqp_problem *problem, mnqp_data which);

/* Refuses what mnqp_problem_set_entry would. */
mnqp_code problem_validate_change(const mnqp_problem *problem, mnqp_change change,
                                  mnqp_error *error);

/* Refuses NaNs, infinite costs and negative weights. */
mnqp_code problem_validate_vectors(const mnqp_problem *problem, mnqp_error *error);

/* A name for a message, also while the names are not yet complete. */
const char *problem_label(const name_table *names, int number);

/* After a change of the numbers, which a form's own data no longer describe. */
void problem_forget_form(mnqp_problem *problem);

#endif
