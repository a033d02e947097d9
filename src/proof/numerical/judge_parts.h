/* What the files of the judge share. */
#ifndef PROOF_NUMERICAL_JUDGE_PARTS_H
#define PROOF_NUMERICAL_JUDGE_PARTS_H

#include "base/products.h"
#include "proof/numerical/judge.h"

typedef struct {
    memory_pool pool; /* if it has failed, the verdict is void */
    candidate *claimed;
    const judged_data *data;
    double tolerance;
    judgement *found;
} hearing;

/* These return whether the claim has passed. */
bool judge_feasible(hearing *trial, equations *primal);
bool judge_optimal(hearing *trial);
bool judge_shortest(hearing *trial);
bool judge_infeasible(hearing *trial);
bool judge_unbounded(hearing *trial);

/* The ray stays within the cone and meets no curvature. */
bool judge_direction(hearing *trial, const unsigned char *cone);

/* For each column, the first of its block: of those that active rows or Q join it to. NULL when out
 * of memory. */
int *judge_blocks(const judged_data *data, const signed char *side, memory_pool *pool);

#endif
