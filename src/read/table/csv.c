/* The numbers and names of a delimited table. */
#include "read/table/sheet.h"

#include <math.h>
#include <string.h>

#include "model/error.h"
#include "read/table/layout.h"

typedef struct {
    int row, column; /* of the first such cell; row -1 if there is none */
    bool certain;    /* in some cell the mark cannot be separating thousands */
} sighting;

static void look_for_mark(text_span cell, decimal_mark mark, int row, int column, sighting *seen)
{
    bool comma = mark == DECIMAL_COMMA;
    double value = 0;
    if (seen->certain || memchr(cell.text, comma ? ',' : '.', cell.length) == NULL ||
        !cell_number(cell, mark, false, &value)) {
        return;
    }
    if (seen->row < 0) {
        *seen = (sighting){row, column, false};
    }
    seen->certain = !cell_number(cell, comma ? DECIMAL_POINT : DECIMAL_COMMA, true, &value);
}

/* 1.234 and 1,234 may each be a fraction or a thousand. One cell such as 0,5 settles it, and so
 * does the separator: semicolons go with decimal commas, all others with points. */
static mnqp_code find_mark(const table_layout *layout, decimal_mark *mark)
{
    sighting point = {.row = -1}, comma = {.row = -1};
    for (int i = layout->first; i < layout->list.count; i++) {
        for (int j = 0; j < layout->width; j++) {
            if (j != layout->label) {
                look_for_mark(records_cell(&layout->list, i, j), DECIMAL_POINT, i, j, &point);
                look_for_mark(records_cell(&layout->list, i, j), DECIMAL_COMMA, i, j, &comma);
            }
        }
    }
    if (point.row >= 0 && comma.row >= 0) {
        const sighting *odd = comma.certain && !point.certain ? &point : &comma;
        return layout_refuse_cell(layout, odd->row, odd->column,
                                  "mixes decimal points and commas with other cells; use one, or "
                                  "give {file: ..., decimal: point} or decimal: comma to let the "
                                  "other separate thousands");
    }
    *mark = comma.row >= 0 ? DECIMAL_COMMA : DECIMAL_POINT;
    const sighting *seen = comma.row >= 0 ? &comma : &point;
    bool customary = (*mark == DECIMAL_COMMA) == (layout->list.separator == ';');
    if (seen->row >= 0 && !seen->certain && !customary) {
        return layout_refuse_cell(layout, seen->row, seen->column,
                                  "is ambiguous: its mark may be decimal or separate thousands; "
                                  "give {file: ..., decimal: point} or decimal: comma");
    }
    return MNQP_OK;
}

/* A name on one line, with doubled quotes made single. */
static const char *copy_name(text_span cell, memory_pool *pool)
{
    char *name = POOL_ARRAY(pool, char, cell.length + 1);
    for (size_t from = 0, to = 0; name != NULL && from < cell.length; from++) {
        const char *at = cell.text + from;
        bool pair = from + 1 < cell.length &&
                    ((at[0] == '"' && at[1] == '"') || (at[0] == '\r' && at[1] == '\n'));
        name[to++] = (char)(*at == '\r' || *at == '\n' ? ' ' : *at);
        from += pair;
    }
    return name;
}

static mnqp_code take_names(sheet *table, const table_layout *layout)
{
    table->lines = POOL_ARRAY(&table->pool, long, table->rows);
    if (layout->header >= 0) {
        table->header_line = layout->list.records[layout->header].line;
        table->headings = POOL_ARRAY(&table->pool, const char *, table->columns);
    }
    if (layout->label >= 0) {
        table->labels = POOL_ARRAY(&table->pool, const char *, table->rows);
    }
    for (int j = 0, column = 0; table->headings != NULL && j < layout->width; j++) {
        text_span heading = records_cell(&layout->list, layout->header, j);
        if (j == layout->label) {
            continue;
        }
        if (heading.length == 0) {
            return layout_refuse_cell(layout, layout->header, j, "heads a column of numbers");
        }
        table->headings[column++] = copy_name(heading, &table->pool);
    }
    for (int i = 0; !table->pool.failed && i < table->rows; i++) {
        table->lines[i] = layout->list.records[layout->first + i].line;
        if (table->labels != NULL) {
            text_span label = records_cell(&layout->list, layout->first + i, layout->label);
            table->labels[i] = copy_name(label, &table->pool);
        }
    }
    return table->pool.failed ? error_memory(layout->error) : MNQP_OK;
}

static const char *why_no_number(text_span cell, bool stated)
{
    if (!cell_is_numeric(cell)) {
        return "is not a number";
    }
    return stated ? "does not fit the stated decimal mark"
                  : "separates thousands; give {file: ..., decimal: point} or decimal: comma";
}

static mnqp_code take_numbers(sheet *table, const table_layout *layout, decimal_mark mark)
{
    bool stated = mark != DECIMAL_UNKNOWN;
    if (!stated) {
        TRY(find_mark(layout, &mark));
    }
    for (int i = 0; i < table->rows; i++) {
        for (int column = 0; column < table->columns; column++) {
            int j = column + (layout->label >= 0 && column >= layout->label);
            text_span cell = records_cell(&layout->list, layout->first + i, j);
            double value = 0;
            if (!cell_number(cell, mark, stated, &value)) {
                return layout_refuse_cell(layout, layout->first + i, j,
                                          why_no_number(cell, stated));
            }
            if (isinf(value) && table->infinite_line == 0) {
                table->infinite_line = layout->list.records[layout->first + i].line;
            }
            if (value != 0) {
                triplets_add(&table->entries, i, column, value);
            }
        }
    }
    return MNQP_OK;
}

static mnqp_code take_table(sheet *table, table_layout *layout, decimal_mark mark)
{
    TRY(layout_find(layout));
    table->rows = layout->list.count - layout->first;
    table->columns = layout->width - (layout->label >= 0);
    if (table->columns == 0) {
        return error_at(layout->error, layout->path, 0, 0, "the table has labels but no numbers");
    }
    TRY(take_names(table, layout));
    return take_numbers(table, layout, mark);
}

mnqp_code sheet_parse_csv(sheet *table, const char *text, size_t length, const char *path,
                          sheet_style style, mnqp_error *error)
{
    table_layout layout = {.path = path, .error = error, .periods = style.periods};
    mnqp_code code = records_split(&layout.list, text, length, path, error);
    if (code == MNQP_OK) {
        code = take_table(table, &layout, style.mark);
    }
    records_free(&layout.list);
    return code;
}
