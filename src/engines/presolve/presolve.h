/* A smaller program for the interior-point method, and the way back from its guesses.
 *
 * The reductions keep some optimum and its multipliers, but not every optimum, and they round. That
 * does no harm, because only a guess comes back: the polish, the face and the certificate work on
 * the program as it was. */
#ifndef ENGINES_PRESOLVE_PRESOLVE_H
#define ENGINES_PRESOLVE_PRESOLVE_H

#include "active/guess.h"
#include "scale/scale.h"

typedef struct presolve_state presolve_state;

/* *state is NULL if too little can be removed, or if the limits contradict each other: rays are
 * found on the whole program. `whole` must outlive the state. */
mnqp_code presolve_new(const scaled_program *whole, presolve_state **state);
void presolve_free(presolve_state *state);

/* In the units of the whole scaled program. */
const program *presolve_program(const presolve_state *state);

/* The entries of x for the columns that are left. */
void presolve_select(const presolve_state *state, const double *whole, double *small);

/* Makes a guess for the whole program from one for the smaller. */
void presolve_restore(presolve_state *state, const optimum_guess *small, optimum_guess *whole);

#endif
