/* Dates and times as labels: 2021-01-04, 4.1.21, Jan 2021, 2021Q1, 1/4/2021 9:30 PM. */
#ifndef READ_TABLE_DATES_H
#define READ_TABLE_DATES_H

#include "base/span.h"

/* A bare number is no date. */
bool date_is_spelled(text_span label);

typedef enum { ORDER_UNKNOWN, ORDER_RISING, ORDER_FALLING, ORDER_MIXED } date_order;

/* The order of dates or numbers. It is unknown if they are neither, or if it depends on which of
 * day and month comes first. */
date_order dates_find_order(const char *const labels[], int count);

#endif
