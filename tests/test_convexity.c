/* Matrices whose least eigenvalue is known. */
#include "support/solving.h"

#define WITH_Q(sense, rows)                                                                        \
    "variables: [a, b, c]\nsense: " sense "\nobjective: {quadratic: " rows "}\n"                   \
    "bounds: {lower: 1, upper: 2}\n"

static const struct {
    const char *problem;
    mnqp_convexity kind;
    double curvature;
} CASES[] = {
    {WITH_Q("minimize", "{diagonal: 0}"), MNQP_LINEAR, 0},
    {WITH_Q("minimize", "{diagonal: [1, 0, 2]}"), MNQP_CONVEX, 0},
    {WITH_Q("minimize", "{diagonal: [1e-9, 1, 1e9]}"), MNQP_STRICTLY_CONVEX, 0},
    {WITH_Q("minimize", "[[1, 2, 3], [2, 4, 6], [3, 6, 9]]"), MNQP_CONVEX, 0},
    {WITH_Q("minimize", "[[10, 9, 9], [9, 10, 9], [9, 9, 10]]"), MNQP_STRICTLY_CONVEX, 0},
    {WITH_Q("maximize", "[[-1, 1, 0], [1, -1, 0], [0, 0, 0]]"), MNQP_CONVEX, 0},
    {WITH_Q("minimize", "[[1, 1.000001, 0], [1.000001, 1, 0], [0, 0, 1]]"), MNQP_NEARLY_CONVEX,
     -1e-6},
    {WITH_Q("minimize", "[[1, 1.001, 0], [1.001, 1, 0], [0, 0, 1]]"), MNQP_NONCONVEX, -1e-3},
    {WITH_Q("minimize", "[[1e-8, 3, 0], [3, 1e8, 0], [0, 0, 1]]"), MNQP_NONCONVEX, -2},
    {WITH_Q("minimize", "[[0, 5, 0], [5, 0, 0], [0, 0, 1]]"), MNQP_NONCONVEX, -1},
    {WITH_Q("minimize", "{diagonal: [1e9, -1e-9, 1]}"), MNQP_NONCONVEX, -1},
    {WITH_Q("maximize", "{diagonal: [1, 0, 0]}"), MNQP_NONCONVEX, -1},
};

START_TEST(classifies_and_solves_accordingly)
{
    mnqp_problem *problem = problem_from_text(CASES[_i].problem, NULL);
    mnqp_convexity kind = MNQP_LINEAR;
    double curvature = NAN;
    mnqp_error error;
    ASSERT_OK(mnqp_problem_convexity(problem, &kind, &curvature, &error), error);
    ck_assert_int_eq(kind, CASES[_i].kind);
    ck_assert_double_le(fabs(curvature - CASES[_i].curvature), -0.002 * CASES[_i].curvature);

    char log[LOG_SIZE];
    mnqp_options *options = logging_options(log);
    ASSERT_OK(mnqp_options_set(options, "digits", "exact", &error), error);
    ASSERT_OK(mnqp_options_set(options, "proof", "numerical", &error), error);
    mnqp_result *result = NULL;
    mnqp_code code = mnqp_solve(problem, options, &result, &error);
    if (kind == MNQP_NONCONVEX || kind == MNQP_NEARLY_CONVEX) {
        ck_assert_int_eq(code, MNQP_ERROR_NONCONVEX);
        ASSERT_HOLDS(error.message, "the most negative curvature");
    } else {
        ASSERT_OK(code, error);
        assert_optimum(result, (const double[]){1, 1, 1}, 3, 1e-12);
    }
    mnqp_result_free(result);
    mnqp_options_free(options);
    mnqp_problem_free(problem);
}
END_TEST

/* The stated saddle at 0 is a KKT point, and the true minimum lies in a corner. */
START_TEST(a_slightly_indefinite_objective_gives_way_to_a_recorded_neighbour)
{
    char log[LOG_SIZE];
    mnqp_options *options = logging_options(log);
    mnqp_result *result = solved_text("variables: 2\nobjective: {quadratic: [[100000, 100001], "
                                      "[100001, 100000]], linear: -200001}\n"
                                      "bounds: {lower: -1000, upper: 1000}",
                                      options);
    assert_optimum(result, (const double[]){1, 1}, 2, 1e-4);
    ASSERT_HOLDS(log, "a convex neighbour is solved in its place");
    ck_assert_double_ge(mnqp_result_figure(result, MNQP_DIGITS), 5);
    mnqp_result_free(result);
    mnqp_options_free(options);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("convexity");
    TCase *tests = tcase_create("convexity");
    tcase_add_loop_test(tests, classifies_and_solves_accordingly, 0, COUNT_OF(CASES));
    tcase_add_test(tests, a_slightly_indefinite_objective_gives_way_to_a_recorded_neighbour);
    suite_add_tcase(suite, tests);
    return suite;
}
