/* A greedy order of pivots. */
#ifndef LINALG_ORDER_MINIMUM_FILL_H
#define LINALG_ORDER_MINIMUM_FILL_H

#include "linalg/order/elimination.h"
#include "model/run.h"

/* The k-th pivot is order[k]. False if memory is short, or if the run is stopped. */
bool minimum_fill_order(const node_graph *graph, solve_run *run, int order[]);

#endif
