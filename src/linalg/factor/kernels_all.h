/* LDL' of a quasi-definite matrix, with repaired pivots. The kernels are written once, for the
 * types `real` and `pack` that the including file defines with their operations.
 *
 * A held node has an infinite pivot, and so a column of zeros in L and a zero in every solution.
 * Its row of L is computed like any other, and only ever multiplies those zeros. */

enum { PACKS = STRIP / LANES }; /* in one column of a strip */

/* What the loops of a team need. */
typedef struct {
    const kkt_system *kkt;
    const double *input;
    double *output;
} kernel_call;

/* The nodes of a part lie in three ranges: thin, thick, and for the first part the trunk. */
enum { THIN_NODES, THICK_NODES, TRUNK_NODES, NODE_RANGES };

static inline team_range node_range(const factor_layout *layout, int part, int which)
{
    if (which == TRUNK_NODES) {
        return (team_range){layout->trunk, part == 0 ? layout->nodes : layout->trunk, part};
    }
    const int *first = which == THIN_NODES ? layout->first_thin : layout->first_thick;
    return (team_range){first[part], first[part + 1], part};
}

/* Adds the slots of the later parts to the nodes of the trunk, and clears them. */
static void fold_slots(const factor_layout *layout, real *slots)
{
    for (int part = 1; part < layout->parts; part++) {
        real *own = slots + (layout_slot(layout, layout->trunk, part) - layout->trunk);
        for (int k = layout->trunk; k < layout->nodes; k++) {
            slots[k] = real_add(slots[k], own[k]);
            own[k] = real_of(0);
        }
    }
}

/* Each of these uses those before it. */
#include "linalg/factor/kernels_assemble.h"

#include "linalg/factor/kernels_thin.h"

#include "linalg/factor/kernels_tile.h"

#include "linalg/factor/kernels_supernodal.h"

#include "linalg/factor/kernels_solve.h"

static void factor(kkt_system *kkt)
{
    if (!clear_factor(kkt)) {
        kkt->abandoned = true;
        return;
    }
    assemble(kkt);
    team_run(kkt->team, kkt->layout.parts, factor_thin, kkt);
    collect_in_trunk(kkt);
    factor_supernodes(kkt);
}

static const kkt_kernels KERNELS = {sizeof(real), weigh, factor, reduce, solve, expand};
