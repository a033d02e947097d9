/* One iteration: Mehrotra's (1992) predictor and corrector, then Gondzio's (1996) centrality
 * correctors while they pay.
 *
 * With ds = sign du + r_bound and dz = (target - z ds) / s eliminated, Newton's equations are
 *
 *     (Q + B) dx - A'dy = h   on the columns,      B du + dy = h,  A dx - du = r_row   on the rows,
 *
 * where B = sum z / s and h = -r_dual + sum sign (target - z r_bound) / s. */
#include "linalg/krylov.h"
#include "linalg/products.h"
#include "model/noise.h"
#include "optimum/ipm_parts.h"

#include <float.h>
#include <string.h>

static const double TO_BOUNDARY = 0.995;

/* A row's step du = (h - dy) / B is a difference of terms as large as its slack. From this many
 * times the size of x that would lose digits of the row's value, and du = A dx - r_row is used. */
static const double FAR_SLACK = 1e3;

/* The least centring, and the share of the affine step by which a slack in doubt misses 1/2. */
static const double LEAST_CENTRING = 1e-6, IN_DOUBT = 0.3;

/* A residual may lead mu by the inverse of RESIDUAL_LEAD, and at most MOST_KEPT of it is kept. */
static const double RESIDUAL_LEAD = 2e-2, MOST_KEPT = 0.7;

/* The regularisation's range, in double and in double-double, and the error of a direction that is
 * rounding in each. The last two are shares of the error that is allowed. */
static const double LEAST_REGULARIZATION[2] = {1e-15, 1e-22}, MOST_REGULARIZATION = 1e-6;
static const double DIRECTION_NOISE[2] = {NOISE_COMPUTED, NOISE_DERIVED}, NEGLIGIBLE_ERROR = 1e-3,
                    SLIGHT_ERROR = 1e-2;

/* The regularisation is proximal: it damps the step, and leaves the solution where it is. It is
 * relative to the sizes of the values and of the multipliers. */
static mnqp_code factorize(ipm_state *ipm)
{
    const scaled_program *scaled = ipm->scaled;
    memset(ipm->barrier, 0, (size_t)scaled->items * sizeof *ipm->barrier);
    for (int b = 0; b < ipm->bounds; b++) {
        ipm->inverse_slack[b] = 1 / ipm->slack[b];
        ipm->barrier[ipm->item[b]] += ipm->multiplier[b] * ipm->inverse_slack[b];
    }
    double ratio = ipm->multiplier_size / ipm->value_size;
    double rho = ipm->rho * ratio;
    double delta = ipm->delta / ratio;
    for (int j = 0; j < scaled->columns; j++) {
        ipm->diagonal[j] = scaled_is_fixed(scaled, j) ? INFINITY : ipm->barrier[j];
        ipm->regularized[j] = ipm->diagonal[j] + rho;
    }
    for (int k = scaled->columns; k < scaled->items; k++) {
        ipm->diagonal[k] = scaled_is_fixed(scaled, k) ? 0 : 1 / ipm->barrier[k];
        ipm->row_inverse[k - scaled->columns] = ipm->diagonal[k] < INFINITY ? ipm->diagonal[k] : 0;
        ipm->regularized[k] = ipm->diagonal[k] + delta;
    }
    return kkt_factor(scaled->kkt, ipm->regularized, ipm->kind);
}

static void form_right_side(const ipm_state *ipm, ipm_direction *direction, double *right)
{
    const scaled_program *scaled = ipm->scaled;
    memcpy(right, ipm->dual_residual, (size_t)scaled->items * sizeof *right);
    for (int b = 0; b < ipm->bounds; b++) {
        right[ipm->item[b]] -= ipm->sign[b] * ipm->inverse_slack[b] *
                               (direction->target[b] - ipm->multiplier[b] * ipm->bound_residual[b]);
    }
    for (int i = 0, k = scaled->columns; i < scaled->rows; i++, k++) {
        direction->row_right[i] = -right[k];
        right[k] = ipm->row_residual[i] + direction->row_right[i] * ipm->row_inverse[i];
    }
}

