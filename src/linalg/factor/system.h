/* The inside of a kkt_system, which kkt/ builds and the kernels work on.
 *
 * A column with no off-diagonal entry in Q may be eliminated: x_j = D_j (a_j'y - f_j), where
 * D_j = 1 / (Q_jj + Theta_j). What remains is the reduced matrix, quasi-definite, whose nodes are
 * the rows and the kept columns:
 *
 *     [ Delta + A_E D A_E'   A_K                ]
 *     [ A_K'                 -(Q_KK + Theta_K)  ]
 *
 * Eliminating all columns gives the normal equations, and none the augmented system. */
#ifndef LINALG_FACTOR_SYSTEM_H
#define LINALG_FACTOR_SYSTEM_H

#include "linalg/factor/cholesky.h"
#include "linalg/factor/kind.h"
#include "linalg/factor/layout.h"
#include "model/run.h"

enum { MOST_KRYLOV_STEPS = 40 };
enum { MOST_BORDER = 64 }; /* each such column costs a solve in every factorisation */

/* Each diagonal entry is lifted by a few rounding errors, which keeps the pivot of a dependent row
 * from turning negative and spoiling those after it. */
#define DOUBLE_DIAGONAL_LIFT 1e-15
#define WIDE_DIAGONAL_LIFT 2e-30

/* An eliminated column that is longer than this meets only supernodes. */
enum { SHORT_MOST = THIN_MOST + 1 };

/* Where in the factor the products of two entries of a column go, pair after pair. */
typedef struct {
    int *target;
    size_t first[MOST_PARTS]; /* of each part */
} pair_targets;

/* Rows `from` to `to` of a source are columns of the supernode that it updates. */
typedef struct {
    int source, from, to;
} block_update;

/* Those of supernode s are update[start[s]] onwards. */
typedef struct {
    int *start;
    block_update *update;
} update_lists;

/* The pointers to void in the next two are to double or to wide. */
typedef struct {
    int *local_row;       /* of each node, in the supernode at hand */
    void *scaled, *batch; /* in strips: part of L D, and narrow updates side by side */
} block_workspace;

typedef struct {
    void *factor;               /* L without its diagonal */
    void *pivot, *inverse;      /* its D, and the reciprocals; both are 0 where a node is held */
    void *eliminated_scale;     /* D_j, in the order of `dropped` */
    void *vector;               /* by slot, as are `pivot` and `mass` */
    block_workspace *workspace; /* for each member of the team */
} factor_values;

typedef struct kkt_system kkt_system;

struct kkt_system {
    memory_pool pool;
    solve_run *run;
    const csc_matrix *a, *at, *q;
    int rows, columns, nodes;
    double entries, flops, factor_cost;

    int *place;      /* the pivot position of each of the n + m unknowns; -1 if eliminated */
    int *unknown;    /* its inverse */
    int *q_diagonal; /* where Q_jj is stored, or -1 */
    factor_layout layout;

    thread_team *team;

    /* A_E with its rows in pivot order. Its columns are those of `eliminated`, arranged in runs,
     * and each part of the layout has a range of them. */
    csc_matrix dropped;
    int *eliminated, *dropped_slot;
    int first_dropped[MOST_PARTS + 1];
    run_list runs;

    pair_targets short_pairs,
        thin_pairs; /* of the short eliminated columns, and of the thin ones */

    /* What the parts after the first add to the trunk is spilt behind the values of the factor, and
     * then taken to these places. */
    int *spill_target;
    int spills;

    /* The entries of A_K and -Q_KK off the diagonal, and their places in the factor. */
    int kept_entries;
    int *kept_target;
    double *kept_value;

    update_lists from_columns, from_supernodes; /* the former are the long eliminated ones */

    atomic_bool *finished; /* of each supernode */
    atomic_bool abandoned;

    bool unplanned; /* the run was stopped during the analysis, so there is no layout */
    bool factored;
    factor_kind kind;
    double *sign; /* that each pivot must have; 0 if its node is held */
    double *mass; /* the magnitudes that were summed into each pivot */
    factor_values values[2];
    const struct kkt_kernels *kernels[2]; /* by precision too, for this processor */

    /* For CHOLMOD: a matrix whose product with its transpose is the normal matrix, and the kept
     * columns that are not held. */
    bool suits_cholmod; /* these are sparse normal equations, with at most a border */
    cholesky_factor *cholesky;
    csc_matrix root;
    int border_count, border[MOST_BORDER];
    double *schur, *border_vector;

    /* Of krylov.c and of refine.c, made on first use. */
    double *krylov_step[MOST_KRYLOV_STEPS], *krylov_image[MOST_KRYLOV_STEPS], *krylov_residual;
    double *correction, *weighted_residual;
};

/* The numerical kernels, compiled for each precision and each instruction set. */
typedef struct kkt_kernels {
    size_t value_size;
    void (*weigh)(kkt_system *kkt, const double *diagonal); /* D_j, the signs and the own pivots */
    void (*factor)(kkt_system *kkt); /* sets `abandoned` if the run was stopped */
    void (*reduce)(const kkt_system *kkt, const double *right);
    void (*solve)(const kkt_system *kkt);
    void (*expand)(const kkt_system *kkt, double *vector);
} kkt_kernels;

/* Those of an instruction set that the processor lacks must not be called. */
const kkt_kernels *kkt_double_kernels(void);
const kkt_kernels *kkt_wide_kernels(void);
const kkt_kernels *kkt_double_avx2_kernels(void);
const kkt_kernels *kkt_wide_avx2_kernels(void);
const kkt_kernels *kkt_double_avx512_kernels(void);
const kkt_kernels *kkt_wide_avx512_kernels(void);

#endif
