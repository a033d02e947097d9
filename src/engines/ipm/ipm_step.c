/* One iteration: Mehrotra's (1992) predictor and corrector, then Gondzio's (1996) centrality
 * correctors while they pay. */
#include "base/products.h"
#include "engines/ipm/ipm_parts.h"
#include "linalg/kkt/krylov.h"
#include "model/noise.h"

#include <float.h>
#include <string.h>

/* The least centring, and the share of the affine step by which a slack in doubt misses 1/2. */
static const double LEAST_CENTRING = 1e-6, IN_DOUBT = 0.3;

/* A residual may lead mu by the inverse of RESIDUAL_LEAD, and at most MOST_KEPT of it is kept. */
static const double RESIDUAL_LEAD = 2e-2, MOST_KEPT = 0.7;

/* The regularisation's range, in double and in double-double, and the error of a direction that is
 * rounding in each. The last two are shares of the error that is allowed. */
static const double LEAST_REGULARIZATION[2] = {1e-15, 1e-22}, MOST_REGULARIZATION = 1e-6;
static const double DIRECTION_NOISE[2] = {NOISE_COMPUTED, NOISE_DERIVED}, NEGLIGIBLE_ERROR = 1e-3,
                    SLIGHT_ERROR = 1e-2;

/* What a pass over the spans needs to know of the step. */
typedef struct {
    double aim;          /* for mu */
    double primal, dual; /* lengths of a step, or shares of the residuals */
} step_sizes;

static mnqp_code find_direction(const ipm_state *ipm, ipm_direction *direction)
{
    TRY(kkt_solve(ipm->scaled->kkt, direction->value));
    ipm_complete(ipm, direction);
    return MNQP_OK;
}

DISPATCHED static void aim_at_zero(const ipm_state *ipm, item_span span, const void *context,
                                   span_totals *totals)
{
    (void)context;
    (void)totals;
    double *restrict target = ipm->direction.target;
    for (int b = span.first_bound; b < span.end_bound; b++) {
        target[b] = -ipm->slack[b] * ipm->multiplier[b];
    }
    ipm_form_right_side(ipm, span, &ipm->direction, ipm->direction.value);
}

/* The affine step also tells which bounds are active (El-Bakry, Tapia and Zhang 1994). The sums are
 * the change in s'z and the number of bounds in doubt. */
DISPATCHED static void read_affine_step(const ipm_state *ipm, item_span span, const void *context,
                                        span_totals *totals)
{
    const step_sizes *step = context;
    int first = span.first_bound;
    int count = span.end_bound - first;
    const double *slack = ipm->direction.slack + first;
    const double *multiplier = ipm->direction.multiplier + first;
    totals->sum[0] += step->primal * vector_dot(slack, ipm->multiplier + first, count) +
                      step->dual * vector_dot(ipm->slack + first, multiplier, count) +
                      step->primal * step->dual * vector_dot(slack, multiplier, count);
    double *restrict shrinkage = ipm->shrinkage + first;
    long doubtful = 0;
    for (int b = 0; b < count; b++) {
        shrinkage[b] = -slack[b] * ipm->inverse_slack[first + b];
        doubtful += fabs(shrinkage[b] - 0.5) < IN_DOUBT;
    }
    totals->sum[1] += (double)doubtful;
}

/* Gives the value of mu to aim for. */
static mnqp_code predict(ipm_state *ipm, double *aim)
{
    ipm_direction *affine = &ipm->direction;
    (void)ipm_for_spans(ipm, aim_at_zero, NULL);
    TRY(find_direction(ipm, affine));
    step_sizes step = {0, smaller(affine->primal_length, 1), smaller(affine->dual_length, 1)};
    span_totals totals = ipm_for_spans(ipm, read_affine_step, &step);
    double ratio = ipm->bounds > 0 ? clamp(1 + totals.sum[0] / ipm->bounds / ipm->mu, 0, 1) : 0;
    *aim = ipm->mu * larger(ratio * ratio * ratio, LEAST_CENTRING);
    ipm->doubtful = (int)totals.sum[1];
    return MNQP_OK;
}

static void scale_between(double *vector, double factor, int from, int to)
{
    for (int k = from; factor < 1 && k < to; k++) {
        vector[k] *= factor;
    }
}

