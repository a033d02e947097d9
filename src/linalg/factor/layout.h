/* Where the entries of L are stored.
 *
 * The first columns are thin: they and all their descendants have few entries, which are stored one
 * after another. The others form supernodes, dense blocks of consecutive columns. A block is cut
 * into strips of STRIP rows, each stored by columns, so that products read it in sequence and need
 * not pack it.
 *
 * For threads, whole subtrees are shared out in parts, and the trunk is what remains above them.
 * What a part adds to a node of the trunk goes to a slot of its own, to be summed afterwards. */
#ifndef LINALG_FACTOR_LAYOUT_H
#define LINALG_FACTOR_LAYOUT_H

#include "base/team.h"
#include "linalg/order/elimination.h"

/* A thin column has at most THIN_MOST entries under the diagonal. Four strips of the widest
 * supernode stay in the first cache. */
enum { STRIP = 8, THIN_MOST = 12, WIDEST = 96 };

/* Narrow updates of a supernode are gathered, up to this many columns, for one product. */
enum { BATCH_WIDTH = 64 };

typedef struct {
    int first, width, height; /* its rows begin with its own columns */
    int row_start;            /* in `row`; the last strip is filled up with the row `nodes` */
    int value_start;
} supernode;

/* Consecutive columns of the same length, over which loops are short and predictable. */
typedef struct {
    int first, end, length;
} column_run;

typedef struct {
    column_run *run;
    int first[MOST_PARTS + 1]; /* of each part */
} run_list;

typedef struct {
    int nodes, thin, supernodes;
    int *order; /* the k-th pivot is node order[k] */

    /* Value p of the factor, for thin_start[k] <= p < thin_start[k + 1], is in row[p] of column k.
     */
    int *thin_start, *row;
    run_list thin_runs;

    supernode *super; /* in a postorder */
    int *super_of;    /* for each column that is not thin */
    int tallest, widest;

    /* Each part has a range of the thin columns, of the others, and of the supernodes. The trunk
     * begins where the last part ends, and has no thin column. */
    int parts, trunk;
    int first_thin[MOST_PARTS + 1], first_thick[MOST_PARTS + 1], first_super[MOST_PARTS + 1];
    int *slot; /* `row` as the part of each column sees it */

    double values; /* if these are more than an int counts, the layout is void */
} factor_layout;

/* False if memory is short. */
bool layout_build(const elimination_tree *tree, int parts, factor_layout *layout,
                  memory_pool *pool);

/* The part of column k; `parts` in the trunk. */
int layout_part_of(const factor_layout *layout, int k);

/* The slots of part 0 are the nodes themselves, and one for the row that fills up strips. */
static inline int layout_slot(const factor_layout *layout, int node, int part)
{
    return node < layout->trunk ? node : node + part * (layout->nodes + 1 - layout->trunk);
}

static inline int layout_slots(const factor_layout *layout)
{
    return layout_slot(layout, layout->nodes, layout->parts - 1) + 1;
}

/* Where row `local` of the first column is in a block of that width. Columns are STRIP apart. */
static inline int strip_offset(int local, int width)
{
    return (local & -STRIP) * width + (local & (STRIP - 1));
}

static inline int whole_strips(int rows)
{
    return (rows + STRIP - 1) & -STRIP;
}

/* Cuts the columns of each part, from first_column[part], into runs. False if memory is short. */
bool layout_find_runs(const int start[], const int first_column[], int parts, run_list *runs,
                      memory_pool *pool);

#endif
