/* Products of a sparse column with a vector, and the norms of vectors. */
#ifndef BASE_PRODUCTS_H
#define BASE_PRODUCTS_H

#include "base/csc.h"
#include "base/dispatch.h"
#include "base/wide.h"

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Unlike fmax and fmin these compile to one instruction. A NaN in `b` is passed on. */
static inline double larger(double a, double b)
{
    return a > b ? a : b;
}

static inline double smaller(double a, double b)
{
    return a < b ? a : b;
}

static inline double clamp(double value, double lower, double upper)
{
    return smaller(upper, larger(lower, value));
}

/* Zero if the condition holds, whatever the value. It is masked, since compilers would branch. */
static inline double unless(bool condition, double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    bits &= (uint64_t)condition - 1;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* A column from this length is summed in several strands, which hides the latency of an addition
 * and lets the compiler use a vector register. */
enum { STRANDS = 4, STRANDED_FROM = 12 };

static inline double column_dot(const csc_matrix *matrix, int column, const double *x)
{
    const int *index = matrix->index;
    const double *value = matrix->value;
    ptrdiff_t p = matrix->start[column];
    ptrdiff_t end = matrix->start[column + 1];
    double sum = 0;
    if (end - p >= STRANDED_FROM) {
        double strand[STRANDS] = {0};
        for (; p + STRANDS <= end; p += STRANDS) {
            for (int s = 0; s < STRANDS; s++) {
                strand[s] += value[p + s] * x[index[p + s]];
            }
        }
        sum = (strand[0] + strand[2]) + (strand[1] + strand[3]);
    }
    for (; p < end; p++) {
        sum += value[p] * x[index[p]];
    }
    return sum;
}

/* The low half gathers the rounding errors of the products and sums. */
static inline wide gather_product(wide sum, double entry, wide factor)
{
    double product = entry * factor.hi;
    wide next = wide_sum(sum.hi, product);
    return (wide){next.hi,
                  sum.lo + (next.lo + fma(entry, factor.lo, fma(entry, factor.hi, -product)))};
}

/* In double-double. */
static inline wide column_dot_wide(const csc_matrix *matrix, int column, const wide *x)
{
    const int *index = matrix->index;
    const double *value = matrix->value;
    ptrdiff_t p = matrix->start[column];
    ptrdiff_t end = matrix->start[column + 1];
    wide sum = wide_of(0);
    if (end - p >= STRANDED_FROM) {
        double hi[STRANDS] = {0}, lo[STRANDS] = {0};
        for (; p + STRANDS <= end; p += STRANDS) {
#pragma GCC unroll 1
            for (int s = 0; s < STRANDS; s++) {
                wide next = gather_product((wide){hi[s], lo[s]}, value[p + s], x[index[p + s]]);
                hi[s] = next.hi;
                lo[s] = next.lo;
            }
        }
        for (int s = 0; s < STRANDS; s++) {
            wide next = wide_sum(sum.hi, hi[s]);
            sum = (wide){next.hi, sum.lo + (next.lo + lo[s])};
        }
    }
    for (; p < end; p++) {
        sum = gather_product(sum, value[p], x[index[p]]);
    }
    return wide_sum(sum.hi, sum.lo);
}

/* The sum of the magnitudes of that product's terms. */
static inline double column_dot_size(const csc_matrix *matrix, int column, const wide *x)
{
    double sum = 0;
    for (int p = matrix->start[column]; p < matrix->start[column + 1]; p++) {
        sum += fabs(matrix->value[p] * x[matrix->index[p]].hi);
    }
    return sum;
}

/* The sum of the squares of the entries, each times a factor. */
static inline double column_squares(const csc_matrix *matrix, int column, const double *factor)
{
    double sum = 0;
    for (int p = matrix->start[column]; p < matrix->start[column + 1]; p++) {
        sum += matrix->value[p] * matrix->value[p] * factor[matrix->index[p]];
    }
    return sum;
}

static inline int column_length(const csc_matrix *matrix, int column)
{
    return matrix->start[column + 1] - matrix->start[column];
}

/* Enough partial sums for several vector registers, which hides the latency of an addition. */
static inline double vector_dot(const double *a, const double *b, int count)
{
    enum { SUMS = 16 };
    double total = 0;
    int k = 0;
    if (count >= SUMS) {
        double sum[SUMS] = {0};
        for (; k + SUMS <= count; k += SUMS, a += SUMS, b += SUMS) {
#pragma GCC unroll 4
            for (int lane = 0; lane < SUMS; lane++) {
                sum[lane] += a[lane] * b[lane];
            }
        }
        for (int lane = 0; lane < 4; lane++) {
            total += (sum[lane] + sum[lane + 4]) + (sum[lane + 8] + sum[lane + 12]);
        }
    }
    for (int rest = 0; rest < count - k; rest++) {
        total += a[rest] * b[rest];
    }
    return total;
}

static inline void vector_add_multiple(double *restrict target, double factor,
                                       const double *restrict source, int count)
{
    for (int k = 0; k < count; k++) {
        target[k] += factor * source[k];
    }
}

static inline double vector_norm(const double *a, int count)
{
    return sqrt(vector_dot(a, a, count));
}

static inline double wide_largest(const wide *values, int count)
{
    double largest = 0;
    for (int k = 0; k < count; k++) {
        largest = larger(largest, fabs(values[k].hi));
    }
    return largest;
}

/* The largest magnitude; infinite if an entry is NaN. Magnitudes are ordered like their bits, with
 * NaN above all, and the compiler vectorises a maximum only of integers. */
static inline double vector_largest(const double *a, int count)
{
    int64_t most = 0;
    for (int k = 0; k < count; k++) {
        int64_t bits;
        memcpy(&bits, &a[k], sizeof bits);
        bits &= INT64_MAX;
        most = bits > most ? bits : most;
    }
    double largest;
    memcpy(&largest, &most, sizeof largest);
    return isnan(largest) ? INFINITY : largest;
}

#endif
