/* The binding constraints of the parametric engine, and the minimisers over them.
 *
 * A constraint is a column's bounds (numbered j) or a row's (columns + i). With Q = U'U, a gradient
 * or normal a is "whitened" to U'^-1 a, and a point x to Ux. The objective is then a squared
 * distance, and its minimiser over the binding constraints a projection. */
#ifndef ENGINES_PARAMETRIC_PARAMETRIC_FACE_H
#define ENGINES_PARAMETRIC_PARAMETRIC_FACE_H

#include "active/guess.h"
#include "base/error.h"
#include "linalg/dense/gram.h"

typedef struct {
    const program *numbers;
    csc_matrix rows;    /* A transposed */
    double *root;       /* U */
    gram_factor factor; /* of the members' whitened inward normals, scaled to length 1 */
    int *member;        /* the constraint in each position */
    double *scale;      /* of each position: its unit inward normal is scale U'^-1 a */
    signed char *side;  /* of each constraint; SIDE_NONE unless it is a member */
    double *rest, *along;
} binding_face;

/* A point, and a multiplier for each position. */
typedef struct {
    double *x, *multiplier;
} face_point;

/* No members. MNQP_ERROR_USAGE, with the reason, where the engine does not apply. */
mnqp_code binding_new(binding_face *face, const program *numbers, memory_pool *pool,
                      mnqp_error *error);

double binding_bound(const binding_face *face, int constraint, bound_side side);
bool binding_is_equality(const binding_face *face, int constraint);

/* a'x, and the sum of |a|. */
double binding_activity(const binding_face *face, int constraint, const double x[]);
double binding_size(const binding_face *face, int constraint);

void binding_whiten(const binding_face *face, double gradient[]);

/* False, with nothing changed, if the constraint depends on the members. */
bool binding_add(binding_face *face, int constraint, bound_side side);
void binding_drop(binding_face *face, int position);

/* Minimises x'Qx/2 - pull'x, given the whitened pull, with the members at their bounds or, for a
 * direction, at 0. */
void binding_minimise(binding_face *face, const double pull[], bool direction, face_point *point);

#endif
