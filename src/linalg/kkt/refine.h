/* Refinement: solves K u = right with the factor of a regularised K, and residuals in
 * double-double. Where K is singular, u stays near its start; where it is inconsistent, the
 * residual that is left measures the contradiction. */
#ifndef LINALG_KKT_REFINE_H
#define LINALG_KKT_REFINE_H

#include "base/wide.h"
#include "linalg/kkt/kkt.h"

enum { REFINE_ROUNDS = 24 };

/* A system with Theta = Delta = 0 on its free unknowns. The held ones keep their values, which
 * act on the other equations. */
typedef struct {
    const double *diagonal; /* 0 where free, infinite where held */
    const wide *right;
    const double *weight; /* one over the size of each equation's terms */
    const double *x_unit; /* what a unit of each column counts in the error of x; NULL for 1 */
    double target;        /* for the largest weighted residual */
    double x_target;      /* for the estimated error of x, in its largest entry */
    double noise;         /* a contradiction this small is the rounding of the data, and is left */
    int most_rounds;      /* 0 only measures; at most REFINE_ROUNDS */
} refine_goal;

typedef struct {
    wide *solution;   /* in: the start, to which the solution of a singular system stays close */
    double *residual; /* out: right - K solution for every equation, the held ones too */

    /* The relative change in the data of the free equations that would explain their residuals. */
    double column_error, row_error;
    double largest_weighted, largest_column_error; /* weighted residuals, however they came about */
    double column_residual, row_residual;          /* the largest of those residuals */
    double x_error;                                /* the estimate */
    bool slow; /* the factor alone was not enough, and Krylov steps helped */
} refine_state;

/* Refines until both targets are met or progress ends. */
mnqp_code refine_solution(kkt_system *kkt, const refine_goal *goal, refine_state *state);

#endif
