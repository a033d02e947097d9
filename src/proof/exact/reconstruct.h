/* From a number modulo a power of the prime back to a fraction (Wang, 1981; Monagan, 2004). */
#ifndef PROOF_EXACT_RECONSTRUCT_H
#define PROOF_EXACT_RECONSTRUCT_H

#include "proof/exact/work.h"

/* A fraction counts if its two parts together are so many bits shorter than the modulus. */
enum { TELLING_BITS = 36 };

/* Finds top = bottom image (mod modulus), up to the sign of top, with bottom > 0. False if no
 * fraction is that short. The image is from 0 to modulus - 1. */
bool reconstruct(exact_work *work, mpz_srcptr image, mpz_srcptr modulus, mpz_t top, mpz_t bottom);

#endif
