/* The solution of a square system in whole numbers, digit by digit in the base of the prime (Dixon,
 * 1982): solve modulo the prime, subtract what that digit explains, divide by the prime, repeat. */
#ifndef PROOF_EXACT_DIGITS_H
#define PROOF_EXACT_DIGITS_H

#include "proof/exact/modular.h"

__extension__ typedef __int128 signed_double_word;

/* Digits that carry the sign of their number. */
typedef struct {
    int *start, *index;
    int64_t *digit;
} digit_rows;

/* The equations and unknowns that have a pivot, by step. `low` has the entries' lowest digits. In
 * `high`, digit d of an entry in column s has the index (d - 1) rank + s. */
typedef struct {
    modular_factor factor;
    int *exponent; /* each equation is divided by this power of ten */
    digit_rows low, high;
    int depth; /* the most digits of an entry, less one */
} digit_system;

/* Eliminates too. False if the work is halted. */
bool digit_system_new(exact_work *work, const exact_lines *equations, int unknowns,
                      digit_system *system, memory_pool *pool);

/* Writes the digits of a number, which is used up, and returns how many there are. */
int digits_of_number(mpz_t number, int64_t digits[]);

static inline size_t digits_in_limbs(size_t limbs)
{
    return limbs + limbs / (PRIME_BITS / 4) + 1;
}

/* For the right-hand side `right` times a whole number. */
typedef struct {
    const digit_system *system;
    const digit_rows *right; /* each row has all its digits in order, and no indices */
    const int64_t *times;
    int times_length, count;   /* the digits of that number, and those found so far */
    signed_double_word *carry; /* with `rest`, what is left of each equation */
    residue *rest;
    residue
        *recent; /* the last digit of each unknown, then the one before, to the system's depth */
} digit_stream;

bool digit_stream_begin(exact_work *work, digit_stream *stream, memory_pool *pool);

/* Leaves the next digit of each unknown in `recent`. */
bool digit_stream_advance(exact_work *work, digit_stream *stream);

#endif
