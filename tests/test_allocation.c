/* Fails each allocation in turn while a small problem is read, solved, written and checked.
 * The linker sends the library's calls of the allocator here, and SuiteSparse has hooks for its
 * own. Those of other shared libraries are out of reach. */
#include "support/reading.h"

#include <SuiteSparse_config.h>
#include <errno.h>

static long countdown; /* the allocation that brings it to 0 fails */
static long live_blocks;

static bool must_fail(void)
{
    if (--countdown == 0) {
        errno = ENOMEM;
    }
    return countdown == 0;
}

static void *counted(void *block)
{
    live_blocks += block != NULL;
    return block;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker prescribes these names */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void __real_free(void *block);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *block, size_t size);
void __wrap_free(void *block);

void *__wrap_malloc(size_t size)
{
    return must_fail() ? NULL : counted(__real_malloc(size));
}

void *__wrap_calloc(size_t count, size_t size)
{
    return must_fail() ? NULL : counted(__real_calloc(count, size));
}

void *__wrap_realloc(void *block, size_t size)
{
    if (block == NULL) {
        return __wrap_malloc(size);
    }
    return must_fail() ? NULL : __real_realloc(block, size);
}

void __wrap_free(void *block)
{
    live_blocks -= block != NULL;
    __real_free(block);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static void hook_suitesparse(void)
{
#if SUITESPARSE_MAIN_VERSION >= 7
    SuiteSparse_config_malloc_func_set(__wrap_malloc);
    SuiteSparse_config_calloc_func_set(__wrap_calloc);
    SuiteSparse_config_realloc_func_set(__wrap_realloc);
    SuiteSparse_config_free_func_set(__wrap_free);
#else
    SuiteSparse_config.malloc_func = __wrap_malloc;
    SuiteSparse_config.calloc_func = __wrap_calloc;
    SuiteSparse_config.realloc_func = __wrap_realloc;
    SuiteSparse_config.free_func = __wrap_free;
#endif
}

static const struct {
    const char *file, *option, *value;
    mnqp_status status;
} CASES[] = {
    {"data/many-optima.qps", "method", "auto", MNQP_OPTIMAL},
    {"data/many-optima.qps", "method", "an", MNQP_OPTIMAL},
    {"data/many-optima.qps", "method", "tr", MNQP_OPTIMAL},
    {"data/many-optima.qps", "method", "ms", MNQP_OPTIMAL},
    {"tests/cases/mps/no-objective.mps", "method", "kqq", MNQP_OPTIMAL},
    {"tests/cases/mps/split-column.mps", "engine", "glpk", MNQP_OPTIMAL},
    {"tests/cases/mps/fixed-names-with-spaces.qps", "engine", "ipm", MNQP_OPTIMAL},
    {"tests/cases/mps/infinity-threshold.mps", "method", "auto", MNQP_UNBOUNDED},
    {"tests/cases/mps/up-negative-stated-lo.mps", "method", "auto", MNQP_INFEASIBLE},
    {"tests/cases/lp/pulp-dummy.lp", "method", "auto", MNQP_OPTIMAL},
    {"tests/cases/lp/quadratic-spellings.lp", "method", "auto", MNQP_OPTIMAL},
    {"data/parametric.yaml", "engine", "parametric", MNQP_OPTIMAL},
    {"data/bundle.yaml", "engine", "bundle", MNQP_OPTIMAL},
    {"data/absolute-tie.yaml", "method", "auto", MNQP_OPTIMAL},
    {"data/portfolio-short.yaml", "method", "auto", MNQP_OPTIMAL},
    {"data/two-plants.yaml", "ranges", "true", MNQP_OPTIMAL},
    {"data/two-plants.yaml", "slack", "0.1", MNQP_OPTIMAL},
    {"data/two-plants.yaml", "duals", "shortest", MNQP_OPTIMAL},
    {"tests/cases/exact/bigm-leak.lp", "duals", "shortest", MNQP_OPTIMAL},
    {"tests/cases/exact/clash-unbounded.lp", "proof", "auto", MNQP_INFEASIBLE},
    {"tests/cases/exact/penalty-hides-ray.lp", "proof", "auto", MNQP_UNBOUNDED},
    {"data/overbooked.yaml", "conflict", "true", MNQP_INFEASIBLE},
};

typedef struct {
    char problem_path[SCRATCH_PATH_SIZE], answer_path[SCRATCH_PATH_SIZE];
    mnqp_options *options;
    mnqp_problem *problem;
    mnqp_result *result;
    mnqp_error error;
    bool holds;
} trial;

static bool write_answer(trial *work, mnqp_answer_format format)
{
    FILE *stream = fopen(work->answer_path, "w");
    mnqp_code code = mnqp_result_write(work->result, work->problem, format, stream, &work->error);
    return stream != NULL && fclose(stream) == 0 && code == MNQP_OK;
}

/* Calls nothing of Check's, which allocates through the same functions. */
static bool use_the_library(trial *work)
{
    mnqp_error *error = &work->error;
    char reason[MNQP_MESSAGE_SIZE];
    if (mnqp_problem_read(work->problem_path, work->options, &work->problem, error) != MNQP_OK ||
        mnqp_solve(work->problem, work->options, &work->result, error) != MNQP_OK ||
        !write_answer(work, MNQP_JSON) ||
        mnqp_check_files(work->problem_path, work->answer_path, 0, NULL, &work->holds, reason,
                         error) != MNQP_OK ||
        !write_answer(work, MNQP_CSV)) {
        return false;
    }
    return mnqp_result_status(work->result) != MNQP_OPTIMAL ||
           mnqp_problem_read_norm(work->problem, MNQP_NEAR, work->answer_path, NULL, error) ==
               MNQP_OK;
}

/* False once the run needs fewer allocations than `turn`. A library may get by without a block, so
 * a run may also succeed, but then with a verified answer. */
static bool fail_one(trial *work, long turn, mnqp_status wanted)
{
    work->problem = NULL;
    work->result = NULL;
    work->error = (mnqp_error){0};
    live_blocks = 0;
    countdown = turn;
    bool succeeded = use_the_library(work);
    bool right = succeeded && work->holds && mnqp_result_status(work->result) == wanted;
    mnqp_result_free(work->result);
    mnqp_problem_free(work->problem);
    bool was_failed = countdown <= 0;
    long leaked = live_blocks;
    countdown = -1;
    ck_assert_msg(succeeded ? right : was_failed && work->error.code == MNQP_ERROR_MEMORY,
                  "allocation %ld: %s", turn, succeeded ? "wrong answer" : work->error.message);
    ck_assert_msg(leaked == 0, "allocation %ld: %ld blocks are lost", turn, leaked);
    return was_failed;
}

START_TEST(a_failed_allocation_is_an_error_without_a_leak)
{
    hook_suitesparse();
    trial work = {.options = mnqp_options_new()};
    (void)snprintf(work.problem_path, SCRATCH_PATH_SIZE, SOURCE_ROOT "/%s", CASES[_i].file);
    write_scratch_file("", work.answer_path);
    ck_assert_int_eq(mnqp_options_set(work.options, CASES[_i].option, CASES[_i].value, NULL), 0);
    long turn = 1;
    while (fail_one(&work, turn, CASES[_i].status)) {
        turn++;
    }
    ck_assert_int_gt(turn, 20);
    ck_assert_int_eq(unlink(work.answer_path), 0);
    mnqp_options_free(work.options);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("allocation");
    TCase *tests = tcase_create("allocation");
    tcase_add_loop_test(tests, a_failed_allocation_is_an_error_without_a_leak, 0, COUNT_OF(CASES));
    suite_add_tcase(suite, tests);
    return suite;
}
