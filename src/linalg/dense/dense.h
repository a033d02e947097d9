/* Dense vectors and triangles, on BLAS and LAPACK. Matrices are stored by columns.
 * Whatever takes a matrix needs blas_claim_buffer to have succeeded; gram_new sees to that. */
#ifndef LINALG_DENSE_DENSE_H
#define LINALG_DENSE_DENSE_H

#include <stddef.h>

typedef enum { DENSE_PLAIN, DENSE_TRANSPOSED } dense_form;

/* The position of entry (row, column) where columns are `stride` apart. */
static inline size_t dense_at(int stride, int row, int column)
{
    return ((size_t)column * (size_t)stride) + (size_t)row;
}

double dense_dot(int length, const double left[], const double right[]);
double dense_norm(int length, const double vector[]);

/* sum += scale M vector, or scale M' vector, for the `rows` by `columns` matrix M. */
void dense_add_product(int rows, int columns, const double matrix[], dense_form form, double scale,
                       const double vector[], double sum[]);

/* (first, second) = (cosine first + sine second, cosine second - sine first), for two vectors whose
 * entries are `step` apart. */
void dense_rotate(int length, double first[], double second[], int step, double cosine,
                  double sine);

/* Replaces the upper triangle of a symmetric matrix by U, where U'U is the matrix. Returns the
 * first column whose pivot is not positive, or -1. */
int dense_cholesky(int order, double matrix[]);

/* vector = U^-1 vector, or U'^-1 vector, for an upper triangle with columns `stride` apart. */
void dense_triangle_solve(int order, int stride, const double upper[], dense_form form,
                          double vector[]);

/* vector = U vector */
void dense_triangle_multiply(int order, const double upper[], double vector[]);

#endif
