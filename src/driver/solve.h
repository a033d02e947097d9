/* The way from a problem to a numerical verdict. */
#ifndef DRIVER_SOLVE_H
#define DRIVER_SOLVE_H

#include "model/run.h"

typedef struct warm_state warm_state;

/* What a solve may start from. Either pointer may be NULL. */
typedef struct {
    warm_state **warm; /* what earlier answers have taught; this one is added */
    mnqp_bundle *bundle;
    bool hasty; /* it climbs one rung only */
} solve_start;

/* Sets run->result, which stays NULL after an error. */
mnqp_code driver_solve(const mnqp_problem *problem, solve_start start, solve_run *run);

/* Solves a problem that this solve has posed, with the data read to `digits`, and with its threads,
 * its tolerance and the time that is left. Its work counts to the open stage. */
mnqp_code driver_solve_posed(solve_run *run, const mnqp_problem *posed, int digits,
                             mnqp_result **result);

#endif
