/* Ax, summed in double-double. */
#include "base/products.h"
#include "model/result.h"

mnqp_code mnqp_result_row_values(const mnqp_result *result, const mnqp_problem *problem,
                                 double values[], mnqp_error *error)
{
    const double *x = result->status == MNQP_INFEASIBLE ? NULL : result->vector[MNQP_X];
    if (x == NULL || !result_fits(result, problem)) {
        return error_set(error, MNQP_ERROR_USAGE,
                         "row values need a result with a point, and its own problem");
    }
    const csc_matrix *a = &problem->numbers.a;
    memory_pool pool = {0};
    wide *sums = POOL_ARRAY(&pool, wide, a->rows);
    TRY(sums == NULL ? error_memory(error) : MNQP_OK);
    for (int j = 0; j < a->columns; j++) {
        for (int p = a->start[j]; x[j] != 0 && p < a->start[j + 1]; p++) {
            sums[a->index[p]] = gather_product(sums[a->index[p]], a->value[p], wide_of(x[j]));
        }
    }
    for (int i = 0; i < problem->user_rows; i++) {
        values[i] = sums[i].hi + sums[i].lo + 0.0;
    }
    pool_release(&pool);
    return MNQP_OK;
}
