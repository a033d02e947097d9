/* The key `norm`: the point that the answer is nearest to, and the weights of the distance. */
#include "read/yaml/forms.h"

#include <stdlib.h>

#include "read/answer/norm.h"
#include "read/text.h"
#include "read/yaml/files.h"
#include "read/yaml/vector.h"

/* By the beginnings of mnqp's JSON, sol and CSV. */
static bool is_answer(text_span text)
{
    text = span_trim(text);
    return span_starts_with(text, "{") || span_starts_with(text, "name,value,") ||
           (span_starts_with(text, "# ") && strstr(text.text, "# status ") != NULL);
}

/* Reads the file that `name` gives if it is an earlier answer, and says whether it was. */
static mnqp_code read_answer(yaml_reader *reader, const doc_node *name, const char *what,
                             mnqp_data which, mnqp_problem *problem, bool *was_answer)
{
    char *path = NULL;
    text_buffer text = {0};
    mnqp_code code = file_path(reader, name, what, &path);
    if (code == MNQP_OK) {
        code = reader_locate(reader, name, text_load(path, &text, reader->error));
    }
    text_span content = {text.bytes, text.length};
    *was_answer = code == MNQP_OK && is_answer(content);
    if (*was_answer) {
        text_warn_of_guess(&text, path, reader->options);
        code = norm_from_text(problem, which, content, path, reader->options, reader->error);
    }
    text_free(&text);
    free(path);
    return code;
}

static mnqp_code read_side(yaml_reader *reader, const doc_node *node, vector_rule rule,
                           mnqp_data which, mnqp_problem *problem)
{
    if (node == NULL) {
        return MNQP_OK;
    }
    bool done = false;
    if (file_is_named(reader, node) && (doc_is_scalar(node) || node->size == 2)) {
        const doc_node *name = doc_is_scalar(node) ? node : doc_child(node, 1);
        TRY(read_answer(reader, name, rule.what, which, problem, &done));
    }
    axis variables = axis_named("variable", &problem->column_names, 0, problem->user_columns);
    variables.numbered = reader->numbered;
    return done ? MNQP_OK
                : vector_read(reader, node, rule, &variables, problem_data(problem, which),
                              sizeof(double));
}

mnqp_code part_norm(yaml_reader *reader, const doc_node *node, mnqp_problem *problem)
{
    static const char *const keys[] = {"near", "weights", NULL};
    const doc_node *values[2];
    TRY(reader_fields(reader, node, "norm", keys, values));
    TRY(read_side(reader, values[0], (vector_rule){"near", NUMBER_FINITE, false}, MNQP_NEAR,
                  problem));
    return read_side(reader, values[1], (vector_rule){"weights", NUMBER_NOT_NEGATIVE, false},
                     MNQP_WEIGHTS, problem);
}
