/* Seeded degenerate problems whose answer is known. */
#ifndef STRESS_PLANTED_H
#define STRESS_PLANTED_H

#include "stress/dense.h"

typedef struct {
    dense_problem problem;
    double x[MOST_COLUMNS];
    mnqp_status status;
    mnqp_uniqueness uniqueness; /* undecided unless the problem is small enough for the oracle */
    const char *scaling;
    bool faint; /* some multipliers and slacks are as small as 1e-8 */
} planted_problem;

void planted_make(uint64_t seed, planted_problem *planted);

#endif
