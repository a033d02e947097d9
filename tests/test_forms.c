/* The forms, by their answers: the examples, Busa's tables, and equivalent statements. */
#include <math.h>
#include <stdarg.h>

#include "base/error.h"
#include "base/random.h"
#include "support/reading.h"

#define DATA SOURCE_ROOT "/data/"

enum { TEXT_SIZE = 65536, MOST_VALUES = 8 };

static void append(char text[TEXT_SIZE], const char *format, ...) PRINTF_LIKE(2, 3);

static void append(char text[TEXT_SIZE], const char *format, ...)
{
    size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    int added = vsnprintf(text + used, TEXT_SIZE - used, format, arguments);
    va_end(arguments);
    ck_assert_uint_lt(used + (size_t)added, TEXT_SIZE);
}

static void load_example(const char *name, char text[TEXT_SIZE])
{
    char path[SCRATCH_PATH_SIZE];
    snprintf(path, sizeof path, DATA "%s", name);
    FILE *file = fopen(path, "r");
    ck_assert_ptr_nonnull(file);
    text[fread(text, 1, TEXT_SIZE - 1, file)] = '\0';
    ck_assert_int_eq(fclose(file), 0);
}

typedef struct {
    mnqp_status status;
    int count, auxiliary;
    double objective, x[4 * MOST_VALUES];
} answer;

static answer solve(const char *text, const mnqp_options *options)
{
    mnqp_problem *problem = NULL;
    mnqp_result *result = NULL;
    mnqp_error error = {0};
    ASSERT_OK(mnqp_problem_parse(text, strlen(text), DATA "p", options, &problem, &error), error);
    ASSERT_OK(mnqp_solve(problem, options, &result, &error), error);
    answer found = {.status = mnqp_result_status(result),
                    .count = mnqp_problem_columns(problem),
                    .auxiliary = mnqp_problem_auxiliary_columns(problem),
                    .objective = mnqp_result_figure(result, MNQP_OBJECTIVE)};
    const double *x = mnqp_result_vector(result, MNQP_X);
    ck_assert_int_le(found.count, COUNT_OF(found.x));
    for (int j = 0; x != NULL && j < found.count; j++) {
        found.x[j] = x[j];
    }
    mnqp_result_free(result);
    mnqp_problem_free(problem);
    return found;
}

static void assert_optimum(const answer *found, double objective, const double x[], int count,
                           double tolerance)
{
    ck_assert_int_eq(found->status, MNQP_OPTIMAL);
    ck_assert_double_eq_tol(found->objective, objective, tolerance);
    ck_assert_int_eq(found->count, count);
    for (int j = 0; j < count; j++) {
        ck_assert_double_eq_tol(found->x[j], x[j], tolerance);
    }
}

static const struct {
    const char *file;
    int count;
    double objective, x[MOST_VALUES];
} EXAMPLES[] = {
    {"many-optima.qps", 3, 88, {3, 5, 4}},
    {"strictly-convex.yaml", 3, -3, {2, 1, -6}},
    {"parametric.yaml", 2, -0.625, {0.5, 1}},
    {"flat-valley.yaml", 2, 0, {0, 3}},
    {"slack-and-shift.yaml", 3, -18, {2.5, 2.5, 1}},
    {"nearest.yaml", 2, -100, {5, 5}},
    {"blocks.yaml", 4, -16, {3.5, 0.5, -2.75, -2.75}},
    {"absolute-values.yaml", 4, 1.5333, {0.92, -0.84, 0.75, 0.17}},
    {"absolute-tie.yaml", 3, 7, {2.5, -2.5, 0}},
    {"pair-trading.yaml", 6, 0.286875, {-1.75, 1, -7.25, 1.75, -9, 8.25}},
    {"bundle.yaml", 5, 2.5, {0.25, 0.5, 0.25, -2, 0}},
    {"portfolio-long.yaml",
     8,
     5.40194796425677e-05,
     {0.948149921186722, 0, 0, 0, 0, 0, 0.0187899137599748, 0.0330601650533027}},
    {"portfolio-short.yaml",
     8,
     0,
     {0.509732096370347, 0.220446995913835, -0.175601339006078, -0.116102632139648,
      -0.0372116502929027, 0.3908477164719, 0.152232763953294, 0.0556560487292525}},
    /* The budget, the return and the leverage are all active, and there is no gold. */
    {"portfolio-leverage.yaml", 4, 0.025038, {-0.3, 0.45, 0.85, 0}},
};

