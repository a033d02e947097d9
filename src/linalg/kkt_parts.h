/* The inside of a kkt_system, shared by the files that build, factorise and refine it.
 *
 * A column with no off-diagonal entry in Q may be eliminated: x_j = D_j (a_j'y - f_j), where
 * D_j = 1 / (Q_jj + Theta_j). What remains is the reduced matrix, quasi-definite, whose nodes are
 * the rows and the kept columns:
 *
 *     [ Delta + A_E D A_E'   A_K                ]
 *     [ A_K'                 -(Q_KK + Theta_K)  ]
 *
 * Eliminating all columns gives the normal equations, and none the augmented system. */
#ifndef LINALG_KKT_PARTS_H
#define LINALG_KKT_PARTS_H

#include "linalg/cholesky.h"
#include "linalg/kkt.h"

/* The rows of a column-by-column L: row k has its entries at position[start[k]] onwards. */
typedef struct {
    int *start, *column, *position;
} row_links;

/* The values of a factorisation in one precision; the pointers are to double or to wide. */
typedef struct {
    void *matrix;           /* the reduced matrix, on the pattern `reduced` */
    void *factor;           /* L, with a unit diagonal */
    void *pivot, *inverse;  /* its D, and the reciprocals */
    void *eliminated_scale; /* D_j */
    void *vector, *gathered, *update, *scaled, *batch;
} factor_values;

enum { UPDATE_WIDTH = 96, BATCH_WIDTH = 64, PANEL_WIDTH = 192, MOST_KRYLOV_STEPS = 40 };
enum { MOST_BORDER = 64 }; /* each such column costs a solve in every factorisation */

struct kkt_system {
    memory_pool pool;
    solve_run *run;
    const csc_matrix *a, *at, *q;
    int rows, columns, nodes;

    int *place;         /* the pivot position of each of the n + m unknowns; -1 if eliminated */
    int *unknown;       /* its inverse */
    int *q_diagonal;    /* where Q_jj is stored, or -1 */
    csc_matrix reduced; /* lower triangle in pivot order, with the entries of A_K and -Q_KK */
    csc_matrix dropped; /* A_E, with rows in pivot order; a kept column is empty */
    row_links dropped_rows;

    /* Eliminated columns that are nearly full are multiplied out by BLAS. */
    int panel_columns;
    bool *in_panel;
    double *panel, *panel_product;

    factor_analysis analysis;
    csc_matrix lower; /* the pattern of L below the diagonal, if there are no supernodes */
    row_links lower_rows;
    int *supernode_of, *waiting, *next_waiting, *progress, *local_row;
    int tallest, widest;

    factor_kind kind;
    bool factored;
    int indefinite_column;
    bool *held;   /* by pivot position */
    double *mass; /* the magnitudes that were summed into each pivot */
    factor_values values[2];
    const struct kkt_kernels *kernels[2]; /* by precision too, for this processor */

    /* The kept columns that are not held, where CHOLMOD factorised without them. */
    int border_count, border[MOST_BORDER];
    double *schur, *border_vector;

    /* Of krylov.c and of refine.c, made on first use. */
    double *krylov_step[MOST_KRYLOV_STEPS], *krylov_image[MOST_KRYLOV_STEPS], *krylov_residual;
    double *correction, *weighted_residual;
};

static inline bool kkt_have_vector(kkt_system *kkt, double **vector)
{
    *vector = *vector != NULL ? *vector : POOL_ARRAY(&kkt->pool, double, kkt->columns + kkt->rows);
    return *vector != NULL;
}

/* Chooses the eliminated columns and the pivot order, and builds every pattern above. */
mnqp_code kkt_plan(kkt_system *kkt);
bool kkt_plan_factor(kkt_system *kkt, const csc_matrix *upper);

/* From the assembled matrix; sets `factored` unless it is not definite in double. */
mnqp_code kkt_factor_by_cholmod(kkt_system *kkt, const double *diagonal);
mnqp_code kkt_solve_with_border(kkt_system *kkt, double *vector);
mnqp_code kkt_solve_reduced(kkt_system *kkt, double *vector); /* without the border */

/* The numerical kernels, compiled for each precision, with and without AVX2 and FMA. */
typedef struct kkt_kernels {
    size_t value_size;
    void (*assemble)(kkt_system *kkt, const double *diagonal);
    bool (*factor)(kkt_system *kkt); /* false if the run was stopped */
    void (*reduce)(const kkt_system *kkt, const double *right);
    void (*solve)(const kkt_system *kkt);
    void (*expand)(const kkt_system *kkt, double *vector);
} kkt_kernels;

/* panel_product = the lower triangle of A_P D A_P' over the columns P of the panel. */
void kkt_multiply_panel(kkt_system *kkt);

const kkt_kernels *kkt_double_kernels(void);
const kkt_kernels *kkt_wide_kernels(void);
const kkt_kernels *kkt_double_avx2_kernels(void);
const kkt_kernels *kkt_wide_avx2_kernels(void);

#endif
