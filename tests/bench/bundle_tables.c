/* Reruns Tables 5.2 to 5.13 of Zhou (2018): three cases, four growths of the condition number and
 * twenty sizes. Fails unless every answer is certified and has a KKT error (2.1) of at most 1e-6.
 */
#include "support/bundle_error.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CASES = 3, TESTS = 20, SETTING_SIZE = 32 };

static const int growths[] = {99000, 297000, 495000, 990000};
static const double allowed_error = 1e-6;

typedef struct {
    int problems, passed;
    double worst_error, seconds;
} tally;

static void report(const mnqp_problem *problem, const mnqp_result *result, tally *sums)
{
    const double *x = mnqp_result_vector(result, MNQP_X);
    double error = x != NULL ? bundle_kkt_error(problem->bundle, x) : INFINITY;
    double seconds = mnqp_result_figure(result, MNQP_SOLVE_SECONDS);
    mnqp_status status = mnqp_result_status(result);
    int iterations = 0;
    const mnqp_stage *stage = NULL;
    for (int k = 0; (stage = mnqp_result_stage(result, k)) != NULL; k++) {
        iterations += strcmp(stage->name, "bundle") == 0 ? stage->iterations : 0;
    }
    printf("  %-10s %10d %10.2e %8.4f\n", mnqp_status_name(status), iterations, error, seconds);
    sums->passed += status == MNQP_OPTIMAL && error <= allowed_error;
    sums->worst_error = fmax(sums->worst_error, error);
    sums->seconds += seconds;
}

static void run_test(int which_case, int test, int condition, const mnqp_options *options,
                     tally *sums)
{
    char settings[3][SETTING_SIZE];
    (void)snprintf(settings[0], SETTING_SIZE, "case=%d", which_case);
    (void)snprintf(settings[1], SETTING_SIZE, "test=%d", test);
    (void)snprintf(settings[2], SETTING_SIZE, "condition=%d", condition);
    const char *const parameters[] = {settings[0], settings[1], settings[2], NULL};
    int seed = ++sums->problems;
    printf("%4d %4d %4d %9d", seed, which_case, test, condition);

    mnqp_problem *problem = NULL;
    mnqp_result *result = NULL;
    mnqp_error error;
    if (mnqp_generate("bundle", (uint64_t)seed, parameters, &problem, NULL, &error) == MNQP_OK &&
        mnqp_solve(problem, options, &result, &error) == MNQP_OK) {
        report(problem, result, sums);
    } else {
        printf("  error: %s\n", error.message);
    }
    mnqp_result_free(result);
    mnqp_problem_free(problem);
}

int main(void)
{
    mnqp_options *options = mnqp_options_new();
    if (options == NULL || mnqp_options_set(options, "engine", "bundle", NULL) != MNQP_OK) {
        fputs("cannot choose the bundle engine\n", stderr);
        mnqp_options_free(options);
        return EXIT_FAILURE;
    }
    tally sums = {0};
    puts("seed case test condition  status     iterations  KKT error  seconds");
    for (int which_case = 1; which_case <= CASES; which_case++) {
        for (size_t table = 0; table < sizeof growths / sizeof *growths; table++) {
            for (int test = 0; test < TESTS; test++) {
                run_test(which_case, test, (growths[table] * test) + 1, options, &sums);
            }
        }
    }
    mnqp_options_free(options);
    printf(
        "%d of %d are optimal with a KKT error of at most %g; the worst is %.2e; %.1f s in all\n",
        sums.passed, sums.problems, allowed_error, sums.worst_error, sums.seconds);
    return sums.passed == sums.problems ? EXIT_SUCCESS : EXIT_FAILURE;
}