START_TEST(examples_give_their_answers)
{
    char text[TEXT_SIZE];
    load_example(EXAMPLES[_i].file, text);
    answer found = solve(text, NULL);
    assert_optimum(&found, EXAMPLES[_i].objective, EXAMPLES[_i].x, EXAMPLES[_i].count, 1e-8);
}
END_TEST

/* The tolerance is half a unit in the last place that the paper prints. */
START_TEST(table_1_of_busa_is_reproduced)
{
    static const struct {
        const char *alpha;
        double x[2], tolerance[2];
    } ROWS[] = {{"0.1", {0.27027, 0.2973}, {5e-6, 5e-5}},
                {"0.01", {0.14925, 1.5075}, {5e-6, 5e-5}},
                {"0.001", {0.02725, 2.7275}, {5e-6, 5e-5}},
                {"0.0001", {0.0029700, 2.9703}, {5e-8, 5e-5}},
                {"0.00001", {0.0002997, 2.9970}, {5e-8, 5e-5}}};
    char text[TEXT_SIZE];
    load_example("flat-valley.yaml", text);
    mnqp_options *options = mnqp_options_new();
    ck_assert_int_eq(mnqp_options_set(options, "method", "tr", NULL), MNQP_OK);
    ck_assert_int_eq(mnqp_options_set(options, "tr-weights", ROWS[_i].alpha, NULL), MNQP_OK);
    answer found = solve(text, options);
    ck_assert_int_eq(found.status, MNQP_INACCURATE);
    ck_assert_double_eq_tol(found.x[0], ROWS[_i].x[0], ROWS[_i].tolerance[0]);
    ck_assert_double_eq_tol(found.x[1], ROWS[_i].x[1], ROWS[_i].tolerance[1]);
    mnqp_options_free(options);
}
END_TEST

START_TEST(table_2_of_busa_is_reproduced_by_both_penalties)
{
    static const struct {
        const char *alpha;
        double x[4], objective;
    } ROWS[] = {{"0.1", {0.87503, -0.75615, 0.75305, 0.12808}, 1.6346},
                {"0.01", {0.91502, -0.83086, 0.75041, 0.16543}, 1.5440},
                {"0.001", {0.9195, -0.83908, 0.75004, 0.16954}, 1.5344},
                {"0.0001", {0.91995, -0.83991, 0.75, 0.16995}, 1.5334},
                {"0.00001", {0.91999, -0.83999, 0.75, 0.17}, 1.5333}};
    char text[TEXT_SIZE];
    load_example("absolute-values.yaml", text);
    append(text, "regularize: {alpha: %s, penalty: %s}", ROWS[_i / 2].alpha,
           _i % 2 == 0 ? "parts" : "sum");
    answer found = solve(text, NULL);
    ck_assert_int_eq(found.status, MNQP_OPTIMAL);
    ck_assert_int_eq(found.auxiliary, 8);
    ck_assert_double_eq_tol(found.objective, ROWS[_i / 2].objective, 5e-5);
    for (int j = 0; j < 4; j++) {
        ck_assert_double_eq_tol(found.x[j], ROWS[_i / 2].x[j], 5e-6);
    }
}
END_TEST

START_TEST(the_penalties_are_matrices_11_and_12)
{
    static const char *const TEXTS[] = {
        "variables: [a, plus(a)]\nregularize: {alpha: 3}",
        "variables: [a, plus(a)]\nregularize: {alpha: 3, penalty: sum}\nsense: max"};
    mnqp_problem *problem = problem_from_text(TEXTS[_i], NULL);
    const int *start = NULL, *index = NULL;
    const double *value = NULL;
    mnqp_problem_matrix(problem, MNQP_MATRIX_Q, &start, &index, &value);
    ck_assert_int_eq(start[2], 0);
    ck_assert_int_eq(start[6], _i == 0 ? 4 : 8);
    for (int p = 0; p < start[6]; p++) {
        ck_assert_double_eq(value[p], _i == 0 ? 3 : -3);
    }
    assert_same_values(mnqp_problem_data(problem, MNQP_WEIGHTS), (double[]){1, 1, 0, 0, 0, 0}, 6);
    ck_assert_str_eq(mnqp_problem_column_name(problem, 2), "plus(a)_2");
    mnqp_problem_free(problem);
}
END_TEST

