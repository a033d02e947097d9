/* What a stored answer holds beyond one certificate: its scenario, its slack, the duals of its
 * proof and its conflict. Errors are as in record.h. */
#ifndef READ_ANSWER_FINDINGS_H
#define READ_ANSWER_FINDINGS_H

#include "read/answer/record.h"

/* Makes the problem that of the record's scenario, or the base if it has none. */
mnqp_code findings_apply_scenario(const stored_answer *record, mnqp_problem *problem,
                                  mnqp_error *error);

/* record_to_result with all of these. The result is the caller's to free after a failure too. */
mnqp_code findings_to_result(const stored_answer *record, const mnqp_problem *problem,
                             mnqp_result **result, mnqp_error *error);

#endif
