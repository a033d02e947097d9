#include "cli/batch/attempt.h"
#include "cli/batch/batch.h"
#include "cli/commands/scenarios.h"
#include "cli/console.h"
#include "cli/formats.h"
#include "cli/output.h"
#include "cli/plot/plots_of_answers.h"
#include "cli/process.h"

#include <stdlib.h>
#include <string.h>

static exit_code write_record(const solve_attempt *attempt, const cli_request *request,
                              const char *path, mnqp_answer_format format)
{
    output_file output;
    mnqp_error error;
    if (!output_open(&output, path) ||
        !output_finish(&output, attempt_write(attempt, request, format, output.stream, &error),
                       &error)) {
        return CODE_ERROR;
    }
    return attempt_exit_code(attempt);
}

/* A record without an answer never replaces an older answer in a file. */
static bool records_failure(const cli_request *request, mnqp_answer_format format)
{
    const char *path = request->flag[FLAG_OUTPUT];
    return format == MNQP_JSON && request->flag[FLAG_OUTPUT_DIR] == NULL &&
           (path == NULL || strcmp(path, "-") == 0);
}

static bool close_memory(FILE *memory)
{
    bool written = memory != NULL && !ferror(memory);
    return memory != NULL && fclose(memory) == 0 && written;
}

/* Free both texts after a failure too. */
static bool prepare_words(last_words *words, const cli_request *request, const char *path,
                          bool with_record)
{
    solve_attempt stopped = {.path = path};
    attempt_fail(&stopped, INTERRUPTED_WHILE_READING, true);
    FILE *message = open_memstream(&words->message, &words->message_length);
    FILE *record = open_memstream(&words->record, &words->record_length);
    bool ready =
        message != NULL && record != NULL &&
        (!with_record || attempt_write(&stopped, request, MNQP_JSON, record, NULL) == MNQP_OK);
    if (ready) {
        fputs("mnqp: ", message);
        mnqp_text_write(stopped.error.message, MNQP_TEXT, message);
        fputc('\n', message);
    }
    ready = close_memory(message) && ready;
    return close_memory(record) && ready;
}

static bool read_alone(solve_attempt *attempt, const cli_request *request,
                       mnqp_answer_format format)
{
    last_words words = {0};
    bool read = prepare_words(&words, request, attempt->path, records_failure(request, format));
    if (read) {
        read = attempt_read(attempt, request, &words);
    } else {
        attempt_fail(attempt, "out of memory", false);
    }
    free(words.message);
    free(words.record);
    return read;
}

static bool is_interrupted(void *context, const char *stage, int iteration, double merit)
{
    (void)context;
    (void)stage;
    (void)iteration;
    (void)merit;
    return process_must_stop();
}

/* Without an exact proof the status makes no claim, and the file stays as it was. */
static bool write_proof(const solve_attempt *attempt, const cli_request *request)
{
    const char *path = request->flag[FLAG_PROOF_FILE];
    if (path == NULL || mnqp_result_proof(attempt->result) != MNQP_PROOF_EXACT) {
        return true;
    }
    output_file output;
    mnqp_error error;
    mnqp_options_set_progress(request->options, is_interrupted, NULL);
    return output_open(&output, path) &&
           output_finish(&output,
                         mnqp_result_write_proof(attempt->result, attempt->problem,
                                                 request->options, output.stream, &error),
                         &error);
}

static exit_code write_answer(const solve_attempt *attempt, const cli_request *request,
                              mnqp_answer_format format)
{
    const char *plot = request->flag[FLAG_PLOT];
    exit_code code = write_record(attempt, request, request->flag[FLAG_OUTPUT], format);
    code = code == CODE_ERROR || write_proof(attempt, request) ? code : CODE_ERROR;
    return code == CODE_ERROR || plot == NULL ||
                   plot_ranges(attempt->problem, attempt->result, attempt->path, plot)
               ? code
               : CODE_ERROR;
}

