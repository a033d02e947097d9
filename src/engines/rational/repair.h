/* Mending an active set in rationals. */
#ifndef ENGINES_RATIONAL_REPAIR_H
#define ENGINES_RATIONAL_REPAIR_H

#include "proof/exact/basis.h"

/* From any active set of a convex program to its optimum or to a ray. It is unsettled only if the
 * work is halted, or the prime divides a determinant. */
settle_function rational_repair;

#endif
