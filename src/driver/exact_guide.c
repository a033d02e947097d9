/* An optimum that is certified shows its active sets by its multipliers. The other candidates only
 * hint at theirs. These are guesses: a wrong one costs a repair. */
#include "driver/exact_parts.h"

#include <math.h>

/* Shares of its terms, within which a sum is taken to be 0. */
static const double CANCELLED = 1e-11, NEARLY_MET = 1e-6;

typedef struct {
    const program *numbers;
    double *value, *terms; /* by item */
} item_values;

static void measure_items(const item_values *items, const double x[])
{
    const csc_matrix *a = &items->numbers->a;
    for (int i = 0; i < a->rows; i++) {
        items->value[a->columns + i] = items->terms[a->columns + i] = 0;
    }
    for (int j = 0; j < a->columns; j++) {
        items->value[j] = x != NULL ? x[j] : 0;
        items->terms[j] = fabs(items->value[j]);
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            items->value[a->columns + a->index[p]] += a->value[p] * items->value[j];
            items->terms[a->columns + a->index[p]] += fabs(a->value[p] * items->value[j]);
        }
    }
}

/* For a ray, every finite bound is at 0. */
static item_state bound_met(const item_values *items, int item, double share, bool is_ray)
{
    const program *numbers = items->numbers;
    int row = item - numbers->columns;
    double bounds[] = {row < 0 ? numbers->lower[item] : numbers->row_lower[row],
                       row < 0 ? numbers->upper[item] : numbers->row_upper[row]};
    for (int side = 0; side < 2; side++) {
        double gap = items->value[item] - (is_ray ? 0 : bounds[side]);
        if (isfinite(bounds[side]) && fabs(gap) <= share * items->terms[item]) {
            return side == 0 ? STATE_LOWER : STATE_UPPER;
        }
    }
    return STATE_UNSTATED;
}

/* An interior point has a small multiplier on every row. */
static void release_slack_rows(const item_values *items, mnqp_result *guide)
{
    const program *numbers = items->numbers;
    measure_items(items, guide->vector[MNQP_X]);
    for (int i = 0, k = numbers->columns; i < numbers->rows; i++, k++) {
        if (numbers->row_lower[i] < numbers->row_upper[i] &&
            bound_met(items, k, NEARLY_MET, false) == STATE_UNSTATED) {
            guide->states[0][k] = STATE_INSIDE;
        }
    }
}

static void release_cancelled_columns(const program *numbers, mnqp_result *guide)
{
    const csc_matrix *a = &numbers->a;
    const double *y = guide->vector[MNQP_FARKAS_ROWS], *z = guide->vector[MNQP_FARKAS_COLUMNS];
    for (int j = 0; y != NULL && z != NULL && j < a->columns; j++) {
        double terms = 0;
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            terms += fabs(a->value[p] * y[a->index[p]]);
        }
        guide->states[0][j] = fabs(z[j]) <= CANCELLED * terms ? STATE_INSIDE : STATE_UNSTATED;
    }
}

static void hold_met_bounds(const item_values *items, mnqp_result *guide)
{
    for (int stage = 0; stage < EXACT_STAGES; stage++) {
        measure_items(items, guide->vector[stage == 0 ? MNQP_X : MNQP_RAY]);
        for (int k = 0; k < items->numbers->columns + items->numbers->rows; k++) {
            guide->states[stage][k] = (unsigned char)bound_met(items, k, CANCELLED, stage == 1);
        }
    }
}

mnqp_result guide_from_candidate(exact_work *work, const mnqp_problem *problem,
                                 const mnqp_result *candidate)
{
    const program *numbers = &problem->numbers;
    size_t count = (size_t)numbers->columns + (size_t)numbers->rows;
    mnqp_result guide = result_with_duals_of_proof(candidate);
    if (candidate->status == MNQP_OPTIMAL || candidate->proof == MNQP_PROOF_EXACT) {
        return guide;
    }
    guide.status = status_is_claim(candidate->status) ? candidate->status : MNQP_OPTIMAL;
    item_values items = {numbers, WORK_ARRAY(work, &work->pool, double, count),
                         WORK_ARRAY(work, &work->pool, double, count)};
    for (int stage = 0; stage < EXACT_STAGES; stage++) {
        guide.states[stage] =
            WORK_ARRAY(work, &work->pool, unsigned char, count + (size_t)numbers->columns);
    }
    if (!work_goes_on(work)) {
        return guide;
    }
    if (guide.status == MNQP_OPTIMAL) {
        release_slack_rows(&items, &guide);
    } else if (guide.status == MNQP_INFEASIBLE) {
        release_cancelled_columns(numbers, &guide);
    } else {
        hold_met_bounds(&items, &guide);
    }
    return guide;
}
