/* The parts of mnqp.h that bindings rest on. */
#include "support/solving.h"
#include "support/suite.h"

#include <stdlib.h>

/* Minimise x1 + x2 subject to x1 + x2 >= 2 and x >= 0; x3 is in no row. */
static mnqp_problem *segment(void)
{
    const int start[] = {0, 1, 2, 2}, index[] = {0, 0};
    const double ones[] = {1, 1, 0}, zeros[] = {0, 0, 0};
    mnqp_problem *problem = NULL;
    mnqp_error error;
    ASSERT_OK(mnqp_problem_new(1, 3, &problem, &error), error);
    ASSERT_OK(mnqp_problem_set_matrix(problem, MNQP_MATRIX_A, start, index, ones, &error), error);
    ASSERT_OK(mnqp_problem_set_data(problem, MNQP_COST, ones, &error), error);
    ASSERT_OK(mnqp_problem_set_data(problem, MNQP_LOWER, zeros, &error), error);
    ASSERT_OK(mnqp_problem_set_entry(problem, MNQP_ROW_LOWER, 0, 2, &error), error);
    return problem;
}

START_TEST(names_are_set_whole_or_not_at_all)
{
    mnqp_problem *problem = segment();
    mnqp_error error;
    const char *const good[] = {"x2", "x1", "flow[1,2]"}, *const twice[] = {"a", "b", "a"};
    const char *const empty[] = {"a", "", "c"};
    ASSERT_OK(mnqp_problem_set_column_names(problem, good, &error), error);
    ASSERT_OK(mnqp_problem_set_row_names(problem, twice, &error), error);
    ASSERT_OK(mnqp_problem_set_name(problem, "segment", &error), error);
    ck_assert_int_eq(mnqp_problem_set_column_names(problem, twice, &error), MNQP_ERROR_INPUT);
    ck_assert_str_eq(error.message, "two columns are named 'a'");
    ck_assert_int_eq(mnqp_problem_set_column_names(problem, empty, &error), MNQP_ERROR_INPUT);
    ck_assert_int_eq(mnqp_problem_set_column_names(problem, NULL, &error), MNQP_ERROR_INPUT);
    ck_assert_str_eq(mnqp_problem_column_name(problem, 0), "x2");
    ck_assert_str_eq(mnqp_problem_row_name(problem, 0), "a");
    ck_assert_str_eq(mnqp_problem_name(problem), "segment");
    mnqp_problem_free(problem);
}
END_TEST

START_TEST(an_entry_is_checked)
{
    mnqp_problem *problem = segment();
    ck_assert_int_eq(mnqp_problem_set_entry(problem, MNQP_ROW_UPPER, 1, 0, NULL), MNQP_ERROR_USAGE);
    ck_assert_int_eq(mnqp_problem_set_entry(problem, MNQP_COST, -1, 0, NULL), MNQP_ERROR_USAGE);
    ck_assert_int_eq(mnqp_problem_set_entry(problem, MNQP_COST, 0, NAN, NULL), MNQP_ERROR_INPUT);
    ck_assert_int_eq(mnqp_problem_set_entry(problem, MNQP_WEIGHTS, 0, -1, NULL), MNQP_ERROR_INPUT);
    ck_assert_double_eq(mnqp_problem_data(problem, MNQP_COST)[0], 1);
    mnqp_problem_free(problem);
}
END_TEST

START_TEST(an_auxiliary_column_is_outside_the_norm)
{
    mnqp_problem *problem = segment();
    mnqp_error error;
    const double ones[] = {1, 1, 1}, expected[] = {2, 0, 0};
    ASSERT_OK(mnqp_problem_set_auxiliary(problem, 0, true, &error), error);
    ASSERT_OK(mnqp_problem_set_data(problem, MNQP_WEIGHTS, ones, &error), error);
    ck_assert(mnqp_problem_is_auxiliary(problem, 0) && !mnqp_problem_is_auxiliary(problem, 1));
    mnqp_result *result = solved(problem, NULL);
    assert_optimum(result, expected, 3, 1e-12);
    ck_assert_double_eq(mnqp_result_figure(result, MNQP_NORM), 0);
    ASSERT_OK(mnqp_problem_set_auxiliary(problem, 0, false, &error), error);
    ck_assert_double_eq(mnqp_problem_data(problem, MNQP_WEIGHTS)[0], 1);
    mnqp_result_free(result);
    mnqp_problem_free(problem);
}
END_TEST

START_TEST(a_handle_follows_the_problem_and_rows_have_values)
{
    mnqp_problem *problem = segment();
    mnqp_solver *solver = mnqp_solver_new();
    mnqp_error error;
    for (int limit = 1; limit <= 3; limit++) {
        mnqp_result *result = NULL;
        double value = 0;
        ASSERT_OK(mnqp_problem_set_entry(problem, MNQP_ROW_LOWER, 0, limit, &error), error);
        ASSERT_OK(mnqp_solver_solve(solver, problem, NULL, &result, &error), error);
        assert_optimum(result, (double[]){limit / 2.0, limit / 2.0, 0}, 3, 1e-12);
        ASSERT_OK(mnqp_result_row_values(result, problem, &value, &error), error);
        ck_assert_double_eq_tol(value, limit, 1e-12);
        mnqp_result_free(result);
    }
    mnqp_solver_free(solver);
    mnqp_problem_free(problem);
}
END_TEST

START_TEST(problems_and_answers_are_written_to_memory)
{
    mnqp_problem *problem = segment(), *again = NULL;
    mnqp_result *result = solved(problem, NULL);
    mnqp_error error;
    char *text = NULL;
    size_t length = 0;
    ASSERT_OK(mnqp_problem_write_memory(problem, MNQP_PROBLEM_YAML, &text, &length, &error), error);
    ck_assert_uint_eq(length, strlen(text));
    ASSERT_OK(mnqp_problem_parse(text, length, "memory", NULL, &again, &error), error);
    free(text);
    ASSERT_OK(mnqp_result_write_memory(result, again, MNQP_SOL, &text, NULL, &error), error);
    ck_assert_ptr_nonnull(strstr(text, "\nx1 1\nx2 1\nx3 0\n"));
    free(text);
    ck_assert_int_eq(mnqp_result_write_memory(NULL, again, MNQP_SOL, &text, &length, NULL),
                     MNQP_ERROR_USAGE);
    ck_assert(text == NULL && length == 0);
    mnqp_result_free(result);
    mnqp_problem_free(again);
    mnqp_problem_free(problem);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("interface");
    TCase *all = tcase_create("all");
    tcase_set_timeout(all, 60);
    tcase_add_test(all, names_are_set_whole_or_not_at_all);
    tcase_add_test(all, an_entry_is_checked);
    tcase_add_test(all, an_auxiliary_column_is_outside_the_norm);
    tcase_add_test(all, a_handle_follows_the_problem_and_rows_have_values);
    tcase_add_test(all, problems_and_answers_are_written_to_memory);
    suite_add_tcase(suite, all);
    return suite;
}
