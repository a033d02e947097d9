/* The exact stage, which follows the numerical solve. */
#ifndef DRIVER_EXACT_H
#define DRIVER_EXACT_H

#include "model/run.h"

/* An exact proof is about the numbers as they stand, so it sets the digits, and refuses others. */
mnqp_code exact_settle_digits(mnqp_options *options, mnqp_error *error);

/* Proves, repairs or declines run->result as the options ask, and sets its `proof`. */
mnqp_code exact_conclude(const mnqp_problem *problem, solve_run *run);

#endif
