#include "model/bundle.h"

#include "base/error.h"
#include "base/grow.h"
#include "intent/symmetry.h"
#include "linalg/dense/blas_buffer.h"
#include "linalg/dense/dense.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DIMENSION = 10000, MOST_GRADIENT_ENTRIES = 500000000, LABEL_SIZE = 32 };

static mnqp_code check_metric_entries(int n, const double metric[], mnqp_error *error)
{
    symmetry_allowance allowance = symmetry_allowance_for(metric, n * n);
    for (int j = 0; j < n; j++) {
        for (int i = 0; i <= j; i++) {
            double entry = metric[dense_at(n, i, j)];
            double mirror = metric[dense_at(n, j, i)];
            if (!isfinite(entry) || !isfinite(mirror)) {
                return error_set(error, MNQP_ERROR_INPUT, "W is not finite between rows %d and %d",
                                 i + 1, j + 1);
            }
            if (!symmetry_allows(allowance, entry, mirror, metric[dense_at(n, i, i)],
                                 metric[dense_at(n, j, j)])) {
                return error_set(error, MNQP_ERROR_INPUT,
                                 "W is not symmetric: between rows %d and %d it has both %.17g and "
                                 "%.17g",
                                 i + 1, j + 1, entry, mirror);
            }
        }
    }
    return MNQP_OK;
}

static void take_symmetric_part(int n, const double metric[], double copy[])
{
    for (int j = 0; j < n; j++) {
        for (int i = 0; i < n; i++) {
            copy[dense_at(n, i, j)] =
                symmetry_mean(metric[dense_at(n, i, j)], metric[dense_at(n, j, i)]);
        }
    }
}

/* `copy` has room for W, and holds it on success. */
static mnqp_code copy_metric(int n, const double metric[], double copy[], mnqp_error *error)
{
    TRY(check_metric_entries(n, metric, error));
    TRY(blas_claim_buffer() ? MNQP_OK : error_memory(error));
    take_symmetric_part(n, metric, copy);
    int failed_at = dense_cholesky(n, copy);
    if (failed_at >= 0) {
        return error_set(error, MNQP_ERROR_INPUT,
                         "W is not positive definite: its Cholesky factorisation fails at row %d",
                         failed_at + 1);
    }
    take_symmetric_part(n, metric, copy);
    return MNQP_OK;
}

mnqp_code mnqp_bundle_new(int dimension, const double metric[], double delta, mnqp_bundle **bundle,
                          mnqp_error *error)
{
    *bundle = NULL;
    if (dimension < 1 || dimension > MOST_DIMENSION) {
        return error_set(error, MNQP_ERROR_INPUT, "the order of W is %d, but must be from 1 to %d",
                         dimension, MOST_DIMENSION);
    }
    if (!isfinite(delta) || delta < 0) {
        return error_set(error, MNQP_ERROR_INPUT, "delta must be finite and not negative");
    }
    mnqp_bundle *made = calloc(1, sizeof *made);
    if (made == NULL) {
        return error_memory(error);
    }
    made->data = (bundle_data){.dimension = dimension, .delta = delta};
    made->data.metric = malloc(dense_at(dimension, 0, dimension) * sizeof(double));
    mnqp_code code = made->data.metric == NULL
                         ? error_memory(error)
                         : copy_metric(dimension, metric, made->data.metric, error);
    if (code != MNQP_OK) {
        mnqp_bundle_free(made);
        return code;
    }
    *bundle = made;
    return MNQP_OK;
}

void mnqp_bundle_free(mnqp_bundle *bundle)
{
    if (bundle != NULL) {
        free(bundle->data.metric);
        free(bundle->data.gradients);
        free(bundle->data.offsets);
        pool_release(&bundle->active_set_pool);
        free(bundle);
    }
}

static bool make_room(double **array, size_t *capacity, size_t needed)
{
    double *grown = grow_array(*array, capacity, needed, sizeof *grown);
    if (grown != NULL) {
        *array = grown;
    }
    return grown != NULL;
}

static mnqp_code make_room_for_cut(mnqp_bundle *bundle, mnqp_error *error)
{
    bundle_data *data = &bundle->data;
    if (data->cuts >= MOST_GRADIENT_ENTRIES / data->dimension) {
        return error_set(error, MNQP_ERROR_INPUT, "G would pass the limit of %d entries",
                         MOST_GRADIENT_ENTRIES);
    }
    if (!make_room(&data->gradients, &bundle->gradient_capacity,
                   dense_at(data->dimension, 0, data->cuts + 1)) ||
        !make_room(&data->offsets, &bundle->offset_capacity, (size_t)data->cuts + 1)) {
        return error_memory(error);
    }
    return MNQP_OK;
}

