/* An equation that has a column to itself adds one to the rank, and leaves. What remains when no
 * such column is left goes to a dense QR factorisation, if that is small beside the solve. */
#include "shortest/dimension.h"

#include "linalg/products.h"
#include "linalg/rank.h"

static const double FLOPS_PER_ENTRY = 40;

typedef struct {
    memory_pool pool;
    const csc_matrix *a;
    csc_matrix at;
    int *row_number; /* in the dense core, from 1; 0 if the row has left or is an inequality */
    int *count, *queue;
} equation_core;

static int peel(equation_core *core)
{
    const csc_matrix *a = core->a;
    int queued = 0;
    for (int j = 0; j < a->columns; j++) {
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            core->count[j] += core->row_number[a->index[p]];
        }
        core->queue[queued] = j;
        queued += core->count[j] == 1;
    }
    int peeled = 0;
    for (int next = 0; next < queued; next++) {
        for (int p = a->start[core->queue[next]]; p < a->start[core->queue[next] + 1]; p++) {
            int i = a->index[p];
            for (int r = core->at.start[i]; core->row_number[i] > 0 && r < core->at.start[i + 1];
                 r++) {
                if (--core->count[core->at.index[r]] == 1) {
                    core->queue[queued++] = core->at.index[r];
                }
            }
            peeled += core->row_number[i];
            core->row_number[i] = 0;
        }
    }
    return peeled;
}

static mnqp_code rank_of_core(equation_core *core, double budget, int *rank, mnqp_error *error)
{
    const csc_matrix *a = core->a;
    int rows = 0;
    int columns = 0;
    for (int i = 0; i < a->rows; i++) {
        core->row_number[i] = core->row_number[i] > 0 ? ++rows : 0;
    }
    for (int j = 0; j < a->columns; j++) {
        columns += core->count[j] > 0;
    }
    *rank = rows == 0 ? 0 : -1;
    if (rows == 0 || smaller(rows, columns) * rows * columns > budget) {
        return MNQP_OK;
    }
    double *dense = POOL_ARRAY(&core->pool, double, (size_t)rows *(size_t)columns);
    if (dense == NULL) {
        return error_memory(error);
    }
    int *column_number = core->queue;
    for (int j = 0, next = 0; j < a->columns; j++) {
        column_number[j] = core->count[j] > 0 ? next++ : -1;
    }
    const csc_matrix *at = &core->at;
    for (int i = 0; i < a->rows; i++) {
        double largest = vector_largest(at->value + at->start[i], column_length(at, i));
        for (int p = at->start[i]; core->row_number[i] > 0 && p < at->start[i + 1]; p++) {
            size_t column = (size_t)column_number[at->index[p]];
            dense[column * (size_t)rows + (size_t)core->row_number[i] - 1] = at->value[p] / largest;
        }
    }
    return rank_of_matrix(dense, rows, columns, rank, error);
}

static mnqp_code count_dimension(equation_core *core, const optimal_face *face, double *dimension)
{
    const scaled_program *whole = face->optimum->scaled;
    const program *numbers = &face->numbers;
    core->row_number = POOL_ARRAY(&core->pool, int, numbers->rows);
    core->count = POOL_ARRAY(&core->pool, int, numbers->columns);
    core->queue = POOL_ARRAY(&core->pool, int, numbers->columns + 1);
    if (core->pool.failed || !csc_transpose(&core->at, core->a, &core->pool)) {
        return error_memory(whole->run->error);
    }
    for (int i = 0; i < numbers->rows; i++) {
        core->row_number[i] = numbers->row_lower[i] == numbers->row_upper[i];
    }
    int peeled = peel(core);
    int rank = 0;
    double budget = 1e4 + FLOPS_PER_ENTRY * (csc_entries(&whole->a) + csc_entries(&whole->q));
    TRY(rank_of_core(core, budget, &rank, whole->run->error));
    *dimension = rank >= 0 ? (double)(numbers->columns - peeled - rank) : NAN;
    return MNQP_OK;
}

mnqp_code dimension_of_face(const optimal_face *face, double *dimension)
{
    equation_core core = {.a = &face->numbers.a};
    mnqp_code code = count_dimension(&core, face, dimension);
    pool_release(&core.pool);
    return code;
}
