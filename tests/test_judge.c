/* The numerical verdict is local, has no units, and counts conditioning. */
#include "base/random.h"
#include "proof/numerical/printed.h"
#include "stress/planted.h"
#include "support/solving.h"

enum { SEEDS = 150 };

static mnqp_result *solved_numerically(const dense_problem *dense)
{
    mnqp_options *options = OPTIONS("proof", "numerical", "digits", "exact");
    mnqp_result *result = solved_dense(dense, options);
    mnqp_options_free(options);
    return result;
}

/* Returns the units of the columns in `unit`. */
static void scale_by_powers_of_two(dense_problem *dense, random_stream *random, double unit[])
{
    double of_objective = ldexp(1, random_integer(random, -30, 30));
    for (int j = 0; j < dense->columns; j++) {
        unit[j] = ldexp(1, random_integer(random, -10, 10));
        dense_scale_column(dense, j, unit[j]);
        dense->weight[j] *= unit[j] * unit[j];
        dense->cost[j] *= of_objective;
        for (int k = 0; k < dense->columns; k++) {
            dense->q[j][k] *= of_objective;
        }
    }
    for (int i = 0; i < dense->rows; i++) {
        dense_scale_row(dense, i, ldexp(1, random_integer(random, -30, 30)));
    }
}

/* One more variable at a cost of 1e15, and one more row that demands 1e15 of it. */
static void append_huge_block(dense_problem *dense)
{
    int j = dense->columns++, i = dense->rows++;
    dense->a[i][j] = dense->weight[j] = 1;
    dense->cost[j] = dense->lower[MOST_COLUMNS + i] = 1e15;
    dense->lower[j] = 0;
    dense->upper[j] = dense->upper[MOST_COLUMNS + i] = INFINITY;
}

/* Whether both are certified; then they must say the same. */
static bool assert_same_verdict(const mnqp_result *first, const mnqp_result *second,
                                const double unit[], int columns)
{
    if (first->status == MNQP_INACCURATE || second->status == MNQP_INACCURATE) {
        return false;
    }
    ck_assert_int_eq(first->status, second->status);
    ck_assert(first->uniqueness == second->uniqueness || first->uniqueness == MNQP_UNDECIDED ||
              second->uniqueness == MNQP_UNDECIDED);
    double x[MOST_COLUMNS];
    for (int j = 0; first->status == MNQP_OPTIMAL && j < columns; j++) {
        x[j] = second->vector[MNQP_X][j] * unit[j];
    }
    ck_assert(first->status != MNQP_OPTIMAL ||
              dense_error(x, first->vector[MNQP_X], columns) <= 1e-6);
    return true;
}

START_TEST(units_and_unrelated_blocks_change_no_verdict)
{
    static planted_problem planted;
    int compared = 0;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        planted_make(seed, STATED_PLAINLY, &planted);
        dense_problem *dense = &planted.problem;
        int columns = dense->columns;
        mnqp_result *first = solved_numerically(dense);
        double unit[MOST_COLUMNS];
        for (int j = 0; j < columns; j++) {
            unit[j] = 1;
        }
        if (_i != 1) {
            scale_by_powers_of_two(dense, &(random_stream){seed}, unit);
        }
        if (_i != 0 && columns < MOST_COLUMNS && dense->rows < MOST_ROWS) {
            append_huge_block(dense);
        }
        mnqp_result *second = solved_numerically(dense);
        compared += assert_same_verdict(first, second, unit, columns);
        mnqp_result_free(first);
        mnqp_result_free(second);
    }
    /* The methods share one scale among all blocks, so a huge one makes them fail more often. */
    ck_assert_int_ge(compared, _i == 0 ? SEEDS * 9 / 10 : SEEDS * 6 / 10);
}
END_TEST

/* Moves x by 1e-5 of its length towards a point, and restates the figures to match. */
static void move_x(mnqp_result *result, const mnqp_problem *problem, const double *towards)
{
    double *x = result->vector[MNQP_X], length = 0, distance = 0;
    for (int j = 0; j < result->columns; j++) {
        length = hypot(length, x[j]);
        distance = hypot(distance, towards[j] - x[j]);
    }
    for (int j = 0; j < result->columns; j++) {
        x[j] += 1e-5 * length * (towards[j] - x[j]) / distance;
    }
    judged_data data;
    printed_report report;
    ck_assert(judged_data_new(&data, problem, &problem->numbers, false));
    ck_assert_int_eq(printed_measure(&data, result, MNQP_OPTIMAL, CONDITION_PRIMAL, &report, NULL),
                     MNQP_OK);
    pool_release(&data.pool);
    result->figure[MNQP_OBJECTIVE] = report.objective;
    result->figure[MNQP_NORM] = report.norm;
}

