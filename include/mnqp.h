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
 *   tolerance T    time-limit S    threads N    relax true|false    digits N|exact|auto
 *   kernels auto|portable|avx2|avx512    proof auto|exact|numerical
 *   ranges true|false    ranges-of NAME[,NAME...]    slack F
 *   duals any|shortest    conflict true|false    rows true|false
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

/* Changes the number of one of the user's rows or columns. */
mnqp_code mnqp_problem_set_entry(mnqp_problem *problem, mnqp_data which, int index, double value,
                                 mnqp_error *error);

/* One name for each of the user's rows, or columns: distinct and not empty. */
mnqp_code mnqp_problem_set_row_names(mnqp_problem *problem, const char *const names[],
                                     mnqp_error *error);
mnqp_code mnqp_problem_set_column_names(mnqp_problem *problem, const char *const names[],
                                        mnqp_error *error);
mnqp_code mnqp_problem_set_name(mnqp_problem *problem, const char *name, mnqp_error *error);

/* Marks one of the user's columns as auxiliary: it counts in neither the norm nor the uniqueness.
 * It keeps its place and its name, and has the weight 0 whatever is set; unmarked, it has 1. */
mnqp_code mnqp_problem_set_auxiliary(mnqp_problem *problem, int column, bool auxiliary,
                                     mnqp_error *error);
bool mnqp_problem_is_auxiliary(const mnqp_problem *problem, int column); /* marked, or a form's */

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
    MNQP_NEARLY_CONVEX, /* indefinite as if by rounding; a convex neighbour is solved instead */
    MNQP_NONCONVEX
} mnqp_convexity;

/* For the last two kinds, `curvature` is the least eigenvalue of Q scaled to a unit diagonal. */
mnqp_code mnqp_problem_convexity(const mnqp_problem *problem, mnqp_convexity *convexity,
                                 double *curvature, mnqp_error *error);

/* Reads QPS/MPS, LP or YAML, plain or compressed, found from the content. The path "-" is standard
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

typedef enum { MNQP_PROBLEM_QPS, MNQP_PROBLEM_YAML, MNQP_PROBLEM_LP } mnqp_problem_format;

/* Writes the model bit for bit, or refuses before writing if the format cannot hold it. */
mnqp_code mnqp_problem_write(const mnqp_problem *problem, mnqp_problem_format format, FILE *stream,
                             mnqp_error *error);

/* The same into memory. Release *text with free; it ends with a NUL that `length` leaves out.
 * `length` may be NULL. */
mnqp_code mnqp_problem_write_memory(const mnqp_problem *problem, mnqp_problem_format format,
                                    char **text, size_t *length, mnqp_error *error);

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

/* What a status rests on. A numerical proof holds within the tolerance. An exact one holds in
 * rationals, where each number of the problem stands for the shortest decimal that reads back as
 * it; x and the objective are then the doubles nearest to the true values. */
typedef enum { MNQP_PROOF_NONE, MNQP_PROOF_NUMERICAL, MNQP_PROOF_EXACT } mnqp_proof;

/* Optimal:    Qx + c = A'y + z.          Shortest:  weight (x - near) = Qv + A'w + s.
 * Infeasible: A'farkas_rows + farkas_columns = 0, where a positive multiplier selects a lower
 *             bound, a negative one an upper bound, and multipliers times bounds sum above 0.
 * Unbounded:  x is feasible, and the objective improves without end along the ray.
 * Ranges:     each column's least and greatest value over the optimal set: an infinity for no
 *             limit, and NaN where it was not asked for or not found. */
typedef enum {
    MNQP_X,
    MNQP_ROW_DUALS,
    MNQP_COLUMN_DUALS,
    MNQP_V,
    MNQP_W,
    MNQP_S,
    MNQP_FARKAS_ROWS,
    MNQP_FARKAS_COLUMNS,
    MNQP_RAY,
    MNQP_LEAST,
    MNQP_GREATEST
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
    MNQP_DIGITS,         /* to which the data were taken to be known; NaN if read exactly */
    MNQP_FIT_RESIDUAL,   /* of a least-squares problem: the root of sum weight (Mx - target)^2 */
    MNQP_BEST_OBJECTIVE, /* under the option slack, where MNQP_OBJECTIVE is that of x */
    MNQP_RETURN,         /* of a portfolio, as is the next */
    MNQP_VOLATILITY
} mnqp_figure;

