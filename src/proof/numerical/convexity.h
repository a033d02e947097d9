/* Whether the objective is convex. */
#ifndef PROOF_NUMERICAL_CONVEXITY_H
#define PROOF_NUMERICAL_CONVEXITY_H

#include "model/problem.h"
#include "model/run.h"

/* MNQP_ERROR_NONCONVEX, naming the most negative curvature, unless the objective is convex or
 * indefinite by no more than rounded data explain. The latter sets *rounded and warns. */
mnqp_code convexity_require(const mnqp_problem *problem, solve_run *run, bool *rounded);

#endif
