#include "linalg/dense/eigen.h"

#include "base/error.h"
#include "base/pool.h"
#include "linalg/dense/blas_buffer.h"

/* The last two arguments are the lengths of the strings, which Fortran passes unseen. */
void dsyevd_(const char *job, const char *triangle, const int *order, double *matrix,
             const int *stride, double *values, double *work, const int *work_size,
             int *integer_work, const int *integer_work_size, int *info, size_t job_length,
             size_t triangle_length);

mnqp_code eigen_symmetric(int order, double matrix[], bool vectors, double values[],
                          mnqp_error *error)
{
    if (order == 0) {
        return MNQP_OK;
    }
    const char *job = vectors ? "V" : "N";
    const int query = -1;
    double wanted = 0;
    int integer_size = 0, info = 0;
    dsyevd_(job, "L", &order, matrix, &order, values, &wanted, &query, &integer_size, &query, &info,
            1, 1);

    memory_pool pool = {0};
    int size = (int)wanted;
    double *work = POOL_ARRAY(&pool, double, size);
    int *integer_work = POOL_ARRAY(&pool, int, integer_size);
    bool ready = !pool.failed && blas_claim_buffer();
    if (ready && info == 0) {
        dsyevd_(job, "L", &order, matrix, &order, values, work, &size, integer_work, &integer_size,
                &info, 1, 1);
    }
    pool_release(&pool);
    if (!ready) {
        return error_memory(error);
    }
    return info == 0 ? MNQP_OK
                     : error_set(error, MNQP_ERROR_LIBRARY,
                                 "LAPACK could not find the eigenvalues (dsyevd gave %d)", info);
}
