/* The multipliers of a numerical answer only hint at its active sets. These are guesses: a wrong
 * one costs a repair. */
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
        items->terms[j] = fmax(1, fabs(items->value[j])); /* it has none to show its unit */
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            items->value[a->columns + a->index[p]] += a->value[p] * items->value[j];
            items->terms[a->columns + a->index[p]] += fabs(a->value[p] * items->value[j]);
        }
    }
}

/* For a ray, every finite bound is at 0. */
static bool meets_bound(const item_values *items, int item, bool is_lower, double share,
                        bool is_ray)
{
    const program *numbers = items->numbers;
    int row = item - numbers->columns;
    double bound = row < 0 ? (is_lower ? numbers->lower : numbers->upper)[item]
                           : (is_lower ? numbers->row_lower : numbers->row_upper)[row];
    return isfinite(bound) &&
           fabs(items->value[item] - (is_ray ? 0 : bound)) <= share * items->terms[item];
}

static double multiplier_of(const mnqp_result *guide, int columns, int stage, int item)
{
    const double *vector = guide->vector[item < columns ? (stage == 0 ? MNQP_COLUMN_DUALS : MNQP_S)
                                                        : (stage == 0 ? MNQP_ROW_DUALS : MNQP_W)];
    return vector == NULL ? 0 : vector[item < columns ? item : item - columns];
}

/* A multiplier that is only noise may point to a bound that is far away. */
static void release_distant_bounds(const item_values *items, bool maximizes, mnqp_result *guide)
{
    const program *numbers = items->numbers;
    measure_items(items, guide->vector[MNQP_X]);
    for (int k = 0, i = -numbers->columns; i < numbers->rows; k++, i++) {
        bool is_held = i >= 0 && numbers->row_lower[i] == numbers->row_upper[i];
        for (int stage = 0; !is_held && stage < EXACT_STAGES; stage++) {
            double multiplier = multiplier_of(guide, numbers->columns, stage, k);
            bool is_lower = (multiplier > 0) != (maximizes && stage == 0);
            is_held = multiplier != 0 && meets_bound(items, k, is_lower, NEARLY_MET, false);
            guide->states[stage][k] = multiplier != 0 && !is_held ? STATE_INSIDE : STATE_UNSTATED;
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
            guide->states[stage][k] =
                meets_bound(items, k, true, CANCELLED, stage == 1)    ? STATE_LOWER
                : meets_bound(items, k, false, CANCELLED, stage == 1) ? STATE_UPPER
                                                                      : STATE_UNSTATED;
        }
    }
}

mnqp_result guide_from_candidate(exact_work *work, const mnqp_problem *problem,
                                 const mnqp_result *candidate)
{
    const program *numbers = &problem->numbers;
    size_t count = (size_t)numbers->columns + (size_t)numbers->rows;
    mnqp_result guide = result_with_duals_of_proof(candidate);
    if (candidate->proof == MNQP_PROOF_EXACT) {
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
        release_distant_bounds(&items, problem->maximize, &guide);
    } else if (guide.status == MNQP_INFEASIBLE) {
        release_cancelled_columns(numbers, &guide);
    } else {
        hold_met_bounds(&items, &guide);
    }
    return guide;
}
