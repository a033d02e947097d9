#include "linalg/blas_buffer.h"
#include "linalg/kkt_parts.h"
#include "model/dispatch.h"

#include <stdlib.h>
#include <string.h>

static bool find_q_diagonal(kkt_system *kkt)
{
    const csc_matrix *q = kkt->q;
    kkt->q_diagonal = POOL_ARRAY(&kkt->pool, int, kkt->columns);
    for (int j = 0; kkt->q_diagonal != NULL && j < kkt->columns; j++) {
        kkt->q_diagonal[j] = -1;
        for (int p = q->start[j]; p < q->start[j + 1] && q->index[p] <= j; p++) {
            kkt->q_diagonal[j] = q->index[p] == j ? p : -1;
        }
    }
    return kkt->q_diagonal != NULL;
}

mnqp_code kkt_new(const csc_matrix *a, const csc_matrix *at, const csc_matrix *q, solve_run *run,
                  kkt_system **system)
{
    kkt_system *kkt = calloc(1, sizeof *kkt);
    *system = NULL;
    if (kkt == NULL) {
        return error_memory(run->error);
    }
    bool avx2 = processor_runs_avx2_variant();
    kkt->kernels[0] = avx2 ? kkt_double_avx2_kernels() : kkt_double_kernels();
    kkt->kernels[1] = avx2 ? kkt_wide_avx2_kernels() : kkt_wide_kernels();
    kkt->run = run;
    kkt->a = a;
    kkt->at = at;
    kkt->q = q;
    kkt->rows = a->rows;
    kkt->columns = a->columns;
    mnqp_code code = find_q_diagonal(kkt) ? kkt_plan(kkt) : error_memory(run->error);
    if (code != MNQP_OK) {
        kkt_free(kkt);
        return code;
    }
    RUN_LOG(run, "  factor: %d of %d columns eliminated, %.0f entries, %.2g flops, %s",
            kkt->columns + kkt->rows - kkt->nodes, kkt->columns, kkt->analysis.entries,
            kkt->analysis.flops, kkt->analysis.supernodes > 0 ? "supernodal" : "simplicial");
    *system = kkt;
    return MNQP_OK;
}

void kkt_free(kkt_system *kkt)
{
    if (kkt != NULL) {
        cholesky_free(&kkt->analysis);
        pool_release(&kkt->pool);
        free(kkt);
    }
}

static const kkt_kernels *kernels_of(const kkt_system *kkt)
{
    return kkt->kernels[kkt->kind == FACTOR_WIDE];
}

static bool allocate_values(kkt_system *kkt, factor_values *values, size_t size)
{
    const factor_analysis *analysis = &kkt->analysis;
    memory_pool *pool = &kkt->pool;
    size_t nodes = (size_t)kkt->nodes;
    int entries = analysis->supernodes > 0 ? analysis->value_start[analysis->supernodes]
                                           : csc_entries(&kkt->lower);
    size_t width = (size_t)(kkt->widest < UPDATE_WIDTH ? kkt->widest : UPDATE_WIDTH);
    values->matrix = pool_take(pool, (size_t)csc_entries(&kkt->reduced), size);
    values->factor = pool_take(pool, (size_t)entries, size);
    values->pivot = pool_take(pool, nodes, size);
    values->inverse = pool_take(pool, nodes, size);
    values->eliminated_scale = pool_take(pool, (size_t)kkt->columns, size);
    values->vector = pool_take(pool, nodes, size);
    values->gathered = pool_take(pool, (size_t)kkt->tallest, size);
    values->update = pool_take(pool, (size_t)kkt->tallest * width, size);
    values->scaled = pool_take(pool, (size_t)(kkt->widest + BATCH_WIDTH) * width, size);
    values->batch = pool_take(pool, (size_t)kkt->tallest * BATCH_WIDTH, size);
    if (kkt->mass == NULL) {
        size_t panel_rows = kkt->panel_columns > 0 ? (size_t)kkt->rows : 0;
        kkt->mass = POOL_ARRAY(pool, double, nodes);
        kkt->held = POOL_ARRAY(pool, bool, nodes);
        kkt->panel = POOL_ARRAY(pool, double, panel_rows *PANEL_WIDTH);
        kkt->panel_product = POOL_ARRAY(pool, double, panel_rows *panel_rows);
    }
    return !pool->failed;
}

bool kkt_is_definite(const kkt_system *kkt)
{
    return kkt->nodes == kkt->rows;
}

mnqp_code kkt_factor(kkt_system *kkt, const double *diagonal, factor_kind kind)
{
    kkt->kind = kind;
    kkt->indefinite_column = -1;
    factor_values *values = &kkt->values[kind == FACTOR_WIDE];
    const kkt_kernels *kernels = kernels_of(kkt);
    bool uses_blas = kkt->analysis.supernodes > 0 || kkt->panel_columns > 0;
    if (kkt->pool.failed || (uses_blas && !blas_claim_buffer()) ||
        (values->matrix == NULL && !allocate_values(kkt, values, kernels->value_size))) {
        return error_memory(kkt->run->error);
    }
    run_count_factorization(kkt->run);
    kkt->factored = false;
    kkt->border_count = 0;
    if (kind == FACTOR_CHOLMOD && kkt->rows > 0 && kkt->nodes - kkt->rows <= MOST_BORDER &&
        (kkt_is_definite(kkt) || kkt->nodes - kkt->rows < kkt->columns)) {
        kernels->assemble(kkt, diagonal);
        TRY(kkt_factor_by_cholmod(kkt, diagonal));
    }
    if (kkt->factored) {
        run_count_cholmod(kkt->run);
    } else {
        kkt->kind = kind == FACTOR_WIDE ? FACTOR_WIDE : FACTOR_DOUBLE;
        kkt->border_count = 0;
        kernels->assemble(kkt, diagonal);
        kkt->factored = kernels->factor(kkt);
    }
    return MNQP_OK;
}

int kkt_indefinite_column(const kkt_system *kkt)
{
    return kkt->indefinite_column;
}

mnqp_code kkt_solve(kkt_system *kkt, double *vector)
{
    if (!kkt->factored) {
        memset(vector, 0, (size_t)(kkt->columns + kkt->rows) * sizeof *vector);
        return MNQP_OK;
    }
    return kkt->border_count > 0 ? kkt_solve_with_border(kkt, vector)
                                 : kkt_solve_reduced(kkt, vector);
}

mnqp_code kkt_solve_reduced(kkt_system *kkt, double *vector)
{
    const kkt_kernels *kernels = kernels_of(kkt);
    kernels->reduce(kkt, vector);
    if (kkt->kind == FACTOR_CHOLMOD) {
        TRY(cholesky_solve(&kkt->analysis, kkt->values[0].vector, kkt->run->error));
    } else {
        kernels->solve(kkt);
    }
    kernels->expand(kkt, vector);
    return MNQP_OK;
}

double kkt_factor_effort(const kkt_system *kkt)
{
    double solve = 1.5 * kkt->analysis.entries + 2.0 * csc_entries(kkt->a) +
                   12.0 * (kkt->columns + kkt->rows) + 1;
    double panel = 0.025 * kkt->panel_columns * kkt->rows * kkt->rows;
    return (cholesky_cost(&kkt->analysis) - 5 * kkt->analysis.entries + panel) / solve;
}
