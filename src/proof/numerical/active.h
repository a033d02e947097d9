/* Which constraints an answer's x lies on, measured as the certificate measures them. */
#ifndef PROOF_NUMERICAL_ACTIVE_H
#define PROOF_NUMERICAL_ACTIVE_H

#include "model/result.h"

/* Fills both arrays, by item. `problem` is the one that the result's vectors are for. False when
 * out of memory. */
bool certify_find_active(const mnqp_problem *problem, const mnqp_result *result, bool *at_lower,
                         bool *at_upper);

#endif
