/* Brings a solution to the judge's standard: each equation to the rounding of its own terms, for
 * the numbers that the data stand for. The judge's residuals drive the corrections, and the factor
 * of a polished point makes them. Nothing here decides anything. */
#ifndef ACTIVE_SHARPEN_H
#define ACTIVE_SHARPEN_H

#include "active/polish.h"
#include "proof/numerical/judge.h"

/* The point lends its system, and keeps its solution and its sides. */
typedef struct {
    polished_point *point;
    bool thorough; /* in double-double, sharing contradictions out by the size of the terms */
} sharpener;

/* Corrects the unknowns of prepared equations as far as it can, and leaves them measured. If
 * `side` is their array of sides, x alone moves, and the array gains the limits that it would
 * cross. If it is NULL, limits are ignored. */
mnqp_code sharpen(const sharpener *tool, equations *system, signed char *side);

/* For a point that no polish has been at: finds whether the factor alone misses a part of the
 * response of these equations. */
mnqp_code sharpen_look_for_slow_modes(polished_point *point, equations system);

/* judge_errors, for equations that were just sharpened. */
mnqp_code sharpen_errors(const sharpener *tool, const equations *system, candidate *claimed);

#endif
