#include "linalg/cholesky.h"

#include "linalg/dissection.h"

#include <cholmod.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Dense blocks pay from this many flops for each entry of L. */
static const double SUPERNODAL_FROM = 30;

/* CHOLMOD's own supernodal code opens OpenMP regions for each supernode, even on one thread. They
 * take as long as this many flops of its simplicial code. */
static const double CHOLMOD_SUPERNODE_FLOPS = 3e4;

/* METIS takes about as long as this many flops for each entry of the matrix in each of twenty
 * factorisations, and saves at most half of them. */
static const double METIS_FROM = 8000;

struct cholesky_state {
    cholmod_common common;
    cholmod_factor *symbolic, *numeric;
    cholmod_dense *solution, *forward, *scratch;
};

static mnqp_code failure(const cholmod_common *common, mnqp_error *error)
{
    if (common->status == CHOLMOD_OUT_OF_MEMORY) {
        return error_memory(error);
    }
    (void)error_set(error, MNQP_ERROR_LIBRARY, "CHOLMOD failed with status %d", common->status);
    return MNQP_ERROR_LIBRARY;
}

static cholmod_sparse view_of(const csc_matrix *matrix, int triangle, bool sorted)
{
    return (cholmod_sparse){.nrow = (size_t)matrix->rows,
                            .ncol = (size_t)matrix->columns,
                            .nzmax = (size_t)csc_entries(matrix),
                            .p = matrix->start,
                            .i = matrix->index,
                            .x = matrix->value,
                            .stype = triangle,
                            .itype = CHOLMOD_INT,
                            .xtype = CHOLMOD_REAL,
                            .dtype = CHOLMOD_DOUBLE,
                            .sorted = sorted,
                            .packed = true};
}

/* Analyses under the given order, or AMD's if it is NULL, and keeps the result if it has the fewest
 * flops so far. A factor with more entries than an int counts is passed over, and is no failure. */
static bool try_ordering(factor_analysis *analysis, const csc_matrix *upper, int order[])
{
    struct cholesky_state *state = analysis->state;
    cholmod_sparse matrix = view_of(upper, 1, false);
    matrix.xtype = CHOLMOD_PATTERN;
    state->common.nmethods = 1;
    state->common.method[0].ordering = order != NULL ? CHOLMOD_GIVEN : CHOLMOD_AMD;
    cholmod_factor *factor = cholmod_analyze_p(&matrix, order, NULL, 0, &state->common);
    if (factor == NULL) {
        return state->common.status == CHOLMOD_TOO_LARGE;
    }
    if (state->common.fl < analysis->flops) {
        cholmod_factor *previous = state->symbolic;
        state->symbolic = factor;
        factor = previous;
        analysis->flops = state->common.fl;
        analysis->entries = state->common.lnz;
    }
    (void)cholmod_free_factor(&factor, &state->common);
    return true;
}

static bool dissection_may_pay(const factor_analysis *analysis, const csc_matrix *upper)
{
    double dense_entries = 0.25 * upper->columns * upper->columns;
    return analysis->flops > METIS_FROM * csc_entries(upper) && csc_entries(upper) < dense_entries;
}

/* Where memory is too short for METIS, AMD's order stands if there is one. */
static mnqp_code try_dissection(factor_analysis *analysis, const csc_matrix *upper,
                                mnqp_error *error)
{
    mnqp_code code = MNQP_OK;
    int *order = calloc((size_t)upper->columns, sizeof *order);
    if (order == NULL || !dissection_order(upper, order)) {
        code = cholesky_fits(analysis) ? MNQP_OK : error_memory(error);
    } else if (!try_ordering(analysis, upper, order)) {
        code = failure(&analysis->state->common, error);
    }
    free(order);
    return code;
}

static void expose_structure(factor_analysis *analysis)
{
    const cholmod_factor *factor = analysis->state->symbolic;
    analysis->order = factor->Perm;
    analysis->column_count = factor->ColCount;
    if (factor->is_super) {
        analysis->supernodes = (int)factor->nsuper;
        analysis->first = factor->super;
        analysis->row_start = factor->pi;
        analysis->value_start = factor->px;
        analysis->rows = factor->s;
    }
}

mnqp_code cholesky_analyse(const csc_matrix *upper, factor_analysis *analysis, mnqp_error *error)
{
    *analysis = (factor_analysis){.size = upper->columns, .flops = INFINITY};
    analysis->state = calloc(1, sizeof *analysis->state);
    if (analysis->state == NULL) {
        return error_memory(error);
    }
    cholmod_common *common = &analysis->state->common;
    (void)cholmod_start(common);
    common->print = 0;
    common->final_ll = true; /* LDL' would let a negative pivot pass */
    common->quick_return_if_not_posdef = true;
    common->supernodal_switch = SUPERNODAL_FROM;

    mnqp_code code = try_ordering(analysis, upper, NULL) ? MNQP_OK : failure(common, error);
    if (code == MNQP_OK && dissection_may_pay(analysis, upper)) {
        code = try_dissection(analysis, upper, error);
    }
    if (code != MNQP_OK || !cholesky_fits(analysis)) {
        cholesky_free(analysis);
        return code;
    }
    (void)cholmod_free_work(common);
    expose_structure(analysis);
    return MNQP_OK;
}

