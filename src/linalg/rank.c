#include "linalg/rank.h"

#include "model/pool.h"

#include <math.h>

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
    double tolerance = 1e-13 + 1e-15 * size;
    int info = 0;
    if (work != NULL) {
        dpstrf_("U", &size, matrix, &size, order, rank, &tolerance, work, &info, 1);
        for (int k = 0; k < size; k++) {
            order[k]--;
        }
    }
    return finish(&pool, info, error);
}

mnqp_code rank_of_matrix(double *matrix, int rows, int columns, int *rank, mnqp_error *error)
{
    memory_pool pool = {0};
    int steps = rows < columns ? rows : columns;
    int work_size = 3 * columns + 1;
    int *order = POOL_ARRAY(&pool, int, columns);
    double *reflectors = POOL_ARRAY(&pool, double, steps);
    double *work = POOL_ARRAY(&pool, double, work_size);
    int info = 0;
    *rank = 0;
    if (!pool.failed && steps > 0) {
        dgeqp3_(&rows, &columns, matrix, &rows, order, reflectors, work, &work_size, &info);
        for (int k = 0; k < steps && *rank >= 0; k++) {
            double pivot = fabs(matrix[(size_t)k * (size_t)rows + (size_t)k] / matrix[0]);
            *rank = pivot > 1e-8 ? *rank + 1 : pivot > 1e-14 ? -1 : *rank;
        }
    }
    return finish(&pool, info, error);
}
