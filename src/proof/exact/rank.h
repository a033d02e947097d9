/* The rank of a matrix in rationals. */
#ifndef PROOF_EXACT_RANK_H
#define PROOF_EXACT_RANK_H

#include "proof/exact/digits.h"

/* The rank modulo the prime is in system.factor. The true one is no smaller. */
typedef struct {
    exact_lines matrix;
    int columns;
    digit_system system;
} matrix_rank;

/* Of the lines that `keeps` marks, in the columns whose `place` is not -1. False if the work is
 * halted. */
bool rank_find(exact_work *work, const exact_lines *lines, const bool keeps[], const int place[],
               int columns, matrix_rank *rank, memory_pool *pool);

/* Whether the true rank is no larger either. */
bool rank_is_attained(exact_work *work, const matrix_rank *rank);

#endif