mnqp_code mnqp_bundle_add_cut(mnqp_bundle *bundle, const double gradient[], double offset,
                              mnqp_error *error)
{
    bundle_data *data = &bundle->data;
    if (!isfinite(offset)) {
        return error_set(error, MNQP_ERROR_INPUT, "the offset of cut %d is not finite",
                         data->cuts + 1);
    }
    for (int i = 0; i < data->dimension; i++) {
        if (!isfinite(gradient[i])) {
            return error_set(error, MNQP_ERROR_INPUT,
                             "entry %d of the gradient of cut %d is not finite", i + 1,
                             data->cuts + 1);
        }
    }
    TRY(make_room_for_cut(bundle, error));
    memcpy(data->gradients + dense_at(data->dimension, 0, data->cuts), gradient,
           (size_t)data->dimension * sizeof *gradient);
    data->offsets[data->cuts++] = offset;
    return MNQP_OK;
}

/* ---- The model ---- */

static bool set_matrices(mnqp_problem *problem, const bundle_data *data, const bundle_layout *at)
{
    int n = data->dimension;
    triplet_list a = {0};
    triplet_list q = {0};
    for (int j = 0; j < data->cuts; j++) {
        triplets_add(&a, 0, j, 1);
        for (int i = 0; i < n; i++) {
            triplets_add(&a, at->aggregate_rows + i, j, data->gradients[dense_at(n, i, j)]);
        }
    }
    for (int j = 0; j < n; j++) {
        triplets_add(&a, at->aggregate_rows + j, at->gamma + j, 1);
        triplets_add(&a, at->aggregate_rows + j, at->aggregate + j, -1);
        triplets_add(&a, at->split_rows + j, at->gamma + j, 1);
        triplets_add(&a, at->split_rows + j, at->plus + j, -1);
        triplets_add(&a, at->split_rows + j, at->minus + j, 1);
        for (int i = 0; i < n; i++) {
            triplets_add(&q, at->aggregate + i, at->aggregate + j, data->metric[dense_at(n, i, j)]);
        }
    }
    program *numbers = &problem->numbers;
    bool built = csc_from_triplets(&numbers->a, at->rows, at->columns, &a, &problem->pool) &&
                 csc_from_triplets(&numbers->q, at->columns, at->columns, &q, &problem->pool);
    triplets_free(&a);
    triplets_free(&q);
    return built;
}

static void set_vectors(mnqp_problem *problem, const bundle_data *data, const bundle_layout *at)
{
    program *numbers = &problem->numbers;
    problem->user_rows = at->aggregate_rows;
    problem->user_columns = at->aggregate;
    for (int j = 0; j < data->cuts; j++) {
        numbers->cost[j] = 0 - data->offsets[j];
        numbers->lower[j] = 0;
    }
    for (int j = at->aggregate; j < at->columns; j++) {
        problem->weights[j] = 0;
    }
    for (int j = at->plus; j < at->columns; j++) {
        numbers->cost[j] = data->delta;
        numbers->lower[j] = 0;
    }
    for (int i = 0; i < at->rows; i++) {
        numbers->row_lower[i] = numbers->row_upper[i] = i == 0 ? 1 : 0;
    }
}

/* Appends stem1, stem2, ... */
static bool add_names(name_table *table, const char *stem, int count)
{
    for (int k = 1; k <= count; k++) {
        char label[LABEL_SIZE];
        bool added = false;
        int length = snprintf(label, sizeof label, "%s%d", stem, k);
        if (length < 0 || names_intern(table, label, (size_t)length, &added) < 0) {
            return false;
        }
    }
    return true;
}

static bool set_names(mnqp_problem *problem, const bundle_data *data)
{
    int n = data->dimension;
    name_table *columns = &problem->column_names;
    name_table *rows = &problem->row_names;
    bool added = false;
    return add_names(columns, "omega", data->cuts) && add_names(columns, "gamma", n) &&
           add_names(columns, "d", n) && add_names(columns, "plus", n) &&
           add_names(columns, "minus", n) &&
           names_intern(rows, "simplex", strlen("simplex"), &added) >= 0 &&
           add_names(rows, "aggregate", n) && add_names(rows, "split", n);
}

static bool attach_data(mnqp_problem *problem, const bundle_data *data)
{
    memory_pool *pool = &problem->pool;
    int n = data->dimension;
    bundle_data copy = *data;
    copy.metric = POOL_COPY(pool, double, data->metric, dense_at(n, 0, n));
    copy.gradients = POOL_COPY(pool, double, data->gradients, dense_at(n, 0, data->cuts));
    copy.offsets = POOL_COPY(pool, double, data->offsets, data->cuts);
    problem->bundle = POOL_COPY(pool, bundle_data, &copy, 1);
    return !pool->failed;
}

mnqp_code mnqp_bundle_problem(const mnqp_bundle *bundle, mnqp_problem **problem, mnqp_error *error)
{
    const bundle_data *data = &bundle->data;
    *problem = NULL;
    if (data->cuts == 0) {
        return error_set(error, MNQP_ERROR_INPUT, "a bundle needs at least one cut");
    }
    bundle_layout at = bundle_layout_of(data);
    mnqp_problem *made = problem_allocate(at.rows, at.columns);
    if (made == NULL || !set_matrices(made, data, &at) || !set_names(made, data) ||
        !attach_data(made, data)) {
        mnqp_problem_free(made);
        return error_memory(error);
    }
    set_vectors(made, data, &at);
    *problem = made;
    return MNQP_OK;
}
