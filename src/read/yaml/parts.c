/* Variables, bounds and the regulariser. */
#include "read/yaml/forms.h"

#include "read/yaml/vector.h"

mnqp_code part_require(const yaml_reader *reader, const doc_node *value, const char *form,
                       const char *key)
{
    return value != NULL ? MNQP_OK
                         : REFUSE(reader, reader->doc.nodes, "%s needs the key '%s'", form, key);
}

mnqp_code part_add_variable(yaml_reader *reader, const doc_node *node, const char *name)
{
    if (draft_add_column(&reader->draft, name)) {
        return MNQP_OK;
    }
    return reader->draft.failed
               ? error_memory(reader->error)
               : REFUSE(reader, node, "the variable '%.*s' is repeated", SHOW(span_of(name)));
}

static mnqp_code check_count(const yaml_reader *reader, const doc_node *node, int count)
{
    return count <= MOST_ORDER
               ? MNQP_OK
               : REFUSE(reader, node, "the problem is beyond the limit of %d variables",
                        MOST_ORDER);
}

mnqp_code part_numbered_variables(yaml_reader *reader, const doc_node *node, int count,
                                  axis *variables)
{
    TRY(check_count(reader, node, count));
    for (int j = 0; j < count; j++) {
        char name[16];
        snprintf(name, sizeof name, "x%d", j + 1);
        TRY(part_add_variable(reader, node, name));
    }
    *variables = axis_named("variable", &reader->draft.column_names, 0, count);
    variables->numbered = reader->numbered = true;
    return MNQP_OK;
}

mnqp_code part_variables(yaml_reader *reader, const doc_node *node, axis *variables)
{
    if (node->kind != DOC_LIST) {
        int count = 0;
        if (strspn(doc_text(&reader->doc, node), "0123456789") == 0) {
            return reader_expected(reader, node, "variables", "a count or a list of names");
        }
        TRY(reader_count(reader, node, "variables", &count));
        return part_numbered_variables(reader, node, count, variables);
    }
    TRY(check_count(reader, node, (int)node->size));
    for (doc_cursor items = doc_children(node); items.left > 0;) {
        const doc_node *item = doc_next(&items);
        const char *name = "";
        TRY(reader_name(reader, item, "variables", &name));
        TRY(part_add_variable(reader, item, name));
    }
    *variables = axis_named("variable", &reader->draft.column_names, 0, (int)node->size);
    return MNQP_OK;
}

mnqp_code part_bounds(yaml_reader *reader, const doc_node *node, const axis *variables)
{
    static const char *const keys[] = {"lower", "upper", NULL};
    const doc_node *values[2];
    TRY(reader_fields(reader, node, "bounds", keys, values));
    draft_column none, *columns = variables->count > 0 ? reader->draft.columns : &none;
    TRY(vector_read(reader, values[0], (vector_rule){"lower", NUMBER_LOWER, false}, variables,
                    &columns->lower, sizeof *columns));
    return vector_read(reader, values[1], (vector_rule){"upper", NUMBER_UPPER, false}, variables,
                       &columns->upper, sizeof *columns);
}

mnqp_code part_regularize(yaml_reader *reader, const doc_node *node)
{
    static const char *const keys[] = {"alpha", "penalty", NULL};
    static const char *const penalties[] = {"parts", "sum", NULL};
    if (node == NULL) {
        return MNQP_OK;
    }
    const doc_node *values[2];
    TRY(reader_fields(reader, node, "regularize", keys, values));
    if (values[0] == NULL) {
        return REFUSE(reader, node, "regularize needs the key 'alpha'");
    }
    int penalty = 0;
    TRY(reader_choice(reader, values[1], "penalty", penalties, &penalty));
    reader->draft.regularize = penalty == 0 ? REGULARIZE_PARTS : REGULARIZE_SUM;
    return reader_number(reader, values[0], "alpha", NUMBER_NOT_NEGATIVE, &reader->draft.alpha);
}
