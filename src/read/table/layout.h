/* Which records of a table are title, header and data, and messages about its cells. */
#ifndef READ_TABLE_LAYOUT_H
#define READ_TABLE_LAYOUT_H

#include "base/error.h"
#include "read/table/records.h"
#include "read/table/sheet.h"

typedef struct {
    record_list list;
    const char *path;
    mnqp_error *error;
    sheet_style style;

    int width;
    int header;       /* the record, or -1 */
    int upper_header; /* the record above it, if the header has two levels; else -1 */
    int first;        /* the first record of data; all later ones are data too */
} table_layout;

/* Fills in the last four fields. A header that only numbers the columns is left out. */
mnqp_code layout_find(table_layout *layout);

/* Refuses a record of data that does not have the table's width. */
mnqp_code layout_check_width(const table_layout *layout, int row);

/* Whether most cells of the record are dates, or all but the first are years, months or days. */
bool layout_row_is_dated(const table_layout *layout, int row);

/* An error at a cell, as "column 'heading': 'text' cause". */
mnqp_code layout_refuse_cell(const table_layout *layout, int row, int column, const char *cause);

void layout_warn(const table_layout *layout, int row, const char *format, ...) PRINTF_LIKE(3, 4);

/* The column with that heading. */
mnqp_code layout_find_heading(const table_layout *layout, const char *word, int *column);

/* The same, or else by its number from 1. `key` is where the problem states the word. */
mnqp_code layout_find_column(const table_layout *layout, const char *key, const char *word,
                             int *column);

/* A cell as a name on one line, with doubled quotes made single. NULL when out of memory. */
const char *layout_copy_name(text_span cell, memory_pool *pool);

/* A column's heading in quotes, or else its number. */
enum { COLUMN_NAME_SIZE = SHOWN_BYTES + 8 };
const char *layout_name_column(const table_layout *layout, int column, char name[COLUMN_NAME_SIZE]);

static inline text_span layout_cell(const table_layout *layout, int row, int column)
{
    return records_cell(&layout->list, row, column);
}

/* Empty without a header. */
static inline text_span layout_heading(const table_layout *layout, int column)
{
    return layout->header < 0 ? span_of("") : layout_cell(layout, layout->header, column);
}

static inline long layout_line(const table_layout *layout, int row)
{
    return layout->list.records[row].line;
}

#endif
