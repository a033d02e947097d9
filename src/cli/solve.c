#include "cli/attempt.h"
#include "cli/batch.h"
#include "cli/console.h"
#include "cli/formats.h"
#include "cli/output.h"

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

static exit_code solve_alone(solve_attempt *attempt, const cli_request *request,
                             mnqp_answer_format format)
{
    const char *path = request->flag[FLAG_OUTPUT];
    if (attempt_read(attempt, request)) {
        if (!output_spares_sources(path, attempt->problem)) {
            return CODE_ERROR;
        }
        if (attempt_solve(attempt, request, NULL, NULL)) {
            return write_record(attempt, path, format);
        }
    }

    /* A record without an answer never replaces an older answer in a file. */
    console_say("%s", attempt->error.message);
    exit_code code = attempt_exit_code(attempt);
    if (format == MNQP_JSON && (path == NULL || strcmp(path, "-") == 0)) {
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
