/* The polish, the interior-point method and the ladder, each by itself on tiny problems. */
#include "engines/ipm/ipm_parts.h"
#include "support/workbench.h"

/* `sides` has a letter for each item: l, u or a dot. */
static polish_outcome polish(workbench *bench, const char *sides, const double x[], int rounds)
{
    optimum_guess *guess = &bench->ladder.guess;
    for (int k = 0; sides[k] != '\0'; k++) {
        guess->side[k] = (signed char)(sides[k] == 'l'   ? SIDE_LOWER
                                       : sides[k] == 'u' ? SIDE_UPPER
                                                         : SIDE_NONE);
    }
    memcpy(guess->x, x, (size_t)bench->ladder.scaled.columns * sizeof *x);
    ck_assert_int_eq(polish_guess(&bench->ladder.point, guess, FACTOR_DOUBLE, rounds), MNQP_OK);
    return bench->ladder.point.outcome;
}

/* The point of x1 + x2 <= 1, x >= 0 nearest to (3, 1) is (1, 0), with y = -2 and z2 = 1. */
#define NEAREST                                                                                    \
    "variables: 2\nobjective: {quadratic: {diagonal: 1}, linear: [-3, -1]}\nbounds: {lower: "      \
    "0}\nconstraints: [{linear: 1, upper: 1}]"

/* Of x1 + x2 = 1, x >= 0, the cheaper variable takes all. */
#define CHEAPER(second)                                                                            \
    "variables: 2\nobjective: {linear: [1, " second                                                \
    "]}\nbounds: {lower: 0}\nconstraints: [{linear: 1, equals: 1}]"

#define INFEASIBLE "variables: 1\nconstraints: [{linear: 1, equals: 1}, {linear: 1, equals: 2}]"

static const struct {
    const char *problem, *sides;
    int rounds;
    polish_outcome outcome;
} POLISHES[] = {
    {NEAREST, ".lu", 1, POLISH_SOLVED},
    {NEAREST, "...", 2, POLISH_UNSETTLED}, /* the row is added, and then the bound */
    {NEAREST, "...", 3, POLISH_SOLVED},
    {NEAREST, "ll.", 5, POLISH_SOLVED},      /* both multipliers have the wrong sign */
    {NEAREST, "llu", 5, POLISH_SOLVED},      /* too much is active: 0 is not 1 */
    {CHEAPER("2"), "..l", 2, POLISH_SOLVED}, /* too little is: y cannot be both 1 and 2 */
    {INFEASIBLE, ".ll", 5, POLISH_INCONSISTENT},
    {NEAREST, ".lu", 0, POLISH_NOT_RUN},
};

START_TEST(the_polish_repairs_a_guess_or_says_why_not)
{
    workbench bench;
    set_up(&bench, POLISHES[_i].problem, ENGINE_IPM);
    ck_assert_int_eq(
        polish(&bench, POLISHES[_i].sides, (const double[]){0.5, 0.5}, POLISHES[_i].rounds),
        POLISHES[_i].outcome);
    const polished_point *point = &bench.ladder.point;
    if (polish_is_solved(point)) {
        ck_assert(point->side[0] == SIDE_NONE && point->side[1] == SIDE_LOWER);
        ck_assert_double_eq_tol(polish_value(point, 0), 1, 1e-16);
        ck_assert_double_eq_tol(polish_multiplier(point, 1), 1, 1e-15);
    }
    tear_down(&bench);
}
END_TEST

/* x1 has a cost and no curvature, so the first round finds a ray and makes one change. The next
 * finds all the others below their bounds. */
START_TEST(a_patient_polish_outlasts_a_round_of_many_changes)
{
    enum { COLUMNS = 60, ENTRY = 16 };
    char text[(COLUMNS + 8) * ENTRY];
    int used = snprintf(
        text, sizeof text,
        "variables: %d\nbounds: {lower: 0}\nobjective: {linear: 1, quadratic: {diagonal: [0",
        COLUMNS);
    for (int j = 1; j < COLUMNS; j++) {
        used += snprintf(text + used, ENTRY, j + 1 < COLUMNS ? ", 1" : ", 1]}}");
    }
    workbench bench;
    set_up(&bench, text, ENGINE_IPM);
    const double x[COLUMNS] = {0};
    ck_assert_int_eq(polish(&bench, "", x, 4), POLISH_UNSETTLED);
    ck_assert_int_eq(polish(&bench, "", x, LAST_ROUNDS), POLISH_SOLVED);
    for (int j = 0; j < COLUMNS; j++) {
        ck_assert_double_eq(polish_value(&bench.ladder.point, j), 0);
    }
    tear_down(&bench);
}
END_TEST

