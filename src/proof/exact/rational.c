#include "proof/exact/rational.h"

#include "base/number.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(GMP_NUMB_BITS == 64 && ULONG_MAX == UINT64_MAX, "a limb holds a decimal's digits");

enum { WORD_POWERS = 19, TERM_OPERATIONS = 12, ROUNDING_OPERATIONS = 100 };

static const uint64_t POWER_OF_TEN[WORD_POWERS + 1] = {1U,
                                                       10U,
                                                       100U,
                                                       1000U,
                                                       10000U,
                                                       100000U,
                                                       1000000U,
                                                       10000000U,
                                                       100000000U,
                                                       1000000000U,
                                                       10000000000U,
                                                       100000000000U,
                                                       1000000000000U,
                                                       10000000000000U,
                                                       100000000000000U,
                                                       1000000000000000U,
                                                       10000000000000000U,
                                                       100000000000000000U,
                                                       1000000000000000000U,
                                                       10000000000000000000U};

/* A whole number keeps its zeros, so that most sums have no exponents to align. */
exact_entry entry_of_double(double value, int index)
{
    if (fabs(value) < 1e9 && value == (int)value) {
        return (exact_entry){(int)value, 0, index};
    }
    decimal_parts number = number_decimal(value);
    int64_t digits = (int64_t)number.digits;
    return (exact_entry){value < 0 ? -digits : digits, (int)number.exponent, index};
}

rational rational_of_entry(exact_entry entry)
{
    return (rational){.word = (mp_limb_t)llabs(entry.digits),
                      .size = (entry.digits > 0) - (entry.digits < 0),
                      .exponent = entry.exponent};
}

rational rational_of_double(double value)
{
    return rational_of_entry(isinf(value) ? (exact_entry){value > 0 ? 1 : -1, INT_MAX, 0}
                                          : entry_of_double(value, 0));
}

double entry_nearest(exact_entry entry)
{
    double size = number_of_decimal((decimal_parts){(uint64_t)llabs(entry.digits), entry.exponent});
    return entry.digits < 0 ? -size : size;
}

static const mp_limb_t *copy_limbs(exact_work *work, memory_pool *pool, mpz_srcptr number)
{
    size_t count = mpz_size(number);
    mp_limb_t *limbs = count <= work->longest || work_has_room(work, 1, count)
                           ? WORK_ARRAY(work, pool, mp_limb_t, count)
                           : NULL;
    return limbs == NULL ? NULL : memcpy(limbs, mpz_limbs_read(number), count * sizeof *limbs);
}

rational rational_make(exact_work *work, memory_pool *pool, mpz_srcptr top, int exponent,
                       mpz_srcptr bottom)
{
    int count = (int)mpz_size(top);
    const mp_limb_t *limbs = count > 1 ? copy_limbs(work, pool, top) : NULL;
    return count == 0 || !work_goes_on(work)
               ? (rational){0}
               : (rational){mpz_getlimbn(top, 0), limbs, bottom, mpz_sgn(top) * count, exponent};
}

mpz_srcptr rational_keep_bottom(exact_work *work, mpz_srcptr bottom)
{
    if (mpz_cmp_ui(bottom, 1) == 0) {
        return NULL;
    }
    const mp_limb_t *limbs = copy_limbs(work, &work->pool, bottom);
    mpz_t *kept = WORK_ARRAY(work, &work->pool, mpz_t, 1);
    return limbs == NULL || kept == NULL ? NULL
                                         : mpz_roinit_n(*kept, limbs, (mp_size_t)mpz_size(bottom));
}

static common_multiple find_multiple(exact_work *work, mpz_srcptr first, mpz_srcptr second)
{
    common_multiple found = {.first = first, .second = second};
    work_spend(work, 20 * work_of_product(mpz_size(first), mpz_size(second)));
    mpz_lcm(work->bottom, first, second);
    found.multiple = mpz_cmp(work->bottom, first) == 0 ? first
                     : mpz_cmp(work->bottom, second) == 0
                         ? second
                         : rational_keep_bottom(work, work->bottom);
    mpz_divexact(work->top, work->bottom, first);
    found.first_factor = rational_keep_bottom(work, work->top);
    mpz_divexact(work->top, work->bottom, second);
    found.second_factor = rational_keep_bottom(work, work->top);
    return found;
}

common_multiple rational_common_bottom(exact_work *work, mpz_srcptr first, mpz_srcptr second)
{
    if (first == second) {
        return (common_multiple){first, second, first, NULL, NULL};
    }
    if (first == NULL || second == NULL) {
        return (common_multiple){first, second, first == NULL ? second : first, second, first};
    }
    for (int k = 0; k < KEPT_MULTIPLES; k++) {
        if (work->multiples[k].first == first && work->multiples[k].second == second) {
            return work->multiples[k];
        }
    }
    work->multiples_found = (work->multiples_found + 1) % KEPT_MULTIPLES;
    return work->multiples[work->multiples_found] = find_multiple(work, first, second);
}

