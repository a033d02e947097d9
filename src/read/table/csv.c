/* The numbers and names of a delimited table. */
#include "read/table/sheet.h"

#include <math.h>

#include "read/table/history.h"
#include "read/table/numbers.h"

static bool has_labels(const table_layout *layout)
{
    if (layout->header >= 0 && layout_heading(layout, 0).length == 0) {
        return true;
    }
    for (int i = layout->first; i < layout->list.count; i++) {
        if (cell_is_numeric(layout_cell(layout, i, 0))) {
            return false;
        }
    }
    return true;
}

static mnqp_code take_names(sheet *table, const table_layout *layout, bool labelled)
{
    table->lines = POOL_ARRAY(&table->pool, long, table->rows);
    if (layout->header >= 0) {
        table->header_line = layout_line(layout, layout->header);
        table->headings = POOL_ARRAY(&table->pool, const char *, table->columns);
    }
    if (labelled) {
        table->labels = POOL_ARRAY(&table->pool, const char *, table->rows);
    }
    for (int j = labelled; table->headings != NULL && j < layout->width; j++) {
        text_span heading = layout_heading(layout, j);
        if (heading.length == 0) {
            return layout_refuse_cell(layout, layout->header, j, "heads a column of numbers");
        }
        table->headings[j - labelled] = layout_copy_name(heading, &table->pool);
    }
    for (int i = 0; !table->pool.failed && i < table->rows; i++) {
        table->lines[i] = layout_line(layout, layout->first + i);
        if (table->labels != NULL) {
            text_span label = layout_cell(layout, layout->first + i, 0);
            table->labels[i] = layout_copy_name(label, &table->pool);
        }
    }
    return table->pool.failed ? error_memory(layout->error) : MNQP_OK;
}

static mnqp_code take_numbers(sheet *table, const table_layout *layout, bool labelled)
{
    number_reader numbers = {.layout = layout};
    for (int i = layout->first; i < layout->list.count; i++) {
        for (int j = labelled; j < layout->width; j++) {
            numbers_survey(&numbers, i, j);
        }
    }
    TRY(numbers_settle(&numbers));
    for (int i = layout->first; i < layout->list.count; i++) {
        for (int j = labelled; j < layout->width; j++) {
            double value = 0;
            TRY(numbers_read(&numbers, i, j, &value));
            if (isinf(value) && table->infinite_line == 0) {
                table->infinite_line = layout_line(layout, i);
            }
            if (value != 0) {
                triplets_add(&table->entries, i - layout->first, j - labelled, value);
            }
        }
    }
    return MNQP_OK;
}

static mnqp_code take_matrix(sheet *table, const table_layout *layout)
{
    for (int i = layout->first; i < layout->list.count; i++) {
        TRY(layout_check_width(layout, i));
    }
    bool labelled = has_labels(layout);
    table->rows = layout->list.count - layout->first;
    table->columns = layout->width - labelled;
    if (table->columns == 0) {
        return error_at(layout->error, layout->path, 0, 0, "the table has labels but no numbers");
    }
    TRY(take_names(table, layout, labelled));
    return take_numbers(table, layout, labelled);
}

mnqp_code sheet_parse_csv(sheet *table, const char *text, size_t length, const char *path,
                          sheet_style style, mnqp_error *error)
{
    table_layout layout = {.path = path, .error = error, .style = style};
    mnqp_code code = records_split(&layout.list, text, length, path, error);
    if (code == MNQP_OK) {
        code = layout_find(&layout);
    }
    if (code == MNQP_OK) {
        code = style.periods ? history_take(table, &layout) : take_matrix(table, &layout);
    }
    records_free(&layout.list);
    return code;
}
