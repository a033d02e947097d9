#include "cli/console.h"
#include "cli/formats.h"
#include "cli/output.h"

#include <stdlib.h>

/* Where no format is chosen, YAML takes what QPS cannot hold. */
static bool write_generated(const mnqp_problem *problem, mnqp_problem_format format, bool chosen,
                            const char *path)
{
    output_file output;
    mnqp_error error;
    if (!output_open(&output, path)) {
        return false;
    }
    mnqp_code code = mnqp_problem_write(problem, format, output.stream, &error);
    if (!chosen && (code == MNQP_ERROR_INPUT || code == MNQP_ERROR_USAGE)) {
        code = mnqp_problem_write(problem, MNQP_PROBLEM_YAML, output.stream, &error);
    }
    return output_finish(&output, code, &error);
}

static bool write_known(const mnqp_problem *problem, const double known[], const char *path)
{
    mnqp_answer_format format = MNQP_SOL;
    formats_answer_of_path(path, &format);
    output_file output;
    mnqp_error error;
    return output_open(&output, path) &&
           output_finish(&output, mnqp_point_write(problem, known, format, output.stream, &error),
                         &error);
}

exit_code command_generate(const cli_request *request)
{
    const char *family = request->operands[0];
    const char *path = request->flag[FLAG_OUTPUT];
    const char *answer_path = request->flag[FLAG_ANSWER];
    uint64_t seed = 1;
    mnqp_problem_format format = MNQP_PROBLEM_QPS;
    bool chosen = false;
    if (request_integer(request, FLAG_SEED, 0, UINT64_MAX, &seed) != CODE_SUCCESS ||
        formats_choose_problem(request, path, &format, &chosen) != CODE_SUCCESS) {
        return CODE_USAGE;
    }
    mnqp_answer_format named = MNQP_SOL;
    if (!formats_answer_of_path(answer_path, &named) &&
        formats_check_suffix(request, answer_path, "sol") != CODE_SUCCESS) {
        return CODE_USAGE;
    }
    if (output_collides(path, answer_path)) {
        return request_refuse(request, "the problem and its answer need different files");
    }
    if (!output_is_possible(path, request) || !output_is_possible(answer_path, request)) {
        return CODE_ERROR;
    }

    mnqp_problem *problem = NULL;
    double *known = NULL;
    mnqp_error error;
    exit_code code = CODE_ERROR;
    if (mnqp_generate(family, seed, (const char *const *)request->parameters, &problem,
                      answer_path != NULL ? &known : NULL, &error) != MNQP_OK) {
        if (error.code == MNQP_ERROR_USAGE) {
            return request_refuse(request, "%s", error.message);
        }
        console_say("%s", error.message);
    } else if (answer_path != NULL && known == NULL) {
        code = request_refuse(request, "the answer of this %s problem is not known", family);
    } else if ((answer_path == NULL || write_known(problem, known, answer_path)) &&
               write_generated(problem, format, chosen, path)) {
        /* The answer goes first, so it is there when a reader of the pipe has the problem. */
        code = CODE_SUCCESS;
    }
    free(known);
    mnqp_problem_free(problem);
    return code;
}