/* Owned by the library, which may add fields at the end. */
typedef struct {
    const char *name;
    int iterations, factorizations;
    double seconds;
    bool first_optimum; /* the stage worked towards x*, not towards the shortest optimum */
    bool double_double;
    int cholmod_factorizations; /* those by CHOLMOD's Cholesky; the others are mnqp's own LDL' */
} mnqp_stage;

/* `options` may be NULL. On MNQP_OK, *result holds the status and the best point. */
mnqp_code mnqp_solve(const mnqp_problem *problem, const mnqp_options *options, mnqp_result **result,
                     mnqp_error *error);
void mnqp_result_free(mnqp_result *result);

/* For a series of problems that differ in their vectors alone, such as one problem between calls of
 * mnqp_problem_set_entry. The handle keeps what the last solves learnt, and notices by itself when
 * that no longer applies. Each answer is certified, and its x is that of mnqp_solve whatever came
 * before. One thread at a time may use a handle. With a NULL handle it is mnqp_solve. */
typedef struct mnqp_solver mnqp_solver;

mnqp_solver *mnqp_solver_new(void); /* NULL if out of memory */
void mnqp_solver_free(mnqp_solver *solver);
mnqp_code mnqp_solver_solve(mnqp_solver *solver, const mnqp_problem *problem,
                            const mnqp_options *options, mnqp_result **result, mnqp_error *error);

mnqp_status mnqp_result_status(const mnqp_result *result);
const char *mnqp_status_name(mnqp_status status);
mnqp_proof mnqp_result_proof(const mnqp_result *result);
const char *mnqp_proof_name(mnqp_proof proof);
mnqp_uniqueness mnqp_result_uniqueness(const mnqp_result *result);
double mnqp_result_figure(const mnqp_result *result, mnqp_figure which); /* NaN if unknown */

/* The user's entries, then the auxiliary ones; NULL if the result has no such vector. */
const double *mnqp_result_vector(const mnqp_result *result, mnqp_vector which);

/* Fills `values` with Ax, for each of the user's rows. MNQP_ERROR_USAGE if the result has no x. */
mnqp_code mnqp_result_row_values(const mnqp_result *result, const mnqp_problem *problem,
                                 double values[], mnqp_error *error);

/* Under duals=shortest: whether the row duals were certified to be the shortest (if not, they are
 * optimal all the same, and a note says why), and whether they are the only ones. */
bool mnqp_result_duals_are_shortest(const mnqp_result *result);
mnqp_uniqueness mnqp_result_dual_uniqueness(const mnqp_result *result);

/* One side of a row or a column, which may be auxiliary. Owned by the library. */
typedef struct {
    int index;
    bool is_row, is_upper;
} mnqp_limit;

/* Under conflict=true, for an infeasible problem: limits that contradict each other, rows first;
 * NULL past the last. The set is minimal if it was shown that none can be left out. */
const mnqp_limit *mnqp_result_conflict(const mnqp_result *result, int index);
bool mnqp_result_conflict_is_minimal(const mnqp_result *result);

/* Whether the time limit or the progress function cut short the solve or, whatever the status, the
 * search for ranges, shortest duals or a conflict. */
bool mnqp_result_was_stopped(const mnqp_result *result);

/* Stages in the order they ran, and remarks on the answer; NULL past the last. */
const mnqp_stage *mnqp_result_stage(const mnqp_result *result, int index);
const char *mnqp_result_note(const mnqp_result *result, int index);

typedef enum { MNQP_TEXT, MNQP_JSON, MNQP_CSV, MNQP_SOL } mnqp_answer_format;

mnqp_code mnqp_result_write(const mnqp_result *result, const mnqp_problem *problem,
                            mnqp_answer_format format, FILE *stream, mnqp_error *error);

/* The same, where the option rows adds the rows' values and duals to CSV and sol. `options` may be
 * NULL. */
mnqp_code mnqp_result_write_for(const mnqp_result *result, const mnqp_problem *problem,
                                const mnqp_options *options, mnqp_answer_format format,
                                FILE *stream, mnqp_error *error);

/* mnqp_result_write into memory, as mnqp_problem_write_memory does it. */
mnqp_code mnqp_result_write_memory(const mnqp_result *result, const mnqp_problem *problem,
                                   mnqp_answer_format format, char **text, size_t *length,
                                   mnqp_error *error);

