/* The inside of the interior-point method.
 *
 * Each finite bound b of an item u_k that is not fixed has a slack and a multiplier:
 *
 *     sign_b (u_k - bound_b) = s_b,    s_b z_b = mu,    s_b, z_b > 0.
 *
 * A row's item is a variable of its own, tied to x by Ax = u. Stationarity reads
 * Qx + c - A'y = sum sign z for a column and y = sum sign z for a row. None of the equations need
 * hold before the end. Slacks and multipliers need only relative accuracy, so they are doubles in
 * either precision; u and y carry a second half when the factors do. */
#ifndef ENGINES_IPM_IPM_PARTS_H
#define ENGINES_IPM_IPM_PARTS_H

#include "base/wide.h"
#include "engines/ipm/ipm.h"

typedef struct {
    double *target;    /* the change wanted in each s z */
    double *row_right; /* h on the rows */
    double *value;     /* du, by item */
    double *y, *slack, *multiplier;
    double primal_length, dual_length; /* the longest steps that keep s and z positive */
} ipm_direction;

struct ipm_state {
    memory_pool pool;
    const scaled_program *scaled;
    factor_kind kind;
    bool is_wide;

    int bounds;
    int *item, *first_bound; /* of each bound, and of each item */
    double *sign, *bound;
    double *slack, *multiplier, *inverse_slack;
    double *shrinkage; /* -ds / s of the affine step: near 1 if active, near 0 if not */

    double *value, *y;
    wide *precise; /* value, then y; only with wide factors */

    double *saved; /* value, y, slack and multiplier before double first fell short; or NULL */

    double *row_residual, *dual_residual, *bound_residual;
    double *row_inverse;            /* 1 / B on an inequality, else 0 */
    double *diagonal, *regularized; /* of the Newton system, and of the one that is factorised */
    double *right, *weight;         /* of the system that is being solved or refined */
    ipm_direction direction, trial;

    double mu, gap, primal_error, dual_error;   /* the last three are relative */
    double primal_residual, dual_residual_size; /* the largest entries */
    double value_size, multiplier_size;         /* root mean squares */
    double rho, delta;                          /* the regularisation, relative to those */
    double solve_error;                         /* of the last direction, over what was wanted */

    double checked_mu;                         /* when that was measured */
    double first_mu, first_primal, first_dual; /* at the start or the last inflation */

    bool diverged;
    int iterations, idle_iterations, short_steps, inflations, solve_steps, poor_solves, doubtful;
    double step_length, least_mu, least_primal_error, least_dual_error, guessed_merit;
};

static const double TO_BOUNDARY = 0.995; /* the share of the longest step that is taken */

/* Columns or rows from `from` up to `to`, with their bounds. */
typedef struct {
    int from, to, first_bound, end_bound;
    bool of_rows;
} item_span;

/* What a pass adds up over its spans, and the largest that it finds; all from zero. */
enum { SPAN_TOTALS = 6 };
typedef struct {
    double sum[SPAN_TOTALS], most[SPAN_TOTALS];
} span_totals;

/* A pass writes only the entries of its span, so threads can share the spans. */
typedef void ipm_pass(const ipm_state *ipm, item_span span, const void *context,
                      span_totals *totals);
span_totals ipm_for_spans(const ipm_state *ipm, ipm_pass *pass, const void *context);

/* ipm_direction.c. The last makes the whole direction and its longest steps from (dx, dy), which
 * are in direction->value. */
mnqp_code ipm_factorize(const ipm_state *ipm);
void ipm_form_right_side(const ipm_state *ipm, item_span span, const ipm_direction *direction,
                         double *restrict right);
void ipm_complete(const ipm_state *ipm, ipm_direction *direction);

void ipm_follow_small_slacks(const ipm_state *ipm, item_span span);
void ipm_set_precision(ipm_state *ipm, factor_kind kind);
mnqp_code ipm_begin(ipm_state *ipm); /* from the iterate that is there */
mnqp_code ipm_save(ipm_state *ipm);  /* only the first call counts */
mnqp_code ipm_start(ipm_state *ipm);
void ipm_start_inside(ipm_state *ipm, const double *x);
void ipm_measure(ipm_state *ipm);
mnqp_code ipm_step(ipm_state *ipm);

#endif
