/* Every method on small degenerate problems, against the oracle and against itself. */
#include "base/random.h"
#include "model/result.h"
#include "stress/planted.h"
#include "support/solving.h"

enum { PROBLEMS = 300 };

static const char *const METHODS[] = {"auto", "an", "ms", "tr", "kqq"};

static bool is_linear(const dense_problem *problem)
{
    bool linear = true;
    for (int j = 0; j < problem->columns; j++) {
        linear = linear && problem->q[j][j] == 0;
    }
    return linear;
}

/* Small enough for the oracle, and with plain integer data. */
static planted_problem problems[PROBLEMS];

static void make_problems(void)
{
    int count = 0;
    for (uint64_t seed = 1; count < PROBLEMS; seed++) {
        planted_problem *planted = &problems[count];
        planted_make(seed, STATED_PLAINLY, planted);
        count += planted->problem.columns <= 12 && !planted->faint &&
                 strcmp(planted->scaling, "none") == 0;
    }
}

static void assert_answer(const planted_problem *planted, const mnqp_options *options)
{
    mnqp_result *result = solved_dense(&planted->problem, options);
    ck_assert_int_eq(mnqp_result_status(result), planted->status);
    if (planted->status == MNQP_OPTIMAL) {
        assert_optimum(result, planted->x, planted->problem.columns, 1e-10);
        ck_assert(planted->uniqueness == MNQP_UNDECIDED ||
                  planted->uniqueness == mnqp_result_uniqueness(result));
    }
    mnqp_result_free(result);
}

START_TEST(agrees_with_the_oracle)
{
    mnqp_options *options = OPTIONS("method", METHODS[_i]);
    for (int k = 0; k < PROBLEMS; k++) {
        if (strcmp(METHODS[_i], "kqq") != 0 || is_linear(&problems[k].problem)) {
            assert_answer(&problems[k], options);
        }
    }
    mnqp_options_free(options);
}
END_TEST

START_TEST(the_papers_constants_reach_the_same_answer)
{
    mnqp_options *options =
        OPTIONS("method", "an", "an-rho", "3", "an-delta", "1e-4", "an-line-search", "armijo");
    for (int k = 0; k < PROBLEMS; k++) {
        assert_answer(&problems[k], options);
    }
    mnqp_options_free(options);
}
END_TEST

/* Hundreds of rows change sides here, which takes Newton's method alone some twenty steps. */
START_TEST(sweeps_leave_an_few_steps)
{
    mnqp_problem *problem = NULL;
    const char *const settings[] = {"n=1000", "planted=1", NULL};
    ck_assert(!mnqp_generate("figure2", 1, settings, &problem, NULL, NULL));
    mnqp_options *options = OPTIONS("method", "an");
    mnqp_result *result = solved(problem, options);
    ck_assert_int_eq(mnqp_result_status(result), MNQP_OPTIMAL);
    int steps = 0;
    for (int k = 0; k < result->stage_count; k++) {
        steps += strcmp(result->stages[k].name, "an") == 0 ? result->stages[k].iterations : 0;
    }
    ck_assert_int_le(steps, 5);
    mnqp_result_free(result);
    mnqp_options_free(options);
    mnqp_problem_free(problem);
}
END_TEST

static void copy_row(dense_problem *problem, int to, int from)
{
    memmove(problem->a[to], problem->a[from], sizeof problem->a[to]);
    problem->lower[MOST_COLUMNS + to] = problem->lower[MOST_COLUMNS + from];
    problem->upper[MOST_COLUMNS + to] = problem->upper[MOST_COLUMNS + from];
}

static void reorder_rows(dense_problem *problem, random_stream *random)
{
    for (int i = problem->rows - 1; i > 0; i--) {
        int other = random_integer(random, 0, i);
        copy_row(problem, problem->rows, i);
        copy_row(problem, i, other);
        copy_row(problem, other, problem->rows);
    }
}

static void rescale_rows(dense_problem *problem, random_stream *random)
{
    for (int i = 0; i < problem->rows; i++) {
        double sign = random_uniform(random) < 0.5 ? -1 : 1;
        dense_scale_row(problem, i, sign * pow(10, 12 * random_uniform(random) - 6));
    }
}

static void repeat_rows(dense_problem *problem, random_stream *random)
{
    for (int count = problem->rows; count > 0; count--) {
        copy_row(problem, problem->rows, random_integer(random, 0, problem->rows - 1));
        problem->rows++;
    }
}

START_TEST(rewriting_the_rows_does_not_move_the_answer)
{
    static void (*const REWRITE[])(dense_problem *, random_stream *) = {reorder_rows, repeat_rows,
                                                                        rescale_rows};
    static planted_problem planted;
    random_stream random = {1};
    for (int count = 0; count < PROBLEMS; count++) {
        planted = problems[count];
        for (int k = 0; k < COUNT_OF(REWRITE); k++) {
            REWRITE[k](&planted.problem, &random);
            assert_answer(&planted, NULL);
        }
    }
}
END_TEST

