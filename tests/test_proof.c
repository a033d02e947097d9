/* The parts of the exact proof. */
#include "base/random.h"
#include "driver/exact_parts.h"
#include "proof/exact/conditions.h"
#include "proof/exact/lift.h"
#include "proof/exact/semidefinite.h"
#include "stress/planted.h"
#include "support/solving.h"

#include <float.h>

typedef struct {
    solve_run run;
    exact_work work;
} bench;

static exact_work *begin(bench *table)
{
    table->run = run_start(NULL, NULL, NULL);
    work_begin(&table->work, &table->run, INFINITY);
    return &table->work;
}

/* Of top 2^power / 3 / bottom, with the 3 in both parts so that no shortcut applies. */
static double nearest_of(exact_work *work, const char *top, int power, unsigned long bottom)
{
    mpz_t above, below;
    ck_assert_int_eq(mpz_init_set_str(above, top, 10), 0);
    mpz_init_set_ui(below, 3 * bottom);
    mpz_mul_ui(above, above, 3);
    mpz_mul_2exp(power < 0 ? below : above, power < 0 ? below : above, (mp_bitcnt_t)abs(power));
    rational number = rational_make(work, &work->pool, above, 0, rational_keep_bottom(work, below));
    mpz_clears(above, below, NULL);
    return rational_nearest(work, &number);
}

START_TEST(rounds_to_the_nearest_double)
{
    bench table;
    exact_work *work = begin(&table);
    ck_assert(nearest_of(work, "-1", 0, 3) == -1.0 / 3);
    ck_assert(nearest_of(work, "9007199254740993", 0, 1) == 0x1p53);
    ck_assert(nearest_of(work, "9007199254740995", 0, 1) == 0x1p53 + 4);
    ck_assert(nearest_of(work, "9007199254740993000000001", 0, 1000000000) == 0x1p53 + 2);
    ck_assert(nearest_of(work, "1", -1075, 1) == 0);
    ck_assert(nearest_of(work, "3", -1076, 1) == DBL_TRUE_MIN);
    ck_assert(nearest_of(work, "5", -1075, 1) == 2 * DBL_TRUE_MIN);
    ck_assert(nearest_of(work, "9007199254740991", 971, 1) == DBL_MAX);
    ck_assert(nearest_of(work, "1", 1024, 1) == INFINITY);
    work_end(work);
}
END_TEST

/* Each reaches another part: digits beyond a word, the full matrix, long rows, and dependence. */
static const struct {
    int order, per_row, long_rows, copies, exponents;
} SYSTEMS[] = {{1, 1, 0, 0, 1},    {12, 4, 0, 0, 300},  {70, 70, 0, 5, 3},
               {300, 6, 0, 20, 1}, {1500, 1, 3, 1, 20}, {2500, 2, 0, 0, 1}};

static void draw_system(exact_work *work, int shape, exact_lines *lines)
{
    random_stream random = {(uint64_t)shape};
    int order = SYSTEMS[shape].order, drawn = order - SYSTEMS[shape].copies;
    ck_assert(lines_new(work, lines, order, (size_t)order * 100, &work->pool));
    for (int i = 0; i < drawn; i++) {
        int length = i < SYSTEMS[shape].long_rows ? order : SYSTEMS[shape].per_row;
        lines_open(lines, i);
        for (int k = 0, stride = order / length; k < length; k++) {
            int column =
                (i + k * stride + (k > 0 ? random_integer(&random, 0, stride - 1) : 0)) % order;
            int digits = random_integer(&random, 1, 99) * (random_bits(&random) % 2 == 0 ? 1 : -1);
            lines_add(lines, i,
                      (exact_entry){digits,
                                    -random_integer(&random, 0, SYSTEMS[shape].exponents - 1),
                                    column});
        }
    }
    for (int i = drawn; i < order; i++) {
        lines_open(lines, i);
        for (int p = lines->start[i - drawn]; p < lines->start[i - drawn + 1]; p++) {
            exact_entry entry = lines->entry[p];
            lines_add(lines, i, (exact_entry){-7 * entry.digits, entry.exponent + 2, entry.index});
        }
    }
}

