/* What QPS and LP files have in common: they hold a plain program and nothing more. */
#ifndef WRITE_PLAIN_H
#define WRITE_PLAIN_H

#include <math.h>

#include "base/error.h"
#include "model/problem.h"

#define CANNOT_HOLD(error, format, what, ...)                                                      \
    error_set((error), MNQP_ERROR_INPUT, "%s cannot hold " what "; YAML can", (format), __VA_ARGS__)

/* Readers take a bound, right-hand side or range of this size for an infinity. */
#define INFINITE_IN_FILES 1e20

static inline bool limit_fits(double value)
{
    return isinf(value) || fabs(value) < INFINITE_IN_FILES;
}

/* Refuses what neither holds: a norm, auxiliary items, digits, a huge bound, an awkward title.
 * `format` is for the message. */
mnqp_code check_plain_model(const mnqp_problem *problem, const char *format, mnqp_error *error);

#endif
