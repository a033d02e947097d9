/* The factorisation kernels in double-double. */
#include "linalg/kkt_parts.h"
#include "linalg/products.h"

#include <string.h>

typedef wide real;
enum { PRECISION = 1, HAS_BLAS = 0 };
static const double PIVOT_NOISE = 1e-30;
static const double DIAGONAL_LIFT = 2e-30;

#define real_of wide_of
#define real_value(a) ((a).hi)
#define real_negate wide_negate
#define real_add wide_add
#define real_scale wide_scale
#define real_multiply wide_multiply
#define real_reciprocal wide_reciprocal
#define real_add_product wide_add_product

enum { LANES = 8, STRIP_DEPTH = 128 };

/* LANES running sums with their halves apart, which the compiler keeps in vector registers. The
 * low halves gather the rounding errors and are folded in once, at the end. */
typedef struct {
    double hi[LANES], lo[LANES];
} wide_lanes;

static inline void lane_add_product(wide_lanes *sum, int lane, wide a, wide b)
{
    double product = a.hi * b.hi;
    wide next = wide_sum(sum->hi[lane], product);
    sum->hi[lane] = next.hi;
    sum->lo[lane] += next.lo + fma(a.hi, b.lo, fma(a.lo, b.hi, fma(a.hi, b.hi, -product)));
}

static wide real_dot(const wide *a, const wide *b, int count)
{
    wide total = wide_of(0);
    int k = 0;
    if (count >= 2 * LANES) {
        wide_lanes sum = {{0}, {0}};
        for (; k + LANES <= count; k += LANES) {
#pragma GCC unroll 1
            for (int lane = 0; lane < LANES; lane++) {
                lane_add_product(&sum, lane, a[k + lane], b[k + lane]);
            }
        }
        for (int lane = 0; lane < LANES; lane++) {
            total = wide_add(total, wide_sum(sum.hi[lane], sum.lo[lane]));
        }
    }
    for (; k < count; k++) {
        total = wide_add_product(total, a[k], b[k]);
    }
    return total;
}

/* target(0:count) -= strip times the row of B that starts at `b`. */
static void subtract_strip(const wide_lanes *strip, int depth, const wide *b, int b_stride,
                           wide *target, int count)
{
    wide_lanes sum = {{0}, {0}};
    for (int k = 0; k < depth; k++) {
        wide weight = b[(size_t)k * (size_t)b_stride];
#pragma GCC unroll 1
        for (int lane = 0; lane < LANES; lane++) {
            lane_add_product(&sum, lane, (wide){strip[k].hi[lane], strip[k].lo[lane]}, weight);
        }
    }
    for (int lane = 0; lane < count; lane++) {
        target[lane] = wide_subtract(target[lane], (wide){sum.hi[lane], sum.lo[lane]});
    }
}

/* C -= A B', for A of rows by depth and B of width by depth. Only the lower trapezium is needed. */
static void block_subtract_product(int rows, int width, int depth, const wide *a, int a_stride,
                                   const wide *b, wide *c, int c_stride)
{
    wide_lanes strip[STRIP_DEPTH];
    for (int from = 0; from < depth; from += STRIP_DEPTH) {
        int part = depth - from < STRIP_DEPTH ? depth - from : STRIP_DEPTH;
        for (int row = 0; row < rows; row += LANES) {
            int count = rows - row < LANES ? rows - row : LANES;
            for (int k = 0; k < part; k++) {
                const wide *source = a + (size_t)(from + k) * (size_t)a_stride + row;
                for (int lane = 0; lane < LANES; lane++) {
                    strip[k].hi[lane] = lane < count ? source[lane].hi : 0;
                    strip[k].lo[lane] = lane < count ? source[lane].lo : 0;
                }
            }
            for (int j = 0; j < width && j < row + count; j++) {
                subtract_strip(strip, part, b + (size_t)from * (size_t)width + j, width,
                               c + (size_t)j * (size_t)c_stride + row, count);
            }
        }
    }
}

#include "linalg/kernels_assemble.h"
#include "linalg/kernels_simplicial.h"
#include "linalg/kernels_supernodal.h"
