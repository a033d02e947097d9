/* The linear system in each of its forms and precisions, and refinement on it. */
#include "base/products.h"
#include "base/random.h"
#include "linalg/dense/rank.h"
#include "linalg/kkt/kkt_parts.h"
#include "linalg/kkt/refine.h"
#include "support/reading.h"

typedef struct {
    memory_pool pool;
    csc_matrix a, at, q;
    mnqp_options options;
    solve_run run;
    kkt_system *kkt;
    int size, helpers;
    double *diagonal;
} test_system;

static void analyse(test_system *system, int rows, int columns, triplet_list *a, triplet_list *q)
{
    system->size = rows + columns;
    system->diagonal = POOL_ARRAY(&system->pool, double, system->size);
    ck_assert(csc_from_triplets(&system->a, rows, columns, a, &system->pool) &&
              csc_from_triplets(&system->q, columns, columns, q, &system->pool) &&
              csc_transpose(&system->at, &system->a, &system->pool) && !system->pool.failed);
    triplets_free(a);
    triplets_free(q);
    system->options = *options_or_defaults(NULL);
    system->options.threads += system->helpers;
    system->run = run_start(&system->options, NULL, NULL);
    ck_assert_int_eq(
        kkt_new(&system->a, &system->at, &system->q, (kkt_hint){0}, &system->run, &system->kkt),
        MNQP_OK);
}

static void release(test_system *system)
{
    kkt_free(system->kkt);
    pool_release(&system->pool);
}

static const struct {
    int rows, columns;
    double density;
    bool coupled, dense_column;
} SHAPES[] = {
    {0, 5, 0, true, false},          {3, 7, 0.5, false, false},
    {6, 4, 0.5, true, false},        {200, 500, 0.005, false, false},
    {200, 500, 0.005, false, true},  {200, 500, 0.005, true, true},
    {150, 300, 0.3, false, false},   {150, 200, 0.3, true, false},
    {300, 400, 0.012, false, false}, {300, 100, 0.05, false, false},
    {300, 400, 0.01, true, false},
};

static void make_random(test_system *system, int shape, random_stream *random)
{
    triplet_list a = {0};
    triplet_list q = {0};
    for (int j = 0; j < SHAPES[shape].columns; j++) {
        double density = j == 0 && SHAPES[shape].dense_column ? 1 : SHAPES[shape].density;
        for (int i = 0; i < SHAPES[shape].rows; i++) {
            triplets_add(&a, i, j, random_uniform(random) < density ? random_normal(random) : 0);
        }
        if (SHAPES[shape].coupled && j > 0) {
            int other = random_integer(random, 0, j - 1);
            triplets_add(&q, j, j, 1);
            triplets_add(&q, other, other, 1);
            triplets_add(&q, j, other, -1);
            triplets_add(&q, other, j, -1);
        }
    }
    analyse(system, SHAPES[shape].rows, SHAPES[shape].columns, &a, &q);
}

static double equation(const test_system *system, int k, const double *u)
{
    int columns = system->a.columns;
    if (k >= columns) {
        return column_dot(&system->at, k - columns, u) + system->diagonal[k] * u[k];
    }
    return column_dot(&system->a, k, u + columns) - column_dot(&system->q, k, u) -
           system->diagonal[k] * u[k];
}

/* Leaves a solution with that share of the unknowns held in `vector`. */
static void solve_with_share_held(test_system *system, double share, factor_kind kind,
                                  random_stream random, double *vector)
{
    double *wanted = POOL_ARRAY(&system->pool, double, system->size);
    ck_assert(!system->pool.failed);
    for (int k = 0; k < system->size; k++) {
        bool held = random_uniform(&random) < share;
        system->diagonal[k] = held ? INFINITY : 0.1 + random_uniform(&random);
        wanted[k] = held ? 0 : random_normal(&random);
    }
    for (int k = 0; k < system->size; k++) {
        vector[k] = system->diagonal[k] == INFINITY ? NAN : equation(system, k, wanted);
    }
    ck_assert_int_eq(kkt_factor(system->kkt, system->diagonal, kind), MNQP_OK);
    ck_assert_int_eq(kkt_solve(system->kkt, vector), MNQP_OK);
    vector_add_multiple(wanted, -1, vector, system->size);
    ck_assert_double_lt(vector_largest(wanted, system->size), 1e-10);
}

