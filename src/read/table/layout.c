#include "read/table/layout.h"

#include <stdlib.h>

#include "base/number.h"
#include "read/table/dates.h"
#include "read/table/words.h"

static int count_filled(const table_layout *layout, int row)
{
    int filled = 0;
    for (int j = 0; j < layout->list.records[row].width; j++) {
        filled += layout_cell(layout, row, j).length > 0;
    }
    return filled;
}

static bool has_number(const table_layout *layout, int row)
{
    bool found = false;
    for (int j = 0; j < layout->list.records[row].width && !found; j++) {
        found = cell_is_numeric(layout_cell(layout, row, j));
    }
    return found;
}

/* 2021, 202101, 20210104 or a Unix time. Years are told from stock codes by following each other.
 */
static bool continues_calendar(double value, double previous)
{
    bool year = value >= 1900 && value <= 2100;
    bool month = value >= 190001 && value <= 210012 && (long)value % 100 <= 12;
    bool day = value >= 19000101 && value <= 21001231, unix_time = value >= 1e8;
    return year ? previous < 0 || value == previous + 1 || value == previous - 1
                : (month || day || unix_time) && value != previous;
}

bool layout_row_is_dated(const table_layout *layout, int row)
{
    int width = layout->list.records[row].width, dates = 0;
    bool calendar = width > 2 && !cell_is_numeric(layout_cell(layout, row, 0));
    double previous = -1;
    for (int j = 0; j < width; j++) {
        text_span cell = layout_cell(layout, row, j);
        dates += date_is_spelled(cell);
        if (calendar && j > 0) {
            double value = 0;
            calendar = memchr(cell.text, '.', cell.length) == NULL &&
                       number_parse(cell.text, cell.length, &value) &&
                       continues_calendar(value, previous);
            previous = value;
        }
    }
    return calendar || (dates >= 2 && 2 * dates >= width);
}

static bool is_missing(const table_layout *layout, int row, int column)
{
    return word_is_missing(layout_cell(layout, row, column), &layout->style.history.missing);
}

/* Whether the first cell of a record shows that any whole numbers beside it are headings. */
static bool has_header_corner(const table_layout *layout, int row)
{
    text_span corner = layout_cell(layout, row, 0);
    if (word_heads_index(corner) || !layout->style.periods) {
        return word_heads_index(corner);
    }
    if (cell_is_numeric(corner) || date_is_spelled(corner) || is_missing(layout, row, 0)) {
        return false;
    }
    text_span below = row + 1 < layout->list.count ? layout_cell(layout, row + 1, 0) : corner;
    return word_suggests_time(corner) || word_names_periods(below) || date_is_spelled(below) ||
           cell_whole(below) >= 0 || layout_row_is_dated(layout, row);
}

static bool is_data(const table_layout *layout, int row)
{
    if (layout->style.header == HEADER_ABSENT || !has_header_corner(layout, row)) {
        return has_number(layout, row);
    }
    bool measured = false;
    for (int j = 1; j < layout->list.records[row].width && !measured; j++) {
        text_span cell = layout_cell(layout, row, j);
        measured = cell_is_numeric(cell) && cell_whole(cell) < 0;
    }
    return measured && !(layout->style.periods && layout_row_is_dated(layout, row));
}

/* As the first period of returns that were computed from prices is. In a long table it still names
 * its asset. */
static bool is_empty_period(const table_layout *layout, int row)
{
    if (layout->style.periods && date_is_spelled(layout_cell(layout, row, 0))) {
        return is_missing(layout, row, layout->width - 1);
    }
    bool empty = layout->style.periods;
    for (int j = 0; empty && j < layout->list.records[row].width; j++) {
        empty = is_missing(layout, row, j);
    }
    return empty;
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
    text_span first = layout_cell(layout, row, 0);
    return error_at(layout->error, layout->path, layout_line(layout, row), 0,
                    "the %s that begins '%.*s' has %d cell%s, but the rows of numbers have %d%s",
                    what, SHOW(first), width, width == 1 ? "" : "s", layout->width,
                    split ? "; if numbers hold commas, separate the cells with semicolons" : "");
}

mnqp_code layout_check_width(const table_layout *layout, int row)
{
    int width = layout->list.records[row].width;
    if (width == layout->width - 1 && width > 1) {
        return layout_refuse_cell(layout, row, width, "is not a number");
    }
    return width == layout->width ? MNQP_OK : refuse_width(layout, row, "row");
}

static bool holds_quote_fields(const table_layout *layout, int row)
{
    bool fields = layout->style.periods;
    for (int j = 1; fields && j < layout->width; j++) {
        fields = word_is_quote_field(layout_cell(layout, row, j));
    }
    return fields;
}

/* pandas writes the name of the index on a row of its own below a header of several levels. */
static mnqp_code find_upper_header(table_layout *layout, bool has_index_row)
{
    int above = layout->header - 1;
    if (above < 0 || layout_line(layout, above) + 1 != layout_line(layout, layout->header) ||
        count_filled(layout, above) < layout->width - (layout_cell(layout, above, 0).length == 0)) {
        return MNQP_OK;
    }
    layout->upper_header = above;
    if (has_index_row || holds_quote_fields(layout, above) ||
        holds_quote_fields(layout, layout->header)) {
        return MNQP_OK;
    }
    return error_at(layout->error, layout->path, layout_line(layout, layout->header), 0,
                    "this row and the one above both look like headings; keep one row of "
                    "names, with no row of units, and put an empty row below a title");
}

