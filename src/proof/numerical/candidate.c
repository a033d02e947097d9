#include "proof/numerical/candidate.h"

#include <string.h>

bool candidate_new(candidate *made, const judged_data *data, mnqp_status claim)
{
    *made = (candidate){.claim = claim};
    memory_pool *pool = &made->pool;
    made->holds = POOL_ARRAY(pool, signed char, data->items);
    made->rests = POOL_ARRAY(pool, signed char, data->items);
    made->point = POOL_ARRAY(pool, wide, data->items);
    made->leaning = POOL_ARRAY(pool, wide, data->items);
    made->ray = POOL_ARRAY(pool, wide, data->items);
    POOL_VECTORS(pool, data->items, &made->value_error, &made->multiplier_error);
    return !pool->failed;
}

bool candidate_copy(candidate *copy, const candidate *original, const judged_data *data)
{
    if (!candidate_new(copy, data, original->claim)) {
        return false;
    }
    size_t items = (size_t)data->items;
    memcpy(copy->holds, original->holds, items);
    memcpy(copy->rests, original->rests, items);
    memcpy(copy->point, original->point, items * sizeof(wide));
    memcpy(copy->leaning, original->leaning, items * sizeof(wide));
    memcpy(copy->ray, original->ray, items * sizeof(wide));
    memcpy(copy->value_error, original->value_error, items * sizeof(double));
    memcpy(copy->multiplier_error, original->multiplier_error, items * sizeof(double));
    return true;
}

static bool is_curved(const judged_data *data)
{
    return csc_entries(data->q) > 0;
}

equations candidate_primal(const candidate *claimed, const judged_data *data)
{
    return (equations){
        .data = data, .of_rows = true, .side = claimed->rests, .unknown = claimed->point};
}

equations candidate_dual(const candidate *claimed, const judged_data *data)
{
    bool of_objective = claimed->claim != MNQP_INFEASIBLE;
    return (equations){.data = data,
                       .linear = of_objective ? data->cost : NULL,
                       .curved = of_objective && is_curved(data),
                       .of_columns = true,
                       .side = claimed->holds,
                       .unknown = claimed->point};
}

equations candidate_ray(const candidate *claimed, const judged_data *data, const signed char *side,
                        const unsigned char *cone)
{
    return (equations){.data = data,
                       .curved = is_curved(data),
                       .of_columns = is_curved(data),
                       .of_rows = true,
                       .side = side,
                       .cone = cone,
                       .unknown = claimed->ray};
}

equations candidate_leaning(const judged_data *data, const wide *linear, const double *allowed,
                            const signed char *side, wide *leaning)
{
    return (equations){.data = data,
                       .linear = linear,
                       .curved = is_curved(data),
                       .of_columns = true,
                       .side = side,
                       .allowed = allowed,
                       .unknown = leaning};
}

unsigned char *recession_cone(const judged_data *data, memory_pool *pool)
{
    unsigned char *cone = POOL_ARRAY(pool, unsigned char, data->items);
    for (int k = 0; cone != NULL && k < data->items; k++) {
        cone[k] = (unsigned char)((isinf(data->lower[k].hi) ? 0 : AT_LOWER) |
                                  (isinf(data->upper[k].hi) ? 0 : AT_UPPER));
    }
    return cone;
}
