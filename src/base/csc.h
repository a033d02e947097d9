/* A sparse matrix in compressed columns. Its arrays belong to a pool. */
#ifndef BASE_CSC_H
#define BASE_CSC_H

#include "base/pool.h"

/* Column j holds value[p] in row index[p] for start[j] <= p < start[j + 1].
 * Rows ascend within a column, and no stored value is zero. */
typedef struct {
    int rows, columns;
    int *start, *index;
    double *value;
} csc_matrix;

static inline int csc_entries(const csc_matrix *matrix)
{
    return matrix->start[matrix->columns];
}

/* These return false when out of memory. csc_new gives a zero matrix with room for `capacity`. */
bool csc_new(csc_matrix *matrix, int rows, int columns, int capacity, memory_pool *pool);
bool csc_copy(csc_matrix *copy, const csc_matrix *matrix, memory_pool *pool);

/* Rows ascend in the transpose even if they do not in `matrix`. */
bool csc_transpose(csc_matrix *transpose, const csc_matrix *matrix, memory_pool *pool);

/* The rows and columns whose places are not -1. The places of each kind count up from 0, in order.
 */
bool csc_select(csc_matrix *part, const csc_matrix *matrix, const int row_place[],
                const int column_place[], memory_pool *pool);

/* The value at that position, found by bisection; 0 if none is stored. */
double csc_entry(const csc_matrix *matrix, int row, int column);

/* The connected blocks of a symmetric matrix. Block b has the columns member[start[b]] onwards. */
typedef struct {
    int count;
    int *start, *member;
    int *block, *place; /* of each column: its block, and its position in that */
} matrix_blocks;

bool csc_find_blocks(const csc_matrix *matrix, matrix_blocks *blocks, memory_pool *pool);

/* Entries in any order, on their way to a matrix. A zeroed struct is an empty list.
 * A failed triplets_add sets `failed`, and csc_from_triplets then returns false. */
typedef struct {
    int count, capacity;
    int *row, *column;
    double *value;
    bool failed;
} triplet_list;

void triplets_add(triplet_list *list, int row, int column, double value);
void triplets_add_matrix(triplet_list *list, const csc_matrix *matrix, int first_row);
void triplets_free(triplet_list *list);

/* Repeated entries add up, and zeros are dropped. */
bool csc_from_triplets(csc_matrix *matrix, int rows, int columns, const triplet_list *list,
                       memory_pool *pool);

#endif
