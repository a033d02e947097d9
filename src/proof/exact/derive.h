/* From the doubles of an answer to the rationals that prove its status. */
#ifndef PROOF_EXACT_DERIVE_H
#define PROOF_EXACT_DERIVE_H

#include "proof/exact/basis.h"

/* status      program[0]           program[1]
 * optimal     the model's          its face, unless the optimum is `determined`
 * infeasible  pose_cancellation's
 * unbounded   pose_feasibility's   pose_rays's */
typedef struct {
    exact_work *work;
    const exact_model *model;
    settle_function *settle;
    bool needs_face; /* even if the optimum is determined */

    memory_pool pool;
    mnqp_status status; /* that is proved; inaccurate if none is */
    exact_fault fault;
    exact_program program[EXACT_STAGES];
    active_set set[EXACT_STAGES];
    exact_point point[EXACT_STAGES];
    bool determined; /* the constraints that have multipliers leave one point */
    settlement last; /* of the last program that was settled */
} exact_proof;

/* Starts afresh from the vectors and the states of `guide`, whose status is the claim. The vectors
 * may be absent, or longer than the model's. Convexity is left to the caller. Returns whether the
 * claim is proved. */
bool proof_derive(exact_proof *proof, const mnqp_result *guide);

/* The active set that the guide's multipliers and states show for one of its programs. */
bool proof_read_set(exact_proof *proof, const mnqp_result *guide, int stage,
                    const exact_program *qp, active_set *set);

/* Of a proved optimum: whether its face fixes the column only because it is alone in Q. */
static inline bool proof_fixes_by_curvature(const exact_proof *proof, int column)
{
    return is_alone_in_q(proof->program, column) && !proof->program->fixed[column] &&
           proof->point->multiplier[column].size == 0;
}

/* Of a proved optimum, in the problem's own sense. */
rational proof_objective(exact_proof *proof);

#endif
