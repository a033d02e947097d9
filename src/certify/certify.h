/* The certificate: verifies an answer on the original data. It shares no code with the methods. */
#ifndef CERTIFY_CERTIFY_H
#define CERTIFY_CERTIFY_H

#include "model/problem.h"
#include "model/result.h"

typedef enum {
    CONDITION_PRIMAL,
    CONDITION_DUAL,
    CONDITION_COMPLEMENTARITY,
    CONDITION_MINIMALITY,
    CONDITIONS
} certified_condition;

/* The largest relative violation of one condition. An item is a column, or columns + a row. */
typedef struct {
    double residual;
    const char *what;
    int item; /* -1 if it is no single one */
} worst_violation;

typedef struct {
    worst_violation worst[CONDITIONS];
    double objective, objective_size, norm; /* of x, if there is one */
    int faint_multipliers; /* constraints held on the face by a multiplier below the tolerance */
} certificate_report;

/* Measures the conditions for `claim` (optimal, infeasible or unbounded). A vector that is absent
 * counts as zero. */
mnqp_code certify_measure(const mnqp_problem *problem, const mnqp_result *result, mnqp_status claim,
                          certificate_report *report, mnqp_error *error);

/* The first condition whose residual is not within the tolerance, or CONDITIONS. */
certified_condition certify_first_failure(const certificate_report *report, double tolerance);

#endif
