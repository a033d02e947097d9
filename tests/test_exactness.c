/* Problems on which rounding decides, or would. */
#include "stress/planted.h"
#include "support/solving.h"

/* One unit is bought as c, or as a and b together; so it is with these costs. */
#define ROUTES(a, b, c)                                                                            \
    "variables: [a, b, c]\nobjective: {linear: [" a ", " b ", " c "]}\nbounds: {lower: 0}\n"       \
    "constraints: [{linear: [1, 0, 1], equals: 3}, {linear: [0, 1, 1], equals: 3}]\n"

static const struct {
    const char *problem;
    double x[3];
    double dimension;
    bool faint;
} CASES[] = {
    {ROUTES("0.1", "0.2", "0.3"), {1, 1, 2}, 1, false},
    {ROUTES("0.1", "0.7", "0.8"), {1, 1, 2}, 1, false},
    {ROUTES("1e-11", "2e-11", "3e-11"), {1, 1, 2}, 1, false},
    {ROUTES("1000.1", "-999.8", "0.3"), {1, 1, 2}, 1, false},
    {ROUTES("0.1", "0.2", "0.300001"), {3, 3, 0}, 0, false},
    {ROUTES("0.1", "0.2", "0.300000000001"), {3, 3, 0}, 0, true},
    {ROUTES("0.1", "0.2", "0.299999999999"), {0, 0, 3}, 0, true},

    /* Rows that are dependent as decimals. */
    {"variables: 3\nconstraints: [{linear: [0.1, 0.2, 0.2], equals: 0.9}, "
     "{linear: [0.3, 0.6, 0.6], equals: 2.7}]",
     {1, 2, 2},
     2,
     false},

    /* A tiny entry of x with a huge coefficient is not rounding. */
    {"variables: 3\nconstraints: [{linear: [1e22, 0, -1], equals: 0}, {linear: [0, 0, 1], equals: "
     "1}]",
     {1e-22, 0, 1},
     1,
     false},
};

START_TEST(ties_are_those_of_the_decimals)
{
    static const char *const WAYS[][2] = {
        {"method", "auto"}, {"method", "ms"}, {"method", "an"}, {"engine", "glpk"}};
    for (int way = 0; way < COUNT_OF(WAYS); way++) {
        mnqp_options *options = OPTIONS(WAYS[way][0], WAYS[way][1]);
        mnqp_result *result = solved_text(CASES[_i].problem, options);
        assert_optimum(result, CASES[_i].x, 3, 1e-14);
        ck_assert_int_eq(mnqp_result_uniqueness(result),
                         CASES[_i].dimension > 0 ? MNQP_MANY : MNQP_UNIQUE);
        double dimension = mnqp_result_figure(result, MNQP_DIMENSION);
        bool from_vertex = strcmp(WAYS[way][1], "glpk") == 0; /* which hides the dimension */
        ck_assert(dimension == CASES[_i].dimension || (from_vertex && isnan(dimension)));
        ck_assert((mnqp_result_note(result, 0) != NULL) == CASES[_i].faint);
        mnqp_result_free(result);
        mnqp_options_free(options);
    }
}
END_TEST

