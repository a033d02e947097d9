/* That a nearby problem is within the rounding of the stated one. */
#ifndef PROOF_NUMERICAL_NEARBY_H
#define PROOF_NUMERICAL_NEARBY_H

#include "model/result.h"
#include "proof/numerical/judge.h"

/* Whether F'F is within the rounding of the entries of Q that it replaces. */
mnqp_code nearby_judge_factor(const mnqp_problem *stated, const nearby_problem *nearby, bool *holds,
                              mnqp_error *error);

/* Rejects an answer whose nearby problem has a cost or a limit moved too far, or dust that counts.
 * `floor` is as below. False when out of memory. */
bool nearby_judge_moves(const mnqp_problem *stated, const mnqp_result *answer, mnqp_status claim,
                        double *floor, judgement *found);

/* The terms that rounded data are measured against at x and y, by item: those of a column's
 * equation Qx + c = A'y + z, and those of a row's value. `floor` receives what is added to each
 * where it vanishes. The last `rank` rows are those of a nearby problem's factor. x and y may be
 * NULL, for zeros. False when out of memory. */
bool nearby_terms(const mnqp_problem *problem, int rank, const double *x, const double *y,
                  double *terms, double *floor);

#endif
