/* Q is semidefinite, so a move d of the columns M leaves Qx alone exactly if Q_MM d = 0. A sparse
 * block of Q_MM gives its own rows. A dense one is singular, and its rows would be many and
 * dependent, so it gives those of a rank-revealing factor. */
#include "linalg/products.h"
#include "linalg/rank.h"
#include "shortest/face.h"

/* A block is dense from this order, if at least an eighth of it is filled. */
enum { LEAST_DENSE_ORDER = 24, SPARSE_BELOW = 8 };

typedef struct {
    optimal_face *face;
    const csc_matrix *q;
    const int *place;
    triplet_list *entries;
    int *members, *position; /* the block's columns, and each one's number in it plus 1 */
    int size;
    double count; /* of its entries */
} curvature_block;

static void collect_block(curvature_block *block, int first)
{
    const csc_matrix *q = block->q;
    block->members[0] = first;
    block->position[first] = block->size = 1;
    block->count = 0;
    for (int k = 0; k < block->size; k++) {
        for (int p = q->start[block->members[k]]; p < q->start[block->members[k] + 1]; p++) {
            int j = q->index[p];
            block->count += block->place[j] >= 0;
            if (block->place[j] >= 0 && block->position[j] == 0) {
                block->members[block->size++] = j;
                block->position[j] = block->size;
            }
        }
    }
}

static void add_own_rows(const curvature_block *block)
{
    const csc_matrix *q = block->q;
    for (int k = 0; k < block->size; k++) {
        int row = block->face->numbers.rows++;
        block->face->origin[block->face->numbers.columns + row] = block->members[k];
        for (int p = q->start[block->members[k]]; p < q->start[block->members[k] + 1]; p++) {
            if (block->place[q->index[p]] >= 0) {
                triplets_add(block->entries, row, block->place[q->index[p]], q->value[p]);
            }
        }
    }
}

static mnqp_code add_factor_rows(const curvature_block *block, memory_pool *scratch)
{
    const scaled_program *scaled = block->face->optimum->scaled;
    const csc_matrix *q = block->q;
    size_t size = (size_t)block->size;
    double *dense = POOL_ARRAY(scratch, double, size *size);
    double *root = POOL_ARRAY(scratch, double, size);
    int *order = POOL_ARRAY(scratch, int, size);
    if (scratch->failed) {
        return error_memory(scaled->run->error);
    }
    for (size_t k = 0; k < size; k++) {
        root[k] = sqrt(scaled_curvature(scaled, block->members[k]));
    }
    for (size_t k = 0; k < size; k++) {
        for (int p = q->start[block->members[k]]; p < q->start[block->members[k] + 1]; p++) {
            if (block->place[q->index[p]] >= 0) {
                size_t i = (size_t)block->position[q->index[p]] - 1;
                dense[k * size + i] = q->value[p] / root[k] / root[i];
            }
        }
    }
    int rank = 0;
    TRY(rank_factor_semidefinite(dense, block->size, order, &rank, scaled->run->error));
    for (size_t k = 0; k < size; k++) {
        for (int i = 0; i < rank && (size_t)i <= k; i++) {
            triplets_add(block->entries, block->face->numbers.rows + i,
                         block->place[block->members[order[k]]],
                         dense[k * size + (size_t)i] * root[order[k]]);
        }
    }
    program *numbers = &block->face->numbers;
    for (int i = 0; i < rank; i++) {
        block->face->origin[numbers->columns + numbers->rows++] = -1;
    }
    return MNQP_OK;
}

static mnqp_code add_blocks(curvature_block *block)
{
    for (int j = 0; j < block->q->columns; j++) {
        if (block->place[j] < 0 || block->position[j] > 0 || column_length(block->q, j) == 0) {
            continue;
        }
        collect_block(block, j);
        if (block->face->unreduced || block->size < LEAST_DENSE_ORDER ||
            SPARSE_BELOW * block->count < (double)block->size * block->size) {
            add_own_rows(block);
            continue;
        }
        memory_pool scratch = {0};
        mnqp_code code = add_factor_rows(block, &scratch);
        pool_release(&scratch);
        TRY(code);
    }
    return MNQP_OK;
}

mnqp_code face_add_curvature_rows(optimal_face *face, const int *place, triplet_list *entries)
{
    const scaled_program *scaled = face->optimum->scaled;
    if (csc_entries(&scaled->q) == 0) {
        return MNQP_OK;
    }
    curvature_block block = {.face = face, .q = &scaled->q, .place = place, .entries = entries};
    block.members = POOL_ARRAY(&face->pool, int, scaled->columns);
    block.position = POOL_ARRAY(&face->pool, int, scaled->columns);
    return face->pool.failed ? error_memory(scaled->run->error) : add_blocks(&block);
}
