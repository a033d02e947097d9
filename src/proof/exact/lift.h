/* The solution of a linear system in rationals. */
#ifndef PROOF_EXACT_LIFT_H
#define PROOF_EXACT_LIFT_H

#include "proof/exact/digits.h"

/* Replaces a right-hand side by the solution, both by step. Most solutions are far shorter than any
 * bound, so it ends at the first that is plausible, and the caller verifies what it relies on. */
bool lift(exact_work *work, const digit_system *system, rational vector[], memory_pool *pool);

#endif
