/* A convex program in rationals, and the problem's own as one. */
#ifndef PROOF_EXACT_PROGRAM_H
#define PROOF_EXACT_PROGRAM_H

#include "proof/exact/rational.h"

/* Minimise x'Qx/2 + c'x, where each item's value, x or Ax, is within its bounds. */
typedef struct {
    int rows, columns;
    exact_lines by_row, by_column, q;
    rational *cost;
    rational *lower, *upper; /* by item */
    bool *fixed;             /* by item: the two are equal */
} exact_program;

/* By item: x then Ax, and z then y, where Qx + c = A'y + z. */
typedef struct {
    rational *value, *multiplier;
} exact_point;

typedef struct {
    const mnqp_problem *problem;
    int sense;       /* -1 if the objective is negated, because the problem maximises */
    bool is_crossed; /* some bounds admit no value, and nothing else here may be used */
    exact_program program;
} exact_model;

static inline int program_items(const exact_program *qp)
{
    return qp->columns + qp->rows;
}

static inline int lines_entries(const exact_lines *lines)
{
    return lines->start[lines->count];
}

static inline int line_length(const exact_lines *lines, int line)
{
    return lines->start[line + 1] - lines->start[line];
}

/* Whether the column's only entry of Q is on the diagonal. */
static inline bool is_alone_in_q(const exact_program *qp, int column)
{
    return line_length(&qp->q, column) == 1 && qp->q.entry[qp->q.start[column]].index == column;
}

/* The bound that a multiplier of this sign, which is not 0, belongs to. */
static inline const rational *bound_for_sign(const exact_program *qp, int item, int sign)
{
    return sign > 0 ? &qp->lower[item] : &qp->upper[item];
}

/* All that follow return false if the work is halted. */

/* Empty lines, with room for so many entries. */
bool lines_new(exact_work *work, exact_lines *lines, int count, size_t capacity, memory_pool *pool);
bool lines_transpose(exact_work *work, exact_lines *transpose, const exact_lines *lines, int count,
                     memory_pool *pool);

/* Lines are written in turn: this opens the next, and those add to the open one. `place` gives each
 * entry's new index, or -1 to leave it out. */
static inline void lines_open(exact_lines *lines, int line)
{
    lines->start[line + 1] = lines->start[line];
}

static inline void lines_add(exact_lines *lines, int line, exact_entry entry)
{
    lines->entry[lines->start[line + 1]++] = entry;
}

void lines_add_line(exact_lines *lines, int line, int sign, const exact_lines *source, int from,
                    const int place[]);

/* No objective, all bounds 0 but not marked as fixed, and no matrix A yet. */
bool exact_program_new(exact_work *work, exact_program *qp, int rows, int columns,
                       memory_pool *pool);
bool exact_point_new(exact_work *work, exact_point *point, const exact_program *qp,
                     memory_pool *pool);

/* It lasts as long as the work. */
bool exact_model_new(exact_work *work, const mnqp_problem *problem, exact_model *model);

/* The same program in doubles. */
bool exact_program_round(exact_work *work, const exact_program *exact, program *numbers,
                         memory_pool *pool);

#endif
