#include "read/table/labels.h"

#include "read/table/dates.h"
#include "read/table/words.h"

static bool all_cells(const table_layout *layout, int column, bool (*test)(text_span))
{
    int i = layout->first;
    while (i < layout->list.count && test(layout_cell(layout, i, column))) {
        i++;
    }
    return i == layout->list.count;
}

static bool is_truth(text_span cell)
{
    return word_truth(cell) >= 0;
}

static bool is_truth_or_gap(text_span cell)
{
    return is_truth(cell) || word_is_missing(cell, &(word_list){0});
}

static bool is_no_money(text_span cell)
{
    return !cell_is_money(cell);
}

static bool is_no_number(text_span cell)
{
    return !cell_is_numeric(cell);
}

/* 5 kg, 12ms or <0.5. */
static bool is_quantity(text_span cell)
{
    size_t start = 0;
    while (start < cell.length && strchr("<>~+-.", cell.text[start]) != NULL) {
        start++;
    }
    return start < cell.length && cell_whole((text_span){cell.text + start, 1}) >= 0 &&
           !date_is_spelled(cell);
}

bool labels_are_truths(const table_layout *layout, int column)
{
    return all_cells(layout, column, is_truth);
}

bool labels_are_values(const table_layout *layout, int column)
{
    return all_cells(layout, column, is_truth_or_gap) || !all_cells(layout, column, is_no_money);
}

int labels_count_columns(const table_layout *layout)
{
    int count = 0;
    while (layout->header >= 0 && count < layout->width &&
           word_heads_index(layout_heading(layout, count)) &&
           (count == 0 || layout_heading(layout, count).length > 0)) {
        count++;
    }
    bool text = count < layout->width && all_cells(layout, count, is_no_number) &&
                !labels_are_values(layout, count);
    return count + text;
}

static mnqp_code find_repeat(const table_layout *layout, int column, bool *repeats)
{
    name_table seen = {0};
    int number = 0;
    bool added = true;
    for (int i = layout->first; i < layout->list.count && added && number >= 0; i++) {
        text_span cell = layout_cell(layout, i, column);
        number = names_intern(&seen, cell.text, cell.length, &added);
    }
    names_free(&seen);
    *repeats = !added;
    return number < 0 ? error_memory(layout->error) : MNQP_OK;
}

mnqp_code labels_doubt_column(const table_layout *layout, int column)
{
    text_span first = layout_cell(layout, layout->first, column);
    if (date_is_spelled(first) ||
        (layout->header >= 0 && word_heads_index(layout_heading(layout, column)))) {
        return MNQP_OK;
    }
    bool repeats = false;
    TRY(find_repeat(layout, column, &repeats));
    if (repeats || all_cells(layout, column, is_quantity)) {
        char name[COLUMN_NAME_SIZE];
        layout_warn(layout, layout->first,
                    "column %s is left out as labels, though cells such as '%.*s' %s; write it as "
                    "numbers%s",
                    layout_name_column(layout, column, name), SHOW(first),
                    repeats ? "repeat, as categories do" : "look like quantities",
                    layout->style.keyless ? "" : ", or name it in {file: ..., labels: ...}");
    }
    return MNQP_OK;
}

void labels_doubt_numbers(const table_layout *layout, int column)
{
    text_span heading = layout_heading(layout, column);
    bool variable = heading.length == 1 && span_leading_letters(heading) == 1; /* t or n */
    bool dates = layout->style.observations && word_names_periods(heading);
    bool numbers_rows = (dates || (word_suggests_count(heading) && !variable)) &&
                        layout->width > 1 && layout->list.count > layout->first + 1;
    for (int i = layout->first; numbers_rows && i < layout->list.count; i++) {
        numbers_rows = cell_whole(layout_cell(layout, i, column)) >= 0;
    }
    if (numbers_rows) {
        layout_warn(
            layout, layout->header,
            "column '%.*s' is read as numbers, though it may label the rows%s", SHOW(heading),
            layout->style.keyless ? ""
                                  : "; name it in {file: ..., labels: ...}, or give labels: false");
    }
}

void labels_doubt_summary(const table_layout *layout, int column)
{
    for (int i = layout->first; i < layout->list.count; i++) {
        text_span label = layout_cell(layout, i, column);
        if (word_is_summary(label)) {
            layout_warn(layout, i,
                        "the row '%.*s' is read as an observation; remove it if it is a statistic",
                        SHOW(label));
            return;
        }
    }
}
