/* The orderings, and what they do to the rest of the process. */
#include "base/random.h"
#include "linalg/factor/layout.h"
#include "linalg/kkt/kkt.h"
#include "linalg/order/dissection.h"
#include "linalg/order/minimum_fill.h"
#include "linalg/order/ordering.h"
#include "support/suite.h"

#include <limits.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/* A cube of this side has enough fill for METIS to be tried. */
enum { SIDE = 35, NODES = SIDE * SIDE * SIDE };

static node_graph new_graph(int nodes, int most_arcs, memory_pool *pool)
{
    node_graph graph = {nodes, POOL_ARRAY(pool, int, nodes + 1), POOL_ARRAY(pool, int, most_arcs)};
    ck_assert(!pool->failed);
    return graph;
}

static node_graph grid(int side, int dimensions, memory_pool *pool)
{
    int nodes = 1;
    for (int d = 0; d < dimensions; d++) {
        nodes *= side;
    }
    node_graph graph = new_graph(nodes, 2 * dimensions * nodes, pool);
    for (int j = 0, count = 0; j < nodes; j++) {
        for (int stride = nodes / side; stride > 0; stride /= side) {
            if (j / stride % side > 0) {
                graph.neighbour[count++] = j - stride;
            }
            if (j / stride % side < side - 1) {
                graph.neighbour[count++] = j + stride;
            }
        }
        graph.start[j + 1] = count;
    }
    return graph;
}

typedef struct {
    const node_graph *graph;
    double greedy_entries, entries; /* 0 after a failure */
    int order[NODES];
    atomic_bool finished;
} ordering_job;

static void *order_cube(void *context)
{
    ordering_job *job = context;
    elimination_tree tree;
    solve_run run = run_start(NULL, NULL, NULL);
    if (ordering_find(job->graph, &run, &tree)) {
        job->greedy_entries = tree.entries;
        ordering_improve(job->graph, &run, &tree);
        job->entries = tree.entries;
        memcpy(job->order, tree.order, sizeof job->order);
    }
    pool_release(&tree.pool);
    job->finished = true;
    return NULL;
}

static memory_pool pool;
static node_graph cube;
static ordering_job jobs[3];

static void make_cube(void)
{
    cube = grid(SIDE, 3, &pool);
    for (size_t k = 0; k < sizeof jobs / sizeof *jobs; k++) {
        jobs[k] = (ordering_job){.graph = &cube};
    }
}

static void release_cube(void)
{
    pool_release(&pool);
}

START_TEST(a_cube_is_dissected)
{
    order_cube(&jobs[0]);
    ck_assert_double_gt(jobs[0].entries, NODES);
    ck_assert_double_lt(jobs[0].entries, 0.9 * jobs[0].greedy_entries);
}

/* NOLINTBEGIN(cert-msc*): the host's use of rand() is what is tested */
START_TEST(the_hosts_random_sequence_goes_on)
{
    srand(7);
    int first = rand();
    int second = rand();
    srand(7);
    ck_assert_int_eq(rand(), first);
    order_cube(&jobs[0]);
    ck_assert_double_gt(jobs[0].entries, NODES);
    ck_assert_int_eq(rand(), second);
}
/* NOLINTEND(cert-msc*) */

START_TEST(two_threads_find_the_order_of_one_alone)
{
    order_cube(&jobs[2]);
    pthread_t threads[2];
    for (int k = 0; k < 2; k++) {
        ck_assert_int_eq(pthread_create(&threads[k], NULL, order_cube, &jobs[k]), 0);
    }
    for (int k = 0; k < 2; k++) {
        ck_assert_int_eq(pthread_join(threads[k], NULL), 0);
        ck_assert_double_gt(jobs[k].entries, NODES);
        ck_assert_int_eq(memcmp(jobs[k].order, jobs[2].order, sizeof jobs[k].order), 0);
    }
}

static volatile sig_atomic_t received;

static void receive(int number)
{
    received = number;
}

