/* The parts of a stored answer that say which problem it is exact for. As in record.h,
 * MNQP_ERROR_INPUT means that the record proves nothing. */
#ifndef READ_ANSWER_NEARBY_H
#define READ_ANSWER_NEARBY_H

#include "model/result.h"
#include "read/answer/json.h"

/* From the object `options`; DIGITS_EXACT if it has no such field. */
mnqp_code stored_digits(json_value options, int *digits, mnqp_error *error);

/* Gives an empty result the nearby problem of the field certificate.nearby, which may be absent,
 * and that problem's size. */
mnqp_code stored_nearby(json_value field, int digits, const mnqp_problem *stated,
                        mnqp_result *result, mnqp_error *error);

#endif