static const struct {
    const char *problem;
    polish_outcome outcome;
    bound_side side;
} RELEASES[] = {
    {CHEAPER("1"), POLISH_SOLVED, SIDE_NONE},
    {CHEAPER("1.0000000000000002"), POLISH_SOLVED, SIDE_NONE},
    {CHEAPER("1.000000000000002"), POLISH_AMBIGUOUS, SIDE_LOWER},
    {CHEAPER("1.00000000000002"), POLISH_SOLVED, SIDE_LOWER},
    {CHEAPER("1.001"), POLISH_SOLVED, SIDE_LOWER},
};

START_TEST(only_a_zero_multiplier_is_released)
{
    workbench bench;
    set_up(&bench, RELEASES[_i].problem, ENGINE_IPM);
    ck_assert_int_eq(polish(&bench, ".ll", (const double[]){1, 0}, 1), POLISH_SOLVED);
    ck_assert_int_eq(polish_release_zeros(&bench.ladder.point), MNQP_OK);
    ck_assert_int_eq(bench.ladder.point.outcome, RELEASES[_i].outcome);
    ck_assert_int_eq(bench.ladder.point.side[1], RELEASES[_i].side);
    tear_down(&bench);
}
END_TEST

/* For min x, x >= 0 at x = s = 2 and z = 1, the affine step is ds = -2, dz = 0. It would close the
 * gap, so the centring is the least, and the step stops 0.995 of the way to the bound. */
START_TEST(one_step_is_mehrotras)
{
    workbench bench;
    set_up(&bench, "variables: 1\nobjective: {linear: 1}\nbounds: {lower: 0}", ENGINE_IPM);
    ck_assert_int_eq(scaled_analyse(&bench.ladder.scaled), MNQP_OK);
    ipm_state *ipm = NULL;
    ck_assert_int_eq(ipm_new(&bench.ladder.scaled, (ipm_plan){.kind = (factor_kind)(2 * _i)}, &ipm),
                     MNQP_OK);
    ipm->value[0] = ipm->slack[0] = 2;
    ipm->multiplier[0] = 1;
    if (ipm->precise != NULL) {
        ipm->precise[0] = wide_of(2);
    }
    ipm_measure(ipm);
    ck_assert(ipm->mu == 2 && ipm->primal_error == 0 && ipm->dual_error == 0);
    ck_assert_int_eq(ipm_step(ipm), MNQP_OK);
    ck_assert_double_eq_tol(ipm->shrinkage[0], 1, 1e-9);
    ck_assert_double_eq_tol(ipm->slack[0], 0.01, 1e-9);
    ck_assert_double_eq_tol(ipm->value[0], 0.01, 1e-9);
    ck_assert_double_eq_tol(ipm->multiplier[0], 1, 1e-9);
    ipm_free(ipm);
    tear_down(&bench);
}
END_TEST

static const struct {
    const char *problem;
    ipm_outcome first, last;
    guess_claim claim;
} RUNS[] = {
    {NEAREST, IPM_PAUSED, IPM_EXHAUSTED, GUESS_OPTIMAL},
    {"variables: 1\nbounds: {lower: 0}\nconstraints: [{linear: 1, upper: -1}]", IPM_ASTRAY,
     IPM_ASTRAY, GUESS_INFEASIBLE},
    {"variables: 1\nbounds: {lower: 0}\nobjective: {linear: -1}", IPM_ASTRAY, IPM_ASTRAY,
     GUESS_UNBOUNDED},
};

START_TEST(the_method_pauses_until_it_has_no_more_to_say)
{
    workbench bench;
    set_up(&bench, RUNS[_i].problem, ENGINE_IPM);
    ck_assert_int_eq(scaled_analyse(&bench.ladder.scaled), MNQP_OK);
    ipm_state *ipm = NULL;
    ipm_outcome outcome = IPM_PAUSED;
    ck_assert_int_eq(ipm_new(&bench.ladder.scaled, (ipm_plan){.kind = FACTOR_DOUBLE}, &ipm),
                     MNQP_OK);
    for (int call = 0; outcome == IPM_PAUSED; call++) {
        ck_assert_int_eq(ipm_advance(ipm, &bench.ladder.guess, &outcome), MNQP_OK);
        ck_assert(call > 0 || outcome == RUNS[_i].first);
    }
    ck_assert(outcome == RUNS[_i].last && bench.ladder.guess.claim == RUNS[_i].claim);
    ipm_free(ipm);
    tear_down(&bench);
}
END_TEST

