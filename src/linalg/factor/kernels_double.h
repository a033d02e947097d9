/* The kernels in double. A `pack` is LANES values of the type `real`. */
#include "linalg/factor/kernels_lanes.h"

typedef double real;
typedef lanes pack;
enum { PRECISION = 0 };
static const double PIVOT_NOISE = 4e-16, DIAGONAL_LIFT = DOUBLE_DIAGONAL_LIFT;

/* A tile of so many strips fills half the registers with sums. Adding one entry to a scattered
 * place takes as long as so many products in a tile. */
enum { TILE_STRIPS = LANES == 8 ? 4 : 1, SCATTER_PRODUCTS = 3 * LANES / 2 };

#define real_of(a) ((double)(a))
#define real_value(a) (a)
#define real_negate(a) (-(a))
#define real_add(a, b) ((a) + (b))
#define real_scale(a, b) ((a) * (b))
#define real_multiply(a, b) ((a) * (b))
#define real_reciprocal(a) (1 / (a))

#define pack_of lanes_of
#define pack_load(from) (*(const lanes *)(from))
#define pack_store(to, a) (*(lanes *)(to) = (a))
#define pack_subtract(a, b) ((a) - (b))
#define pack_multiply(a, b) ((a) * (b))
#define pack_add_size(sum, a, b) ((sum) + lanes_abs((a) * (b)))
#define pack_settle(a) (a)
#define pack_sum lanes_sum

#if defined(FP_FAST_FMA) || LANES > 2
#define real_add_product(a, b, c) fma((b), (c), (a))
#define pack_accumulate(a, b, c) lanes_fma((b), (c), (a))
#else
#define real_add_product(a, b, c) ((a) + (b) * (c))
#define pack_accumulate(a, b, c) ((a) + (b) * (c))
#endif

#include "linalg/factor/kernels_all.h"
