/* What an answer's own numbers, as they are printed, leave in its equations.
 *
 * These residuals are the figures of the report. They show that the printed vectors are those of
 * the claim, and rank the points that have none. Small ones do not make a claim true. */
#ifndef PROOF_NUMERICAL_PRINTED_H
#define PROOF_NUMERICAL_PRINTED_H

#include "model/result.h"
#include "proof/numerical/data.h"

typedef enum {
    CONDITION_PRIMAL,
    CONDITION_DUAL,
    CONDITION_COMPLEMENTARITY,
    CONDITION_MINIMALITY,
    CONDITIONS
} printed_condition;

/* The largest relative violation of one condition. */
typedef struct {
    double residual;
    const char *what;
    int item;
} worst_violation;

typedef struct {
    worst_violation worst[CONDITIONS];
    double objective, objective_size, norm; /* of x, if there is one */
} printed_report;

/* Measures the conditions of `claim` up to `last`. A vector that is absent counts as zero. */
mnqp_code printed_measure(const judged_data *data, const mnqp_result *result, mnqp_status claim,
                          printed_condition last, printed_report *report, mnqp_error *error);

/* The first condition whose residual is not within the tolerance, or CONDITIONS. */
printed_condition printed_first_failure(const printed_report *report, double tolerance);

/* An entry of a vector, with its tail. */
static inline wide printed_entry(const mnqp_result *result, mnqp_vector which, int index)
{
    return wide_sum(result->vector[which] != NULL ? result->vector[which][index] : 0,
                    result->tail[which] != NULL ? result->tail[which][index] : 0);
}

#endif
