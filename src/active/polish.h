/* From a guess to a polished optimum.
 *
 * For a guessed active set, with x held at its active bounds and y at 0 on its inactive rows, solve
 *
 *     (Qx + c - A'y)_j = 0  on the free columns,      (Ax)_i = its limit  on the active rows,
 *
 * and repair the set until bounds and signs hold too. The point is then *solved*: it solves a
 * program whose data differ from the given ones by a few rounding errors in each equation. No
 * tolerance of the user's enters here.
 *
 * The polish writes only the polished_point and the factor of its program's kkt_system. */
#ifndef ACTIVE_POLISH_H
#define ACTIVE_POLISH_H

#include "active/guess.h"
#include "active/subsystem.h"
#include "model/noise.h"

typedef enum {
    POLISH_NOT_RUN, /* or stopped */
    POLISH_SOLVED,
    POLISH_INCONSISTENT, /* the equations contradict each other, and no change of the set helps */
    POLISH_UNSETTLED, /* the set was still changing when the rounds ran out, or changed too much */
    POLISH_AMBIGUOUS  /* a multiplier is too near its noise to be called real or zero */
} polish_outcome;

/* All arrays are by item and in scaled units. */
typedef struct {
    memory_pool pool;
    const scaled_program *scaled;

    /* Settings, which polish_new gives their usual values. */
    const double *x_unit; /* the user's measure of each scaled column, for state.x_error */
    const double
        *inherited_size; /* of the terms that the rows' limits were computed from, or NULL */
    double row_noise;    /* the contradiction among the rows that is put down to rounding */

    /* The result. */
    polish_outcome outcome;
    signed char *side;  /* a fixed item is at SIDE_LOWER */
    refine_state state; /* its solution is x, then y */

    /* The system of the active set, which stays factorised after a polish. */
    subsystem system;
    factor_kind kind;
    double *diagonal, *regularized;
    double *inverse_curvature; /* 1 / (Q_jj + the regularised diagonal) */
    wide *right;
    double *weight;  /* one over the size of the terms in an item's equation */
    double gradient; /* the size of its largest entry */
    double balance;  /* the size of the multipliers over that of x */

    /* The guess. Where the equations leave a choice, the solution stays close to it. */
    wide *centre;
    double *centre_value, *centre_multiplier;
} polished_point;

static inline bool polish_is_solved(const polished_point *point)
{
    return point->outcome == POLISH_SOLVED;
}

/* polish_free is due whether or not this succeeds. */
mnqp_code polish_new(polished_point *point, const scaled_program *scaled);
void polish_free(polished_point *point);

enum { LAST_ROUNDS = 30 }; /* for a guess that nothing better will follow */

/* Each round factorises the active set's system and repairs the set. These three set the outcome.
 */
mnqp_code polish_guess(polished_point *point, const optimum_guess *guess, factor_kind kind,
                       int rounds);

/* Factorises the system of point->side again, perhaps in another precision, and refines the
 * multipliers. x stays as it is. `contradiction`, if not NULL, receives that among the columns. */
mnqp_code polish_refactor(polished_point *point, factor_kind kind, double *contradiction);

/* Frees the active inequalities whose multipliers are zero but for rounding. What stays active then
 * defines the optimal face. */
mnqp_code polish_release_zeros(polished_point *point);

/* Factorises in double-double for another right-hand side, so that what contradicts it is left
 * where these weights on the columns' equations are least. */
mnqp_code polish_factorize_wide(polished_point *point, const double *column_weight);

/* The solution stays, but the centre and the weights become those of another x. */
void polish_weigh_at(polished_point *point, const wide *x);

/* Factorises the system of point->side again, if another has taken its place. */
mnqp_code polish_restore_factor(polished_point *point);

/* Makes a new point fit to be factorised for these sides, at x and y in the user's units. */
void polish_adopt(polished_point *point, const signed char *side, const wide *unknown);

/* Makes the solution and its active set the guess. */
void polish_to_guess(const polished_point *point, optimum_guess *guess);

static inline double polish_value(const polished_point *point, int item)
{
    return item < point->scaled->columns ? point->state.solution[item].hi
                                         : point->right[item].hi - point->state.residual[item];
}

static inline double polish_multiplier(const polished_point *point, int item)
{
    return item < point->scaled->columns ? point->state.residual[item]
                                         : point->state.solution[item].hi;
}

/* (Qx + c - A'y)_j for the point's y and any x. */
wide polish_reduced_cost(const polished_point *point, int column, const wide *x);

/* The change in an item's value that no equation could tell from rounding. */
double polish_value_noise(const polished_point *point, int item);

#endif