DISPATCHED static void aim_at_centre(const ipm_state *ipm, item_span span, const void *context,
                                     span_totals *totals)
{
    (void)totals;
    step_sizes step = *(const step_sizes *)context;
    const ipm_direction *affine = &ipm->direction;
    double *restrict target = affine->target;
    for (int b = span.first_bound; b < span.end_bound; b++) {
        target[b] += step.aim - affine->slack[b] * affine->multiplier[b];
    }
    if (span.of_rows) {
        int columns = ipm->scaled->columns;
        scale_between(ipm->row_residual, step.primal, span.from - columns, span.to - columns);
    }
    scale_between(ipm->bound_residual, step.primal, span.first_bound, span.end_bound);
    scale_between(ipm->dual_residual, step.dual, span.from, span.to);
    ipm_form_right_side(ipm, span, affine, affine->value);
}

/* Where the feasible set has no interior, a slack is as small as the primal residual, and its
 * multiplier grows without bound if that falls faster than mu. The same holds of x and the dual
 * residual where the optimal set is unbounded. So neither may get far ahead of mu. */
static mnqp_code correct(ipm_state *ipm, double aim)
{
    double least = RESIDUAL_LEAD * smaller(aim / ipm->first_mu, 1);
    step_sizes shares = {
        aim, 1 - smaller(least * ipm->first_primal / (ipm->primal_residual + DBL_MIN), MOST_KEPT),
        1 - smaller(least * ipm->first_dual / (ipm->dual_residual_size + DBL_MIN), MOST_KEPT)};
    (void)ipm_for_spans(ipm, aim_at_centre, &shares);
    return find_direction(ipm, &ipm->direction);
}

DISPATCHED static void aim_at_outliers(const ipm_state *ipm, item_span span, const void *context,
                                       span_totals *totals)
{
    (void)totals;
    step_sizes step = *(const step_sizes *)context;
    const ipm_direction *current = &ipm->direction;
    double *restrict target = ipm->trial.target;
    for (int b = span.first_bound; b < span.end_bound; b++) {
        double product = (ipm->slack[b] + step.primal * current->slack[b]) *
                         (ipm->multiplier[b] + step.dual * current->multiplier[b]);
        double change = clamp(product, 0.1 * step.aim, 10 * step.aim) - product;
        target[b] = current->target[b] + larger(change, -10 * step.aim);
    }
    ipm_form_right_side(ipm, span, &ipm->trial, ipm->trial.value);
}

/* Aims a longer step's outlying products s z back towards the centre. */
static mnqp_code recentre(ipm_state *ipm, double aim, bool *improved)
{
    const ipm_direction *current = &ipm->direction;
    step_sizes longer = {aim, smaller(1, 1.5 * current->primal_length + 0.1),
                         smaller(1, 1.5 * current->dual_length + 0.1)};
    (void)ipm_for_spans(ipm, aim_at_outliers, &longer);
    TRY(find_direction(ipm, &ipm->trial));
    double before = current->primal_length * current->dual_length;
    double after = ipm->trial.primal_length * ipm->trial.dual_length;
    *improved = after > 1.1 * before;
    if (after > before) {
        ipm_direction better = ipm->trial;
        ipm->trial = ipm->direction;
        ipm->direction = better;
    }
    return MNQP_OK;
}

/* The error of a direction has three parts: one from each regularisation, and the rounding of the
 * factor, which both hold down. Whichever is too large and dominates is lessened. */
static void adapt_regularization(ipm_state *ipm, double by_rho, double by_delta,
                                 const krylov_outcome *outcome)
{
    double total = outcome->first_residual;
    double least = LEAST_REGULARIZATION[ipm->is_wide];
    if (total <= 0.05) {
        return;
    }
    if (by_rho > 0.5 * total) {
        ipm->rho = larger(0.05 * ipm->rho, least);
    }
    if (by_delta > 0.5 * total) {
        ipm->delta = larger(0.05 * ipm->delta, least);
    }
    if (ipm->kind != FACTOR_WIDE && larger(by_rho, by_delta) < 0.02 * total && total > 0.2) {
        double *lesser = by_rho < by_delta ? &ipm->rho : &ipm->delta;
        if (smaller(by_rho, by_delta) < SLIGHT_ERROR) {
            *lesser = smaller(10 * *lesser, MOST_REGULARIZATION);
        }
    }
}

