/* What the sparse and the dense part of an elimination share. */
#ifndef PROOF_EXACT_ELIMINATE_PARTS_H
#define PROOF_EXACT_ELIMINATE_PARTS_H

#include "proof/exact/eliminate.h"

typedef struct {
    residue value;
    double size;
    int index;
} twin_entry;

/* The first `done` entries are those of L, by step; the others are by unknown. */
typedef struct {
    twin_entry *entry;
    int done, length, capacity;
    int next, previous; /* among the rows of its length; -1 at the ends */
    bool open;          /* it is in such a list */
    bool waits;
} working_row;

/* The list may hold rows that have lost the entry, and hold them twice. The count is right. */
typedef struct {
    int *row;
    int listed, capacity, count;
    int place; /* in the pivot row, counting from 1; 0 if it is not there */
} working_column;

typedef struct {
    exact_work *work;
    memory_pool pool;
    modular_factor *factor;
    int equations, unknowns;
    double threshold; /* 0 for an attempt that only serves if every unknown gets a pivot */
    working_row *rows;
    working_column *columns;
    int *first_of_length, shortest;
    int *singletons, singleton_count; /* columns whose count has fallen to 1 */
    bool *is_stacked;
    int live_columns; /* whose count is not 0 */
    int *met;         /* by place in the pivot row: the last row that had that unknown */
} elimination;

void elimination_close_row(elimination *state, working_row *row);

/* False if the work is halted. */
bool elimination_reserve(elimination *state, working_row *row, int needed);

/* Takes the next step with that pivot. Returns what turns the row's other residues into those of U.
 */
residue elimination_record(elimination *state, int row, int unknown, residue pivot);

/* Eliminates all the open rows as a full matrix. */
void eliminate_densely(elimination *state);

#endif
