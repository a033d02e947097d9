/* Numbers as users have them: rounded, computed, dusty and loosely bounded. */
#include "intent/digits.h"
#include "support/solving.h"

static const struct {
    const char *problem;
    double x[3], within;
    double digits, dimension;
} CASES[] = {
    /* (a + 5b/7 - 4)^2 / 2, whose shortest root is (98, 70) / 37. */
    {"variables: 3\nbounds: {lower: {x3: 0}, upper: {x3: 0}}\nobjective: {quadratic: "
     "[[1, 0.714285714286, 0], [0.714285714286, 0.510204081633, 0], [0, 0, -1]], "
     "linear: [-4, -2.85714285714, 0]}",
     {98.0 / 37, 70.0 / 37, 0},
     1e-11,
     12,
     1},
    /* (6a/7 + b - 3)^2 / 2 at 8 digits is indefinite; here it is maximised. */
    {"variables: 3\nsense: max\nobjective: {linear: [2.5714286, 3, 0], quadratic: "
     "[[-0.73469388, -0.85714286, 0], [-0.85714286, -1, 0], [0, 0, 0]]}",
     {126.0 / 85, 147.0 / 85, 0},
     1e-7,
     8,
     2},
    /* The variance of (a/3 - b/7 + c) is 0 on a line of the budget's plane; Q is twice this. */
    {"form: portfolio\ncovariance: [[0.111111, -0.0476190, 0.333333], "
     "[-0.0476190, 0.0204082, -0.142857], [0.333333, -0.142857, 1]]",
     {81.0 / 218, 287.0 / 436, -13.0 / 436},
     1e-5,
     6,
     1},
    /* Costs of 1/3 and 1/6 a half, and a row that is a third of another. */
    {"digits: 6\nvariables: 3\nobjective: {linear: [0.333333, 0.166667, 1]}\nbounds: {lower: 0}\n"
     "constraints: [{linear: [1, 0.5, 1], lower: 5}]",
     {4, 2, 0},
     1e-12,
     6,
     1},
    {"digits: 6\nvariables: 3\nconstraints: [{linear: [1, 2, 2], equals: 9}, "
     "{linear: [0.333333, 0.666667, 0.666667], equals: 3}]",
     {1, 2, 2},
     1e-5,
     6,
     2},
    /* A difference that six digits do show is kept. */
    {"digits: 6\nvariables: 3\nobjective: {linear: [1, 1.0001, 2]}\nbounds: {lower: 0}\n"
     "constraints: [{linear: 1, equals: 2}]",
     {2, 0, 0},
     1e-12,
     6,
     0},
    /* Three thirds of supply fall short of the demand. */
    {"digits: 6\nvariables: 3\nobjective: {linear: [1, 2, 3]}\nbounds: {upper: 0.333333}\n"
     "constraints: [{linear: 1, lower: 1}]",
     {1.0 / 3, 1.0 / 3, 1.0 / 3},
     1e-5,
     6,
     0},
    /* Whole numbers and short decimals are exact, however nearly singular. */
    {"variables: 3\nobjective: {quadratic: [[5, 10085, 0], [10085, 20341455, 0], [0, 0, 1]], "
     "linear: [-10090, -20351540, 0]}",
     {1, 1, 0},
     1e-9,
     NAN,
     0},
    {"variables: 3\nobjective: {quadratic: [[1.234567, 1.234567, 0], [1.234567, 1.234567, 0], "
     "[0, 0, 1]], linear: [-2.469134, -2.469134, 0]}",
     {1, 1, 0},
     1e-14,
     NAN,
     1},

    /* Dust in A, which would forbid x2 > 0; in Q, which would be concave; and in a limit. */
    {"variables: 3\nbounds: {lower: 0}\nconstraints: [{linear: [1, 1e-17, 0], upper: 0}, "
     "{linear: [0, 1, 1], equals: 2}]",
     {0, 1, 1},
     1e-14,
     NAN,
     NAN},
    {"variables: 3\nobjective: {quadratic: [[1, 1e-17, 0], [1e-17, 0, 0], [0, 0, 1]], "
     "linear: [-1, 0, 0]}",
     {1, 0, 0},
     1e-14,
     NAN,
     1},
    {"variables: 3\nbounds: {lower: [0, 1, 0], upper: [0, 2, 1]}\n"
     "constraints: [{linear: [0, 0, 0], upper: -7e-18}, {linear: [1, 0, 0], lower: 7e-18}]",
     {0, 1, 0},
     1e-14,
     NAN,
     NAN},
    /* Not dust: a coefficient beside a huge one. */
    {"variables: 3\nobjective: {linear: [0, -1, 0]}\nbounds: {upper: [0, 5, 5]}\n"
     "constraints: [{linear: [1e20, -1, 0], lower: -2}, {linear: [0, 1, -1], equals: 0}]",
     {0, 2, 2},
     1e-14,
     NAN,
     0},
    /* Limits that are never reached. */
    {"variables: 3\nobjective: {quadratic: [[4, 2, 0], [2, 1, 0], [0, 0, 0]], linear: [-6, -3, "
     "0]}\n"
     "constraints: [{linear: [1, 1, 0], upper: 1e15}, {linear: [1, 1, 0], upper: 1}, "
     "{linear: [1, 0, 2], lower: -1e300}, {linear: [3, 1, 1], upper: 1e9}]",
     {2, -1, 0},
     1e-14,
     NAN,
     NAN},
    /* Asymmetry in the last digit. */
    {"variables: 3\nobjective: {quadratic: [[2, 0.9999999999999999, 1e-17], [1, 2, 0], [0, 0, 1]], "
     "linear: [-3, -3, 0]}",
     {1, 1, 0},
     1e-14,
     NAN,
     0},
    {"ROWS\n N c\nCOLUMNS\n a c -3\n b c -3\n d c 1\nQMATRIX\n a a 2\n a b 1.0000000000000002\n"
     " b a 1\n b b 2\nENDATA",
     {1, 1, 0},
     1e-14,
     NAN,
     0},
    /* x1 x2 with x2 fixed is a cost. */
    {"variables: 3\nobjective: {quadratic: [[0, 1, 0], [1, -1, 0], [0, 0, 0]], linear: [0, 0, 2]}\n"
     "bounds: {lower: [0, 2, 0], upper: {x2: 2}}\nconstraints: [{linear: [1, 0, 1], lower: 2}]",
     {1, 2, 1},
     1e-14,
     NAN,
     1},

    /* Least squares: the pseudo-inverse, with weights, bounds and a row, and a rounded matrix. */
    {"form: least-squares\nmatrix: [[1, 2, 2], [2, 4, 4]]\ntarget: [9, 18]",
     {1, 2, 2},
     1e-14,
     NAN,
     2},
    {"form: least-squares\nmatrix: [[1, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]]\n"
     "target: [1, 5, -1, 9]\nweights: [3, 1, 1, 0]\nbounds: {lower: 0}\n"
     "constraints: [{linear: [0, 0, 1], lower: 1}]",
     {2, 0, 1},
     1e-14,
     NAN,
     NAN},
    {"form: least-squares\ndigits: 6\ntarget: [9, 3, 6]\n"
     "matrix: [[1, 2, 2], [0.333333, 0.666667, 0.666667], [0.666667, 1.33333, 1.33333]]",
     {1, 2, 2},
     1e-5,
     6,
     2},
};

