/* The kernels in double-double. A `pack` is LANES values of the type `real`, with their halves
 * apart and in an order of its own. */
#include "linalg/factor/kernels_lanes.h"

typedef wide real;
typedef struct {
    lanes hi, lo;
} pack;
enum { PRECISION = 1, TILE_STRIPS = 1, SCATTER_PRODUCTS = LANES };
static const double PIVOT_NOISE = 1e-30, DIAGONAL_LIFT = WIDE_DIAGONAL_LIFT;

#define real_of wide_of
#define real_value(a) ((a).hi)
#define real_negate wide_negate
#define real_add wide_add
#define real_scale wide_scale
#define real_multiply wide_multiply
#define real_reciprocal wide_reciprocal
#define real_add_product wide_add_product

static inline pack pack_of(wide a)
{
    return (pack){lanes_of(a.hi), lanes_of(a.lo)};
}

static inline pack pack_load(const wide *from)
{
    const lanes *halves = (const lanes *)from;
    return (pack){lanes_even(halves[0], halves[1]), lanes_odd(halves[0], halves[1])};
}

static inline void pack_store(wide *to, pack a)
{
    lanes *halves = (lanes *)to;
    halves[0] = lanes_even(a.hi, a.lo);
    halves[1] = lanes_odd(a.hi, a.lo);
}

/* As wide_sum. */
static inline pack pack_exact_sum(lanes a, lanes b)
{
    lanes sum = a + b;
    lanes from_b = sum - a;
    return (pack){sum, (a - (sum - from_b)) + (b - from_b)};
}

/* Folds in the rounding errors that the low halves of a running sum have gathered. */
static inline pack pack_settle(pack a)
{
    return pack_exact_sum(a.hi, a.lo);
}

static inline pack pack_unsettled_product(pack a, pack b)
{
    lanes product = a.hi * b.hi;
    lanes error = lanes_fma(a.hi, b.hi, -product);
    error = lanes_fma(a.lo, b.hi, error);
    return (pack){product, lanes_fma(a.hi, b.lo, error)};
}

/* sum + a b, to be settled at the end. */
static inline pack pack_accumulate(pack sum, pack a, pack b)
{
    pack product = pack_unsettled_product(a, b);
    pack next = pack_exact_sum(sum.hi, product.hi);
    return (pack){next.hi, sum.lo + (next.lo + product.lo)};
}

static inline pack pack_subtract(pack a, pack b)
{
    pack difference = pack_exact_sum(a.hi, -b.hi);
    return pack_exact_sum(difference.hi, difference.lo + (a.lo - b.lo));
}

static inline pack pack_multiply(pack a, pack b)
{
    return pack_settle(pack_unsettled_product(a, b));
}

/* sum + |a b|, in the high halves only. */
static inline pack pack_add_size(pack sum, pack a, pack b)
{
    return (pack){sum.hi + lanes_abs(a.hi * b.hi), sum.lo};
}

static inline wide pack_sum(pack a)
{
    wide total = wide_of(0);
    for (int lane = 0; lane < LANES; lane++) {
        wide next = wide_sum(total.hi, a.hi[lane]);
        total = (wide){next.hi, total.lo + (next.lo + a.lo[lane])};
    }
    return wide_sum(total.hi, total.lo);
}

#include "linalg/factor/kernels_all.h"
