/* A solver handle gives the cold answer, whatever came before. */
#include "base/random.h"
#include "stress/planted.h"
#include "support/solving.h"

typedef struct {
    int warm, kept, by_simplex, unprojected;
} path_count;

static void assert_same_answer(const mnqp_result *warm, const mnqp_result *cold, int columns)
{
    assert_optimum(warm, mnqp_result_vector(cold, MNQP_X), columns, 1e-9);
    ck_assert_int_eq(mnqp_result_uniqueness(warm), mnqp_result_uniqueness(cold));
    for (mnqp_vector end = MNQP_LEAST; end <= MNQP_GREATEST; end++) {
        const double *own = mnqp_result_vector(warm, end), *other = mnqp_result_vector(cold, end);
        double size = 1 + mnqp_result_figure(cold, MNQP_NORM);
        for (int j = 0; j < columns; j++) {
            ck_assert_msg(own[j] == other[j] || isnan(own[j] - other[j]) ||
                              fabs(own[j] - other[j]) <= 1e-6 * (size + fabs(other[j])),
                          "a range ends at %.15g, but cold at %.15g", own[j], other[j]);
        }
    }
}

/* A warm start may certify what a cold one cannot, but nothing else may differ. */
static void solve_both(mnqp_solver *solver, const mnqp_problem *problem, path_count *count)
{
    mnqp_options *options = OPTIONS("ranges", "true", "proof", "numerical");
    mnqp_result *cold = solved(problem, options), *warm = NULL;
    mnqp_error error;
    bool holds = false;
    char reason[MNQP_MESSAGE_SIZE];
    ASSERT_OK(mnqp_solver_solve(solver, problem, options, &warm, &error), error);
    ASSERT_OK(mnqp_result_check(warm, problem, &holds, reason, &error), error);
    if (mnqp_result_status(cold) != MNQP_INACCURATE) {
        ck_assert_int_eq(mnqp_result_status(warm), mnqp_result_status(cold));
        ck_assert_msg(holds, "%s", reason);
    }
    if (mnqp_result_status(cold) == MNQP_OPTIMAL) {
        assert_same_answer(warm, cold, mnqp_problem_columns(problem));
    }
    count->warm += has_stage(warm, "warm");
    count->kept += has_stage(warm, "warm") && !has_stage(warm, "face");
    count->by_simplex += has_stage(warm, "glpk");
    count->unprojected += has_stage(warm, "glpk") && !has_stage(warm, "an") &&
                          mnqp_result_uniqueness(warm) == MNQP_MANY;
    mnqp_result_free(warm);
    mnqp_result_free(cold);
    mnqp_options_free(options);
}

static mnqp_change random_change(const mnqp_problem *problem, random_stream *random)
{
    int rows = mnqp_problem_rows(problem);
    mnqp_data which = (mnqp_data)random_integer(random, MNQP_COST, MNQP_WEIGHTS);
    bool of_row = which == MNQP_ROW_LOWER || which == MNQP_ROW_UPPER;
    which = of_row && rows == 0 ? MNQP_COST : which;
    int index =
        random_integer(random, 0, (of_row && rows > 0 ? rows : mnqp_problem_columns(problem)) - 1);
    double value = mnqp_problem_data(problem, which)[index];
    double factor = ldexp(random_integer(random, 1, 15), -3);
    return (mnqp_change){which, index, isinf(value) ? copysign(8 * factor, value) : value * factor};
}

START_TEST(random_scenarios_equal_cold_solves)
{
    static planted_problem planted;
    path_count count = {0};
    mnqp_solver *solver = mnqp_solver_new(); /* one for all, so that it must notice new matrices */
    for (uint64_t seed = 1; seed <= 30; seed++) {
        planted_make(seed, (restatement)_i, &planted);
        mnqp_problem *problem = dense_to_problem(&planted.problem);
        random_stream random = {seed};
        solve_both(solver, problem, &count);
        for (int step = 0; step < 10; step++) {
            mnqp_change change = random_change(problem, &random);
            ck_assert_int_eq(mnqp_problem_set_scenario(problem, "s", &change, 1, NULL), MNQP_OK);
            solve_both(solver, problem, &count);
        }
        mnqp_problem_free(problem);
    }
    ck_assert_int_gt(count.warm, 100);
    ck_assert_int_gt(count.kept, 10);
    mnqp_solver_free(solver);
}
END_TEST

