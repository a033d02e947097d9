/* From one polished optimum to the shortest, with the multipliers that prove it. */
#ifndef SHORTEST_SHORTEST_H
#define SHORTEST_SHORTEST_H

#include "shortest/project.h"

/* In the scaled units of the optimum's program. */
typedef struct {
    memory_pool pool;
    optimal_face face;
    double *weight, *centre; /* of the norm */
    bool found;              /* the projection is solved */
    signed char *side;       /* by item: the limits that the objective or the projection holds */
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
mnqp_code shortest_prove(shortest_optimum *shortest, double tolerance);

/* Sets -v by column, then w, in the user's units. */
void shortest_leaning(const shortest_optimum *shortest, wide *leaning);

/* Makes x and the multipliers 0, for another centre. */
void shortest_restart(shortest_optimum *shortest);

/* Projects the centre on the face as it stands. */
mnqp_code shortest_project(shortest_optimum *shortest, const projection_plan *plan);

/* A likely direction from x to other optima, by column and in the user's units. `way` starts as 0,
 * and stays so if there is none to offer. */
void shortest_way_out(const shortest_optimum *shortest, wide *way);

/* Makes the face the cone of its directions that cross none of these limits, and projects the
 * centre on that. x is then a direction, and *moved says that it is not 0. */
mnqp_code shortest_project_on_cone(shortest_optimum *shortest, const unsigned char *limits,
                                   bool *moved);

#endif
