#include "intent/matrices.h"
#include "linalg/dense/dense.h"
#include "support/engines.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

static mnqp_problem *generated(const char *family, uint64_t seed, const char *const parameters[],
                               double **known)
{
    mnqp_problem *problem = NULL;
    mnqp_error error = {0};
    mnqp_code code = mnqp_generate(family, seed, parameters, &problem, known, &error);
    ck_assert_msg(code == MNQP_OK, "%s", error.message);
    ck_assert_int_eq(problem_validate(problem, NULL), MNQP_OK);
    return problem;
}

static bool same_matrix(const csc_matrix *left, const csc_matrix *right)
{
    return csc_entries(left) == csc_entries(right) &&
           memcmp(left->value, right->value, (size_t)csc_entries(left) * sizeof(double)) == 0;
}

START_TEST(the_seed_decides_the_problem)
{
    const char *description = NULL;
    const char *family = mnqp_generate_family(_i, &description);
    ck_assert_ptr_nonnull(strchr(description, '='));
    mnqp_problem *problems[] = {generated(family, 7, NULL, NULL), generated(family, 7, NULL, NULL),
                                generated(family, 8, NULL, NULL)};
    ck_assert_str_eq(mnqp_problem_name(problems[0]), family);
    for (int k = 1; k < 3; k++) {
        const program *first = &problems[0]->numbers;
        const program *other = &problems[k]->numbers;
        bool same = same_matrix(&first->a, &other->a) && same_matrix(&first->q, &other->q) &&
                    memcmp(first->cost, other->cost, (size_t)first->columns * sizeof(double)) == 0;
        ck_assert(same == (k == 1));
        mnqp_problem_free(problems[k]);
    }
    mnqp_problem_free(problems[0]);
    ck_assert_ptr_null(mnqp_generate_family(5, NULL));
}

START_TEST(bad_requests_name_their_cause)
{
    const struct {
        const char *family, *parameters[3], *reason;
    } requests[] = {
        {"figure3", {NULL}, "there are figure1, figure2, transport, portfolio, bundle"},
        {"figure2", {"m=3"}, "figure2 has n, planted"},
        {"figure2", {"n"}, "name=value"},
        {"figure2", {"n=0"}, "from 1 to 10000000, not '0'"},
        {"figure2", {"n=2.5"}, "whole number"},
        {"figure2", {"n=ten"}, "not 'ten'"},
        {"figure2", {"n=2", "n=3"}, "twice"},
        {"transport", {"sources=1e6", "sinks=1e6"}, "at most"},
        {"portfolio", {"assets=1e7", "periods=1e5"}, "at most"},
    };
    for (size_t k = 0; k < sizeof requests / sizeof *requests; k++) {
        mnqp_problem *problem = NULL;
        mnqp_error error;
        ck_assert_int_eq(
            mnqp_generate(requests[k].family, 1, requests[k].parameters, &problem, NULL, &error),
            MNQP_ERROR_USAGE);
        ck_assert_ptr_null(problem);
        ck_assert_msg(strstr(error.message, requests[k].reason) != NULL, "%s", error.message);
    }
}

START_TEST(a_portfolio_is_a_factor_model)
{
    double *known = NULL;
    mnqp_problem *problem =
        generated("portfolio", 1, (const char *[]){"assets=40", "periods=6", NULL}, &known);
    ck_assert_ptr_null(known);
    ck_assert_int_eq(mnqp_problem_columns(problem), 40);
    ck_assert_int_eq(mnqp_problem_auxiliary_columns(problem), 6);
    ck_assert_int_eq(csc_entries(&problem->numbers.q), 6);
    assert_close(7, problem->weights + 39, (double[7]){1}, 0);
    const double *centred = problem->numbers.a.value + 2;
    ck_assert_double_eq_tol(dense_dot(6, centred, (double[]){1, 1, 1, 1, 1, 1}), 0, 1e-14);
    mnqp_problem_free(problem);
}

START_TEST(a_bundle_has_the_size_and_the_spectrum_asked_for)
{
    const char *const parameters[] = {"case=2", "test=3", "condition=9", "dimension=3", NULL};
    mnqp_problem *problem = generated("bundle", 1, parameters, NULL);
    const bundle_data *data = problem->bundle;
    ck_assert_int_eq(data->cuts, 40);
    ck_assert_double_eq(data->delta, 1);
    ck_assert_double_eq_tol(data->metric[0] + data->metric[4] + data->metric[8], 1 + 5 + 9, 1e-13);
    ck_assert_double_eq_tol(dense_dot(9, data->metric, data->metric), 1 + 25 + 81, 1e-12);
    /* f is convex, so at the centre no cut is above the centre's own. */
    for (int j = 1; j < data->cuts; j++) {
        ck_assert_double_lt(data->offsets[j], data->offsets[0]);
    }
    mnqp_problem_free(problem);
}

START_TEST(the_known_answer_is_the_one_that_is_found)
{
    const struct {
        const char *family, *parameters[3];
        bool planted;
    } cases[] = {{"figure1", {NULL}, false},
                 {"figure2", {"n=200"}, false},
                 {"figure1", {"planted=1"}, true},
                 {"figure2", {"n=200", "planted=1"}, true},
                 {"transport", {NULL}, true}};
    for (uint64_t seed = 1; seed <= 5; seed++) {
        double *known = NULL;
        mnqp_problem *problem = generated(cases[_i].family, seed, cases[_i].parameters, &known);
        int columns = mnqp_problem_columns(problem);
        double norm = dense_norm(columns, known);
        ck_assert(cases[_i].planted == (norm > 0));
        mnqp_result *result = NULL;
        ck_assert_int_eq(mnqp_solve(problem, NULL, &result, NULL), MNQP_OK);
        ck_assert_int_eq(mnqp_result_status(result), MNQP_OPTIMAL);
        ck_assert_int_eq(mnqp_result_uniqueness(result), MNQP_MANY);
        assert_close(columns, mnqp_result_vector(result, MNQP_X), known, 1e-9 * fmax(1, norm));
        if (cases[_i].planted) {
            ck_assert_int_gt(stage_iterations(result, "an"), 0);
        }
        mnqp_result_free(result);
        mnqp_problem_free(problem);
        free(known);
    }
}

Suite *test_suite(void)
{
    Suite *suite = suite_create("generate");
    TCase *tests = tcase_create("families");
    tcase_add_loop_test(tests, the_seed_decides_the_problem, 0, 5);
    tcase_add_test(tests, bad_requests_name_their_cause);
    tcase_add_test(tests, a_portfolio_is_a_factor_model);
    tcase_add_test(tests, a_bundle_has_the_size_and_the_spectrum_asked_for);
    tcase_add_loop_test(tests, the_known_answer_is_the_one_that_is_found, 0, 5);
    suite_add_tcase(suite, tests);
    return suite;
}
