/* From a file or bytes to a problem, through the reader that the content calls for. */
#include "model/problem.h"

#include "model/run.h"
#include "read/detect.h"
#include "read/lp/problem.h"
#include "read/mps/problem.h"
#include "read/text.h"
#include "read/yaml/problem.h"

static mnqp_code read_content(text_span text, const char *path, const mnqp_options *options,
                              mnqp_problem **problem, mnqp_error *error)
{
    switch (detect_content(text)) {
    case CONTENT_MPS:
        return mps_read_problem(text.text, text.length, path, options, problem, error);
    case CONTENT_LP:
        return lp_read_problem(text, path, options, problem, error);
    case CONTENT_YAML:
        return yaml_read_problem(text.text, text.length, path, options, problem, error);
    default:
        text = span_trim(text);
        text = span_trim(span_take_until(&text, span_line_end(text)));
        (void)error_at(error, path, 0, 0,
                       "this is neither a QPS/MPS or LP file nor a YAML problem; it begins '%.*s'",
                       SHOW(text));
        return MNQP_ERROR_INPUT;
    }
}

/* The MPS reader has obeyed the option sense. A YAML form is built around its own. */
static mnqp_code record_options(mnqp_problem *problem, const char *path,
                                const mnqp_options *options, mnqp_error *error)
{
    problem->relaxed = options->relax;
    problem->sense = options->sense;
    problem->constant_sign = options->constant_sign;
    if (options->sense != SENSE_AUTO && problem->maximize != (options->sense == SENSE_MAXIMIZE)) {
        return error_at(error, path, 0, 0,
                        "the option sense is %s, but it overrides only an MPS file; an LP "
                        "file states its own, and a YAML problem does with the key 'sense'",
                        options_sense_name(options->sense));
    }
    return MNQP_OK;
}

static mnqp_code read_text(text_span text, const char *path, const mnqp_options *options,
                           mnqp_problem **problem, mnqp_error *error)
{
    mnqp_code code = read_content(text, path, options, problem, error);
    const char *other = code == MNQP_ERROR_INPUT ? detect_other_format(text) : NULL;
    if (other != NULL) {
        (void)error_at(error, path, 0, 0, "%s", other);
    }
    TRY(code);
    TRY(record_options(*problem, path, options_or_defaults(options), error));
    (*problem)->path = POOL_COPY(&(*problem)->pool, char, path, strlen(path) + 1);
    return (*problem)->path == NULL ? error_memory(error) : MNQP_OK;
}

/* Releases the text. */
static mnqp_code finish_reading(text_buffer *text, double began, const char *path,
                                const mnqp_options *options, mnqp_problem **problem,
                                mnqp_error *error)
{
    mnqp_problem *made = NULL;
    text_warn_of_guess(text, path, options);
    mnqp_code code = read_text((text_span){text->bytes, text->length}, path, options, &made, error);
    text_free(text);
    if (code != MNQP_OK) {
        mnqp_problem_free(made);
        return code;
    }
    made->read_seconds = clock_seconds() - began;
    *problem = made;
    return MNQP_OK;
}

mnqp_code mnqp_problem_read(const char *path, const mnqp_options *options, mnqp_problem **problem,
                            mnqp_error *error)
{
    double began = clock_seconds();
    text_buffer text;
    *problem = NULL;
    TRY(text_load(path, &text, error));
    return finish_reading(&text, began, path, options, problem, error);
}

mnqp_code mnqp_problem_parse(const void *bytes, size_t length, const char *path,
                             const mnqp_options *options, mnqp_problem **problem, mnqp_error *error)
{
    double began = clock_seconds();
    const char *label = path == NULL ? "input" : path;
    text_buffer text;
    *problem = NULL;
    TRY(text_from_bytes(bytes, length, label, &text, error));
    return finish_reading(&text, began, label, options, problem, error);
}
