/* Ranges, the slack, shortest duals and conflicts on planted problems, each against plain solves.
 */
#include "stress/planted.h"
#include "support/solving.h"

enum { SEEDS = 40 };

/* The proof is numerical, so that no exact one hides what these searches decline. */
static mnqp_problem *planted(int seed, restatement how, mnqp_options *options)
{
    static planted_problem made;
    planted_make((uint64_t)seed, how, &made);
    char digits[16];
    (void)snprintf(digits, sizeof digits, "%d", made.digits);
    ck_assert_int_eq(mnqp_options_set(options, "digits", made.digits > 0 ? digits : "auto", NULL),
                     MNQP_OK);
    ck_assert_int_eq(mnqp_options_set(options, "proof", "numerical", NULL), MNQP_OK);
    mnqp_problem *problem = dense_to_problem(&made.problem);
    ck_assert_ptr_nonnull(problem);
    return problem;
}

static void set(mnqp_problem *problem, mnqp_data which, int index, double value)
{
    ck_assert_int_eq(mnqp_problem_set_entry(problem, which, index, value, NULL), MNQP_OK);
}

static double length_of(const double *values, int count)
{
    double length = 0;
    for (int k = 0; k < count; k++) {
        length = hypot(length, values[k]);
    }
    return length;
}

/* With a weight on one variable alone, the optimum nearest to a point beyond an end lies at that
 * end. Returns whether that solve was certified. */
static bool confirm_end(mnqp_problem *problem, const mnqp_options *options, int column, double end,
                        double beyond, double allowance)
{
    for (int j = 0; j < mnqp_problem_columns(problem); j++) {
        set(problem, MNQP_WEIGHTS, j, j == column);
    }
    set(problem, MNQP_NEAR, column, beyond);
    mnqp_result *result = solved(problem, options);
    bool certified = mnqp_result_status(result) == MNQP_OPTIMAL;
    double reached = mnqp_result_vector(result, MNQP_X)[column];
    ck_assert_msg(!certified || fabs(reached - (isinf(end) ? beyond : end)) <= allowance,
                  "column %d ends at %.15g, but a solve reaches %.15g", column, end, reached);
    mnqp_result_free(result);
    return certified;
}

static int confirm_ranges(mnqp_problem *problem, const mnqp_options *options,
                          const mnqp_result *result)
{
    const double *x = mnqp_result_vector(result, MNQP_X);
    double size = fmax(1, length_of(x, mnqp_problem_columns(problem)));
    int varying = 0;
    for (int end = 0; end < 2 * mnqp_problem_columns(problem) && end < 8; end++) {
        double value = mnqp_result_vector(result, end % 2 ? MNQP_GREATEST : MNQP_LEAST)[end / 2];
        if (isnan(value)) {
            ck_assert_ptr_nonnull(mnqp_result_note(result, 0));
            continue;
        }
        double beyond = (isinf(value) ? x[end / 2] : value) + (end % 2 ? size : -size);
        varying +=
            confirm_end(problem, options, end / 2, value, beyond, 1e-7 * (size + fabs(beyond))) &&
            value != x[end / 2];
    }
    return varying;
}

START_TEST(ranges_end_where_projections_do)
{
    mnqp_options *ranges = OPTIONS("ranges", "true"), *plain = mnqp_options_new();
    int varying = 0;
    for (int seed = 1; seed <= SEEDS; seed++) {
        mnqp_problem_free(planted(seed, (restatement)_i, plain));
        mnqp_problem *problem = planted(seed, (restatement)_i, ranges);
        mnqp_result *result = solved(problem, ranges);
        bool optimal = mnqp_result_status(result) == MNQP_OPTIMAL;
        ck_assert(optimal == (mnqp_result_vector(result, MNQP_LEAST) != NULL));
        varying += optimal ? confirm_ranges(problem, plain, result) : 0;
        mnqp_result_free(result);
        mnqp_problem_free(problem);
    }
    ck_assert_int_gt(varying, SEEDS / 2);
    mnqp_options_free(ranges);
    mnqp_options_free(plain);
}
END_TEST

