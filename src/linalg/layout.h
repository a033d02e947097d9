/* Where the entries of L are stored.
 *
 * The first columns are thin: they and all their descendants have few entries, which are stored one
 * after another. The others form supernodes, dense blocks of consecutive columns. A block is cut
 * into strips of STRIP rows, each stored by columns, so that products read it in sequence and need
 * not pack it. */
#ifndef LINALG_LAYOUT_H
#define LINALG_LAYOUT_H

#include "linalg/elimination.h"

/* A thin column has at most THIN_MOST entries under the diagonal. Four strips of the widest
 * supernode stay in the first cache. */
enum { STRIP = 8, THIN_MOST = 12, WIDEST = 96 };

typedef struct {
    int first, width, height; /* its rows begin with its own columns */
    int row_start;            /* in `row`; the last strip is filled up with the row `nodes` */
    int value_start;
} supernode;

typedef struct {
    int nodes, thin, supernodes;
    int *order; /* the k-th pivot is node order[k] */

    /* Value p of the factor, for thin_start[k] <= p < thin_start[k + 1], is in row[p] and in
     * thin_column[p] = k. */
    int *thin_start, *thin_column, *row;

    supernode *super; /* in a postorder */
    int *super_of;    /* for each column that is not thin */
    int tallest, widest;
    double values; /* if these are more than an int counts, the layout is void */
} factor_layout;

/* False if memory is short. */
bool layout_build(const elimination_tree *tree, factor_layout *layout, memory_pool *pool);

/* Where row `local` of the first column is in a block of that width. Columns are STRIP apart. */
static inline int strip_offset(int local, int width)
{
    return (local & -STRIP) * width + (local & (STRIP - 1));
}

static inline int whole_strips(int rows)
{
    return (rows + STRIP - 1) & -STRIP;
}

/* Sorts items stably by key[item], which is below `keys`. `tally` has room for keys + 1. */
void sort_by_key(const int items[], int count, const int key[], int keys, int sorted[],
                 int tally[]);

#endif
