#include "linalg/factor/cholesky.h"

#include "linalg/dense/blas_buffer.h"

#include <cholmod.h>
#include <stdlib.h>
#include <string.h>

/* Dense blocks pay from this many flops for each entry of L. It is more than CHOLMOD's default,
 * since its supernodal code opens OpenMP regions for each supernode, even on one thread. */
static const double SUPERNODAL_FROM = 80;

struct cholesky_factor {
    cholmod_common common;
    cholmod_factor *numeric;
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

static cholmod_sparse view_of(const csc_matrix *matrix, int triangle)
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
                            .sorted = true,
                            .packed = true};
}

static mnqp_code analyse(cholmod_sparse matrix, int ordering, cholesky_factor **factor,
                         mnqp_error *error)
{
    cholesky_factor *state = calloc(1, sizeof *state);
    *factor = NULL;
    if (state == NULL) {
        return error_memory(error);
    }
    cholmod_common *common = &state->common;
    (void)cholmod_start(common);
    common->print = 0;
    common->final_ll = true; /* LDL' would let a negative pivot pass */
    common->quick_return_if_not_posdef = true;
    common->supernodal_switch = SUPERNODAL_FROM;
    common->nmethods = 1;
    common->method[0].ordering = ordering;
    state->numeric = cholmod_analyze(&matrix, common);
    if (state->numeric == NULL || (state->numeric->is_super && !blas_claim_buffer())) {
        mnqp_code code = state->numeric == NULL ? failure(common, error) : error_memory(error);
        cholesky_free(state);
        return code;
    }
    *factor = state;
    return MNQP_OK;
}

mnqp_code cholesky_analyse(const csc_matrix *root, cholesky_factor **factor, mnqp_error *error)
{
    return analyse(view_of(root, 0), CHOLMOD_NATURAL, factor, error);
}

mnqp_code cholesky_try_shifted(cholesky_factor **factor, const csc_matrix *matrix, double shift,
                               int *failed, mnqp_error *error)
{
    cholmod_sparse view = view_of(matrix, 1);
    bool is_full = 2.0 * csc_entries(matrix) > (double)matrix->rows * matrix->columns;
    TRY(*factor == NULL ? analyse(view, is_full ? CHOLMOD_NATURAL : CHOLMOD_AMD, factor, error)
                        : MNQP_OK);
    cholmod_factor *numeric = (*factor)->numeric;
    cholmod_common *common = &(*factor)->common;
    common->quick_return_if_not_posdef = false; /* which would name a supernode's first column */
    double beta[2] = {shift, 0};
    if (!cholmod_factorize_p(&view, beta, NULL, 0, numeric, common) ||
        common->status < CHOLMOD_OK) {
        return failure(common, error);
    }
    *failed = numeric->minor < numeric->n ? ((const int *)numeric->Perm)[numeric->minor] : -1;
    return MNQP_OK;
}

void cholesky_free(cholesky_factor *state)
{
    if (state != NULL) {
        (void)cholmod_free_factor(&state->numeric, &state->common);
        (void)cholmod_free_dense(&state->solution, &state->common);
        (void)cholmod_free_dense(&state->forward, &state->common);
        (void)cholmod_free_dense(&state->scratch, &state->common);
        (void)cholmod_finish(&state->common);
        free(state);
    }
}

mnqp_code cholesky_factorize(cholesky_factor *state, const csc_matrix *root, bool *definite,
                             mnqp_error *error)
{
    cholmod_sparse matrix = view_of(root, 0);
    if (!cholmod_factorize(&matrix, state->numeric, &state->common) ||
        state->common.status < CHOLMOD_OK) {
        return failure(&state->common, error);
    }
    *definite = state->numeric->minor == state->numeric->n;
    return MNQP_OK;
}

mnqp_code cholesky_solve(cholesky_factor *state, double *vector, mnqp_error *error)
{
    size_t size = state->numeric->n;
    cholmod_dense right = {.nrow = size,
                           .ncol = 1,
                           .nzmax = size,
                           .d = size,
                           .x = vector,
                           .xtype = CHOLMOD_REAL,
                           .dtype = CHOLMOD_DOUBLE};
    if (!cholmod_solve2(CHOLMOD_A, state->numeric, &right, NULL, &state->solution, NULL,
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

/* cholmod_factorize_p, a few rows at a time. `upper` is in the factor's order. */
static bool factorize_by_rows(cholmod_sparse *upper, double level, cholmod_factor *factor,
                              cholmod_common *common, solve_run *run)
{
    enum { ROWS_PER_POLL = 16 };
    double shift[2] = {-level, 0};
    bool done = true;
    for (size_t row = 0; done && row < factor->n && !run_must_stop(run); row += ROWS_PER_POLL) {
        size_t end = row + ROWS_PER_POLL < factor->n ? row + ROWS_PER_POLL : factor->n;
        done = cholmod_rowfac(upper, NULL, shift, row, end, factor, common) &&
               common->status >= CHOLMOD_OK;
        if (factor->minor < end) {
            break;
        }
    }
    return done;
}

mnqp_code cholesky_count_below(const csc_matrix *matrix, int count, const double level[],
                               int below[], solve_run *run)
{
    cholmod_common common;
    (void)cholmod_start(&common);
    common.print = 0;
    common.supernodal = CHOLMOD_SIMPLICIAL;
    common.nmethods = 1;
    common.method[0].ordering = CHOLMOD_AMD;
    cholmod_sparse view = view_of(matrix, -1);
    cholmod_factor *factor = cholmod_analyze(&view, &common);
    cholmod_sparse *upper =
        factor != NULL ? cholmod_ptranspose(&view, 2, factor->Perm, NULL, 0, &common) : NULL;
    bool done = upper != NULL;
    for (int k = 0; done && k < count; k++) {
        done = factorize_by_rows(upper, level[k], factor, &common, run);
        below[k] = done && !run->stopped ? count_negative_pivots(factor) : 0;
    }
    mnqp_code code = done ? MNQP_OK : failure(&common, run->error);
    (void)cholmod_free_sparse(&upper, &common);
    (void)cholmod_free_factor(&factor, &common);
    (void)cholmod_finish(&common);
    return code;
}
