#include "engines/parametric/parametric.h"
#include "support/engines.h"
#include "support/suite.h"

#include <string.h>

/* Sodini (1988), section 5. */
static const char paper_example[] = "ROWS\n N c\n G r1\n G r2\n G r3\nCOLUMNS\n"
                                    " x1 c -2 r1 2\n x1 r2 -1\n x2 c -1 r1 2\n x2 r2 1 r3 -1\n"
                                    "RHS\n b r1 3 r2 -2\n b r3 -2\n"
                                    "QUADOBJ\n x1 x1 3\n x1 x2 1\n x2 x2 1\nENDATA\n";

static mnqp_code run_parametric(engine_trial *trial, const mnqp_problem *problem, int patience)
{
    trial_begin(trial, problem);
    trial->patience = patience;
    return parametric_solve(&problem->numbers, &trial->guess, &trial->run);
}

static void assert_solves(mnqp_problem *problem, const double expected[])
{
    engine_trial trial;
    ck_assert_int_eq(run_parametric(&trial, problem, INT32_MAX), MNQP_OK);
    trial_assert_optimal(&trial, 1e-9);
    if (expected != NULL) {
        assert_close(problem->numbers.columns, trial.guess.x, expected, 1e-13);
    }
    trial_end(&trial);
    mnqp_problem_free(problem);
}

static void assert_refuses(mnqp_problem *problem, const char *reason)
{
    engine_trial trial;
    ck_assert_int_eq(run_parametric(&trial, problem, INT32_MAX), MNQP_ERROR_USAGE);
    ck_assert_msg(strstr(trial.error.message, reason) != NULL, "%s", trial.error.message);
    trial_end(&trial);
    mnqp_problem_free(problem);
}

START_TEST(the_path_is_that_of_the_paper)
{
    mnqp_problem *problem = problem_of_text(paper_example);
    engine_trial trial;
    ck_assert_int_eq(run_parametric(&trial, problem, INT32_MAX), MNQP_OK);
    /* The slope is the paper's multiplier of the level plus 1. */
    ck_assert_str_eq(strstr(trial.log, "parametric"),
                     "parametric  slope -6            x = (4, 2)  row 2 leaves\n"
                     "parametric  slope -3            x = (2, 2)  row 3 leaves\n"
                     "parametric  slope -0.5          x = (0.75, 0.75)  row 1 binds\n"
                     "parametric  slope 0             x = (0.5, 1)  optimal\n");
    trial_end(&trial);
    assert_solves(problem, (double[]){0.5, 1});
}

START_TEST(a_stop_leaves_the_point_that_the_path_had_reached)
{
    mnqp_problem *problem = problem_of_text(paper_example);
    engine_trial trial;
    ck_assert_int_eq(run_parametric(&trial, problem, 2), MNQP_OK);
    ck_assert_int_eq(trial.guess.claim, GUESS_FAILED);
    assert_close(2, trial.guess.x, (double[]){2, 2}, 1e-13);
    trial_end(&trial);
    mnqp_problem_free(problem);
}

START_TEST(a_strip_has_no_vertex)
{
    assert_solves(problem_of_text("ROWS\n N c\n G r\nCOLUMNS\n x c -4 r 1\n y c -2 r 1\n"
                                  "RANGES\n g r 2\nBOUNDS\n FR b x\n FR b y\n"
                                  "QUADOBJ\n x x 1\n y y 1\nENDATA\n"),
                  (double[]){2, 0});
}

START_TEST(degenerate_problems_meet_the_kkt_conditions)
{
    for (uint64_t seed = 0; seed < 3000; seed++) {
        assert_solves(random_degenerate_problem(seed, true), NULL);
    }
}

/* A polynomial of degree 19 above sin t at 1001 points. Its entries span 57 orders of magnitude,
 * which spoils GLPK's scaling, and the basis that minimises c'x is singular to rounding. */
START_TEST(a_nearly_singular_vertex_is_given_up_for_another)
{
    enum { TERMS = 20, POINTS = 1001 };
    mnqp_problem *problem = NULL;
    ck_assert_int_eq(mnqp_problem_new(POINTS, TERMS, &problem, NULL), MNQP_OK);
    program *numbers = &problem->numbers;
    triplet_list a = {0};
    triplet_list q = {0};
    for (int j = 0; j < TERMS; j++) {
        numbers->cost[j] = 1.0 / (j + 1);
        triplets_add(&q, j, j, numbers->cost[j]);
        for (int i = 0; i < POINTS; i++) {
            triplets_add(&a, i, j, pow(i / 1000.0, j));
            numbers->row_lower[i] = sin(i / 1000.0);
        }
    }
    ck_assert(csc_from_triplets(&numbers->a, POINTS, TERMS, &a, &problem->pool));
    ck_assert(csc_from_triplets(&numbers->q, TERMS, TERMS, &q, &problem->pool));
    triplets_free(&a);
    triplets_free(&q);
    assert_solves(problem, NULL);
}

START_TEST(an_empty_feasible_set_is_claimed)
{
    mnqp_problem *problem = problem_of_text(paper_example);
    problem->numbers.row_lower[0] = 13;
    engine_trial trial;
    ck_assert_int_eq(run_parametric(&trial, problem, INT32_MAX), MNQP_OK);
    ck_assert_int_eq(trial.guess.claim, GUESS_INFEASIBLE);
    trial_end(&trial);
    mnqp_problem_free(problem);
}

START_TEST(it_says_why_it_does_not_apply)
{
    assert_refuses(random_degenerate_problem(1, false), "linear");
    assert_refuses(problem_of_text("ROWS\n N c\nCOLUMNS\n x c 1\n y c 1\n"
                                   "QUADOBJ\n x x 0.1\n x y 0.3\n y y 0.9\nENDATA\n"),
                   "singular (its factorisation fails at variable 2)");
    mnqp_problem *large = NULL;
    ck_assert_int_eq(
        mnqp_generate("figure2", 1, (const char *[]){"n=1001", NULL}, &large, NULL, NULL), MNQP_OK);
    assert_refuses(large, "at most 2000 variables, not 2002");
}

Suite *test_suite(void)
{
    Suite *suite = suite_create("parametric");
    TCase *tests = tcase_create("engine");
    tcase_add_test(tests, the_path_is_that_of_the_paper);
    tcase_add_test(tests, a_stop_leaves_the_point_that_the_path_had_reached);
    tcase_add_test(tests, a_strip_has_no_vertex);
    tcase_add_test(tests, degenerate_problems_meet_the_kkt_conditions);
    tcase_add_test(tests, a_nearly_singular_vertex_is_given_up_for_another);
    tcase_add_test(tests, an_empty_feasible_set_is_claimed);
    tcase_add_test(tests, it_says_why_it_does_not_apply);
    suite_add_tcase(suite, tests);
    return suite;
}
