/* The numbers and names of a delimited table. */
#include "read/table/sheet.h"

#include <math.h>

#include "read/table/history.h"
#include "read/table/labels.h"
#include "read/table/numbers.h"
#include "read/table/words.h"

/* Where a sheet's columns lie in the table. */
typedef struct {
    int *at;
    bool *truths; /* by the sheet's columns */
    int label;    /* or -1 */
} column_choice;

static mnqp_code choose_stated(sheet *table, const table_layout *layout, column_choice *chosen)
{
    const word_list *stated = &layout->style.columns;
    for (int k = 0; k < stated->count; k++) {
        TRY(layout_find_heading(layout, stated->words[k], &chosen->at[k]));
        chosen->label = chosen->at[k] == chosen->label ? -1 : chosen->label;
    }
    table->columns = stated->count;
    return MNQP_OK;
}

static mnqp_code choose_columns(sheet *table, const table_layout *layout, column_choice *chosen)
{
    const sheet_style *style = &layout->style;
    int leading = labels_count_columns(layout);
    chosen->label = leading - 1;
    if (style->labels != NULL) {
        TRY(layout_find_column(layout, "labels", style->labels, &chosen->label));
    }
    if (style->columns.words != NULL) {
        return choose_stated(table, layout, chosen);
    }
    for (int j = leading; j < layout->width; j++) {
        if (j != chosen->label) {
            chosen->at[table->columns++] = j;
        }
    }
    if (table->columns == 0) {
        return error_at(layout->error, layout->path, 0, 0, "the table has labels but no numbers");
    }
    for (int k = 0; style->labels == NULL && !style->unlabelled && k < table->columns; k++) {
        labels_doubt_numbers(layout, chosen->at[k]);
    }
    bool settled = style->unlabelled || (style->labels != NULL && chosen->label == leading - 1);
    return leading == 0 || settled ? MNQP_OK : labels_doubt_column(layout, leading - 1);
}

static mnqp_code take_names(sheet *table, const table_layout *layout, const column_choice *chosen)
{
    if (layout->header >= 0) {
        table->header_line = layout_line(layout, layout->header);
        table->headings = POOL_ARRAY(&table->pool, const char *, table->columns);
    }
    if (chosen->label >= 0 && !layout->style.unlabelled) {
        table->labels = POOL_ARRAY(&table->pool, const char *, table->rows);
    }
    for (int k = 0; table->headings != NULL && k < table->columns; k++) {
        text_span heading = layout_heading(layout, chosen->at[k]);
        if (word_heads_index(heading)) {
            return layout_refuse_cell(layout, layout->header, chosen->at[k],
                                      heading.length == 0
                                          ? "heads a column of numbers"
                                          : "heads an index of pandas, which must come first");
        }
        table->headings[k] = layout_copy_name(heading, &table->pool);
    }
    for (int i = 0; table->labels != NULL && !table->pool.failed && i < table->rows; i++) {
        text_span label = layout_cell(layout, layout->first + i, chosen->label);
        table->labels[i] = layout_copy_name(label, &table->pool);
    }
    return table->pool.failed ? error_memory(layout->error) : MNQP_OK;
}

static void take_places(sheet *table, const table_layout *layout)
{
    const record *records = layout->list.records;
    long top = layout->first > 0 ? records[layout->first - 1].place + 1 : 0;
    if (layout->header < 0 && layout->first > 0 && layout->style.header != HEADER_PRESENT) {
        top = records[layout->first].place; /* an empty row below a title holds no place */
    }
    for (int i = 0; i < table->rows; i++) {
        table->lines[i] = layout_line(layout, layout->first + i);
        table->places[i] = records[layout->first + i].place - top;
    }
    table->place_count = layout->list.places - top;
}

static void find_truths(const sheet *table, const table_layout *layout, column_choice *chosen)
{
    int first = -1, count = 0;
    for (int k = 0; k < table->columns; k++) {
        chosen->truths[k] = labels_are_truths(layout, chosen->at[k]);
        first = first < 0 && chosen->truths[k] ? chosen->at[k] : first;
        count += chosen->truths[k];
    }
    if (count > 0) {
        char name[COLUMN_NAME_SIZE];
        layout_warn(layout, layout->first,
                    "column %s%s holds words such as '%.*s'; true or yes is read as 1, and false "
                    "or no as 0",
                    layout_name_column(layout, first, name), count > 1 ? ", like others," : "",
                    SHOW(layout_cell(layout, layout->first, first)));
    }
}

