/* METIS's nested dissection, kept away from the process's signals and random numbers. */
#ifndef LINALG_DISSECTION_H
#define LINALG_DISSECTION_H

#include "model/csc.h"

/* Orders the graph of a symmetric pattern, given by its upper triangle: the k-th pivot is order[k].
 * The order depends on nothing but the pattern. False if memory is short. */
bool dissection_order(const csc_matrix *upper, int order[]);

#endif
