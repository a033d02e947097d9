/* The dimension of an optimal face that has a point strictly inside all its inequalities. */
#ifndef SHORTEST_DIMENSION_H
#define SHORTEST_DIMENSION_H

#include "shortest/face.h"

/* Its columns less the rank of its equations; NaN if that rank is dear to find, or unclear. */
mnqp_code dimension_of_face(const optimal_face *face, double *dimension);

#endif
