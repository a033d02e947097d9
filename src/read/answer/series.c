#include "read/answer/series.h"

#include "base/error.h"
#include "read/table/sheet.h"
#include "read/table/words.h"

static bool is_known(const named_vector *vector, text_span name)
{
    return span_find(vector->names, name) >= 0;
}

/* pandas heads a Series that has no name with 0. That is no value if the rest are just enough. */
static bool has_zero_heading(const record_list *list, const named_vector *vector)
{
    int width = list->records[0].width;
    return list->count == vector->count + 1 && width <= 2 &&
           span_is_keyword(records_cell(list, 0, width - 1), "0") &&
           (width == 1 || !is_known(vector, records_cell(list, 0, 0)));
}

bool series_is_meant(const record_list *list, const named_vector *vector)
{
    if (list->count == 0) {
        return false;
    }
    text_span first = records_cell(list, 0, 0), second = records_cell(list, 0, 1);
    if (is_known(vector, first)) {
        return !cell_is_numeric(second) && is_known(vector, second);
    }
    return word_heads_index(first) || !cell_is_numeric(second) || has_zero_heading(list, vector) ||
           (list->count == 1 && cell_is_numeric(first));
}

static bool goes_in_order(const named_vector *vector, const char *const names[], int count)
{
    bool counting = true;
    for (int k = 0; names != NULL && counting && k < count; k++) {
        counting = cell_whole(span_of(names[k])) == k && !is_known(vector, span_of(names[k]));
    }
    return counting;
}

static mnqp_code give_sheet(named_vector *vector, sheet *table, const char *path, mnqp_error *error)
{
    bool column = table->columns == 1 && (table->rows > 1 || table->labels != NULL);
    if ((!column && table->rows != 1) || table->infinite_line > 0) {
        return error_at(error, path, table->infinite_line, 0,
                        "expected one row or one column of finite numbers, or a table with the "
                        "headings name and value");
    }
    int count = column ? table->rows : table->columns;
    const char *const *names = column ? table->labels : table->headings;
    bool in_order = goes_in_order(vector, names, count);
    if (in_order && count != vector->count) {
        return error_at(error, path, 0, 0, "there are %d values without names, for %d variables",
                        count, vector->count);
    }
    double *values = POOL_ARRAY(&table->pool, double, count);
    if (values == NULL) {
        return error_memory(error);
    }
    for (int k = 0; k < table->entries.count; k++) {
        values[column ? table->entries.row[k] : table->entries.column[k]] = table->entries.value[k];
    }
    for (int k = 0; k < count; k++) {
        mnqp_error cause;
        text_span name = span_of(in_order ? names_get(vector->names, k) : names[k]);
        mnqp_code code = named_give(vector, name, values[k], &cause);
        if (code != MNQP_OK) {
            return code == MNQP_ERROR_MEMORY
                       ? error_memory(error)
                       : error_at(error, path, column ? table->lines[k] : table->header_line, 0,
                                  "%s", cause.message);
        }
    }
    return MNQP_OK;
}

mnqp_code series_give_values(named_vector *vector, const table_layout *layout, text_span text)
{
    sheet table = {0};
    mnqp_code code =
        sheet_parse_csv(&table, text.text, text.length, layout->path, layout->style, layout->error);
    if (code == MNQP_OK && has_zero_heading(&layout->list, vector)) {
        sheet_take_counting_as_header(&table, layout->path, layout->style.options);
    }
    if (code == MNQP_OK) {
        code = table.entries.failed ? error_memory(layout->error)
                                    : give_sheet(vector, &table, layout->path, layout->error);
    }
    sheet_free(&table);
    return code;
}
