/* Whether numbers were written, and mean what they say, or computed, and may carry rounding. */
#ifndef INTENT_WRITTEN_H
#define INTENT_WRITTEN_H

#include "model/problem.h"

/* True of an infinity, a whole number below 2^53, and a number of up to 11 digits. */
bool written_number(double value);

/* The same, where *tail receives the decimal less the double if the number is a written one. */
bool written_tail(double value, double *tail);

/* Whether that holds of c, Q and A. */
bool written_coefficients(const program *numbers);

/* Whether it holds of all the numbers that decide x, those of the norm included. */
bool written_numbers(const mnqp_problem *problem);

#endif
