#include "cli/formats.h"

#include <string.h>
#include <strings.h>

static const char *const ANSWER_NAMES[] = {
    [MNQP_TEXT] = "text", [MNQP_JSON] = "json", [MNQP_CSV] = "csv", [MNQP_SOL] = "sol"};

const char *formats_answer_suffix(mnqp_answer_format format)
{
    return format == MNQP_TEXT ? "txt" : ANSWER_NAMES[format];
}

static const char *suffix_of(const char *path)
{
    const char *dot = path == NULL ? NULL : strrchr(path, '.');
    return dot == NULL || strchr(dot, '/') != NULL ? "" : dot + 1;
}

static bool answer_named(const char *name, mnqp_answer_format *format)
{
    for (mnqp_answer_format candidate = MNQP_TEXT; candidate <= MNQP_SOL; candidate++) {
        if (strcasecmp(name, ANSWER_NAMES[candidate]) == 0) {
            *format = candidate;
            return true;
        }
    }
    return false;
}

static bool problem_named(const char *name, mnqp_problem_format *format)
{
    if (strcasecmp(name, "qps") == 0 || strcasecmp(name, "mps") == 0) {
        *format = MNQP_PROBLEM_QPS;
        return true;
    }
    if (strcasecmp(name, "lp") == 0) {
        *format = MNQP_PROBLEM_LP;
        return true;
    }
    if (strcasecmp(name, "yaml") == 0 || strcasecmp(name, "yml") == 0) {
        *format = MNQP_PROBLEM_YAML;
        return true;
    }
    return false;
}

bool formats_answer_of_path(const char *path, mnqp_answer_format *format)
{
    return answer_named(suffix_of(path), format);
}

bool formats_problem_of_path(const char *path, mnqp_problem_format *format)
{
    return problem_named(suffix_of(path), format);
}

exit_code formats_choose_answer(const cli_request *request, mnqp_answer_format *format)
{
    const char *name = request->flag[FLAG_FORMAT];
    bool solving = request->command->id == SOLVE;
    *format = request->flag[FLAG_OUTPUT_DIR] != NULL ? MNQP_JSON : MNQP_TEXT;
    if (name == NULL) {
        if (formats_answer_of_path(request->flag[FLAG_OUTPUT], format) && *format == MNQP_SOL &&
            !solving) {
            *format = MNQP_TEXT;
        }
        return CODE_SUCCESS;
    }
    if (!answer_named(name, format) || (*format == MNQP_SOL && !solving)) {
        return request_refuse(request, "--format is %s, not '%s'",
                              solving ? "text, json, csv or sol" : "text, json or csv", name);
    }
    return CODE_SUCCESS;
}

exit_code formats_choose_problem(const cli_request *request, const char *path,
                                 mnqp_problem_format *format, bool *chosen)
{
    const char *name = request->flag[FLAG_FORMAT];
    *chosen = name != NULL ? problem_named(name, format) : formats_problem_of_path(path, format);
    if (name != NULL && !*chosen) {
        return request_refuse(request, "--format is qps, mps, lp or yaml, not '%s'", name);
    }
    if (!*chosen && suffix_of(path)[0] != '\0') {
        return request_refuse(request, "'%s' is not named .qps, .mps, .lp or .yaml; give --format",
                              path);
    }
    return CODE_SUCCESS;
}