/* After a pause, double goes on until it is exhausted. Double-double takes up from the pause. */
START_TEST(a_resumed_run_goes_back_to_its_last_sound_iterate)
{
    workbench bench;
    set_up(&bench, NEAREST, ENGINE_IPM);
    ck_assert_int_eq(scaled_analyse(&bench.ladder.scaled), MNQP_OK);
    ipm_state *ipm = NULL;
    ipm_outcome outcome = IPM_PAUSED;
    ck_assert_int_eq(ipm_new(&bench.ladder.scaled, (ipm_plan){0}, &ipm), MNQP_OK);
    ck_assert_int_eq(ipm_advance(ipm, &bench.ladder.guess, &outcome), MNQP_OK);
    double mu = ipm->mu;
    while (outcome == IPM_PAUSED) {
        ck_assert_int_eq(ipm_advance(ipm, &bench.ladder.guess, &outcome), MNQP_OK);
    }
    ck_assert_double_lt(ipm->mu, 1e-3 * mu);
    ck_assert_int_eq(ipm_resume_in_wide(ipm), MNQP_OK);
    ck_assert(ipm->is_wide && ipm->mu == mu);
    for (outcome = IPM_PAUSED; outcome == IPM_PAUSED;) {
        ck_assert_int_eq(ipm_advance(ipm, &bench.ladder.guess, &outcome), MNQP_OK);
    }
    ck_assert_double_lt(ipm->gap, 1e-28);
    ck_assert_double_eq_tol(bench.ladder.guess.y[0], -2, 1e-14);
    ipm_free(ipm);
    tear_down(&bench);
}
END_TEST

START_TEST(a_start_from_inside_is_feasible_and_centred)
{
    workbench bench;
    set_up(&bench, NEAREST, ENGINE_IPM);
    ck_assert_int_eq(scaled_analyse(&bench.ladder.scaled), MNQP_OK);
    ipm_state *ipm = NULL;
    ipm_plan plan = {.inside = (const double[]){0.125, 0.5}};
    ck_assert_int_eq(ipm_new(&bench.ladder.scaled, plan, &ipm), MNQP_OK);
    ck_assert(ipm->primal_residual == 0 && ipm->bounds == 3 && ipm->slack[2] == 0.375);
    for (int b = 0; b < ipm->bounds; b++) {
        ck_assert_double_eq_tol(ipm->slack[b] * ipm->multiplier[b], ipm->mu, 1e-16);
    }
    ipm_free(ipm);
    tear_down(&bench);
}
END_TEST

/* The first round has only x1 and the row; the repairs bring in what they free. */
START_TEST(the_polish_analyses_only_what_is_free)
{
    workbench bench;
    set_up(&bench, NEAREST, ENGINE_IPM);
    const subsystem *system = &bench.ladder.point.system;
    ck_assert_int_eq(polish(&bench, ".lu", (const double[]){1, 0}, 1), POLISH_SOLVED);
    ck_assert(system->size == 2 && system->analyses == 1 && bench.ladder.scaled.kkt == NULL);
    ck_assert_int_eq(polish(&bench, "..u", (const double[]){1, 0}, 2), POLISH_SOLVED);
    ck_assert(system->size == 3 && system->analyses == 2);
    ck_assert_double_eq_tol(polish_multiplier(&bench.ladder.point, 1), 1, 1e-15);
    tear_down(&bench);
}
END_TEST

/* Each rung is its first stage, with a + for double-double, and its outcome: =, ~ or ?. */
static const struct {
    const char *problem;
    engine_choice engine;
    const char *rungs;
} CLIMBS[] = {
    {NEAREST, ENGINE_AUTO, "ipm= polish+= ipm+= ipm+= ipm+= "},
    {CHEAPER("2"), ENGINE_AUTO, "ipm= polish+= ipm+= ipm+= ipm+= glpk= polish+= "},
    {CHEAPER("2"), ENGINE_GLPK, "glpk= polish+= "},
    {NEAREST, ENGINE_PARAMETRIC, "vertex= polish+= "},
    {INFEASIBLE, ENGINE_AUTO, "ipm? ipm+? ipm+? ipm+? ipm+? glpk? "},
    /* Rows that differ by 5e-15 are taken for equal only from the fourth rung on. */
    {"variables: 1\nconstraints: [{linear: 1, equals: 1}, {linear: 1, equals: 1.000000000000005}]",
     ENGINE_IPM, "ipm~ polish+~ ipm+~ ipm+= ipm+= ipm+= "},
};

