/* The field certificate.active of an answer with an exact proof. */
#ifndef READ_ANSWER_STATES_H
#define READ_ANSWER_STATES_H

#include "model/result.h"
#include "read/answer/json.h"

/* Sets the result's states; the field may be absent. A flaw in it is MNQP_ERROR_INPUT. */
mnqp_code stored_states(json_value active, const mnqp_problem *problem, mnqp_result *result,
                        mnqp_error *error);

#endif
