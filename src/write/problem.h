/* The writers behind mnqp_problem_write. Each refuses before it writes anything. */
#ifndef WRITE_PROBLEM_H
#define WRITE_PROBLEM_H

#include <math.h>

#include "model/problem.h"

mnqp_code write_lp(const mnqp_problem *problem, FILE *stream, mnqp_error *error);
mnqp_code write_qps(const mnqp_problem *problem, FILE *stream, mnqp_error *error);
mnqp_code write_yaml(const mnqp_problem *problem, FILE *stream, mnqp_error *error);

/* Equality that tells 0 from -0. */
static inline bool same_bits(double first, double second)
{
    return first == second && !signbit(first) == !signbit(second);
}

/* Whether two problems have the same names and numbers, bit for bit. */
bool same_model(const mnqp_problem *first, const mnqp_problem *second);

#endif
