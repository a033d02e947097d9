#include "proof/exact/digits.h"

#include "proof/exact/eliminate.h"

#include <stdlib.h>
#include <string.h>

/* So many products of two digits fit in a signed double word, beside a residue. */
enum { UNCARRIED_TERMS = 31, EQUATION_OPERATIONS = 8, ENTRY_OPERATIONS = 10 };

/* Enough for 17 digits times 10 to the whole range of doubles. */
enum { MOST_ENTRY_DIGITS = 40 };

int digits_of_number(mpz_t number, int64_t digits[])
{
    int count = 0, sign = mpz_sgn(number);
    while (mpz_cmpabs_ui(number, PRIME) >= 0) {
        digits[count++] = sign * (int64_t)mpz_tdiv_q_ui(number, number, PRIME);
    }
    digits[count] = mpz_get_si(number);
    return count + (digits[count] != 0);
}

/* Multiplies by ten in the base of the prime, 18 places at a time. */
static int digits_of_entry(exact_entry entry, int least_exponent, int64_t digits[])
{
    int count = 1, sign = entry.digits < 0 ? -1 : 1;
    digits[0] = entry.digits;
    for (int places = entry.exponent - least_exponent; places > 0;) {
        uint64_t power = 1, carry = 0;
        for (; places > 0 && power <= PRIME / 10; places--) {
            power *= 10;
        }
        for (int d = 0; d < count; d++) {
            double_word product = (double_word)(uint64_t)llabs(digits[d]) * power + carry;
            residue low = residue_of(product);
            digits[d] = sign * (int64_t)low;
            carry = (uint64_t)((product - low + PRIME) >> PRIME_BITS);
        }
        digits[count] = sign * (int64_t)carry;
        count += carry != 0;
    }
    return count;
}

static bool allocate_rows(exact_work *work, digit_rows *rows, int count, size_t entries,
                          memory_pool *pool)
{
    rows->start = WORK_ARRAY(work, pool, int, count + 1);
    rows->index = WORK_ARRAY(work, pool, int, entries);
    rows->digit = WORK_ARRAY(work, pool, int64_t, entries);
    return work_spend(work, ENTRY_OPERATIONS * (double)entries);
}

/* A bound on the digits beyond the lowest. A place takes under 10/3 bits. */
static int high_digits(exact_entry entry, int least_exponent)
{
    int bits = 64 - __builtin_clzll((uint64_t)llabs(entry.digits) | 1U);
    return (bits + (entry.exponent - least_exponent) * 10 / 3 + 1) / (int)PRIME_BITS;
}

static void spell_equation(digit_system *system, const exact_lines *equations, int step)
{
    const modular_factor *factor = &system->factor;
    int line = factor->equation[step], low = system->low.start[step];
    int high = system->high.start[step];
    for (int p = equations->start[line]; p < equations->start[line + 1]; p++) {
        int64_t digits[MOST_ENTRY_DIGITS];
        int column = factor->step[equations->entry[p].index];
        int count =
            column < 0 ? 0 : digits_of_entry(equations->entry[p], system->exponent[step], digits);
        for (int d = 0; d < count; d++) {
            digit_rows *rows = d == 0 ? &system->low : &system->high;
            int place = d == 0 ? low++ : high++;
            rows->index[place] = d == 0 ? column : (d - 1) * factor->rank + column;
            rows->digit[place] = digits[d];
        }
        system->depth = count - 1 > system->depth ? count - 1 : system->depth;
    }
    system->low.start[step + 1] = low;
    system->high.start[step + 1] = high;
}

bool digit_system_new(exact_work *work, const exact_lines *equations, int unknowns,
                      digit_system *system, memory_pool *pool)
{
    *system = (digit_system){.exponent = WORK_ARRAY(work, pool, int, unknowns)};
    if (system->exponent == NULL || !eliminate(work, equations, unknowns, &system->factor, pool)) {
        return false;
    }
    int rank = system->factor.rank;
    size_t low = 0, high = 0;
    for (int step = 0; step < rank; step++) {
        int line = system->factor.equation[step];
        system->exponent[step] = line_exponent(equations, line);
        for (int p = equations->start[line]; p < equations->start[line + 1]; p++, low++) {
            high += (size_t)high_digits(equations->entry[p], system->exponent[step]);
        }
    }
    if (high > INT_MAX || rank > INT_MAX / MOST_ENTRY_DIGITS) {
        work_halt(work, WORK_NO_MEMORY);
    }
    if (!work_goes_on(work) || !allocate_rows(work, &system->low, rank, low, pool) ||
        !allocate_rows(work, &system->high, rank, high, pool)) {
        return false;
    }
    for (int step = 0; step < rank; step++) {
        spell_equation(system, equations, step);
    }
    return true;
}