void multiply_by_ten(exact_work *work, mpz_t product, mpz_srcptr factor, int exponent)
{
    if (exponent > WORD_POWERS) {
        mpz_ui_pow_ui(work->power, 10, (unsigned long)exponent);
        mpz_mul(product, factor, work->power);
        work->spent += 4 * work_of_product(mpz_size(product), mpz_size(work->power));
    } else if (exponent > 0 || product != factor) {
        mpz_mul_ui(product, factor, POWER_OF_TEN[exponent]);
    }
}

/* ---- Sums ---- */

static void lower_exponent(exact_work *work, partial_sum *sum, int exponent)
{
    if (exponent < sum->exponent) {
        multiply_by_ten(work, sum->top, sum->top, sum->exponent - exponent);
        sum->exponent = exponent;
    }
}

static void expand(exact_work *work, partial_sum *sum, mpz_srcptr factor)
{
    if (factor != NULL) {
        work->spent += work_of_product(mpz_size(sum->top), mpz_size(factor));
        mpz_mul(sum->top, sum->top, factor);
    }
}

static void merge_last_sums(exact_work *work)
{
    partial_sum *last = &work->sums[--work->open_sums], *sum = last - 1;
    common_multiple common = rational_common_bottom(work, sum->bottom, last->bottom);
    lower_exponent(work, sum, last->exponent);
    lower_exponent(work, last, sum->exponent);
    expand(work, sum, common.first_factor);
    expand(work, last, common.second_factor);
    mpz_add(sum->top, sum->top, last->top);
    sum->bottom = common.multiple;
}

static partial_sum *sum_over(exact_work *work, mpz_srcptr bottom, int exponent)
{
    for (int k = 0; k < work->open_sums; k++) {
        if (work->sums[k].bottom == bottom) {
            lower_exponent(work, &work->sums[k], exponent);
            return &work->sums[k];
        }
    }
    if (work->open_sums == PARTIAL_SUMS) {
        merge_last_sums(work);
    }
    partial_sum *sum = &work->sums[work->open_sums++];
    mpz_set_ui(sum->top, 0);
    sum->exponent = exponent;
    sum->bottom = bottom;
    return sum;
}

void sum_add(exact_work *work, exact_entry factor, const rational *number)
{
    if (number->size == 0 || factor.digits == 0 || !work_goes_on(work)) {
        return;
    }
    int exponent = factor.exponent + number->exponent;
    partial_sum *sum = sum_over(work, number->bottom, exponent);
    int shift = exponent - sum->exponent;
    mpz_t view;
    mpz_srcptr top = rational_top(number, view);
    uint64_t size = (uint64_t)llabs(factor.digits), shifted = 0;
    if (shift > WORD_POWERS || __builtin_mul_overflow(size, POWER_OF_TEN[shift], &shifted)) {
        multiply_by_ten(work, work->term, top, shift);
        top = work->term;
        shifted = size;
    }
    (factor.digits > 0 ? mpz_addmul_ui : mpz_submul_ui)(sum->top, top, shifted);
    work->spent += TERM_OPERATIONS + abs(number->size);
}

void sum_add_signed(exact_work *work, int sign, const rational *number)
{
    sum_add(work, (exact_entry){.digits = sign}, number);
}

void sum_add_product(exact_work *work, const rational *datum, const rational *number)
{
    if (datum->limbs == NULL && datum->bottom == NULL && datum->word <= INT64_MAX) {
        sum_add(work,
                (exact_entry){rational_sign(datum) * (int64_t)datum->word, datum->exponent, 0},
                number);
        return;
    }
    mpz_t first, second, top;
    mpz_srcptr bottom = datum->bottom != NULL ? datum->bottom : number->bottom;
    mpz_init(top);
    if (datum->bottom != NULL && number->bottom != NULL) {
        mpz_mul(top, datum->bottom, number->bottom);
        bottom = rational_keep_bottom(work, top);
    }
    mpz_mul(top, rational_top(datum, first), rational_top(number, second));
    rational product = {0, mpz_limbs_read(top), bottom, mpz_sgn(top) * (int)mpz_size(top),
                        datum->exponent + number->exponent};
    sum_add_signed(work, 1, &product);
    mpz_clear(top);
}

void sum_add_line(exact_work *work, int sign, const exact_lines *lines, int line,
                  const rational vector[])
{
    for (int p = lines->start[line]; p < lines->start[line + 1]; p++) {
        exact_entry factor = lines->entry[p];
        if (vector[factor.index].size != 0) {
            factor.digits *= sign;
            sum_add(work, factor, &vector[factor.index]);
        }
    }
    work->spent += 2 * (lines->start[line + 1] - lines->start[line]);
}