/* Growth needs every step of a chain, whose first link has two routes, and some upkeep. */
static const char CELL[] =
    "sense: maximize\n"
    "variables: [feed, left, right, s1, s2, s3, s4, s5, s6, grow, upkeep, idle]\n"
    "objective: {linear: {grow: 1}}\n"
    "bounds: {lower: {feed: 0, left: 0, right: 0, s1: 0, s2: 0, s3: 0, s4: 0, s5: 0, s6: 0,\n"
    "  grow: 0, upkeep: 1, idle: 0}, upper: {feed: 10}}\n"
    "constraints:\n"
    "  - {linear: {feed: 1, left: -1, right: -1, idle: -1}, equals: 0}\n"
    "  - {linear: {left: 1, right: 1, s1: -1, upkeep: -1}, equals: 0}\n"
    "  - {linear: {s1: 1, s2: -1}, equals: 0}\n"
    "  - {linear: {s2: 1, s3: -1}, equals: 0}\n"
    "  - {linear: {s3: 1, s4: -1}, equals: 0}\n"
    "  - {linear: {s4: 1, s5: -1}, equals: 0}\n"
    "  - {linear: {s5: 1, s6: -1}, equals: 0}\n"
    "  - {linear: {s6: 1, grow: -1}, equals: 0}\n";

START_TEST(knock_outs_take_every_shortcut)
{
    mnqp_problem *problem = problem_from_text(CELL, NULL);
    mnqp_solver *solver = mnqp_solver_new();
    path_count count = {0};
    solve_both(solver, problem, &count);
    for (int j = -2; j < mnqp_problem_columns(problem); j++) {
        /* The first two starve the cell, which teaches the handle not to rely on the polish. */
        const mnqp_change changes[] = {{MNQP_UPPER, j < 0 ? 0 : j, 0}};
        ck_assert_int_eq(mnqp_problem_set_scenario(problem, "out", changes, 1, NULL), MNQP_OK);
        solve_both(solver, problem, &count);
    }
    ck_assert_int_eq(count.kept, 1);
    ck_assert_int_gt(count.by_simplex, 2);
    ck_assert_int_gt(count.unprojected, 0);
    mnqp_solver_free(solver);
    mnqp_problem_free(problem);
}
END_TEST

static bool starts_warm(mnqp_solver *solver, const mnqp_problem *problem, mnqp_options *options)
{
    mnqp_result *result = NULL;
    ck_assert_int_eq(mnqp_solver_solve(solver, problem, options, &result, NULL), MNQP_OK);
    bool warm = has_stage(result, "warm");
    mnqp_result_free(result);
    mnqp_options_free(options);
    return warm;
}

START_TEST(what_a_path_could_change_is_solved_cold)
{
    mnqp_problem *problem = problem_from_text(CELL, NULL);
    mnqp_solver *solver = mnqp_solver_new();
    ck_assert(!starts_warm(solver, problem, NULL) && starts_warm(solver, problem, NULL));
    ck_assert(!starts_warm(solver, problem, OPTIONS("method", "ms")));
    ck_assert(!starts_warm(solver, problem, OPTIONS("engine", "glpk")));
    ck_assert(!starts_warm(solver, problem, OPTIONS("digits", "6")));
    ck_assert(!starts_warm(solver, problem, OPTIONS("time-limit", "0")));
    ck_assert(starts_warm(solver, problem, NULL));
    ck_assert_int_eq(mnqp_problem_set_entry(problem, MNQP_WEIGHTS, 1, 0, NULL), MNQP_OK);
    ck_assert(!starts_warm(solver, problem, NULL));
    mnqp_solver_free(solver);
    mnqp_problem_free(problem);
}
END_TEST

START_TEST(a_refused_scenario_leaves_the_base)
{
    mnqp_problem *problem = problem_from_text(CELL, NULL);
    const mnqp_change changes[] = {{MNQP_UPPER, 0, 3}, {MNQP_UPPER, 0, 4}};
    ck_assert_int_eq(mnqp_problem_set_scenario(problem, "one", changes, 1, NULL), MNQP_OK);
    ck_assert_double_eq(mnqp_problem_data(problem, MNQP_UPPER)[0], 3);
    ck_assert_int_eq(mnqp_problem_set_scenario(problem, "two", changes, 2, NULL), MNQP_ERROR_INPUT);
    ck_assert_double_eq(mnqp_problem_data(problem, MNQP_UPPER)[0], 10);
    mnqp_problem_free(problem);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("warm");
    TCase *all = tcase_create("all");
    tcase_set_timeout(all, 600);
    tcase_add_loop_test(all, random_scenarios_equal_cold_solves, STATED_PLAINLY, ROUNDED);
    tcase_add_test(all, knock_outs_take_every_shortcut);
    tcase_add_test(all, what_a_path_could_change_is_solved_cold);
    tcase_add_test(all, a_refused_scenario_leaves_the_base);
    suite_add_tcase(suite, all);
    return suite;
}
