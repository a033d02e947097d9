/* A finished answer as a proposal: its multipliers name the active sets, their equations are solved
 * again, and the judge decides as it does in a solve. */
#ifndef DRIVER_STORED_H
#define DRIVER_STORED_H

#include "model/run.h"
#include "proof/numerical/answer.h"

typedef struct {
    memory_pool pool;
    program minimum;
    judged_data data;
    candidate claimed;
    ruling ruled;
} examination;

/* Judges the answer's vectors as a claim of its status, for its own nearby problem if it has one.
 * examination_free is due in any case. */
mnqp_code stored_examine(const mnqp_problem *stated, const mnqp_result *answer, solve_run *run,
                         examination *exam);
void examination_free(examination *exam);

/* The same for an answer from anywhere, with all that a solve would have judged before.
 * `reason` has room for MNQP_MESSAGE_SIZE bytes, and is written if the claim does not hold. */
mnqp_code numerical_check(const mnqp_result *result, const mnqp_problem *stated, bool *holds,
                          char *reason, mnqp_error *error);

/* Whether the stated objective or norm is `actual`, a sum with these terms. */
bool numerical_figure_agrees(const mnqp_result *result, mnqp_figure which, double actual,
                             double terms, char *reason);

#endif