START_TEST(solves_a_linear_system_and_finds_its_rank)
{
    bench table;
    exact_work *work = begin(&table);
    exact_lines lines;
    digit_system system;
    int order = SYSTEMS[_i].order;
    draw_system(work, _i, &lines);
    ck_assert(digit_system_new(work, &lines, order, &system, &work->pool));
    const modular_factor *factor = &system.factor;
    ck_assert_int_eq(factor->rank, order - SYSTEMS[_i].copies);
    ck_assert(modular_confirms_rank(work, &lines, factor, &work->pool));
    rational *by_step = WORK_ARRAY(work, &work->pool, rational, order);
    rational *x = WORK_ARRAY(work, &work->pool, rational, order);
    for (int s = 0; s < factor->rank; s++) {
        by_step[s] = rational_of_double(s / 7.0 - 1);
    }
    ck_assert(lift(work, &system, by_step, &work->pool));
    for (int s = 0; s < factor->rank; s++) {
        x[factor->unknown[s]] = by_step[s];
    }
    for (int s = 0; s < factor->rank; s++) {
        rational right = rational_of_double(s / 7.0 - 1);
        sum_add_line(work, 1, &lines, factor->equation[s], x);
        sum_add_signed(work, -1, &right);
        ck_assert_int_eq(sum_take_sign(work), 0);
    }
    factor->inverse[0] = residue_add_product(1, factor->inverse[0], 1);
    ck_assert(!modular_confirms_rank(work, &lines, factor, &work->pool));
    ck_assert(work_goes_on(work));
    work_end(work);
}
END_TEST

enum { ORDER = 30 };

/* Q = F'F for whole numbers F, with `change` added to the last diagonal entry. */
static const struct {
    int order, rank;
    double change;
    bool is_semidefinite;
} GRAMS[] = {{4, 2, 0, true},          {4, 2, -1e-12, false},     {ORDER, 40, 0, true},
             {ORDER, 12, 0, true},     {ORDER, 12, 1e-12, true},  {ORDER, 12, -1e-12, false},
             {ORDER, 29, 1e-12, true}, {ORDER, 29, -1e-12, false}};

START_TEST(tells_semidefinite_from_nearly_so)
{
    static dense_problem dense;
    int order = GRAMS[_i].order;
    dense = (dense_problem){.columns = order};
    for (int j = 0; j < order; j++) {
        dense.upper[j] = 1;
    }
    random_stream random = {5};
    for (int k = 0; k < GRAMS[_i].rank; k++) {
        double row[ORDER] = {0};
        for (int j = 0; j < order; j++) {
            row[j] = random_integer(&random, -2, 2);
        }
        for (int p = 0; p < order * order; p++) {
            dense.q[p / order][p % order] += row[p / order] * row[p % order];
        }
    }
    dense.q[order - 1][order - 1] += GRAMS[_i].change;
    mnqp_problem *problem = dense_to_problem(&dense);
    bench table;
    exact_work *work = begin(&table);
    exact_model model;
    ck_assert(exact_model_new(work, problem, &model));
    ck_assert((find_negative_curvature(work, &model) < 0) == GRAMS[_i].is_semidefinite);
    ck_assert(work_goes_on(work));
    work_end(work);
    mnqp_problem_free(problem);
}
END_TEST

static void draw_limits(random_stream *random, double *lower, double *upper)
{
    int kind = random_integer(random, 0, 5), at = random_integer(random, -1, 1);
    *lower = kind < 2 ? -INFINITY : (double)at;
    *upper = kind % 3 == 0 ? INFINITY : (double)(at + (kind != 2));
}

