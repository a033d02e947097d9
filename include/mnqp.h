/* mnqp: the minimum-norm optimum of a convex quadratic or linear program.
 *
 *     minimise (or maximise)  x'Qx/2 + c'x + constant
 *     subject to              row_lower <= Ax <= row_upper,  lower <= x <= upper
 *
 * Among the optima, the answer minimises sum weight (x - near)^2.
 *
 * The library never prints, exits or aborts, and keeps no data between calls: threads may work on
 * different objects at once. It leaves the host's signal handlers and GLPK objects alone, and the
 * sequence of rand() too, unless another thread draws from it during a solve. libmnqp(3) lists the
 * few ways in which the libraries underneath still show. Objects are opaque and enumerations only
 * grow. Every `error` argument may be NULL, and every mnqp_*_free accepts NULL.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef MNQP_H
#define MNQP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

const char *mnqp_version(void);

/* ---- Errors: the call failed. An infeasible problem is a status, not an error. ---- */

typedef enum {
    MNQP_OK = 0,
    MNQP_ERROR_MEMORY,
    MNQP_ERROR_IO,
    MNQP_ERROR_INPUT, /* malformed, unsupported or beyond a stated limit */
    MNQP_ERROR_NONCONVEX,
    MNQP_ERROR_USAGE,  /* a bad option, or a method or engine that does not apply */
    MNQP_ERROR_LIBRARY /* CHOLMOD, GLPK or another dependency failed */
} mnqp_code;

enum { MNQP_MESSAGE_SIZE = 1024 };

typedef struct {
    mnqp_code code;
    long line, column;               /* from 1; 0 where unknown */
    char message[MNQP_MESSAGE_SIZE]; /* "file:line:column: cause", as far as these are known */
    long reserved[8];
} mnqp_error;

/* ---- Options ---- */

typedef struct mnqp_options mnqp_options;

typedef enum { MNQP_LOG_WARNING, MNQP_LOG_ITERATION } mnqp_log_level;

/* Receives one line, without a newline. Names in it are the file's own bytes. */
typedef void mnqp_log_function(void *context, mnqp_log_level level, const char *line);

/* Called at every iteration with the stage's own measure of error. Return true to stop the solve,
 * which then has the status MNQP_LIMIT. Between iterations it is polled with `iteration` -1. */
typedef bool mnqp_progress_function(void *context, const char *stage, int iteration, double merit);

mnqp_options *mnqp_options_new(void); /* the defaults; NULL if out of memory */
void mnqp_options_free(mnqp_options *options);

/* Sets an option by the name and text of its command-line flag:
 *   method auto|an|tr|ms|kqq    engine auto|glpk|ipm|parametric|bundle
 *   tolerance T    time-limit S    relax true|false    digits N|exact|auto
 *   sense auto|min|max    constant-sign auto|minus|plus
 *   an-rho R    an-delta D    an-line-search exact|armijo    tr-weights MU[,MU...] */
mnqp_code mnqp_options_set(mnqp_options *options, const char *name, const char *value,
                           mnqp_error *error);

/* `most` is the most detailed level that is wanted. */
void mnqp_options_set_log(mnqp_options *options, mnqp_log_function *log, mnqp_log_level most,
                          void *context);
void mnqp_options_set_progress(mnqp_options *options, mnqp_progress_function *progress,
                               void *context);

/* ---- Problems ---- */

typedef struct mnqp_problem mnqp_problem;

typedef enum {
    MNQP_COST,
    MNQP_LOWER,
    MNQP_UPPER,
    MNQP_ROW_LOWER,
    MNQP_ROW_UPPER,
    MNQP_NEAR,
    MNQP_WEIGHTS
} mnqp_data;

typedef enum { MNQP_MATRIX_A, MNQP_MATRIX_Q } mnqp_matrix;

/* Free variables x1, x2, ... with no cost and weight 1, and free, empty rows r1, r2, ... */
mnqp_code mnqp_problem_new(int rows, int columns, mnqp_problem **problem, mnqp_error *error);
void mnqp_problem_free(mnqp_problem *problem);

/* The setters copy. A matrix is in compressed columns, indexed from 0; Q holds both triangles. */
mnqp_code mnqp_problem_set_matrix(mnqp_problem *problem, mnqp_matrix which, const int start[],
                                  const int index[], const double value[], mnqp_error *error);
mnqp_code mnqp_problem_set_data(mnqp_problem *problem, mnqp_data which, const double values[],
                                mnqp_error *error);
mnqp_code mnqp_problem_set_objective(mnqp_problem *problem, bool maximize, double constant,
                                     mnqp_error *error);

/* Least squares: a new problem with the variables, bounds, rows and norm of `base`, whose objective
 * gains  sum weights (Mx - target)^2 / 2.  M has `rows` rows and is in compressed columns;
 * `weights` may be NULL, for ones. Each residual is an auxiliary column, so M'M is never formed. */
mnqp_code mnqp_least_squares_new(const mnqp_problem *base, int rows, const int start[],
                                 const int index[], const double value[], const double target[],
                                 const double weights[], mnqp_problem **problem, mnqp_error *error);