START_TEST(an_absolute_cost_shrinks_towards_zero)
{
    answer found = solve("variables: 3\nobjective: {quadratic: {diagonal: 1}, "
                         "linear: [-3, 0.5, 2], abs: 1}",
                         NULL);
    assert_optimum(&found, -2.5, (double[]){2, 0, -1}, 3, 1e-9);
}
END_TEST

static void append_list(char text[TEXT_SIZE], const int values[], int count)
{
    for (int j = 0; j < count; j++) {
        append(text, "%s%d", j == 0 ? "[" : ", ", values[j]);
    }
    append(text, "]");
}

static void draw(random_stream *random, int least, int most, int values[], int count)
{
    for (int j = 0; j < count; j++) {
        values[j] = random_integer(random, least, most);
    }
}

/* q'|x| + p'x <= s, once as it stands and once as a row for each pattern of signs. */
static void append_absolute_row(random_stream *random, int n, char split[TEXT_SIZE],
                                char expanded[TEXT_SIZE])
{
    int q[MOST_VALUES], p[MOST_VALUES], row[MOST_VALUES], limit = random_integer(random, -1, 6);
    draw(random, 0, 3, q, n);
    draw(random, -2, 2, p, n);
    append(split, "- {upper: %d, abs: ", limit);
    append_list(split, q, n);
    append(split, ", linear: ");
    append_list(split, p, n);
    append(split, "}\n");
    for (unsigned signs = 0; signs < 1U << (unsigned)n; signs++) {
        for (int j = 0; j < n; j++) {
            row[j] = p[j] + ((signs >> (unsigned)j & 1U) != 0 ? q[j] : -q[j]);
        }
        append(expanded, "- {upper: %d, linear: ", limit);
        append_list(expanded, row, n);
        append(expanded, "}\n");
    }
}

/* Small whole numbers and a Q of low rank make ties, and so many optima, common. */
START_TEST(absolute_rows_agree_with_their_linear_rows)
{
    static char split[TEXT_SIZE], expanded[TEXT_SIZE];
    random_stream random = {2012};
    int optimal = 0;
    for (int trial = 0; trial < 300; trial++) {
        int n = random_integer(&random, 1, 5), values[MOST_VALUES];
        split[0] = '\0';
        append(split, "variables: %d\nobjective:\n  linear: ", n);
        draw(&random, -2, 2, values, n);
        append_list(split, values, n);
        append(split, "\n  quadratic: {factor: [{}");
        for (int rank = random_integer(&random, 0, n); rank > 0; rank--) {
            draw(&random, -1, 1, values, n);
            append(split, ", ");
            append_list(split, values, n);
        }
        append(split, "]}\nconstraints:\n");
        memcpy(expanded, split, strlen(split) + 1);
        for (int rows = random_integer(&random, 1, 3); rows > 0; rows--) {
            append_absolute_row(&random, n, split, expanded);
        }
        answer found = solve(split, NULL), wanted = solve(expanded, NULL);
        ck_assert_msg(found.status == wanted.status && found.status < MNQP_INACCURATE,
                      "statuses %d and %d for %s", found.status, wanted.status, split);
        if (wanted.status == MNQP_OPTIMAL) {
            assert_optimum(&found, wanted.objective, wanted.x, wanted.count, 1e-8);
            optimal++;
        }
    }
    ck_assert_int_gt(optimal, 150);
}
END_TEST