static const struct {
    const char *problem;
    mnqp_status status;
    mnqp_uniqueness uniqueness;
    double x[3];
} EXTREMES[] = {
    /* A penalty must not hide the other costs. */
    {"{variables: 3, objective: {linear: [1, 2, 1e22]}, bounds: {lower: 0}, "
     "constraints: [{linear: 1, lower: 1}]}",
     MNQP_OPTIMAL,
     MNQP_UNIQUE,
     {1, 0, 0}},
    /* A side that stands for infinity must not set the scale. */
    {"{variables: 3, objective: {linear: 1}, bounds: {lower: 0}, "
     "constraints: [{linear: 1, lower: 3}, {linear: [1, -1, 0], upper: 1e30}]}",
     MNQP_OPTIMAL,
     MNQP_MANY,
     {1, 1, 1}},
    /* Nor may a variable far away excuse another's row. */
    {"{variables: 3, objective: {linear: [-1, 1, 0]}, bounds: {lower: [0, 1e9, 0], upper: 1e20}, "
     "constraints: [{linear: [0, 2, 0], upper: 1999999999}]}",
     MNQP_INFEASIBLE,
     MNQP_UNDECIDED,
     {0}},
    /* A variable in no row takes its scale from its own objective. */
    {"{variables: 3, objective: {linear: [0, -1e10, 1], quadratic: {diagonal: [0, 1, 0]}}, "
     "bounds: {lower: 0}, constraints: [{linear: [1, 0, 1], lower: 1}]}",
     MNQP_OPTIMAL,
     MNQP_MANY,
     {1, 1e10, 0}},
    /* A condition number of 4e12, where a residual of 1e-17 is an error of 2e-5. */
    {"{variables: 3, objective: {linear: [-1e12, -1e12, 0], "
     "quadratic: [[1e12, 1e12, 0], [1e12, 1000000000001, 0], [0, 0, 1]]}}",
     MNQP_OPTIMAL,
     MNQP_UNIQUE,
     {1, 0, 0}},
    /* Terms of Qx that cancel must not drown the cost. */
    {"{variables: 3, objective: {linear: [-1, 0, 0], "
     "quadratic: [[1e15, -1e15, 0], [-1e15, 1e15, 0], [0, 0, 1]]}, bounds: {lower: 1}}",
     MNQP_UNBOUNDED,
     MNQP_UNDECIDED,
     {0}},
    /* With these coefficients, x1 = 0 would miss the last row by only 1e-15. */
    {"{variables: 3, objective: {linear: [2, -2, 2]}, bounds: {lower: [0, -.inf, 1]}, constraints: "
     "[{linear: [1, -1e9, 1], equals: 2}, {linear: [0, -2, 1e6], equals: 1e6}]}",
     MNQP_OPTIMAL,
     MNQP_UNIQUE,
     {1, 0, 1}},
    /* Rows that disagree only in the last of 15 digits. */
    {"{variables: 3, constraints: [{linear: 3, equals: 1}, {linear: 1, equals: "
     "0.333333333333335}]}",
     MNQP_OPTIMAL,
     MNQP_MANY,
     {1.0 / 9, 1.0 / 9, 1.0 / 9}},
    /* Centring returns near 1 must keep a blend of two assets, a fee, and a mean of zero. */
    {"{form: portfolio, returns: [[0.99, 1.01, 1], [1.03, 0.97, 1], [1.07, 0.93, 1]]}",
     MNQP_OPTIMAL,
     MNQP_MANY,
     {1.0 / 3, 1.0 / 3, 1.0 / 3}},
    {"{form: portfolio, returns: [[1.05, 1.04, 1.03], [1, 0.99, 0.98], [1.01, 1, 0.99]]}",
     MNQP_OPTIMAL,
     MNQP_MANY,
     {1.0 / 3, 1.0 / 3, 1.0 / 3}},
    {"{form: portfolio, returns: [[0.1, 0, 0], [0.2, 0, 0], [-0.3, 0, 0]], min_return: 0.01}",
     MNQP_INFEASIBLE,
     MNQP_UNDECIDED,
     {0}},
};

START_TEST(extreme_numbers_get_the_true_answer)
{
    mnqp_result *result = solved_text(EXTREMES[_i].problem, NULL);
    ck_assert_int_eq(mnqp_result_status(result), EXTREMES[_i].status);
    ck_assert_int_eq(mnqp_result_uniqueness(result), EXTREMES[_i].uniqueness);
    if (EXTREMES[_i].status == MNQP_OPTIMAL) {
        assert_optimum(result, EXTREMES[_i].x, 3, 1e-12);
    }
    mnqp_result_free(result);
}
END_TEST

