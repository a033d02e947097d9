#ifndef TESTS_SUPPORT_BUNDLE_ERROR_H
#define TESTS_SUPPORT_BUNDLE_ERROR_H

#include "model/problem.h"

/* The largest absolute violation of Zhou's (2018) conditions (2.1), from the data and from
 * x = (omega, gamma) alone. Infinite if x has a NaN, or when out of memory. */
double bundle_kkt_error(const bundle_data *data, const double x[]);

#endif
