#include "engines/bundle/bundle_set.h"

#include <math.h>
#include <string.h>

/* A column whose pivot is below this share of its length depends on the members. */
static const double least_pivot = 1e-11;

/* The lift is kept within this factor of the cuts' mean size, |U g| + sqrt |b|. Far above it, the
 * pivots would not see the gradients; far below, rounding in the slopes would swamp the sum of 1.
 */
static const double lift_range = 32;

bundle_active_set *bundle_set_new(const bundle_data *data, memory_pool *pool)
{
    int n = data->dimension;
    bundle_active_set set = {0};
    set.root = POOL_COPY(pool, double, data->metric, dense_at(n, 0, n));
    set.member = POOL_ARRAY(pool, int, n + 1);
    set.value = POOL_ARRAY(pool, long double, n + 1);
    set.rest = POOL_ARRAY(pool, double, n + 1);
    set.along = POOL_ARRAY(pool, double, n + 1);
    if (!gram_new(&set.factor, n + 1, pool)) {
        return NULL;
    }
    (void)dense_cholesky(n, set.root); /* mnqp_bundle_new has seen it succeed */
    return POOL_COPY(pool, bundle_active_set, &set, 1);
}

static void lift_column(bundle_active_set *set, const bundle_data *data, int index)
{
    int n = data->dimension;
    int cut = bundle_cut_of(data, index);
    double *column = set->rest;
    if (cut >= 0) {
        memcpy(column, data->gradients + dense_at(n, 0, cut), (size_t)n * sizeof *column);
        dense_triangle_multiply(n, set->root, column);
        column[n] = set->lift;
        return;
    }
    int axis = index % n;
    double sign = index < n ? 1 : -1;
    for (int i = 0; i <= n; i++) {
        column[i] = i <= axis ? sign * set->root[dense_at(n, i, axis)] : 0;
    }
}

double bundle_set_length(bundle_active_set *set, const bundle_data *data, int index)
{
    lift_column(set, data, index);
    return dense_norm(data->dimension + 1, set->rest);
}

bool bundle_set_split(bundle_active_set *set, const bundle_data *data, int index)
{
    double length = bundle_set_length(set, data, index);
    set->pivot = gram_split(&set->factor, set->rest, set->along);
    return set->pivot > least_pivot * length;
}

void bundle_set_append(bundle_active_set *set, int index, long double value)
{
    set->member[set->factor.count] = index;
    set->value[set->factor.count] = value;
    gram_append(&set->factor, set->rest, set->along, set->pivot);
}

void bundle_set_remove(bundle_active_set *set, int position)
{
    gram_remove(&set->factor, position);
    for (int k = position; k < set->factor.count; k++) {
        set->member[k] = set->member[k + 1];
        set->value[k] = set->value[k + 1];
    }
}

/* False, with an empty set, if the members have become dependent. */
static bool refactor(bundle_active_set *set, const bundle_data *data)
{
    int count = set->factor.count;
    set->factor.count = 0;
    for (int k = 0; k < count; k++) {
        if (!bundle_set_split(set, data, set->member[k])) {
            set->factor.count = 0;
            return false;
        }
        bundle_set_append(set, set->member[k], set->value[k]);
    }
    return count > 0;
}

bool bundle_set_start(bundle_active_set *set, const bundle_data *data)
{
    int first_cut = 2 * data->dimension;
    int best = first_cut;
    double least_objective = INFINITY;
    double size_sum = 0;
    for (int j = 0; j < data->cuts; j++) {
        lift_column(set, data, first_cut + j);
        double length = dense_norm(data->dimension, set->rest);
        double objective = (length * length / 2) - data->offsets[j];
        if (objective < least_objective) {
            least_objective = objective;
            best = first_cut + j;
        }
        size_sum += length + sqrt(fabs(data->offsets[j]));
    }
    double typical = size_sum > 0 ? size_sum / data->cuts : 1;
    if (set->factor.count > 0 && typical < lift_range * set->lift &&
        set->lift < lift_range * typical) {
        return false;
    }
    set->lift = typical;
    if (!refactor(set, data) && bundle_set_split(set, data, best)) {
        bundle_set_append(set, best, 1);
    }
    return true;
}
