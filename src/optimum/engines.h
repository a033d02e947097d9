/* The active-set engines. Each opens its own stage, minimises, and fills a guess made by
 * guess_new. No lower bound is above its upper bound. */
#ifndef OPTIMUM_ENGINES_H
#define OPTIMUM_ENGINES_H

#include "model/run.h"
#include "optimum/guess.h"

/* GLPK's simplex method on the linear part; Q is ignored. */
mnqp_code glpk_solve(const program *numbers, optimum_guess *guess, solve_run *run);

/* The same within the stage that is open, for an engine that starts from a vertex. */
mnqp_code glpk_find_vertex(const program *numbers, optimum_guess *guess, solve_run *run);

/* Receives a vertex, may change the costs of the program, and says whether to solve it again. */
typedef bool glpk_vertex_function(void *context, const optimum_guess *vertex);

/* The same again and again, each time from the last basis, until `again` says no or the run stops.
 * After a fatal error in GLPK the series just ends. */
mnqp_code glpk_solve_series(const program *numbers, optimum_guess *guess,
                            glpk_vertex_function *again, void *context, solve_run *run);

/* A basis in GLPK's own words, by item. Zeros are no basis. */
typedef struct {
    unsigned char *status;
    double most_steps;
} glpk_basis;

/* For a program that is scaled already. With a basis, the dual method starts from it and leaves it
 * as it is; without one, it receives the optimal basis if that is found within the steps. */
mnqp_code glpk_solve_with_basis(const program *numbers, const glpk_basis *basis,
                                optimum_guess *guess, solve_run *run);

/* Sodini's (1988) level-parametric method. MNQP_ERROR_USAGE, with the reason, unless Q is positive
 * definite and small enough for dense factors. */
mnqp_code parametric_solve(const program *numbers, optimum_guess *guess, solve_run *run);

/* Zhou's (2018) dual active-set method on problem->bundle. The guess is for problem->numbers.
 * `warm` is the caller's bundle, whose active set and factor are used and kept, or NULL. */
mnqp_code bundle_engine_solve(const mnqp_problem *problem, mnqp_bundle *warm, optimum_guess *guess,
                              solve_run *run);

/* Sets the result's bundle step from its x. */
mnqp_code bundle_report_step(const mnqp_problem *problem, mnqp_result *result, mnqp_error *error);

#endif
