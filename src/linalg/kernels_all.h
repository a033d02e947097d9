/* LDL' of a quasi-definite matrix, with repaired pivots. The kernels are written once, for the
 * types `real` and `pack` that the including file defines with their operations.
 *
 * A held node has an infinite pivot, and so a column of zeros in L and a zero in every solution.
 * Its row of L is computed like any other, and only ever multiplies those zeros. */

enum { PACKS = STRIP / LANES }; /* in one column of a strip */

/* Each of these uses those before it. */
#include "linalg/kernels_assemble.h"

#include "linalg/kernels_thin.h"

#include "linalg/kernels_tile.h"

#include "linalg/kernels_supernodal.h"

#include "linalg/kernels_solve.h"

static void factor(kkt_system *kkt)
{
    assemble(kkt);
    factor_thin(kkt);
    factor_supernodes(kkt);
}

static const kkt_kernels KERNELS = {sizeof(real), weigh, factor, reduce, solve, expand};
