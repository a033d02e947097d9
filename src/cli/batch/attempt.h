/* One problem's way from its file to a result, or to the reason that it has none. */
#ifndef CLI_BATCH_ATTEMPT_H
#define CLI_BATCH_ATTEMPT_H

#include "cli/interrupt.h"
#include "cli/request.h"

/* Start it as {.path = ...}. */
typedef struct {
    const char *path;
    mnqp_problem *problem; /* NULL if it could not be read */
    mnqp_result *result;   /* NULL if there is only `error` */
    mnqp_solver *solver;   /* someone else's; NULL for a solve on its own */
    mnqp_error error;
    bool stopped; /* the cause in `error` is a signal or the time limit, not a fault */
    bool in_worker;
} solve_attempt;

/* Reads the problem, with --near and --weights. A signal meanwhile ends the process, with `words`,
 * which are NULL in a worker. */
bool attempt_read(solve_attempt *attempt, const cli_request *request, const last_words *words);

/* `observe`, which may be NULL, sees every iteration; what it returns is ignored. A worker that
 * overruns --time-limit by far is ended by SIGALRM. */
bool attempt_solve(solve_attempt *attempt, const cli_request *request,
                   mnqp_progress_function *observe, void *context);

/* Records a cause that the library did not report, as "path: cause". */
void attempt_fail(solve_attempt *attempt, const char *cause, bool stopped);

exit_code attempt_exit_code(const solve_attempt *attempt);

/* Whether the attempt failed because a flag is for LPs by definition. An engine that does not suit
 * is a fact about the input. */
bool attempt_is_wrong_usage(const solve_attempt *attempt, const cli_request *request);

/* The answer, or the record of the failure. The text in memory is the caller's to free. */
mnqp_code attempt_write(const solve_attempt *attempt, const cli_request *request,
                        mnqp_answer_format format, FILE *stream, mnqp_error *error);
bool attempt_write_memory(const solve_attempt *attempt, const cli_request *request,
                          mnqp_answer_format format, char **text, size_t *length);
void attempt_free(solve_attempt *attempt);

bool problem_is_linear(const mnqp_problem *problem);

/* Refuses a --near or --weights file that is a stream, where several problems must read it. */
exit_code attempt_check_shared_files(const cli_request *request);

#endif
