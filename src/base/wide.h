/* Double-double arithmetic (Dekker 1971): a number is the unevaluated sum hi + lo, and carries
 * about 32 digits. The compiler must not contract or reorder these expressions.
 *
 * A sum is accurate relative to its operands, not to its result. That is all that a backward
 * error analysis needs, and it halves the cost. */
#ifndef BASE_WIDE_H
#define BASE_WIDE_H

#include <math.h>

typedef struct {
    double hi, lo;
} wide;

static inline wide wide_of(double value)
{
    return (wide){value, 0};
}

static inline wide wide_negate(wide a)
{
    return (wide){-a.hi, -a.lo};
}

/* a + b exactly. */
static inline wide wide_sum(double a, double b)
{
    double sum = a + b;
    double from_b = sum - a;
    return (wide){sum, (a - (sum - from_b)) + (b - from_b)};
}

/* hi + lo, where |hi| >= |lo|. */
static inline wide wide_normalize(double hi, double lo)
{
    double sum = hi + lo;
    return (wide){sum, lo - (sum - hi)};
}

static inline wide wide_add(wide a, wide b)
{
    wide sum = wide_sum(a.hi, b.hi);
    return wide_normalize(sum.hi, sum.lo + (a.lo + b.lo));
}

static inline wide wide_subtract(wide a, wide b)
{
    return wide_add(a, wide_negate(b));
}

static inline wide wide_scale(wide a, double b)
{
    double product = a.hi * b;
    return wide_normalize(product, fma(a.lo, b, fma(a.hi, b, -product)));
}

/* a + b c */
static inline wide wide_add_product(wide a, wide b, wide c)
{
    double product = b.hi * c.hi;
    double rest = fma(b.hi, c.lo, fma(b.lo, c.hi, fma(b.hi, c.hi, -product)));
    return wide_add(a, (wide){product, rest});
}

static inline wide wide_multiply(wide a, wide b)
{
    double product = a.hi * b.hi;
    return wide_normalize(product, fma(a.hi, b.lo, fma(a.lo, b.hi, fma(a.hi, b.hi, -product))));
}

static inline wide wide_reciprocal(wide a)
{
    double first = 1 / a.hi;
    double defect = fma(-a.lo, first, fma(-a.hi, first, 1));
    return wide_normalize(first, first * defect);
}

#endif
