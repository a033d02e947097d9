/* The certificate: verifies an answer on the original data. It shares no code with the methods. */
#ifndef PROOF_NUMERICAL_CERTIFY_H
#define PROOF_NUMERICAL_CERTIFY_H

#include "model/problem.h"
#include "model/result.h"
#include "proof/numerical/report.h"

/* Measures the conditions for `claim` (optimal, infeasible or unbounded). A vector that is absent
 * counts as zero. If the result has a nearby problem, the conditions are that problem's, and what
 * was moved to make it is measured too. */
mnqp_code certify_measure(const mnqp_problem *problem, const mnqp_result *result, mnqp_status claim,
                          certificate_report *report, mnqp_error *error);

/* Whether F'F is within the rounding of the entries of Q that it replaces. */
mnqp_code certify_factor(const mnqp_problem *stated, const nearby_problem *nearby, bool *holds,
                         mnqp_error *error);

/* The terms that rounded data are measured against at x and y, by item: those of a column's
 * equation Qx + c = A'y + z, and those of a row's value. `floor` receives what is added to each
 * where it vanishes. The last `rank` rows are those of a nearby problem's factor. x and y may be
 * NULL, for zeros. False when out of memory. */
bool certify_terms(const mnqp_problem *problem, int rank, const double *x, const double *y,
                   double *terms, double *floor);

/* The first condition whose residual is not within the tolerance, or CONDITIONS. */
certified_condition certify_first_failure(const certificate_report *report, double tolerance);

#endif
