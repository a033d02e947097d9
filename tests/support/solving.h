/* What the tests of whole solves share. */
#ifndef TESTS_SUPPORT_SOLVING_H
#define TESTS_SUPPORT_SOLVING_H

#include "stress/dense.h"
#include "support/reading.h"

#include <math.h>

/* `settings` holds names and values in turn, then NULL. */
static inline mnqp_options *options_with(const char *const settings[])
{
    mnqp_options *options = mnqp_options_new();
    ck_assert_ptr_nonnull(options);
    mnqp_error error;
    for (int k = 0; settings[k] != NULL; k += 2) {
        ASSERT_OK(mnqp_options_set(options, settings[k], settings[k + 1], &error), error);
    }
    return options;
}

#define OPTIONS(...) options_with((const char *const[]){__VA_ARGS__, NULL})

/* Whatever the status claims must also pass the check. */
static inline mnqp_result *solved(const mnqp_problem *problem, const mnqp_options *options)
{
    mnqp_result *result = NULL;
    mnqp_error error;
    mnqp_options forced = *options_or_defaults(options);
    forced.kernels = suite_kernels();
    ASSERT_OK(mnqp_solve(problem, &forced, &result, &error), error);
    mnqp_status status = mnqp_result_status(result);
    bool holds = false;
    char reason[MNQP_MESSAGE_SIZE];
    ASSERT_OK(mnqp_result_check(result, problem, &holds, reason, &error), error);
    ck_assert_msg(holds == (status != MNQP_INACCURATE && status != MNQP_LIMIT), "%s", reason);
    return result;
}

static inline mnqp_result *solved_text(const char *text, const mnqp_options *options)
{
    mnqp_problem *problem = problem_from_text(text, NULL);
    mnqp_result *result = solved(problem, options);
    mnqp_problem_free(problem);
    return result;
}

static inline mnqp_result *solved_dense(const dense_problem *dense, const mnqp_options *options)
{
    mnqp_problem *problem = dense_to_problem(dense);
    ck_assert_ptr_nonnull(problem);
    mnqp_result *result = solved(problem, options);
    mnqp_problem_free(problem);
    return result;
}

static inline void assert_optimum(const mnqp_result *result, const double x[], int count,
                                  double tolerance)
{
    ck_assert_str_eq(mnqp_status_name(mnqp_result_status(result)), "optimal");
    double error = dense_error(mnqp_result_vector(result, MNQP_X), x, count);
    ck_assert_msg(error <= tolerance, "x is wrong by %.1e", error);
}

static inline bool has_stage(const mnqp_result *result, const char *name)
{
    for (int k = 0; mnqp_result_stage(result, k) != NULL; k++) {
        if (strcmp(mnqp_result_stage(result, k)->name, name) == 0) {
            return true;
        }
    }
    return false;
}

#endif
