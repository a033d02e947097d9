/* From a guess to an exact optimum: solves the equations of the guessed active set to rounding
 * level, and repairs the guess until bounds and signs hold too.
 *
 * A point is exact if it solves a program whose data differ from the given ones by a few rounding
 * errors in each equation. No tolerance of the user's enters here. */
#ifndef OPTIMUM_POLISH_H
#define OPTIMUM_POLISH_H

#include "linalg/refine.h"
#include "model/noise.h"
#include "optimum/guess.h"
#include "prepare/scale.h"

/* All arrays are by item and in scaled units. */
typedef struct {
    memory_pool pool;
    const scaled_program *scaled;
    factor_kind kind;
    bool exact;
    double contradiction; /* among the columns, in the last polish_refactor */
    bool keeps_faint;     /* the equations need a multiplier that is no larger than its noise */
    signed char *side;    /* a fixed item is at SIDE_LOWER */
    exact_state state;    /* its solution is x, then y */

    /* The system of the active set, which stays factorised after a polish. */
    double *diagonal, *regularized;
    wide *right;
    double *weight;  /* one over the size of the terms in an item's equation */
    double gradient; /* the size of its largest entry */
    double balance;  /* the size of the multipliers over that of x */

    const double *x_unit; /* the user's measure of each scaled column, for state.x_error */

    /* If the rows' sides were computed, the size of the terms that they came from, unscaled. */
    const double *inherited_size;
    double row_noise; /* the contradiction among the rows that is put down to rounding */

    /* The guess. Where the equations leave a choice, the solution stays close to it. */
    wide *centre;
    double *centre_value, *centre_multiplier;
    double *ratio; /* scratch of the repair */
} polished_point;

/* polish_free is due whether or not this succeeds. */
mnqp_code polish_new(polished_point *point, const scaled_program *scaled);
void polish_free(polished_point *point);

enum { LAST_ROUNDS = 30 }; /* for a guess that nothing better will follow */

/* Sets point->exact. Each round factorises the active set's system and repairs the set. It goes
 * beyond `rounds` only while the repairs dwindle fast. */
mnqp_code polish_guess(polished_point *point, const optimum_guess *guess, factor_kind kind,
                       int rounds);

/* Factorises the system of point->side again, perhaps in another precision, and refines the
 * multipliers. x stays as it is. */
mnqp_code polish_refactor(polished_point *point, factor_kind kind);

/* Factorises in double-double for another right-hand side, so that what contradicts it is left
 * where these weights on the columns' equations are least. */
mnqp_code polish_factorize_wide(polished_point *point, const double *column_weight);

/* The relative residual of the active set's equations at another x, measured by that x's size. */
mnqp_code polish_error_at(polished_point *point, const wide *x, double *error);

/* Refines as far as the arithmetic allows, for a ray, which has no tolerance of its own. */
mnqp_code polish_sharpen(polished_point *point);

/* Frees the active inequalities whose multipliers are zero but for rounding. What stays active
 * then defines the optimal face. */
mnqp_code polish_release_weak(polished_point *point);

double polish_value(const polished_point *point, int item);
double polish_multiplier(const polished_point *point, int item);

/* (Qx + c - A'y)_j for the point's y and any x. */
wide polish_reduced_cost(const polished_point *point, int column, const wide *x);

/* The change in an item's value, or multiplier, that no equation could tell from rounding. */
double polish_value_noise(const polished_point *point, int item);
double polish_multiplier_noise(const polished_point *point, int item);

/* The change in an item's multiplier for a step in x and y. */
double polish_multiplier_change(const scaled_program *scaled, int item, const double *step);

/* Clears point->exact if multipliers so large cancel that rounding the data would move x. */
mnqp_code polish_distrust_if_fragile(polished_point *point);

/* Changes point->side where the solution contradicts it, and counts those changes. */
mnqp_code polish_repair(polished_point *point, bool in_turn, int *changes);

#endif
