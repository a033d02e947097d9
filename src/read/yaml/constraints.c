/* The list under `constraints:`. An item is one row, or a block of rows. */
#include "read/yaml/forms.h"

#include <math.h>

#include "forms/absolute.h"
#include "read/yaml/files.h"
#include "read/yaml/matrix.h"
#include "read/yaml/vector.h"

enum { NAME, NAMES, LINEAR, MATRIX, ABS, LOWER, UPPER, EQUALS, KEY_COUNT };
static const char *const KEYS[] = {"name",  "names", "linear", "matrix", "abs",
                                   "lower", "upper", "equals", NULL};

typedef struct {
    const doc_node *node;
    const doc_node *values[KEY_COUNT];
    const axis *variables;
    int first_row;
} constraint;

static mnqp_code check_keys(const yaml_reader *reader, const constraint *item)
{
    const doc_node *const *values = item->values;
    static const int clashes[][2] = {
        {NAME, NAMES}, {LINEAR, MATRIX}, {LOWER, EQUALS}, {UPPER, EQUALS}};
    for (size_t k = 0; k < sizeof clashes / sizeof *clashes; k++) {
        if (values[clashes[k][0]] != NULL && values[clashes[k][1]] != NULL) {
            return REFUSE(reader, item->node, "a constraint cannot have both '%s' and '%s'",
                          KEYS[clashes[k][0]], KEYS[clashes[k][1]]);
        }
    }
    if (values[LINEAR] == NULL && values[MATRIX] == NULL && values[ABS] == NULL) {
        return REFUSE(reader, item->node, "a constraint needs 'linear', 'matrix' or 'abs'");
    }
    if (values[LOWER] == NULL && values[UPPER] == NULL && values[EQUALS] == NULL) {
        return REFUSE(reader, item->node, "a constraint needs 'lower', 'upper' or 'equals'");
    }
    return MNQP_OK;
}

/* A free row. `name` may be NULL. */
static mnqp_code add_row(yaml_reader *reader, const doc_node *node, const char *name)
{
    if (draft_add_row(&reader->draft, name, -INFINITY, INFINITY)) {
        return MNQP_OK;
    }
    return reader->draft.failed || name == NULL
               ? error_memory(reader->error)
               : REFUSE(reader, node, "the constraint name '%.*s' is repeated",
                        SHOW(span_of(name)));
}

static mnqp_code read_limits(yaml_reader *reader, const constraint *item, const axis *rows)
{
    const doc_node *const *values = item->values;
    draft_row none, *row = rows->count > 0 ? reader->draft.rows + item->first_row : &none;
    vector_rule equals = {"equals", NUMBER_FINITE, true};
    TRY(vector_read(reader, values[EQUALS], equals, rows, &row->lower, sizeof *row));
    for (int i = 0; values[EQUALS] != NULL && i < rows->count; i++) {
        row[i].upper = row[i].lower;
    }
    TRY(vector_read(reader, values[LOWER], (vector_rule){"lower", NUMBER_LOWER, false}, rows,
                    &row->lower, sizeof *row));
    return vector_read(reader, values[UPPER], (vector_rule){"upper", NUMBER_UPPER, false}, rows,
                       &row->upper, sizeof *row);
}

static mnqp_code read_single(yaml_reader *reader, const constraint *item)
{
    const char *name = NULL;
    if (item->values[NAMES] != NULL) {
        return REFUSE(reader, item->values[NAMES], "a single constraint has a 'name', not 'names'");
    }
    TRY(reader_name(reader, item->values[NAME], "name", &name));
    TRY(add_row(reader, name == NULL ? item->node : item->values[NAME], name));
    axis one = axis_unnamed("row", 1, item->node);
    TRY(read_limits(reader, item, &one));
    TRY(vector_read_row(reader, item->values[LINEAR], "linear", item->variables, item->first_row,
                        &reader->draft.a));
    return vector_read_row(reader, item->values[ABS], "abs", item->variables, item->first_row,
                           &reader->draft.absolute);
}

static mnqp_code count_block_rows(yaml_reader *reader, const constraint *item, int *count)
{
    const doc_node *const *values = item->values;
    extent rows = {0}, columns = {item->variables->count, true};
    if (values[NAMES] != NULL) {
        if (values[NAMES]->kind != DOC_LIST) {
            return reader_expected(reader, values[NAMES], "names", "a list of names");
        }
        extent_note(&rows, (int)values[NAMES]->size, true);
    }
    for (int key = LINEAR; key <= EQUALS; key++) {
        TRY(key <= ABS ? matrix_extent(reader, values[key], KEYS[key], &rows, &columns)
                       : vector_extent(reader, values[key], KEYS[key], &rows));
    }
    *count = rows.size;
    return rows.size <= MOST_ORDER - item->first_row
               ? MNQP_OK
               : REFUSE(reader, item->node, "the problem is beyond the limit of %d constraints",
                        MOST_ORDER);
}

static mnqp_code add_listed_rows(yaml_reader *reader, const doc_node *names)
{
    for (doc_cursor items = doc_children(names); items.left > 0;) {
        const doc_node *node = doc_next(&items);
        const char *name = NULL;
        TRY(reader_name(reader, node, "names", &name));
        TRY(add_row(reader, node, name));
    }
    return MNQP_OK;
}