START_TEST(the_hosts_handler_gets_every_signal_during_and_after_an_ordering)
{
    const int number = _i == 0 ? SIGTERM : SIGABRT;
    struct sigaction action = {.sa_handler = receive, .sa_flags = SA_RESTART};
    ck_assert_int_eq(sigaction(number, &action, NULL), 0);
    pthread_t thread;
    ck_assert_int_eq(pthread_create(&thread, NULL, order_cube, &jobs[0]), 0);
    long lost = 0;
    do {
        received = 0;
        lost += raise(number) != 0 || received != number;
    } while (!jobs[0].finished);
    ck_assert_int_eq(pthread_join(thread, NULL), 0);
    ck_assert_int_eq(lost, 0);
    ck_assert_double_gt(jobs[0].entries, NODES);
    ck_assert_int_eq(sigaction(number, NULL, &action), 0);
    ck_assert(action.sa_handler == receive && (action.sa_flags & SA_RESTART) != 0);
}

START_TEST(a_factor_that_overflows_has_an_infinite_cost)
{
    node_graph graph = grid(2, 17, &pool);
    int *order = POOL_ARRAY(&pool, int, graph.nodes);
    ck_assert_ptr_nonnull(order);
    for (int k = 0; k < graph.nodes; k++) {
        order[k] = k;
    }
    elimination_tree tree;
    ck_assert(elimination_analyse(&graph, order, &tree));
    ck_assert_double_gt(tree.entries, INT_MAX);
    ck_assert(isinf(elimination_cost(&tree)));
    pool_release(&tree.pool);
}

enum { SMALL = 150 };
typedef bool adjacency[SMALL][SMALL];

/* With one node that meets all others, and with twins. */
static node_graph random_graph(int seed, adjacency meets)
{
    random_stream random = {(uint64_t)seed};
    int nodes = random_integer(&random, 0, SMALL);
    double density = pow(random_uniform(&random), 4);
    for (int i = 0; i < nodes; i++) {
        for (int j = 0; j < i; j++) {
            bool drawn = random_uniform(&random) < density || (j == 0 && seed % 2 == 0);
            meets[i][j] = meets[j][i] = i % 7 == 6 && j < i - 1 ? meets[i - 1][j] : drawn;
        }
    }
    node_graph graph = new_graph(nodes, nodes * nodes, &pool);
    for (int i = 0, count = 0; i < nodes; i++) {
        for (int j = 0; j < nodes; j++) {
            graph.neighbour[count] = j;
            count += meets[i][j];
        }
        graph.start[i + 1] = count;
    }
    return graph;
}

/* Leaves the pattern of L in `meets`, and returns its entries. */
static int eliminate(adjacency meets, const int order[], int nodes)
{
    int entries = nodes;
    for (int k = 0; k < nodes; k++) {
        for (int i = k + 1; i < nodes; i++) {
            entries += meets[order[k]][order[i]];
            for (int j = i + 1; meets[order[k]][order[i]] && j < nodes; j++) {
                meets[order[i]][order[j]] |= meets[order[k]][order[j]];
            }
        }
    }
    return entries;
}

static bool has_place(const factor_layout *layout, int row, int column)
{
    bool thin = column < layout->thin;
    const supernode *node = thin ? NULL : &layout->super[layout->super_of[column]];
    int p = thin ? layout->thin_start[column] : node->row_start;
    int end = thin ? layout->thin_start[column + 1] : p + node->height;
    while (p < end && layout->row[p] < row) {
        p++;
    }
    return p < end && layout->row[p] == row;
}

START_TEST(the_layout_has_a_place_for_each_entry_of_the_factor)
{
    adjacency meets = {{false}};
    node_graph graph = random_graph(_i, meets);
    elimination_tree tree;
    factor_layout layout;
    solve_run run = run_start(NULL, NULL, NULL);
    ck_assert(ordering_find(&graph, &run, &tree) &&
              layout_build(&tree, 1 + _i % 3, &layout, &pool));
    ck_assert_double_eq(eliminate(meets, layout.order, graph.nodes), tree.entries);
    bool seen[SMALL] = {false};
    int faults = 0;
    for (int k = 0; k < graph.nodes; k++) {
        faults += seen[layout.order[k]];
        seen[layout.order[k]] = true;
        for (int i = k + 1; i < graph.nodes; i++) {
            faults += meets[layout.order[k]][layout.order[i]] && !has_place(&layout, i, k);
        }
    }
    ck_assert_int_eq(faults, 0);
    pool_release(&tree.pool);
}