/* Rows and columns are the user's; those that a form adds are auxiliary and follow them. */
int mnqp_problem_rows(const mnqp_problem *problem);
int mnqp_problem_columns(const mnqp_problem *problem);
int mnqp_problem_auxiliary_rows(const mnqp_problem *problem);
int mnqp_problem_auxiliary_columns(const mnqp_problem *problem);
const char *mnqp_problem_name(const mnqp_problem *problem);
const char *mnqp_problem_row_name(const mnqp_problem *problem, int row);
const char *mnqp_problem_column_name(const mnqp_problem *problem, int column);
bool mnqp_problem_maximizes(const mnqp_problem *problem);
double mnqp_problem_constant(const mnqp_problem *problem);
const double *mnqp_problem_data(const mnqp_problem *problem, mnqp_data which);
void mnqp_problem_matrix(const mnqp_problem *problem, mnqp_matrix which, const int **start,
                         const int **index, const double **value);

typedef enum {
    MNQP_LINEAR,
    MNQP_STRICTLY_CONVEX,
    MNQP_CONVEX,
    MNQP_NEARLY_CONVEX, /* indefinite by no more than rounded data explain; solved with a warning */
    MNQP_NONCONVEX
} mnqp_convexity;

/* For the last two kinds, `curvature` is the least eigenvalue of Q scaled to a unit diagonal. */
mnqp_code mnqp_problem_convexity(const mnqp_problem *problem, mnqp_convexity *convexity,
                                 double *curvature, mnqp_error *error);

/* Reads QPS/MPS or YAML, plain or compressed, found from the content. The path "-" is standard
 * input. For bytes in memory, `path` labels messages and anchors the files that YAML refers to.
 * `options` may be NULL. */
mnqp_code mnqp_problem_read(const char *path, const mnqp_options *options, mnqp_problem **problem,
                            mnqp_error *error);
mnqp_code mnqp_problem_parse(const void *bytes, size_t length, const char *path,
                             const mnqp_options *options, mnqp_problem **problem,
                             mnqp_error *error);

/* The other files that reading the problem opened, such as a table of returns; NULL past the last.
 */
const char *mnqp_problem_source(const mnqp_problem *problem, int index);

/* Sets MNQP_NEAR or MNQP_WEIGHTS from a JSON, sol or CSV answer, or from a table of one row or one
 * column, matched by name. */
mnqp_code mnqp_problem_read_norm(mnqp_problem *problem, mnqp_data which, const char *path,
                                 const mnqp_options *options, mnqp_error *error);

typedef enum { MNQP_PROBLEM_QPS, MNQP_PROBLEM_YAML } mnqp_problem_format;

/* Writes the model bit for bit, or refuses before writing if the format cannot hold it. */
mnqp_code mnqp_problem_write(const mnqp_problem *problem, mnqp_problem_format format, FILE *stream,
                             mnqp_error *error);

/* ---- Solving ---- */

typedef struct mnqp_result mnqp_result;

typedef enum {
    MNQP_OPTIMAL, /* optimal and shortest, both certified */
    MNQP_INFEASIBLE,
    MNQP_UNBOUNDED,
    MNQP_INACCURATE,
    MNQP_LIMIT
} mnqp_status;

typedef enum { MNQP_UNDECIDED, MNQP_UNIQUE, MNQP_MANY } mnqp_uniqueness;

/* Optimal:    Qx + c = A'y + z.          Shortest:  weight (x - near) = Qv + A'w + s.
 * Infeasible: A'farkas_rows + farkas_columns = 0, where a positive multiplier selects a lower
 *             bound, a negative one an upper bound, and multipliers times bounds sum above 0.
 * Unbounded:  x is feasible, and the objective improves without end along the ray. */
typedef enum {
    MNQP_X,
    MNQP_ROW_DUALS,
    MNQP_COLUMN_DUALS,
    MNQP_V,
    MNQP_W,
    MNQP_S,
    MNQP_FARKAS_ROWS,
    MNQP_FARKAS_COLUMNS,
    MNQP_RAY
} mnqp_vector;

typedef enum {
    MNQP_OBJECTIVE,
    MNQP_NORM,
    MNQP_PRIMAL_RESIDUAL,
    MNQP_DUAL_RESIDUAL,
    MNQP_COMPLEMENTARITY_RESIDUAL,
    MNQP_MINIMALITY_RESIDUAL,
    MNQP_ERROR_ESTIMATE, /* of |x - the true answer| / max(1, |x|) */
    MNQP_DIMENSION,      /* of the optimal set */
    MNQP_SOLVE_SECONDS,
    MNQP_DIGITS,      /* to which the data were taken to be known; NaN if they were read exactly */
    MNQP_FIT_RESIDUAL /* of a least-squares problem: the root of sum weight (Mx - target)^2 */
} mnqp_figure;

