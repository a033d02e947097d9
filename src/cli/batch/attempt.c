#include "cli/batch/attempt.h"

#include "cli/console.h"
#include "cli/process.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A worker may take twice its time limit and this much more to hand over its best point. */
static const double GRACE_SECONDS = 10;

typedef struct {
    mnqp_progress_function *observe;
    void *context;
    int iteration;
    double merit;
} watcher;

void attempt_fail(solve_attempt *attempt, const char *cause, bool stopped)
{
    char message[2 * MNQP_MESSAGE_SIZE]; /* the cause may be the attempt's own message */
    snprintf(message, sizeof message, "%s: %s", attempt->path, cause);
    snprintf(attempt->error.message, MNQP_MESSAGE_SIZE, "%.*s", MNQP_MESSAGE_SIZE - 1, message);
    attempt->stopped = stopped;
}

static bool read_norm(solve_attempt *attempt, const cli_request *request, flag_id flag,
                      mnqp_data which)
{
    return request->flag[flag] == NULL ||
           mnqp_problem_read_norm(attempt->problem, which, request->flag[flag], request->options,
                                  &attempt->error) == MNQP_OK;
}

bool attempt_read(solve_attempt *attempt, const cli_request *request, const last_words *words)
{
    interrupt_ends_process(words);
    bool read = !process_must_stop() &&
                mnqp_problem_read(attempt->path, request->options, &attempt->problem,
                                  &attempt->error) == MNQP_OK &&
                read_norm(attempt, request, FLAG_NEAR, MNQP_NEAR) &&
                read_norm(attempt, request, FLAG_WEIGHTS, MNQP_WEIGHTS);
    process_catch_stops();
    if (!read && process_must_stop()) {
        attempt_fail(attempt, INTERRUPTED_WHILE_READING, true);
    } else if (!read && attempt->problem != NULL && request->operand_count > 1) {
        attempt_fail(attempt, attempt->error.message, false);
    }
    return read;
}

static bool watch(void *context, const char *stage, int iteration, double merit)
{
    watcher *state = context;
    if (iteration >= 0) {
        state->iteration = iteration;
        state->merit = merit;
        if (state->observe != NULL) {
            state->observe(state->context, stage, iteration, merit);
        }
    }
    if (console_progress_is_due()) {
        console_show_progress("%.0f s, %s: iteration %d, error %.1e", process_seconds(),
                              stage != NULL ? stage : "solving", state->iteration, state->merit);
    }
    return process_must_stop();
}

bool attempt_solve(solve_attempt *attempt, const cli_request *request,
                   mnqp_progress_function *observe, void *context)
{
    const char *limit = request->flag[FLAG_TIME_LIMIT];
    if (attempt->in_worker && limit != NULL) {
        alarm((unsigned)fmin(2 * strtod(limit, NULL) + GRACE_SECONDS, 1e9));
    }
    watcher state = {.observe = observe, .context = context, .merit = INFINITY};
    char threads[16];
    snprintf(threads, sizeof threads, "%d", request->threads);
    (void)mnqp_options_set(request->options, "threads", threads, NULL); /* the range was checked */
    mnqp_options_set_progress(request->options, watch, &state);
    mnqp_code code = mnqp_solver_solve(attempt->solver, attempt->problem, request->options,
                                       &attempt->result, &attempt->error);
    mnqp_options_set_progress(request->options, NULL, NULL);
    alarm(0);
    console_clear_progress();

    size_t length = strlen(attempt->path);
    if (code != MNQP_OK && (strncmp(attempt->error.message, attempt->path, length) != 0 ||
                            length >= MNQP_MESSAGE_SIZE || attempt->error.message[length] != ':')) {
        attempt_fail(attempt, attempt->error.message, false);
    }
    return code == MNQP_OK;
}

exit_code attempt_exit_code(const solve_attempt *attempt)
{
    if (attempt->result == NULL) {
        return attempt->stopped ? CODE_UNCERTIFIED : CODE_ERROR;
    }
    switch (mnqp_result_status(attempt->result)) {
    case MNQP_OPTIMAL:
        return mnqp_result_was_stopped(attempt->result) ? CODE_UNCERTIFIED : CODE_SUCCESS;
    case MNQP_INFEASIBLE:
        return CODE_INFEASIBLE;
    case MNQP_UNBOUNDED:
        return CODE_UNBOUNDED;
    default:
        return CODE_UNCERTIFIED;
    }
}

bool attempt_is_wrong_usage(const solve_attempt *attempt, const cli_request *request)
{
    const char *method = request->flag[FLAG_METHOD], *slack = request->flag[FLAG_SLACK];
    bool needs_lp = (method != NULL && strcmp(method, "kqq") == 0) ||
                    (slack != NULL && strtod(slack, NULL) > 0);
    return attempt->error.code == MNQP_ERROR_USAGE && attempt->problem != NULL && needs_lp &&
           !problem_is_linear(attempt->problem);
}

mnqp_code attempt_write(const solve_attempt *attempt, const cli_request *request,
                        mnqp_answer_format format, FILE *stream, mnqp_error *error)
{
    if (attempt->result != NULL) {
        return mnqp_result_write_for(attempt->result, attempt->problem, request->options, format,
                                     stream, error);
    }
    return mnqp_failure_write_for(attempt->problem, request->options, attempt->path,
                                  attempt->error.message, attempt->stopped, format, stream, error);
}

bool attempt_write_memory(const solve_attempt *attempt, const cli_request *request,
                          mnqp_answer_format format, char **text, size_t *length)
{
    *text = NULL;
    FILE *memory = open_memstream(text, length);
    bool written =
        memory != NULL && attempt_write(attempt, request, format, memory, NULL) == MNQP_OK;
    if (memory == NULL || fclose(memory) != 0 || !written) {
        free(*text);
        *text = NULL;
    }
    return *text != NULL;
}

void attempt_free(solve_attempt *attempt)
{
    mnqp_result_free(attempt->result);
    mnqp_problem_free(attempt->problem);
}

bool problem_is_linear(const mnqp_problem *problem)
{
    const int *start = NULL;
    const int *index = NULL;
    const double *value = NULL;
    mnqp_problem_matrix(problem, MNQP_MATRIX_Q, &start, &index, &value);
    return start[mnqp_problem_columns(problem) + mnqp_problem_auxiliary_columns(problem)] == 0;
}

exit_code attempt_check_shared_files(const cli_request *request)
{
    for (flag_id flag = FLAG_NEAR; flag <= FLAG_WEIGHTS && request->operand_count > 1; flag++) {
        const char *path = request->flag[flag];
        struct stat file;
        if (path != NULL &&
            (strcmp(path, "-") == 0 || (stat(path, &file) == 0 && S_ISFIFO(file.st_mode)))) {
            return request_refuse(request, "several problems cannot all read the stream '%s'",
                                  path);
        }
    }
    return CODE_SUCCESS;
}
