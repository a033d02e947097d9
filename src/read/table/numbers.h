/* The numbers of a table, under the one decimal mark that its cells have. */
#ifndef READ_TABLE_NUMBERS_H
#define READ_TABLE_NUMBERS_H

#include "read/table/layout.h"

typedef struct {
    bool seen;
    int row, column; /* of the first such cell */
    bool certain;    /* in some cell the mark cannot be separating thousands */
} mark_sighting;

/* Start it as {.layout = ...}. Survey every cell that holds a value, settle, and then read. */
typedef struct {
    const table_layout *layout;
    mark_sighting point, comma;
    decimal_mark mark;
} number_reader;

void numbers_survey(number_reader *reader, int row, int column);
mnqp_code numbers_settle(number_reader *reader);
/* Both steps, for a table whose values are in one column. */
mnqp_code numbers_settle_column(number_reader *reader, int column);
mnqp_code numbers_read(const number_reader *reader, int row, int column, double *value);

#endif
