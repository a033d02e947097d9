#include "read/yaml/matrix.h"

#include <math.h>

#include "forms/factor.h"
#include "read/yaml/placing.h"
#include "read/yaml/symmetry.h"
#include "read/yaml/vector.h"

typedef enum { BY_DIAGONAL, BY_ENTRIES, BY_FACTOR, BY_FILE, BY_ROWS } spelling;
static const char *const SPELLINGS[] = {"diagonal", "entries", "factor", "file", NULL};

/* `content` is the value under the spelling's key; for rows and files, the node itself. */
static mnqp_code find_spelling(const yaml_reader *reader, const doc_node *node, const char *what,
                               spelling *found, const doc_node **content)
{
    static const char *const expected =
        "a list of rows, or a map with one of diagonal, entries, factor and file";
    *content = node;
    *found = node->kind == DOC_LIST ? BY_ROWS : BY_FILE;
    if (node->kind == DOC_LIST || file_is_named(reader, node)) {
        return MNQP_OK;
    }
    if (node->kind != DOC_MAP) {
        return reader_expected(reader, node, what, expected);
    }
    const doc_node *values[BY_ROWS];
    TRY(reader_fields(reader, node, what, SPELLINGS, values));
    int given = 0;
    for (spelling k = BY_DIAGONAL; k < BY_ROWS; k++) {
        if (values[k] != NULL) {
            given++;
            *found = k;
            *content = values[k];
        }
    }
    if (given != 1) {
        return REFUSE(reader, node, "%s: expected %s, but the map has %d", what, expected, given);
    }
    return *found == BY_ENTRIES && (*content)->kind != DOC_LIST
               ? reader_expected(reader, *content, "entries", "a list of [row, column, value]")
               : MNQP_OK;
}

static mnqp_code check_entry(const yaml_reader *reader, const doc_node *entry)
{
    return entry->kind == DOC_LIST && entry->size == 3
               ? MNQP_OK
               : reader_expected(reader, entry, "entries", "three items, [row, column, value]");
}

/* One number is no row: [1, 2] would silently be a row of ones and a row of twos. */
static mnqp_code check_row(const yaml_reader *reader, const doc_node *row, const char *what)
{
    return doc_is_scalar(row) ? reader_expected(reader, row, what, "a row, as in [[1, 2], [3, 4]]")
                              : MNQP_OK;
}

static mnqp_code list_extent(yaml_reader *reader, const doc_node *list, const char *what,
                             spelling by, extent *rows, extent *columns)
{
    if (by == BY_ROWS) {
        extent_note(rows, (int)list->size, true);
    }
    for (doc_cursor items = doc_children(list); items.left > 0;) {
        const doc_node *item = doc_next(&items);
        if (by == BY_ROWS) {
            TRY(check_row(reader, item, what));
            TRY(vector_extent(reader, item, what, columns));
        } else {
            TRY(check_entry(reader, item));
            extent_note(rows, cell_whole(reader_text(reader, doc_child(item, 0))), false);
            extent_note(columns, cell_whole(reader_text(reader, doc_child(item, 1))), false);
        }
    }
    return MNQP_OK;
}

mnqp_code matrix_extent(yaml_reader *reader, const doc_node *node, const char *what, extent *rows,
                        extent *columns)
{
    if (node == NULL) {
        return MNQP_OK;
    }
    spelling by = BY_ROWS;
    const doc_node *content = NULL;
    TRY(find_spelling(reader, node, what, &by, &content));
    if (by == BY_FILE) {
        const loaded_file *file = NULL;
        TRY(file_load(reader, content, what, &file));
        extent_note(rows, file->table.rows, true);
        extent_note(columns, file->table.columns, true);
    } else if (by == BY_DIAGONAL || by == BY_FACTOR) {
        extent inner = {0};
        TRY(by == BY_FACTOR ? matrix_extent(reader, content, "factor", &inner, columns)
                            : vector_extent(reader, content, "diagonal", columns));
        extent_note(rows, columns->size, columns->exact);
        extent_note(columns, rows->size, rows->exact);
    } else {
        TRY(list_extent(reader, content, what, by, rows, columns));
    }
    return rows->size > MOST_ORDER || columns->size > MOST_ORDER
               ? REFUSE(reader, node, "%s: the size is beyond the limit of %d rows or columns",
                        what, MOST_ORDER)
               : MNQP_OK;
}

static mnqp_code read_rows(yaml_reader *reader, const doc_node *list, const matrix_rule *rule,
                           triplet_list *entries)
{
    doc_cursor rows = doc_children(list);
    if (rows.left != rule->rows.count) {
        return REFUSE(reader, list, "%s: wrong length: the matrix has %d row%s, but needs %d",
                      rule->what, rows.left, rows.left == 1 ? "" : "s", rule->rows.count);
    }
    for (int i = 0; rows.left > 0; i++) {
        const doc_node *row = doc_next(&rows);
        TRY(check_row(reader, row, rule->what));
        TRY(vector_read_row(reader, row, rule->what, &rule->columns, i, entries));
    }
    return rule->symmetric ? symmetry_check(reader, list, rule, entries) : MNQP_OK;
}