START_TEST(a_difference_at_the_edge_of_rounding_is_declined)
{
    mnqp_result *result = solved_text(ROUTES("0.1", "0.2", "0.3000000000000009"), NULL);
    ck_assert_int_eq(mnqp_result_status(result), MNQP_INACCURATE);
    ASSERT_HOLDS(mnqp_result_note(result, 0), "not certified: ");
    mnqp_result_free(result);
}
END_TEST

/* The convex sequence nearest to a concave parabola is its least-squares line. Every second
 * difference is active, and their matrix has a condition number of about n^2, so that residuals of
 * 1e-9 would leave the answer free to bend by a tenth of its size. */
static mnqp_problem *convex_fit(int n, double *answer)
{
    int *start = calloc((size_t)n + 1, sizeof *start);
    int *index = calloc(3 * (size_t)n, sizeof *index);
    double *value = calloc(3 * (size_t)n, sizeof *value);
    ck_assert(start != NULL && index != NULL && value != NULL);
    mnqp_problem *problem = NULL;
    mnqp_error error;
    ASSERT_OK(mnqp_problem_new(n - 2, n, &problem, &error), error);
    ASSERT_OK(mnqp_problem_set_data(problem, MNQP_ROW_LOWER, value, &error), error);
    for (int j = 0; j < n; j++) {
        start[j + 1] = start[j];
        for (int i = j < 2 ? 0 : j - 2; i <= j && i < n - 2; i++) {
            index[start[j + 1]] = i;
            value[start[j + 1]++] = i == j - 1 ? -2 : 1;
        }
    }
    ASSERT_OK(mnqp_problem_set_matrix(problem, MNQP_MATRIX_A, start, index, value, &error), error);
    for (int j = 0; j < n; j++) {
        start[j + 1] = j + 1;
        index[j] = j;
        value[j] = 1;
        value[n + j] = -(double)j * (n - 1 - j) / n / n;
        answer[j] = (n - 1.0) * (n - 2.0) / 6 / n / n;
    }
    ASSERT_OK(mnqp_problem_set_matrix(problem, MNQP_MATRIX_Q, start, index, value, &error), error);
    ASSERT_OK(mnqp_problem_set_data(problem, MNQP_COST, value + n, &error), error);
    free(start);
    free(index);
    free(value);
    return problem;
}

START_TEST(a_small_residual_is_not_taken_for_a_small_error)
{
    enum { LENGTH = 10000 };
    static double answer[LENGTH];
    mnqp_problem *problem = convex_fit(LENGTH, answer);
    mnqp_result *result = solved(problem, NULL);
    assert_optimum(result, answer, LENGTH, 1e-11);
    double error = dense_error(mnqp_result_vector(result, MNQP_X), answer, LENGTH);
    double estimate = mnqp_result_figure(result, MNQP_ERROR_ESTIMATE);
    ck_assert_msg(estimate <= 1e-9 && error <= 100 * estimate, "%.1e for %.1e", estimate, error);
    mnqp_result_free(result);
    mnqp_problem_free(problem);
}
END_TEST

/* Planted problems that need the solver's last resorts. Which of them are certified depends on the
 * machine's rounding, but none may be false. */
static const uint64_t HARD_SEEDS[] = {
    152812,           /* double alone finds a contradiction that is not there */
    1060432, 1206621, /* a later rung would lose a faint multiplier that an earlier one found */
    1271889,          /* x would have to move for a multiplier to be zero */
    2153715,          /* a preference of three rounding errors */
    2297404,          /* the long x* hides what the shortest optimum shows */
    2464829,          /* a wrong guess on the face leaves a contradiction of only 1e-14 */
    9658,    13244,   /* rounding must be shared out by least squares */
    2241,    15488,   18834, /* no interior, and infeasible by rounding */
    5199406, 5443498,        /* the equations seem to need a multiplier that is rounding */
};

