/* Krylov steps on the linear system, with a regularised factor as the preconditioner. */
#ifndef LINALG_KKT_KRYLOV_H
#define LINALG_KKT_KRYLOV_H

#include "linalg/kkt/kkt.h"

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

/* Improves `solution` in double by the generalised conjugate residual method. Regularisation leaves
 * a few slow modes, which plain refinement would take thousands of steps to remove. */
mnqp_code krylov_improve(kkt_system *kkt, const krylov_goal *goal, const double *right,
                         double *solution, krylov_outcome *outcome);

#endif
