/* The settings of a read or a solve. */
#ifndef MODEL_OPTIONS_H
#define MODEL_OPTIONS_H

#include "base/error.h"
#include "mnqp.h"

typedef enum { METHOD_AUTO, METHOD_AN, METHOD_TR, METHOD_MS, METHOD_KQQ } method_choice;
typedef enum {
    ENGINE_AUTO,
    ENGINE_GLPK,
    ENGINE_IPM,
    ENGINE_PARAMETRIC,
    ENGINE_BUNDLE
} engine_choice;

/* The instruction sets of the factorisation, from the oldest on. AUTO is the newest there is. */
typedef enum { KERNELS_AUTO, KERNELS_PORTABLE, KERNELS_AVX2, KERNELS_AVX512 } kernel_choice;

typedef enum { PROOF_AUTO, PROOF_EXACT, PROOF_NUMERICAL } proof_choice;

/* What an MPS file may leave in doubt. With AUTO the file is read by the usual rules. */
typedef enum { SENSE_AUTO, SENSE_MINIMIZE, SENSE_MAXIMIZE } sense_choice;
typedef enum { SIGN_AUTO, SIGN_MINUS, SIGN_PLUS } sign_choice;

enum { MOST_TR_WEIGHTS = 64, MOST_THREADS = 1024 };

/* What `digits` holds in place of a number. A flag that is unstated leaves it to the problem. */
enum { DIGITS_UNSTATED = 0, DIGITS_AUTO = -1, DIGITS_EXACT = -2 };

/* Where a problem that a slack has widened comes from. An exact proof takes the limit from this,
 * and sets `objective` to the stated one at its x. */
typedef struct {
    const mnqp_problem *stated;
    const mnqp_result *optimum; /* with an exact proof */
    double fraction, objective;
} slack_origin;

struct mnqp_options {
    method_choice method;
    engine_choice engine;
    double tolerance;  /* 1e-9 */
    double time_limit; /* seconds; infinite by default */
    int threads;       /* 1 */
    kernel_choice kernels;
    bool relax;
    int digits;
    proof_choice proof;

    double an_rho;   /* 1 */
    double an_delta; /* 0, the default, lets delta fall with the gradient */
    bool an_armijo;

    sense_choice sense;
    sign_choice constant_sign; /* with which the objective's right-hand side is its constant */

    bool ranges, shortest_duals, conflict;
    bool rows;         /* CSV and sol answers list them too */
    char *range_names; /* NULL for all; it belongs to the object from mnqp_options_new */
    double slack;
    struct thread_team **team; /* which all solves of a request share; the library sets this too */
    bool keep_optima;          /* in the result; the library sets this and the next for itself */
    slack_origin *widened_from;

    /* Positive and falling; none means the method's own sequence. */
    int tr_weight_count;
    double tr_weights[MOST_TR_WEIGHTS];

    mnqp_log_function *log;
    mnqp_log_level log_most;
    void *log_context;
    mnqp_progress_function *progress;
    void *progress_context;
};

/* `options`, or the constant defaults if it is NULL. */
const mnqp_options *options_or_defaults(const mnqp_options *options);

/* The kernels that run under these options; never KERNELS_AUTO. */
kernel_choice options_kernels(const mnqp_options *options);

const char *options_method_name(method_choice method);
const char *options_engine_name(engine_choice engine);
const char *options_sense_name(sense_choice sense);
const char *options_sign_name(sign_choice sign);

/* False unless the text is auto, exact or a number of digits. */
bool options_parse_digits(const char *text, int *digits);
#define DIGITS_EXPECTED "auto, exact or a whole number from 3 to 17"

/* Sends a line to the caller's log if that level is wanted. `options` may be NULL. */
void options_log(const mnqp_options *options, mnqp_log_level level, const char *format, ...)
    PRINTF_LIKE(3, 4);

#endif