/* ---- The stream ---- */

/* carry PRIME + rest, where the rest is not yet a residue. */
typedef struct {
    signed_double_word carry, rest;
} long_sum;

/* 2^61 is PRIME + 1. The shift of a negative number rounds down, in every compiler that has the
 * type. */
static inline void fold(long_sum *sum)
{
    signed_double_word high = sum->rest >> PRIME_BITS; /* NOLINT(hicpp-signed-bitwise) */
    sum->carry += high;
    sum->rest = (signed_double_word)((uint64_t)sum->rest & PRIME) + high;
}

static inline void subtract_row(long_sum *sum, const digit_rows *rows, int row,
                                const residue vector[])
{
    int p = rows->start[row], end = rows->start[row + 1];
    while (p < end) {
        for (int stop = end - p > UNCARRIED_TERMS ? p + UNCARRIED_TERMS : end; p < stop; p++) {
            sum->rest -= (signed_double_word)rows->digit[p] * (int64_t)vector[rows->index[p]];
        }
        fold(sum);
    }
}

/* What the product of the right-hand side and its multiplier has at the next digit. */
static inline int add_right(long_sum *sum, const digit_stream *stream, int row)
{
    const int64_t *digit = stream->right->digit + stream->right->start[row];
    int length = stream->right->start[row + 1] - stream->right->start[row];
    int first =
        stream->count >= stream->times_length ? stream->count - stream->times_length + 1 : 0;
    int end = length <= stream->count ? length : stream->count + 1;
    for (int d = first; d < end;) {
        for (int stop = end - d > UNCARRIED_TERMS ? d + UNCARRIED_TERMS : end; d < stop; d++) {
            sum->rest += (signed_double_word)digit[d] * stream->times[stream->count - d];
        }
        fold(sum);
    }
    return end > first ? end - first : 0;
}

/* Leaves a residue in the rest. */
static inline void settle(long_sum *sum)
{
    fold(sum);
    int64_t rest = (int64_t)sum->rest;
    int64_t over = (rest >= (int64_t)PRIME) - (rest < 0);
    sum->carry += over;
    sum->rest = rest - over * (int64_t)PRIME;
}

/* The equation less its last digits is a multiple of the prime, and the quotient goes on. */
static double move_to_next_digit(digit_stream *stream)
{
    const digit_system *system = stream->system;
    double terms = 0;
    for (int s = 0; s < system->factor.rank; s++) {
        long_sum sum = {stream->carry[s], stream->rest[s]};
        subtract_row(&sum, &system->low, s, stream->recent);
        settle(&sum);
        sum = (long_sum){0, sum.carry};
        fold(&sum);
        subtract_row(&sum, &system->high, s, stream->recent);
        terms += add_right(&sum, stream, s);
        settle(&sum);
        stream->carry[s] = sum.carry;
        stream->rest[s] = (residue)sum.rest;
    }
    return terms;
}

bool digit_stream_begin(exact_work *work, digit_stream *stream, memory_pool *pool)
{
    size_t rank = (size_t)stream->system->factor.rank;
    stream->count = 0;
    stream->carry = WORK_ARRAY(work, pool, signed_double_word, rank);
    stream->rest = WORK_ARRAY(work, pool, residue, rank);
    stream->recent = WORK_ARRAY(work, pool, residue, rank * (size_t)(stream->system->depth + 1));
    return work_goes_on(work);
}

bool digit_stream_advance(exact_work *work, digit_stream *stream)
{
    const digit_system *system = stream->system;
    int rank = system->factor.rank;
    double terms = move_to_next_digit(stream);
    if (system->depth > 1) {
        memmove(stream->recent + rank, stream->recent,
                (size_t)(system->depth - 1) * (size_t)rank * sizeof(residue));
    }
    memcpy(stream->recent, stream->rest, (size_t)rank * sizeof(residue));
    modular_solve(work, &system->factor, stream->recent);
    stream->count++;
    return work_spend(work, terms + (double)EQUATION_OPERATIONS * rank + system->low.start[rank] +
                                system->high.start[rank]);
}