static void solve_with_unknowns_held(int trial, const kkt_kernels *plain,
                                     const kkt_kernels *in_wide)
{
    random_stream random = {(uint64_t)trial};
    test_system system = {0};
    make_random(&system, trial / 3, &random);
    system.kkt->kernels[0] = plain;
    system.kkt->kernels[1] = in_wide;
    double *vector = POOL_ARRAY(&system.pool, double, system.size);
    for (int round = 0; round < 3; round++) {
        solve_with_share_held(&system, 0.3 * round, (factor_kind)(trial % 3), random, vector);
    }
    release(&system);
}

/* With each set of kernels that this processor runs. */
START_TEST(solves_with_any_unknowns_held)
{
    solve_with_unknowns_held(_i, kkt_double_kernels(), kkt_wide_kernels());
    if (processor_runs_avx2_variant()) {
        solve_with_unknowns_held(_i, kkt_double_avx2_kernels(), kkt_wide_avx2_kernels());
    }
    if (processor_runs_avx512_variant()) {
        solve_with_unknowns_held(_i, kkt_double_avx512_kernels(), kkt_wide_avx512_kernels());
    }
}
END_TEST

/* A star with a dense row at its centre: taking that row first would fill the whole factor. */
START_TEST(a_hint_is_followed_unless_it_costs_too_much)
{
    enum { LEAVES = 60, UNKNOWNS = 2 * LEAVES + 1 };
    test_system system = {0};
    triplet_list a = {0};
    for (int j = 0; j < LEAVES; j++) {
        triplets_add(&a, 0, j, 1);
        triplets_add(&a, j + 1, j, 1);
    }
    analyse(&system, LEAVES + 1, LEAVES, &a, &(triplet_list){0});
    int all[UNKNOWNS];
    for (int u = 0; u < UNKNOWNS; u++) {
        all[u] = u;
    }
    ck_assert_ptr_null(kkt_hint_for_part(system.kkt, all, UNKNOWNS / 2, &system.pool).order);
    kkt_hint own = kkt_hint_for_part(system.kkt, all, UNKNOWNS, &system.pool);
    ck_assert_ptr_nonnull(own.order);
    const kkt_hint hints[] = {own, {all, own.cost}, {all, INFINITY}};
    double entries = system.kkt->entries;
    kkt_free(system.kkt);
    ck_assert_int_eq(kkt_new(&system.a, &system.at, &system.q, hints[_i], &system.run, &system.kkt),
                     MNQP_OK);
    ck_assert_double_eq(system.kkt->entries - entries, _i < 2 ? 0 : LEAVES * (LEAVES - 1) / 2.0);
    double vector[UNKNOWNS];
    solve_with_share_held(&system, 0, FACTOR_DOUBLE, (random_stream){1}, vector);
    release(&system);
}
END_TEST

/* Blocks of rows, with some columns that join them to the last rows. Those make a dense trunk. */
static void make_blocks(test_system *system, bool coupled, random_stream *random)
{
    enum { BLOCKS = 20, BLOCK_ROWS = 100, JOINING_ROWS = 400, COLUMNS = 4000 };
    enum { OWN_ROWS = BLOCKS * BLOCK_ROWS };
    triplet_list a = {0};
    triplet_list q = {0};
    for (int j = 0; j < COLUMNS; j++) {
        for (int left = j % 97 == 0 ? 20 : j % 4; left > 0; left--) {
            int row = j % BLOCKS * BLOCK_ROWS + random_integer(random, 0, BLOCK_ROWS - 1);
            triplets_add(&a, row, j, random_normal(random));
        }
        for (int left = j % 3; left > 0; left--) {
            triplets_add(&a, OWN_ROWS + random_integer(random, 0, JOINING_ROWS - 1), j, 1);
        }
        if (coupled && j % 2 == 0 && j >= BLOCKS) {
            triplets_add(&q, j, j, 1);
            triplets_add(&q, j, j - BLOCKS, 0.25);
            triplets_add(&q, j - BLOCKS, j, 0.25);
            triplets_add(&q, j - BLOCKS, j - BLOCKS, 1);
        }
    }
    analyse(system, OWN_ROWS + JOINING_ROWS, COLUMNS, &a, &q);
}

