/* The whole numerical verdict on an answer, which a solve and a check both end with. */
#ifndef PROOF_NUMERICAL_ANSWER_H
#define PROOF_NUMERICAL_ANSWER_H

#include "proof/numerical/judge.h"
#include "proof/numerical/printed.h"

typedef struct {
    printed_report printed;
    judgement found;
} ruling;

/* The claim holds if the candidate passes the judge, the answer's printed numbers are the
 * candidate's, and a nearby problem has not moved too far. `data` are those of the problem that the
 * answer is for. Convexity and a nearby problem's factor do not depend on the answer, and are the
 * caller's to have judged. */
mnqp_code judge_answer(const mnqp_problem *stated, const mnqp_result *answer,
                       const judged_data *data, candidate *claimed, ruling *ruled,
                       mnqp_error *error);

/* Whether x and the multipliers are optimal, even if x was not shown to be the shortest, or
 * near the true one. */
static inline bool ruling_finds_optimal(const ruling *ruled, double tolerance)
{
    fault_kind fault = ruled->found.fault;
    return (fault == FAULT_NONE || fault == FAULT_DOUBT || fault == FAULT_MINIMALITY ||
            fault == FAULT_ERROR) &&
           printed_first_failure(&ruled->printed, tolerance) >= CONDITION_MINIMALITY;
}

static inline fault_kind printed_fault(printed_condition condition)
{
    static const fault_kind FAULTS[CONDITIONS] = {FAULT_PRIMAL, FAULT_DUAL, FAULT_SIGN,
                                                  FAULT_MINIMALITY};
    return FAULTS[condition];
}

/* Whether each entry of the answer's x is within the promised share of a certified one's. Those
 * with no weight may differ if the answer is known to be optimal. */
bool judge_same_x(const mnqp_problem *problem, const mnqp_result *answer,
                  const mnqp_result *certified, bool is_optimal);

/* Whether the answer's stated figure is `actual`, a sum with these terms. */
bool judge_figure(const mnqp_result *answer, mnqp_figure which, double actual, double terms);

#endif
