/* Form (2.1) of Ketabchi, Moosaei and Hladik (2021):
 *
 *     minimise    x1'Q1 x1 / 2 + x2'Q2 x2 / 2 + d1'x1 + d2'x2
 *     subject to  A11 x1 + A12 x2 >= b1,  A21 x1 + A22 x2 = b2,  x1 >= 0 */
#include "read/yaml/forms.h"

#include <math.h>

#include "read/yaml/matrix.h"
#include "read/yaml/vector.h"

/* Each is the first of a pair of keys; A is the first of four, by rows. */
enum { Q = COMMON_KEYS, D = Q + 2, A = D + 2, B = A + 4, N = B + 2 };
enum { VARIABLES = N + 2, CONSTRAINTS, REGULARIZE };
static const char *const KEYS[] = {COMMON_KEY_WORDS,
                                   "Q1",
                                   "Q2",
                                   "d1",
                                   "d2",
                                   "A11",
                                   "A12",
                                   "A21",
                                   "A22",
                                   "b1",
                                   "b2",
                                   "n1",
                                   "n2",
                                   "variables",
                                   "constraints",
                                   "regularize",
                                   NULL};

typedef struct {
    extent rows[2], columns[2];
} block_sizes;

static mnqp_code note_sizes(yaml_reader *reader, const doc_node *const values[], block_sizes *sizes)
{
    for (int k = 0; k < 2; k++) {
        extent *columns = &sizes->columns[k];
        TRY(matrix_extent(reader, values[Q + k], KEYS[Q + k], columns, columns));
        TRY(vector_extent(reader, values[D + k], KEYS[D + k], columns));
        TRY(vector_extent(reader, values[B + k], KEYS[B + k], &sizes->rows[k]));
    }
    for (int k = 0; k < 4; k++) {
        TRY(matrix_extent(reader, values[A + k], KEYS[A + k], &sizes->rows[k / 2],
                          &sizes->columns[k % 2]));
    }
    return MNQP_OK;
}

/* A block's size is stated, or shown by any value that spans it, or is what `variables` leaves. */
static mnqp_code find_sizes(yaml_reader *reader, const doc_node *const values[], int variables,
                            block_sizes *sizes)
{
    for (int k = 0; k < 2; k++) {
        TRY(reader_count(reader, values[N + k], KEYS[N + k], &sizes->columns[k].size));
        sizes->columns[k].exact = values[N + k] != NULL;
    }
    TRY(note_sizes(reader, values, sizes));
    for (int k = 0; k < 2 && values[VARIABLES] != NULL; k++) {
        if (sizes->columns[k].exact && sizes->columns[k].size <= variables) {
            extent_note(&sizes->columns[1 - k], variables - sizes->columns[k].size, true);
        }
    }
    TRY(note_sizes(reader, values, sizes)); /* a square block may have learnt its order since */
    for (int k = 0; k < 2; k++) {
        bool columns_used = values[Q + k] != NULL || values[D + k] != NULL ||
                            values[A + k] != NULL || values[A + 2 + k] != NULL;
        if (columns_used && !sizes->columns[k].exact && sizes->columns[k].size == 0) {
            return REFUSE(reader, reader->doc.nodes, "nothing shows the length of x%d; give n%d",
                          k + 1, k + 1);
        }
        if (values[B + k] != NULL && !sizes->rows[k].exact && sizes->rows[k].size == 0) {
            return REFUSE(reader, values[B + k], "nothing shows the length of b%d; give a list",
                          k + 1);
        }
        if (sizes->rows[k].size > MOST_ORDER || sizes->columns[k].size > MOST_ORDER) {
            return REFUSE(reader, reader->doc.nodes,
                          "block %d is beyond the limit of %d rows or "
                          "columns",
                          k + 1, MOST_ORDER);
        }
    }
    return MNQP_OK;
}

static mnqp_code read_column_block(yaml_reader *reader, const doc_node *const values[], int k,
                                   const axis *block)
{
    draft_column none, *columns = block->count > 0 ? reader->draft.columns + block->first : &none;
    for (int j = 0; k == 0 && j < block->count; j++) {
        columns[j].lower = 0;
    }
    TRY(matrix_read_quadratic(reader, values[Q + k], KEYS[Q + k], block, 1));
    return vector_read(reader, values[D + k], (vector_rule){.what = KEYS[D + k]}, block,
                       &columns->cost, sizeof *columns);
}

static mnqp_code read_row_block(yaml_reader *reader, const doc_node *const values[], int k,
                                int count, const axis blocks[2])
{
    problem_draft *draft = &reader->draft;
    int first = draft->row_count;
    for (int i = 0; i < count; i++) {
        if (!draft_add_row(draft, NULL, 0, INFINITY)) {
            return error_memory(reader->error);
        }
    }
    axis rows = axis_unnamed("row", count, &KEYS[B + k]);
    draft_row none, *row = count > 0 ? draft->rows + first : &none;
    TRY(vector_read(reader, values[B + k], (vector_rule){.what = KEYS[B + k]}, &rows, &row->lower,
                    sizeof *row));
    for (int i = 0; k == 1 && i < count; i++) {
        row[i].upper = row[i].lower;
    }
    for (int side = 0; side < 2; side++) {
        int key = A + 2 * k + side;
        matrix_rule rule = {KEYS[key], rows, blocks[side], false, false};
        TRY(matrix_read_block(reader, values[key], &rule, first, blocks[side].first, &draft->a));
    }
    return MNQP_OK;
}

static mnqp_code read_blocks(yaml_reader *reader, const doc_node *const values[],
                             mnqp_problem **problem)
{
    axis variables = {0};
    block_sizes sizes = {0};
    if (values[VARIABLES] != NULL) {
        TRY(part_variables(reader, values[VARIABLES], &variables));
    }
    TRY(find_sizes(reader, values, variables.count, &sizes));
    int n1 = sizes.columns[0].size, n2 = sizes.columns[1].size;
    if (values[VARIABLES] == NULL) {
        TRY(part_numbered_variables(reader, reader->doc.nodes, n1 + n2, &variables));
    } else if (variables.count != n1 + n2) {
        return REFUSE(reader, values[VARIABLES],
                      "variables: wrong length: there are %d, but the blocks have %d and %d",
                      variables.count, n1, n2);
    }
    axis blocks[2] = {variables, variables};
    blocks[0].count = blocks[1].first = n1;
    blocks[1].count = n2;
    for (int k = 0; k < 2; k++) {
        TRY(read_column_block(reader, values, k, &blocks[k]));
        TRY(read_row_block(reader, values, k, sizes.rows[k].size, blocks));
    }
    TRY(part_constraints(reader, values[CONSTRAINTS], &variables));
    TRY(part_regularize(reader, values[REGULARIZE]));
    return draft_finish(&reader->draft, problem, reader->error);
}

const yaml_form BLOCKS_FORM = {KEYS, read_blocks};
