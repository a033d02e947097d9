/* CHOLMOD: the Cholesky factor of a product R R', and the inertia of a matrix. */
#ifndef LINALG_FACTOR_CHOLESKY_H
#define LINALG_FACTOR_CHOLESKY_H

#include "base/csc.h"
#include "base/error.h"
#include "model/run.h"

typedef struct cholesky_factor cholesky_factor;

/* The rows of R are in a good order for pivots already. On failure nothing needs to be freed. */
mnqp_code cholesky_analyse(const csc_matrix *root, cholesky_factor **factor, mnqp_error *error);
void cholesky_free(cholesky_factor *state);

/* R has the pattern that was analysed. */
mnqp_code cholesky_factorize(cholesky_factor *state, const csc_matrix *root, bool *definite,
                             mnqp_error *error);

/* Solves in place. */
mnqp_code cholesky_solve(cholesky_factor *state, double *vector, mnqp_error *error);

/* Factorises a symmetric matrix plus `shift` times I. *failed receives the column of the first
 * pivot that is not positive, or -1. *factor is NULL at first, and keeps the analysis for other
 * shifts. */
mnqp_code cholesky_try_shifted(cholesky_factor **factor, const csc_matrix *matrix, double shift,
                               int *failed, mnqp_error *error);

/* How many eigenvalues of a symmetric matrix lie below each of `count` levels, from the signs of an
 * LDL' factorisation without pivoting. The matrix holds both triangles. The counts mean nothing if
 * the run is stopped. */
mnqp_code cholesky_count_below(const csc_matrix *matrix, int count, const double level[],
                               int below[], solve_run *run);

#endif
