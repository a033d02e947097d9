/* What an order of pivots does to a symmetric pattern: the elimination tree, and the length of each
 * column of L. */
#ifndef LINALG_ORDER_ELIMINATION_H
#define LINALG_ORDER_ELIMINATION_H

#include "base/pool.h"

/* The pattern without its diagonal. Each edge is an arc in both directions. */
typedef struct {
    int nodes;
    int *start, *neighbour;
} node_graph;

/* Everything but `order` is indexed by, and holds, places in that order. */
typedef struct {
    memory_pool pool;
    int nodes;
    int *order;     /* the k-th pivot is node order[k] */
    int *parent;    /* `nodes` for a root */
    int *postorder; /* lists each subtree in one piece, with its root last */
    int *below;     /* the entries of each column of L under the diagonal */

    /* The neighbours of k before it are arc[start[k]] onwards, those after it arc[split[k]] on. */
    int *start, *split, *arc;
    double entries, flops;
} elimination_tree;

/* False if memory is short. The tree's pool must be released in either case. */
bool elimination_analyse(const node_graph *graph, const int order[], elimination_tree *tree);

/* The expected time of one factorisation and its solves, in nanoseconds on a typical core. It is
 * infinite if L has more entries than an int counts. */
double elimination_cost(const elimination_tree *tree);

#endif
