/* Whether a column without numbers labels the rows, or holds values all the same. */
#ifndef READ_TABLE_LABELS_H
#define READ_TABLE_LABELS_H

#include "read/table/layout.h"

/* Whether every cell is True, False or the like. */
bool labels_are_truths(const table_layout *layout, int column);

/* Whether it holds truths or sums of money, which label nothing. */
bool labels_are_values(const table_layout *layout, int column);

/* How many of the first columns of a matrix are labels. The last of them labels the rows; any
 * before it are earlier indexes of pandas. */
int labels_count_columns(const table_layout *layout);

/* Warns if a column that is left out as labels may be data, or one that is read may be labels. */
mnqp_code labels_doubt_column(const table_layout *layout, int column);
void labels_doubt_numbers(const table_layout *layout, int column);

/* Warns of a row of observations that is labelled Total or the like. */
void labels_doubt_summary(const table_layout *layout, int column);

#endif
