/* Sodini's (1988) level-parametric method. It opens its own stage, minimises and fills a guess. */
#ifndef ENGINES_PARAMETRIC_PARAMETRIC_H
#define ENGINES_PARAMETRIC_PARAMETRIC_H

#include "active/guess.h"
#include "model/run.h"

/* MNQP_ERROR_USAGE, with the reason, unless Q is positive
 * definite and small enough for dense factors. */
mnqp_code parametric_solve(const program *numbers, optimum_guess *guess, solve_run *run);

#endif
