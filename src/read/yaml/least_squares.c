/* Least squares: minimise sum weight (matrix x - target)^2 / 2 under bounds and constraints. */
#include "forms/least_squares.h"

#include "read/yaml/files.h"
#include "read/yaml/forms.h"
#include "read/yaml/matrix.h"
#include "read/yaml/vector.h"

enum { VARIABLES = COMMON_KEYS, MATRIX, TARGET, WEIGHTS, BOUNDS, CONSTRAINTS };
static const char *const KEYS[] = {COMMON_KEY_WORDS, "variables", "matrix",      "target",
                                   "weights",        "bounds",    "constraints", NULL};

/* Without the key `variables`, a table's headings name them, or else they are numbered. */
static mnqp_code read_variables(yaml_reader *reader, const doc_node *const values[], int count,
                                axis *variables)
{
    if (values[VARIABLES] != NULL) {
        return part_variables(reader, values[VARIABLES], variables);
    }
    const loaded_file *file = NULL;
    if (file_is_named(reader, values[MATRIX])) {
        TRY(file_load(reader, values[MATRIX], "matrix", false, &file));
    }
    if (file == NULL || file->table.headings == NULL) {
        return part_numbered_variables(reader, values[MATRIX], count, variables);
    }
    for (int j = 0; j < count; j++) {
        TRY(part_add_variable(reader, values[MATRIX], file->table.headings[j]));
    }
    *variables = axis_named("variable", &reader->draft.column_names, 0, count);
    return MNQP_OK;
}

static mnqp_code read_fit(yaml_reader *reader, const doc_node *const values[], int rows,
                          const axis *variables, memory_pool *pool)
{
    TRY(reader_spend(reader, values[MATRIX], 4.0 * rows));
    double *target = POOL_ARRAY(pool, double, rows), *weights = POOL_ARRAY(pool, double, rows);
    TRY(pool->failed ? error_memory(reader->error) : MNQP_OK);
    for (int i = 0; i < rows; i++) {
        weights[i] = 1;
    }
    matrix_rule rule = {"matrix", axis_unnamed("row", rows), *variables, false, false};
    csc_matrix by_row;
    TRY(matrix_read_csc(reader, values[MATRIX], &rule, true, &by_row, pool));
    TRY(vector_read(reader, values[TARGET], (vector_rule){"target", NUMBER_FINITE, true},
                    &rule.rows, target, sizeof *target));
    TRY(vector_read(reader, values[WEIGHTS], (vector_rule){"weights", NUMBER_NOT_NEGATIVE, false},
                    &rule.rows, weights, sizeof *weights));
    least_squares_add(&reader->draft, &by_row, target, weights);
    return MNQP_OK;
}

static mnqp_code read_least_squares(yaml_reader *reader, const doc_node *const values[],
                                    mnqp_problem **problem)
{
    TRY(part_require(reader, values[MATRIX], "form least-squares", "matrix"));
    TRY(part_require(reader, values[TARGET], "form least-squares", "target"));
    extent rows = {0}, columns = {0};
    TRY(matrix_extent(reader, values[MATRIX], "matrix", &rows, &columns));
    TRY(vector_extent(reader, values[TARGET], "target", &rows));
    if (rows.size > MOST_ORDER) {
        return REFUSE(reader, values[TARGET], "target: beyond the limit of %d rows", MOST_ORDER);
    }
    axis variables = {0};
    TRY(read_variables(reader, values, columns.size, &variables));
    memory_pool pool = {0};
    mnqp_code code = read_fit(reader, values, rows.size, &variables, &pool);
    pool_release(&pool);
    TRY(code);
    TRY(part_bounds(reader, values[BOUNDS], &variables));
    TRY(part_constraints(reader, values[CONSTRAINTS], &variables));
    return draft_finish(&reader->draft, problem, reader->error);
}

const yaml_form LEAST_SQUARES_FORM = {KEYS, read_least_squares};
