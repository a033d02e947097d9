/* The exact stage, which follows the numerical solve. */
#ifndef DRIVER_EXACT_H
#define DRIVER_EXACT_H

#include "model/run.h"

/* An exact proof is about the numbers as they stand, so it sets the digits, and refuses others. */
mnqp_code exact_settle_digits(mnqp_options *options, mnqp_error *error);

/* Whether the least that a proof needs is within its budget. */
bool proof_may_be_cheap(const mnqp_problem *problem);

/* What a solver handle remembers of proofs that did not fit their budget. A zeroed struct is none.
 */
typedef struct {
    double entries; /* of the problem */
    int failures, to_skip;
} proof_history;

/* Proves, repairs or declines run->result as the options ask, and sets its `proof`. An exact result
 * has the shortest duals too, if they are asked for and were found. `history` may be NULL. */
mnqp_code exact_conclude(const mnqp_problem *problem, proof_history *history, solve_run *run);

/* Replaces the Farkas multipliers of run->result by exact ones near them. False, and nothing is
 * changed, if none are found. */
bool exact_renew_ray(const mnqp_problem *problem, solve_run *run);

/* Verifies all that a result with an exact proof claims. `origin` is NULL unless the problem is one
 * that a slack has widened. `reason` is written if a claim does not hold. */
mnqp_code exact_check(const mnqp_result *result, const mnqp_problem *problem, slack_origin *origin,
                      bool *holds, char *reason, mnqp_error *error);

/* Whether the true answer is cheap to find, and is not the one that a numerical proof supports. If
 * so, `reason` is written. */
bool exact_refutes(const mnqp_result *result, const mnqp_problem *problem, char *reason);

#endif
