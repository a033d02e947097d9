/* The orderings, and what they do to the rest of the process. */
#include "linalg/cholesky.h"
#include "support/suite.h"

#include <cholmod.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/* A cube of this side has enough fill for METIS to be tried. */
enum { SIDE = 28, NODES = SIDE * SIDE * SIDE };

static csc_matrix grid(int side, int dimensions, memory_pool *pool)
{
    int nodes = 1;
    for (int d = 0; d < dimensions; d++) {
        nodes *= side;
    }
    csc_matrix upper;
    ck_assert(csc_new(&upper, nodes, nodes, (dimensions + 1) * nodes, pool));
    for (int j = 0, count = 0; j < nodes; j++) {
        for (int stride = nodes / side; stride > 0; stride /= side) {
            if (j / stride % side > 0) {
                upper.index[count++] = j - stride;
            }
        }
        upper.index[count++] = j;
        upper.start[j + 1] = count;
    }
    return upper;
}

/* The entries of L under one of CHOLMOD's own orderings; -1 if they are too many for it. */
static double entries_by_cholmod(const csc_matrix *upper, int ordering)
{
    cholmod_sparse matrix = {.nrow = (size_t)upper->rows,
                             .ncol = (size_t)upper->columns,
                             .nzmax = (size_t)csc_entries(upper),
                             .p = upper->start,
                             .i = upper->index,
                             .stype = 1,
                             .packed = true};
    cholmod_common common;
    ck_assert(cholmod_start(&common));
    common.print = 0;
    common.nmethods = 1;
    common.method[0].ordering = ordering;
    cholmod_factor *factor = cholmod_analyze(&matrix, &common);
    ck_assert_int_eq(common.status, factor != NULL ? CHOLMOD_OK : CHOLMOD_TOO_LARGE);
    double entries = factor != NULL ? common.lnz : -1;
    ck_assert(cholmod_free_factor(&factor, &common) && cholmod_finish(&common));
    return entries;
}

typedef struct {
    const csc_matrix *upper;
    double entries; /* 0 after a failure */
    int order[NODES];
    atomic_bool finished;
} ordering_job;

static void *order_cube(void *context)
{
    ordering_job *job = context;
    factor_analysis analysis;
    if (cholesky_analyse(job->upper, &analysis, NULL) == MNQP_OK) {
        job->entries = analysis.entries;
        memcpy(job->order, analysis.order, sizeof job->order);
        cholesky_free(&analysis);
    }
    job->finished = true;
    return NULL;
}

static memory_pool pool;
static csc_matrix cube;
static ordering_job jobs[3];

static void make_cube(void)
{
    cube = grid(SIDE, 3, &pool);
    for (size_t k = 0; k < sizeof jobs / sizeof *jobs; k++) {
        jobs[k] = (ordering_job){.upper = &cube};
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
    ck_assert_double_lt(jobs[0].entries, 0.8 * entries_by_cholmod(&cube, CHOLMOD_AMD));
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

/* Five dimensions reach the fill of a cube of side 112 with far fewer nodes. */
START_TEST(metis_is_tried_where_amds_fill_overflows)
{
    csc_matrix upper = grid(12, 5, &pool);
    ck_assert_double_eq(entries_by_cholmod(&upper, CHOLMOD_AMD), -1);
    factor_analysis analysis;
    ck_assert_int_eq(cholesky_analyse(&upper, &analysis, NULL), MNQP_OK);
    ck_assert(cholesky_fits(&analysis));
    ck_assert_double_lt(analysis.entries, INT_MAX);
    ck_assert_int_ge(analysis.value_start[analysis.supernodes], (int)analysis.entries);
    cholesky_free(&analysis);
}

START_TEST(a_factor_that_overflows_under_both_orders_does_not_fit)
{
    csc_matrix upper = grid(2, 17, &pool);
    factor_analysis analysis;
    ck_assert_int_eq(cholesky_analyse(&upper, &analysis, NULL), MNQP_OK);
    ck_assert(!cholesky_fits(&analysis));
}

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
    tcase_add_test(tests, metis_is_tried_where_amds_fill_overflows);
    tcase_add_test(tests, a_factor_that_overflows_under_both_orders_does_not_fit);
    suite_add_tcase(suite, tests);
    return suite;
}