/* Puts the direction back as (dx, dy), beside its right-hand side and the weights of its errors.
 * The sums are the squares of dx and of dy. */
DISPATCHED static void pose_refinement(const ipm_state *ipm, item_span span, const void *context,
                                       span_totals *totals)
{
    const step_sizes *allowed = context;
    double *step = ipm->direction.value + span.from;
    int count = span.to - span.from;
    double weight = 1 / (span.of_rows ? allowed->primal : allowed->dual);
    for (int k = span.from; k < span.to; k++) {
        ipm->weight[k] = weight;
    }
    if (span.of_rows) {
        memcpy(step, ipm->direction.y + (span.from - ipm->scaled->columns),
               (size_t)count * sizeof *step);
    }
    ipm_form_right_side(ipm, span, &ipm->direction, ipm->right);
    totals->sum[span.of_rows] += vector_dot(step, step, count);
}

/* The error of the direction must stay below the residuals that it is to remove, or below what
 * would matter at this mu. */
static mnqp_code refine_direction(ipm_state *ipm)
{
    const scaled_program *scaled = ipm->scaled;
    /* The error grows about as 1 / mu^2, so after a very good solve the next few need no check. */
    double fall = ipm->checked_mu / ipm->mu;
    if (ipm->solve_steps == 0 && ipm->mu > 0 && fall >= 1 &&
        ipm->solve_error * fall * fall < NEGLIGIBLE_ERROR) {
        return MNQP_OK;
    }
    ipm->checked_mu = ipm->mu;
    double noise = DIRECTION_NOISE[ipm->is_wide];
    double primal = larger(larger(ipm->primal_residual, ipm->mu / ipm->multiplier_size),
                           noise * ipm->value_size);
    double dual = larger(larger(ipm->dual_residual_size, ipm->mu / ipm->value_size),
                         noise * ipm->multiplier_size);
    /* Those are largest entries, and the error is a length that grows with the number of them. */
    double spread = larger(1, sqrt(scaled->items) / 100);
    step_sizes allowed = {0, spread * primal, spread * dual};
    span_totals squares = ipm_for_spans(ipm, pose_refinement, &allowed);
    krylov_goal goal = {ipm->diagonal, ipm->weight, 0.2, 8};
    double ratio = ipm->multiplier_size / ipm->value_size;
    double by_rho = ipm->rho * ratio * sqrt(squares.sum[0]) / allowed.dual;
    double by_delta = ipm->delta / ratio * sqrt(squares.sum[1]) / allowed.primal;
    krylov_outcome outcome;
    TRY(krylov_improve(scaled->kkt, &goal, ipm->right, ipm->direction.value, &outcome));
    adapt_regularization(ipm, by_rho, by_delta, &outcome);
    ipm->solve_error = outcome.residual;
    ipm->solve_steps = outcome.steps;
    ipm->poor_solves = outcome.residual > 0.9 ? ipm->poor_solves + 1 : 0;
    ipm_complete(ipm, &ipm->direction);
    return ipm->poor_solves > 0 ? ipm_save(ipm) : MNQP_OK;
}

static void move_entries(double *value, wide *precise, const double *change, double length,
                         int count)
{
    if (precise == NULL) {
        vector_add_multiple(value, length, change, count);
        return;
    }
    for (int k = 0; k < count; k++) {
        precise[k] = wide_add_product(precise[k], wide_of(length), wide_of(change[k]));
        value[k] = precise[k].hi;
    }
}

DISPATCHED static void move(const ipm_state *ipm, item_span span, const void *context,
                            span_totals *totals)
{
    (void)totals;
    const step_sizes *step = context;
    const ipm_direction *direction = &ipm->direction;
    int b = span.first_bound;
    int k = span.from;
    int i = k - ipm->scaled->columns;
    vector_add_multiple(ipm->slack + b, step->primal, direction->slack + b, span.end_bound - b);
    vector_add_multiple(ipm->multiplier + b, step->dual, direction->multiplier + b,
                        span.end_bound - b);
    move_entries(ipm->value + k, ipm->is_wide ? ipm->precise + k : NULL, direction->value + k,
                 step->primal, span.to - k);
    if (span.of_rows) {
        move_entries(ipm->y + i, ipm->is_wide ? ipm->precise + ipm->scaled->items + i : NULL,
                     direction->y + i, step->dual, span.to - k);
    }
    ipm_follow_small_slacks(ipm, span);
}

