#include "stress/dense.h"

#include <math.h>

static bool set_matrix(mnqp_problem *problem, mnqp_matrix which,
                       const double entries[][MOST_COLUMNS], int rows, int columns)
{
    int start[MOST_COLUMNS + 1] = {0};
    int index[MOST_COLUMNS * MOST_ROWS];
    double value[MOST_COLUMNS * MOST_ROWS];
    int count = 0;
    for (int j = 0; j < columns; j++) {
        for (int i = 0; i < rows; i++) {
            if (entries[i][j] != 0) {
                index[count] = i;
                value[count++] = entries[i][j];
            }
        }
        start[j + 1] = count;
    }
    return mnqp_problem_set_matrix(problem, which, start, index, value, NULL) == MNQP_OK;
}

mnqp_problem *dense_to_problem(const dense_problem *dense)
{
    const double *data[] = {[MNQP_COST] = dense->cost,
                            [MNQP_LOWER] = dense->lower,
                            [MNQP_UPPER] = dense->upper,
                            [MNQP_ROW_LOWER] = dense->lower + MOST_COLUMNS,
                            [MNQP_ROW_UPPER] = dense->upper + MOST_COLUMNS,
                            [MNQP_NEAR] = dense->near,
                            [MNQP_WEIGHTS] = dense->weight};
    mnqp_problem *problem = NULL;
    bool built = mnqp_problem_new(dense->rows, dense->columns, &problem, NULL) == MNQP_OK &&
                 set_matrix(problem, MNQP_MATRIX_A, dense->a, dense->rows, dense->columns) &&
                 set_matrix(problem, MNQP_MATRIX_Q, dense->q, dense->columns, dense->columns);
    for (int which = MNQP_COST; built && which <= MNQP_WEIGHTS; which++) {
        built = mnqp_problem_set_data(problem, (mnqp_data)which, data[which], NULL) == MNQP_OK;
    }
    if (!built) {
        mnqp_problem_free(problem);
        return NULL;
    }
    return problem;
}

mnqp_result *dense_solve(const dense_problem *dense, const mnqp_options *options)
{
    mnqp_problem *problem = dense_to_problem(dense);
    mnqp_result *result = NULL;
    if (problem != NULL && mnqp_solve(problem, options, &result, NULL) != MNQP_OK) {
        result = NULL;
    }
    mnqp_problem_free(problem);
    return result;
}

void dense_scale_row(dense_problem *dense, int row, double factor)
{
    for (int j = 0; j < dense->columns; j++) {
        dense->a[row][j] *= factor;
    }
    double lower = dense->lower[MOST_COLUMNS + row] * factor;
    double upper = dense->upper[MOST_COLUMNS + row] * factor;
    dense->lower[MOST_COLUMNS + row] = factor > 0 ? lower : upper;
    dense->upper[MOST_COLUMNS + row] = factor > 0 ? upper : lower;
}

void dense_scale_column(dense_problem *dense, int column, double unit)
{
    for (int i = 0; i < dense->rows; i++) {
        dense->a[i][column] *= unit;
    }
    for (int j = 0; j < dense->columns; j++) {
        dense->q[j][column] *= unit;
        dense->q[column][j] *= unit;
    }
    dense->cost[column] *= unit;
    dense->near[column] /= unit;
    dense->lower[column] /= unit;
    dense->upper[column] /= unit;
}

double dense_error(const double *x, const double *reference, int count)
{
    double distance = 0;
    double length = 0;
    for (int j = 0; j < count; j++) {
        distance = hypot(distance, x[j] - reference[j]);
        length = hypot(length, reference[j]);
    }
    return distance / fmax(length, 1);
}