/* The problem and the fractions of an exact proof, as mnqp-answer(5) describes them. They are
 * derived again, which takes about as long as the proof did; `options`, which may be NULL, gives
 * the progress function. MNQP_ERROR_USAGE if the result has no exact proof, or that function stops.
 */
mnqp_code mnqp_result_write_proof(const mnqp_result *result, const mnqp_problem *problem,
                                  const mnqp_options *options, FILE *stream, mnqp_error *error);

/* The record of a problem that has no result: its status is "limit" if it was `stopped`, and
 * otherwise "error". */
mnqp_code mnqp_failure_write(const char *name, const char *path, const char *message, bool stopped,
                             mnqp_answer_format format, FILE *stream, mnqp_error *error);

/* The same with the fields that the options and the problem's scenario add to an answer, so that
 * both fit one table. `problem` and `options` may be NULL. */
mnqp_code mnqp_failure_write_for(const mnqp_problem *problem, const mnqp_options *options,
                                 const char *path, const char *message, bool stopped,
                                 mnqp_answer_format format, FILE *stream, mnqp_error *error);

/* Values of the user's variables with no claim attached, as mnqp_problem_read_norm reads them. */
mnqp_code mnqp_point_write(const mnqp_problem *problem, const double x[], mnqp_answer_format format,
                           FILE *stream, mnqp_error *error);

/* Any bytes as the format spells a name: a JSON string, a CSV cell that is no formula, or text with
 * no control character. Returns the number of characters; a NULL stream only counts them. */
size_t mnqp_text_write(const char *text, mnqp_answer_format format, FILE *stream);

/* A number that survives a round trip. If it is not finite, JSON has null and CSV an empty cell. */
void mnqp_number_write(double value, mnqp_answer_format format, FILE *stream);

/* ---- Scenarios: named sets of changes to one base problem ---- */

typedef struct mnqp_scenarios mnqp_scenarios;

/* Owned by the library. `index` is a row's for the two limits of rows, and otherwise a column's. */
typedef struct {
    mnqp_data which;
    int index;
    double value;
} mnqp_change;

/* Reads a table with the columns scenario, change, name and value. The path "-" is standard input.
 * For bytes in memory, `path` labels messages. `options` may be NULL. */
mnqp_code mnqp_scenarios_read(const char *path, const mnqp_problem *base,
                              const mnqp_options *options, mnqp_scenarios **scenarios,
                              mnqp_error *error);
mnqp_code mnqp_scenarios_parse(const void *bytes, size_t length, const char *path,
                               const mnqp_problem *base, const mnqp_options *options,
                               mnqp_scenarios **scenarios, mnqp_error *error);
void mnqp_scenarios_free(mnqp_scenarios *scenarios);

/* Scenarios are in the order of their first lines. Both accessors give NULL past the last. */
int mnqp_scenarios_count(const mnqp_scenarios *scenarios);
const char *mnqp_scenarios_name(const mnqp_scenarios *scenarios, int index);
const mnqp_change *mnqp_scenarios_changes(const mnqp_scenarios *scenarios, int index, int *count);

/* Undoes the problem's last scenario and makes these changes, which its answers then record under
 * this name. With a NULL name it only undoes. After an error the problem is the base. */
mnqp_code mnqp_problem_set_scenario(mnqp_problem *problem, const char *name,
                                    const mnqp_change changes[], int count, mnqp_error *error);

/* ---- Verifying ---- */

/* Verifies a result from the problem and the certificate. If it does not hold, *holds is false
 * and `reason` names the failed condition and the worst row or column. */
mnqp_code mnqp_result_check(const mnqp_result *result, const mnqp_problem *problem, bool *holds,
                            char reason[MNQP_MESSAGE_SIZE], mnqp_error *error);

/* The same for a stored JSON answer, under the options that it records. Either path may be "-".
 * A `tolerance` above 0 replaces the recorded one. `reason` also says what was verified. The file
 * may hold the answers to many scenarios, one on each line; then all must hold. */
mnqp_code mnqp_check_files(const char *problem_path, const char *answer_path, double tolerance,
                           const mnqp_options *options, bool *holds, char reason[MNQP_MESSAGE_SIZE],
                           mnqp_error *error);

/* The same, where the answers must also be those to exactly the scenarios of a table. */
mnqp_code mnqp_check_scenarios(const char *problem_path, const char *answer_path,
                               const char *table_path, double tolerance,
                               const mnqp_options *options, bool *holds,
                               char reason[MNQP_MESSAGE_SIZE], mnqp_error *error);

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