/* With the digits given, Q has rank 1 and the optima are a + 5b/7 = 4; read exactly, it has one. */
START_TEST(rounding_does_not_narrow_the_ranges)
{
    mnqp_options *options = OPTIONS("ranges", "true", "digits", "9");
    mnqp_result *result =
        solved_text("variables: [a, b]\nbounds: {lower: 0}\nobjective:\n"
                    "  quadratic: [[1, 0.714285714], [0.714285714, 0.510204082]]\n"
                    "  linear: [-4, -2.85714286]\n",
                    options);
    assert_same_values(mnqp_result_vector(result, MNQP_LEAST), (double[]){0, 0}, 2);
    ck_assert_double_le(
        dense_error(mnqp_result_vector(result, MNQP_GREATEST), (double[]){4, 5.6}, 2), 1e-7);
    mnqp_result_free(result);
    mnqp_options_free(options);
}
END_TEST

/* Returns whether they were shorter than those that the solve gives unasked. */
static bool confirm_duals(const mnqp_problem *problem, mnqp_options *options,
                          const mnqp_result *result)
{
    int rows = mnqp_problem_rows(problem);
    const double *y = mnqp_result_vector(result, MNQP_ROW_DUALS);
    ck_assert_int_eq(mnqp_options_set(options, "duals", "any", NULL), MNQP_OK);
    mnqp_result *any = solved(problem, options);
    const double *other = mnqp_result_vector(any, MNQP_ROW_DUALS);
    /* The projection of 0 on a convex set makes no obtuse angle with any of its points. */
    double product = 0, length = length_of(y, rows), other_length = length_of(other, rows);
    for (int i = 0; i < rows; i++) {
        product += y[i] * (other[i] - y[i]);
    }
    ck_assert_double_ge(product, -1e-7 * (1 + length) * (1 + other_length));
    bool moved = dense_error(other, y, rows) > 1e-5;
    ck_assert(!moved || mnqp_result_dual_uniqueness(result) != MNQP_UNIQUE);
    mnqp_result_free(any);
    return moved;
}

START_TEST(the_duals_are_the_shortest)
{
    int optimal = 0, certified = 0, shortened = 0;
    for (int seed = 1; seed <= 2 * SEEDS; seed++) {
        mnqp_options *options = OPTIONS("duals", "shortest");
        mnqp_problem *problem = planted(seed, (restatement)_i, options);
        mnqp_result *result = solved(problem, options);
        optimal += mnqp_result_status(result) == MNQP_OPTIMAL;
        if (mnqp_result_duals_are_shortest(result)) {
            certified++;
            shortened += confirm_duals(problem, options, result);
        } else {
            ck_assert_ptr_nonnull(
                mnqp_result_status(result) == MNQP_OPTIMAL ? mnqp_result_note(result, 0) : "");
        }
        mnqp_result_free(result);
        mnqp_problem_free(problem);
        mnqp_options_free(options);
    }
    ck_assert_int_ge(certified, _i == ROUNDED ? optimal / 4 : 9 * optimal / 10);
    ck_assert_int_gt(shortened, 0);
}
END_TEST

