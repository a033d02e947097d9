#include "support/engines.h"
#include "support/suite.h"

#include <glpk.h>
#include <pthread.h>
#include <setjmp.h>
#include <string.h>
#include <unistd.h>

static mnqp_code run_glpk(engine_trial *trial)
{
    return glpk_solve(&trial->problem->numbers, &trial->guess, &trial->run);
}

static guess_claim claim_for(mnqp_problem *problem)
{
    engine_trial trial;
    trial_begin(&trial, problem);
    ck_assert_int_eq(run_glpk(&trial), MNQP_OK);
    guess_claim claim = trial.guess.claim;
    trial_end(&trial);
    mnqp_problem_free(problem);
    return claim;
}

static mnqp_problem *large_transport(void)
{
    mnqp_problem *problem = NULL;
    const char *const size[] = {"sources=100", "sinks=200", NULL};
    ck_assert_int_eq(mnqp_generate("transport", 1, size, &problem, NULL, NULL), MNQP_OK);
    return problem;
}

START_TEST(degenerate_problems_meet_the_kkt_conditions)
{
    for (uint64_t seed = 0; seed < 1000; seed++) {
        mnqp_problem *problem = random_degenerate_problem(seed, false);
        engine_trial trial;
        trial_begin(&trial, problem);
        ck_assert_int_eq(run_glpk(&trial), MNQP_OK);
        trial_assert_optimal(&trial, 1e-10);
        trial_end(&trial);
        mnqp_problem_free(problem);
    }
}

START_TEST(infeasible_and_unbounded_problems_are_claimed)
{
    ck_assert_int_eq(claim_for(problem_of_text("ROWS\n N c\n L r\nCOLUMNS\n x c 1 r 1\n"
                                               "RHS\n b r -1\nENDATA\n")),
                     GUESS_INFEASIBLE);
    ck_assert_int_eq(claim_for(problem_of_text("ROWS\n N c\n G r\nCOLUMNS\n x c -1 r 1\nENDATA\n")),
                     GUESS_UNBOUNDED);
    ck_assert_int_eq(claim_for(problem_of_text("ROWS\n N c\nCOLUMNS\n x c -1\nENDATA\n")),
                     GUESS_UNBOUNDED);
}

START_TEST(a_problem_may_have_no_columns)
{
    mnqp_problem *problem = NULL;
    ck_assert_int_eq(mnqp_problem_new(0, 0, &problem, NULL), MNQP_OK);
    ck_assert_int_eq(claim_for(problem), GUESS_OPTIMAL);
    ck_assert_int_eq(mnqp_problem_new(1, 0, &problem, NULL), MNQP_OK);
    problem->numbers.row_lower[0] = 1;
    ck_assert_int_eq(claim_for(problem), GUESS_INFEASIBLE);
}

START_TEST(a_cost_below_the_default_tolerance_decides_the_vertex)
{
    const char *texts[] = {
        "ROWS\n N c\n E r\nCOLUMNS\n x c 1 r 1\n y c 1.000000001 r 1\nRHS\n b r 1\nENDATA\n",
        "ROWS\n N c\n E r\nCOLUMNS\n x c 1.000000001 r 1\n y c 1 r 1\nRHS\n b r 1\nENDATA\n"};
    mnqp_problem *problem = problem_of_text(texts[_i]);
    engine_trial trial;
    trial_begin(&trial, problem);
    ck_assert_int_eq(run_glpk(&trial), MNQP_OK);
    ck_assert_double_eq(trial.guess.x[_i], 1);
    trial_end(&trial);
    mnqp_problem_free(problem);
}

START_TEST(entries_too_large_for_glpk_to_scale_are_solved)
{
    mnqp_problem *problem =
        problem_of_text("ROWS\n N c\n G r\nCOLUMNS\n x c 1 r 1\n y c 1 r 1\nENDATA\n");
    problem->numbers.a.value[0] = problem->numbers.a.value[1] = 1e200;
    ck_assert_int_eq(claim_for(problem), GUESS_OPTIMAL);
}

START_TEST(the_caller_can_stop_it)
{
    mnqp_problem *problem = large_transport();
    engine_trial trial;
    trial_begin(&trial, problem);
    trial.patience = -1;
    ck_assert_int_eq(run_glpk(&trial), MNQP_OK);
    ck_assert_int_eq(trial.guess.claim, GUESS_FAILED);
    ck_assert(trial.run.stopped);
    trial_end(&trial);
    mnqp_problem_free(problem);
}

static int count_output(void *context, const char *text)
{
    (void)text;
    ++*(int *)context;
    return 1;
}

static void escape(void *context)
{
    longjmp(*(jmp_buf *)context, 1);
}

/* A repeated row index is a fatal error in GLPK. */
static mnqp_problem *fatal_problem(void)
{
    mnqp_problem *problem = large_transport();
    problem->numbers.a.index[1] = problem->numbers.a.index[0];
    return problem;
}