START_TEST(the_ladder_follows_its_table)
{
    workbench bench;
    set_up(&bench, CLIMBS[_i].problem, CLIMBS[_i].engine);
    char climbed[256] = "";
    while (ladder_has_rung(&bench.ladder)) {
        int first = bench.record->stage_count;
        rung_outcome outcome = RUNG_SOLVED;
        ck_assert_int_eq(ladder_climb(&bench.ladder, &outcome), MNQP_OK);
        const mnqp_stage *stage = &bench.record->stages[first];
        size_t used = strlen(climbed);
        (void)snprintf(climbed + used, sizeof climbed - used, "%s%s%c ", stage->name,
                       stage->double_double ? "+" : "", "=~?"[outcome]);
    }
    ck_assert_str_eq(climbed, CLIMBS[_i].rungs);
    tear_down(&bench);
}
END_TEST

/* x_j + t = j for 300 rows: the column of t is dense, and the shortest point has t = 45150 / 301.
 */
START_TEST(an_stays_on_cholmod_beside_a_dense_column)
{
    enum { ROWS = 300 };
    int start[ROWS + 2], index[2 * ROWS];
    double value[2 * ROWS], side[ROWS];
    for (int i = 0; i < ROWS; i++) {
        start[i] = index[i] = index[ROWS + i] = i;
        value[i] = value[ROWS + i] = 1;
        side[i] = i + 1;
    }
    start[ROWS] = ROWS;
    start[ROWS + 1] = 2 * ROWS;
    mnqp_problem *problem = NULL;
    ck_assert(!mnqp_problem_new(ROWS, ROWS + 1, &problem, NULL) &&
              !mnqp_problem_set_matrix(problem, MNQP_MATRIX_A, start, index, value, NULL) &&
              !mnqp_problem_set_data(problem, MNQP_ROW_LOWER, side, NULL) &&
              !mnqp_problem_set_data(problem, MNQP_ROW_UPPER, side, NULL));
    mnqp_options *options = OPTIONS("method", "an");
    mnqp_result *result = solved(problem, options);
    ck_assert_double_eq_tol(mnqp_result_vector(result, MNQP_X)[ROWS], 150, 1e-12);
    int by_cholmod = 0;
    for (int k = 0; k < result->stage_count; k++) {
        const mnqp_stage *stage = &result->stages[k];
        ck_assert_int_eq(stage->cholmod_factorizations,
                         strcmp(stage->name, "an") == 0 ? stage->factorizations : 0);
        by_cholmod += stage->cholmod_factorizations;
    }
    ck_assert_int_gt(by_cholmod, 0);
    mnqp_result_free(result);
    mnqp_options_free(options);
    mnqp_problem_free(problem);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("core");
    TCase *tests = tcase_create("core");
    tcase_set_tags(tests, NUMERICAL);
    tcase_add_loop_test(tests, the_polish_repairs_a_guess_or_says_why_not, 0, COUNT_OF(POLISHES));
    tcase_add_test(tests, a_patient_polish_outlasts_a_round_of_many_changes);
    tcase_add_loop_test(tests, only_a_zero_multiplier_is_released, 0, COUNT_OF(RELEASES));
    tcase_add_loop_test(tests, one_step_is_mehrotras, 0, 2);
    tcase_add_loop_test(tests, the_method_pauses_until_it_has_no_more_to_say, 0, COUNT_OF(RUNS));
    tcase_add_test(tests, a_resumed_run_goes_back_to_its_last_sound_iterate);
    tcase_add_test(tests, a_start_from_inside_is_feasible_and_centred);
    tcase_add_test(tests, the_polish_analyses_only_what_is_free);
    tcase_add_loop_test(tests, the_ladder_follows_its_table, 0, COUNT_OF(CLIMBS));
    tcase_add_test(tests, an_stays_on_cholmod_beside_a_dense_column);
    suite_add_tcase(suite, tests);
    return suite;
}
