/* A table of returns or prices, in whichever way it lies, as periods by assets without gaps. */
#ifndef READ_TABLE_HISTORY_H
#define READ_TABLE_HISTORY_H

#include "read/table/panel.h"

/* Prices are put in order of time, the oldest first. */
mnqp_code history_take(sheet *table, const table_layout *layout);

/* The values of a panel, and which of its periods and assets are kept, in their order. */
typedef struct {
    panel found;
    double *values; /* by the panel's periods; NaN in a gap */
    int *periods, *assets;
    int period_count, asset_count;
} history;

static inline double history_value(const history *kept, int period, int asset)
{
    return kept->values[(size_t)kept->periods[period] * (size_t)kept->found.assets +
                        (size_t)kept->assets[asset]];
}

static inline cell_place history_place(const history *kept, int period, int asset)
{
    return panel_place(&kept->found, kept->periods[period], kept->assets[asset]);
}

/* gaps.c. Leaves out periods or assets until no gap is left, as far as the style allows. */
mnqp_code history_close_gaps(history *kept);

/* doubts.c. Warns of values that are numbers, but hardly returns. */
void history_raise_doubts(const history *kept);

/* reading.c. The sentence for the report; NULL when out of memory. */
const char *history_describe(const history *kept, memory_pool *pool);

/* An asset's name, or else its place. */
const char *history_name_asset(const history *kept, int asset, char name[COLUMN_NAME_SIZE]);

#endif
