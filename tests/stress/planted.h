/* Seeded degenerate problems whose answer is known. */
#ifndef STRESS_PLANTED_H
#define STRESS_PLANTED_H

#include "stress/dense.h"

/* Ways to state the same problem as users do. None changes the answer. */
typedef enum {
    STATED_PLAINLY,
    WITH_LOOSE_ROWS, /* three more rows, with limits from 1e9 to 1e300 that are never reached */
    WITH_DUST,       /* entries of 1e-17 of their row where A should have zeros */
    ROUNDED,         /* in awkward units, and then printed to `digits` */
    RESTATEMENTS
} restatement;

typedef struct {
    dense_problem problem;
    double x[MOST_COLUMNS];
    mnqp_status status;
    mnqp_uniqueness uniqueness; /* undecided unless the problem is small enough for the oracle */
    const char *scaling;
    bool faint; /* some multipliers and slacks are as small as 1e-8 */
    int digits; /* 0 unless it is ROUNDED */
} planted_problem;

void planted_make(uint64_t seed, restatement how, planted_problem *planted);

#endif