static const char TIE[] = "variables: 2\nobjective: {linear: 1}\nbounds: {lower: 0}\n"
                          "constraints: [{linear: [1, 1], lower: 2}, {linear: [1, 0], lower: 1.5}]";
static const char VALLEY[] = "variables: 2\nobjective: {linear: -2, quadratic: [[1, 1], [1, 1]]}";

START_TEST(a_named_method_has_no_help_from_another)
{
    mnqp_options *options = OPTIONS("method", METHODS[_i]);
    mnqp_result *result = solved_text(TIE, options);
    assert_optimum(result, (const double[]){1.5, 0.5}, 2, 1e-14);
    for (int k = 1; k < COUNT_OF(METHODS); k++) {
        ck_assert(has_stage(result, METHODS[k]) == (k == _i));
    }
    bool needs_first_optimum = _i <= 2;
    ck_assert(has_stage(result, "ipm") == needs_first_optimum);
    mnqp_result_free(result);
    mnqp_options_free(options);
}
END_TEST

/* (a + b - 2)^2 / 2 + mu (a^2 + b^2) is least at a = b = 1 / (1 + mu). */
START_TEST(one_weight_gives_the_regularised_point)
{
    mnqp_options *options = OPTIONS("method", "tr", "tr-weights", "0.25");
    mnqp_result *result = solved_text(VALLEY, options);
    ck_assert_int_eq(mnqp_result_status(result), MNQP_INACCURATE);
    ck_assert_double_le(dense_error(mnqp_result_vector(result, MNQP_X), (double[]){0.8, 0.8}, 2),
                        1e-14);
    mnqp_result_free(result);

    /* On a linear program a finite weight is exact. */
    result = solved_text(TIE, options);
    assert_optimum(result, (const double[]){1.5, 0.5}, 2, 1e-14);
    mnqp_result_free(result);
    mnqp_options_free(options);
}
END_TEST

START_TEST(linear_methods_refuse_curvature)
{
    mnqp_options *options = _i == 0 ? OPTIONS("method", "kqq") : OPTIONS("engine", "glpk");
    mnqp_problem *problem = problem_from_text(VALLEY, NULL);
    mnqp_result *result = NULL;
    ck_assert_int_eq(mnqp_solve(problem, options, &result, NULL), MNQP_ERROR_USAGE);
    ck_assert_ptr_null(result);
    mnqp_problem_free(problem);
    mnqp_options_free(options);
}
END_TEST

static bool count_down(void *polls, const char *stage, int iteration, double merit)
{
    (void)stage, (void)iteration, (void)merit;
    return --*(int *)polls < 0;
}

/* The time limit is looked at wherever the caller is asked. */
START_TEST(can_be_stopped_anywhere)
{
    mnqp_options *options = OPTIONS("method", METHODS[_i]);
    int polls = -1;
    int stops = 0;
    mnqp_options_set_progress(options, count_down, &polls);
    for (int allowed = 0; polls < 0; allowed++) {
        polls = allowed;
        mnqp_result *result = solved_text(TIE, options);
        if (mnqp_result_status(result) == MNQP_LIMIT) {
            const double *x = mnqp_result_vector(result, MNQP_X);
            ck_assert(polls < 0 && x[0] >= 0 && x[1] >= 0);
            stops++;
        } else {
            assert_optimum(result, (const double[]){1.5, 0.5}, 2, 1e-14);
            ck_assert_int_ne(mnqp_result_uniqueness(result), MNQP_UNIQUE);
        }
        mnqp_result_free(result);
    }
    ck_assert_int_gt(stops, 5);
    mnqp_options_free(options);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("methods");
    TCase *tests = tcase_create("methods");
    tcase_set_tags(tests, NUMERICAL);
    tcase_add_unchecked_fixture(tests, make_problems, NULL);
    tcase_add_loop_test(tests, agrees_with_the_oracle, 0, COUNT_OF(METHODS));
    tcase_add_test(tests, the_papers_constants_reach_the_same_answer);
    tcase_add_test(tests, sweeps_leave_an_few_steps);
    tcase_add_test(tests, rewriting_the_rows_does_not_move_the_answer);
    tcase_add_loop_test(tests, a_named_method_has_no_help_from_another, 1, COUNT_OF(METHODS));
    tcase_add_test(tests, one_weight_gives_the_regularised_point);
    tcase_add_loop_test(tests, linear_methods_refuse_curvature, 0, 2);
    tcase_add_loop_test(tests, can_be_stopped_anywhere, 0, COUNT_OF(METHODS));
    suite_add_tcase(suite, tests);
    return suite;
}
