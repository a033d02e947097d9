#include "intent/dust.h"

#include "model/noise.h"

static bool has_tiny_entry(const csc_matrix *matrix)
{
    int p = 0, entries = csc_entries(matrix);
    while (p < entries && !(fabs(matrix->value[p]) <= DUST_BELOW)) {
        p++;
    }
    return p < entries;
}

/* Copies the matrix without its marked entries, if there are any. Returns their number, or -1. */
static int remove_marked(csc_matrix *matrix, const bool *marked, memory_pool *pool)
{
    int count = 0;
    for (int p = 0; p < csc_entries(matrix); p++) {
        count += marked[p];
    }
    csc_matrix kept;
    if (count == 0) {
        return 0;
    }
    /* Every entry is written, and the next overwrites a marked one. */
    if (!csc_new(&kept, matrix->rows, matrix->columns, csc_entries(matrix) - count + 1, pool)) {
        return -1;
    }
    for (int j = 0, next = 0; j < matrix->columns; j++) {
        for (int p = matrix->start[j]; p < matrix->start[j + 1]; p++) {
            kept.index[next] = matrix->index[p];
            kept.value[next] = matrix->value[p];
            next += !marked[p];
        }
        kept.start[j + 1] = next;
    }
    *matrix = kept;
    return count;
}

/* Like fmax and fmin unless b is NaN, but without a call. */
static double greater_of(double a, double b)
{
    return a > b ? a : b;
}

static double lesser_of(double a, double b)
{
    return a < b ? a : b;
}

static void mark_in_a(const csc_matrix *a, double *row_largest, bool *marked)
{
    for (int p = 0; p < csc_entries(a); p++) {
        row_largest[a->index[p]] = greater_of(row_largest[a->index[p]], fabs(a->value[p]));
    }
    for (int j = 0; j < a->columns; j++) {
        double largest_share = 0;
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            largest_share = greater_of(fabs(a->value[p]) / row_largest[a->index[p]], largest_share);
        }
        double limit = lesser_of(NOISE_COMPUTED, DUST_BELOW * largest_share);
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            marked[p] =
                fabs(a->value[p]) <= lesser_of(limit * row_largest[a->index[p]], DUST_BELOW);
        }
    }
}

/* A variable with no curvature of its own can have none with another, so there the other decides.
 */
static void mark_in_q(const csc_matrix *q, double *root, bool *marked)
{
    for (int j = 0; j < q->columns; j++) {
        root[j] = sqrt(fabs(csc_entry(q, j, j)));
    }
    for (int j = 0; j < q->columns; j++) {
        for (int p = q->start[j]; p < q->start[j + 1]; p++) {
            double lesser = lesser_of(root[j], root[q->index[p]]);
            double greater = greater_of(root[j], root[q->index[p]]);
            double diagonal = greater * (lesser > 0 ? lesser : greater);
            marked[p] = fabs(q->value[p]) <= lesser_of(NOISE_COMPUTED * diagonal, DUST_BELOW);
        }
    }
}

static int sweep(csc_matrix *matrix, void (*mark)(const csc_matrix *, double *, bool *),
                 memory_pool *pool)
{
    if (!has_tiny_entry(matrix)) {
        return 0;
    }
    memory_pool scratch = {0};
    double *by_row = POOL_ARRAY(&scratch, double, matrix->rows);
    bool *marked = POOL_ARRAY(&scratch, bool, csc_entries(matrix));
    int count = -1;
    if (!scratch.failed) {
        mark(matrix, by_row, marked);
        count = remove_marked(matrix, marked, pool);
    }
    pool_release(&scratch);
    return count;
}

/* The largest finite limit of the rows that have a free variable, at most 1; 1 if all are 0. */
static double size_of_limits(const program *numbers, const bool *has_free)
{
    double size = 0;
    for (int i = 0; i < numbers->rows && size < 1; i++) {
        double lower = fabs(numbers->row_lower[i]), upper = fabs(numbers->row_upper[i]);
        if (has_free[i]) {
            size = fmax(size, fmax(isinf(lower) ? 0 : lower, isinf(upper) ? 0 : upper));
        }
    }
    return size > 0 ? fmin(size, 1) : 1;
}

static int widen_constant_rows(program *numbers, const bool *has_free, const double *value,
                               memory_pool *pool)
{
    double dust = NOISE_COMPUTED * size_of_limits(numbers, has_free);
    int count = 0;
    for (int i = 0; i < numbers->rows; i++) {
        double lower = numbers->row_lower[i], upper = numbers->row_upper[i];
        if (has_free[i] || lower > upper || (lower <= value[i] && value[i] <= upper) ||
            fmax(lower - value[i], value[i] - upper) > dust) {
            continue;
        }
        if (count++ == 0) {
            numbers->row_lower = POOL_COPY(pool, double, numbers->row_lower, numbers->rows);
            numbers->row_upper = POOL_COPY(pool, double, numbers->row_upper, numbers->rows);
        }
        if (pool->failed) {
            return -1;
        }
        numbers->row_lower[i] = fmin(lower, value[i]);
        numbers->row_upper[i] = fmax(upper, value[i]);
    }
    return count;
}

static int sweep_limits(program *numbers, memory_pool *pool)
{
    const csc_matrix *a = &numbers->a;
    memory_pool scratch = {0};
    bool *has_free = POOL_ARRAY(&scratch, bool, a->rows);
    double *value = POOL_ARRAY(&scratch, double, a->rows);
    for (int j = 0; !scratch.failed && j < a->columns; j++) {
        bool fixed = program_fixes(numbers, j);
        for (int p = a->start[j], end = a->start[j + 1]; p < end; p++) {
            if (fixed) {
                value[a->index[p]] += a->value[p] * numbers->lower[j];
            } else {
                has_free[a->index[p]] = true;
            }
        }
    }
    int count = scratch.failed ? -1 : widen_constant_rows(numbers, has_free, value, pool);
    pool_release(&scratch);
    return count;
}

int dust_remove(program *numbers, memory_pool *pool)
{
    int in_a = sweep(&numbers->a, mark_in_a, pool);
    int in_q = in_a < 0 ? -1 : sweep(&numbers->q, mark_in_q, pool);
    int in_limits = in_q < 0 ? -1 : sweep_limits(numbers, pool);
    return in_limits < 0 ? -1 : in_a + in_q + in_limits;
}
