#include "read/yaml/vector.h"

#include "read/yaml/placing.h"

/* A dense vector if `values` is set, and otherwise a row of a sparse matrix. */
typedef struct {
    vector_rule rule;
    const axis *along;
    void *values;
    size_t stride;
    triplet_list *matrix;
    int row;
} destination;

static void store(const destination *to, int position, double value)
{
    if (to->values != NULL) {
        memcpy((char *)to->values + (size_t)position * to->stride, &value, sizeof value);
    } else if (value != 0 && to->matrix != NULL) {
        triplets_add(to->matrix, to->row, position, value);
    }
}

static mnqp_code read_value(const yaml_reader *reader, const doc_node *node, const destination *to,
                            int position)
{
    double value = 0;
    TRY(reader_number(reader, node, to->rule.what, to->rule.kind, &value));
    store(to, position, value);
    return MNQP_OK;
}

static mnqp_code read_uniform(yaml_reader *reader, const doc_node *node, const destination *to)
{
    double value = 0;
    TRY(reader_number(reader, node, to->rule.what, to->rule.kind, &value));
    int count = value == 0 && to->values == NULL ? 0 : to->along->count;
    TRY(reader_spend(reader, node, count));
    for (int k = 0; k < count; k++) {
        store(to, k, value);
    }
    return MNQP_OK;
}

static mnqp_code read_list(yaml_reader *reader, const doc_node *node, const destination *to)
{
    doc_cursor items = doc_children(node);
    if (items.left != to->along->count) {
        return REFUSE(reader, node, "%s: wrong length: the list has %d value%s, for %d %s%s",
                      to->rule.what, items.left, items.left == 1 ? "" : "s", to->along->count,
                      to->along->noun, to->along->count == 1 ? "" : "s");
    }
    TRY(reader_spend(reader, node, items.left));
    for (int k = 0; items.left > 0; k++) {
        TRY(read_value(reader, doc_next(&items), to, k));
    }
    return MNQP_OK;
}

static mnqp_code read_map(yaml_reader *reader, const doc_node *node, const destination *to)
{
    const axis *along = to->along;
    doc_cursor items = doc_children(node);
    TRY(reader_spend(reader, node, items.left / 2.0));
    TRY(axis_begin_set(reader, along));
    while (items.left > 0) {
        const doc_node *key = doc_next(&items);
        int position = 0;
        TRY(axis_position(reader, along, key, to->rule.what, &position));
        if (axis_repeats(reader, position)) {
            return REFUSE(reader, key, "%s: the %s '%.*s' is repeated", to->rule.what, along->noun,
                          SHOW(reader_text(reader, key)));
        }
        TRY(read_value(reader, doc_next(&items), to, position));
    }
    for (int k = 0; to->rule.complete && k < along->count; k++) {
        if (!axis_repeats(reader, k)) {
            char number[NUMBER_SIZE];
            text_span name = axis_label(along, k, number);
            return REFUSE(reader, node, "%s: the %s '%.*s' has no value", to->rule.what,
                          along->noun, SHOW(name));
        }
    }
    return MNQP_OK;
}

/* A single number is a column, unless only a heading can say which position it belongs to. */
static bool is_column(const sheet *table, int length)
{
    return table->columns == 1 && (table->rows != 1 || table->labels != NULL || length == 1);
}

static mnqp_code store_sheet(yaml_reader *reader, const loaded_file *file, const destination *to,
                             int positions[])
{
    const sheet *table = &file->table;
    bool column = is_column(table, to->along->count);
    TRY(placing_find(reader, file, to->rule.what, column, to->along, to->rule.complete, positions));
    for (int k = 0; k < table->rows * table->columns; k++) {
        store(to, positions[k], 0);
    }
    const triplet_list *entries = &table->entries;
    for (int k = 0; k < entries->count; k++) {
        const char *fault = number_fault(entries->value[k], to->rule.kind);
        if (fault != NULL) {
            return error_at(reader->error, file->path,
                            table->lines == NULL ? 0 : table->lines[entries->row[k]], 0,
                            "%s: the value %s", to->rule.what, fault);
        }
        store(to, positions[column ? entries->row[k] : entries->column[k]], entries->value[k]);
    }
    return MNQP_OK;
}

static mnqp_code load_vector(yaml_reader *reader, const doc_node *node, const char *what,
                             const loaded_file **file)
{
    TRY(file_load(reader, node, what, file));
    const sheet *table = &(*file)->table;
    return table->rows == 1 || table->columns == 1
               ? MNQP_OK
               : REFUSE(reader, node,
                        "%s: a vector is one row or one column of numbers, but %s has %d by %d",
                        what, (*file)->path, table->rows, table->columns);
}

static mnqp_code read_file(yaml_reader *reader, const doc_node *node, const destination *to)
{
    const loaded_file *file = NULL;
    TRY(load_vector(reader, node, to->rule.what, &file));
    file_settle_header(reader, file, to->along->count);
    int length = file->table.rows * file->table.columns;
    TRY(reader_spend(reader, node, length));
    memory_pool pool = {0};
    int *positions = POOL_ARRAY(&pool, int, length);
    mnqp_code code =
        pool.failed ? error_memory(reader->error) : store_sheet(reader, file, to, positions);
    pool_release(&pool);
    return code;
}

static mnqp_code read_vector(yaml_reader *reader, const doc_node *node, const destination *to)
{
    if (node == NULL) {
        return MNQP_OK;
    }
    if (file_is_named(reader, node)) {
        return read_file(reader, node, to);
    }
    if (doc_is_scalar(node)) {
        return read_uniform(reader, node, to);
    }
    return node->kind == DOC_LIST ? read_list(reader, node, to) : read_map(reader, node, to);
}

mnqp_code vector_read(yaml_reader *reader, const doc_node *node, vector_rule rule,
                      const axis *along, double *values, size_t stride)
{
    destination to = {.rule = rule, .along = along, .stride = stride};
    to.values = values;
    return read_vector(reader, node, &to);
}

mnqp_code vector_read_row(yaml_reader *reader, const doc_node *node, const char *what,
                          const axis *along, int row, triplet_list *matrix)
{
    destination to = {.rule = {.what = what}, .along = along, .matrix = matrix, .row = row};
    return read_vector(reader, node, &to);
}

mnqp_code vector_extent(yaml_reader *reader, const doc_node *node, const char *what, extent *length)
{
    if (node == NULL || length->exact) {
        return MNQP_OK;
    }
    if (file_is_named(reader, node)) {
        const loaded_file *file = NULL;
        TRY(load_vector(reader, node, what, &file));
        extent_note(length, file->table.rows * file->table.columns, true);
    } else if (node->kind == DOC_LIST) {
        extent_note(length, (int)node->size, true);
    } else {
        for (doc_cursor items = doc_children(node); items.left > 0; doc_next(&items)) {
            extent_note(length, cell_whole(reader_text(reader, doc_next(&items))), false);
        }
    }
    return MNQP_OK;
}
