/* The way from a problem to a certified result. */
#ifndef DRIVER_SOLVE_H
#define DRIVER_SOLVE_H

#include "mnqp.h"

/* mnqp_solve, where the bundle engine starts from `warm` if that is not NULL. */
mnqp_code driver_solve(const mnqp_problem *problem, const mnqp_options *options, mnqp_bundle *warm,
                       mnqp_result **result, mnqp_error *error);

#endif
