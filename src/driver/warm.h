/* Solves that start from earlier answers to problems with the same matrices. */
#ifndef DRIVER_WARM_H
#define DRIVER_WARM_H

#include "model/run.h"

typedef struct warm_state warm_state;

/* Tries the shortcuts that apply. run->result stays NULL unless one of them has certified an
 * optimum that is sure to be a cold solve's. That result's optimal set may point into the state,
 * which may be NULL. */
mnqp_code warm_solve(warm_state *warm, const mnqp_problem *problem, solve_run *run);

/* Remembers run->result, which a cold solve has given. The first answer for these matrices makes a
 * new state, as its anchor. */
mnqp_code warm_learn(warm_state **warm, const mnqp_problem *problem, const solve_run *run);

void warm_free(warm_state *warm);

#endif