static exit_code solve_alone(solve_attempt *attempt, const cli_request *request,
                             mnqp_answer_format format)
{
    answer_stamp stamp = request->flag[FLAG_OUTPUT_DIR] != NULL
                             ? stamp_begin(request, attempt->path, NULL)
                             : (answer_stamp){0};
    if (read_alone(attempt, request, format)) {
        if (!output_spares_sources(request->flag[FLAG_OUTPUT], attempt->problem) ||
            !output_spares_sources(request->flag[FLAG_PROOF_FILE], attempt->problem) ||
            !output_spares_sources(request->flag[FLAG_PLOT], attempt->problem)) {
            return CODE_ERROR;
        }
        if (request->flag[FLAG_SCENARIOS] != NULL) {
            return scenarios_solve(attempt, stamp, request, format);
        }
        if (attempt_solve(attempt, request, NULL, NULL)) {
            return write_answer(attempt, request, format);
        }
    }

    console_say("%s", attempt->error.message);
    exit_code code = attempt_exit_code(attempt);
    if (records_failure(request, format)) {
        code = write_record(attempt, request, NULL, format);
    }
    return attempt_is_wrong_usage(attempt, request) ? CODE_USAGE : code;
}

static exit_code check_findings(const cli_request *request, mnqp_answer_format format)
{
    const char *const *flag = request->flag;
    bool ranges = flag[FLAG_RANGES] != NULL || flag[FLAG_RANGES_OF] != NULL;
    bool is_batch = request->operand_count > 1 || flag[FLAG_OUTPUT_DIR] != NULL;
    if (request->operand_count > 1 && flag[FLAG_SCENARIOS] != NULL) {
        return request_refuse(request, "--scenarios needs one problem");
    }
    if (is_batch && flag[FLAG_PLOT] != NULL) {
        return request_refuse(request, "--plot needs one problem, and no --output-dir");
    }
    if (flag[FLAG_PLOT] != NULL && !ranges && flag[FLAG_SCENARIOS] == NULL) {
        return request_refuse(request, "--plot needs --ranges, --ranges-of or --scenarios");
    }
    if (output_collides(flag[FLAG_OUTPUT], flag[FLAG_PLOT])) {
        return request_refuse(request, "the answer and the plot need different files");
    }
    if (flag[FLAG_PROOF_FILE] != NULL && (is_batch || flag[FLAG_SCENARIOS] != NULL)) {
        return request_refuse(request,
                              "--proof-file needs one problem, and no --output-dir or --scenarios");
    }
    if (output_collides(flag[FLAG_OUTPUT], flag[FLAG_PROOF_FILE]) ||
        (flag[FLAG_PLOT] != NULL && output_collides(flag[FLAG_PLOT], flag[FLAG_PROOF_FILE]))) {
        return request_refuse(request, "the proof needs a file of its own");
    }
    if (ranges && format == MNQP_SOL) {
        return request_refuse(request, "sol cannot hold ranges; use text, json or csv");
    }
    if (flag[FLAG_CONFLICT] != NULL && (format == MNQP_SOL || format == MNQP_CSV)) {
        return request_refuse(request, "csv and sol cannot hold a conflict; use text or json");
    }
    return CODE_SUCCESS;
}

exit_code command_solve(const cli_request *request)
{
    mnqp_answer_format format = MNQP_TEXT;
    exit_code code = formats_choose_answer(request, &format);
    if (code != CODE_SUCCESS) {
        return code;
    }
    if (attempt_check_shared_files(request) != CODE_SUCCESS ||
        check_findings(request, format) != CODE_SUCCESS) {
        return CODE_USAGE;
    }
    if (!output_is_possible(request->flag[FLAG_OUTPUT], request) ||
        !output_is_possible(request->flag[FLAG_PROOF_FILE], request) ||
        !output_is_possible(request->flag[FLAG_PLOT], request)) {
        return CODE_ERROR;
    }
    if (request->flag[FLAG_OUTPUT_DIR] != NULL && request->flag[FLAG_SCENARIOS] == NULL) {
        return batch_to_directory(request, format);
    }
    if (request->operand_count > 1) {
        return batch_to_stream(request, format);
    }
    solve_attempt attempt = {.path = request->operands[0]};
    code = solve_alone(&attempt, request, format);
    attempt_free(&attempt);
    return code;
}
