/* The active-set engines against the interior-point engine, through the whole solver. */
#include "support/bundle_error.h"
#include "support/engines.h"
#include "support/suite.h"

#include <inttypes.h>

static mnqp_result *certified(const mnqp_problem *problem, const char *engine, uint64_t seed)
{
    mnqp_options options = *options_or_defaults(NULL);
    ck_assert_int_eq(mnqp_options_set(&options, "engine", engine, NULL), MNQP_OK);
    mnqp_result *result = NULL;
    mnqp_error error = {0};
    mnqp_code code = mnqp_solve(problem, &options, &result, &error);
    ck_assert_msg(code == MNQP_OK, "seed %" PRIu64 ", %s: %s", seed, engine, error.message);
    ck_assert_msg(result->status == MNQP_OPTIMAL, "seed %" PRIu64 ", %s: %s", seed, engine,
                  mnqp_status_name(result->status));
    return result;
}

static void assert_agrees_with_ipm(mnqp_problem *problem, const char *engine, uint64_t seed)
{
    mnqp_result *result = certified(problem, engine, seed);
    mnqp_result *reference = certified(problem, "ipm", seed);
    ck_assert_int_eq(stage_iterations(result, "ipm"), 0);
    assert_close(problem->user_columns, result->vector[MNQP_X], reference->vector[MNQP_X], 1e-8);
    mnqp_result_free(result);
    mnqp_result_free(reference);
    mnqp_problem_free(problem);
}

static mnqp_problem *problem_of_bundle(const mnqp_bundle *bundle)
{
    mnqp_problem *problem = NULL;
    ck_assert_int_eq(mnqp_bundle_problem(bundle, &problem, NULL), MNQP_OK);
    return problem;
}

START_TEST(glpk_agrees)
{
    for (uint64_t seed = 0; seed < 500; seed++) {
        assert_agrees_with_ipm(random_degenerate_problem(seed, false), "glpk", seed);
    }
}

START_TEST(parametric_agrees)
{
    for (uint64_t seed = 0; seed < 500; seed++) {
        assert_agrees_with_ipm(random_degenerate_problem(seed, true), "parametric", seed);
    }
}

START_TEST(bundle_agrees)
{
    for (uint64_t seed = 0; seed < 500; seed++) {
        random_stream stream = {seed};
        mnqp_bundle *bundle = random_bundle(&stream);
        for (int cuts = random_integer(&stream, 1, 15); cuts > 0; cuts--) {
            add_random_cut(bundle, &stream);
        }
        assert_agrees_with_ipm(problem_of_bundle(bundle), "bundle", seed);
        mnqp_bundle_free(bundle);
    }
}

START_TEST(bundle_agrees_on_the_cases_of_the_thesis)
{
    const char *cases[] = {"case=1", "case=2", "case=3"};
    const char *const parameters[] = {cases[_i], "test=2", "condition=198001", NULL};
    mnqp_problem *problem = NULL;
    ck_assert_int_eq(mnqp_generate("bundle", 1, parameters, &problem, NULL, NULL), MNQP_OK);
    assert_agrees_with_ipm(problem, "bundle", 1);
}

START_TEST(equal_cuts_share_their_weight_and_the_step_is_reported)
{
    mnqp_bundle *bundle = NULL;
    ck_assert_int_eq(mnqp_bundle_new(2, (double[]){2, 0, 0, 2}, 1, &bundle, NULL), MNQP_OK);
    const double gradients[][2] = {{3, 1}, {3, -1}, {3, 1}};
    for (int j = 0; j < 3; j++) {
        ck_assert_int_eq(mnqp_bundle_add_cut(bundle, gradients[j], 0, NULL), MNQP_OK);
    }
    mnqp_result *result = NULL;
    ck_assert_int_eq(mnqp_bundle_solve(bundle, NULL, &result, NULL), MNQP_OK);
    ck_assert_int_eq(mnqp_result_status(result), MNQP_OPTIMAL);
    assert_close(5, mnqp_result_vector(result, MNQP_X), (double[]){0.25, 0.5, 0.25, -2.5, 0},
                 1e-12);
    int dimension = 0;
    assert_close(2, mnqp_result_bundle_step(result, &dimension), (double[]){-1, 0}, 1e-12);
    ck_assert_int_eq(dimension, 2);
    mnqp_result_free(result);
    mnqp_bundle_free(bundle);
}

START_TEST(a_warm_start_takes_fewer_iterations_to_the_same_answer)
{
    const char *const parameters[] = {"case=3", "test=3", "condition=100", "dimension=20", NULL};
    mnqp_problem *source = NULL;
    ck_assert_int_eq(mnqp_generate("bundle", 1, parameters, &source, NULL, NULL), MNQP_OK);
    const bundle_data *data = source->bundle;
    mnqp_bundle *bundle = NULL;
    ck_assert_int_eq(mnqp_bundle_new(20, data->metric, 1, &bundle, NULL), MNQP_OK);
    int warm_iterations = 0;
    int cold_iterations = 0;
    for (int j = 0; j < data->cuts; j++) {
        ck_assert_int_eq(
            mnqp_bundle_add_cut(bundle, data->gradients + (20 * j), data->offsets[j], NULL),
            MNQP_OK);
        mnqp_result *warm = NULL;
        ck_assert_int_eq(mnqp_bundle_solve(bundle, NULL, &warm, NULL), MNQP_OK);
        ck_assert_int_eq(mnqp_result_status(warm), MNQP_OPTIMAL);
        mnqp_problem *problem = problem_of_bundle(bundle);
        mnqp_result *cold = certified(problem, "bundle", 1);
        assert_close(problem->user_columns, warm->vector[MNQP_X], cold->vector[MNQP_X], 1e-8);
        ck_assert_double_le(bundle_kkt_error(problem->bundle, warm->vector[MNQP_X]), 1e-9);
        warm_iterations += stage_iterations(warm, "bundle");
        cold_iterations += stage_iterations(cold, "bundle");
        mnqp_result_free(warm);
        mnqp_result_free(cold);
        mnqp_problem_free(problem);
    }
    ck_assert_int_gt(warm_iterations, 0);
    ck_assert_int_lt(4 * warm_iterations, cold_iterations);
    mnqp_bundle_free(bundle);
    mnqp_problem_free(source);
}

Suite *test_suite(void)
{
    Suite *suite = suite_create("engine agreement");
    TCase *tests = tcase_create("solve");
    tcase_add_test(tests, glpk_agrees);
    tcase_add_test(tests, parametric_agrees);
    tcase_add_test(tests, bundle_agrees);
    tcase_add_loop_test(tests, bundle_agrees_on_the_cases_of_the_thesis, 0, 3);
    tcase_add_test(tests, equal_cuts_share_their_weight_and_the_step_is_reported);
    tcase_add_test(tests, a_warm_start_takes_fewer_iterations_to_the_same_answer);
    suite_add_tcase(suite, tests);
    return suite;
}
