#include "cli/compress.h"
#include "cli/console.h"
#include "cli/formats.h"
#include "cli/output.h"

static bool write_problem(const mnqp_problem *problem, mnqp_problem_format format, const char *path)
{
    output_file output;
    mnqp_error error;
    return output_spares_sources(path, problem) && output_open(&output, path) &&
           output_finish(&output, mnqp_problem_write(problem, format, output.stream, &error),
                         &error);
}

exit_code command_convert(const cli_request *request)
{
    const char *input = request->operands[0];
    const char *path = request->flag[FLAG_OUTPUT];
    if (request->operand_count == 2) {
        if (path != NULL) {
            return request_refuse(request, "the output is named twice");
        }
        path = request->operands[1];
    }
    mnqp_problem_format format = MNQP_PROBLEM_YAML;
    bool chosen = false;
    if (formats_choose_problem(request, path, &format, &chosen) != CODE_SUCCESS) {
        return CODE_USAGE;
    }
    if (!chosen && compress_by_suffix(input) == NULL && formats_problem_of_path(input, &format)) {
        format = format == MNQP_PROBLEM_YAML ? MNQP_PROBLEM_QPS : MNQP_PROBLEM_YAML;
    }
    if (!output_is_possible(path, request)) {
        return CODE_ERROR;
    }

    mnqp_problem *problem = NULL;
    mnqp_error error;
    if (mnqp_problem_read(input, request->options, &problem, &error) != MNQP_OK) {
        console_say("%s", error.message);
        return CODE_ERROR;
    }
    bool written = write_problem(problem, format, path);
    mnqp_problem_free(problem);
    return written ? CODE_SUCCESS : CODE_ERROR;
}
