/* The linear system of an active set, for a program whose whole system may never be analysed.
 *
 * After a presolve only the polish and the proof need that system, and they hold most of its
 * unknowns. The rest is close to a basis, and far cheaper to analyse and factorise. These functions
 * mean what those of linalg/ do, on vectors by item, and use the whole system where there is one.
 */
#ifndef ACTIVE_SUBSYSTEM_H
#define ACTIVE_SUBSYSTEM_H

#include "base/products.h"
#include "linalg/kkt/krylov.h"
#include "linalg/kkt/refine.h"
#include "scale/scale.h"

typedef struct {
    memory_pool pool;
    const scaled_program *scaled;
    kkt_system *kkt; /* the one in use */

    /* The part: every unknown that has been free so far. */
    kkt_system *own;
    int analyses, size;
    int *place, *item; /* of each item in the part or -1, and the reverse */
    csc_matrix a, at, q;
    double *vector[4];
    wide *right, *solution;
} subsystem;

void subsystem_free(subsystem *system);

/* Makes `kkt` one that has the unknowns whose entries in the diagonal are finite. */
mnqp_code subsystem_cover(subsystem *system, const double *diagonal);

/* kkt_hint_for_part for those items; none unless the system in use has them all. */
kkt_hint subsystem_hint(const subsystem *system, const int items[], int count, memory_pool *pool);

mnqp_code subsystem_factor(const subsystem *system, const double *diagonal, factor_kind kind);
mnqp_code subsystem_solve(const subsystem *system, double *vector);
mnqp_code subsystem_refine(const subsystem *system, const refine_goal *goal, refine_state *state);
mnqp_code subsystem_improve(const subsystem *system, const krylov_goal *goal, const double *right,
                            double *solution);

/* right - K u in one equation of the whole system. */
static inline wide subsystem_residual(const scaled_program *scaled, int item, wide right,
                                      const wide *u)
{
    if (item >= scaled->columns) {
        return wide_subtract(right, column_dot_wide(&scaled->at, item - scaled->columns, u));
    }
    wide rest = wide_subtract(right, column_dot_wide(&scaled->a, item, u + scaled->columns));
    return column_length(&scaled->q, item) > 0
               ? wide_add(rest, column_dot_wide(&scaled->q, item, u))
               : rest;
}

#endif
