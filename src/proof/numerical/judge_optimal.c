/* x is optimal if it is feasible, Qx + c = A'y + z, and each multiplier has the sign of a limit
 * that x lies on. That it is near the true x takes its error too. */
#include "model/noise.h"
#include "proof/numerical/judge_parts.h"

#include <float.h>

/* Errors are sampled at the rounding of doubles. Data known to fewer digits have this many times
 * more. */
static double coarseness(const judged_data *data)
{
    return larger(1, data->digits_noise / DBL_EPSILON);
}

/* The change in a row's multiplier that its most sensitive column cannot tell from rounding, and
 * likewise a column's own. `of_terms` receives the same for the whole of the terms. */
static void measure_multipliers(const equations *dual, double *noise, double *of_terms)
{
    const judged_data *data = dual->data;
    const csc_matrix *a = data->a;
    for (int k = 0; k < data->items; k++) {
        noise[k] = k < data->columns ? equations_allowance(dual, k) : INFINITY;
        of_terms[k] = k < data->columns ? dual->terms[k] : INFINITY;
    }
    for (int j = 0; j < data->columns; j++) {
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            int k = data->columns + a->index[p];
            if (dual->side[k] != SIDE_NONE && !judged_is_fixed(data, k)) {
                double inverse = 1 / fabs(a->value[p]);
                noise[k] = smaller(noise[k], noise[j] * inverse);
                of_terms[k] = smaller(of_terms[k], of_terms[j] * inverse);
            }
        }
    }
}

/* A held column takes up any change of a row's multiplier in its own, so only the free ones show
 * that it is not zero. `least` receives the smallest that they can show, or 0 if there are none. */
static void measure_evidence(const equations *dual, double *least)
{
    const judged_data *data = dual->data;
    const csc_matrix *a = data->a;
    for (int j = 0; j < data->columns; j++) {
        double allowance = equations_allowance(dual, j);
        for (int p = a->start[j]; dual->side[j] == SIDE_NONE && p < a->start[j + 1]; p++) {
            double *own = &least[data->columns + a->index[p]];
            double shown = larger(allowance / fabs(a->value[p]), DBL_MIN);
            *own = *own == 0 ? shown : smaller(*own, shown);
        }
    }
}

/* A multiplier within its error of zero is a tie: it needs no sign, and holds nothing. */
static bool judge_signs(hearing *trial, const equations *dual)
{
    const judged_data *data = trial->data;
    const candidate *claimed = trial->claimed;
    judgement *found = trial->found;
    double *noise = NULL, *of_terms = NULL, *least = NULL;
    POOL_VECTORS(&trial->pool, data->items, &noise, &of_terms, &least);
    if (trial->pool.failed) {
        return false;
    }
    measure_multipliers(dual, noise, of_terms);
    measure_evidence(dual, least);
    double small = larger(trial->tolerance, ERROR_MARGIN * data->digits_noise);
    for (int k = 0; k < data->items; k++) {
        found->held[k] = judged_is_fixed(data, k) || judged_curves_alone(data, k);
        if (claimed->holds[k] == SIDE_NONE || judged_is_fixed(data, k)) {
            continue;
        }
        double multiplier = -claimed->holds[k] * equations_multiplier(dual, k);
        if (claimed->rests[k] != claimed->holds[k] || !(multiplier >= -noise[k])) {
            return judge_reject(trial->found, FAULT_SIGN, k, "a multiplier has the wrong sign");
        }
        if (!found->held[k] && multiplier > least[k] &&
            multiplier > noise[k] + ERROR_MARGIN * claimed->multiplier_error[k]) {
            found->held[k] = true;
            found->small_multipliers += multiplier < small * of_terms[k];
        }
    }
    return true;
}

static void find_touched_limits(const hearing *trial, const equations *primal)
{
    const judged_data *data = trial->data;
    judgement *found = trial->found;
    for (int k = 0; k < data->items; k++) {
        double reach = equations_value_allowance(primal, k) +
                       ERROR_MARGIN * coarseness(data) * trial->claimed->value_error[k];
        found->touches[k] =
            (unsigned char)((equations_slack(primal, k, SIDE_LOWER) > reach ? 0 : AT_LOWER) |
                            (equations_slack(primal, k, SIDE_UPPER) > reach ? 0 : AT_UPPER));
    }
}

/* Each block keeps the promise by itself, so a long one excuses no other. */
static bool judge_x_error(hearing *trial)
{
    const judged_data *data = trial->data;
    const candidate *claimed = trial->claimed;
    const int *block = judge_blocks(data, claimed->rests, &trial->pool);
    double *length = NULL, *error = NULL; /* squared, by block */
    POOL_VECTORS(&trial->pool, data->columns, &length, &error);
    if (trial->pool.failed) {
        return false;
    }
    double whole_length = 0, whole_error = 0;
    int users = data->problem->user_columns;
    for (int j = 0; j < users; j++) {
        double x = claimed->point[j].hi, own = claimed->value_error[j] + DBL_EPSILON / 2 * fabs(x);
        length[block[j]] += x * x;
        error[block[j]] += own * own;
        whole_length += x * x;
        whole_error += own * own;
    }
    trial->found->x_error = sqrt(whole_error / larger(1, whole_length));
    double most = larger(PROMISED_ERROR, trial->tolerance) / ERROR_MARGIN;
    if (data->digits_are_stated) {
        most = larger(most, ROUNDED_ERROR * data->digits_noise / ERROR_MARGIN) / coarseness(data);
    }
    int worst = trial->found->x_error > most ? 0 : -1;
    for (int j = 0; j < users; j++) {
        bool fails = worst >= 0 || !(error[block[j]] <= most * most * larger(1, length[block[j]]));
        worst = fails && (worst < 0 || claimed->value_error[j] > claimed->value_error[worst])
                    ? j
                    : worst;
    }
    return worst < 0 ||
           judge_reject(trial->found, FAULT_ERROR, worst,
                        "the residuals are small, but the rounding of the data moves x too far");
}

bool judge_optimal(hearing *trial)
{
    const judged_data *data = trial->data;
    judgement *found = trial->found;
    memory_pool *lasting = &trial->claimed->pool;
    equations primal, dual = candidate_dual(trial->claimed, data);
    found->held = POOL_ARRAY(lasting, bool, data->items);
    found->touches = POOL_ARRAY(lasting, unsigned char, data->items);
    if (lasting->failed || !judge_feasible(trial, &primal) ||
        !equations_prepare(&dual, &trial->pool)) {
        return false;
    }
    find_touched_limits(trial, &primal);
    equations_measure(&dual);
    int item = equations_first_failure(&dual);
    if (item >= 0) {
        return judge_reject(trial->found, FAULT_DUAL, item, "Qx + c is not A'y + z");
    }
    return judge_signs(trial, &dual) && judge_x_error(trial);
}