/* The problem with no limits but those of the conflict, less the one that is dropped. */
static mnqp_status status_without(int seed, restatement how, const mnqp_result *result, int dropped)
{
    mnqp_options *options = mnqp_options_new();
    mnqp_problem *whole = planted(seed, how, options), *part = planted(seed, how, options);
    const int no_entries[MOST_COLUMNS + 1] = {0};
    ck_assert_int_eq(mnqp_problem_set_matrix(part, MNQP_MATRIX_Q, no_entries, NULL, NULL, NULL),
                     MNQP_OK);
    for (int k = 0; k < mnqp_problem_columns(part); k++) {
        set(part, MNQP_COST, k, 0);
        set(part, MNQP_LOWER, k, -INFINITY);
        set(part, MNQP_UPPER, k, INFINITY);
    }
    for (int k = 0; k < mnqp_problem_rows(part); k++) {
        set(part, MNQP_ROW_LOWER, k, -INFINITY);
        set(part, MNQP_ROW_UPPER, k, INFINITY);
    }
    const mnqp_limit *limit = NULL;
    for (int k = 0; (limit = mnqp_result_conflict(result, k)) != NULL; k++) {
        mnqp_data which = (limit->is_row ? MNQP_ROW_LOWER : MNQP_LOWER) + limit->is_upper;
        if (k != dropped) {
            set(part, which, limit->index, mnqp_problem_data(whole, which)[limit->index]);
        }
    }
    mnqp_result *solved_part = solved(part, options);
    mnqp_status status = mnqp_result_status(solved_part);
    mnqp_result_free(solved_part);
    mnqp_problem_free(whole);
    mnqp_problem_free(part);
    mnqp_options_free(options);
    return status;
}

START_TEST(no_limit_of_a_conflict_can_be_left_out)
{
    mnqp_options *options = OPTIONS("conflict", "true");
    int minimal = 0;
    for (int seed = 1; seed <= 4 * SEEDS; seed++) {
        mnqp_problem *problem = planted(seed, (restatement)_i, options);
        mnqp_result *result = solved(problem, options);
        bool infeasible = mnqp_result_status(result) == MNQP_INFEASIBLE;
        ck_assert(infeasible == (mnqp_result_conflict(result, 0) != NULL));
        ck_assert(!infeasible ||
                  status_without(seed, (restatement)_i, result, -1) == MNQP_INFEASIBLE);
        minimal += mnqp_result_conflict_is_minimal(result);
        for (int k = 0;
             mnqp_result_conflict_is_minimal(result) && mnqp_result_conflict(result, k) != NULL;
             k++) {
            ck_assert_int_ne(status_without(seed, (restatement)_i, result, k), MNQP_INFEASIBLE);
        }
        mnqp_result_free(result);
        mnqp_problem_free(problem);
    }
    ck_assert_int_gt(minimal, 3);
    mnqp_options_free(options);
}
END_TEST

static bool is_linear(const mnqp_problem *problem)
{
    const int *start = NULL, *index = NULL;
    const double *value = NULL;
    mnqp_problem_matrix(problem, MNQP_MATRIX_Q, &start, &index, &value);
    return start[mnqp_problem_columns(problem)] == 0;
}

START_TEST(a_slack_trades_objective_for_length)
{
    mnqp_options *slack = OPTIONS("slack", "0.1"), *plain = mnqp_options_new();
    int shorter = 0;
    for (int seed = 1; seed <= 3 * SEEDS; seed++) {
        mnqp_problem_free(planted(seed, (restatement)_i, plain));
        mnqp_problem *problem = planted(seed, (restatement)_i, slack);
        mnqp_result *best = is_linear(problem) ? solved(problem, plain) : NULL;
        mnqp_result *within = best != NULL ? solved(problem, slack) : NULL;
        if (within != NULL && mnqp_result_status(within) == MNQP_OPTIMAL) {
            double objective = mnqp_result_figure(best, MNQP_OBJECTIVE);
            double ratio = (1 + mnqp_result_figure(within, MNQP_NORM)) /
                           (1 + mnqp_result_figure(best, MNQP_NORM));
            ck_assert_double_eq(mnqp_result_figure(within, MNQP_BEST_OBJECTIVE), objective);
            ck_assert_double_le(mnqp_result_figure(within, MNQP_OBJECTIVE) - objective,
                                0.1001 * fabs(objective) + 1e-9);
            ck_assert_double_le(ratio, _i == ROUNDED ? 1 + 1e-3 : 1 + 1e-9);
            shorter += ratio < 0.999;
        }
        mnqp_result_free(best);
        mnqp_result_free(within);
        mnqp_problem_free(problem);
    }
    ck_assert_int_gt(shorter, 3);
    mnqp_options_free(slack);
    mnqp_options_free(plain);
}
END_TEST

