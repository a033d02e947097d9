/* Least squares, without the product M'M that would lose half of the digits. */
#ifndef FORMS_LEAST_SQUARES_H
#define FORMS_LEAST_SQUARES_H

#include "forms/draft.h"

/* Makes sum weight (Mx - target)^2 / 2 the objective. `by_row` is M'; `weights` may be NULL. */
void least_squares_add(problem_draft *draft, const csc_matrix *by_row, const double target[],
                       const double weights[]);

#endif
