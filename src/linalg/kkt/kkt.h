/* The one linear system of the solver, in n + m unknowns:
 *
 *     [ -(Q + Theta)   A'    ] [x]   [f]
 *     [       A        Delta ] [y] = [g]
 *
 * Theta and Delta are diagonal, and are passed as one vector of n + m entries. An infinite entry
 * holds its unknown at zero and removes its equation, so one analysis serves every active set. */
#ifndef LINALG_KKT_KKT_H
#define LINALG_KKT_KKT_H

#include "base/csc.h"
#include "base/team.h"
#include "linalg/factor/kind.h"
#include "model/run.h"

typedef struct kkt_system kkt_system;

/* An order of pivots that saves the search for one, unless it proves dearer than `cost`. */
typedef struct {
    const int *order; /* of all unknowns; NULL if there is none */
    double cost;
} kkt_hint;

/* Analyses the pattern. `at` is the transpose of `a`. The matrices and the run must outlive the
 * system; the values on the diagonal of Q may change between factorisations. If the run is stopped
 * meanwhile, every factor may be void. */
mnqp_code kkt_new(const csc_matrix *a, const csc_matrix *at, const csc_matrix *q, kkt_hint hint,
                  solve_run *run, kkt_system **system);
void kkt_free(kkt_system *kkt);

/* The order of `whole` for a system of `count` of its unknowns, the k-th being origin[k]. There is
 * none for a small part, which deserves its own, or if the pool fails. */
kkt_hint kkt_hint_for_part(const kkt_system *whole, const int origin[], int count,
                           memory_pool *pool);

/* Q + Theta must be definite and Delta positive. If the run is stopped meanwhile, the factor is
 * void and solves give zero. */
mnqp_code kkt_factor(kkt_system *kkt, const double *diagonal, factor_kind kind);

/* Replaces (f, g) by (x, y). */
mnqp_code kkt_solve(kkt_system *kkt, double *vector);

/* The threads that the option asks for, to share out other loops over the unknowns too; NULL, the
 * team of one, if the system is too small for them. */
thread_team *kkt_team(const kkt_system *kkt);

/* The time of a factorisation over that of a solve, roughly. */
double kkt_factor_effort(const kkt_system *kkt);

/* Whether every column is eliminated before the rows. The factor is then a Cholesky factor, and
 * is stable however small Delta is. */
bool kkt_is_definite(const kkt_system *kkt);

#endif
