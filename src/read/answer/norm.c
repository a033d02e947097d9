#include "read/answer/norm.h"

#include "model/options.h"
#include "model/problem.h"
#include "read/answer/lines.h"
#include "read/detect.h"
#include "read/text.h"

/* Puts the path before the bare cause of an input error. */
static mnqp_code in_file(const char *path, mnqp_code code, mnqp_error *error)
{
    return code == MNQP_ERROR_INPUT && error != NULL
               ? error_at(error, path, 0, 0, "%s", error->message)
               : code;
}

/* The x of an answer, or a bare object from name to number. */
static mnqp_code give_json(named_vector *vector, text_span text, const char *path,
                           mnqp_error *error)
{
    enum { X, STATUS, COUNT };
    static const char *const KEYS[COUNT] = {"x", "status"};
    json_value root;
    json_value found[COUNT];
    TRY(json_parse(text, path, &root, error));
    const char *repeated = json_pick(root, KEYS, COUNT, found);
    if (repeated != NULL) {
        return error_at(error, path, 0, 0, "'%s' is given twice", repeated);
    }
    if (found[X].kind != JSON_OBJECT && found[STATUS].kind == JSON_STRING) {
        return error_at(error, path, 0, 0, "this answer has the status '%.*s' and no values of x",
                        SHOW(json_raw_string(found[STATUS])));
    }
    json_value values = found[X].kind == JSON_OBJECT ? found[X] : root;
    return in_file(path, named_give_members(vector, values, error), error);
}

static mnqp_code give_text(named_vector *vector, text_span text, const char *path,
                           const mnqp_options *options, mnqp_error *error)
{
    if (detect_text_report(text)) {
        return error_at(error, path, 0, 0,
                        "this is the text report, whose values are rounded; write the answer with "
                        "--format json, sol or csv");
    }
    return span_starts_with(span_trim(text), "{")
               ? give_json(vector, text, path, error)
               : lines_give_values(vector, text, path, options, error);
}

static mnqp_code report_missing(const named_vector *vector, mnqp_data which, const char *path,
                                const mnqp_options *options, mnqp_error *error)
{
    text_span first = span_of("");
    int missing = named_missing(vector, vector->count, &first);
    if (missing > 0 && missing == vector->count) {
        return error_at(error, path, 0, 0, "the file holds no values");
    }
    if (missing > 0) {
        options_log(options, MNQP_LOG_WARNING,
                    "%s: no value for %d of the %d variables, starting with '%.*s'; each keeps its "
                    "default %s",
                    path, missing, vector->count, SHOW(first),
                    which == MNQP_NEAR ? "near value" : "weight");
    }
    return MNQP_OK;
}

mnqp_code norm_from_text(mnqp_problem *problem, mnqp_data which, text_span text, const char *path,
                         const mnqp_options *options, mnqp_error *error)
{
    memory_pool scratch = {0};
    int count = problem->user_columns;
    double *values = POOL_COPY(&scratch, double, problem_data(problem, which), count);
    named_vector vector;
    mnqp_code code = named_start(&vector, &problem->column_names, false, count, values, &scratch)
                         ? give_text(&vector, text, path, options, error)
                         : error_memory(error);
    if (code == MNQP_OK) {
        code = report_missing(&vector, which, path, options, error);
    }
    if (code == MNQP_OK) {
        code = in_file(path, mnqp_problem_set_data(problem, which, values, error), error);
    }
    pool_release(&scratch);
    return code;
}

mnqp_code mnqp_problem_read_norm(mnqp_problem *problem, mnqp_data which, const char *path,
                                 const mnqp_options *options, mnqp_error *error)
{
    if (which != MNQP_NEAR && which != MNQP_WEIGHTS) {
        return error_set(error, MNQP_ERROR_USAGE, "an answer can set only near or weights");
    }
    text_buffer text;
    TRY(text_load(path, &text, error));
    text_warn_of_guess(&text, path, options);
    mnqp_code code =
        norm_from_text(problem, which, (text_span){text.bytes, text.length}, path, options, error);
    text_free(&text);
    return code;
}
