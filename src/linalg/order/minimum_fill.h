/* A greedy order of pivots. */
#ifndef LINALG_ORDER_MINIMUM_FILL_H
#define LINALG_ORDER_MINIMUM_FILL_H

#include "linalg/order/elimination.h"

/* The k-th pivot is order[k]. False if memory is short. */
bool minimum_fill_order(const node_graph *graph, int order[]);

#endif