START_TEST(hard_planted_problems_get_no_false_answer)
{
    static planted_problem planted;
    int certified = 0;
    for (int k = 0; k < COUNT_OF(HARD_SEEDS); k++) {
        planted_make(HARD_SEEDS[k], STATED_PLAINLY, &planted);
        mnqp_result *result = solved_dense(&planted.problem, NULL);
        if (mnqp_result_status(result) != MNQP_INACCURATE) {
            assert_optimum(result, planted.x, planted.problem.columns, 1e-8);
            certified++;
        }
        mnqp_result_free(result);
    }
    ck_assert_int_gt(certified, COUNT_OF(HARD_SEEDS) / 2);
}
END_TEST

/* Loose rows spoil the scaling of these, and the first multipliers are huge and cancel. The
 * rounding of A'y then moves x, or passes for a small multiplier. */
static const uint64_t CANCELLING_SEEDS[] = {586, 2435, 10771, 57254, 83669};

START_TEST(huge_multipliers_give_no_false_answer)
{
    static planted_problem planted;
    int certified = 0;
    for (int k = 0; k < COUNT_OF(CANCELLING_SEEDS); k++) {
        planted_make(CANCELLING_SEEDS[k], WITH_LOOSE_ROWS, &planted);
        mnqp_result *result = solved_dense(&planted.problem, NULL);
        if (mnqp_result_status(result) != MNQP_INACCURATE) {
            assert_optimum(result, planted.x, planted.problem.columns, 1e-6);
            ck_assert_int_ne(mnqp_result_uniqueness(result), MNQP_UNIQUE);
            certified++;
        }
        mnqp_result_free(result);
    }
    ck_assert_int_gt(certified, COUNT_OF(CANCELLING_SEEDS) / 2);
}
END_TEST

/* Each step multiplies by 1.05, so the first rows need multipliers of 4e10. */
START_TEST(huge_multipliers_stay_where_they_are_needed)
{
    enum { STEPS = 500, LINE = 40 };
    static char text[(STEPS + 3) * LINE];
    int used = snprintf(text, sizeof text, "Maximize\n x%d\nSubject To\n x0 <= 1.3\n", STEPS);
    for (int k = 0; k < STEPS; k++) {
        used += snprintf(text + used, LINE, " x%d - 1.05 x%d <= 0\n", k + 1, k);
    }
    (void)snprintf(text + used, LINE, "End\n");
    mnqp_result *result = solved_text(text, NULL);
    ck_assert_int_eq(mnqp_result_status(result), MNQP_OPTIMAL);
    ck_assert_double_eq_tol(mnqp_result_vector(result, MNQP_X)[0] / pow(1.05, STEPS), 1.3, 1e-12);
    mnqp_result_free(result);
}
END_TEST

/* The first engine takes these for unbounded. Near their loose rows' far limits, rounding hides the
 * contradiction among the other rows. */
START_TEST(far_limits_hide_no_infeasibility)
{
    static planted_problem planted;
    planted_make(_i == 0 ? 187271 : 199291, WITH_LOOSE_ROWS, &planted);
    mnqp_result *result = solved_dense(&planted.problem, NULL);
    ck_assert_int_eq(mnqp_result_status(result), MNQP_INFEASIBLE);
    mnqp_result_free(result);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("exactness");
    TCase *tests = tcase_create("exactness");
    tcase_set_tags(tests, NUMERICAL);
    tcase_add_loop_test(tests, ties_are_those_of_the_decimals, 0, COUNT_OF(CASES));
    tcase_add_loop_test(tests, extreme_numbers_get_the_true_answer, 0, COUNT_OF(EXTREMES));
    tcase_add_test(tests, a_difference_at_the_edge_of_rounding_is_declined);
    tcase_add_test(tests, a_small_residual_is_not_taken_for_a_small_error);
    tcase_add_test(tests, hard_planted_problems_get_no_false_answer);
    tcase_add_test(tests, huge_multipliers_stay_where_they_are_needed);
    tcase_add_loop_test(tests, far_limits_hide_no_infeasibility, 0, 2);
    tcase_add_test(tests, huge_multipliers_give_no_false_answer);
    suite_add_tcase(suite, tests);
    return suite;
}
