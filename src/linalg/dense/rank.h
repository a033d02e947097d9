/* Rank-revealing factorisations, by LAPACK. Dense matrices are stored by columns. */
#ifndef LINALG_DENSE_RANK_H
#define LINALG_DENSE_RANK_H

#include "base/csc.h"
#include "base/error.h"

/* Overwrites a semidefinite matrix M with a unit diagonal by F, whose first *rank rows are upper
 * trapezoidal and satisfy M(order, order) = F'F but for rounding. */
mnqp_code rank_factor_semidefinite(double *matrix, int size, int *order, int *rank,
                                   mnqp_error *error);

/* Orders the marked rows of a sparse matrix so that each is as far as can be from the span of those
 * before it, and gives that distance over the row's length, or over its `least_length` (which may
 * be NULL) if that is more; 0 if it is not marked or is empty. *known is false, and the distances
 * mean nothing, if that would take over `most_flops`, or more memory than there is. */
mnqp_code rank_distances(const csc_matrix *matrix, const bool *marked, const double *least_length,
                         double most_flops, double *distance, bool *known, mnqp_error *error);

#endif