bool cholesky_fits(const factor_analysis *analysis)
{
    return analysis->state != NULL && analysis->state->symbolic != NULL;
}

void cholesky_free(factor_analysis *analysis)
{
    struct cholesky_state *state = analysis->state;
    if (state != NULL) {
        (void)cholmod_free_factor(&state->symbolic, &state->common);
        (void)cholmod_free_factor(&state->numeric, &state->common);
        (void)cholmod_free_dense(&state->solution, &state->common);
        (void)cholmod_free_dense(&state->forward, &state->common);
        (void)cholmod_free_dense(&state->scratch, &state->common);
        (void)cholmod_finish(&state->common);
        free(state);
    }
    *analysis = (factor_analysis){0};
}

double cholesky_cost(const factor_analysis *analysis)
{
    double factorization = analysis->supernodes > 0
                               ? 0.04 * analysis->flops + 10 * analysis->entries
                               : 0.35 * analysis->flops + 2 * analysis->entries;
    return factorization + 5 * analysis->entries + 20.0 * analysis->size;
}

/* A copy of the symbolic factor for matrices that are already permuted. */
static cholmod_factor *factor_in_pivot_order(const factor_analysis *analysis)
{
    struct cholesky_state *state = analysis->state;
    cholmod_factor *factor = cholmod_copy_factor(state->symbolic, &state->common);
    if (factor != NULL && analysis->flops < CHOLMOD_SUPERNODE_FLOPS * analysis->supernodes &&
        !cholmod_change_factor(CHOLMOD_PATTERN, true, false, true, true, factor, &state->common)) {
        (void)cholmod_free_factor(&factor, &state->common);
    }
    if (factor != NULL) {
        int *order = factor->Perm;
        for (size_t k = 0; k < factor->n; k++) {
            order[k] = (int)k;
        }
        factor->ordering = CHOLMOD_NATURAL;
    }
    return factor;
}

mnqp_code cholesky_factor(factor_analysis *analysis, const csc_matrix *lower, bool *definite,
                          mnqp_error *error)
{
    struct cholesky_state *state = analysis->state;
    if (state->numeric == NULL) {
        state->numeric = factor_in_pivot_order(analysis);
    }
    cholmod_sparse matrix = view_of(lower, -1, true);
    if (state->numeric == NULL || !cholmod_factorize(&matrix, state->numeric, &state->common) ||
        state->common.status < CHOLMOD_OK) {
        return failure(&state->common, error);
    }
    *definite = state->numeric->minor == state->numeric->n;
    return MNQP_OK;
}

mnqp_code cholesky_solve(factor_analysis *analysis, double *vector, mnqp_error *error)
{
    struct cholesky_state *state = analysis->state;
    size_t size = (size_t)analysis->size;
    cholmod_dense right = {.nrow = size,
                           .ncol = 1,
                           .nzmax = size,
                           .d = size,
                           .x = vector,
                           .xtype = CHOLMOD_REAL,
                           .dtype = CHOLMOD_DOUBLE};
    if (!cholmod_solve2(CHOLMOD_LDLt, state->numeric, &right, NULL, &state->solution, NULL,
                        &state->forward, &state->scratch, &state->common)) {
        return failure(&state->common, error);
    }
    memcpy(vector, state->solution->x, size * sizeof *vector);
    return MNQP_OK;
}

static int count_negative_pivots(const cholmod_factor *factor)
{
    const int *start = factor->p;
    const double *value = factor->x;
    int count = 0;
    for (size_t j = 0; j < factor->n; j++) {
        count += j >= factor->minor || !(value[start[j]] > 0);
    }
    return count;
}

mnqp_code cholesky_count_below(const csc_matrix *matrix, int count, const double level[],
                               int below[], mnqp_error *error)
{
    cholmod_common common;
    (void)cholmod_start(&common);
    common.print = 0;
    common.supernodal = CHOLMOD_SIMPLICIAL;
    common.nmethods = 1;
    common.method[0].ordering = CHOLMOD_AMD;
    cholmod_sparse view = view_of(matrix, 1, true);
    cholmod_factor *factor = cholmod_analyze(&view, &common);
    bool done = factor != NULL;
    for (int k = 0; done && k < count; k++) {
        double shift[2] = {-level[k], 0};
        done = cholmod_factorize_p(&view, shift, NULL, 0, factor, &common) &&
               common.status >= CHOLMOD_OK;
        below[k] = done ? count_negative_pivots(factor) : 0;
    }
    mnqp_code code = done ? MNQP_OK : failure(&common, error);
    (void)cholmod_free_factor(&factor, &common);
    (void)cholmod_finish(&common);
    return code;
}
