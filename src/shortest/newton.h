/* The generalised Newton method that AN and KQQ share, for a program whose Q is diagonal. */
#ifndef SHORTEST_NEWTON_H
#define SHORTEST_NEWTON_H

#include "active/polish.h"

typedef struct {
    bool alternative; /* AN's homogeneous function in place of KQQ's */
    factor_kind kind;
    int most_steps;
    bool impatient;      /* gives up unless the error falls fast */
    double slack_weight; /* the first weight of the proximal terms, relative to a unit row */
} newton_plan;

/* Starts from the multipliers guess->y, with slacks and weightless columns centred at guess->x, and
 * polishes whenever it comes to rest. Leaves its last iterate in `guess`; polish_is_solved(point)
 * tells whether it succeeded. */
mnqp_code newton_solve(const newton_plan *plan, optimum_guess *guess, polished_point *point);

#endif
