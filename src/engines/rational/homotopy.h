/* A pivoting method in rationals that starts from any active set, and always ends. */
#ifndef ENGINES_RATIONAL_HOMOTOPY_H
#define ENGINES_RATIONAL_HOMOTOPY_H

#include "proof/exact/basis.h"

settle_function follow_homotopy;

#endif
