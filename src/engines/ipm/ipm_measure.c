/* The residuals of an iterate, and their sizes. */
#include "base/products.h"
#include "engines/ipm/ipm_parts.h"
#include "model/noise.h"

/* The size at which the iterates have diverged, in double and in double-double. */
static const double DIVERGED[2] = {1e13, 1e24};

/* A slack is out of step with its item from FAR_FROM_SLACK times itself. Slacks and multipliers are
 * doubles, and have the rounding BOUND_NOISE. */
static const double FAR_FROM_SLACK = 1e3, BOUND_NOISE = 1e-15;

enum { LINEAR, CURVED, GRADIENT_SQUARES, X_SQUARES, Y_SQUARES, PRODUCTS }; /* the sums */
enum { PRIMAL, DUAL };                                                     /* the largest */

/* dz = (target - z ds) / s cancels badly if ds is the difference of terms far larger than s. So an
 * item is put where such a slack says, which moves the residual to the rows and changes no step. */
void ipm_follow_small_slacks(const ipm_state *ipm, item_span span)
{
    for (int b = span.first_bound; b < span.end_bound; b++) {
        int k = ipm->item[b];
        double offset = ipm->sign[b] * ipm->slack[b];
        double tail = ipm->precise != NULL ? ipm->precise[k].lo : 0;
        if (fabs((ipm->value[k] - ipm->bound[b]) + tail - offset) >
            FAR_FROM_SLACK * ipm->slack[b]) {
            wide value = wide_sum(ipm->bound[b], offset);
            ipm->value[k] = value.hi;
            if (ipm->precise != NULL) {
                ipm->precise[k] = value;
            }
        }
    }
}

/* These two leave out the bounds' multipliers. */
static void measure_columns(const ipm_state *ipm, item_span span, double sum[])
{
    const scaled_program *scaled = ipm->scaled;
    int count = span.to - span.from;
    const double *cost = scaled->cost + span.from;
    const double *x = ipm->value + span.from;
    for (int j = span.from; j < span.to; j++) {
        ipm->dual_residual[j] = scaled->cost[j] - column_dot(&scaled->a, j, ipm->y);
    }
    for (int j = span.from; scaled->q.start[span.to] > scaled->q.start[j]; j++) {
        double qx = column_dot(&scaled->q, j, ipm->value);
        sum[CURVED] += qx * ipm->value[j];
        sum[GRADIENT_SQUARES] += qx * qx;
        ipm->dual_residual[j] += qx;
    }
    sum[LINEAR] += vector_dot(cost, x, count);
    sum[GRADIENT_SQUARES] += vector_dot(cost, cost, count);
    sum[X_SQUARES] += vector_dot(x, x, count);
    for (int j = span.from; ipm->precise != NULL && j < span.to; j++) {
        wide gradient =
            wide_add(column_dot_wide(&scaled->q, j, ipm->precise), wide_of(scaled->cost[j]));
        ipm->dual_residual[j] =
            wide_subtract(gradient, column_dot_wide(&scaled->a, j, ipm->precise + scaled->items))
                .hi;
    }
}

static void measure_rows(const ipm_state *ipm, item_span span, span_totals *totals)
{
    const scaled_program *scaled = ipm->scaled;
    int first = span.from - scaled->columns;
    int count = span.to - span.from;
    for (int i = first, k = span.from; k < span.to; i++, k++) {
        ipm->row_residual[i] =
            scaled_is_free(scaled, k) ? 0
            : ipm->precise == NULL
                ? ipm->value[k] - column_dot(&scaled->at, i, ipm->value)
                : wide_subtract(ipm->precise[k], column_dot_wide(&scaled->at, i, ipm->precise)).hi;
        ipm->dual_residual[k] = ipm->y[i];
    }
    totals->sum[Y_SQUARES] += vector_dot(ipm->y + first, ipm->y + first, count);
    totals->most[PRIMAL] =
        larger(totals->most[PRIMAL], vector_largest(ipm->row_residual + first, count));
}

/* Returns the largest residual of a slack. */
static double measure_bounds(const ipm_state *ipm, item_span span)
{
    double error = 0;
    for (int b = span.first_bound; b < span.end_bound; b++) {
        int k = ipm->item[b];
        double distance = ipm->precise == NULL
                              ? ipm->value[k] - ipm->bound[b]
                              : wide_subtract(ipm->precise[k], wide_of(ipm->bound[b])).hi;
        ipm->bound_residual[b] = ipm->sign[b] * distance - ipm->slack[b];
        ipm->dual_residual[k] -= ipm->sign[b] * ipm->multiplier[b];
        error = larger(error, fabs(ipm->bound_residual[b]) - BOUND_NOISE * ipm->slack[b]);
    }
    for (int b = span.first_bound; ipm->is_wide && b < span.end_bound; b++) {
        double *residual = &ipm->dual_residual[ipm->item[b]];
        *residual = fabs(*residual) > BOUND_NOISE * ipm->multiplier[b] ? *residual : 0;
    }
    return error;
}

DISPATCHED static void measure_span(const ipm_state *ipm, item_span span, const void *context,
                                    span_totals *totals)
{
    (void)context;
    if (span.of_rows) {
        measure_rows(ipm, span, totals);
    } else {
        measure_columns(ipm, span, totals->sum);
    }
    totals->most[PRIMAL] = larger(totals->most[PRIMAL], measure_bounds(ipm, span));
    const double *lower = ipm->scaled->lower;
    const double *upper = ipm->scaled->upper;
    double *restrict residual = ipm->dual_residual;
    for (int k = span.from; k < span.to; k++) {
        residual[k] = lower[k] == upper[k] ? 0 : residual[k];
    }
    totals->most[DUAL] =
        larger(totals->most[DUAL], vector_largest(residual + span.from, span.to - span.from));
    totals->sum[PRODUCTS] +=
        vector_dot(ipm->slack + span.first_bound, ipm->multiplier + span.first_bound,
                   span.end_bound - span.first_bound);
}

void ipm_measure(ipm_state *ipm)
{
    span_totals totals = ipm_for_spans(ipm, measure_span, NULL);
    const double *sum = totals.sum;
    double columns = larger(ipm->scaled->columns, 1);
    double gradient_size = larger(sqrt(sum[GRADIENT_SQUARES] / columns), FLOOR_OF_LENGTH);
    double objective = fabs(sum[LINEAR]) + fabs(sum[CURVED]);
    ipm->value_size = larger(sqrt(sum[X_SQUARES] / columns), FLOOR_OF_LENGTH);
    ipm->multiplier_size =
        larger(gradient_size, sqrt(sum[Y_SQUARES] / larger(ipm->scaled->rows, 1)));
    ipm->diverged =
        !(larger(ipm->value_size, ipm->multiplier_size / gradient_size) < DIVERGED[ipm->is_wide]);
    ipm->primal_residual = totals.most[PRIMAL];
    ipm->dual_residual_size = totals.most[DUAL];
    ipm->mu = sum[PRODUCTS] / larger(ipm->bounds, 1);
    ipm->primal_error = ipm->primal_residual / ipm->value_size;
    ipm->dual_error = ipm->dual_residual_size / gradient_size;
    ipm->gap = sum[PRODUCTS] / larger(objective, FLOOR_OF_LENGTH * ipm->value_size * gradient_size);
}