START_TEST(a_team_solves_and_gives_the_same_bits_each_time)
{
    random_stream random = {(uint64_t)_i};
    test_system system = {.helpers = 1 + _i / 6};
    make_blocks(&system, _i % 2 == 1, &random);
    ck_assert_int_eq(team_size(kkt_team(system.kkt)), system.options.threads);
    ck_assert_int_gt(system.kkt->spills, 0);
    double *first = POOL_ARRAY(&system.pool, double, system.size);
    double *again = POOL_ARRAY(&system.pool, double, system.size);
    factor_kind kind = (factor_kind)(_i % 3);
    solve_with_share_held(&system, 0, kind, random, first);
    solve_with_share_held(&system, 0.3, kind, random, again);
    solve_with_share_held(&system, 0, kind, random, again);
    ck_assert_mem_eq(first, again, (size_t)system.size * sizeof *first);
    release(&system);
}
END_TEST

enum { MOST_UNKNOWNS = 16 };

typedef struct {
    wide solution[MOST_UNKNOWNS], right[MOST_UNKNOWNS];
    double residual[MOST_UNKNOWNS], weight[MOST_UNKNOWNS];
    refine_state state;
} refined_solve;

static void refine_from_zero(test_system *system, refined_solve *solve, double regularization,
                             factor_kind kind)
{
    double regularized[MOST_UNKNOWNS];
    for (int k = 0; k < system->size; k++) {
        regularized[k] = regularization;
        solve->weight[k] = 1 / (1 + fabs(solve->right[k].hi));
    }
    ck_assert_int_eq(kkt_factor(system->kkt, regularized, kind), MNQP_OK);
    solve->state = (refine_state){.solution = solve->solution, .residual = solve->residual};
    refine_goal goal = {.diagonal = system->diagonal,
                        .right = solve->right,
                        .weight = solve->weight,
                        .target = 1e-17,
                        .x_target = 1e-14,
                        .noise = 1e-15,
                        .most_rounds = REFINE_ROUNDS};
    ck_assert_int_eq(refine_solution(system->kkt, &goal, &solve->state), MNQP_OK);
}

/* Hilbert's matrix of order 8, made integral. Its condition number of 1.5e10 would cost a plain
 * solve ten digits, and its least eigenvalue is far below the regularisation. */
START_TEST(refinement_removes_slow_modes)
{
    triplet_list a = {0};
    triplet_list q = {0};
    refined_solve solve = {0};
    for (int j = 0; j < 8; j++) {
        for (int i = 0; i < 8; i++) {
            triplets_add(&q, i, j, 360360.0 / (i + j + 1));
            solve.right[i].hi -= 360360.0 / (i + j + 1) * (j + 1);
        }
    }
    test_system system = {0};
    analyse(&system, 0, 8, &a, &q);
    refine_from_zero(&system, &solve, 1e-3, (factor_kind)_i);
    for (int j = 0; j < 8; j++) {
        ck_assert_double_eq_tol(solve.solution[j].hi, j + 1, 1e-13);
    }
    ck_assert_double_le(solve.state.x_error, 1e-13);
    release(&system);
}
END_TEST

/* The rows x1 + x2 = 2 and x1 + x2 = 2 + gap. */
START_TEST(refinement_measures_a_contradiction)
{
    static const double GAPS[] = {0, 1e-12, 1e-6};
    triplet_list a = {0};
    triplet_list q = {0};
    for (int k = 0; k < 4; k++) {
        triplets_add(&a, k / 2, k % 2, 1);
    }
    test_system system = {0};
    analyse(&system, 2, 2, &a, &q);
    refined_solve solve = {.right = {[2] = {2, 0}, [3] = {2 + GAPS[_i], 0}}};
    refine_from_zero(&system, &solve, 1e-6, FACTOR_DOUBLE);
    ck_assert_double_eq_tol(solve.state.row_error, GAPS[_i] / 6, 1e-16 + 1e-2 * GAPS[_i]);
    ck_assert_double_eq_tol(solve.solution[0].hi + solve.solution[1].hi, 2 + GAPS[_i] / 2,
                            1e-14 + 1e-2 * GAPS[_i]);
    release(&system);
}
END_TEST

