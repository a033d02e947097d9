/* A stored JSON answer, turned back into a result. Here MNQP_ERROR_INPUT means that the record
 * proves nothing, and its message is the reason. */
#ifndef READ_ANSWER_RECORD_H
#define READ_ANSWER_RECORD_H

#include "model/options.h"
#include "read/answer/json.h"

typedef struct {
    mnqp_status status; /* optimal, infeasible or unbounded */
    mnqp_proof proof;   /* none if the record predates that field */
    double tolerance;
    bool relax;
    int digits; /* as in the options; exact if none is recorded */
    json_value near, weights;
    sense_choice sense;
    sign_choice constant_sign;
    json_value objective, norm, x, row_duals, column_duals, certificate;
    json_value unique, dimension, duals_unique;
    double slack; /* 0 if none is recorded */
    json_value best_objective, ranges, conflict, scenario, changes;
} stored_answer;

/* Of the field `proof`, which may be absent. */
mnqp_code record_read_proof(json_value value, mnqp_proof *proof, mnqp_error *error);

/* Reads the part that does not depend on the problem. */
mnqp_code record_open(json_value root, stored_answer *record, mnqp_error *error);

/* Replaces the problem's near and weights by the recorded ones; *changed tells if they differ. */
mnqp_code record_apply_norm(const stored_answer *record, mnqp_problem *problem, bool *changed,
                            mnqp_error *error);

mnqp_code record_to_result(const stored_answer *record, const mnqp_problem *problem,
                           mnqp_result **result, mnqp_error *error);

#endif
