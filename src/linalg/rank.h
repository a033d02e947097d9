/* Rank-revealing factorisations of dense matrices, by LAPACK. Matrices are stored by columns. */
#ifndef LINALG_RANK_H
#define LINALG_RANK_H

#include "model/error.h"

/* Overwrites a semidefinite matrix M with a unit diagonal by F, whose first *rank rows are upper
 * trapezoidal and satisfy M(order, order) = F'F but for rounding. */
mnqp_code rank_factor_semidefinite(double *matrix, int size, int *order, int *rank,
                                   mnqp_error *error);

/* Destroys the matrix. *rank is -1 if no clear gap parts the singular values from rounding. */
mnqp_code rank_of_matrix(double *matrix, int rows, int columns, int *rank, mnqp_error *error);

#endif
