/* Running an engine without the driver, and judging its guess by the KKT conditions. */
#ifndef TESTS_SUPPORT_ENGINES_H
#define TESTS_SUPPORT_ENGINES_H

#include "base/random.h"
#include "engines/glpk/glpk.h"

enum { TRIAL_LOG_SIZE = 4096 };

/* It points into itself, so it stays where trial_begin has put it. */
typedef struct {
    const mnqp_problem *problem;
    mnqp_options options;
    mnqp_error error;
    solve_run run;
    optimum_guess guess;
    char log[TRIAL_LOG_SIZE]; /* the start of the log, line by line */
    int patience;             /* iterations after which the caller asks for a stop */
} engine_trial;

void trial_begin(engine_trial *trial, const mnqp_problem *problem);
void trial_end(engine_trial *trial);

/* The iterations of the stages of that name. */
int stage_iterations(const mnqp_result *result, const char *name);

/* Asserts that the guess claims to be optimal, that x is feasible and on the sides it names, and
 * that the multipliers have the signs of those sides: all within an absolute tolerance. */
void trial_assert_optimal(const engine_trial *trial, double tolerance);

void assert_close(int count, const double actual[], const double expected[], double tolerance);

/* Reads a problem from QPS or YAML text. */
mnqp_problem *problem_of_text(const char *text);

/* A small feasible problem with integer data. It has every kind of bound and row, repeated rows,
 * and often more constraints through one point than there are variables. Q is positive definite,
 * or else it is 0 and every variable has two bounds. */
mnqp_problem *random_degenerate_problem(uint64_t seed, bool quadratic);

/* A small bundle with integer data and no cuts, and a cut for it. Cuts repeat, and depend on one
 * another and on the axes; delta may be 0. */
mnqp_bundle *random_bundle(random_stream *stream);
void add_random_cut(mnqp_bundle *bundle, random_stream *stream);

#endif
