#include "read/yaml/problem.h"

#include <stdlib.h>

#include "intent/matrices.h"
#include "model/options.h"
#include "read/yaml/files.h"
#include "read/yaml/forms.h"
#include "read/yaml/placing.h"

static const char *const FORM_NAMES[] = {"general", "blocks",        "portfolio",
                                         "bundle",  "least-squares", NULL};
static const yaml_form *const FORMS[] = {&GENERAL_FORM, &BLOCKS_FORM, &PORTFOLIO_FORM, &BUNDLE_FORM,
                                         &LEAST_SQUARES_FORM};

static mnqp_code read_name(const yaml_reader *reader, const doc_node *node, mnqp_problem *problem)
{
    if (node == NULL) {
        return MNQP_OK;
    }
    if (!doc_is_scalar(node)) {
        return reader_expected(reader, node, "name", "a name");
    }
    text_span name = reader_text(reader, node);
    problem->name = POOL_COPY(&problem->pool, char, name.text, name.length + 1);
    return problem->name == NULL ? error_memory(reader->error) : MNQP_OK;
}

static mnqp_code read_digits(const yaml_reader *reader, const doc_node *node, mnqp_problem *problem)
{
    return node == NULL || (doc_is_scalar(node) &&
                            options_parse_digits(reader_text(reader, node).text, &problem->digits))
               ? MNQP_OK
               : reader_expected(reader, node, "digits", DIGITS_EXPECTED);
}

static mnqp_code read_document(yaml_reader *reader, mnqp_problem **problem)
{
    static const char *const formats[] = {"1", NULL};
    const doc_node *root = reader->doc.nodes;
    if (root->kind != DOC_MAP) {
        return reader_expected(reader, root, "the problem",
                               "a map with keys such as variables and objective");
    }
    /* These two decide which other keys exist. */
    const doc_node *format = reader_lookup(reader, root, "format");
    const doc_node *form = reader_lookup(reader, root, "form");
    int version = 0, chosen = 0;
    TRY(reader_choice(reader, format, "format", formats, &version));
    TRY(reader_choice(reader, form, "form", FORM_NAMES, &chosen));

    char what[32];
    const doc_node *values[MOST_KEYS];
    snprintf(what, sizeof what, "form %s", FORM_NAMES[chosen]);
    TRY(reader_fields(reader, root, what, FORMS[chosen]->keys, values));
    if (values[KEY_FORMAT] != format || values[KEY_FORM] != form) {
        return REFUSE(reader, root, "'format' and 'form' cannot come from a merge");
    }
    TRY(FORMS[chosen]->read(reader, values, problem));
    TRY(read_name(reader, values[KEY_NAME], *problem));
    TRY(read_digits(reader, values[KEY_DIGITS], *problem));
    TRY(part_norm(reader, values[KEY_NORM], *problem));
    files_doubt_headers(reader);
    (*problem)->sources = reader->sources;
    reader->sources = (name_table){0};
    /* Every number was finite, but a product of them need not be. */
    return reader_locate(reader, root, problem_validate(*problem, reader->error));
}

mnqp_code yaml_read_problem(const char *text, size_t length, const char *path,
                            const mnqp_options *options, mnqp_problem **problem, mnqp_error *error)
{
    mnqp_error unwanted;
    yaml_reader reader = {
        .path = path, .options = options, .error = error == NULL ? &unwanted : error};
    mnqp_problem *made = NULL;
    mnqp_code code = doc_parse(&reader.doc, text, length, path, reader.error);
    if (code == MNQP_OK) {
        code = read_document(&reader, &made);
    }
    if (code != MNQP_OK) {
        mnqp_problem_free(made);
        made = NULL;
    }
    names_free(&reader.sources);
    doc_free(&reader.doc);
    draft_free(&reader.draft);
    placing_free(reader.placed);
    files_free(reader.files);
    free(reader.stamps);
    *problem = made;
    return code;
}
