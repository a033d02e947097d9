/* The way from a problem to a certified result. */
#ifndef DRIVER_SOLVE_H
#define DRIVER_SOLVE_H

#include "model/run.h"

/* mnqp_solve, where the bundle engine starts from `warm` if that is not NULL. */
mnqp_code driver_solve(const mnqp_problem *problem, const mnqp_options *options, mnqp_bundle *warm,
                       mnqp_result **result, mnqp_error *error);

/* Solves a problem that this solve has posed, with the data read to `digits`, in the time that is
 * left. Its work counts to the open stage. */
mnqp_code driver_solve_posed(solve_run *run, const mnqp_problem *posed, int digits,
                             mnqp_result **result);

#endif
