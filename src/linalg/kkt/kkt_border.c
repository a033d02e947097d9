/* CHOLMOD's Cholesky where a few dense columns K were kept out of the normal equations M. They come
 * back as a correction of low rank:
 *
 *     S = Q_KK + Theta_K + A_K' M^-1 A_K,    x_K = S^-1 (A_K' M^-1 g - f_K),    y = M^-1 (g - A_K
 * x_K). */
#include "base/products.h"
#include "linalg/dense/blas_buffer.h"
#include "linalg/dense/dense.h"
#include "linalg/kkt/kkt_parts.h"

#include <limits.h>
#include <string.h>

static void add_column(const kkt_system *kkt, int j, double factor, double *vector)
{
    for (int p = kkt->a->start[j]; p < kkt->a->start[j + 1]; p++) {
        vector[kkt->columns + kkt->a->index[p]] += factor * kkt->a->value[p];
    }
}

static mnqp_code factor_schur(kkt_system *kkt, const double *diagonal)
{
    int count = kkt->border_count;
    for (int c = 0; c < count; c++) {
        memset(kkt->border_vector, 0, (size_t)(kkt->columns + kkt->rows) * sizeof(double));
        add_column(kkt, kkt->border[c], 1, kkt->border_vector);
        TRY(kkt_solve_reduced(kkt, kkt->border_vector));
        for (int r = 0; r <= c; r++) {
            kkt->schur[dense_at(count, r, c)] =
                column_dot(kkt->a, kkt->border[r], kkt->border_vector + kkt->columns) +
                csc_entry(kkt->q, kkt->border[r], kkt->border[c]) +
                (r == c ? diagonal[kkt->border[c]] : 0);
        }
    }
    kkt->factored = dense_cholesky(count, kkt->schur) < 0;
    return MNQP_OK;
}

/* M = R R' for R = [A_E D^1/2, Delta^1/2], with the identity in the place of the kept columns. */
static mnqp_code analyse_root(kkt_system *kkt)
{
    const csc_matrix *dropped = &kkt->dropped;
    csc_matrix *root = &kkt->root;
    int entries = csc_entries(dropped);
    kkt->schur = POOL_ARRAY(&kkt->pool, double, MOST_BORDER *MOST_BORDER);
    if (entries > INT_MAX - kkt->nodes || !kkt_have_vector(kkt, &kkt->border_vector) ||
        !csc_new(root, kkt->nodes, dropped->columns + kkt->nodes, entries + kkt->nodes,
                 &kkt->pool) ||
        kkt->pool.failed || (!kkt_is_definite(kkt) && !blas_claim_buffer())) {
        return error_memory(kkt->run->error);
    }
    memcpy(root->start, dropped->start, ((size_t)dropped->columns + 1) * sizeof *root->start);
    memcpy(root->index, dropped->index, (size_t)entries * sizeof *root->index);
    for (int k = 0; k < kkt->nodes; k++) {
        root->index[entries + k] = k;
        root->start[dropped->columns + k + 1] = entries + k + 1;
    }
    return cholesky_analyse(root, &kkt->cholesky, kkt->run->error);
}

static void fill_root(kkt_system *kkt, const double *diagonal)
{
    const csc_matrix *dropped = &kkt->dropped;
    const double *scale = kkt->values[0].eliminated_scale;
    double *own = kkt->root.value + csc_entries(dropped);
    memset(own, 0, (size_t)kkt->nodes * sizeof *own);
    for (int j = 0; j < dropped->columns; j++) {
        double factor = sqrt(scale[j]);
        for (int p = dropped->start[j]; p < dropped->start[j + 1]; p++) {
            double entry = factor * dropped->value[p] * kkt->sign[dropped->index[p]];
            kkt->root.value[p] = entry;
            own[dropped->index[p]] += DOUBLE_DIAGONAL_LIFT * entry * entry;
        }
    }
    for (int k = 0; k < kkt->nodes; k++) {
        own[k] = kkt->sign[k] > 0 ? sqrt(own[k] + diagonal[kkt->unknown[k]]) : 1;
        if (kkt->sign[k] < 0) {
            kkt->border[kkt->border_count++] = kkt->unknown[k];
        }
    }
}

mnqp_code kkt_factor_by_cholmod(kkt_system *kkt, const double *diagonal)
{
    if (kkt->cholesky == NULL) {
        TRY(analyse_root(kkt));
    }
    fill_root(kkt, diagonal);
    TRY(cholesky_factorize(kkt->cholesky, &kkt->root, &kkt->factored, kkt->run->error));
    return kkt->factored ? factor_schur(kkt, diagonal) : MNQP_OK;
}

mnqp_code kkt_solve_with_border(kkt_system *kkt, double *vector)
{
    int count = kkt->border_count;
    double x[MOST_BORDER];
    memcpy(kkt->border_vector, vector, (size_t)(kkt->columns + kkt->rows) * sizeof *vector);
    TRY(kkt_solve_reduced(kkt, kkt->border_vector));
    for (int c = 0; c < count; c++) {
        x[c] = column_dot(kkt->a, kkt->border[c], kkt->border_vector + kkt->columns) -
               vector[kkt->border[c]];
    }
    dense_triangle_solve(count, count, kkt->schur, DENSE_TRANSPOSED, x);
    dense_triangle_solve(count, count, kkt->schur, DENSE_PLAIN, x);
    for (int c = 0; c < count; c++) {
        add_column(kkt, kkt->border[c], -x[c], vector);
    }
    TRY(kkt_solve_reduced(kkt, vector));
    for (int c = 0; c < count; c++) {
        vector[kkt->border[c]] = x[c];
    }
    return MNQP_OK;
}
