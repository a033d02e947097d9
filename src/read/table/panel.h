/* Where the periods and the assets of a history lie in its table. */
#ifndef READ_TABLE_PANEL_H
#define READ_TABLE_PANEL_H

#include "read/table/roles.h"

/* Of periods times assets, as for the entries of a YAML problem. */
enum { MOST_PANEL_CELLS = 200000000 };

typedef struct {
    const table_layout *layout;
    memory_pool pool; /* owns every array below */
    table_orientation orientation;
    column_role *roles;
    bool *is_key; /* for each column: it is a part of the label of a period */

    int periods, assets;
    int *period_at, *asset_at; /* a record or a column; in a long table the first record of each */
    const char **labels;       /* of the periods; NULL if they have none */
    const char **names;        /* of the assets; likewise */
    text_span field;           /* that was chosen from quotations, such as Close; else empty */

    /* In a long table: the record of each period and asset, or -1, and two of the columns. */
    int *records;
    int asset_column, value_column;
} panel;

typedef struct {
    int row, column; /* the row is -1 if a long table has no such record */
} cell_place;

/* Start it as {.layout = ...}, and release its pool after a failure too. */
mnqp_code panel_find(panel *found);
cell_place panel_place(const panel *found, int period, int asset);

/* periods.c. Takes the records, or the columns, that are periods. */
mnqp_code panel_take_periods(panel *found);

/* assets.c. Takes the columns, or the records, that are assets. */
mnqp_code panel_take_assets(panel *found);

/* long.c. Rearranges a table with a record for each period and asset, if it is one. */
mnqp_code panel_try_long(panel *found);

#endif
