/* Each remainder in Euclid's algorithm is a multiple of the image, and the product of the remainder
 * and that multiplier is about the modulus over the next quotient. So a fraction shows as a huge
 * quotient. Ordinary ones are taken many at a time, from the leading bits (Lehmer, 1938). */
#include "proof/exact/reconstruct.h"

enum { LEADING_BITS = 61, ROUND_OPERATIONS = 300 };

/* (first, second) becomes (a first + b second, c first + d second). */
typedef struct {
    long a, b, c, d;
} cofactors;

static cofactors leading_steps(mpz_srcptr first, mpz_srcptr second, mpz_t scratch)
{
    size_t bits = mpz_sizeinbase(first, 2);
    mp_bitcnt_t dropped = bits > LEADING_BITS ? bits - LEADING_BITS : 0;
    mpz_tdiv_q_2exp(scratch, first, dropped);
    long x = mpz_get_si(scratch);
    mpz_tdiv_q_2exp(scratch, second, dropped);
    long y = mpz_get_si(scratch);
    cofactors m = {1, 0, 0, 1};
    while (y + m.c > 0 && y + m.d > 0) {
        long quotient = (x + m.a) / (y + m.c);
        if (quotient != (x + m.b) / (y + m.d) || quotient >= 1L << (TELLING_BITS - 2U)) {
            break;
        }
        m = (cofactors){m.c, m.d, m.a - quotient * m.c, m.b - quotient * m.d};
        long rest = x - quotient * y;
        x = y;
        y = rest;
    }
    return m;
}

static void add_multiple(mpz_t sum, mpz_srcptr number, long times)
{
    (times >= 0 ? mpz_addmul_ui : mpz_submul_ui)(sum, number,
                                                 (unsigned long)(times >= 0 ? times : -times));
}

static void transform(mpz_t first, mpz_t second, cofactors m, mpz_t scratch)
{
    mpz_mul_si(scratch, first, m.a);
    add_multiple(scratch, second, m.b);
    mpz_mul_si(second, second, m.d);
    add_multiple(second, first, m.c);
    mpz_swap(first, scratch);
}

bool reconstruct(exact_work *work, mpz_srcptr image, mpz_srcptr modulus, mpz_t top, mpz_t bottom)
{
    mpz_t top_before, bottom_before, scratch;
    mpz_inits(top_before, bottom_before, scratch, NULL);
    mpz_set(top_before, modulus);
    mpz_set(top, image);
    mpz_set_ui(bottom, 1);
    size_t most_bits = mpz_sizeinbase(modulus, 2) - TELLING_BITS;
    bool found = false;
    while (work_spend(work, ROUND_OPERATIONS + 3.0 * (double)mpz_size(modulus))) {
        found = mpz_sizeinbase(top, 2) + mpz_sizeinbase(bottom, 2) <= most_bits;
        if (found || mpz_sgn(top) == 0) {
            break;
        }
        cofactors m = leading_steps(top_before, top, scratch);
        if (m.b != 0) {
            transform(top_before, top, m, scratch);
            transform(bottom_before, bottom, m, scratch);
        } else {
            mpz_tdiv_qr(scratch, top_before, top_before, top);
            mpz_submul(bottom_before, scratch, bottom);
            mpz_swap(top_before, top);
            mpz_swap(bottom_before, bottom);
        }
    }
    mpz_abs(bottom, bottom);
    mpz_clears(top_before, bottom_before, scratch, NULL);
    return found;
}