START_TEST(gives_the_answer_that_was_meant)
{
    static const char *const METHODS[] = {"auto", "an", "ms", "tr"};
    for (int way = 0; way < COUNT_OF(METHODS); way++) {
        mnqp_options *options = OPTIONS("method", METHODS[way]);
        mnqp_result *result = solved_text(CASES[_i].problem, options);
        assert_optimum(result, CASES[_i].x, 3, CASES[_i].within);
        double digits = mnqp_result_figure(result, MNQP_DIGITS);
        ck_assert(isnan(CASES[_i].digits) ? isnan(digits) : digits == CASES[_i].digits);
        if (way == 0 && !isnan(CASES[_i].dimension)) {
            ck_assert_double_eq(mnqp_result_figure(result, MNQP_DIMENSION), CASES[_i].dimension);
        }
        mnqp_result_free(result);
        mnqp_options_free(options);
    }
}
END_TEST

START_TEST(dust_that_a_long_x_makes_count_is_kept)
{
    mnqp_result *result =
        solved_text("variables: 3\nbounds: {lower: {x3: 1e12}}\nconstraints: "
                    "[{linear: [1, 1e-15, 0], equals: 0}, {linear: [0, 1, -1], equals: 0}]",
                    NULL);
    ck_assert_int_eq(mnqp_result_status(result), MNQP_OPTIMAL);
    ck_assert_double_eq_tol(mnqp_result_vector(result, MNQP_X)[0], -1e-3, 1e-15);
    mnqp_result_free(result);
}
END_TEST

START_TEST(a_fixed_variable_can_make_a_ray)
{
    mnqp_result *result = solved_text("variables: 2\nobjective: {quadratic: [[0, -1], [-1, 0]], "
                                      "linear: [1, 0]}\nbounds: {lower: [0, 2], upper: {x2: 2}}",
                                      NULL);
    ck_assert_int_eq(mnqp_result_status(result), MNQP_UNBOUNDED);
    mnqp_result_free(result);
}
END_TEST

START_TEST(real_asymmetry_is_refused)
{
    static const char *const TEXTS[] = {
        "variables: 2\nobjective: {quadratic: [[2, 1.001], [1, 2]]}",
        "variables: 2\nobjective: {quadratic: [[2.000000001, 0.5000001], [0.5, 2]]}",
        "ROWS\n N c\nCOLUMNS\n a c 1\n b c 1\nQMATRIX\n a a 2\n a b 1e-9\n b b 2\nENDATA"};
    mnqp_problem *problem = NULL;
    mnqp_error error;
    ck_assert_int_eq(mnqp_problem_parse(TEXTS[_i], strlen(TEXTS[_i]), "t", NULL, &problem, &error),
                     MNQP_ERROR_INPUT);
    ASSERT_HOLDS(error.message, "not symmetric");
}
END_TEST

