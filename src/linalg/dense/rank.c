#include "linalg/dense/rank.h"

#include "base/products.h"
#include "linalg/dense/blas_buffer.h"
#include "model/noise.h"

void dpstrf_(const char *triangle, const int *size, double *matrix, const int *stride, int *order,
             int *rank, const double *tolerance, double *work, int *info, size_t triangle_length);
void dgeqp3_(const int *rows, const int *columns, double *matrix, const int *stride, int *order,
             double *reflectors, double *work, const int *work_size, int *info);

static mnqp_code finish(memory_pool *pool, int info, mnqp_error *error)
{
    bool failed = pool->failed;
    pool_release(pool);
    if (failed) {
        return error_memory(error);
    }
    return info < 0 ? error_set(error, MNQP_ERROR_LIBRARY, "LAPACK refused argument %d", -info)
                    : MNQP_OK;
}

mnqp_code rank_factor_semidefinite(double *matrix, int size, int *order, int *rank,
                                   mnqp_error *error)
{
    memory_pool pool = {0};
    double *work = POOL_ARRAY(&pool, double, 2 * size);
    double tolerance = noise_of_pivots(size);
    int info = 0;
    pool.failed = pool.failed || !blas_claim_buffer();
    if (!pool.failed) {
        dpstrf_("U", &size, matrix, &size, order, rank, &tolerance, work, &info, 1);
        for (int k = 0; k < size; k++) {
            order[k]--;
        }
    }
    return finish(&pool, info, error);
}

/* A smaller share of its row's least length may be noise, and proves no independence. */
static const double PEELED_FROM = 0.1;

/* A row that has a column to itself is independent of the others, and leaves. What remains when no
 * such column is left is the core, which goes to a dense QR factorisation with pivoting. */
typedef struct {
    memory_pool pool;
    const csc_matrix *a;
    csc_matrix at;
    bool *in_core; /* by row */
    int *count;    /* of each column's entries in the core */
    const double *least_length;
    double *distance; /* by row */
} row_core;

static double least_length_of(const row_core *core, int row)
{
    return core->least_length != NULL ? core->least_length[row] : 0;
}

static void remove_row(row_core *core, int row, int *queue, int *queued)
{
    core->in_core[row] = false;
    core->distance[row] = 1;
    for (int p = core->at.start[row]; p < core->at.start[row + 1]; p++) {
        if (--core->count[core->at.index[p]] == 1) {
            queue[(*queued)++] = core->at.index[p];
        }
    }
}

static void peel(row_core *core, int *queue)
{
    const csc_matrix *a = core->a;
    int queued = 0;
    for (int j = 0; j < a->columns; j++) {
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            core->count[j] += core->in_core[a->index[p]];
        }
        queue[queued] = j;
        queued += core->count[j] == 1;
    }
    for (int next = 0; next < queued; next++) {
        for (int p = a->start[queue[next]]; p < a->start[queue[next] + 1]; p++) {
            if (core->in_core[a->index[p]] &&
                fabs(a->value[p]) >= PEELED_FROM * least_length_of(core, a->index[p])) {
                remove_row(core, a->index[p], queue, &queued);
            }
        }
    }
}

/* The core's rows are the columns of the dense matrix. Returns LAPACK's verdict. */
static int factor_core(row_core *core, const int *row_of, int rows, const int *place, int length)
{
    const csc_matrix *at = &core->at;
    int steps = rows < length ? rows : length;
    int work_size = 2 * rows + 64 * (rows + 1);
    double *dense = POOL_ARRAY(&core->pool, double, (size_t)rows *(size_t)length);
    int *order = POOL_ARRAY(&core->pool, int, rows);
    double *reflectors = POOL_ARRAY(&core->pool, double, steps);
    double *work = POOL_ARRAY(&core->pool, double, work_size);
    int info = 0;
    if (core->pool.failed) {
        return info;
    }
    for (int k = 0; k < rows; k++) {
        int i = row_of[k];
        double norm = larger(vector_norm(at->value + at->start[i], column_length(at, i)),
                             least_length_of(core, i));
        for (int p = at->start[i]; p < at->start[i + 1]; p++) {
            dense[(size_t)k * (size_t)length + (size_t)place[at->index[p]]] = at->value[p] / norm;
        }
    }
    dgeqp3_(&length, &rows, dense, &length, order, reflectors, work, &work_size, &info);
    for (int k = 0; info == 0 && k < steps; k++) {
        core->distance[row_of[order[k] - 1]] = fabs(dense[(size_t)k * ((size_t)length + 1)]);
    }
    return info;
}

mnqp_code rank_distances(const csc_matrix *matrix, const bool *marked, const double *least_length,
                         double most_flops, double *distance, bool *known, mnqp_error *error)
{
    row_core core = {.a = matrix, .least_length = least_length, .distance = distance};
    core.in_core = POOL_ARRAY(&core.pool, bool, matrix->rows);
    core.count = POOL_ARRAY(&core.pool, int, matrix->columns);
    int *queue = POOL_ARRAY(&core.pool, int, matrix->columns + 1);
    int *place = POOL_ARRAY(&core.pool, int, matrix->columns);
    int *row_of = POOL_ARRAY(&core.pool, int, matrix->rows);
    if (!csc_transpose(&core.at, matrix, &core.pool) || core.pool.failed) {
        return finish(&core.pool, 0, error);
    }
    for (int i = 0; i < matrix->rows; i++) {
        core.in_core[i] = marked[i] && column_length(&core.at, i) > 0;
        distance[i] = 0;
    }
    peel(&core, queue);
    int rows = 0, length = 0;
    for (int i = 0; i < matrix->rows; i++) {
        if (core.in_core[i]) {
            row_of[rows++] = i;
        }
    }
    for (int j = 0; j < matrix->columns; j++) {
        place[j] = core.count[j] > 0 ? length++ : -1;
    }
    *known =
        smaller(rows, length) * rows * length <= most_flops && (rows == 0 || blas_claim_buffer());
    int info = *known && rows > 0 ? factor_core(&core, row_of, rows, place, length) : 0;
    return finish(&core.pool, info, error);
}
