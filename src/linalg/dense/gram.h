/* The Cholesky factor R of V'V for a changing set of independent columns V.
 *
 * A new column of V adds a row and a column to R, and Givens rotations take one out; each costs
 * O(length * count). The orthonormal B = V R^-1 is kept as well. It gives a new pivot as the length
 * of a vector, where the usual difference of squares would lose half of the digits. */
#ifndef LINALG_DENSE_GRAM_H
#define LINALG_DENSE_GRAM_H

#include "base/pool.h"
#include "linalg/dense/dense.h"

typedef struct {
    int length, count;        /* V is length by count */
    double *basis, *triangle; /* B and R, with columns `length` apart */
    double *correction;
} gram_factor;

/* No columns. False when out of memory. */
bool gram_new(gram_factor *factor, int length, memory_pool *pool);

/* Splits a vector as B along + rest, and leaves the rest in its place. Returns |rest|, which is the
 * pivot that the vector would get. R^-1 along are its coefficients on the columns. */
double gram_split(gram_factor *factor, double vector[], double along[]);

/* Appends the vector that was just split. The pivot is positive and count < length. */
void gram_append(gram_factor *factor, const double rest[], const double along[], double pivot);

/* The later columns move up by one place. */
void gram_remove(gram_factor *factor, int position);

/* vector = R^-1 vector, or R'^-1 vector */
void gram_solve(const gram_factor *factor, dense_form form, double vector[]);

#endif
