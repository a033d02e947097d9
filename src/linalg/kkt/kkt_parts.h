/* What the files that build, factorise and refine a kkt_system share. */
#ifndef LINALG_KKT_KKT_PARTS_H
#define LINALG_KKT_KKT_PARTS_H

#include "linalg/factor/system.h"
#include "linalg/kkt/kkt.h"

static inline bool kkt_have_vector(kkt_system *kkt, double **vector)
{
    *vector = *vector != NULL ? *vector : POOL_ARRAY(&kkt->pool, double, kkt->columns + kkt->rows);
    return *vector != NULL;
}

/* Chooses the eliminated columns and the pivot order, and lays out the factor. */
mnqp_code kkt_plan(kkt_system *kkt, kkt_hint hint);

/* Builds the other index arrays from that layout. False if memory is short. */
bool kkt_index(kkt_system *kkt);

/* After the kernel `weigh`; sets `factored` unless the matrix is not definite in double. */
mnqp_code kkt_factor_by_cholmod(kkt_system *kkt, const double *diagonal);
mnqp_code kkt_solve_with_border(kkt_system *kkt, double *vector);
mnqp_code kkt_solve_reduced(kkt_system *kkt, double *vector); /* without the border */

#endif
