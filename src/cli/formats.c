#include "cli/formats.h"

#include "cli/compress.h"
#include "cli/output.h"

#include <string.h>
#include <strings.h>

static const char *const ANSWER_NAMES[] = {
    [MNQP_TEXT] = "text", [MNQP_JSON] = "json", [MNQP_CSV] = "csv", [MNQP_SOL] = "sol"};

const char *formats_answer_suffix(mnqp_answer_format format)
{
    return format == MNQP_TEXT ? "txt" : ANSWER_NAMES[format];
}

typedef struct {
    char text[16];
} file_suffix;

/* Without its dot, and before any suffix of compression. One too long to be a format's is cut. */
static file_suffix suffix_of(const char *path)
{
    file_suffix suffix = {""};
    size_t end = path == NULL ? 0 : compress_stem_length(path), start = end;
    while (start > 0 && path[start - 1] != '.' && path[start - 1] != '/') {
        start--;
    }
    if (start > 0 && path[start - 1] == '.') {
        snprintf(suffix.text, sizeof suffix.text, "%.*s", (int)(end - start), path + start);
    }
    return suffix;
}

static bool is_listed(const char *suffix, const char *const list[])
{
    while (*list != NULL && strcasecmp(suffix, *list) != 0) {
        list++;
    }
    return *list != NULL;
}

/* No text is a file of such a kind, whatever --format says. */
static bool is_binary(const char *suffix)
{
    static const char *const BINARY[] = {
        "png",  "jpg",  "jpeg", "gif", "webp", "tif", "tiff", "bmp",     "pdf",     "eps", "ps",
        "svgz", "zip",  "tar",  "tgz", "7z",   "lz4", "lzma", "zstd",    "br",      "xls", "xlsx",
        "ods",  "docx", "npy",  "npz", "mat",  "pkl", "h5",   "parquet", "feather", NULL};
    return is_listed(suffix, BINARY);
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
    static const char *const JSON_LINES[] = {"jsonl", "ndjson", NULL};
    file_suffix suffix = suffix_of(path);
    return answer_named(is_listed(suffix.text, JSON_LINES) ? "json" : suffix.text, format);
}

bool formats_problem_of_path(const char *path, mnqp_problem_format *format)
{
    return problem_named(suffix_of(path).text, format);
}

/* Names such as run.out and answers.new promise nothing. */
static bool names_a_format(const char *path)
{
    static const char *const OTHERS[] = {"svg", "html", "htm", "xml", "tsv", "toml", NULL};
    mnqp_answer_format answer = MNQP_TEXT;
    mnqp_problem_format problem = MNQP_PROBLEM_QPS;
    file_suffix suffix = suffix_of(path);
    return is_binary(suffix.text) || is_listed(suffix.text, OTHERS) ||
           formats_answer_of_path(path, &answer) || formats_problem_of_path(path, &problem);
}

/* That it is an input is the graver fault. */
static exit_code refuse_suffix(const cli_request *request, const char *path, const char *written)
{
    if (!output_spares_inputs(path, request)) {
        return CODE_ERROR;
    }
    return request_refuse(request, "'%s' is named .%s, but it would be %s", path,
                          suffix_of(path).text, written);
}

exit_code formats_check_suffix(const cli_request *request, const char *path, const char *suffix)
{
    return names_a_format(path) && strcasecmp(suffix_of(path).text, suffix) != 0
               ? refuse_suffix(request, path, suffix)
               : CODE_SUCCESS;
}

exit_code formats_choose_answer(const cli_request *request, mnqp_answer_format *format)
{
    const char *name = request->flag[FLAG_FORMAT];
    const char *path = request->flag[FLAG_OUTPUT];
    bool solving = request->command->id == SOLVE;
    *format = request->flag[FLAG_OUTPUT_DIR] != NULL ? MNQP_JSON : MNQP_TEXT;
    bool known = name != NULL ? answer_named(name, format) : formats_answer_of_path(path, format);
    known = known && (*format != MNQP_SOL || solving);
    const char *choices = solving ? "text, json, csv or sol" : "text, json or csv";
    if (name != NULL && !known) {
        return request_refuse(request, "--format is %s, not '%s'", choices, name);
    }
    if (is_binary(suffix_of(path).text) || (!known && names_a_format(path))) {
        return refuse_suffix(request, path, choices);
    }
    return formats_check_suffix(request, request->flag[FLAG_PLOT], "svg");
}

exit_code formats_choose_problem(const cli_request *request, const char *path,
                                 mnqp_problem_format *format, bool *chosen)
{
    const char *name = request->flag[FLAG_FORMAT];
    *chosen = name != NULL ? problem_named(name, format) : formats_problem_of_path(path, format);
    if (name != NULL && !*chosen) {
        return request_refuse(request, "--format is qps, mps, lp or yaml, not '%s'", name);
    }
    if (is_binary(suffix_of(path).text)) {
        return refuse_suffix(request, path, "qps, mps, lp or yaml");
    }
    if (!*chosen && suffix_of(path).text[0] != '\0') {
        return request_refuse(request, "'%s' is not named .qps, .mps, .lp or .yaml; give --format",
                              path);
    }
    return CODE_SUCCESS;
}
