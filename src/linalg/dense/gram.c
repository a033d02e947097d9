#include "linalg/dense/gram.h"

#include "linalg/dense/blas_buffer.h"

#include <math.h>
#include <string.h>

bool gram_new(gram_factor *factor, int length, memory_pool *pool)
{
    size_t square = dense_at(length, 0, length);
    *factor = (gram_factor){.length = length};
    factor->basis = POOL_ARRAY(pool, double, square);
    factor->triangle = POOL_ARRAY(pool, double, square);
    factor->correction = POOL_ARRAY(pool, double, length);
    return !pool->failed && blas_claim_buffer();
}

/* Gram-Schmidt, twice: the second pass removes what rounding left of the first. */
double gram_split(gram_factor *factor, double vector[], double along[])
{
    int length = factor->length;
    int count = factor->count;
    double *correction = factor->correction;
    memset(along, 0, (size_t)count * sizeof *along);
    for (int pass = 0; pass < 2; pass++) {
        memset(correction, 0, (size_t)count * sizeof *correction);
        dense_add_product(length, count, factor->basis, DENSE_TRANSPOSED, 1, vector, correction);
        dense_add_product(length, count, factor->basis, DENSE_PLAIN, -1, correction, vector);
        for (int k = 0; k < count; k++) {
            along[k] += correction[k];
        }
    }
    if (count == length) {
        memset(vector, 0, (size_t)length * sizeof *vector);
    }
    return dense_norm(length, vector);
}

void gram_append(gram_factor *factor, const double rest[], const double along[], double pivot)
{
    size_t last = dense_at(factor->length, 0, factor->count);
    for (int i = 0; i < factor->length; i++) {
        factor->basis[last + (size_t)i] = rest[i] / pivot;
    }
    memcpy(factor->triangle + last, along, (size_t)factor->count * sizeof *along);
    factor->triangle[last + (size_t)factor->count] = pivot;
    factor->count++;
}

/* Without the column, R has one entry under the diagonal in each later column. A rotation of rows
 * k and k + 1 clears each in turn; the same rotation of B's columns keeps V = BR. */
void gram_remove(gram_factor *factor, int position)
{
    int length = factor->length;
    int count = --factor->count;
    for (int k = position; k < count; k++) {
        double *column = factor->triangle + dense_at(length, 0, k);
        memcpy(column, column + length, (size_t)(k + 2) * sizeof *column);
    }
    for (int k = position; k < count; k++) {
        double *diagonal = factor->triangle + dense_at(length, k, k);
        double *direction = factor->basis + dense_at(length, 0, k);
        double radius = hypot(diagonal[0], diagonal[1]);
        double cosine = diagonal[0] / radius;
        double sine = diagonal[1] / radius;
        dense_rotate(count - k, diagonal, diagonal + 1, length, cosine, sine);
        dense_rotate(length, direction, direction + length, 1, cosine, sine);
    }
}

void gram_solve(const gram_factor *factor, dense_form form, double vector[])
{
    dense_triangle_solve(factor->count, factor->length, factor->triangle, form, vector);
}
