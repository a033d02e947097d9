/* Two threads that read and solve different problems at once get the answers of one thread alone,
 * bit for bit. */
#include "support/reading.h"

#include <pthread.h>

enum { ROUNDS = 20, MOST_COLUMNS = 1000 };

/* Files and generated families: the simplex and interior-point engines, YAML and tables. */
static const char *const SOURCES[] = {SOURCE_ROOT "/data/many-optima.qps",
                                      SOURCE_ROOT "/tests/cases/mps/bound-types.mps",
                                      SOURCE_ROOT "/data/portfolio-short.yaml", "transport"};
enum { SOURCE_COUNT = sizeof SOURCES / sizeof *SOURCES };

typedef struct {
    int columns; /* 0 unless it was solved */
    double x[MOST_COLUMNS];
} answer;

typedef struct {
    const answer *alone;
    int first, agreed;
} worker;

static void solve_source(const char *source, answer *found)
{
    static const char *const NO_PARAMETERS[] = {NULL};
    mnqp_problem *problem = NULL;
    mnqp_result *result = NULL;
    mnqp_code code = strchr(source, '/') != NULL
                         ? mnqp_problem_read(source, NULL, &problem, NULL)
                         : mnqp_generate(source, 1, NO_PARAMETERS, &problem, NULL, NULL);
    found->columns = 0;
    if (code == MNQP_OK && mnqp_problem_columns(problem) <= MOST_COLUMNS &&
        mnqp_solve(problem, NULL, &result, NULL) == MNQP_OK &&
        mnqp_result_status(result) == MNQP_OPTIMAL) {
        found->columns = mnqp_problem_columns(problem);
        memcpy(found->x, mnqp_result_vector(result, MNQP_X),
               (size_t)found->columns * sizeof(double));
    }
    mnqp_result_free(result);
    mnqp_problem_free(problem);
}

static void *work(void *argument)
{
    worker *self = argument;
    for (int k = 0; k < ROUNDS * SOURCE_COUNT; k++) {
        int source = (self->first + k) % SOURCE_COUNT;
        const answer *alone = &self->alone[source];
        answer found;
        solve_source(SOURCES[source], &found);
        bool same = found.columns == alone->columns;
        for (int j = 0; same && j < found.columns; j++) {
            same = found.x[j] == alone->x[j];
        }
        self->agreed += same;
    }
    return NULL;
}

START_TEST(two_threads_do_not_disturb_each_other)
{
    static answer alone[SOURCE_COUNT];
    for (int k = 0; k < SOURCE_COUNT; k++) {
        solve_source(SOURCES[k], &alone[k]);
        ck_assert_msg(alone[k].columns > 0, "%s was not solved", SOURCES[k]);
    }
    worker workers[2] = {{alone, 0, 0}, {alone, 1, 0}};
    pthread_t threads[2];
    for (int k = 0; k < 2; k++) {
        ck_assert_int_eq(pthread_create(&threads[k], NULL, work, &workers[k]), 0);
    }
    for (int k = 0; k < 2; k++) {
        ck_assert_int_eq(pthread_join(threads[k], NULL), 0);
        ck_assert_int_eq(workers[k].agreed, ROUNDS * SOURCE_COUNT);
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("threads");
    TCase *tests = tcase_create("threads");
    tcase_add_test(tests, two_threads_do_not_disturb_each_other);
    suite_add_tcase(suite, tests);
    return suite;
}
