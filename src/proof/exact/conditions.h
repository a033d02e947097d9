/* The conditions that prove a claim, with no tolerance. A status rests on this file, on the
 * programs of pose.h and on the arithmetic of rational.h; how x and y were found does not matter.
 */
#ifndef PROOF_EXACT_CONDITIONS_H
#define PROOF_EXACT_CONDITIONS_H

#include "proof/exact/program.h"

/* The first condition that fails; `what` is NULL if none does. `item` may be -1. */
typedef struct {
    const char *what;
    int item;
} exact_fault;

/* These add to the open sum a row's value, and a column's Qx + c - A'y, perhaps without c. */
void sum_add_row_value(exact_work *work, const exact_program *qp, const exact_point *point,
                       int row);
void sum_add_reduced_cost(exact_work *work, const exact_program *qp, const exact_point *point,
                          int column, bool with_cost);

/* From x and y: Ax, and z. */
void point_find_row_values(exact_work *work, const exact_program *qp, exact_point *point,
                           memory_pool *pool);
void point_find_reduced_costs(exact_work *work, const exact_program *qp, exact_point *point,
                              bool with_cost, memory_pool *pool);

/* Why the item's value and multiplier do not fit an optimum, or NULL. */
const char *item_fault(exact_work *work, const exact_program *qp, const exact_point *point,
                       int item);

/* Those that follow take a point whose Ax and z have been found. */

/* If there is no fault and Q is semidefinite, x is optimal. */
exact_fault fault_of_optimum(exact_work *work, const exact_program *qp, const exact_point *point);

/* With A'y + z = 0: if there is no fault, the program has no feasible point. */
exact_fault fault_of_farkas(exact_work *work, const exact_program *qp, const rational multiplier[]);

/* For a feasible x, and a ray that meets no bound and no curvature: if there is no fault, the
 * objective falls without end. */
exact_fault fault_of_descent(exact_work *work, const exact_program *qp, const rational ray[],
                             memory_pool *pool);

#endif