/* The sum is finite if the direction is. The largest is that of Q dx, if the steps differ. */
DISPATCHED static void inspect_direction(const ipm_state *ipm, item_span span, const void *context,
                                         span_totals *totals)
{
    const step_sizes *step = context;
    const csc_matrix *q = &ipm->scaled->q;
    const double *change = ipm->direction.value;
    totals->sum[0] += vector_dot(change + span.from, change + span.from, span.to - span.from);
    if (span.of_rows || step->primal == step->dual) {
        return;
    }
    for (int j = span.from; q->start[j] < q->start[span.to]; j++) {
        totals->most[0] = larger(totals->most[0], fabs(column_dot(q, j, change)));
    }
}

/* Unequal steps leave (primal - dual) Q dx in the dual residual, so they are taken only if that is
 * small beside what the residual is anyway. */
static void take_step(ipm_state *ipm)
{
    step_sizes step = {0, TO_BOUNDARY * ipm->direction.primal_length,
                       TO_BOUNDARY * ipm->direction.dual_length};
    span_totals totals = ipm_for_spans(ipm, inspect_direction, &step);
    double allowed = larger(ipm->dual_residual_size, ipm->mu / ipm->value_size);
    ipm->step_length = smaller(step.primal, step.dual);
    if (fabs(step.primal - step.dual) * totals.most[0] > 10 * allowed) {
        step.primal = step.dual = ipm->step_length;
    }
    if (totals.sum[0] < INFINITY) {
        (void)ipm_for_spans(ipm, move, &step);
    }
}

/* Steps stay tiny when the solution is far beyond the iterate's own size, as it is when the
 * multipliers are huge. The direction tells how far; the iterate is made that large and so regains
 * its distance from the boundary, which is much faster than creeping there. */
static void inflate(ipm_state *ipm)
{
    double slack = vector_norm(ipm->direction.slack, ipm->bounds) / sqrt(ipm->bounds);
    double multiplier = vector_largest(ipm->direction.multiplier, ipm->bounds);
    for (int b = 0; b < ipm->bounds; b++) {
        ipm->slack[b] += slack;
        ipm->multiplier[b] += multiplier;
    }
    ipm->inflations++;
    ipm->first_mu = 0;
    ipm->short_steps = 0;
    ipm->least_mu = ipm->least_dual_error = ipm->least_primal_error = INFINITY;
}

mnqp_code ipm_step(ipm_state *ipm)
{
    double aim = 0;
    if (ipm->first_mu == 0) {
        ipm->first_mu = ipm->mu;
        ipm->first_primal = ipm->primal_residual;
        ipm->first_dual = ipm->dual_residual_size;
    }
    TRY(ipm_factorize(ipm));
    TRY(predict(ipm, &aim));
    TRY(ipm->bounds > 0 ? correct(ipm, aim) : MNQP_OK);
    double effort = kkt_factor_effort(ipm->scaled->kkt);
    int correctors = (int)smaller(5, 2 + log2(1 + effort / 4));
    bool improved = true;
    for (int count = 0; count < correctors && improved; count++) {
        if (smaller(ipm->direction.primal_length, ipm->direction.dual_length) > 0.8) {
            break;
        }
        TRY(recentre(ipm, aim, &improved));
    }
    TRY(refine_direction(ipm));
    take_step(ipm);
    ipm->short_steps = ipm->step_length < 0.05 && ipm->solve_steps <= 1 ? ipm->short_steps + 1 : 0;
    if (ipm->short_steps >= 3 && ipm->inflations < 3 && ipm->mu > ipm->least_mu &&
        ipm->solve_error < 1 && ipm->guessed_merit == INFINITY) {
        inflate(ipm);
    }
    return MNQP_OK;
}
