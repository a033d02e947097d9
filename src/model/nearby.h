/* The problem that an answer is exact for, where that is not the stated one.
 *
 * It is the stated problem without its dust, in which the entries of Q among the columns of a
 * factor F give way to F'F, and then some costs and row limits are moved. F'F is never formed: each
 * row f of F gets an auxiliary row f'x - t = 0 and an auxiliary column t of unit curvature, so that
 * no later rounding can raise the rank. */
#ifndef MODEL_NEARBY_H
#define MODEL_NEARBY_H

#include "model/problem.h"

/* A zeroed struct says that the stated problem was read exactly. */
typedef struct {
    int digits; /* whose rounding explains the factor and the moves; 0 for none */
    bool without_dust;
    csc_matrix factor;     /* F', so that a column is a row of F; it has none if digits is 0 */
    mnqp_problem *problem; /* owns all; NULL if the stated problem stands */
} nearby_problem;

/* The stated problem, unless a nearby one stands for it. */
static inline const mnqp_problem *nearby_or_stated(const nearby_problem *nearby,
                                                   const mnqp_problem *stated)
{
    return nearby->problem != NULL ? nearby->problem : stated;
}

#endif
