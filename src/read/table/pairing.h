/* Two tables that list the same things: by label where both have labels, and otherwise in order. */
#ifndef READ_TABLE_PAIRING_H
#define READ_TABLE_PAIRING_H

#include "read/table/sheet.h"

/* The rows of a sheet, or its columns. */
typedef struct {
    const sheet *table;
    const char *path;
    bool of_rows;
} sheet_side;

static inline const char *const *side_names(sheet_side side)
{
    return side.of_rows ? side.table->labels : side.table->headings;
}

static inline int side_count(sheet_side side)
{
    return side.of_rows ? side.table->rows : side.table->columns;
}

static inline long side_line(sheet_side side, int k)
{
    return side.of_rows ? side.table->lines[k] : side.table->header_line;
}

typedef struct {
    sheet_side first, second;
    bool must_share; /* sides that have no name in common are not simply taken in order */
    bool complete;   /* the second must have every name of the first */
    const mnqp_options *options;
    mnqp_error *error;
} pairing;

/* For two sides with names. Says where each of the second lies in the first, unless it leaves
 * *matched false: then they go in order. */
mnqp_code pairing_by_name(const pairing *sides, int positions[], bool *matched);

/* For two sides of the same length that go in order. Empty rows are skipped, so they must not have
 * held the places of different rows. */
mnqp_code pairing_in_order(const pairing *sides);

#endif
