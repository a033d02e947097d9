/* Starting points: Mehrotra's (1992) least-squares estimates, shifted into the interior, or a point
 * that is inside already. */
#include "base/products.h"
#include "engines/ipm/ipm_parts.h"
#include "model/noise.h"

/* An equation's regularisation in the estimates, the least shift into the interior, and how many
 * times the estimate's length makes a bound far. */
static const double EQUATION_DELTA = 1e-8, LEAST_SHIFT = 1e-2, FAR = 1e2;

/* From inside: the first gap over the terms of the objective, and the least slack over the size of
 * x. */
static const double INSIDE_GAP = 0.05, INSIDE_SLACK = 1e-8;

/* The point nearest to the projection of the origin on the bounds that satisfies Ax = u. */
static mnqp_code estimate_values(ipm_state *ipm, double *vector)
{
    const scaled_program *scaled = ipm->scaled;
    for (int k = 0; k < scaled->items; k++) {
        bool fixed = scaled_is_fixed(scaled, k);
        bool free_row = scaled_is_free(scaled, k);
        ipm->value[k] = clamp(0, scaled->lower[k], scaled->upper[k]);
        if (k < scaled->columns) {
            ipm->regularized[k] = fixed ? INFINITY : 1;
        } else {
            ipm->regularized[k] = fixed ? EQUATION_DELTA : free_row ? INFINITY : 1;
        }
    }
    TRY(kkt_factor(scaled->kkt, ipm->regularized, ipm->kind));
    for (int j = 0; j < scaled->columns; j++) {
        vector[j] = column_dot(&scaled->q, j, ipm->value);
    }
    for (int i = 0, k = scaled->columns; i < scaled->rows; i++, k++) {
        vector[k] = ipm->value[k] - column_dot(&scaled->at, i, ipm->value);
    }
    TRY(kkt_solve(scaled->kkt, vector));
    for (int j = 0; j < scaled->columns; j++) {
        ipm->value[j] += vector[j];
    }
    for (int i = 0, k = scaled->columns; i < scaled->rows; i++, k++) {
        if (!scaled_is_fixed(scaled, k)) {
            ipm->value[k] = column_dot(&scaled->at, i, ipm->value);
        }
    }
    return MNQP_OK;
}

/* The y that leaves the least for the bounds' multipliers; `rest` receives that, by item. */
static mnqp_code estimate_multipliers(ipm_state *ipm, double *vector, double *rest)
{
    const scaled_program *scaled = ipm->scaled;
    for (int k = 0; k < scaled->items; k++) {
        vector[k] = rest[k] =
            k < scaled->columns ? scaled->cost[k] + column_dot(&scaled->q, k, ipm->value) : 0;
    }
    TRY(kkt_solve(scaled->kkt, vector));
    for (int i = 0, k = scaled->columns; i < scaled->rows; i++, k++) {
        rest[k] = ipm->y[i] = vector[k];
    }
    for (int j = 0; j < scaled->columns; j++) {
        rest[j] -= column_dot(&scaled->a, j, ipm->y);
    }
    return MNQP_OK;
}

/* A bound far beyond the estimate would dominate the means, so it is left out of them and is
 * given the same product s z as the others. */
static void shift_inside(ipm_state *ipm, double far)
{
    double slack_shift = 0;
    double multiplier_shift = 0;
    for (int b = 0; b < ipm->bounds; b++) {
        slack_shift = larger(slack_shift, -1.5 * ipm->slack[b]);
        multiplier_shift = larger(multiplier_shift, -1.5 * ipm->multiplier[b]);
    }
    slack_shift = larger(slack_shift, LEAST_SHIFT);
    multiplier_shift = larger(multiplier_shift, LEAST_SHIFT);
    double products = 0;
    double slacks = 0;
    double multipliers = 0;
    int near = 0;
    for (int b = 0; b < ipm->bounds; b++) {
        ipm->slack[b] += slack_shift;
        ipm->multiplier[b] += multiplier_shift;
        if (ipm->slack[b] < far) {
            products += ipm->slack[b] * ipm->multiplier[b];
            slacks += ipm->slack[b];
            multipliers += ipm->multiplier[b];
            near++;
        }
    }
    for (int b = 0; b < ipm->bounds; b++) {
        if (ipm->slack[b] < far) {
            ipm->slack[b] += 0.5 * products / multipliers;
            ipm->multiplier[b] += 0.5 * products / slacks;
        } else if (near > 0) {
            ipm->multiplier[b] =
                smaller(ipm->multiplier[b], ipm->multiplier[b] * far / ipm->slack[b]);
        }
    }
}

mnqp_code ipm_start(ipm_state *ipm)
{
    const scaled_program *scaled = ipm->scaled;
    double *rest = ipm->dual_residual; /* which is just that, before the bounds take their part */
    TRY(estimate_values(ipm, ipm->right));
    TRY(estimate_multipliers(ipm, ipm->right, rest));
    for (int b = 0; b < ipm->bounds; b++) {
        int k = ipm->item[b];
        bool boxed = scaled->lower[k] > -INFINITY && scaled->upper[k] < INFINITY;
        ipm->slack[b] = ipm->sign[b] * (ipm->value[k] - ipm->bound[b]);
        ipm->multiplier[b] = boxed ? larger(ipm->sign[b] * rest[k], 0) : ipm->sign[b] * rest[k];
    }
    shift_inside(ipm, FAR * larger(1, vector_largest(ipm->value, scaled->items)));
    return MNQP_OK;
}

/* The interior-point method ends near the centre of the optimal set, so with z = mu / s such a
 * point is near the central path of any objective on that set. */
void ipm_start_inside(ipm_state *ipm, const double *x)
{
    const scaled_program *scaled = ipm->scaled;
    double terms = 0;
    for (int k = 0; k < scaled->items; k++) {
        double value = k < scaled->columns ? x[k] : column_dot(&scaled->at, k - scaled->columns, x);
        ipm->value[k] = clamp(value, scaled->lower[k], scaled->upper[k]);
    }
    for (int j = 0; j < scaled->columns; j++) {
        terms += fabs(x[j] * (scaled->cost[j] + column_dot(&scaled->q, j, x)));
    }
    double size =
        larger(vector_norm(x, scaled->columns) / sqrt(larger(scaled->columns, 1)), FLOOR_OF_LENGTH);
    double mu = INSIDE_GAP * larger(terms, FLOOR_OF_SIZE) / larger(ipm->bounds, 1);
    for (int b = 0; b < ipm->bounds; b++) {
        double slack = ipm->sign[b] * (ipm->value[ipm->item[b]] - ipm->bound[b]);
        ipm->slack[b] = larger(slack, INSIDE_SLACK * size);
        ipm->multiplier[b] = mu / ipm->slack[b];
    }
}
