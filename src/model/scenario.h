/* What tables, answers and problems share about the changes of a scenario. */
#ifndef MODEL_SCENARIO_H
#define MODEL_SCENARIO_H

#include "model/problem.h"

enum { CHANGE_KINDS = MNQP_WEIGHTS + 1 };

/* The word for a kind of change, in tables and in answers. */
const char *change_word(mnqp_data which);

static inline bool change_is_of_row(mnqp_data which)
{
    return which == MNQP_ROW_LOWER || which == MNQP_ROW_UPPER;
}

/* The names that its index counts in. */
static inline const name_table *change_names(const mnqp_problem *problem, mnqp_data which)
{
    return change_is_of_row(which) ? &problem->row_names : &problem->column_names;
}

/* For qsort on mnqp_change: by kind, then by index. */
int change_compare(const void *first, const void *second);

#endif