/* Each column of a band has one row that the column before it lacks. */
START_TEST(a_band_is_not_padded_into_a_triangle)
{
    enum { LENGTH = 2000, REACH = 250 };
    static int start[LENGTH + 1], neighbour[2 * REACH * LENGTH], order[LENGTH];
    for (int k = 0, arcs = 0; k < LENGTH; k++) {
        for (int i = k > REACH ? k - REACH : 0; i < LENGTH && i <= k + REACH; i++) {
            neighbour[arcs] = i;
            arcs += i != k;
        }
        start[k + 1] = arcs;
        order[k] = k;
    }
    memory_pool own = {0};
    elimination_tree tree;
    factor_layout layout;
    ck_assert(elimination_analyse(&(node_graph){LENGTH, start, neighbour}, order, &tree) &&
              layout_build(&tree, 1, &layout, &own));
    ck_assert_double_lt(layout.values, 1.3 * tree.entries);
    ck_assert_int_lt(layout.supernodes, LENGTH / 16);
    pool_release(&tree.pool);
    pool_release(&own);
}
END_TEST

static bool stop_when_due(void *polls_left, const char *stage, int iteration, double merit)
{
    (void)stage;
    (void)iteration;
    (void)merit;
    return --*(int *)polls_left <= 0;
}

START_TEST(a_long_ordering_stops_at_the_poll_that_asks_for_it)
{
    static int order[NODES];
    int polls_left = 1;
    mnqp_options options = *options_or_defaults(NULL);
    mnqp_options_set_progress(&options, stop_when_due, &polls_left);
    solve_run run = run_start(&options, NULL, NULL);
    ck_assert(!(_i == 0 ? minimum_fill_order : dissection_order)(&cube, &run, order));
    ck_assert(run.stopped);
    ck_assert_int_eq(polls_left, 0);
}
END_TEST

/* Its matrix is the incidence matrix of the cube, less the signs. */
START_TEST(a_system_whose_analysis_is_stopped_solves_to_zero)
{
    triplet_list entries = {0};
    int edges = 0;
    for (int i = 0; i < NODES; i++) {
        for (int p = cube.start[i]; p < cube.start[i + 1]; p++) {
            if (cube.neighbour[p] > i) {
                triplets_add(&entries, i, edges, 1);
                triplets_add(&entries, cube.neighbour[p], edges++, 1);
            }
        }
    }
    csc_matrix a, at, q;
    ck_assert(csc_from_triplets(&a, NODES, edges, &entries, &pool) &&
              csc_transpose(&at, &a, &pool) && csc_new(&q, edges, edges, 0, &pool));
    triplets_free(&entries);
    double *ones = POOL_ARRAY(&pool, double, NODES + edges);
    for (int k = 0; k < NODES + edges; k++) {
        ones[k] = 1;
    }
    mnqp_options options = *options_or_defaults(NULL);
    options.time_limit = 0;
    solve_run run = run_start(&options, NULL, NULL);
    kkt_system *kkt = NULL;
    ck_assert_int_eq(kkt_new(&a, &at, &q, (kkt_hint){0}, &run, &kkt), MNQP_OK);
    ck_assert_int_eq(kkt_factor(kkt, ones, FACTOR_CHOLMOD), MNQP_OK);
    ck_assert_int_eq(kkt_solve(kkt, ones), MNQP_OK);
    ck_assert(ones[0] == 0 && ones[NODES + edges - 1] == 0);
    kkt_free(kkt);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("ordering");
    TCase *tests = tcase_create("ordering");
    tcase_add_checked_fixture(tests, make_cube, release_cube);
    tcase_add_test(tests, a_cube_is_dissected);
    tcase_add_test(tests, the_hosts_random_sequence_goes_on);
    tcase_add_test(tests, two_threads_find_the_order_of_one_alone);
    tcase_add_loop_test(tests, the_hosts_handler_gets_every_signal_during_and_after_an_ordering, 0,
                        2);
    tcase_add_loop_test(tests, a_long_ordering_stops_at_the_poll_that_asks_for_it, 0, 2);
    tcase_add_test(tests, a_system_whose_analysis_is_stopped_solves_to_zero);
    tcase_add_test(tests, a_factor_that_overflows_has_an_infinite_cost);
    tcase_add_test(tests, a_band_is_not_padded_into_a_triangle);
    tcase_add_loop_test(tests, the_layout_has_a_place_for_each_entry_of_the_factor, 0, 30);
    suite_add_tcase(suite, tests);
    return suite;
}