static mnqp_code take_numbers(sheet *table, const table_layout *layout, const column_choice *chosen)
{
    number_reader numbers = {.layout = layout};
    for (int i = layout->first; i < layout->list.count; i++) {
        for (int k = 0; k < table->columns; k++) {
            numbers_survey(&numbers, i, chosen->at[k]);
        }
    }
    TRY(numbers_settle(&numbers));
    for (int i = layout->first; i < layout->list.count; i++) {
        for (int k = 0; k < table->columns; k++) {
            double value = 0;
            if (chosen->truths[k]) {
                value = word_truth(layout_cell(layout, i, chosen->at[k]));
            } else {
                TRY(numbers_read(&numbers, i, chosen->at[k], &value));
            }
            if (isinf(value) && table->infinite_line == 0) {
                table->infinite_line = layout_line(layout, i);
            }
            if (value != 0) {
                triplets_add(&table->entries, i - layout->first, k, value);
            }
        }
    }
    return MNQP_OK;
}

static void note_counting(sheet *table, const table_layout *layout, const column_choice *chosen)
{
    bool counts = layout->header < 0 && layout->style.header == HEADER_UNKNOWN && table->rows > 1;
    for (int k = 0; counts && k < table->columns; k++) {
        counts = cell_whole(layout_cell(layout, layout->first, chosen->at[k])) == k;
    }
    table->counts_columns = table->points_below = counts;
    for (int i = layout->first + 1; table->points_below && i < layout->list.count; i++) {
        for (int k = 0; table->points_below && k < table->columns; k++) {
            text_span cell = layout_cell(layout, i, chosen->at[k]);
            table->points_below = cell_whole(span_after(cell, cell.text[0] == '-')) < 0;
        }
    }
}

/* Columns that are not read may have gaps, so a record may end early if its separators are there.
 */
static mnqp_code check_widths(const table_layout *layout)
{
    for (int i = layout->first; i < layout->list.count; i++) {
        const record *row = &layout->list.records[i];
        bool gaps = layout->style.columns.words != NULL && layout->header >= 0 &&
                    row->width < layout->width &&
                    row->fields >= layout->list.records[layout->header].fields;
        TRY(gaps ? MNQP_OK : layout_check_width(layout, i));
    }
    return MNQP_OK;
}

static mnqp_code take_matrix(sheet *table, const table_layout *layout)
{
    TRY(check_widths(layout));
    int most = layout->width + layout->style.columns.count;
    column_choice chosen = {.at = POOL_ARRAY(&table->pool, int, most),
                            .truths = POOL_ARRAY(&table->pool, bool, most)};
    table->rows = layout->list.count - layout->first;
    table->lines = POOL_ARRAY(&table->pool, long, table->rows);
    table->places = POOL_ARRAY(&table->pool, long, table->rows);
    if (table->pool.failed) {
        return error_memory(layout->error);
    }
    TRY(choose_columns(table, layout, &chosen));
    TRY(take_names(table, layout, &chosen));
    take_places(table, layout);
    if (layout->style.observations && chosen.label >= 0) {
        labels_doubt_summary(layout, chosen.label);
    }
    find_truths(table, layout, &chosen);
    TRY(take_numbers(table, layout, &chosen));
    note_counting(table, layout, &chosen);
    return MNQP_OK;
}

mnqp_code sheet_parse_csv(sheet *table, const char *text, size_t length, const char *path,
                          sheet_style style, mnqp_error *error)
{
    table_layout layout = {.path = path, .error = error, .style = style};
    mnqp_code code =
        records_split(&layout.list, (text_span){text, length}, SEPARATOR_UNKNOWN, path, error);
    if (code == MNQP_OK) {
        code = layout_find(&layout);
    }
    if (code == MNQP_OK) {
        code = style.periods ? history_take(table, &layout) : take_matrix(table, &layout);
    }
    records_free(&layout.list);
    return code;
}
