/* The questions that follow an answer. Each adds its findings to run->result, within a stage of its
 * own. `stated` is the problem that was solved; where the result has a nearby one, they are about
 * that. */
#ifndef EXPLORE_EXPLORE_H
#define EXPLORE_EXPLORE_H

#include "driver/solve.h"

/* Refuses, before any work, what the options ask and the problem cannot give. */
mnqp_code explore_require(const mnqp_problem *stated, const mnqp_options *options,
                          mnqp_error *error);

/* Answers all that the options ask. Under a slack, run->result is replaced; it is the caller's to
 * free in any case, and may be NULL after an error. */
mnqp_code explore_answer(const mnqp_problem *stated, solve_run *run);

/* ---- The parts ---- */

/* Marks, by user's column, those whose ranges the options ask for. */
mnqp_code ranges_choose(const mnqp_problem *stated, const mnqp_options *options, bool *wanted,
                        mnqp_error *error);

/* The first two need an optimal result, the ranges with its optimal set, and the last an infeasible
 * one. */
mnqp_code ranges_find(const mnqp_problem *stated, solve_run *run);
mnqp_code duals_shorten(const mnqp_problem *stated, solve_run *run);
mnqp_code conflict_find(const mnqp_problem *stated, solve_run *run);
mnqp_code conflict_find_exactly(const mnqp_problem *stated, solve_run *run); /* of an exact proof */

/* The figures of an optimal result for a portfolio. */
void portfolio_report(const mnqp_problem *stated, mnqp_result *result);

/* A note on the result that is a warning too: something that was asked for is missing. */
mnqp_code explore_admit(solve_run *run, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
