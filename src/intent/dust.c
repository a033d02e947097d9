#include "intent/dust.h"

#include "base/number.h"
#include "model/noise.h"

enum { MOST_TYPED_DIGITS = 2 };

/* What rounding leaves behind has many digits, or is tiny in itself. An entry that is neither was
 * typed, and only looks like dust beside a large one. */
static bool was_typed(double value)
{
    return fabs(value) >= NOISE_COMPUTED && number_measure(value).digits <= MOST_TYPED_DIGITS;
}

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

/* Clears the marks of the entries that are no dust. Only the rows
 * with `shows_unit`, or all if it is NULL, tell the size of a column. */
static void spare_real_entries(const csc_matrix *a, const double *row_largest,
                               const bool *shows_unit, bool *marked)
{
    for (int j = 0; j < a->columns; j++) {
        double largest_share = 0;
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            if (shows_unit == NULL || shows_unit[a->index[p]]) {
                largest_share =
                    greater_of(fabs(a->value[p]) / row_largest[a->index[p]], largest_share);
            }
        }
        double limit = lesser_of(NOISE_COMPUTED, DUST_BELOW * largest_share);
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            double most = lesser_of(limit * row_largest[a->index[p]], DUST_BELOW);
            marked[p] = marked[p] && fabs(a->value[p]) <= most && !was_typed(a->value[p]);
        }
    }
}

/* A form's row holds 1 for its helper whatever the units of the data, so an entry must be dust
 * beside the user's own numbers too, a fit's target among them. A form's row with just one of
 * those, such as x = p - n, shows no unit.
 */
static bool spare_users_entries(const program *numbers, bool *marked, memory_pool *scratch)
{
    const csc_matrix *a = &numbers->a;
    int user_rows = a->rows - numbers->helper_rows;
    int user_columns = a->columns - numbers->helper_columns;
    double *row_largest = POOL_ARRAY(scratch, double, a->rows);
    bool *shows_unit = POOL_ARRAY(scratch, bool, a->rows);
    if (scratch->failed) {
        return false;
    }
    for (int p = 0; p < csc_entries(a); p++) {
        int i = a->index[p];
        if (i < user_rows || p < a->start[user_columns]) {
            shows_unit[i] = i < user_rows || row_largest[i] > 0;
            row_largest[i] = greater_of(row_largest[i], fabs(a->value[p]));
        }
    }
    for (int i = user_rows; i < a->rows; i++) {
        double target = fabs(numbers->row_lower[i]);
        row_largest[i] = greater_of(row_largest[i], isfinite(target) ? target : 0);
    }
    spare_real_entries(a, row_largest, shows_unit, marked);
    return true;
}

static bool mark_in_a(const program *numbers, bool *marked, memory_pool *scratch)
{
    const csc_matrix *a = &numbers->a;
    double *row_largest = POOL_ARRAY(scratch, double, a->rows);
    if (row_largest == NULL) {
        return false;
    }
    for (int p = 0; p < csc_entries(a); p++) {
        row_largest[a->index[p]] = greater_of(row_largest[a->index[p]], fabs(a->value[p]));
        marked[p] = true;
    }
    spare_real_entries(a, row_largest, NULL, marked);
    return numbers->helper_rows == 0 || spare_users_entries(numbers, marked, scratch);
}

/* A variable with no curvature of its own can have none with another, so there the other decides.
 */
static bool mark_in_q(const program *numbers, bool *marked, memory_pool *scratch)
{
    const csc_matrix *q = &numbers->q;
    double *root = POOL_ARRAY(scratch, double, q->columns);
    if (root == NULL) {
        return false;
    }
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
    return true;
}

/* `matrix` is one of the program's. */
static int sweep(const program *numbers, csc_matrix *matrix,
                 bool (*mark)(const program *, bool *, memory_pool *), memory_pool *pool)
{
    if (!has_tiny_entry(matrix)) {
        return 0;
    }
    memory_pool scratch = {0};
    bool *marked = POOL_ARRAY(&scratch, bool, csc_entries(matrix));
    bool ready = marked != NULL && mark(numbers, marked, &scratch);
    int count = ready ? remove_marked(matrix, marked, pool) : -1;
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
    int in_a = sweep(numbers, &numbers->a, mark_in_a, pool);
    int in_q = in_a < 0 ? -1 : sweep(numbers, &numbers->q, mark_in_q, pool);
    int in_limits = in_q < 0 ? -1 : sweep_limits(numbers, pool);
    return in_limits < 0 ? -1 : in_a + in_q + in_limits;
}
