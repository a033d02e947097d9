/* Small problems with dense data, for tests that build them by formula. */
#ifndef STRESS_DENSE_H
#define STRESS_DENSE_H

#include "mnqp.h"

enum { MOST_COLUMNS = 64, MOST_ROWS = 64 };

/* Bounds are by item: the columns from 0, the rows from MOST_COLUMNS. */
typedef struct {
    int rows, columns;
    double a[MOST_ROWS][MOST_COLUMNS], q[MOST_COLUMNS][MOST_COLUMNS];
    double cost[MOST_COLUMNS], near[MOST_COLUMNS], weight[MOST_COLUMNS];
    double lower[MOST_COLUMNS + MOST_ROWS], upper[MOST_COLUMNS + MOST_ROWS];
} dense_problem;

/* The library's answer; NULL if a call fails. */
mnqp_problem *dense_to_problem(const dense_problem *dense);
mnqp_result *dense_solve(const dense_problem *dense, const mnqp_options *options);

void dense_scale_row(dense_problem *dense, int row, double factor);

/* Changes the variable to x / unit, and leaves its weight alone. */
void dense_scale_column(dense_problem *dense, int column, double unit);

/* |x - reference| / max(1, |reference|) */
double dense_error(const double *x, const double *reference, int count);

#endif