/* What stands above the table is a title, unless it may be data or the header. */
static mnqp_code check_title(const table_layout *layout)
{
    int top = layout->header >= 0 ? layout->header : layout->first;
    bool doubted = layout->header >= 0 || layout->style.header == HEADER_ABSENT;
    for (int i = 0; i < top; i++) {
        text_span start = layout_cell(layout, i, 0);
        if (cell_is_numeric(start) && count_filled(layout, i) > 1) {
            return refuse_width(layout, i, "row");
        }
        if (!doubted && layout->list.records[i].width >= layout->width) {
            layout_warn(layout, i,
                        "the row that begins '%.*s' is skipped as a title; if it is the header, "
                        "remove what stands between it and the numbers",
                        SHOW(start));
            doubted = true;
        }
    }
    return MNQP_OK;
}

static mnqp_code find_first(table_layout *layout)
{
    int first = 0;
    while (first < layout->list.count &&
           (layout->list.records[first].width < layout->width || !is_data(layout, first))) {
        first++;
    }
    if (first == layout->list.count) {
        return error_at(layout->error, layout->path, 0, 0, "the table has no row of numbers");
    }
    while (first > 0 && (is_data(layout, first - 1) || is_empty_period(layout, first - 1))) {
        first--; /* a short row, which is judged later */
    }
    layout->first = first;
    return MNQP_OK;
}

static bool is_lone_cell(const table_layout *layout, int row)
{
    return layout->list.records[row].width < layout->width && count_filled(layout, row) == 1;
}

/* The last columns of a history, or those that are not read, may be empty in most rows. */
static bool fits_as_header(const table_layout *layout, int row)
{
    const record *records = layout->list.records;
    return records[row].width == layout->width ||
           (records[row].width > layout->width &&
            (layout->style.periods || layout->style.columns.words != NULL) &&
            records[layout->list.count - 1].fields >= records[row].fields);
}

static mnqp_code check_header_width(table_layout *layout)
{
    const record *header = &layout->list.records[layout->header];
    if (fits_as_header(layout, layout->header)) {
        layout->width = header->width;
    }
    if (header->width > layout->width) {
        return layout_refuse_cell(layout, layout->header, header->width - 1,
                                  "heads a column that has no values");
    }
    return header->width < layout->width ? refuse_width(layout, layout->header, "header") : MNQP_OK;
}

/* Rows of a single cell may part the header from the numbers. */
static mnqp_code find_header(table_layout *layout)
{
    int above = layout->first - 1;
    while (above >= 0 && is_lone_cell(layout, above)) {
        above--;
    }
    bool parted = above < layout->first - 1;
    if (above < 0 || (parted && (!fits_as_header(layout, above) || is_data(layout, above) ||
                                 is_empty_period(layout, above)))) {
        return MNQP_OK;
    }
    layout->header = above;
    TRY(check_header_width(layout));
    TRY(find_upper_header(layout, parted));
    for (int i = above + 1; i < layout->first; i++) {
        text_span lone = layout_cell(layout, i, layout->list.records[i].width - 1);
        if (!word_suggests_time(lone) && (layout->upper_header < 0 || i > above + 1)) {
            layout_warn(layout, i, "the row '%.*s' below the header has no numbers and is skipped",
                        SHOW(lone));
            break;
        }
    }
    return MNQP_OK;
}

/* 0 or 1 if the first row counts up from there, as pandas heads columns without names; else -1. */
static int count_start(const table_layout *layout)
{
    int start = cell_whole(layout_cell(layout, layout->first, 0));
    for (int j = 0; j < layout->width && start >= 0; j++) {
        bool counts = start <= 1 && cell_whole(layout_cell(layout, layout->first, j)) == start + j;
        start = counts ? start : -1;
    }
    return start;
}

static bool rest_has_fractions(const table_layout *layout)
{
    long balance = 0;
    for (int i = layout->first + 1; i < layout->list.count; i++) {
        for (int j = 0; j < layout->list.records[i].width; j++) {
            text_span cell = layout_cell(layout, i, j);
            bool marked = memchr(cell.text, '.', cell.length) != NULL ||
                          memchr(cell.text, ',', cell.length) != NULL;
            balance += marked ? 1 : -1;
        }
    }
    return balance > 0;
}

/* A row 0,1,2 above fractions is hardly a period. A matrix may well have it, and its reader
 * decides.
 */
static void find_numbers_as_header(table_layout *layout)
{
    int start = count_start(layout);
    bool periods = layout->style.periods;
    if (layout->style.header == HEADER_PRESENT) {
        layout->header = start < 0 ? layout->first : -1;
        layout->first++;
        return;
    }
    if (start < 0 || layout->width <= (periods ? start : 2) || (start == 0 && !periods)) {
        return;
    }
    bool fractions = rest_has_fractions(layout);
    bool is_header = periods && (start == 0 || layout->width > 2) && fractions;
    if (fractions || start == 0) {
        layout_warn(layout, layout->first,
                    "the first row counts the columns, and is read as %s; give {file: ..., header: "
                    "true} or header: false to settle it",
                    is_header ? "a header" : "numbers, though it may be a header");
    }
    layout->first += is_header;
}

mnqp_code layout_find(table_layout *layout)
{
    layout->header = layout->upper_header = -1;
    if (layout->list.count == 0) {
        return error_at(layout->error, layout->path, 0, 0, "the table is empty");
    }
    TRY(find_width(layout));
    TRY(find_first(layout));
    if (layout->style.header != HEADER_ABSENT) {
        TRY(find_header(layout));
    }
    TRY(check_title(layout));
    if (layout->header < 0 && layout->style.header != HEADER_ABSENT) {
        find_numbers_as_header(layout);
    }
    return layout->first < layout->list.count
               ? MNQP_OK
               : error_at(layout->error, layout->path, 0, 0, "the table has no row of numbers");
}
