/* Eigenvalues of a dense symmetric matrix, through LAPACK. */
#ifndef LINALG_DENSE_EIGEN_H
#define LINALG_DENSE_EIGEN_H

#include "mnqp.h"

/* Puts the eigenvalues in `values`, ascending. `matrix` is overwritten: if `vectors` is set, its
 * column k becomes the unit eigenvector of values[k]. */
mnqp_code eigen_symmetric(int order, double matrix[], bool vectors, double values[],
                          mnqp_error *error);

#endif
