/* The directions in which a feasible point of a program can move, and how many of them there are.
 */
#ifndef PROOF_EXACT_CONE_H
#define PROOF_EXACT_CONE_H

#include "proof/exact/program.h"

typedef struct {
    exact_work *work;
    memory_pool pool;
    const exact_program *program;
    const bool *counts;  /* by column: whether a move of it makes another point */
    bool *rises, *falls; /* by item: its own bounds let it, as far as is known */
    int one_sided;       /* how many items may move one way only */
} tangent_cone;

/* False if the work is halted. The pool must be released in either case. */
bool cone_new(tangent_cone *cone, const exact_point *point);

/* Decides what ranks alone can, and leaves the rest undecided, or NaN. That is everything if no
 * item is one-sided. */
void cone_measure(tangent_cone *cone, mnqp_uniqueness *uniqueness, double *dimension);

/* An LP whose optima show which one-sided items can move at all. False if the work is halted. */
bool cone_pose_interior(tangent_cone *cone, exact_program *posed);

/* Takes in any optimum of that, after which no item is one-sided. */
void cone_take_interior(tangent_cone *cone, const exact_program *posed, const exact_point *optimum);

#endif
