#include "cli/attempt.h"
#include "cli/batch.h"
#include "cli/console.h"
#include "cli/formats.h"
#include "cli/output.h"

#include <stdlib.h>
#include <string.h>

/* kqq is for LPs by definition, whereas an engine that does not suit is a fact about the input. */
static bool is_wrong_usage(const solve_attempt *attempt, const cli_request *request)
{
    const char *method = request->flag[FLAG_METHOD];
    return attempt->error.code == MNQP_ERROR_USAGE && attempt->problem != NULL && method != NULL &&
           strcmp(method, "kqq") == 0 && !problem_is_linear(attempt->problem);
}

static exit_code write_record(const solve_attempt *attempt, const char *path,
                              mnqp_answer_format format)
{
    output_file output;
    mnqp_error error;
    if (!output_open(&output, path) ||
        !output_finish(&output, attempt_write(attempt, format, output.stream, &error), &error)) {
        return CODE_ERROR;
    }
    return attempt_exit_code(attempt);
}

/* A record without an answer never replaces an older answer in a file. */
static bool records_failure(const cli_request *request, mnqp_answer_format format)
{
    const char *path = request->flag[FLAG_OUTPUT];
    return format == MNQP_JSON && (path == NULL || strcmp(path, "-") == 0);
}

static bool close_memory(FILE *memory)
{
    bool written = memory != NULL && !ferror(memory);
    return memory != NULL && fclose(memory) == 0 && written;
}

/* Free both texts after a failure too. */
static bool prepare_words(last_words *words, const char *path, bool with_record)
{
    solve_attempt stopped = {.path = path};
    attempt_fail(&stopped, INTERRUPTED_WHILE_READING, true);
    FILE *message = open_memstream(&words->message, &words->message_length);
    FILE *record = open_memstream(&words->record, &words->record_length);
    bool ready = message != NULL && record != NULL &&
                 (!with_record || attempt_write(&stopped, MNQP_JSON, record, NULL) == MNQP_OK);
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
    bool read = prepare_words(&words, attempt->path, records_failure(request, format));
    if (read) {
        read = attempt_read(attempt, request, &words);
    } else {
        attempt_fail(attempt, "out of memory", false);
    }
    free(words.message);
    free(words.record);
    return read;
}

static exit_code solve_alone(solve_attempt *attempt, const cli_request *request,
                             mnqp_answer_format format)
{
    const char *path = request->flag[FLAG_OUTPUT];
    if (read_alone(attempt, request, format)) {
        if (!output_spares_sources(path, attempt->problem)) {
            return CODE_ERROR;
        }
        if (attempt_solve(attempt, request, NULL, NULL)) {
            return write_record(attempt, path, format);
        }
    }

    console_say("%s", attempt->error.message);
    exit_code code = attempt_exit_code(attempt);
    if (records_failure(request, format)) {
        code = write_record(attempt, NULL, format);
    }
    return is_wrong_usage(attempt, request) ? CODE_USAGE : code;
}

exit_code command_solve(const cli_request *request)
{
    mnqp_answer_format format = MNQP_TEXT;
    if (formats_choose_answer(request, &format) != CODE_SUCCESS ||
        attempt_check_shared_files(request) != CODE_SUCCESS) {
        return CODE_USAGE;
    }
    if (!output_is_possible(request->flag[FLAG_OUTPUT], request)) {
        return CODE_ERROR;
    }
    if (request->flag[FLAG_OUTPUT_DIR] != NULL) {
        return batch_to_directory(request, format);
    }
    if (request->operand_count > 1) {
        return batch_to_stream(request, format);
    }
    solve_attempt attempt = {.path = request->operands[0]};
    exit_code code = solve_alone(&attempt, request, format);
    attempt_free(&attempt);
    return code;
}
