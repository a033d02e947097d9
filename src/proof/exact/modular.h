/* Arithmetic modulo the Mersenne prime 2^61 - 1, and a sparse factorisation in it. */
#ifndef PROOF_EXACT_MODULAR_H
#define PROOF_EXACT_MODULAR_H

#include "proof/exact/rational.h"

__extension__ typedef unsigned __int128 double_word;

typedef uint64_t residue; /* from 0 to PRIME - 1 */

#define PRIME_BITS 61U
#define PRIME ((UINT64_C(1) << PRIME_BITS) - 1)

/* 2^61 is 1, so the groups of 61 bits add up. */
static inline residue residue_of(double_word value)
{
    uint64_t sum = ((uint64_t)value & PRIME) + ((uint64_t)(value >> PRIME_BITS) & PRIME) +
                   (uint64_t)(value >> (2 * PRIME_BITS));
    sum = (sum & PRIME) + (sum >> PRIME_BITS);
    return sum >= PRIME ? sum - PRIME : sum;
}

/* a + b c */
static inline residue residue_add_product(residue a, residue b, residue c)
{
    double_word product = (double_word)b * c + a;
    uint64_t sum = ((uint64_t)product & PRIME) + (uint64_t)(product >> PRIME_BITS);
    return sum >= PRIME ? sum - PRIME : sum;
}

static inline residue residue_negated(residue a)
{
    return a == 0 ? 0 : PRIME - a;
}

/* So many products of residues can be added to a residue in a double word. */
enum { UNREDUCED_TERMS = 63 };

residue residue_inverse(residue a);

/* An equation is multiplied by the power of ten that makes its entries whole: they are counted from
 * the least of their exponents. */
int line_exponent(const exact_lines *lines, int line);
residue residue_of_entry(exact_entry entry, int least_exponent);

typedef struct {
    int *start, *index;
    residue *value;
} modular_rows;

/* Step s pairs equation[s] with unknown[s]. Those equations in those unknowns are (D - L)(I - U).
 */
typedef struct {
    int rank;
    int *equation, *unknown;
    int *step;        /* of each unknown; -1 if it has no pivot */
    residue *inverse; /* of D */
    modular_rows lower, upper;
} modular_factor;

/* Replaces a right-hand side by the solution, both by step. */
void modular_solve(exact_work *work, const modular_factor *factor, residue vector[]);

/* Whether the solve undoes the matrix on a random vector. Then, whatever made the factor, the
 * unknowns that have a pivot are independent modulo the prime, and so in rationals too. */
bool modular_confirms_rank(exact_work *work, const exact_lines *equations,
                           const modular_factor *factor, memory_pool *pool);

#endif