static mnqp_code read_entries(yaml_reader *reader, const doc_node *list, const matrix_rule *rule,
                              triplet_list *entries)
{
    TRY(reader_spend(reader, list, list->size));
    for (doc_cursor items = doc_children(list); items.left > 0;) {
        const doc_node *entry = doc_next(&items);
        TRY(check_entry(reader, entry));
        doc_cursor parts = doc_children(entry);
        int row = 0, column = 0;
        double value = 0;
        TRY(axis_position(reader, &rule->rows, doc_next(&parts), rule->what, &row));
        TRY(axis_position(reader, &rule->columns, doc_next(&parts), rule->what, &column));
        TRY(reader_number(reader, doc_next(&parts), rule->what, NUMBER_FINITE, &value));
        triplets_add(entries, row, column, value);
    }
    int repeat = triplets_find_repeat(entries);
    if (repeat != -1) {
        return repeat < 0 ? error_memory(reader->error)
                          : REFUSE(reader, doc_child(list, repeat), "%s: the entry is repeated",
                                   rule->what);
    }
    return rule->symmetric ? symmetry_complete(reader, list, rule, entries) : MNQP_OK;
}

static mnqp_code place_sheet(yaml_reader *reader, const loaded_file *file, const matrix_rule *rule,
                             int rows[], int columns[], triplet_list *entries)
{
    const sheet *table = &file->table;
    if (table->infinite_line > 0) {
        return error_at(reader->error, file->path, table->infinite_line, 0,
                        "%s: the value must be finite", rule->what);
    }
    TRY(placing_find(reader, file, rule->what, false, &rule->columns,
                     rule->complete || rule->symmetric, columns));
    TRY(placing_find(reader, file, rule->what, true, &rule->rows, true, rows));
    /* In a symmetric table, a side without names is in the order of the other. */
    const int *row_at = rule->symmetric && table->labels == NULL ? columns : rows;
    const int *column_at = rule->symmetric && table->headings == NULL ? rows : columns;
    for (int k = 0; k < table->entries.count; k++) {
        triplets_add(entries, row_at[table->entries.row[k]], column_at[table->entries.column[k]],
                     table->entries.value[k]);
    }
    return rule->symmetric ? symmetry_check(reader, file->node, rule, entries) : MNQP_OK;
}

static mnqp_code read_file(yaml_reader *reader, const doc_node *node, const matrix_rule *rule,
                           triplet_list *entries)
{
    const loaded_file *file = NULL;
    TRY(file_load(reader, node, rule->what, &file));
    if (rule->symmetric) {
        file_settle_header(reader, file, rule->rows.count);
    }
    const sheet *table = &file->table;
    TRY(reader_spend(reader, node, (double)table->entries.count + table->rows + table->columns));
    memory_pool pool = {0};
    int *rows = POOL_ARRAY(&pool, int, table->rows);
    int *columns = POOL_ARRAY(&pool, int, table->columns);
    mnqp_code code = pool.failed ? error_memory(reader->error)
                                 : place_sheet(reader, file, rule, rows, columns, entries);
    pool_release(&pool);
    return code;
}

static mnqp_code read_diagonal(yaml_reader *reader, const doc_node *node, const matrix_rule *rule,
                               triplet_list *entries)
{
    TRY(vector_read_row(reader, node, "diagonal", &rule->columns, 0, entries));
    for (int k = 0; k < entries->count; k++) {
        entries->row[k] = entries->column[k];
    }
    return MNQP_OK;
}

/* Gives F', as forms/factor.h wants it. */
static mnqp_code read_factor(yaml_reader *reader, const doc_node *node, const axis *columns,
                             csc_matrix *factor, memory_pool *pool)
{
    extent rows = {0}, known = {columns->count, true};
    TRY(matrix_extent(reader, node, "factor", &rows, &known));
    TRY(reader_spend(reader, node, (double)rows.size + columns->count));
    matrix_rule rule = {"factor", axis_unnamed("row", rows.size, node), *columns, false, false};
    return matrix_read_csc(reader, node, &rule, true, factor, pool);
}

static mnqp_code multiply_factor(yaml_reader *reader, const doc_node *node,
                                 const csc_matrix *factor, triplet_list *entries)
{
    double order = factor->rows;
    TRY(reader_spend(reader, node, fmin(factor_product_work(factor), order * order)));
    return factor_multiply(factor, entries) ? MNQP_OK : error_memory(reader->error);
}

static mnqp_code read_product(yaml_reader *reader, const doc_node *node, const matrix_rule *rule,
                              triplet_list *entries)
{
    memory_pool pool = {0};
    csc_matrix factor = {0};
    mnqp_code code = read_factor(reader, node, &rule->columns, &factor, &pool);
    if (code == MNQP_OK) {
        code = multiply_factor(reader, node, &factor, entries);
    }
    pool_release(&pool);
    return code;
}

