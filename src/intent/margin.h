/* How much of the data's digits a ray depends on. */
#ifndef INTENT_MARGIN_H
#define INTENT_MARGIN_H

#include "model/result.h"

/* What the ray of an infeasible or unbounded result gains, over the terms of that sum; NaN if there
 * is none. A relative change of that size in the data could undo it. */
double ray_margin(const mnqp_problem *stated, const mnqp_result *result);

#endif
