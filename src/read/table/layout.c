#include "read/table/layout.h"

#include <stdlib.h>

#include "model/error.h"

static text_span cell_at(const table_layout *layout, int row, int column)
{
    return records_cell(&layout->list, row, column);
}

static long line_of(const table_layout *layout, int row)
{
    return layout->list.records[row].line;
}

mnqp_code layout_refuse_cell(const table_layout *layout, int row, int column, const char *cause)
{
    text_span cell = cell_at(layout, row, column);
    long place = 0;
    if (column < layout->list.records[row].width) {
        for (const char *at = layout->list.records[row].start; at < cell.text; at++) {
            place += ((unsigned char)*at & 0xC0U) != 0x80;
        }
        place++;
    }
    text_span heading =
        layout->header < 0 ? (text_span){0} : cell_at(layout, layout->header, column);
    char name[SHOWN_BYTES + 8];
    if (heading.length > 0) {
        snprintf(name, sizeof name, "'%.*s'", SHOW(heading));
    } else {
        snprintf(name, sizeof name, "%d", column + 1);
    }
    if (cell.length == 0) {
        return error_at(layout->error, layout->path, line_of(layout, row), place,
                        "column %s: an empty cell %s", name, cause);
    }
    return error_at(layout->error, layout->path, line_of(layout, row), place,
                    "column %s: '%.*s' %s", name, SHOW(cell), cause);
}

static int count_filled(const table_layout *layout, int row)
{
    int filled = 0;
    for (int j = 0; j < layout->list.records[row].width; j++) {
        filled += cell_at(layout, row, j).length > 0;
    }
    return filled;
}

static bool has_number(const table_layout *layout, int row)
{
    bool found = false;
    for (int j = 0; j < layout->list.records[row].width && !found; j++) {
        found = cell_is_numeric(cell_at(layout, row, j));
    }
    return found;
}

static bool names_periods(const table_layout *layout, text_span heading)
{
    return layout->periods &&
           (span_is_keyword(heading, "YEAR") || span_is_keyword(heading, "DATE") ||
            span_is_keyword(heading, "PERIOD"));
}

/* Headings may be whole numbers, such as stock codes, if the corner shows that they are headings.
 */
static bool is_data(const table_layout *layout, int row)
{
    text_span corner = cell_at(layout, row, 0);
    if (corner.length > 0 && !names_periods(layout, corner)) {
        return has_number(layout, row);
    }
    bool measured = false;
    for (int j = 1; j < layout->list.records[row].width && !measured; j++) {
        text_span cell = cell_at(layout, row, j);
        measured = cell_is_numeric(cell) && cell_whole(cell) < 0;
    }
    return measured;
}

/* The commonest width among the records with a number; of two, the greater. */
static mnqp_code find_width(table_layout *layout)
{
    const record_list *list = &layout->list;
    int widest = 0;
    for (int i = 0; i < list->count; i++) {
        widest = list->records[i].width > widest ? list->records[i].width : widest;
    }
    int *tally = calloc((size_t)widest + 1, sizeof *tally);
    if (tally == NULL) {
        return error_memory(layout->error);
    }
    for (int i = 0; i < list->count; i++) {
        tally[list->records[i].width] += has_number(layout, i);
    }
    layout->width = 0;
    for (int width = 1; width <= widest; width++) {
        bool commonest = tally[width] > 0 && tally[width] >= tally[layout->width];
        layout->width = commonest ? width : layout->width;
    }
    free(tally);
    return MNQP_OK;
}

static mnqp_code refuse_width(const table_layout *layout, int row, const char *what)
{
    int width = layout->list.records[row].width;
    bool split = layout->list.separator == ',' && (row < layout->first) == (width < layout->width);
    text_span first = cell_at(layout, row, 0);
    return error_at(layout->error, layout->path, line_of(layout, row), 0,
                    "the %s that begins '%.*s' has %d cell%s, but the rows of numbers have %d%s",
                    what, SHOW(first), width, width == 1 ? "" : "s", layout->width,
                    split ? "; if numbers hold commas, separate the cells with semicolons" : "");
}

/* What stands above the table is a title, unless it may be data or a second row of headings. */
static mnqp_code check_title(const table_layout *layout)
{
    int top = layout->header >= 0 ? layout->header : layout->first;
    for (int i = 0; i < top; i++) {
        if (cell_is_numeric(cell_at(layout, i, 0)) && count_filled(layout, i) > 1) {
            return refuse_width(layout, i, "row");
        }
    }
    if (layout->header > 0 && line_of(layout, top - 1) + 1 == line_of(layout, top) &&
        count_filled(layout, top - 1) >=
            layout->width - (cell_at(layout, top - 1, 0).length == 0)) {
        return error_at(layout->error, layout->path, line_of(layout, top), 0,
                        "this row and the one above both look like headings; keep one row of "
                        "names, with no row of units, and put an empty row below a title");
    }
    return MNQP_OK;
}

