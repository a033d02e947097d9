/* The choice of an order of pivots that keeps L sparse. */
#ifndef LINALG_ORDER_ORDERING_H
#define LINALG_ORDER_ORDERING_H

#include "linalg/order/elimination.h"
#include "model/run.h"

/* Orders greedily. False if memory is short, or if the run is stopped; the tree's pool must be
 * released in either case. */
bool ordering_find(const node_graph *graph, solve_run *run, elimination_tree *tree);

/* Replaces the tree by that of a nested dissection, if one may repay its time and proves better. */
void ordering_improve(const node_graph *graph, solve_run *run, elimination_tree *tree);

#endif
