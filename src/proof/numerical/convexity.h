/* Whether the objective is convex in the variables that are not fixed. */
#ifndef PROOF_NUMERICAL_CONVEXITY_H
#define PROOF_NUMERICAL_CONVEXITY_H

#include "model/problem.h"
#include "model/run.h"

typedef struct {
    bool convex;

    /* If it is not: the least eigenvalue on a unit diagonal, and a column that takes part in it. */
    double curvature;
    int column;
    bool by_rounding; /* data printed to five digits could cause it */
} curvature_finding;

mnqp_code convexity_judge(const mnqp_problem *problem, solve_run *run, curvature_finding *found);

/* MNQP_ERROR_NONCONVEX, naming the most negative curvature. */
mnqp_code convexity_refuse(const mnqp_problem *problem, const curvature_finding *found,
                           mnqp_error *error);

#endif