/* The sum as a number whose limbs are the work's, until the next term is added. */
static rational close_sum(exact_work *work)
{
    while (work->open_sums > 1) {
        merge_last_sums(work);
    }
    const partial_sum *sum = work->sums;
    int count = work->open_sums > 0 && work_spend(work, TERM_OPERATIONS)
                    ? mpz_sgn(sum->top) * (int)mpz_size(sum->top)
                    : 0;
    work->open_sums = 0;
    return count == 0 ? (rational){0}
                      : (rational){0, mpz_limbs_read(sum->top), sum->bottom, count, sum->exponent};
}

rational sum_take(exact_work *work, memory_pool *pool)
{
    rational sum = close_sum(work);
    mpz_t view;
    return rational_make(work, pool, rational_top(&sum, view), sum.exponent, sum.bottom);
}

int sum_take_sign(exact_work *work)
{
    rational sum = close_sum(work);
    return rational_sign(&sum);
}

double sum_take_nearest(exact_work *work)
{
    rational sum = close_sum(work);
    return rational_nearest(work, &sum);
}

static bool is_same_spelling(const rational *first, const rational *second)
{
    return first->word == second->word && first->limbs == second->limbs &&
           first->size == second->size && first->exponent == second->exponent &&
           first->bottom == second->bottom;
}

int rational_compare(exact_work *work, const rational *first, const rational *second)
{
    int sign = rational_sign(first), other = rational_sign(second);
    if (sign != other) {
        return sign > other ? 1 : -1;
    }
    if (sign == 0 || is_same_spelling(first, second)) {
        return 0;
    }
    if (!rational_is_finite(first) || !rational_is_finite(second)) {
        return rational_is_finite(first) ? -sign : sign;
    }
    sum_add_signed(work, 1, first);
    sum_add_signed(work, -1, second);
    return sum_take_sign(work);
}

/* ---- Fractions and doubles ---- */

static void spell_fraction(exact_work *work, const rational *number, mpz_t top, mpz_t bottom)
{
    mpz_t view;
    multiply_by_ten(work, top, rational_top(number, view),
                    number->exponent > 0 ? number->exponent : 0);
    if (number->bottom != NULL) {
        mpz_set(bottom, number->bottom);
    } else {
        mpz_set_ui(bottom, 1);
    }
    multiply_by_ten(work, bottom, bottom, number->exponent < 0 ? -number->exponent : 0);
}

void rational_to_fraction(exact_work *work, const rational *number, mpq_t fraction)
{
    spell_fraction(work, number, mpq_numref(fraction), mpq_denref(fraction));
}

/* (whole + rest) 2^power, where whole has 62 or 63 bits and 0 <= rest < 1. Below the normal range
 * fewer bits are kept. */
static double round_to_double(uint64_t whole, bool has_rest, long power)
{
    long dropped = 64 - __builtin_clzll(whole) - DBL_MANT_DIG;
    long least_power = DBL_MIN_EXP - DBL_MANT_DIG;
    dropped = power + dropped < least_power ? least_power - power : dropped;
    if (dropped > 63 || power > DBL_MAX_EXP) {
        return dropped > 63 ? 0 : INFINITY;
    }
    uint64_t kept = whole >> (unsigned)dropped, half = UINT64_C(1) << (unsigned)(dropped - 1);
    uint64_t rest = whole - (kept << (unsigned)dropped);
    kept += rest > half || (rest == half && (has_rest || kept % 2 == 1));
    return ldexp((double)kept, (int)(power + dropped));
}

double rational_nearest(exact_work *work, const rational *number)
{
    int sign = rational_sign(number);
    if (sign == 0 || !rational_is_finite(number)) {
        return sign == 0 ? 0 : copysign(INFINITY, sign);
    }
    if (number->limbs == NULL && number->bottom == NULL && number->word <= INT64_MAX) {
        return entry_nearest((exact_entry){sign * (int64_t)number->word, number->exponent, 0}) +
               0.0;
    }
    if (!work_spend(work, ROUNDING_OPERATIONS + 4 * abs(number->size))) {
        return 0;
    }
    spell_fraction(work, number, work->top, work->bottom);
    long power = (long)mpz_sizeinbase(work->top, 2) - (long)mpz_sizeinbase(work->bottom, 2) - 62;
    mpz_ptr shorter = power < 0 ? work->top : work->bottom;
    mpz_mul_2exp(shorter, shorter, (mp_bitcnt_t)labs(power));
    mpz_tdiv_qr(work->term, work->top, work->top, work->bottom);
    return sign * round_to_double(mpz_get_ui(work->term), mpz_sgn(work->top) != 0, power) + 0.0;
}
