/* A greedy order of pivots. */
#ifndef LINALG_MINIMUM_FILL_H
#define LINALG_MINIMUM_FILL_H

#include "linalg/elimination.h"

/* The k-th pivot is order[k]. False if memory is short. */
bool minimum_fill_order(const node_graph *graph, int order[]);

#endif
