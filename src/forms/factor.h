/* Quadratic terms that are given by a factor: Q = F'F. `factor` is F' in compressed columns, so
 * that each of its columns is one row of F. */
#ifndef FORMS_FACTOR_H
#define FORMS_FACTOR_H

#include "forms/draft.h"

/* The multiplications that forming F'F takes. */
double factor_product_work(const csc_matrix *factor);

/* Appends the entries of F'F, which is symmetric to the bit. False when out of memory. */
bool factor_multiply(const csc_matrix *factor, triplet_list *product);

/* Whether F'F would be much larger than F, or slow to form. */
bool factor_is_better_kept(const csc_matrix *factor);

/* Adds scale x'F'Fx / 2 to the objective without forming F'F; x starts at `first_column`. */
void factor_keep(problem_draft *draft, const csc_matrix *factor, int first_column, double scale);

/* Gives each row f of the draft's factor a free column t with f'x - t = target, and its curvature
 * as t's diagonal entry of Q. */
void factor_lift(problem_draft *draft);

#endif
