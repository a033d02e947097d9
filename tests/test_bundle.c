#include "engines/bundle/bundle.h"
#include "intent/matrices.h"
#include "support/bundle_error.h"
#include "support/engines.h"
#include "support/suite.h"

#include <string.h>

static const double identity[] = {1, 0, 0, 1};

/* Solves the bundle as it stands, asserts that the guess is optimal, and keeps the log. */
static void assert_solves(mnqp_bundle *bundle, bool warm, double tolerance, engine_trial *trial,
                          double x[])
{
    mnqp_problem *problem = NULL;
    ck_assert_int_eq(mnqp_bundle_problem(bundle, &problem, NULL), MNQP_OK);
    trial_begin(trial, problem);
    ck_assert_int_eq(bundle_engine_solve(problem, warm ? bundle : NULL, &trial->guess, &trial->run),
                     MNQP_OK);
    trial_assert_optimal(trial, tolerance);
    ck_assert_double_le(bundle_kkt_error(problem->bundle, trial->guess.x), tolerance);
    if (x != NULL) {
        memcpy(x, trial->guess.x, (size_t)problem->user_columns * sizeof *x);
    }
    trial_end(trial);
    mnqp_problem_free(problem);
}

static mnqp_bundle *bundle_of_cuts(int dimension, double delta, int cuts, const double gradients[],
                                   const double offsets[])
{
    mnqp_bundle *bundle = NULL;
    ck_assert_int_eq(mnqp_bundle_new(dimension, identity, delta, &bundle, NULL), MNQP_OK);
    for (int j = 0; j < cuts; j++) {
        ck_assert_int_eq(mnqp_bundle_add_cut(bundle, gradients + (dimension * j), offsets[j], NULL),
                         MNQP_OK);
    }
    return bundle;
}

START_TEST(the_user_has_omega_and_gamma)
{
    mnqp_bundle *bundle = bundle_of_cuts(2, 1, 2, (double[]){3, 1, 3, -1}, (double[]){0, 0});
    mnqp_problem *problem = NULL;
    ck_assert_int_eq(mnqp_bundle_problem(bundle, &problem, NULL), MNQP_OK);
    ck_assert_int_eq(problem_validate(problem, NULL), MNQP_OK);
    ck_assert_int_eq(mnqp_problem_columns(problem), 4);
    ck_assert_int_eq(mnqp_problem_rows(problem), 1);
    ck_assert_str_eq(mnqp_problem_column_name(problem, 1), "omega2");
    ck_assert_str_eq(mnqp_problem_column_name(problem, 2), "gamma1");
    assert_close(10, problem->weights, (double[10]){1, 1, 1, 1}, 0);

    engine_trial trial;
    double x[4];
    assert_solves(bundle, false, 1e-14, &trial, x);
    assert_close(4, x, (double[]){0.5, 0.5, -2, 0}, 1e-15);
    ck_assert_double_eq_tol(bundle_kkt_error(problem->bundle, (double[]){0.5, 0.5, -1.5, 0}), 0.75,
                            1e-15);
    ck_assert_double_eq_tol(bundle_kkt_error(problem->bundle, (double[]){1, 0, -2, 0}), 2, 1e-15);
    mnqp_problem_free(problem);
    mnqp_bundle_free(bundle);
}

/* With the first cut and gamma active, (3, 1) = (4, 1) + (-1, 0). No combination of cuts alone
 * gives that, so the thesis's test (3.3) would append it to a singular matrix. */
START_TEST(a_cut_that_depends_on_a_bound_is_exchanged)
{
    mnqp_bundle *bundle = bundle_of_cuts(1, 1, 1, (double[]){4}, (double[]){0});
    engine_trial trial;
    double x[3];
    assert_solves(bundle, true, 1e-14, &trial, x);
    assert_close(2, x, (double[]){1, -3}, 1e-15);
    ck_assert_int_eq(mnqp_bundle_add_cut(bundle, (double[]){3}, 0, NULL), MNQP_OK);
    assert_solves(bundle, true, 1e-14, &trial, x);
    assert_close(3, x, (double[]){0, 1, -2}, 1e-15);
    ck_assert_ptr_nonnull(strstr(trial.log, "omega2 enters by exchange"));
    mnqp_bundle_free(bundle);
}

START_TEST(degenerate_bundles_meet_the_kkt_conditions_warm_and_cold)
{
    for (uint64_t seed = 0; seed < 300; seed++) {
        random_stream stream = {seed};
        mnqp_bundle *bundle = random_bundle(&stream);
        engine_trial trial;
        for (int cuts = 1; cuts <= 20; cuts++) {
            add_random_cut(bundle, &stream);
            assert_solves(bundle, true, 1e-11, &trial, NULL);
        }
        assert_solves(bundle, false, 1e-11, &trial, NULL);
        mnqp_bundle_free(bundle);
    }
}

