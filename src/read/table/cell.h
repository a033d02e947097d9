/* Numbers as people and spreadsheets write them: 1.5, 1,5, 1.5e-3, 12 %, -inf. */
#ifndef READ_TABLE_CELL_H
#define READ_TABLE_CELL_H

#include "base/span.h"

/* Without blanks and no-break spaces at either end. */
text_span cell_trim(text_span span);

/* The value of one to nine digits, or -1. */
int cell_whole(text_span span);

typedef enum { DECIMAL_UNKNOWN, DECIMAL_POINT, DECIMAL_COMMA } decimal_mark;

/* With `grouped`, the other mark, a space or an apostrophe may separate thousands. A percentage is
 * rounded once, so 1.1% has the bits of 0.011. NaN and overflow are refused. */
bool cell_number(text_span cell, decimal_mark mark, bool grouped, double *value);

/* Whether any reading makes it a number. */
bool cell_is_numeric(text_span cell);

/* A number with a sign of currency, or in an accountant's parentheses. */
bool cell_is_money(text_span cell);

#endif
