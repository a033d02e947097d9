/* Matrices as they enter a problem: finite, and for Q symmetric but for rounding. */
#ifndef INTENT_MATRICES_H
#define INTENT_MATRICES_H

#include "model/problem.h"

/* Fills a matrix of the size that it states from a caller's compressed columns, whose entries may
 * be in any order and may repeat. */
mnqp_code problem_take_matrix(csc_matrix *matrix, const int start[], const int index[],
                              const double value[], memory_pool *pool, mnqp_error *error);

/* Refuses NaNs, infinite coefficients, negative weights and an asymmetric Q. Crossed bounds are
 * left to the solver, which reports them as infeasible. */
mnqp_code problem_validate(const mnqp_problem *problem, mnqp_error *error);

#endif