START_TEST(a_warm_start_survives_cuts_of_another_scale)
{
    mnqp_bundle *bundle = bundle_of_cuts(2, 1, 1, (double[]){0, 0}, (double[]){0});
    engine_trial trial;
    double x[5];
    assert_solves(bundle, true, 1e-14, &trial, x);
    ck_assert_int_eq(mnqp_bundle_add_cut(bundle, (double[]){1e-14, 0}, 1e-27, NULL), MNQP_OK);
    ck_assert_int_eq(mnqp_bundle_add_cut(bundle, (double[]){-3e-14, 0}, 1e-27, NULL), MNQP_OK);
    assert_solves(bundle, true, 1e-14, &trial, x);
    assert_close(5, x, (double[5]){0, 0.75, 0.25}, 1e-12);
    mnqp_bundle_free(bundle);
}

START_TEST(cuts_that_are_almost_flat_cost_no_accuracy)
{
    for (uint64_t seed = 0; seed < 200; seed++) {
        random_stream stream = {seed};
        const double gradients[] = {1e-15 * random_normal(&stream), 1e-15 * random_normal(&stream)};
        mnqp_bundle *bundle = bundle_of_cuts(1, 0.5, 2, gradients, (double[]){0.3, 1.1});
        engine_trial trial;
        assert_solves(bundle, false, 1e-13, &trial, NULL);
        mnqp_bundle_free(bundle);
    }
}

START_TEST(the_hardest_problems_of_the_thesis_need_no_polish)
{
    const char *cases[] = {"case=1", "case=2", "case=3"};
    const char *const parameters[] = {cases[_i], "test=19", "condition=18810001", NULL};
    mnqp_problem *problem = NULL;
    ck_assert_int_eq(mnqp_generate("bundle", 1, parameters, &problem, NULL, NULL), MNQP_OK);
    engine_trial trial;
    trial_begin(&trial, problem);
    trial.patience = 3;
    ck_assert_int_eq(bundle_engine_solve(problem, NULL, &trial.guess, &trial.run), MNQP_OK);
    ck_assert_int_eq(trial.guess.claim, GUESS_FAILED);
    ck_assert_int_eq(stage_iterations(trial.run.result, "bundle"), 3);
    trial_end(&trial);

    trial_begin(&trial, problem);
    ck_assert_int_eq(bundle_engine_solve(problem, NULL, &trial.guess, &trial.run), MNQP_OK);
    trial_assert_optimal(&trial, 1e-8);
    ck_assert_double_le(bundle_kkt_error(problem->bundle, trial.guess.x), 1e-6);
    trial_end(&trial);
    mnqp_problem_free(problem);
}

static void assert_refused(mnqp_code code, const mnqp_error *error, const char *reason)
{
    ck_assert_int_eq(code, MNQP_ERROR_INPUT);
    ck_assert_msg(strstr(error->message, reason) != NULL, "%s", error->message);
}

START_TEST(bad_data_are_refused)
{
    mnqp_bundle *bundle = NULL;
    mnqp_problem *problem = NULL;
    mnqp_error error;
    assert_refused(mnqp_bundle_new(0, identity, 1, &bundle, &error), &error, "order of W");
    assert_refused(mnqp_bundle_new(2, identity, -1, &bundle, &error), &error, "delta");
    assert_refused(mnqp_bundle_new(2, (double[]){2, 1, 0, 2}, 1, &bundle, &error), &error,
                   "not symmetric");
    assert_refused(mnqp_bundle_new(2, (double[]){1, 0, 0, NAN}, 1, &bundle, &error), &error,
                   "not finite");
    assert_refused(mnqp_bundle_new(2, (double[]){1, 1, 1, 1}, 1, &bundle, &error), &error,
                   "not positive definite");
    ck_assert_ptr_null(bundle);
    ck_assert_int_eq(mnqp_bundle_new(2, identity, 1, &bundle, &error), MNQP_OK);
    assert_refused(mnqp_bundle_add_cut(bundle, (double[]){1, INFINITY}, 0, &error), &error,
                   "entry 2 of the gradient of cut 1");
    assert_refused(mnqp_bundle_add_cut(bundle, identity, NAN, &error), &error, "offset");
    assert_refused(mnqp_bundle_problem(bundle, &problem, &error), &error, "at least one cut");
    mnqp_bundle_free(bundle);
}

START_TEST(the_engine_refuses_other_forms)
{
    mnqp_problem *problem = random_degenerate_problem(1, true);
    engine_trial trial;
    trial_begin(&trial, problem);
    ck_assert_int_eq(bundle_engine_solve(problem, NULL, &trial.guess, &trial.run),
                     MNQP_ERROR_USAGE);
    trial_end(&trial);
    mnqp_problem_free(problem);
}

Suite *test_suite(void)
{
    Suite *suite = suite_create("bundle");
    TCase *tests = tcase_create("engine");
    tcase_add_test(tests, the_user_has_omega_and_gamma);
    tcase_add_test(tests, a_cut_that_depends_on_a_bound_is_exchanged);
    tcase_add_test(tests, degenerate_bundles_meet_the_kkt_conditions_warm_and_cold);
    tcase_add_test(tests, a_warm_start_survives_cuts_of_another_scale);
    tcase_add_test(tests, cuts_that_are_almost_flat_cost_no_accuracy);
    tcase_add_loop_test(tests, the_hardest_problems_of_the_thesis_need_no_polish, 0, 3);
    tcase_add_test(tests, bad_data_are_refused);
    tcase_add_test(tests, the_engine_refuses_other_forms);
    suite_add_tcase(suite, tests);
    return suite;
}