static bool stop_at_stage(void *wanted, const char *stage, int iteration, double merit)
{
    (void)iteration;
    (void)merit;
    return strcmp(stage, wanted) == 0;
}

static mnqp_result *stopped_in(const char *stage, const char *value, const char *path)
{
    mnqp_options *options = OPTIONS(stage, value);
    mnqp_problem *problem = NULL;
    mnqp_error error;
    ASSERT_OK(mnqp_problem_read(path, NULL, &problem, &error), error);
    mnqp_options_set_progress(options, stop_at_stage, (void *)stage);
    mnqp_result *result = solved(problem, options);
    ck_assert(mnqp_result_was_stopped(result));
    ASSERT_HOLDS(mnqp_result_note(result, 0), "the search was stopped");
    mnqp_problem_free(problem);
    mnqp_options_free(options);
    return result;
}

START_TEST(a_stopped_search_says_what_is_missing)
{
    mnqp_result *result = stopped_in("ranges", "true", SOURCE_ROOT "/data/many-optima.qps");
    ck_assert_int_eq(mnqp_result_status(result), MNQP_OPTIMAL);
    ck_assert(isnan(mnqp_result_vector(result, MNQP_LEAST)[0]));
    ck_assert_double_eq(mnqp_result_vector(result, MNQP_LEAST)[2], 4);
    mnqp_result_free(result);
    result = stopped_in("duals", "shortest", SOURCE_ROOT "/data/two-plants.yaml");
    ck_assert(!mnqp_result_duals_are_shortest(result));
    mnqp_result_free(result);
    result = stopped_in("conflict", "true", SOURCE_ROOT "/data/overbooked.yaml");
    ck_assert(!mnqp_result_conflict_is_minimal(result) && mnqp_result_conflict(result, 3) != NULL);
    mnqp_result_free(result);
}
END_TEST

START_TEST(a_marked_column_may_vary_in_a_unique_optimum)
{
    mnqp_problem *problem = problem_from_text(
        "variables: [t, a]\nobjective: {linear: {a: 1}}\nbounds: {lower: 0, upper: 5}\n", NULL);
    mnqp_options *options = OPTIONS("ranges", "true");
    for (int marked = 0; marked <= 1; marked++) {
        ck_assert_int_eq(mnqp_problem_set_auxiliary(problem, 0, marked, NULL), MNQP_OK);
        mnqp_result *result = solved(problem, options);
        ck_assert_int_eq(mnqp_result_uniqueness(result), marked ? MNQP_UNIQUE : MNQP_MANY);
        assert_same_values(mnqp_result_vector(result, MNQP_GREATEST), (double[]){5, 0}, 2);
        mnqp_result_free(result);
    }
    mnqp_options_free(options);
    mnqp_problem_free(problem);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("explore");
    TCase *all = tcase_create("all");
    tcase_set_tags(all, NUMERICAL);
    tcase_set_timeout(all, 600);
    tcase_add_loop_test(all, ranges_end_where_projections_do, 0, ROUNDED);
    tcase_add_test(all, rounding_does_not_narrow_the_ranges);
    tcase_add_loop_test(all, the_duals_are_the_shortest, 0, RESTATEMENTS);
    tcase_add_loop_test(all, no_limit_of_a_conflict_can_be_left_out, 0, RESTATEMENTS);
    tcase_add_loop_test(all, a_slack_trades_objective_for_length, 0, RESTATEMENTS);
    tcase_add_test(all, a_stopped_search_says_what_is_missing);
    tcase_add_test(all, a_marked_column_may_vary_in_a_unique_optimum);
    suite_add_tcase(suite, all);
    return suite;
}
