/* From one exact optimum to the shortest, with the multipliers that prove it. */
#ifndef SHORTEST_SHORTEST_H
#define SHORTEST_SHORTEST_H

#include "shortest/project.h"

/* In the scaled units of the optimum's program. */
typedef struct {
    memory_pool pool;
    optimal_face face;
    double *weight, *centre; /* of the norm */
    bool found;              /* the projection is exact */
    double x_error;          /* its estimate, in the user's units */
    wide *x;

    /* weight (x - centre) = Qv + A'w + s. `multiplier` is s, then w. */
    wide *v, *multiplier;
} shortest_optimum;

/* Builds the face and projects on it. `near` and `weights` are in the user's units.
 * shortest_free is due in any case. */
mnqp_code shortest_find(shortest_optimum *shortest, polished_point *optimum, const double *near,
                        const double *weights, const projection_plan *plan);
void shortest_free(shortest_optimum *shortest);

/* The projection gives the multipliers of the face's inequalities. This adds those of its
 * equations, from the factor that the polish left, and may raise that factor's precision. */
mnqp_code shortest_prove(shortest_optimum *shortest);

/* Whether the columns that are not auxiliary are the same in all optima, and if it is cheap to
 * tell, the dimension of the optimal set; else NaN. This changes the face's objective. */
mnqp_code shortest_uniqueness(shortest_optimum *shortest, const mnqp_problem *problem,
                              mnqp_uniqueness *uniqueness, double *dimension);

#endif