START_TEST(the_objects_and_hooks_of_a_host_program_survive_even_a_fatal_error)
{
    static int outputs;
    static jmp_buf hosts_escape;
    glp_prob *hosts = glp_create_prob();
    glp_add_rows(hosts, 3);
    glp_term_hook(count_output, &outputs);
    glp_error_hook(escape, &hosts_escape);
    int blocks_before = 0;
    int blocks_after = 0;
    glp_mem_usage(&blocks_before, NULL, NULL, NULL);
    ck_assert_int_eq(claim_for(random_degenerate_problem(1, false)), GUESS_OPTIMAL);
    ck_assert_int_eq(claim_for(fatal_problem()), GUESS_FAILED);
    glp_mem_usage(&blocks_after, NULL, NULL, NULL);
    ck_assert_int_eq(blocks_after, blocks_before);
    ck_assert_int_eq(glp_get_num_rows(hosts), 3);
    ck_assert_int_eq(outputs, 0);
    glp_printf("the host's own line\n");
    ck_assert_int_eq(outputs, 1);
    if (setjmp(hosts_escape) == 0) {
        glp_add_rows(hosts, -1);
        ck_abort_msg("the host's error hook was not called");
    }
    ck_assert_int_eq(glp_free_env(), 0);
}

typedef struct {
    pthread_t thread;
    int lines, reports, strays;
    bool stop;
} host_calls;

static void note_line(void *context, mnqp_log_level level, const char *line)
{
    host_calls *calls = context;
    calls->lines += level == MNQP_LOG_ITERATION && strstr(line, "glpk") == line;
    calls->strays += !pthread_equal(calls->thread, pthread_self());
}

static bool note_report(void *context, const char *stage, int iteration, double merit)
{
    host_calls *calls = context;
    calls->reports += strcmp(stage, "glpk") == 0 && iteration > 0 && merit >= 0;
    calls->strays += !pthread_equal(calls->thread, pthread_self());
    return calls->stop;
}

START_TEST(a_host_that_uses_glpk_is_called_back_on_its_own_thread)
{
    ck_assert_int_eq(glp_init_env(), 0);
    mnqp_problem *problem = large_transport();
    host_calls calls = {.thread = pthread_self(), .stop = _i == 1};
    engine_trial trial;
    trial_begin(&trial, problem);
    mnqp_options_set_log(&trial.options, note_line, MNQP_LOG_ITERATION, &calls);
    mnqp_options_set_progress(&trial.options, note_report, &calls);
    ck_assert_int_eq(run_glpk(&trial), MNQP_OK);
    ck_assert_int_eq(trial.guess.claim, calls.stop ? GUESS_FAILED : GUESS_OPTIMAL);
    ck_assert(calls.stop ? trial.run.stopped : calls.lines > 0 && calls.reports > 0);
    ck_assert_int_eq(calls.strays, 0);
    ck_assert_ptr_eq(trial.run.options, &trial.options);
    trial_end(&trial);
    mnqp_problem_free(problem);
    ck_assert_int_eq(glp_free_env(), 0);
}

/* With no environment of the host's, this is called inside the engine's own. */
static bool starve_glpk(void *context, const char *stage, int iteration, double merit)
{
    (void)context, (void)stage, (void)iteration, (void)merit;
    size_t used = 0;
    glp_mem_usage(NULL, NULL, &used, NULL);
    glp_mem_limit((int)(used >> 20U) + 1); /* in megabytes; GLPK ignores a limit already passed */
    return false;
}

START_TEST(a_fatal_error_of_glpk_is_returned_and_not_printed)
{
    FILE *captured = tmpfile();
    ck_assert_ptr_nonnull(captured);
    int saved = dup(STDOUT_FILENO);
    ck_assert_int_eq(fflush(stdout), 0);
    ck_assert_int_ge(dup2(fileno(captured), STDOUT_FILENO), 0);

    mnqp_problem *problem = large_transport();
    engine_trial trial;
    trial_begin(&trial, problem);
    mnqp_options_set_progress(&trial.options, starve_glpk, NULL);
    ck_assert_int_eq(run_glpk(&trial), MNQP_ERROR_MEMORY);
    mnqp_options_set_progress(&trial.options, NULL, NULL);
    ck_assert_int_eq(run_glpk(&trial), MNQP_OK);
    trial_assert_optimal(&trial, 1e-9);

    problem->numbers.a.index[1] = problem->numbers.a.index[0];
    trial.log[0] = '\0';
    ck_assert_int_eq(run_glpk(&trial), MNQP_OK);
    ck_assert_int_eq(trial.guess.claim, GUESS_FAILED);
    ck_assert_ptr_nonnull(strstr(trial.log, "GLPK gave up: glp_set_mat_col"));
    trial_end(&trial);
    mnqp_problem_free(problem);

    ck_assert_int_eq(fflush(stdout), 0);
    ck_assert_int_eq(lseek(STDOUT_FILENO, 0, SEEK_END), 0);
    ck_assert_int_ge(dup2(saved, STDOUT_FILENO), 0);
    ck_assert_int_eq(close(saved), 0);
    ck_assert_int_eq(fclose(captured), 0);
}

Suite *test_suite(void)
{
    Suite *suite = suite_create("glpk");
    TCase *tests = tcase_create("engine");
    tcase_add_test(tests, degenerate_problems_meet_the_kkt_conditions);
    tcase_add_test(tests, infeasible_and_unbounded_problems_are_claimed);
    tcase_add_test(tests, a_problem_may_have_no_columns);
    tcase_add_loop_test(tests, a_cost_below_the_default_tolerance_decides_the_vertex, 0, 2);
    tcase_add_test(tests, entries_too_large_for_glpk_to_scale_are_solved);
    tcase_add_test(tests, the_caller_can_stop_it);
    tcase_add_test(tests, the_objects_and_hooks_of_a_host_program_survive_even_a_fatal_error);
    tcase_add_loop_test(tests, a_host_that_uses_glpk_is_called_back_on_its_own_thread, 0, 2);
    tcase_add_test(tests, a_fatal_error_of_glpk_is_returned_and_not_printed);
    suite_add_tcase(suite, tests);
    return suite;
}
