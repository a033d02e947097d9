/* METIS's nested dissection, kept away from the process's signals and random numbers. */
#ifndef LINALG_DISSECTION_H
#define LINALG_DISSECTION_H

#include "linalg/elimination.h"

/* The k-th pivot is order[k], which depends on nothing but the graph. False if memory is short. */
bool dissection_order(const node_graph *graph, int order[]);

#endif
