/* Rational numbers that are not reduced, and share their long denominators.
 *
 * All that a proof computes is sums of short decimals times such numbers. With one denominator for
 * a whole vector, a term costs a single pass over its numerator. */
#ifndef PROOF_EXACT_RATIONAL_H
#define PROOF_EXACT_RATIONAL_H

#include "proof/exact/work.h"

#include <limits.h>

/* top 10^exponent / bottom. A zeroed struct is 0. */
typedef struct {
    mp_limb_t word;         /* the size of top, if `limbs` is NULL */
    const mp_limb_t *limbs; /* in a pool */
    mpz_srcptr bottom;      /* positive, in the work's pool; NULL for 1 */
    int size;               /* the number of limbs, with the sign of top */
    int exponent;           /* INT_MAX for an infinity, which only a bound may be */
} rational;

/* digits 10^exponent, at `index` of a row or a column. */
typedef struct {
    int64_t digits;
    int exponent, index;
} exact_entry;

/* A sparse matrix by its rows, or by its columns. */
typedef struct {
    int count;
    int *start;
    exact_entry *entry;
} exact_lines;

/* The decimal that a double stands for. */
exact_entry entry_of_double(double value, int index);
rational rational_of_double(double value);
rational rational_of_entry(exact_entry entry);

double entry_nearest(exact_entry entry);

static inline int rational_sign(const rational *number)
{
    return (number->size > 0) - (number->size < 0);
}

static inline bool rational_is_finite(const rational *number)
{
    return number->exponent != INT_MAX;
}

static inline rational rational_negated(rational number)
{
    number.size = -number.size;
    return number;
}

/* The numerator, for reading, as long as `number` stays where it is. */
static inline mpz_srcptr rational_top(const rational *number, mpz_t view)
{
    const mp_limb_t *limbs = number->limbs != NULL ? number->limbs : &number->word;
    const mpz_t made = MPZ_ROINIT_N((mp_limb_t *)limbs, number->size);
    view[0] = made[0];
    return view;
}

/* Copies the numerator to the pool. */
rational rational_make(exact_work *work, memory_pool *pool, mpz_srcptr top, int exponent,
                       mpz_srcptr bottom);

/* A copy that lasts as long as the work; NULL for 1. */
mpz_srcptr rational_keep_bottom(exact_work *work, mpz_srcptr bottom);

/* Of two kept denominators. The factors are NULL where they are 1. */
common_multiple rational_common_bottom(exact_work *work, mpz_srcptr first, mpz_srcptr second);

void multiply_by_ten(exact_work *work, mpz_t product, mpz_srcptr factor, int exponent);

/* The work has one open sum. These add finite terms to it. */
void sum_add(exact_work *work, exact_entry factor, const rational *number);
void sum_add_signed(exact_work *work, int sign, const rational *number);
void sum_add_product(exact_work *work, const rational *datum, const rational *number);
void sum_add_line(exact_work *work, int sign, const exact_lines *lines, int line,
                  const rational vector[]);

/* These close it. */
rational sum_take(exact_work *work, memory_pool *pool);
int sum_take_sign(exact_work *work);
double sum_take_nearest(exact_work *work);

/* The sign of first - second, where either may be infinite. */
int rational_compare(exact_work *work, const rational *first, const rational *second);

/* The nearest double; a tie goes to the even one. */
double rational_nearest(exact_work *work, const rational *number);

/* Not reduced, and with a positive denominator. */
void rational_to_fraction(exact_work *work, const rational *number, mpq_t fraction);

#endif