/* Small whole numbers, so that ties, dependent rows and all three statuses are common. */
static mnqp_problem *degenerate_problem(uint64_t seed)
{
    static dense_problem dense;
    random_stream random = {seed};
    int rows = random_integer(&random, 1, 9), columns = random_integer(&random, 2, 14);
    dense = (dense_problem){.rows = rows, .columns = columns};
    double factor[14];
    for (int j = 0; j < columns; j++) {
        dense.cost[j] = random_integer(&random, -1, 1) * random_integer(&random, 0, 1);
        factor[j] = seed % 2 == 0 ? 0 : random_integer(&random, -1, 1);
        draw_limits(&random, &dense.lower[j], &dense.upper[j]);
    }
    for (int i = 0; i < rows; i++) {
        for (int j = 0; j < columns; j++) {
            dense.a[i][j] = random_integer(&random, -2, 2) * random_integer(&random, 0, 1);
        }
        draw_limits(&random, &dense.lower[MOST_COLUMNS + i], &dense.upper[MOST_COLUMNS + i]);
    }
    for (int p = 0; p < columns * columns; p++) {
        dense.q[p / columns][p % columns] = factor[p / columns] * factor[p % columns];
    }
    mnqp_problem *problem = dense_to_problem(&dense);
    for (int j = 0; j < columns; j++) {
        problem->near[j] = random_integer(&random, -3, 3) / 10.0;
        problem->weights[j] = random_integer(&random, 1, 3);
    }
    return problem;
}

static void assert_same_truth(const mnqp_result *found, const mnqp_result *wanted)
{
    ck_assert_int_eq(found->status, wanted->status);
    if (wanted->status == MNQP_OPTIMAL) {
        assert_same_values(found->vector[MNQP_X], wanted->vector[MNQP_X], wanted->columns);
        ck_assert(found->figure[MNQP_OBJECTIVE] == wanted->figure[MNQP_OBJECTIVE]);
    }
}

START_TEST(pivoting_from_nothing_ends_where_the_solve_does)
{
    mnqp_options *exact = OPTIONS("proof", "exact"), *numerical = OPTIONS("proof", "numerical");
    int seen[MNQP_UNBOUNDED + 1] = {0};
    for (uint64_t seed = 1; seed <= 300; seed++) {
        mnqp_problem *problem = degenerate_problem(seed);
        mnqp_result *proved = solved(problem, exact), *rough = solved(problem, numerical);
        mnqp_result *nothing = result_new(proved->rows, proved->columns);
        ck_assert_int_eq(mnqp_result_proof(proved), MNQP_PROOF_EXACT);
        solve_run run = run_start(NULL, NULL, NULL);
        exact_search search;
        search_begin(&search, problem, NULL, &run, INFINITY);
        ck_assert_msg(search_prove(&search, nothing), "seed %d", (int)seed);
        assert_same_truth(search.answer, proved);
        seen[proved->status]++;
        if (rough->status == MNQP_OPTIMAL && !isnan(rough->figure[MNQP_DIMENSION])) {
            ck_assert(rough->figure[MNQP_DIMENSION] == proved->figure[MNQP_DIMENSION]);
        }
        search_end(&search);
        mnqp_result_free(nothing);
        mnqp_result_free(rough);
        mnqp_result_free(proved);
        mnqp_problem_free(problem);
    }
    ck_assert(seen[MNQP_OPTIMAL] > 30 && seen[MNQP_INFEASIBLE] > 30 && seen[MNQP_UNBOUNDED] > 30);
    mnqp_options_free(numerical);
    mnqp_options_free(exact);
}
END_TEST

/* Wherever the budget ends, the answer is the true one or none. */
START_TEST(halted_work_claims_nothing)
{
    mnqp_options *exact = OPTIONS("proof", "exact");
    mnqp_problem *problem = degenerate_problem((uint64_t)_i);
    mnqp_result *proved = solved(problem, exact);
    mnqp_result *nothing = result_new(proved->rows, proved->columns);
    bool is_finished = false;
    for (long budget = 100; !is_finished; budget += 100 + budget / 50) {
        solve_run run = run_start(NULL, NULL, NULL);
        exact_search search;
        search_begin(&search, problem, NULL, &run, (double)budget);
        if (search_prove(&search, nothing)) {
            assert_same_truth(search.answer, proved);
        }
        if (search.answer != NULL && proved->status == MNQP_OPTIMAL) {
            search_count_optima(&search, true);
            ck_assert(search.answer->uniqueness == MNQP_UNDECIDED ||
                      search.answer->uniqueness == proved->uniqueness);
        }
        is_finished = work_goes_on(&search.work);
        ck_assert(!is_finished || search.answer != NULL);
        search_end(&search);
    }
    mnqp_result_free(nothing);
    mnqp_result_free(proved);
    mnqp_problem_free(problem);
    mnqp_options_free(exact);
}
END_TEST

