/* A table with a record on each line, whose columns are known by fixed headings in any order. */
#ifndef READ_TABLE_HEADED_H
#define READ_TABLE_HEADED_H

#include "read/table/layout.h"

/* `headings` are in capitals, and end with NULL. Splits the text into the layout's list, which is
 * to be freed after a failure too, and finds the column of each heading. If no record has them all,
 * the layout has no header and all its records are data. */
mnqp_code headed_open(table_layout *layout, text_span text, const char *const headings[],
                      int columns[]);

#endif