START_TEST(a_wide_factor_is_kept_and_agrees_with_its_product)
{
    enum { N = 24 };
    static char factored[TEXT_SIZE], multiplied[TEXT_SIZE];
    random_stream random = {4};
    int f[2][N], row[N];
    draw(&random, 1, 3, f[0], N);
    draw(&random, -3, 3, f[1], N);
    append(factored, "variables: %d\nbounds: {lower: 0}\nobjective:\n  linear: -1\n", N);
    append(multiplied, "%s  quadratic:\n", factored);
    append(factored, "  quadratic: {factor: [");
    for (int k = 0; k < 2; k++) {
        append_list(factored, f[k], N);
        append(factored, k == 0 ? ", " : "]}");
    }
    for (int i = 0; i < N; i++) {
        for (int j = 0; j < N; j++) {
            row[j] = f[0][i] * f[0][j] + f[1][i] * f[1][j];
        }
        append(multiplied, "\n  - ");
        append_list(multiplied, row, N);
    }
    answer found = solve(factored, NULL), wanted = solve(multiplied, NULL);
    ck_assert_int_eq(found.auxiliary, 2);
    ck_assert_int_eq(wanted.status, MNQP_OPTIMAL);
    assert_optimum(&found, wanted.objective, wanted.x, wanted.count, 1e-8);
}
END_TEST

START_TEST(returns_give_a_factor_of_one_row_less_than_the_periods)
{
    answer found = solve("form: portfolio\nreturns: [[0.1, 1, 3], [0.1, 2, 1], [0.1, 6, 2]]\n"
                         "bounds: {upper: {x1: 0}}",
                         NULL);
    /* The last two assets have the covariance [7, -1/2; -1/2, 1]. */
    ck_assert_int_eq(found.auxiliary, 2);
    assert_optimum(&found, 0.75, (double[]){0, 1.0 / 6, 5.0 / 6}, 3, 1e-9);
}
END_TEST

static void assert_indefinite(const char *text, const char *cause)
{
    mnqp_problem *problem = NULL;
    mnqp_error error = {0};
    ck_assert_int_eq(mnqp_problem_parse(text, strlen(text), "p", NULL, &problem, &error),
                     MNQP_ERROR_NONCONVEX);
    ASSERT_HOLDS(error.message, cause);
    ASSERT_HOLDS(error.message, "repair: clip");
}

START_TEST(a_rounded_covariance_is_refused_until_it_is_repaired)
{
    char text[TEXT_SIZE], log[LOG_SIZE];
    load_example("portfolio-rounded.yaml", text);
    mnqp_options *options = logging_options(log);
    answer found = solve(text, options);
    ck_assert_int_eq(found.status, MNQP_OPTIMAL);
    ck_assert(found.objective >= 0 && found.objective < 1e-4);
    ASSERT_HOLDS(log, "the covariance was repaired");
    mnqp_options_free(options);

    *strstr(text, "repair: clip") = '#';
    assert_indefinite(text, "rounding its entries explains");
    assert_indefinite("form: portfolio\ncovariance: [[1, 2], [2, 1]]", "more than rounding");
}
END_TEST

/* The eigenvalues of [1, 2; 2, 1] are 3 and -1, so clipping leaves 3/2 in every entry. */
START_TEST(clipping_gives_the_nearest_semidefinite_matrix)
{
    answer found = solve("form: portfolio\ncovariance: [[1, 2], [2, 1]]\nrepair: clip", NULL);
    assert_optimum(&found, 1.5, (double[]){0.5, 0.5}, 2, 1e-9);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("forms");
    TCase *tests = tcase_create("forms");
    tcase_set_timeout(tests, 120);
    tcase_add_loop_test(tests, examples_give_their_answers, 0, COUNT_OF(EXAMPLES));
    tcase_add_loop_test(tests, table_1_of_busa_is_reproduced, 0, 5);
    tcase_add_loop_test(tests, table_2_of_busa_is_reproduced_by_both_penalties, 0, 10);
    tcase_add_loop_test(tests, the_penalties_are_matrices_11_and_12, 0, 2);
    tcase_add_test(tests, an_absolute_cost_shrinks_towards_zero);
    tcase_add_test(tests, absolute_rows_agree_with_their_linear_rows);
    tcase_add_test(tests, a_wide_factor_is_kept_and_agrees_with_its_product);
    tcase_add_test(tests, returns_give_a_factor_of_one_row_less_than_the_periods);
    tcase_add_test(tests, a_rounded_covariance_is_refused_until_it_is_repaired);
    tcase_add_test(tests, clipping_gives_the_nearest_semidefinite_matrix);
    suite_add_tcase(suite, tests);
    return suite;
}