static void count_visits(void *context, team_range range)
{
    int *visits = context;
    for (int k = range.from; k < range.to; k++) {
        visits[k] += 1 + range.part;
    }
}

/* The team is larger than some of the loops. */
START_TEST(a_parallel_loop_visits_each_number_once)
{
    thread_team *team = team_new(3);
    ck_assert_ptr_nonnull(team);
    int visits[6] = {0};
    for (int round = 0; round < 100; round++) {
        team_for(team, 6, count_visits, visits);
        team_for(team, 1, count_visits, visits);
        team_for(team, 0, count_visits, visits);
    }
    team_for(NULL, 6, count_visits, visits);
    team_free(team);
    const int expected[] = {401, 101, 201, 201, 301, 301};
    ck_assert_mem_eq(visits, expected, sizeof visits);
}
END_TEST

START_TEST(double_double_keeps_what_double_loses)
{
    wide sum = wide_sum(1, 0x1p-70);
    ck_assert_double_eq(wide_subtract(sum, wide_of(1)).hi, 0x1p-70);
    wide factor = wide_of(1 + 0x1p-40);
    ck_assert_double_eq(wide_add_product(wide_of(-1 - 0x1p-39), factor, factor).hi, 0x1p-80);
    wide one = wide_scale(wide_reciprocal(wide_of(3)), 3);
    ck_assert_double_le(fabs(wide_subtract(one, wide_of(1)).hi), 1e-31);
}
END_TEST

START_TEST(finds_ranks)
{
    /* The rows (1, 0, 0), (0.6, 0.8, 0) and their sum; the last has a column to itself. */
    int start[] = {0, 4, 6, 7}, index[] = {0, 1, 2, 3, 1, 2, 3};
    double value[] = {1, 0.6, 1.6, 5, 0.8, 0.8, 7}, distance[4];
    const csc_matrix matrix = {4, 3, start, index, value};
    const bool all[] = {true, true, true, true};
    bool known = false;
    ck_assert_int_eq(rank_distances(&matrix, all, NULL, 12, distance, &known, NULL), MNQP_OK);
    ck_assert(known && distance[2] == 0 && distance[3] == 1);
    ck_assert_double_eq_tol(distance[0] * distance[1], 0.8, 1e-15);
    ck_assert_int_eq(rank_distances(&matrix, all, NULL, 11, distance, &known, NULL), MNQP_OK);
    ck_assert(!known);

    /* The cosines between (1, 0), (0.6, 0.8) and (0, 1). */
    double cosines[] = {1, 0.6, 0, 0.6, 1, 0.8, 0, 0.8, 1};
    int order[3], rank = 0;
    ck_assert_int_eq(rank_factor_semidefinite(cosines, 3, order, &rank, NULL), MNQP_OK);
    ck_assert(rank == 2 && order[0] == 0 && order[1] == 2 && order[2] == 1);
    ck_assert_double_eq_tol(cosines[6], 0.6, 1e-15);
    ck_assert_double_eq_tol(cosines[7], 0.8, 1e-15);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("linear systems");
    TCase *tests = tcase_create("linear systems");
    tcase_add_loop_test(tests, solves_with_any_unknowns_held, 0, 3 * COUNT_OF(SHAPES));
    tcase_add_loop_test(tests, a_hint_is_followed_unless_it_costs_too_much, 0, 3);
    tcase_add_loop_test(tests, a_team_solves_and_gives_the_same_bits_each_time, 0, 12);
    tcase_add_loop_test(tests, refinement_removes_slow_modes, FACTOR_DOUBLE, FACTOR_WIDE + 1);
    tcase_add_loop_test(tests, refinement_measures_a_contradiction, 0, 3);
    tcase_add_test(tests, a_parallel_loop_visits_each_number_once);
    tcase_add_test(tests, double_double_keeps_what_double_loses);
    tcase_add_test(tests, finds_ranks);
    suite_add_tcase(suite, tests);
    return suite;
}
