/* A bundle subproblem, (1.2) of Zhou (2018). */
#include "read/yaml/forms.h"

#include "intent/symmetry.h"
#include "read/yaml/matrix.h"
#include "read/yaml/vector.h"

enum { METRIC = COMMON_KEYS, GRADIENTS, OFFSETS, DELTA };
static const char *const KEYS[] = {COMMON_KEY_WORDS, "W", "G", "b", "delta", NULL};

/* `dense` is zeroed, and is filled by columns. */
static mnqp_code read_dense(yaml_reader *reader, const doc_node *node, const matrix_rule *rule,
                            double dense[])
{
    triplet_list entries = {0};
    mnqp_code code = matrix_read(reader, node, rule, &entries);
    for (int k = 0; code == MNQP_OK && k < entries.count; k++) {
        dense[entries.column[k] * rule->rows.count + entries.row[k]] = entries.value[k];
    }
    for (int j = 0, n = rule->rows.count; rule->symmetric && j < n; j++) {
        for (int i = 0; i < j; i++) {
            dense[j * n + i] = dense[i * n + j] = symmetry_mean(dense[j * n + i], dense[i * n + j]);
        }
    }
    triplets_free(&entries);
    return code;
}

static mnqp_code read_data(yaml_reader *reader, const doc_node *const values[], bundle_data *data,
                           memory_pool *pool)
{
    extent dimension = {0}, cuts = {0};
    TRY(matrix_extent(reader, values[METRIC], "W", &dimension, &dimension));
    TRY(matrix_extent(reader, values[GRADIENTS], "G", &dimension, &cuts));
    TRY(vector_extent(reader, values[OFFSETS], "b", &cuts));
    int n = data->dimension = dimension.size, m = data->cuts = cuts.size;
    TRY(reader_spend(reader, values[GRADIENTS], (n + 1.0) * ((double)n + m)));
    data->metric = POOL_ARRAY(pool, double, n *n);
    data->gradients = POOL_ARRAY(pool, double, n *m);
    data->offsets = POOL_ARRAY(pool, double, m);
    if (pool->failed) {
        return error_memory(reader->error);
    }
    axis rows = axis_unnamed("dimension", n, KEYS), columns = axis_unnamed("cut", m, KEYS);
    TRY(read_dense(reader, values[METRIC], &(matrix_rule){"W", rows, rows, true, true},
                   data->metric));
    TRY(read_dense(reader, values[GRADIENTS], &(matrix_rule){"G", rows, columns, false, true},
                   data->gradients));
    TRY(vector_read(reader, values[OFFSETS], (vector_rule){.what = "b"}, &columns, data->offsets,
                    sizeof *data->offsets));
    return reader_number(reader, values[DELTA], "delta", NUMBER_NOT_NEGATIVE, &data->delta);
}

static mnqp_code make_problem(const yaml_reader *reader, const doc_node *const values[],
                              const bundle_data *data, mnqp_problem **problem)
{
    mnqp_error *error = reader->error;
    mnqp_bundle *bundle = NULL;
    TRY(reader_locate(reader, values[METRIC],
                      mnqp_bundle_new(data->dimension, data->metric, data->delta, &bundle, error)));
    mnqp_code code = MNQP_OK;
    for (int j = 0; code == MNQP_OK && j < data->cuts; j++) {
        code = mnqp_bundle_add_cut(bundle, data->gradients + j * data->dimension, data->offsets[j],
                                   error);
    }
    if (code == MNQP_OK) {
        code = mnqp_bundle_problem(bundle, problem, error);
    }
    mnqp_bundle_free(bundle);
    return reader_locate(reader, values[GRADIENTS], code);
}

static mnqp_code read_bundle(yaml_reader *reader, const doc_node *const values[],
                             mnqp_problem **problem)
{
    TRY(part_require(reader, values[METRIC], "a bundle", "W"));
    TRY(part_require(reader, values[GRADIENTS], "a bundle", "G"));
    TRY(part_require(reader, values[DELTA], "a bundle", "delta"));
    memory_pool pool = {0};
    bundle_data data = {0};
    mnqp_code code = read_data(reader, values, &data, &pool);
    if (code == MNQP_OK) {
        code = make_problem(reader, values, &data, problem);
    }
    pool_release(&pool);
    return code;
}

const yaml_form BUNDLE_FORM = {KEYS, read_bundle};
