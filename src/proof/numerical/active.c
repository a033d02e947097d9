/* Where an answer's x lies: the values of the rows, and the constraints that are active. */
#include "proof/numerical/active.h"

#include "proof/numerical/evidence.h"

static bool lies_on(const answer_evidence *evidence, int item, double bound)
{
    return !isinf(bound) &&
           fabs(evidence_offset(evidence, item, bound)) <= ACTIVE_WITHIN * evidence->size[item];
}

bool certify_find_active(const mnqp_problem *problem, const mnqp_result *result, bool *at_lower,
                         bool *at_upper)
{
    certificate_report report = {0};
    answer_evidence evidence = {.problem = problem,
                                .numbers = &problem->numbers,
                                .result = result,
                                .report = &report,
                                .items = problem->numbers.columns + problem->numbers.rows};
    evidence.value = POOL_ARRAY(&evidence.pool, exact_sum, evidence.items);
    evidence.size = POOL_ARRAY(&evidence.pool, double, evidence.items);
    bool measured = !evidence.pool.failed && certify_feasible(&evidence);
    for (int k = 0; measured && k < evidence.items; k++) {
        double lower = evidence_lower(&evidence, k), upper = evidence_upper(&evidence, k);
        at_lower[k] = lower == upper || lies_on(&evidence, k, lower);
        at_upper[k] = lower == upper || lies_on(&evidence, k, upper);
    }
    pool_release(&evidence.pool);
    return measured;
}

DISPATCHED static void sum_rows(const csc_matrix *a, const double *x, exact_sum *sums)
{
    for (int j = 0; j < a->columns; j++) {
        for (int p = a->start[j]; x[j] != 0 && p < a->start[j + 1]; p++) {
            exact_add(&sums[a->index[p]], a->value[p], x[j], 0);
        }
    }
}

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
    exact_sum *sums = POOL_ARRAY(&pool, exact_sum, a->rows);
    if (sums == NULL) {
        return error_memory(error);
    }
    sum_rows(a, x, sums);
    for (int i = 0; i < problem->user_rows; i++) {
        values[i] = exact_value(&sums[i]) + 0.0;
    }
    pool_release(&pool);
    return MNQP_OK;
}
