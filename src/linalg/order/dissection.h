/* METIS's nested dissection, kept away from the process's signals and random numbers. */
#ifndef LINALG_ORDER_DISSECTION_H
#define LINALG_ORDER_DISSECTION_H

#include "linalg/order/elimination.h"

/* The k-th pivot is order[k], which depends on nothing but the graph. False if memory is short. */
bool dissection_order(const node_graph *graph, int order[]);

#endif
