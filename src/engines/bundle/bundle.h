/* Zhou's (2018) dual active-set method. It opens its own stage, minimises and fills a guess. */
#ifndef ENGINES_BUNDLE_BUNDLE_H
#define ENGINES_BUNDLE_BUNDLE_H

#include "active/guess.h"
#include "model/run.h"

/* Works on problem->bundle. The guess is for problem->numbers.
 * `warm` is the caller's bundle, whose active set and factor are used and kept, or NULL. */
mnqp_code bundle_engine_solve(const mnqp_problem *problem, mnqp_bundle *warm, optimum_guess *guess,
                              solve_run *run);

/* Sets the result's bundle step from its x. */
mnqp_code bundle_report_step(const mnqp_problem *problem, mnqp_result *result, mnqp_error *error);

#endif
