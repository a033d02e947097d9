/* The numerical verdict on a finished result, with its reason in words. */
#ifndef PROOF_NUMERICAL_CHECK_H
#define PROOF_NUMERICAL_CHECK_H

#include "model/result.h"

/* `reason` has room for MNQP_MESSAGE_SIZE bytes, and is written if the claim does not hold. */
mnqp_code numerical_check(const mnqp_result *result, const mnqp_problem *stated, bool *holds,
                          char *reason, mnqp_error *error);

/* Whether the stated objective or norm is `actual`, a sum with these terms. */
bool numerical_figure_agrees(const mnqp_result *result, mnqp_figure which, double actual,
                             double terms, char *reason);

#endif