/* From (dx, dy) in direction->value, the whole direction and its longest steps. */
static void complete(const ipm_state *ipm, ipm_direction *direction)
{
    const scaled_program *scaled = ipm->scaled;
    for (int i = 0, k = scaled->columns; i < scaled->rows; i++, k++) {
        direction->y[i] = direction->value[k];
        bool far =
            fabs(direction->row_right[i]) * ipm->row_inverse[i] > FAR_SLACK * ipm->value_size;
        direction->value[k] =
            far ? column_dot(&scaled->at, i, direction->value) - ipm->row_residual[i]
                : (direction->row_right[i] - direction->y[i]) * ipm->row_inverse[i];
    }
    double primal = 1 / TO_BOUNDARY;
    double dual = 1 / TO_BOUNDARY;
    for (int b = 0; b < ipm->bounds; b++) {
        double slack = ipm->sign[b] * direction->value[ipm->item[b]] + ipm->bound_residual[b];
        double multiplier =
            (direction->target[b] - ipm->multiplier[b] * slack) * ipm->inverse_slack[b];
        if (ipm->slack[b] + primal * slack < 0) {
            primal = -ipm->slack[b] / slack;
        }
        if (ipm->multiplier[b] + dual * multiplier < 0) {
            dual = -ipm->multiplier[b] / multiplier;
        }
        direction->slack[b] = slack;
        direction->multiplier[b] = multiplier;
    }
    direction->primal_length = primal;
    direction->dual_length = dual;
}

static mnqp_code find_direction(const ipm_state *ipm, ipm_direction *direction)
{
    form_right_side(ipm, direction, direction->value);
    TRY(kkt_solve(ipm->scaled->kkt, direction->value));
    complete(ipm, direction);
    return MNQP_OK;
}

static double mu_after(const ipm_state *ipm, const ipm_direction *direction, double primal,
                       double dual)
{
    int count = ipm->bounds;
    double change = primal * vector_dot(direction->slack, ipm->multiplier, count) +
                    dual * vector_dot(ipm->slack, direction->multiplier, count) +
                    primal * dual * vector_dot(direction->slack, direction->multiplier, count);
    return larger(ipm->mu + change / count, 0);
}

/* The affine step also tells which bounds are active (El-Bakry, Tapia and Zhang 1994).
 * Gives the value of mu to aim for. */
static mnqp_code predict(ipm_state *ipm, double *aim)
{
    ipm_direction *affine = &ipm->direction;
    for (int b = 0; b < ipm->bounds; b++) {
        affine->target[b] = -ipm->slack[b] * ipm->multiplier[b];
    }
    TRY(find_direction(ipm, affine));
    double primal = smaller(affine->primal_length, 1);
    double dual = smaller(affine->dual_length, 1);
    double ratio = ipm->bounds > 0 ? smaller(mu_after(ipm, affine, primal, dual) / ipm->mu, 1) : 0;
    *aim = ipm->mu * larger(ratio * ratio * ratio, LEAST_CENTRING);
    int doubtful = 0;
    for (int b = 0; b < ipm->bounds; b++) {
        ipm->shrinkage[b] = -affine->slack[b] * ipm->inverse_slack[b];
        doubtful += fabs(ipm->shrinkage[b] - 0.5) < IN_DOUBT;
        affine->target[b] += *aim - affine->slack[b] * affine->multiplier[b];
    }
    ipm->doubtful = doubtful;
    return MNQP_OK;
}

static void scale_vector(double *vector, double factor, int count)
{
    for (int k = 0; factor < 1 && k < count; k++) {
        vector[k] *= factor;
    }
}

/* Where the feasible set has no interior, a slack is as small as the primal residual, and its
 * multiplier grows without bound if that falls faster than mu. The same holds of x and the dual
 * residual where the optimal set is unbounded. So neither may get far ahead of mu. */
static void pace_residuals(ipm_state *ipm, double aim)
{
    const scaled_program *scaled = ipm->scaled;
    double least = RESIDUAL_LEAD * smaller(aim / ipm->first_mu, 1);
    double primal_share =
        1 - smaller(least * ipm->first_primal / (ipm->primal_residual + DBL_MIN), MOST_KEPT);
    double dual_share =
        1 - smaller(least * ipm->first_dual / (ipm->dual_residual_size + DBL_MIN), MOST_KEPT);
    scale_vector(ipm->row_residual, primal_share, scaled->rows);
    scale_vector(ipm->bound_residual, primal_share, ipm->bounds);
    scale_vector(ipm->dual_residual, dual_share, scaled->items);
}

