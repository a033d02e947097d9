/* CHOLMOD: orderings, the symbolic analysis, and Cholesky factors of definite matrices. */
#ifndef LINALG_CHOLESKY_H
#define LINALG_CHOLESKY_H

#include "model/csc.h"
#include "model/error.h"

/* What is known of L before its values. The arrays live as long as the analysis. */
typedef struct {
    int size;
    const int *order;        /* the k-th pivot is order[k] */
    const int *column_count; /* of L, with the diagonal */
    double flops, entries;

    /* If there are supernodes, number s is the dense block of columns first[s] to first[s + 1] - 1
     * and rows rows[row_start[s]] onwards, stored by columns from value_start[s]. */
    int supernodes;
    const int *first, *row_start, *value_start, *rows;

    struct cholesky_state *state;
} factor_analysis;

/* Orders the matrix with this upper triangle by AMD, and by METIS too where that may repay its
 * time. On failure nothing needs to be freed. */
mnqp_code cholesky_analyse(const csc_matrix *upper, factor_analysis *analysis, mnqp_error *error);
void cholesky_free(factor_analysis *analysis);

/* False if L has more entries than an int counts under each order. The analysis is then empty. */
bool cholesky_fits(const factor_analysis *analysis);

/* The expected time of one factorisation and its solves, in nanoseconds on a typical core. */
double cholesky_cost(const factor_analysis *analysis);

/* Factorises a matrix that is given by its lower triangle, already in pivot order. */
mnqp_code cholesky_factor(factor_analysis *analysis, const csc_matrix *lower, bool *definite,
                          mnqp_error *error);

/* How many eigenvalues of a symmetric matrix lie below each of `count` levels, from the signs of an
 * LDL' factorisation without pivoting. The matrix holds both triangles. */
mnqp_code cholesky_count_below(const csc_matrix *matrix, int count, const double level[],
                               int below[], mnqp_error *error);

/* Solves in place, in pivot order. */
mnqp_code cholesky_solve(factor_analysis *analysis, double *vector, mnqp_error *error);

#endif
