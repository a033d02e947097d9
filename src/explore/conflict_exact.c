/* The search for a conflict works in doubles, and leaves a ray of its own. Under an exact proof
 * that ray is proved in turn, or else the first one comes back. */
#include "driver/exact.h"
#include "explore/explore.h"

static double multiplier_of(const mnqp_result *result, int index, bool is_row)
{
    return result->vector[is_row ? MNQP_FARKAS_ROWS : MNQP_FARKAS_COLUMNS][index];
}

static bool is_support(const mnqp_result *result)
{
    int count = 0;
    for (int k = 0, i = -result->columns; i < result->rows; k++, i++) {
        count += multiplier_of(result, i < 0 ? k : i, i >= 0) != 0;
    }
    bool is_same = count == result->conflict.count;
    for (int k = 0; is_same && k < count; k++) {
        mnqp_limit limit = result->conflict.limits[k];
        double multiplier = multiplier_of(result, limit.index, limit.is_row);
        is_same = limit.is_upper ? multiplier < 0 : multiplier > 0;
    }
    return is_same;
}

static mnqp_code list_support(solve_run *run)
{
    mnqp_result *result = run->result;
    conflict_findings *conflict = &result->conflict;
    bool was_minimal = conflict->minimal;
    *conflict = (conflict_findings){
        .limits = POOL_ARRAY(&result->pool, mnqp_limit, result->rows + result->columns)};
    TRY(conflict->limits == NULL ? error_memory(run->error) : MNQP_OK);
    for (int k = 0, j = -result->rows; j < result->columns; k++, j++) {
        double multiplier = multiplier_of(result, j < 0 ? k : j, j < 0);
        if (multiplier != 0) {
            conflict->limits[conflict->count++] =
                (mnqp_limit){j < 0 ? k : j, j < 0, multiplier < 0};
        }
    }
    return was_minimal ? explore_admit(run, "the conflict may not be minimal, as it is that of the "
                                            "exact proof, which differs from the one found")
                       : MNQP_OK;
}

mnqp_code conflict_find_exactly(const mnqp_problem *stated, solve_run *run)
{
    mnqp_result *result = run->result;
    if (result->crossed_row >= 0 || result->crossed_column >= 0) {
        return conflict_find(stated, run);
    }
    const mnqp_result first = *result;
    result->vector[MNQP_FARKAS_ROWS] =
        POOL_COPY(&result->pool, double, first.vector[MNQP_FARKAS_ROWS], result->rows);
    result->vector[MNQP_FARKAS_COLUMNS] =
        POOL_COPY(&result->pool, double, first.vector[MNQP_FARKAS_COLUMNS], result->columns);
    TRY(result->pool.failed ? error_memory(run->error) : conflict_find(stated, run));
    if (!exact_renew_ray(stated, run)) {
        for (mnqp_vector which = MNQP_FARKAS_ROWS; which <= MNQP_FARKAS_COLUMNS; which++) {
            result->vector[which] = first.vector[which];
            result->tail[which] = NULL;
        }
    }
    return is_support(result) ? MNQP_OK : list_support(run);
}