/* Aims a longer step's outlying products s z back towards the centre. */
static mnqp_code recentre(ipm_state *ipm, double aim, bool *improved)
{
    const ipm_direction *current = &ipm->direction;
    double primal = smaller(1, 1.5 * current->primal_length + 0.1);
    double dual = smaller(1, 1.5 * current->dual_length + 0.1);
    for (int b = 0; b < ipm->bounds; b++) {
        double product = (ipm->slack[b] + primal * current->slack[b]) *
                         (ipm->multiplier[b] + dual * current->multiplier[b]);
        double change = clamp(product, 0.1 * aim, 10 * aim) - product;
        ipm->trial.target[b] = current->target[b] + larger(change, -10 * aim);
    }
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
    primal *= spread;
    dual *= spread;
    for (int k = 0; k < scaled->items; k++) {
        ipm->weight[k] = k < scaled->columns ? 1 / dual : 1 / primal;
    }
    krylov_goal goal = {ipm->diagonal, ipm->weight, 0.2, 8};
    double ratio = ipm->multiplier_size / ipm->value_size;
    double *step = ipm->direction.value;
    memcpy(step + scaled->columns, ipm->direction.y, (size_t)scaled->rows * sizeof *step);
    form_right_side(ipm, &ipm->direction, ipm->right);
    double by_rho = ipm->rho * ratio * vector_norm(step, scaled->columns) / dual;
    double by_delta =
        ipm->delta / ratio * vector_norm(step + scaled->columns, scaled->rows) / primal;
    krylov_outcome outcome;
    TRY(krylov_improve(scaled->kkt, &goal, ipm->right, step, &outcome));
    adapt_regularization(ipm, by_rho, by_delta, &outcome);
    ipm->solve_error = outcome.residual;
    ipm->solve_steps = outcome.steps;
    ipm->poor_solves = outcome.residual > 0.9 ? ipm->poor_solves + 1 : 0;
    complete(ipm, &ipm->direction);
    return MNQP_OK;
}

static void move(ipm_state *ipm, double primal, double dual)
{
    const scaled_program *scaled = ipm->scaled;
    const ipm_direction *direction = &ipm->direction;
    const double *dy = direction->y;
    for (int b = 0; b < ipm->bounds; b++) {
        ipm->slack[b] += primal * direction->slack[b];
        ipm->multiplier[b] += dual * direction->multiplier[b];
    }
    if (ipm->exact == NULL) {
        vector_add_multiple(ipm->value, primal, direction->value, scaled->items);
        vector_add_multiple(ipm->y, dual, dy, scaled->rows);
        return;
    }
    for (int k = 0; k < scaled->items; k++) {
        ipm->exact[k] =
            wide_add_product(ipm->exact[k], wide_of(primal), wide_of(direction->value[k]));
        ipm->value[k] = ipm->exact[k].hi;
    }
    for (int i = 0, k = scaled->items; i < scaled->rows; i++, k++) {
        ipm->exact[k] = wide_add_product(ipm->exact[k], wide_of(dual), wide_of(dy[i]));
        ipm->y[i] = ipm->exact[k].hi;
    }
}

/* Unequal steps leave (primal - dual) Q dx in the dual residual, so they are taken only if that is
 * small beside what the residual is anyway. */
static bool needs_equal_steps(const ipm_state *ipm, double primal, double dual)
{
    const scaled_program *scaled = ipm->scaled;
    double largest = 0;
    for (int j = 0; csc_entries(&scaled->q) > 0 && j < scaled->columns; j++) {
        largest = larger(largest, fabs(column_dot(&scaled->q, j, ipm->direction.value)));
    }
    double allowed = larger(ipm->dual_residual_size, ipm->mu / ipm->value_size);
    return fabs(primal - dual) * largest > 10 * allowed;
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

DISPATCHED mnqp_code ipm_step(ipm_state *ipm)
{
    double aim = 0;
    if (ipm->first_mu == 0) {
        ipm->first_mu = ipm->mu;
        ipm->first_primal = ipm->primal_residual;
        ipm->first_dual = ipm->dual_residual_size;
    }
    TRY(factorize(ipm));
    TRY(predict(ipm, &aim));
    if (ipm->bounds > 0) {
        pace_residuals(ipm, aim);
        TRY(find_direction(ipm, &ipm->direction));
    }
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
    double primal = TO_BOUNDARY * ipm->direction.primal_length;
    double dual = TO_BOUNDARY * ipm->direction.dual_length;
    if (primal != dual && needs_equal_steps(ipm, primal, dual)) {
        primal = dual = smaller(primal, dual);
    }
    if (vector_largest(ipm->direction.value, ipm->scaled->items) < INFINITY) {
        move(ipm, primal, dual);
    }
    ipm->step_length = smaller(primal, dual);
    ipm->short_steps = ipm->step_length < 0.05 && ipm->solve_steps <= 1 ? ipm->short_steps + 1 : 0;
    if (ipm->short_steps >= 3 && ipm->inflations < 3 && ipm->mu > ipm->least_mu &&
        ipm->solve_error < 1) {
        inflate(ipm);
    }
    return MNQP_OK;
}
