/* The program while it is being reduced. Rows and columns are items, with their first numbers. */
#ifndef ENGINES_PRESOLVE_PRESOLVE_PARTS_H
#define ENGINES_PRESOLVE_PRESOLVE_PARTS_H

#include "engines/presolve/presolve.h"

/* A sum this far below its terms is taken for zero. A mistake costs only repairs in the polish. */
static const double PRESOLVE_CANCELLED = 1e-13;

/* An entry of A is listed by its column, item[0], and by its row. Once its value is zero it is
 * gone, and leaves each list when that is next read. */
typedef struct {
    int item[2];
    double value;
} linked_entry;

/* An item's part of the array `listed`. A list that outgrows its room moves to the end. */
typedef struct {
    size_t start;
    int size, room;
} entry_list;

/* An entry as one of its two items sees it. */
typedef struct {
    int other, entry;
    double value;
} line_entry;

typedef struct {
    line_entry *entry;
    int count;
} matrix_line;

typedef enum {
    STEP_FIX,       /* column `item` has `value`, at the bound `side` if it has a choice */
    STEP_MERGE,     /* row `item` was `value` times `other`, and gave that its limits */
    STEP_FORCE,     /* row `item` can only be at its limit `side` */
    STEP_SUBSTITUTE /* column `item` was taken from the equation `other`, whose side was `value` */
} step_kind;

/* The lines that undoing a step needs are kept from `first` on: its item's, then its other's. */
typedef struct {
    step_kind kind;
    int item, other;
    size_t first;
    int count, other_count;
    signed char side;
    bool gave_lower, gave_upper;
    double value;
} presolve_step;

struct presolve_state {
    memory_pool pool, matrix_pool;
    const scaled_program *whole;
    int columns, items;

    linked_entry *entries;
    int entry_count, entry_capacity;
    int *listed;
    size_t listed_count, listed_capacity;
    entry_list *list;
    int *length; /* of each item, in entries that are not gone */
    matrix_line row, column;
    double effort; /* entries that were read */

    /* A removed column keeps the cost and the curvature that it had then. */
    double *lower, *upper, *cost, *curvature;
    bool *removed;
    bool *coupled; /* by Q, to another column; such a column stays */
    bool contradictory;

    /* The items that have changed since they were last examined, in a ring. */
    int *queue, queue_start, queue_count;
    bool *queued;

    presolve_step *steps;
    line_entry *kept;
    size_t step_count, step_capacity, kept_count, kept_capacity;

    program reduced;
    int *place;         /* of each item among the reduced program's columns or rows, or -1 */
    double *multiplier; /* by item, while a guess is restored */
};

static inline bool presolve_is_fixed(const presolve_state *state, int item)
{
    return state->lower[item] == state->upper[item];
}

/* presolve_matrix.c. What returns a bool is false when out of memory. */
bool presolve_link(presolve_state *state);
bool presolve_extract(presolve_state *state);
void presolve_touch(presolve_state *state, int item);

/* Reads into state->column or state->row, whichever the item is. */
const matrix_line *presolve_read(presolve_state *state, int item);

/* Removes the item whose line was last read, and touches those that it met. */
void presolve_remove(presolve_state *state, int item, const matrix_line *line);
void presolve_add(presolve_state *state, int row, int column, double value);

/* Either line may be NULL. A failure marks the pool. */
void presolve_record(presolve_state *state, presolve_step step, const matrix_line *own,
                     const matrix_line *other);

/* presolve_rows.c */
void presolve_examine_row(presolve_state *state, int row);
void presolve_merge_parallel_rows(presolve_state *state);

/* The least and the most that a row can be within the bounds, without one column if that is >= 0.
 */
typedef struct {
    double least, most;
} row_reach;

row_reach presolve_reach(const presolve_state *state, const matrix_line *row, int without);

/* presolve_columns.c */
void presolve_examine_column(presolve_state *state, int column, bool may_fill);
void presolve_fix(presolve_state *state, int column, bound_side side);
void presolve_substitute_doubleton(presolve_state *state, int row);

#endif
