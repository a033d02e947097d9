/* Newton's equations. With ds = sign du + r_bound and dz = (target - z ds) / s eliminated, they are
 *
 *     (Q + B) dx - A'dy = h   on the columns,      B du + dy = h,  A dx - du = r_row   on the rows,
 *
 * where B = sum z / s and h = -r_dual + sum sign (target - z r_bound) / s. */
#include "base/products.h"
#include "engines/ipm/ipm_parts.h"

#include <string.h>

/* A row's step du = (h - dy) / B is a difference of terms as large as its slack. From this many
 * times the size of x that would lose digits of the row's value, and du = A dx - r_row is used. */
static const double FAR_SLACK = 1e3;

/* The regularisation is proximal: it damps the step, and leaves the solution where it is. It is
 * relative to the sizes of the values and of the multipliers. */
DISPATCHED static void set_diagonal(const ipm_state *ipm, item_span span, const void *context,
                                    span_totals *totals)
{
    (void)context;
    (void)totals;
    const double *lower = ipm->scaled->lower;
    const double *upper = ipm->scaled->upper;
    double *restrict diagonal = ipm->diagonal;
    double *restrict regularized = ipm->regularized;
    memset(diagonal + span.from, 0, (size_t)(span.to - span.from) * sizeof *diagonal);
    for (int b = span.first_bound; b < span.end_bound; b++) {
        ipm->inverse_slack[b] = 1 / ipm->slack[b];
    }
    for (int b = span.first_bound; b < span.end_bound; b++) {
        diagonal[ipm->item[b]] += ipm->multiplier[b] * ipm->inverse_slack[b];
    }
    double ratio = ipm->multiplier_size / ipm->value_size;
    double added = span.of_rows ? ipm->delta / ratio : ipm->rho * ratio;
    for (int k = span.from; k < span.to; k++) {
        diagonal[k] = lower[k] == upper[k] ? INFINITY : diagonal[k];
    }
    for (int k = span.from; span.of_rows && k < span.to; k++) {
        diagonal[k] = 1 / diagonal[k];
        ipm->row_inverse[k - ipm->scaled->columns] = diagonal[k] < INFINITY ? diagonal[k] : 0;
    }
    for (int k = span.from; k < span.to; k++) {
        regularized[k] = diagonal[k] + added;
    }
}

mnqp_code ipm_factorize(const ipm_state *ipm)
{
    (void)ipm_for_spans(ipm, set_diagonal, NULL);
    return kkt_factor(ipm->scaled->kkt, ipm->regularized, ipm->kind);
}

DISPATCHED void ipm_form_right_side(const ipm_state *ipm, item_span span,
                                    const ipm_direction *direction, double *restrict right)
{
    memcpy(right + span.from, ipm->dual_residual + span.from,
           (size_t)(span.to - span.from) * sizeof *right);
    for (int b = span.first_bound; b < span.end_bound; b++) {
        right[ipm->item[b]] -= ipm->sign[b] * ipm->inverse_slack[b] *
                               (direction->target[b] - ipm->multiplier[b] * ipm->bound_residual[b]);
    }
    for (int k = span.from, i = k - ipm->scaled->columns; span.of_rows && k < span.to; i++, k++) {
        direction->row_right[i] = -right[k];
        right[k] = ipm->row_residual[i] - right[k] * ipm->row_inverse[i];
    }
}

static void complete_rows(const ipm_state *ipm, item_span span, const ipm_direction *direction)
{
    double far = FAR_SLACK * ipm->value_size;
    for (int k = span.from, i = k - ipm->scaled->columns; k < span.to; i++, k++) {
        direction->y[i] = direction->value[k];
        direction->value[k] =
            fabs(direction->row_right[i]) * ipm->row_inverse[i] > far
                ? column_dot(&ipm->scaled->at, i, direction->value) - ipm->row_residual[i]
                : (direction->row_right[i] - direction->y[i]) * ipm->row_inverse[i];
    }
}

/* The largest share of itself that a unit step takes from an entry, if that is above `most`. */
static double steepest_fall(const double *value, const double *change, int count, double most)
{
    enum { BLOCK = 32 }; /* few blocks have a new record, and a count of those is vectorised */
    for (int from = 0; from < count; from += BLOCK) {
        int to = count - from > BLOCK ? from + BLOCK : count;
        long records = 0;
        for (int b = from; b < to; b++) {
            records += most * value[b] + change[b] < 0;
        }
        for (int b = from; records > 0 && b < to; b++) {
            most = most * value[b] + change[b] < 0 ? -change[b] / value[b] : most;
        }
    }
    return most;
}

DISPATCHED static void complete_span(const ipm_state *ipm, item_span span, const void *context,
                                     span_totals *totals)
{
    const ipm_direction *direction = context;
    if (span.of_rows) {
        complete_rows(ipm, span, direction);
    }
    double *restrict slack = direction->slack;
    double *restrict multiplier = direction->multiplier;
    for (int b = span.first_bound; b < span.end_bound; b++) {
        slack[b] = ipm->sign[b] * direction->value[ipm->item[b]] + ipm->bound_residual[b];
    }
    for (int b = span.first_bound; b < span.end_bound; b++) {
        multiplier[b] =
            (direction->target[b] - ipm->multiplier[b] * slack[b]) * ipm->inverse_slack[b];
    }
    int first = span.first_bound;
    int count = span.end_bound - first;
    double *most = totals->most;
    most[0] = steepest_fall(ipm->slack + first, slack + first, count, larger(most[0], TO_BOUNDARY));
    most[1] = steepest_fall(ipm->multiplier + first, multiplier + first, count,
                            larger(most[1], TO_BOUNDARY));
}

void ipm_complete(const ipm_state *ipm, ipm_direction *direction)
{
    span_totals totals = ipm_for_spans(ipm, complete_span, direction);
    direction->primal_length = 1 / larger(totals.most[0], TO_BOUNDARY);
    direction->dual_length = 1 / larger(totals.most[1], TO_BOUNDARY);
}