/* Where there is another optimum, x moves towards that, and so stays optimal. */
START_TEST(check_rejects_an_x_that_has_moved)
{
    static planted_problem planted;
    int moved = 0, along_face = 0;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        planted_make(seed, STATED_PLAINLY, &planted);
        dense_problem *dense = &planted.problem;
        mnqp_problem *problem = dense_to_problem(dense);
        mnqp_result *result = solved_numerically(dense);
        random_stream random = {seed};
        for (int j = 0; j < dense->columns; j++) {
            dense->near[j] = (1 + fabs(planted.x[j])) * random_normal(&random);
        }
        mnqp_result *other = solved_numerically(dense);
        if (result->status == MNQP_OPTIMAL && result->figure[MNQP_NORM] > 1e-3) {
            bool has_other =
                other->status == MNQP_OPTIMAL &&
                dense_error(other->vector[MNQP_X], result->vector[MNQP_X], dense->columns) > 1e-4;
            move_x(result, problem, has_other ? other->vector[MNQP_X] : dense->near);
            bool holds = true;
            char reason[MNQP_MESSAGE_SIZE];
            ck_assert_int_eq(mnqp_result_check(result, problem, &holds, reason, NULL), MNQP_OK);
            ck_assert_msg(!holds, "seed %d", (int)seed);
            moved++;
            along_face += has_other;
        }
        mnqp_result_free(result);
        mnqp_result_free(other);
        mnqp_problem_free(problem);
    }
    ck_assert(moved > SEEDS * 2 / 3 && along_face > SEEDS / 3);
}
END_TEST

#define FAINT_BOWL(coefficient)                                                                    \
    "variables: 2\nobjective: {quadratic: {diagonal: 1e-12}, linear: 1}\n"                         \
    "constraints: [{linear: " coefficient ", equals: 2.2}]"

static const struct {
    const char *problem;
    mnqp_status status;
    mnqp_uniqueness uniqueness;
    double x[2];
} CASES[] = {
    /* An optimal set is no point for being short beside x. */
    {"Minimize\n x + y\nSubject To\n x + y >= 8e9\nBounds\n x <= 5\nEnd",
     MNQP_OPTIMAL,
     MNQP_MANY,
     {5, 8e9 - 5}},
    /* Rounding a coefficient moves x by 1e-4, unless the coefficient is a written one. */
    {FAINT_BOWL("1.1"), MNQP_OPTIMAL, MNQP_UNIQUE, {1, 1}},
    {FAINT_BOWL("1.1000000000001"), MNQP_INACCURATE, MNQP_UNDECIDED, {0}},
};

START_TEST(what_is_claimed_is_true)
{
    mnqp_options *options = OPTIONS("proof", "numerical", "digits", "exact");
    mnqp_result *result = solved_text(CASES[_i].problem, options);
    ck_assert_str_eq(mnqp_status_name(result->status), mnqp_status_name(CASES[_i].status));
    ck_assert_int_eq(result->uniqueness, CASES[_i].uniqueness);
    if (CASES[_i].status == MNQP_OPTIMAL) {
        assert_optimum(result, CASES[_i].x, 2, 1e-12);
    }
    mnqp_result_free(result);
    mnqp_options_free(options);
}
END_TEST

START_TEST(a_huge_row_excuses_no_other)
{
    const char *text = "Minimize\n y + z\nSubject To\n y >= 1\n y <= 0.9999\n y + z >= 1e15\nEnd";
    mnqp_options *options = OPTIONS("proof", _i == 0 ? "auto" : "numerical");
    mnqp_result *result = solved_text(text, options);
    ck_assert(result->status == MNQP_INFEASIBLE || (_i == 1 && result->status == MNQP_INACCURATE));
    mnqp_result_free(result);
    mnqp_options_free(options);
}
END_TEST

/* Only rounding curves the way to a far limit, and a held column seems to confirm its multiplier.
 */
START_TEST(a_held_column_vouches_for_no_multiplier)
{
    static planted_problem planted;
    planted_make(164917, WITH_LOOSE_ROWS, &planted);
    mnqp_result *result = solved_numerically(&planted.problem);
    ck_assert(result->status == MNQP_INACCURATE ||
              dense_error(result->vector[MNQP_X], planted.x, planted.problem.columns) <= 1e-6);
    mnqp_result_free(result);
}
END_TEST

/* In these, the rounding to the stated digits is magnified beyond what `optimal` promises. */
static const uint64_t MAGNIFYING_SEEDS[] = {735,   1857,  5139,  6402, 8340,
                                            11424, 13392, 14418, 15775};

START_TEST(stated_digits_count_with_their_conditioning)
{
    static planted_problem planted;
    planted_make(MAGNIFYING_SEEDS[_i], ROUNDED, &planted);
    char digits[16];
    (void)snprintf(digits, sizeof digits, "%d", planted.digits);
    mnqp_options *options = OPTIONS("digits", digits);
    mnqp_result *result = solved_dense(&planted.problem, options);
    if (result->status != MNQP_INACCURATE) {
        assert_optimum(result, planted.x, planted.problem.columns,
                       fmax(1e-6, pow(10, 4 - planted.digits)));
    } else {
        ck_assert(result->vector[MNQP_X] != NULL && mnqp_result_note(result, 0) != NULL);
    }
    mnqp_result_free(result);
    mnqp_options_free(options);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("judge");
    TCase *tests = tcase_create("judge");
    tcase_set_tags(tests, NUMERICAL);
    tcase_add_loop_test(tests, units_and_unrelated_blocks_change_no_verdict, 0, 3);
    tcase_add_test(tests, check_rejects_an_x_that_has_moved);
    tcase_add_loop_test(tests, what_is_claimed_is_true, 0, COUNT_OF(CASES));
    tcase_add_loop_test(tests, stated_digits_count_with_their_conditioning, 0,
                        COUNT_OF(MAGNIFYING_SEEDS));
    tcase_add_loop_test(tests, a_huge_row_excuses_no_other, 0, 2);
    tcase_add_test(tests, a_held_column_vouches_for_no_multiplier);
    suite_add_tcase(suite, tests);
    return suite;
}
