/* GLPK's simplex method as an engine. It minimises, and fills a guess made by guess_new. No lower
 * bound is above its upper bound. */
#ifndef ENGINES_GLPK_GLPK_H
#define ENGINES_GLPK_GLPK_H

#include "active/guess.h"
#include "model/run.h"

/* On the linear part, in a stage of its own; Q is ignored. */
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

#endif
