/* From rationals back to the doubles of an answer. */
#ifndef PROOF_EXACT_NEAREST_H
#define PROOF_EXACT_NEAREST_H

#include "proof/exact/derive.h"

/* The answer of a proof, from which proof_derive comes back to the same rationals: its status,
 * vectors, states and figures. It has no v, w and s if the optimum is determined. NULL if the work
 * is halted. */
mnqp_result *proof_to_answer(exact_proof *proof);

/* A guide to a proof of `status`, from the point of the model's own program: an optimum, Farkas
 * multipliers or a ray. `set` is the optimum's. NULL if the work is halted. */
mnqp_result *point_to_guide(exact_proof *proof, mnqp_status status, const exact_point *point,
                            const active_set *set);

/* Fills a vector of the answer with `sign` times the numbers. False if the work is halted. */
bool answer_round_vector(exact_work *work, mnqp_result *answer, mnqp_vector which, int sign,
                         const rational numbers[]);

#endif
