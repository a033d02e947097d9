/* CHOLMOD's Cholesky where a few dense columns K were kept out of the normal equations M. They come
 * back as a correction of low rank:
 *
 *     S = Q_KK + Theta_K + A_K' M^-1 A_K,    x_K = S^-1 (A_K' M^-1 g - f_K),    y = M^-1 (g - A_K
 * x_K). */
#include "linalg/blas_buffer.h"
#include "linalg/dense.h"
#include "linalg/kkt_parts.h"
#include "linalg/products.h"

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

mnqp_code kkt_factor_by_cholmod(kkt_system *kkt, const double *diagonal)
{
    if (!kkt_is_definite(kkt)) {
        kkt->schur = kkt->schur != NULL ? kkt->schur
                                        : POOL_ARRAY(&kkt->pool, double, MOST_BORDER *MOST_BORDER);
        bool ready =
            kkt_have_vector(kkt, &kkt->border_vector) && kkt->schur != NULL && blas_claim_buffer();
        TRY(ready ? MNQP_OK : error_memory(kkt->run->error));
    }
    /* M is the reduced matrix with the identity in the place of the kept columns. */
    csc_matrix matrix = kkt->reduced;
    matrix.value = kkt->values[0].matrix;
    for (int k = 0; !kkt_is_definite(kkt) && k < kkt->nodes; k++) {
        bool kept = kkt->unknown[k] < kkt->columns;
        for (int p = matrix.start[k]; p < matrix.start[k + 1]; p++) {
            bool coupled = kept || kkt->unknown[matrix.index[p]] < kkt->columns;
            matrix.value[p] = coupled ? p == matrix.start[k] : matrix.value[p];
        }
        if (kept && !kkt->held[k]) {
            kkt->border[kkt->border_count++] = kkt->unknown[k];
        }
    }
    TRY(cholesky_factor(&kkt->analysis, &matrix, &kkt->factored, kkt->run->error));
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
