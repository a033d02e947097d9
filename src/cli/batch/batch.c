#include "cli/batch/batch.h"

#include "cli/batch/attempt.h"
#include "cli/batch/directory.h"
#include "cli/batch/workers.h"
#include "cli/console.h"
#include "cli/output.h"

#include <stdlib.h>
#include <string.h>

/* A worker's verdict is its exit code, perhaps with one of these bits. */
enum { CODE_BITS = 7, VERDICT_RESUMED = 8, VERDICT_OUTPUT_IS_INPUT = 16 };

typedef struct {
    const cli_request *request;
    mnqp_answer_format format;
    FILE *stream;        /* for all records, or else */
    char **answer_paths; /* a file for each */
    batch_tally tally;
} batch_run;

void batch_count(batch_tally *tally, exit_code code)
{
    if (tally->code != CODE_ERROR && (code == CODE_ERROR || code > tally->code)) {
        tally->code = code;
    }
    tally->by_code[code]++;
}

static void count(batch_run *batch, int verdict)
{
    batch_count(&batch->tally, (exit_code)(verdict & CODE_BITS));
    batch->tally.resumed += (verdict & VERDICT_RESUMED) != 0;
}

/* Reads and solves in a worker. False if `destination` turns out to be one of the inputs. */
static bool work_on(solve_attempt *attempt, const cli_request *request, const char *destination)
{
    attempt->in_worker = true;
    console_set_subject(attempt->path);
    bool read = attempt_read(attempt, request, NULL);
    if (!output_spares_sources(destination, attempt->problem)) {
        return false;
    }
    if (!read || !attempt_solve(attempt, request, NULL, NULL)) {
        console_say("%s", attempt->error.message);
    }
    return true;
}

/* The attempt of a worker that gave no answer. */
static solve_attempt lost_attempt(const batch_run *batch, int task, const task_outcome *outcome)
{
    solve_attempt attempt = {.path = batch->request->operands[task]};
    attempt_fail(&attempt, outcome->cause, outcome->stopped);
    if (outcome->started || !outcome->stopped) {
        console_say("%s", attempt.error.message);
    }
    return attempt;
}

static int send_record(void *context, int task, FILE *stream)
{
    const batch_run *batch = context;
    solve_attempt attempt = {.path = batch->request->operands[task]};
    int verdict = CODE_ERROR | VERDICT_OUTPUT_IS_INPUT;
    mnqp_error error;
    if (work_on(&attempt, batch->request, batch->request->flag[FLAG_OUTPUT])) {
        verdict = (int)attempt_exit_code(&attempt);
        if (attempt_write(&attempt, batch->request, batch->format, stream, &error) != MNQP_OK) {
            console_say("%s: %s", attempt.path, error.message);
            verdict = CODE_ERROR;
        }
    }
    attempt_free(&attempt);
    return verdict;
}

void batch_append(FILE *stream, mnqp_answer_format format, bool is_first, const char *record,
                  size_t length)
{
    const char *header_end = memchr(record, '\n', length);
    size_t skipped = 0;
    if (!is_first && format == MNQP_CSV && header_end != NULL) {
        skipped = (size_t)(header_end - record) + 1;
    } else if (!is_first && format != MNQP_JSON) {
        fputc('\n', stream);
    }
    fwrite(record + skipped, 1, length - skipped, stream);
}

bool batch_append_failure(FILE *stream, const cli_request *request, mnqp_answer_format format,
                          bool is_first, const solve_attempt *attempt)
{
    char *record = NULL;
    size_t length = 0;
    if (!attempt_write_memory(attempt, request, format, &record, &length)) {
        console_out_of_memory();
        return false;
    }
    batch_append(stream, format, is_first, record, length);
    free(record);
    return true;
}

static bool collect_record(void *context, int task, const task_outcome *outcome)
{
    batch_run *batch = context;
    if (!outcome->complete) {
        solve_attempt attempt = lost_attempt(batch, task, outcome);
        count(batch, (int)attempt_exit_code(&attempt));
        if (!batch_append_failure(batch->stream, batch->request, batch->format, task == 0,
                                  &attempt)) {
            return false;
        }
    } else if ((outcome->verdict & VERDICT_OUTPUT_IS_INPUT) != 0) {
        return false;
    } else {
        count(batch, outcome->verdict);
        batch_append(batch->stream, batch->format, task == 0, outcome->bytes, outcome->length);
    }
    return output_flush(batch->stream, batch->request->flag[FLAG_OUTPUT]);
}