static mnqp_code find_header(table_layout *layout)
{
    const record *records = layout->list.records;
    int first = 0;
    while (first < layout->list.count &&
           (records[first].width < layout->width || !is_data(layout, first))) {
        first++;
    }
    if (first == layout->list.count) {
        return error_at(layout->error, layout->path, 0, 0, "the table has no row of numbers");
    }
    while (first > 0 && is_data(layout, first - 1)) {
        first--; /* a short row, which is refused later */
    }
    layout->first = first;
    int above = first - 1;
    if (above < 0 || (records[above].width < layout->width && count_filled(layout, above) == 1)) {
        return check_title(layout);
    }
    layout->header = above;
    if (records[above].width > layout->width) {
        return layout_refuse_cell(layout, above, records[above].width - 1,
                                  "heads a column that has no values");
    }
    if (records[above].width < layout->width) {
        return refuse_width(layout, above, "header");
    }
    return check_title(layout);
}

static mnqp_code check_widths(const table_layout *layout)
{
    for (int i = layout->first; i < layout->list.count; i++) {
        int width = layout->list.records[i].width;
        if (width == layout->width - 1 && width > 1) {
            return layout_refuse_cell(layout, i, width, "is not a number");
        }
        if (width != layout->width) {
            return refuse_width(layout, i, "row");
        }
    }
    return MNQP_OK;
}

static int find_label(const table_layout *layout)
{
    for (int j = 0; layout->header >= 0 && j < layout->width; j++) {
        text_span heading = cell_at(layout, layout->header, j);
        if ((j == 0 && heading.length == 0) || names_periods(layout, heading)) {
            return j;
        }
    }
    for (int i = layout->first; i < layout->list.count; i++) {
        if (cell_is_numeric(cell_at(layout, i, 0))) {
            return -1;
        }
    }
    return 0;
}

/* Years, serial dates, or 1, 2, 3, 4, ...: whole numbers that no asset would return. */
static bool counts_periods(const table_layout *layout, int column)
{
    int rows = layout->list.count - layout->first;
    int start = cell_whole(cell_at(layout, layout->first, column));
    bool rising = true, falling = true, large = start >= 1000, counting = rows >= 4 && start >= 0;
    for (int k = 1, previous = start; k < rows && (large || counting); k++) {
        int value = cell_whole(cell_at(layout, layout->first + k, column));
        rising = rising && value >= previous;
        falling = falling && value <= previous;
        large = large && value >= 1000;
        counting = counting && value == previous + 1;
        previous = value;
    }
    return counting || (large && (rising || falling));
}

static bool names_summary(text_span label)
{
    static const char *const words[] = {"TOTAL",   "TOTALS", "GRAND TOTAL", "SUM",      "MEAN",
                                        "AVERAGE", "AVG",    "MEDIAN",      "VARIANCE", "STDEV",
                                        "STD DEV", "STD",    "MIN",         "MAX"};
    label.length -= label.length > 0 && label.text[label.length - 1] == ':';
    bool found = label.length == 0;
    for (size_t k = 0; !found && k < sizeof words / sizeof *words; k++) {
        found = span_is_keyword(label, words[k]);
    }
    return found;
}

/* Stock codes at the top of a table that seemed to have no header. */
static bool begins_with_codes(const table_layout *layout)
{
    bool codes = layout->header < 0 && layout->width > layout->label + 1;
    for (int j = layout->label + 1; codes && j < layout->width; j++) {
        codes = cell_whole(cell_at(layout, layout->first, j)) >= 1000;
    }
    return codes;
}

/* A column of dates or a row of totals would pass for returns, and give a wrong answer. */
static mnqp_code check_periods(const table_layout *layout)
{
    if (begins_with_codes(layout)) {
        return layout_refuse_cell(layout, layout->first, layout->label + 1,
                                  "looks like a heading, not a return; numbers are headings only "
                                  "beside a first column headed year, date or period");
    }
    for (int j = 0; j < layout->width; j++) {
        if (j != layout->label && counts_periods(layout, j)) {
            return layout_refuse_cell(layout, layout->first, j,
                                      "and the cells below look like periods, not returns; one "
                                      "column may label the rows, headed year, date or period");
        }
    }
    for (int i = layout->first; layout->label >= 0 && i < layout->list.count; i++) {
        if (names_summary(cell_at(layout, i, layout->label))) {
            return layout_refuse_cell(layout, i, layout->label,
                                      "does not label a period; remove rows of totals or averages");
        }
    }
    return MNQP_OK;
}

mnqp_code layout_find(table_layout *layout)
{
    layout->header = layout->label = -1;
    if (layout->list.count == 0) {
        return error_at(layout->error, layout->path, 0, 0, "the table is empty");
    }
    TRY(find_width(layout));
    TRY(find_header(layout));
    TRY(check_widths(layout));
    layout->label = find_label(layout);
    return layout->periods ? check_periods(layout) : MNQP_OK;
}
