/* METIS's nested dissection, kept away from the process's signals and random numbers. */
#ifndef LINALG_ORDER_DISSECTION_H
#define LINALG_ORDER_DISSECTION_H

#include "linalg/order/elimination.h"
#include "model/run.h"

/* The k-th pivot is order[k], which depends on nothing but the graph. False if memory is short, or
 * if the run is stopped. */
bool dissection_order(const node_graph *graph, solve_run *run, int order[]);

/* Its nanoseconds, roughly. */
double dissection_cost(const node_graph *graph);

#endif
