#include "base/dispatch.h"
#include "linalg/kkt/kkt_parts.h"

#include <limits.h>
#include <stdint.h>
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

static void choose_kernels(kkt_system *kkt)
{
    kernel_choice choice = options_kernels(kkt->run->options);
    if (choice == KERNELS_AVX512) {
        kkt->kernels[0] = kkt_double_avx512_kernels();
        kkt->kernels[1] = kkt_wide_avx512_kernels();
    } else if (choice == KERNELS_AVX2) {
        kkt->kernels[0] = kkt_double_avx2_kernels();
        kkt->kernels[1] = kkt_wide_avx2_kernels();
    } else {
        kkt->kernels[0] = kkt_double_kernels();
        kkt->kernels[1] = kkt_wide_kernels();
    }
}

mnqp_code kkt_new(const csc_matrix *a, const csc_matrix *at, const csc_matrix *q, kkt_hint hint,
                  solve_run *run, kkt_system **system)
{
    kkt_system *kkt = calloc(1, sizeof *kkt);
    *system = NULL;
    if (kkt == NULL) {
        return error_memory(run->error);
    }
    kkt->run = run;
    choose_kernels(kkt);
    kkt->a = a;
    kkt->at = at;
    kkt->q = q;
    kkt->rows = a->rows;
    kkt->columns = a->columns;
    mnqp_code code = find_q_diagonal(kkt) ? kkt_plan(kkt, hint) : error_memory(run->error);
    if (code == MNQP_OK && !kkt->unplanned && !kkt_index(kkt)) {
        code = error_memory(run->error);
    }
    if (code != MNQP_OK) {
        kkt_free(kkt);
        return code;
    }
    RUN_LOG(run, "  factor: %d of %d columns eliminated, %.0f entries, %.2g flops, %d supernodes",
            kkt->dropped.columns, kkt->columns, kkt->entries, kkt->flops, kkt->layout.supernodes);
    *system = kkt;
    return MNQP_OK;
}

void kkt_free(kkt_system *kkt)
{
    if (kkt != NULL) {
        team_free(kkt->team);
        cholesky_free(kkt->cholesky);
        pool_release(&kkt->pool);
        free(kkt);
    }
}

static const kkt_kernels *kernels_of(const kkt_system *kkt)
{
    return kkt->kernels[kkt->kind == FACTOR_WIDE];
}

/* A strip of doubles then lies in one line of the cache. */
static void *take_aligned(memory_pool *pool, size_t count, size_t size)
{
    const size_t line = STRIP * sizeof(double);
    char *bytes = pool_take(pool, count + STRIP, size);
    return bytes != NULL ? bytes + (line - (uintptr_t)bytes % line) % line : NULL;
}

static bool allocate_values(kkt_system *kkt, factor_values *values, size_t size)
{
    const factor_layout *layout = &kkt->layout;
    memory_pool *pool = &kkt->pool;
    size_t nodes = (size_t)kkt->nodes;
    size_t slots = (size_t)layout_slots(layout);
    size_t widest = (size_t)whole_strips(layout->widest);
    size_t deepest = widest > BATCH_WIDTH ? widest : BATCH_WIDTH;
    size_t tallest = (size_t)whole_strips(layout->tallest);
    values->factor = take_aligned(pool, (size_t)layout->values + (size_t)kkt->spills, size);
    values->pivot = pool_take(pool, slots, size);
    values->inverse = pool_take(pool, nodes, size);
    values->eliminated_scale = pool_take(pool, (size_t)kkt->dropped.columns, size);
    values->vector = pool_take(pool, slots, size);
    values->workspace = POOL_ARRAY(pool, block_workspace, layout->parts);
    for (int t = 0; !pool->failed && layout->supernodes > 0 && t < layout->parts; t++) {
        values->workspace[t].local_row = POOL_ARRAY(pool, int, nodes);
        values->workspace[t].scaled = take_aligned(pool, (widest + STRIP) * deepest, size);
        values->workspace[t].batch = take_aligned(pool, tallest * BATCH_WIDTH, size);
    }
    if (kkt->mass == NULL) {
        POOL_VECTORS(pool, slots, &kkt->mass, &kkt->sign);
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
    if (kkt->unplanned) {
        return MNQP_OK;
    }
    factor_values *values = &kkt->values[kind == FACTOR_WIDE];
    const kkt_kernels *kernels = kernels_of(kkt);
    if (kkt->pool.failed ||
        (values->factor == NULL && !allocate_values(kkt, values, kernels->value_size))) {
        return error_memory(kkt->run->error);
    }
    run_count_factorization(kkt->run);
    kkt->factored = false;
    kkt->border_count = 0;
    kernels->weigh(kkt, diagonal);
    if (kind == FACTOR_CHOLMOD && kkt->suits_cholmod) {
        TRY(kkt_factor_by_cholmod(kkt, diagonal));
    }
    if (kkt->factored) {
        run_count_cholmod(kkt->run);
    } else {
        kkt->kind = kind == FACTOR_WIDE ? FACTOR_WIDE : FACTOR_DOUBLE;
        kkt->border_count = 0;
        kkt->abandoned = false;
        kernels_of(kkt)->factor(kkt);
        kkt->factored = !kkt->abandoned;
    }
    return MNQP_OK;
}

thread_team *kkt_team(const kkt_system *kkt)
{
    return kkt->team;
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
        double *reduced = kkt->values[0].vector;
        for (int k = 0; k < kkt->nodes; k++) {
            reduced[k] = kkt->sign[k] != 0 ? reduced[k] : 0;
        }
        TRY(cholesky_solve(kkt->cholesky, reduced, kkt->run->error));
    } else {
        kernels->solve(kkt);
    }
    kernels->expand(kkt, vector);
    return MNQP_OK;
}

double kkt_factor_effort(const kkt_system *kkt)
{
    double solve = kkt->entries + 1.5 * csc_entries(kkt->a) + 8.0 * (kkt->columns + kkt->rows) + 1;
    return kkt->factor_cost / solve;
}