/* Rounding leaves these planted optima infeasible or unbounded, and so it does their twins. */
START_TEST(a_ray_of_rounding_is_no_rescue)
{
    static const uint64_t SEEDS[] = {1085, 14999};
    static planted_problem planted;
    planted_make(SEEDS[_i], WITH_LOOSE_ROWS, &planted);
    mnqp_result *result = solved_dense(&planted.problem, NULL);
    ck_assert(result->status == MNQP_OPTIMAL || result->status == MNQP_INACCURATE);
    mnqp_result_free(result);
}
END_TEST

START_TEST(noise_in_a_multiplier_holds_no_distant_bound)
{
    mnqp_options *numerical = OPTIONS("proof", "numerical");
    mnqp_problem *problem = problem_from_text(
        "Minimize\n a + b\nSubject To\n a + b >= 2\nBounds\n a <= 1000\nEnd\n", NULL);
    mnqp_result *candidate = solved(problem, numerical);
    result_vector(candidate, MNQP_S)[0] = -1e-80;
    solve_run run = run_start(NULL, NULL, NULL);
    exact_search search;
    search_begin(&search, problem, NULL, &run, INFINITY);
    ck_assert(search_prove(&search, candidate) && !search.work.has_repaired);
    search_end(&search);
    mnqp_result_free(candidate);
    mnqp_problem_free(problem);
    mnqp_options_free(numerical);
}
END_TEST

static bool stop_in_proof(void *context, const char *stage, int iteration, double merit)
{
    (void)context;
    (void)iteration;
    (void)merit;
    return strcmp(stage, "exact") == 0;
}

START_TEST(a_stopped_proof_leaves_the_numerical_one_unless_it_is_demanded)
{
    mnqp_options *options = OPTIONS("proof", _i == 0 ? "auto" : "exact");
    mnqp_options_set_progress(options, stop_in_proof, NULL);
    mnqp_result *result = solved_text("Minimize\n a + b\nSubject To\n a + b >= 2\nEnd\n", options);
    ck_assert_int_eq(mnqp_result_status(result), _i == 0 ? MNQP_OPTIMAL : MNQP_LIMIT);
    ck_assert_int_eq(mnqp_result_proof(result), _i == 0 ? MNQP_PROOF_NUMERICAL : MNQP_PROOF_NONE);
    ck_assert(mnqp_result_was_stopped(result) == (_i == 1));
    mnqp_result_free(result);
    mnqp_options_free(options);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("proof");
    TCase *tests = tcase_create("proof");
    tcase_set_timeout(tests, 120);
    tcase_add_test(tests, rounds_to_the_nearest_double);
    tcase_add_loop_test(tests, solves_a_linear_system_and_finds_its_rank, 0, COUNT_OF(SYSTEMS));
    tcase_add_loop_test(tests, tells_semidefinite_from_nearly_so, 0, COUNT_OF(GRAMS));
    tcase_add_test(tests, pivoting_from_nothing_ends_where_the_solve_does);
    tcase_add_loop_test(tests, halted_work_claims_nothing, 1, 13);
    tcase_add_loop_test(tests, a_stopped_proof_leaves_the_numerical_one_unless_it_is_demanded, 0,
                        2);
    tcase_add_loop_test(tests, a_ray_of_rounding_is_no_rescue, 0, 2);
    tcase_add_test(tests, noise_in_a_multiplier_holds_no_distant_bound);
    suite_add_tcase(suite, tests);
    return suite;
}