exit_code batch_to_stream(const cli_request *request, mnqp_answer_format format)
{
    output_file output;
    if (!output_open(&output, request->flag[FLAG_OUTPUT])) {
        return CODE_ERROR;
    }
    batch_run batch = {.request = request, .format = format, .stream = output.stream};
    task_list tasks = {request->operand_count, request->jobs, &batch, send_record,
                       collect_record,         "problems",    false};
    if (!workers_run(&tasks)) {
        output_discard(&output);
        return CODE_ERROR;
    }
    return output_commit(&output) ? batch.tally.code : CODE_ERROR;
}

/* The stamp is written before the answer takes its place, so no answer is ever without one. */
exit_code batch_store(const cli_request *request, mnqp_answer_format format,
                      const solve_attempt *attempt, const answer_stamp *stamp)
{
    output_file output;
    mnqp_error error;
    if (!output_open(&output, stamp->answer_path)) {
        return CODE_ERROR;
    }
    mnqp_code code = attempt_write(attempt, request, format, output.stream, &error);
    if (code == MNQP_OK && !stamp_write(stamp, attempt, output.temporary)) {
        output_discard(&output);
        return CODE_ERROR;
    }
    return output_finish(&output, code, &error) ? attempt_exit_code(attempt) : CODE_ERROR;
}

/* The worker itself stores the answer, so that it is safe while earlier problems still run. */
static int store_answer(void *context, int task, FILE *stream)
{
    (void)stream;
    const batch_run *batch = context;
    solve_attempt attempt = {.path = batch->request->operands[task]};
    answer_stamp stamp = stamp_begin(batch->request, attempt.path, batch->answer_paths[task]);
    exit_code code = CODE_ERROR;
    if (batch->request->flag[FLAG_RESUME] != NULL && stamp_is_current(&stamp, &code)) {
        return (int)code | VERDICT_RESUMED;
    }
    if (work_on(&attempt, batch->request, stamp.answer_path)) {
        code = batch_store(batch->request, batch->format, &attempt, &stamp);
    }
    attempt_free(&attempt);
    return (int)code;
}

static bool collect_verdict(void *context, int task, const task_outcome *outcome)
{
    batch_run *batch = context;
    if (outcome->complete) {
        count(batch, outcome->verdict);
        return true;
    }
    solve_attempt attempt = lost_attempt(batch, task, outcome);
    answer_stamp stamp = {.input_path = attempt.path, .answer_path = batch->answer_paths[task]};
    count(batch,
          (int)(outcome->started ? batch_store(batch->request, batch->format, &attempt, &stamp)
                                 : attempt_exit_code(&attempt)));
    return true;
}

void batch_summarise(const batch_tally *tally, const cli_request *request)
{
    const int *by_code = tally->by_code;
    if (request->flag[FLAG_QUIET] != NULL) {
        return;
    }
    console_say(
        "%s: %d optimal, %d infeasible, %d unbounded, %d uncertified, %d failed; %d skipped "
        "as finished",
        request->flag[FLAG_OUTPUT_DIR], by_code[CODE_SUCCESS], by_code[CODE_INFEASIBLE],
        by_code[CODE_UNBOUNDED], by_code[CODE_UNCERTIFIED], by_code[CODE_ERROR], tally->resumed);
}

exit_code batch_to_directory(const cli_request *request, mnqp_answer_format format)
{
    batch_run batch = {
        .request = request, .format = format, .answer_paths = directory_plan(request, format)};
    if (batch.answer_paths == NULL) {
        return CODE_ERROR;
    }
    task_list tasks = {request->operand_count, request->jobs, &batch, store_answer,
                       collect_verdict,        "problems",    false};
    bool finished = workers_run(&tasks);
    if (finished) {
        batch_summarise(&batch.tally, request);
    }
    directory_free_plan(batch.answer_paths);
    return finished ? batch.tally.code : CODE_ERROR;
}
