/* What the files of the polish share. */
#ifndef ACTIVE_POLISH_PARTS_H
#define ACTIVE_POLISH_PARTS_H

#include "active/polish.h"
#include "base/products.h"

/* The relative change in the data that would make each kind of equation consistent. */
typedef struct {
    double columns, rows;
} contradictions;

/* polish_system.c: measures the equations at the centre; solves those of point->side. */
void polish_weigh(polished_point *point);
void polish_impose(polished_point *point);
mnqp_code polish_factorize(polished_point *point, const double *square_weight);
mnqp_code polish_solve(polished_point *point, contradictions *left);
mnqp_code polish_refine(polished_point *point, int rounds);

/* polish_repair.c: changes point->side where the solution contradicts it, and counts the changes.
 */
mnqp_code polish_repair(polished_point *point, contradictions left, bool in_turn, int *changes);

/* polish_noise.c: the noise of a multiplier in its own equations; that which reaches each from the
 * others, added wherever noise[k] > 0; and how many times, 1 or more, the rounding of A'y exceeds
 * what the weights allow for. */
double polish_multiplier_noise(const polished_point *point, int item);
mnqp_code polish_add_propagated_noise(const polished_point *point, double *noise);
double polish_noise_excess(const polished_point *point);

/* The change in an item's multiplier for a step in x and y. */
static inline double multiplier_change(const scaled_program *scaled, int item, const double *step)
{
    return item >= scaled->columns ? step[item]
                                   : column_dot(&scaled->q, item, step) -
                                         column_dot(&scaled->a, item, step + scaled->columns);
}

#endif
