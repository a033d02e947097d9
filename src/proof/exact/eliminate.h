/* Gaussian elimination of a sparse system of any shape and rank. */
#ifndef PROOF_EXACT_ELIMINATE_H
#define PROOF_EXACT_ELIMINATE_H

#include "proof/exact/modular.h"

/* The unknowns that get a pivot are a basis of the columns modulo the prime, and are chosen to be
 * well conditioned. False if the work is halted. */
bool eliminate(exact_work *work, const exact_lines *equations, int unknowns, modular_factor *factor,
               memory_pool *pool);

#endif
