/* Two tests of a symmetric matrix: a quick one that may not tell, and a slow one that always does.
 * Each is of the principal part whose k-th column is member[k]; `place` is the reverse, with -1 for
 * the other columns. */
#ifndef PROOF_EXACT_DEFINITE_H
#define PROOF_EXACT_DEFINITE_H

#include "proof/exact/program.h"

typedef struct {
    const exact_lines *q;
    int order;
    const int *member, *place;
} principal_part;

/* True only if the part is positive definite. Its diagonal must be positive. */
bool is_clearly_definite(exact_work *work, const principal_part *part, memory_pool *pool);

/* -1 if the part is positive semidefinite, and otherwise a column that takes part in a negative
 * curvature. It means nothing if the work is halted. */
int find_indefinite_column(exact_work *work, const principal_part *part, memory_pool *pool);

#endif