/* Owned by the library, which may add fields at the end. */
typedef struct {
    const char *name;
    int iterations, factorizations;
    double seconds;
    bool first_optimum; /* the stage worked towards x*, not towards the shortest optimum */
    bool double_double;
} mnqp_stage;

/* `options` may be NULL. On MNQP_OK, *result holds the status and the best point. */
mnqp_code mnqp_solve(const mnqp_problem *problem, const mnqp_options *options, mnqp_result **result,
                     mnqp_error *error);
void mnqp_result_free(mnqp_result *result);

mnqp_status mnqp_result_status(const mnqp_result *result);
const char *mnqp_status_name(mnqp_status status);
mnqp_uniqueness mnqp_result_uniqueness(const mnqp_result *result);
double mnqp_result_figure(const mnqp_result *result, mnqp_figure which); /* NaN if unknown */

/* The user's entries, then the auxiliary ones; NULL if the result has no such vector. */
const double *mnqp_result_vector(const mnqp_result *result, mnqp_vector which);

/* Stages in the order they ran, and remarks on the answer; NULL past the last. */
const mnqp_stage *mnqp_result_stage(const mnqp_result *result, int index);
const char *mnqp_result_note(const mnqp_result *result, int index);

typedef enum { MNQP_TEXT, MNQP_JSON, MNQP_CSV, MNQP_SOL } mnqp_answer_format;

mnqp_code mnqp_result_write(const mnqp_result *result, const mnqp_problem *problem,
                            mnqp_answer_format format, FILE *stream, mnqp_error *error);

/* The record of a problem that has no result: its status is "limit" if it was `stopped`, and
 * otherwise "error". */
mnqp_code mnqp_failure_write(const char *name, const char *path, const char *message, bool stopped,
                             mnqp_answer_format format, FILE *stream, mnqp_error *error);

/* Values of the user's variables with no claim attached, as mnqp_problem_read_norm reads them. */
mnqp_code mnqp_point_write(const mnqp_problem *problem, const double x[], mnqp_answer_format format,
                           FILE *stream, mnqp_error *error);

/* Any bytes as the format spells a name: a JSON string, a CSV cell that is no formula, or text with
 * no control character. Returns the number of characters; a NULL stream only counts them. */
size_t mnqp_text_write(const char *text, mnqp_answer_format format, FILE *stream);

/* A number that survives a round trip. If it is not finite, JSON has null and CSV an empty cell. */
void mnqp_number_write(double value, mnqp_answer_format format, FILE *stream);

/* ---- Verifying ---- */

/* Verifies a result from the problem and the certificate alone. If it does not hold, *holds is
 * false and `reason` names the failed condition and the worst row or column. */
mnqp_code mnqp_result_check(const mnqp_result *result, const mnqp_problem *problem, bool *holds,
                            char reason[MNQP_MESSAGE_SIZE], mnqp_error *error);

/* The same for a stored JSON answer, under the options that it records. Either path may be "-".
 * A `tolerance` above 0 replaces the recorded one. `reason` also says what was verified. */
mnqp_code mnqp_check_files(const char *problem_path, const char *answer_path, double tolerance,
                           const mnqp_options *options, bool *holds, char reason[MNQP_MESSAGE_SIZE],
                           mnqp_error *error);

/* ---- Bundle subproblems (Zhou 2018) ----
 *
 *     minimise  (G omega + gamma)' W (G omega + gamma) / 2 - b'omega + delta |gamma|_1
 *     subject to  sum omega = 1,  omega >= 0 */

typedef struct mnqp_bundle mnqp_bundle;

/* `metric` is W, dense, symmetric and positive definite, of order `dimension`. */
mnqp_code mnqp_bundle_new(int dimension, const double metric[], double delta, mnqp_bundle **bundle,
                          mnqp_error *error);
void mnqp_bundle_free(mnqp_bundle *bundle);

/* Appends a column of G and its entry of b. */
mnqp_code mnqp_bundle_add_cut(mnqp_bundle *bundle, const double gradient[], double offset,
                              mnqp_error *error);

/* The problem as it stands; its variables are omega, then gamma. */
mnqp_code mnqp_bundle_problem(const mnqp_bundle *bundle, mnqp_problem **problem, mnqp_error *error);

/* Solves and certifies that problem, starting from the active set of the last call. */
mnqp_code mnqp_bundle_solve(mnqp_bundle *bundle, const mnqp_options *options, mnqp_result **result,
                            mnqp_error *error);

/* The primal step -W (G omega + gamma) and its length; NULL for any other form. */
const double *mnqp_result_bundle_step(const mnqp_result *result, int *dimension);

/* ---- Seeded test problems ---- */

/* The families in turn, each with a line on it and on its parameters; NULL past the last. */
const char *mnqp_generate_family(int index, const char **description);

/* `parameters` is a NULL-terminated list of "name=value". If `known` is not NULL it receives the
 * known shortest optimum (release it with free), or NULL where the family has none. */
mnqp_code mnqp_generate(const char *family, uint64_t seed, const char *const parameters[],
                        mnqp_problem **problem, double **known, mnqp_error *error);

#ifdef __cplusplus
}
#endif

#endif
