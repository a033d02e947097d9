/* Each reduction of the presolve, with the guess that comes back worked out by hand. */
#include "support/workbench.h"

#define SQUARES "objective: {quadratic: {diagonal: [1, 1, 0]}}\n"

/* `sides` has a letter for each item: l, u or a dot. `solution` is x, then y. */
static const struct {
    const char *problem;
    int columns_left, rows_left;
    const char *sides;
    double solution[5];
} REDUCTIONS[] = {
    /* A fixed column leaves a row that is a bound. */
    {"variables: 2\nobjective: {linear: 1}\nbounds: {lower: [0, 2], upper: [9, 2]}\n"
     "constraints: [{linear: [2, 1], lower: 4}]",
     0,
     0,
     ".ll",
     {1, 2, 0.5}},
    /* A forcing row gets more than the 2 that the signs need. */
    {"variables: 2\nobjective: {linear: [-1, -2]}\nbounds: {lower: 0}\n"
     "constraints: [{linear: 1, upper: 0}]",
     0,
     0,
     "llu",
     {0, 0, -2.1}},
    /* A doubleton passes on its bound and its curvature. */
    {"variables: 2\nobjective: {quadratic: {diagonal: 1}}\nbounds: {upper: [0.5, 9]}\n"
     "constraints: [{linear: 1, equals: 2}]",
     0,
     0,
     "u.l",
     {0.5, 1.5, 1.5}},
    /* Only the row keeps x2 from falling, so it is an equation. */
    {"variables: 2\nobjective: {linear: [-3, 1]}\nbounds: {lower: 0, upper: 1}\n"
     "constraints: [{linear: [1, -2], upper: 0}]",
     0,
     0,
     "u.u",
     {1, 0.5, -0.5}},
    /* Of parallel rows, the tighter has the multiplier, whichever is kept. */
    {"variables: 2\nobjective: {quadratic: {diagonal: 1}}\n"
     "constraints: [{linear: 1, lower: 1}, {linear: -2, upper: -4}]",
     2,
     1,
     "...u",
     {1, 1, 0, -0.5}},
    /* The equation implies x3 >= 0, so both go. */
    {"variables: 3\n" SQUARES "bounds: {lower: 0}\n"
     "constraints: [{linear: [1, 1, -1], equals: 0}, {linear: [1, 0, 1], lower: 3}]",
     2,
     1,
     "...ll",
     {1.2, 0.6, 1.8, 0.6, 0.6}},
    /* x3 is the row's slack. */
    {"variables: 3\n" SQUARES "bounds: {lower: 0, upper: [9, 9, 1]}\n"
     "constraints: [{linear: 1, equals: 4}]",
     2,
     1,
     "..ul",
     {1.5, 1.5, 1, 1.5}},
    /* Without a cost, x3 stays inside its bounds, as it is in the optimal set. */
    {"variables: 3\nobjective: {linear: [1, -1, 0]}\nbounds: {lower: -1, upper: 1}\n"
     "constraints: [{linear: 1, upper: 3}]",
     1,
     0,
     "lu..",
     {-1, 1, 0, 0}},
};

START_TEST(a_reduction_gives_back_the_optimum_and_its_multipliers)
{
    workbench bench;
    set_up(&bench, REDUCTIONS[_i].problem, ENGINE_IPM);
    optimum_ladder *ladder = &bench.ladder;
    ck_assert_int_eq(ipm_run_start(&ladder->ipm, &ladder->scaled, (ipm_plan){0}), MNQP_OK);
    ck_assert_ptr_nonnull(ladder->ipm.presolve);
    ck_assert_int_eq(ladder->ipm.reduced.columns, REDUCTIONS[_i].columns_left);
    ck_assert_int_eq(ladder->ipm.reduced.rows, REDUCTIONS[_i].rows_left);
    for (ipm_outcome outcome = IPM_PAUSED; outcome == IPM_PAUSED;) {
        ck_assert_int_eq(ipm_run_advance(&ladder->ipm, &ladder->guess, &outcome), MNQP_OK);
    }
    for (int k = 0, columns = ladder->scaled.columns; k < ladder->scaled.items; k++) {
        ck_assert_int_eq("l.u"[ladder->guess.side[k] + 1], REDUCTIONS[_i].sides[k]);
        ck_assert_double_eq_tol(k < columns ? ladder->guess.x[k] : ladder->guess.y[k - columns],
                                REDUCTIONS[_i].solution[k], 1e-9);
    }
    tear_down(&bench);
}
END_TEST

static const char *const LEFT_ALONE[] = {
    "variables: 1\nconstraints: [{linear: 1, equals: 1}, {linear: 1, equals: 2}]",
    "variables: 2\nbounds: {lower: 0}\nconstraints: [{linear: 1, upper: -1}]",
    "variables: 3\nobjective: {quadratic: {diagonal: 1}}\nconstraints: [{linear: 1, equals: 1}]",
};

START_TEST(a_contradiction_or_a_full_program_is_left_alone)
{
    workbench bench;
    set_up(&bench, LEFT_ALONE[_i], ENGINE_IPM);
    presolve_state *presolve = NULL;
    ck_assert_int_eq(presolve_new(&bench.ladder.scaled, &presolve), MNQP_OK);
    ck_assert_ptr_null(presolve);
    tear_down(&bench);
}
END_TEST

/* The presolve takes a difference of 1e-14 for zero. The answer is still that of the data. */
START_TEST(what_the_presolve_rounds_away_still_counts)
{
    mnqp_result *result =
        solved_text("variables: 2\nobjective: {linear: [1, 1.00000000000002]}\nbounds: {lower: 0}\n"
                    "constraints: [{linear: 1, equals: 1}]",
                    NULL);
    assert_optimum(result, (const double[]){1, 0}, 2, 1e-15);
    mnqp_result_free(result);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("presolve");
    TCase *tests = tcase_create("presolve");
    tcase_set_tags(tests, NUMERICAL);
    tcase_add_loop_test(tests, a_reduction_gives_back_the_optimum_and_its_multipliers, 0,
                        COUNT_OF(REDUCTIONS));
    tcase_add_loop_test(tests, a_contradiction_or_a_full_program_is_left_alone, 0,
                        COUNT_OF(LEFT_ALONE));
    tcase_add_test(tests, what_the_presolve_rounds_away_still_counts);
    suite_add_tcase(suite, tests);
    return suite;
}
