/* What each column of a history holds, judged by its heading and its cells. */
#ifndef READ_TABLE_ROLES_H
#define READ_TABLE_ROLES_H

#include "read/table/layout.h"

typedef enum {
    ROLE_VALUES,
    ROLE_DATES,   /* or years, months and the like, under a heading that says so */
    ROLE_SERIAL,  /* large numbers in order, such as Unix times, under any other heading */
    ROLE_TEXT,    /* no cell is a number */
    ROLE_COUNTER, /* row numbers */
    ROLE_KINDS
} role_kind;

typedef struct {
    role_kind kind;
    bool whole;    /* every number in it is */
    bool doubtful; /* values that might be labels, or labels that might be values */
} column_role;

/* Fills in a role for each column. */
void roles_find(const table_layout *layout, column_role roles[]);

/* A date, or a number that can label a period. */
bool roles_is_period(text_span label);

#endif