mnqp_code matrix_read(yaml_reader *reader, const doc_node *node, const matrix_rule *rule,
                      triplet_list *entries)
{
    static mnqp_code (*const READ[])(yaml_reader *, const doc_node *, const matrix_rule *,
                                     triplet_list *) = {
        [BY_DIAGONAL] = read_diagonal, [BY_ENTRIES] = read_entries, [BY_FACTOR] = read_product,
        [BY_FILE] = read_file,         [BY_ROWS] = read_rows,
    };
    if (node == NULL) {
        return MNQP_OK;
    }
    spelling by = BY_ROWS;
    const doc_node *content = NULL;
    TRY(find_spelling(reader, node, rule->what, &by, &content));
    if ((by == BY_DIAGONAL || by == BY_FACTOR) && rule->rows.count != rule->columns.count) {
        return REFUSE(reader, node, "%s: %s gives a square matrix, but this one is %d by %d",
                      rule->what, SPELLINGS[by], rule->rows.count, rule->columns.count);
    }
    TRY(READ[by](reader, content, rule, entries));
    return entries->failed ? error_memory(reader->error) : MNQP_OK;
}

mnqp_code matrix_read_csc(yaml_reader *reader, const doc_node *node, const matrix_rule *rule,
                          bool transposed, csc_matrix *matrix, memory_pool *pool)
{
    triplet_list entries = {0};
    mnqp_code code = matrix_read(reader, node, rule, &entries);
    triplet_list view = entries;
    int rows = rule->rows.count, columns = rule->columns.count;
    if (transposed) {
        view.row = entries.column;
        view.column = entries.row;
        rows = rule->columns.count;
        columns = rule->rows.count;
    }
    if (code == MNQP_OK && !csc_from_triplets(matrix, rows, columns, &view, pool)) {
        code = error_memory(reader->error);
    }
    triplets_free(&entries);
    return code;
}

static void append_block(const triplet_list *block, int row, int column, double scale,
                         triplet_list *whole)
{
    for (int k = 0; k < block->count; k++) {
        if (block->value[k] != 0) {
            triplets_add(whole, row + block->row[k], column + block->column[k],
                         scale * block->value[k]);
        }
    }
}

mnqp_code matrix_read_block(yaml_reader *reader, const doc_node *node, const matrix_rule *rule,
                            int row, int column, triplet_list *whole)
{
    triplet_list block = {0};
    mnqp_code code = matrix_read(reader, node, rule, &block);
    if (code == MNQP_OK) {
        append_block(&block, row, column, 1, whole);
    }
    triplets_free(&block);
    return code;
}

/* Leaves `product` empty if the draft keeps the factor. */
static mnqp_code take_factor(yaml_reader *reader, const doc_node *node, const axis *variables,
                             double scale, triplet_list *product)
{
    memory_pool pool = {0};
    csc_matrix factor = {0};
    mnqp_code code = read_factor(reader, node, variables, &factor, &pool);
    if (code == MNQP_OK && factor_is_better_kept(&factor)) {
        factor_keep(&reader->draft, &factor, variables->first, scale);
    } else if (code == MNQP_OK) {
        code = multiply_factor(reader, node, &factor, product);
    }
    pool_release(&pool);
    return code;
}

mnqp_code matrix_read_quadratic(yaml_reader *reader, const doc_node *node, const char *what,
                                const axis *variables, double scale)
{
    if (node == NULL) {
        return MNQP_OK;
    }
    spelling by = BY_ROWS;
    const doc_node *content = NULL;
    TRY(find_spelling(reader, node, what, &by, &content));
    triplet_list block = {0};
    matrix_rule rule = {what, *variables, *variables, true, true};
    mnqp_code code = by == BY_FACTOR ? take_factor(reader, content, variables, scale, &block)
                                     : matrix_read(reader, node, &rule, &block);
    if (code == MNQP_OK) {
        append_block(&block, variables->first, variables->first, scale, &reader->draft.q);
    }
    triplets_free(&block);
    return code;
}

mnqp_code matrix_is_meant(yaml_reader *reader, const doc_node *node, const char *what,
                          const axis *columns, bool *is_matrix)
{
    *is_matrix = false;
    if (node == NULL) {
        return MNQP_OK;
    }
    if (file_is_named(reader, node)) {
        const loaded_file *file = NULL;
        TRY(file_load(reader, node, what, &file));
        *is_matrix = file->table.rows > 1 && (file->table.columns > 1 || columns->count == 1);
    } else if (node->kind == DOC_LIST) {
        *is_matrix = node->size > 0 && !doc_is_scalar(doc_child(node, 0));
    } else if (node->kind == DOC_MAP && node->size == 2) {
        text_span key = reader_text(reader, doc_child(node, 0));
        for (spelling k = BY_DIAGONAL; k < BY_FILE; k++) {
            *is_matrix = *is_matrix || strcmp(key.text, SPELLINGS[k]) == 0;
        }
        *is_matrix = *is_matrix && axis_find(columns, key) < 0;
    }
    return MNQP_OK;
}
