/* Least squares: minimise sum weight (matrix x - target)^2 / 2 under bounds and constraints. */
#include "forms/least_squares.h"

#include "read/yaml/files.h"
#include "read/yaml/forms.h"
#include "read/yaml/matrix.h"
#include "read/yaml/observations.h"
#include "read/yaml/vector.h"

enum {
    VARIABLES = COMMON_KEYS,
    MATRIX,
    TARGET,
    WEIGHTS,
    BOUNDS,
    CONSTRAINTS,
    TABLE,
    REGRESSORS,
    INTERCEPT
};
static const char *const KEYS[] = {COMMON_KEY_WORDS, "variables", "matrix",      "target",
                                   "weights",        "bounds",    "constraints", "table",
                                   "regressors",     "intercept", NULL};

/* Without the key `variables`, a table's headings name them, or else they are numbered. */
static mnqp_code read_variables(yaml_reader *reader, const doc_node *const values[], int count,
                                axis *variables)
{
    if (values[VARIABLES] != NULL) {
        return part_variables(reader, values[VARIABLES], variables);
    }
    const loaded_file *file = file_find(reader, values[MATRIX]);
    if (file == NULL || file->table.headings == NULL) {
        return part_numbered_variables(reader, values[MATRIX], count, variables);
    }
    for (int j = 0; j < count; j++) {
        TRY(part_add_variable(reader, values[MATRIX], file->table.headings[j]));
    }
    *variables = axis_named("variable", &reader->draft.column_names, 0, count);
    return MNQP_OK;
}

/* pandas heads both files with numbers if their columns have no names, so their lengths agree
 * either way. It gives every float a point, and a header none. */
static mnqp_code settle_headers(yaml_reader *reader, const doc_node *const values[])
{
    loaded_file *matrix = file_find(reader, values[MATRIX]);
    loaded_file *target = file_find(reader, values[TARGET]);
    if (matrix == NULL || !matrix->table.counts_columns) {
        return MNQP_OK;
    }
    extent rows = {0};
    TRY(vector_extent(reader, values[TARGET], "target", &rows));
    if (target != NULL && target->table.counts_columns && rows.size == matrix->table.rows) {
        if (!matrix->table.points_below) {
            sheet_doubt_counting(&matrix->table, matrix->path, reader->options);
            return MNQP_OK;
        }
        rows.size--;
    }
    if (rows.exact) {
        file_settle_header(reader, matrix, rows.size);
    }
    return MNQP_OK;
}

static mnqp_code find_size(yaml_reader *reader, const doc_node *const values[], extent *rows,
                           extent *columns)
{
    for (int key = MATRIX; key <= TARGET; key++) {
        const loaded_file *file = NULL;
        sheet_style style = {.observations = key == MATRIX};
        if (file_is_named(reader, values[key])) {
            TRY(file_load_as(reader, values[key], KEYS[key], style, &file));
        }
    }
    TRY(settle_headers(reader, values));
    TRY(matrix_extent(reader, values[MATRIX], "matrix", rows, columns));
    TRY(vector_extent(reader, values[TARGET], "target", rows));
    return rows->size <= MOST_ORDER
               ? MNQP_OK
               : REFUSE(reader, values[TARGET], "target: beyond the limit of %d rows", MOST_ORDER);
}

static mnqp_code read_apart(yaml_reader *reader, const doc_node *const values[], observations *fit,
                            axis *variables)
{
    extent rows = {0}, columns = {0};
    TRY(find_size(reader, values, &rows, &columns));
    TRY(read_variables(reader, values, columns.size, variables));
    TRY(observations_start(reader, values[MATRIX], rows.size, fit));
    matrix_rule rule = {"matrix", axis_unnamed("row", rows.size, KEYS), *variables, false, false};
    TRY(matrix_read(reader, values[MATRIX], &rule, &fit->matrix));
    TRY(vector_read(reader, values[TARGET], (vector_rule){"target", NUMBER_FINITE, true},
                    &rule.rows, fit->target, sizeof *fit->target));
    return vector_read(reader, values[WEIGHTS],
                       (vector_rule){"weights", NUMBER_NOT_NEGATIVE, false}, &rule.rows,
                       fit->weights, sizeof *fit->weights);
}

static mnqp_code add_intercept(yaml_reader *reader, const doc_node *node, observations *fit,
                               axis *variables)
{
    int wanted = 0;
    TRY(reader_truth(reader, node, KEYS[INTERCEPT], &wanted));
    if (wanted) {
        TRY(part_add_variable(reader, node, KEYS[INTERCEPT]));
        for (int i = 0; i < fit->rows; i++) {
            triplets_add(&fit->matrix, i, variables->count, 1);
        }
        variables->count++;
    }
    return MNQP_OK;
}

static mnqp_code read_fit(yaml_reader *reader, const doc_node *const values[], observations *fit,
                          axis *variables)
{
    observation_keys keys = {values[TABLE], values[TARGET], values[REGRESSORS], values[WEIGHTS]};
    TRY(values[TABLE] != NULL ? observations_read(reader, &keys, fit, variables)
                              : read_apart(reader, values, fit, variables));
    TRY(add_intercept(reader, values[INTERCEPT], fit, variables));
    triplet_list transposed = fit->matrix;
    transposed.row = fit->matrix.column;
    transposed.column = fit->matrix.row;
    csc_matrix by_row;
    if (!csc_from_triplets(&by_row, variables->count, fit->rows, &transposed, &fit->pool)) {
        return error_memory(reader->error);
    }
    least_squares_add(&reader->draft, &by_row, fit->target, fit->weights);
    return MNQP_OK;
}

static mnqp_code check_keys(const yaml_reader *reader, const doc_node *const values[])
{
    if (values[TABLE] == NULL) {
        TRY(part_require(reader, values[MATRIX], "form least-squares, without a 'table',",
                         "matrix"));
        TRY(values[REGRESSORS] == NULL
                ? MNQP_OK
                : REFUSE(reader, values[REGRESSORS],
                         "regressors: they are columns of a 'table', which is not given"));
    } else if (values[MATRIX] != NULL || values[VARIABLES] != NULL) {
        int key = values[MATRIX] != NULL ? MATRIX : VARIABLES;
        return REFUSE(reader, values[key],
                      "%s: with a 'table', the key 'regressors' lists its columns", KEYS[key]);
    }
    return part_require(reader, values[TARGET], "form least-squares", "target");
}

static mnqp_code read_least_squares(yaml_reader *reader, const doc_node *const values[],
                                    mnqp_problem **problem)
{
    TRY(check_keys(reader, values));
    axis variables = {0};
    observations fit = {0};
    mnqp_code code = read_fit(reader, values, &fit, &variables);
    triplets_free(&fit.matrix);
    pool_release(&fit.pool);
    TRY(code);
    TRY(part_bounds(reader, values[BOUNDS], &variables));
    TRY(part_constraints(reader, values[CONSTRAINTS], &variables));
    return draft_finish(&reader->draft, problem, reader->error);
}

const yaml_form LEAST_SQUARES_FORM = {KEYS, read_least_squares};