START_TEST(digits_are_told_from_long_decimals_alone)
{
    static const struct {
        double values[3];
        int digits;
    } LISTS[] = {{{0.5, 2, 0.125}, 0},
                 {{0.333333, 1, 1.23457e-5}, 6},
                 {{123457, 12, 7654321}, 0},
                 {{1.23457e8, 3.33333e7, 0.5}, 6},
                 {{2 * 0.714285714286, 2 * 0.510204081633, 2}, 12},
                 {{1.0 / 3, 1, 2}, 0},
                 {{1.0F / 3, 1.0F / 7, 1}, 7},
                 {{0.33333334, 0.14285715, 1}, 7}};
    for (int k = 0; k < COUNT_OF(LISTS); k++) {
        ck_assert_int_eq(digits_shown(LISTS[k].values, 3), LISTS[k].digits);
    }
}
END_TEST

/* The Laplacian of a path with weights 1 + 1 / (k + 3), to nine digits, is flat along the ones. A
 * slope from end to end then has a line of optima, and the shortest one sums to 0. */
static mnqp_problem *path_problem(int order)
{
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    ck_assert_ptr_nonnull(stream);
    (void)fprintf(
        stream,
        "variables: %d\nobjective:\n  linear: {x1: 1, x%d: -1}\n  quadratic:\n    entries:\n",
        order, order);
    for (int k = 1; k <= order; k++) {
        double left = k > 1 ? 1 + 1.0 / (k + 2) : 0, right = k < order ? 1 + 1.0 / (k + 3) : 0;
        (void)fprintf(stream, "    - [%d, %d, %.9g]\n", k, k, left + right);
        if (k < order) {
            (void)fprintf(stream, "    - [%d, %d, %.9g]\n", k, k + 1, -right);
        }
    }
    ck_assert_int_eq(fclose(stream), 0);
    mnqp_problem *problem = problem_from_text(text, NULL);
    free(text);
    return problem;
}

START_TEST(a_sparse_block_is_taken_at_its_rank)
{
    enum { ORDER = 120 };
    mnqp_problem *problem = path_problem(ORDER);
    mnqp_result *result = solved(problem, NULL);
    double x[ORDER] = {0}, mean = 0;
    for (int k = 1; k < ORDER; k++) {
        x[k] = x[k - 1] + 1 / (1 + 1.0 / (k + 3));
        mean += x[k] / ORDER;
    }
    for (int k = 0; k < ORDER; k++) {
        x[k] -= mean;
    }
    assert_optimum(result, x, ORDER, 1e-5);
    ck_assert_int_eq(mnqp_result_uniqueness(result), MNQP_MANY);
    mnqp_result_free(result);
    mnqp_problem_free(problem);
}
END_TEST

START_TEST(least_squares_are_built_on_a_problem)
{
    /* x1 + x2 is measured as 1 and, with three times the weight, as 5; and x1 <= 1. */
    const int start[] = {0, 2, 4}, index[] = {0, 1, 1, 0};
    const double ones[] = {1, 1, 1, 1}, target[] = {1, 5}, weights[] = {1, 3}, bad[] = {1, -1};
    mnqp_problem *base = problem_from_text("variables: 2\nbounds: {upper: {x1: 1}}", NULL);
    mnqp_problem *fit = NULL;
    mnqp_error error;
    ck_assert_int_eq(mnqp_least_squares_new(base, 2, start, index, ones, target, bad, &fit, &error),
                     MNQP_ERROR_INPUT);
    ck_assert_int_eq(
        mnqp_least_squares_new(base, 1, start, index, ones, target, NULL, &fit, &error),
        MNQP_ERROR_INPUT);
    ASSERT_OK(mnqp_least_squares_new(base, 2, start, index, ones, target, weights, &fit, &error),
              error);
    mnqp_result *result = solved(fit, NULL);
    assert_optimum(result, (const double[]){1, 3}, 2, 1e-15);
    ck_assert_double_eq_tol(mnqp_result_figure(result, MNQP_FIT_RESIDUAL), sqrt(12), 1e-14);
    mnqp_result_free(result);
    mnqp_problem_free(fit);
    mnqp_problem_free(base);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("rounding");
    TCase *tests = tcase_create("rounding");
    tcase_set_tags(tests, NUMERICAL);
    tcase_set_timeout(tests, 60);
    tcase_add_loop_test(tests, gives_the_answer_that_was_meant, 0, COUNT_OF(CASES));
    tcase_add_test(tests, dust_that_a_long_x_makes_count_is_kept);
    tcase_add_test(tests, a_fixed_variable_can_make_a_ray);
    tcase_add_loop_test(tests, real_asymmetry_is_refused, 0, 3);
    tcase_add_test(tests, digits_are_told_from_long_decimals_alone);
    tcase_add_test(tests, a_sparse_block_is_taken_at_its_rank);
    tcase_add_test(tests, least_squares_are_built_on_a_problem);
    suite_add_tcase(suite, tests);
    return suite;
}
