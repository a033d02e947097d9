/* Which records of a table are title, header and data, and which column holds labels. */
#ifndef READ_TABLE_LAYOUT_H
#define READ_TABLE_LAYOUT_H

#include "read/table/records.h"

typedef struct {
    record_list list;
    const char *path;
    mnqp_error *error;
    bool periods; /* as in sheet_style */

    int width;
    int header; /* the record, or -1 */
    int first;  /* the first record of data; all later ones are data too */
    int label;  /* the column, or -1 */
} table_layout;

/* Fills in the last four fields. Every record of data then has the table's width. */
mnqp_code layout_find(table_layout *layout);

/* An error at a cell, as "column 'heading': 'text' cause". */
mnqp_code layout_refuse_cell(const table_layout *layout, int row, int column, const char *cause);

#endif
