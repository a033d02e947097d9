/* The factorisation kernels in double, on BLAS. */
#include "linalg/kkt_parts.h"
#include "linalg/products.h"

#include <cblas.h>
#include <string.h>

typedef double real;
enum { PRECISION = 0, HAS_BLAS = 1 };
static const double PIVOT_NOISE = 4e-16;
static const double DIAGONAL_LIFT = 1e-15;

#define real_of(a) ((double)(a))
#define real_value(a) (a)
#define real_negate(a) (-(a))
#define real_add(a, b) ((a) + (b))
#define real_scale(a, b) ((a) * (b))
#define real_multiply(a, b) ((a) * (b))
#define real_reciprocal(a) (1 / (a))
#define real_dot vector_dot
#if defined(FP_FAST_FMA) || defined(KERNELS_HAVE_FMA)
#define real_add_product(a, b, c) fma((b), (c), (a))
#else
#define real_add_product(a, b, c) ((a) + (b) * (c))
#endif

/* C -= A B', for A of rows by depth and B of width by depth. Only the lower trapezium is needed. */
static void block_subtract_product(int rows, int width, int depth, const double *a, int a_stride,
                                   const double *b, double *c, int c_stride)
{
    if ((double)rows * width * depth > 1000) {
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, rows, width, depth, -1, a, a_stride, b,
                    width, 1, c, c_stride);
        return;
    }
    for (int j = 0; j < width; j++) {
        double *restrict target = c + (size_t)j * (size_t)c_stride;
        for (int k = 0; k < depth; k++) {
            const double *restrict source = a + (size_t)k * (size_t)a_stride;
            double weight = -b[k * width + j];
            for (int i = j; i < rows; i++) {
                target[i] = real_add_product(target[i], weight, source[i]);
            }
        }
    }
}

#include "linalg/kernels_assemble.h"
#include "linalg/kernels_simplicial.h"
#include "linalg/kernels_supernodal.h"
