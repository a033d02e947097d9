/* Refinement: solves the system that is wanted with the factor of a regularised one. */
#ifndef LINALG_REFINE_H
#define LINALG_REFINE_H

#include "linalg/kkt.h"
#include "linalg/wide.h"

typedef struct {
    const double *diagonal; /* of the wanted system; infinite just where the factor's is */
    const double *weight;   /* the residual is measured as |weight * residual|_2 */
    double target;
    int most_steps;
} krylov_goal;

typedef struct {
    double first_residual, residual;
    int steps;
} krylov_outcome;

/* Improves `solution` in double by the generalised conjugate residual method, with the factor as
 * its preconditioner. Regularisation leaves a few slow modes, which plain refinement would take
 * thousands of steps to remove. */
mnqp_code refine_krylov(kkt_system *kkt, const krylov_goal *goal, const double *right,
                        double *solution, krylov_outcome *outcome);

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
} exact_goal;

typedef struct {
    wide *solution;   /* in: the start, to which the solution of a singular system stays close */
    double *residual; /* out: right - K solution for every equation, the held ones too */
    double *step;     /* scratch */

    /* The relative change in the data of the free equations that would explain their residuals. */
    double column_error, row_error;
    double largest_weighted, largest_column_error; /* weighted residuals, however they came about */
    double column_residual, row_residual;          /* the largest of those residuals */
    double x_error;                                /* the estimate */
} exact_state;

/* Refines with residuals in double-double until both targets are met or progress ends. */
mnqp_code refine_exactly(kkt_system *kkt, const exact_goal *goal, exact_state *state);

#endif
