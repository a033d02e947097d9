/* Q is semidefinite, so a move d of the columns M leaves Qx alone exactly if Q_MM d = 0. A sparse
 * block of Q_MM gives its own rows. A dense one is singular, and its rows would be many and
 * dependent, so it gives those of a rank-revealing factor. */
#include "base/products.h"
#include "linalg/dense/rank.h"
#include "shortest/face.h"

/* A block is dense from this order, if at least an eighth of it is filled. */
enum { LEAST_DENSE_ORDER = 24, SPARSE_BELOW = 8 };

/* `q` is Q_MM, by the face's columns; the block's are `member`. */
static mnqp_code add_factor_rows(optimal_face *face, const csc_matrix *q, const int *member,
                                 size_t size, const int *place, triplet_list *entries)
{
    mnqp_error *error = face->optimum->scaled->run->error;
    memory_pool pool = {0};
    double *dense = POOL_ARRAY(&pool, double, size *size);
    double *root = POOL_ARRAY(&pool, double, size);
    int *order = POOL_ARRAY(&pool, int, size);
    for (size_t k = 0; !pool.failed && k < size; k++) {
        root[k] = sqrt(csc_entry(q, member[k], member[k]));
    }
    for (size_t k = 0; !pool.failed && k < size; k++) {
        for (int p = q->start[member[k]]; p < q->start[member[k] + 1]; p++) {
            size_t i = (size_t)place[q->index[p]];
            dense[k * size + i] = q->value[p] / root[k] / root[i];
        }
    }
    int rank = 0;
    mnqp_code code = pool.failed ? error_memory(error)
                                 : rank_factor_semidefinite(dense, (int)size, order, &rank, error);
    for (int i = 0; code == MNQP_OK && i < rank; i++) {
        for (size_t k = (size_t)i; k < size; k++) {
            triplets_add(entries, face->numbers.rows, member[order[k]],
                         dense[k * size + (size_t)i] * root[order[k]]);
        }
        face->origin[face->numbers.columns + face->numbers.rows++] = -1;
    }
    pool_release(&pool);
    return code;
}

static mnqp_code add_block(optimal_face *face, const csc_matrix *q, const matrix_blocks *blocks,
                           int b, triplet_list *entries)
{
    const int *member = blocks->member + blocks->start[b];
    int size = blocks->start[b + 1] - blocks->start[b];
    double count = 0;
    for (int k = 0; k < size; k++) {
        count += column_length(q, member[k]);
    }
    if (!face->unreduced && size >= LEAST_DENSE_ORDER &&
        SPARSE_BELOW * count >= (double)size * size) {
        return add_factor_rows(face, q, member, (size_t)size, blocks->place, entries);
    }
    for (int k = 0; count > 0 && k < size; k++) {
        for (int p = q->start[member[k]]; p < q->start[member[k] + 1]; p++) {
            triplets_add(entries, face->numbers.rows, q->index[p], q->value[p]);
        }
        face->origin[face->numbers.columns + face->numbers.rows++] = face->origin[member[k]];
    }
    return MNQP_OK;
}

mnqp_code face_add_curvature_rows(optimal_face *face, const int *place, triplet_list *entries,
                                  memory_pool *scratch)
{
    const scaled_program *scaled = face->optimum->scaled;
    csc_matrix q;
    matrix_blocks blocks = {0};
    if (csc_entries(&scaled->q) > 0 && !(csc_select(&q, &scaled->q, place, place, scratch) &&
                                         csc_find_blocks(&q, &blocks, scratch))) {
        return error_memory(scaled->run->error);
    }
    for (int b = 0; b < blocks.count; b++) {
        TRY(add_block(face, &q, &blocks, b, entries));
    }
    return MNQP_OK;
}
