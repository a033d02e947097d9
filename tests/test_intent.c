/* A guess about the numbers must not spoil a model that is right as written. */
#include "intent/digits.h"
#include "intent/dust.h"
#include "support/reading.h"

#define FIT(matrix) "form: least-squares\nmatrix: " matrix "\ntarget: 0\n"

static const struct {
    const char *text;
    int dust;
} DUSTY[] = {
    {FIT("[[2e-6, 2e-6], [3e-6, 3e-6], [4e-15, 1e-15]]"), 0},
    {FIT("[[2, 2], [4e-17, 1e-17]]"), 0},
    {FIT("[[1, 2e-17], [2, 1e-17], [0, 3e-17]]"), 0},
    {FIT("[[1, 2e-17], [2, 1e-17]]") "constraints: [{abs: [0, 1e-17], linear: [1, 0], upper: 9}]",
     0},
    {"variables: 2\nconstraints: [{linear: [1, 1e-17], abs: [0, 1e-17], upper: 1}]", 0},
    {FIT("[[1, 1e-17], [2, 3]]"), 1},
    {"form: least-squares\nmatrix: [[2, 2], [4e-17, 1e-17]]\ntarget: [8, 3]", 2},
    {"form: least-squares\nmatrix: [[2, 2], [4e-17, 1e-17]]\ntarget: [8e17, 13]", 0},
};

START_TEST(helpers_are_no_measure_of_dust)
{
    mnqp_problem *problem = problem_from_text(DUSTY[_i].text, NULL);
    program numbers = problem->numbers;
    memory_pool pool = {0};
    ck_assert_int_eq(dust_remove(&numbers, &pool), DUSTY[_i].dust);
    pool_release(&pool);
    mnqp_problem_free(problem);
}
END_TEST

START_TEST(whole_numbers_are_exact)
{
    static const double WHOLE[] = {1000000, 999999, 999999, 1000000};
    ck_assert_int_eq(digits_shown(WHOLE, 4), 0);
    ck_assert_int_eq(digits_possible(WHOLE, 4), 6);
    ck_assert_int_eq(digits_shown((double[]){1.23457e+20, 7.65432e+19}, 2), 6);
}
END_TEST

#define Q_OF(upper, lower) "variables: 2\nobjective: {quadratic: [[1, " upper "], [" lower ", 1]]}"
#define QPS_OF(upper, lower)                                                                       \
    "NAME\nROWS\n N c\nCOLUMNS\n x c 0\n y c 0\nQMATRIX\n x x 1\n x y " upper "\n y x " lower      \
    "\n y y 1\nENDATA\n"

static const char *const INVERTED[] = {Q_OF("0.12345678901234", "0.12345678801234"),
                                       QPS_OF("0.12345678901234", "0.12345678801234")};

START_TEST(the_error_of_an_inverse_is_averaged_with_a_warning)
{
    char log[LOG_SIZE];
    mnqp_options *options = logging_options(log);
    mnqp_problem *problem = problem_from_text(INVERTED[_i], options);
    assert_warning(log, "is not quite symmetric");
    ck_assert_double_eq(csc_entry(&problem->numbers.q, 0, 1), csc_entry(&problem->numbers.q, 1, 0));
    ck_assert_double_eq_tol(csc_entry(&problem->numbers.q, 0, 1), 0.12345678851234, 1e-15);
    mnqp_problem_free(problem);
    mnqp_options_free(options);
}
END_TEST

static const char *const ASYMMETRIC[] = {Q_OF("1.2345678901e-9", "0"), Q_OF("3e-9", "4e-9"),
                                         QPS_OF("1.2345678901e-9", "0"),
                                         Q_OF("0.12345678901234", "0.12346678901234")};

START_TEST(a_lone_triangle_or_a_slip_is_refused)
{
    mnqp_problem *problem = NULL;
    mnqp_error error;
    const char *text = ASYMMETRIC[_i];
    ck_assert_int_eq(mnqp_problem_parse(text, strlen(text), "t", NULL, &problem, &error),
                     MNQP_ERROR_INPUT);
    ASSERT_HOLDS(error.message, "not symmetric");
}
END_TEST

/* Frees the problem. */
static void assert_doubt(mnqp_problem *problem, const char *warning)
{
    char log[LOG_SIZE];
    mnqp_options *options = logging_options(log);
    mnqp_result *result = NULL;
    mnqp_error error;
    ASSERT_OK(mnqp_solve(problem, options, &result, &error), error);
    assert_warning(log, warning);
    mnqp_result_free(result);
    mnqp_problem_free(problem);
    mnqp_options_free(options);
}

START_TEST(a_solve_warns_of_a_callers_asymmetry)
{
    mnqp_problem *problem = problem_from_text("variables: 2", NULL);
    mnqp_error error;
    ASSERT_OK(mnqp_problem_set_matrix(problem, MNQP_MATRIX_Q, (int[]){0, 2, 4}, (int[]){0, 1, 0, 1},
                                      (double[]){1, 0.12345678901234, 0.12345678801234, 1}, &error),
              error);
    assert_doubt(problem, "Q is not quite symmetric");
}
END_TEST

#define PULLED "variables: [a]\nobjective: {linear: 1}\n"

static const char *const HUGE_LIMITS[][2] = {
    {PULLED "bounds: {lower: -1e20}", "the variable 'a' has reached its lower limit -1e+20"},
    {PULLED "constraints: [{linear: -1, upper: 1e30}]", "the row 'r1' has reached its upper limit"},
    {PULLED "bounds: {lower: 1, upper: 1e30}", NULL},
    {PULLED "bounds: {lower: -1e19}", NULL},
};

START_TEST(a_huge_limit_is_doubted_once_it_is_reached)
{
    assert_doubt(problem_from_text(HUGE_LIMITS[_i][0], NULL), HUGE_LIMITS[_i][1]);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("intent");
    TCase *tests = tcase_create("intent");
    tcase_set_timeout(tests, 60);
    tcase_add_loop_test(tests, helpers_are_no_measure_of_dust, 0, COUNT_OF(DUSTY));
    tcase_add_test(tests, whole_numbers_are_exact);
    tcase_add_loop_test(tests, the_error_of_an_inverse_is_averaged_with_a_warning, 0,
                        COUNT_OF(INVERTED));
    tcase_add_loop_test(tests, a_lone_triangle_or_a_slip_is_refused, 0, COUNT_OF(ASYMMETRIC));
    tcase_add_test(tests, a_solve_warns_of_a_callers_asymmetry);
    tcase_add_loop_test(tests, a_huge_limit_is_doubted_once_it_is_reached, 0,
                        COUNT_OF(HUGE_LIMITS));
    suite_add_tcase(suite, tests);
    return suite;
}
