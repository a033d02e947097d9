/* Two threads that read and solve different problems at once get the answers of one thread alone,
 * bit for bit. A solve with two threads starts one more, and no others. */
#include "support/solving.h"

#include <dirent.h>
#include <pthread.h>

enum { ROUNDS = 20, ANSWER_COLUMNS = 1000 };

/* Files and generated families: the simplex and interior-point engines, YAML and tables. */
static const char *const SOURCES[] = {SOURCE_ROOT "/data/many-optima.qps",
                                      SOURCE_ROOT "/tests/cases/mps/bound-types.mps",
                                      SOURCE_ROOT "/data/portfolio-short.yaml", "transport"};
enum { SOURCE_COUNT = sizeof SOURCES / sizeof *SOURCES };

typedef struct {
    int columns; /* 0 unless it was solved */
    double x[ANSWER_COLUMNS];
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
    if (code == MNQP_OK && mnqp_problem_columns(problem) <= ANSWER_COLUMNS &&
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

/* 0 where the system does not list them. */
static int count_threads(void)
{
    DIR *folder = opendir("/proc/self/task");
    int count = 0;
    for (struct dirent *entry = NULL; folder != NULL && (entry = readdir(folder)) != NULL;) {
        count += entry->d_name[0] != '.';
    }
    ck_assert(folder == NULL || closedir(folder) == 0);
    return count;
}

static bool note_threads(void *context, const char *stage, int iteration, double merit)
{
    (void)stage;
    (void)iteration;
    (void)merit;
    int *most = context, count = count_threads();
    *most = count > *most ? count : *most;
    return false;
}

static void *do_nothing(void *argument)
{
    return argument;
}

/* Both the first optimum and the face are large enough for a team, and so is the program of the
 * shortest duals. A sanitizer starts a thread of its own with the first other. */
START_TEST(the_solves_of_a_request_share_one_team)
{
    const char *const parameters[] = {"n=30000", "planted=1", NULL};
    mnqp_problem *problem = NULL;
    double *known = NULL;
    mnqp_error error;
    ASSERT_OK(mnqp_generate("figure2", 1, parameters, &problem, &known, &error), error);
    pthread_t first;
    ck_assert(pthread_create(&first, NULL, do_nothing, NULL) == 0 &&
              pthread_join(first, NULL) == 0);
    mnqp_options *options = OPTIONS("threads", "2", "duals", "shortest", "proof", "numerical");
    int most = 0;
    mnqp_options_set_progress(options, note_threads, &most);
    mnqp_result *result = NULL;
    ASSERT_OK(mnqp_solve(problem, options, &result, &error), error);
    assert_optimum(result, known, mnqp_problem_columns(problem), 1e-9);
    ck_assert_int_eq(most, most > 0 ? count_threads() + 1 : 0);
    mnqp_result_free(result);
    mnqp_options_free(options);
    mnqp_problem_free(problem);
    free(known);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("threads");
    TCase *tests = tcase_create("threads");
    tcase_add_test(tests, two_threads_do_not_disturb_each_other);
    tcase_add_test(tests, the_solves_of_a_request_share_one_team);
    suite_add_tcase(suite, tests);
    return suite;
}
