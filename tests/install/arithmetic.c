/* Run by configure: fails if the compiler's flags change what double-double arithmetic or the tests
 * for NaN and infinity compute. The operands are volatile, so that the optimiser sees expressions
 * and not constants. */
#include "base/dispatch.h"
#include "base/wide.h"

#include <float.h>
#include <stdbool.h>
#include <stdio.h>

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) ||     \
    __FINITE_MATH_ONLY__ || FLT_EVAL_METHOD == 2
#error the compiler says that it does not round each operation to double as written
#endif

static volatile double one = 1, tiny = 0x1p-60, just_over_one = 1 + 0x1p-30;
static volatile double zero = 0, three = 3, least_normal = DBL_MIN;

/* The square is 1 + 2^-29 + 2^-60, whose last term only a fused operation keeps. */
static inline bool product_is_rounded(void)
{
    double factor = just_over_one;
    return factor * factor - (1 + 0x1p-29) == 0;
}

/* The compiler can fuse only where it may use FMA. */
DISPATCHED static bool dispatched_product_is_rounded(void)
{
    return product_is_rounded();
}

static bool holds(bool condition, const char *claim)
{
    if (!condition) {
        printf("it is not true that %s\n", claim);
    }
    return condition;
}

int main(void)
{
    volatile double subnormal = least_normal / 4;
    wide square = wide_scale(wide_of(just_over_one), just_over_one);
    bool exact = holds(wide_sum(one, tiny).lo == tiny, "a sum's rounding error is found") &&
                 holds(square.lo == tiny, "a product's rounding error is found") &&
                 holds(dispatched_product_is_rounded(), "a product is rounded before a sum") &&
                 holds(three / 10 == 0.3, "a quotient is correctly rounded") &&
                 holds(isnan(zero / zero) && isinf(one / zero), "NaN and infinity are seen") &&
                 holds(subnormal * 4 == least_normal, "subnormal numbers are kept");
    return exact ? 0 : 1;
}
