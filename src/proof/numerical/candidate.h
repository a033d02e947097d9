/* What is put before the judge: active sets, and the solution of their equations.
 *
 * All is by item, in the user's units, and for the problem as a minimum. */
#ifndef PROOF_NUMERICAL_CANDIDATE_H
#define PROOF_NUMERICAL_CANDIDATE_H

#include "proof/numerical/equations.h"

typedef struct {
    memory_pool pool;
    mnqp_status claim;

    signed char *holds; /* the limits that have a multiplier of the objective, or a Farkas one */
    signed char *rests; /* those that x lies on: these, and the ones that the norm holds */

    wide *point;   /* x, then y */
    wide *leaning; /* -v, then w, where W (x - near) = Qv + A'w + s */
    wide *ray;     /* of an unbounded problem, or the way to another optimum; 0 if none is known */

    /* What judge_errors found: how far rounding moves each value and each multiplier. */
    double *value_error, *multiplier_error;
} candidate;

/* All zeros. Release made->pool in any case. False when out of memory. */
bool candidate_new(candidate *made, const judged_data *data, mnqp_status claim);
bool candidate_copy(candidate *copy, const candidate *original, const judged_data *data);

/* The equations that each part of a claim must meet. They still need equations_prepare. */

/* x lies on `rests`, and within all other limits. */
equations candidate_primal(const candidate *claimed, const judged_data *data);

/* Qx + c = A'y + z, with multipliers on `holds` alone; for `infeasible`, A'y + z = 0. */
equations candidate_dual(const candidate *claimed, const judged_data *data);

/* The ray keeps to `side`, stays within the cone and meets no curvature. */
equations candidate_ray(const candidate *claimed, const judged_data *data, const signed char *side,
                        const unsigned char *cone);

/* The given linear term is Qv + A'w + s, to within `allowed`, with multipliers on `side` alone. */
equations candidate_leaning(const judged_data *data, const wide *linear, const double *allowed,
                            const signed char *side, wide *leaning);

/* The cone of the directions that meet no limit. NULL when out of memory. */
unsigned char *recession_cone(const judged_data *data, memory_pool *pool);

#endif
