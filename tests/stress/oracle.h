/* An answer that owes nothing to the library. The data must be exact, as small integers are. */
#ifndef STRESS_ORACLE_H
#define STRESS_ORACLE_H

#include "stress/dense.h"

/* Optimal, with the shortest optimum in x; or infeasible, or unbounded. Weights are positive. */
mnqp_status oracle_solve(const dense_problem *problem, double *x);

/* For a problem whose shortest optimum is x. Undecided if the optima differ, but hardly. */
mnqp_uniqueness oracle_uniqueness(const dense_problem *problem, const double *x);

#endif
