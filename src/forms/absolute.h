/* Absolute values of variables, by splitting (Busa 2012). */
#ifndef FORMS_ABSOLUTE_H
#define FORMS_ABSOLUTE_H

#include "forms/draft.h"

/* Whether lower <= coefficient |x| + ... <= upper bounds a convex set. */
bool absolute_is_convex(double coefficient, double lower, double upper);

/* For each x whose absolute value occurs, and for all of the user's under a regulariser, adds
 * p, n >= 0 with x - p + n = 0, and puts p + n in the place of |x|.
 *
 * Nothing forces p n = 0, so p + n may exceed |x|. Where every term is convex that only tightens a
 * row or worsens the objective, and so the feasible and the optimal x are unchanged. */
void absolute_split(problem_draft *draft);

#endif