/* stem1, stem2, ... */
static mnqp_code add_numbered_rows(yaml_reader *reader, const doc_node *node, int count)
{
    const char *stem = "";
    TRY(reader_name(reader, node, "name", &stem));
    char name[SHOWN_BYTES + 16];
    if (strlen(stem) > SHOWN_BYTES) {
        return REFUSE(reader, node, "name: a block's name is beyond the limit of %d bytes",
                      SHOWN_BYTES);
    }
    for (int i = 0; i < count; i++) {
        snprintf(name, sizeof name, "%s%d", stem, i + 1);
        TRY(add_row(reader, node, name));
    }
    return MNQP_OK;
}

/* Without `name` or `names`, the labels of a table name the rows. */
static mnqp_code add_block_rows(yaml_reader *reader, const constraint *item, int count)
{
    const doc_node *const *values = item->values;
    if (values[NAMES] != NULL) {
        return add_listed_rows(reader, values[NAMES]);
    }
    if (values[NAME] != NULL) {
        return add_numbered_rows(reader, values[NAME], count);
    }
    const char *const *labels = NULL;
    for (int key = LINEAR; key <= ABS && labels == NULL; key++) {
        const loaded_file *file = NULL;
        if (values[key] != NULL && file_is_named(reader, values[key])) {
            TRY(file_load(reader, values[key], KEYS[key], &file));
            labels = file->table.rows == count ? file->table.labels : NULL;
        }
    }
    for (int i = 0; i < count; i++) {
        if (labels != NULL && labels[i][0] == '\0') {
            return REFUSE(reader, item->node, "row %d of the table has an empty label", i + 1);
        }
        TRY(add_row(reader, item->node, labels == NULL ? NULL : labels[i]));
    }
    return MNQP_OK;
}

static mnqp_code read_block(yaml_reader *reader, const constraint *item)
{
    problem_draft *draft = &reader->draft;
    int count = 0, first_name = draft->given_row_names.count;
    TRY(count_block_rows(reader, item, &count));
    TRY(add_block_rows(reader, item, count));
    axis rows = axis_unnamed("row", count, item->node);
    if (draft->given_row_names.count > first_name) {
        rows = axis_named("row", &draft->given_row_names, first_name, count);
        rows.numbered = item->values[NAME] != NULL;
        rows.owner = item->node;
    }
    for (int key = LINEAR; key <= ABS; key++) {
        matrix_rule rule = {KEYS[key], rows, *item->variables, false, false};
        TRY(matrix_read_block(reader, item->values[key], &rule, item->first_row, 0,
                              key == ABS ? &draft->absolute : &draft->a));
    }
    return read_limits(reader, item, &rows);
}

static mnqp_code check_convexity(const yaml_reader *reader, const constraint *item, int first_term)
{
    const problem_draft *draft = &reader->draft;
    const triplet_list *terms = &draft->absolute;
    for (int k = first_term; k < terms->count; k++) {
        const draft_row *row = &draft->rows[terms->row[k]];
        if (!absolute_is_convex(terms->value[k], row->lower, row->upper)) {
            bool negative = terms->value[k] < 0;
            reader_report(reader, item->values[ABS],
                          "abs: the constraint is not convex: |%.*s| has a %s weight in a row with "
                          "%s limit",
                          SHOW(span_of(names_get(&draft->column_names, terms->column[k]))),
                          negative ? "negative" : "positive", negative ? "an upper" : "a lower");
            return reader->error->code = MNQP_ERROR_NONCONVEX;
        }
    }
    return MNQP_OK;
}

static mnqp_code read_constraint(yaml_reader *reader, constraint *item)
{
    TRY(reader_fields(reader, item->node, "constraint", KEYS, item->values));
    TRY(check_keys(reader, item));
    bool linear_block = false, abs_block = false;
    TRY(matrix_is_meant(reader, item->values[LINEAR], "linear", item->variables, &linear_block));
    TRY(matrix_is_meant(reader, item->values[ABS], "abs", item->variables, &abs_block));
    int first_term = reader->draft.absolute.count;
    TRY(linear_block || abs_block || item->values[MATRIX] != NULL ? read_block(reader, item)
                                                                  : read_single(reader, item));
    return check_convexity(reader, item, first_term);
}

/* A few bytes can ask for a full row. Count these first, so that an excess is refused at once. */
static mnqp_code check_full_rows(yaml_reader *reader, const doc_node *list, int columns)
{
    double spent = reader->entries;
    for (doc_cursor items = doc_children(list); items.left > 0;) {
        const doc_node *item = doc_next(&items);
        for (int key = LINEAR; key <= ABS; key++) {
            const doc_node *row = reader_lookup(reader, item, KEYS[key]);
            double value = 0;
            if (row != NULL &&
                cell_number(reader_text(reader, row), DECIMAL_POINT, false, &value)) {
                TRY(reader_spend(reader, row, value != 0 ? columns : 0));
            }
        }
    }
    reader->entries = spent;
    return MNQP_OK;
}

mnqp_code part_constraints(yaml_reader *reader, const doc_node *node, const axis *variables)
{
    if (node == NULL) {
        return MNQP_OK;
    }
    if (node->kind != DOC_LIST) {
        return reader_expected(reader, node, "constraints", "a list");
    }
    TRY(check_full_rows(reader, node, variables->count));
    for (doc_cursor items = doc_children(node); items.left > 0;) {
        constraint item = {
            .node = doc_next(&items), .variables = variables, .first_row = reader->draft.row_count};
        TRY(read_constraint(reader, &item));
    }
    return MNQP_OK;
}
