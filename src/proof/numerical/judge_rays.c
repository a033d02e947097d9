/* Infeasible, unbounded, and the way to another optimum.
 *
 * What a ray leaves over must be the rounding of its own terms, which tells it from a very distant
 * point. What it gains must exceed the rounding of that sum. */
#include "proof/numerical/judge_parts.h"

typedef struct {
    wide sum;
    double terms;
} ray_gain;

static bool is_clear_gain(const hearing *trial, ray_gain gain)
{
    const judged_data *data = trial->data;
    double rounding = data->written ? ERROR_MARGIN * WRITTEN_ROUNDING
                                    : larger(LIMIT_ROUNDING, data->digits_noise);
    return gain.sum.hi > rounding * gain.terms;
}

/* For a feasible x, 0 = (A'y + z)'x is at least the sum of the multipliers times the limits that
 * their signs select. So that sum, if positive, shows that there is none. */
bool judge_infeasible(hearing *trial)
{
    const judged_data *data = trial->data;
    equations dual = candidate_dual(trial->claimed, data);
    if (!equations_prepare(&dual, &trial->pool)) {
        return false;
    }
    equations_measure(&dual);
    ray_gain gain = {0};
    for (int k = data->items - 1; k >= 0; k--) {
        bool is_column = k < data->columns;
        wide multiplier = is_column ? dual.image[k] : dual.unknown[k];
        wide limit = multiplier.hi > 0 ? data->lower[k] : data->upper[k];
        if (fabs(multiplier.hi) <= (is_column ? equations_allowance(&dual, k) : 0)) {
            /* What is left over still counts against the sum where a limit says how far x can go.
             */
            double loss = isinf(limit.hi) ? 0 : smaller(multiplier.hi * limit.hi, 0);
            gain.sum = wide_add(gain.sum, wide_of(loss));
            continue;
        }
        if (isinf(limit.hi)) {
            return judge_reject(trial->found, FAULT_RAY, k,
                                is_column ? "the Farkas multipliers do not cancel"
                                          : "a Farkas multiplier selects a limit that is infinite");
        }
        gain.sum = wide_add_product(gain.sum, multiplier, limit);
        gain.terms += fabs(limit.hi * (is_column ? dual.terms[k] : multiplier.hi));
    }
    return is_clear_gain(trial, gain) ||
           judge_reject(trial->found, FAULT_RAY, -1,
                        "the Farkas multipliers times the bounds are not clearly positive");
}

bool judge_direction(hearing *trial, const unsigned char *cone)
{
    const judged_data *data = trial->data;
    equations ray = candidate_ray(trial->claimed, data, NULL, cone);
    if (!equations_prepare(&ray, &trial->pool)) {
        return false;
    }
    equations_measure(&ray);
    for (int k = 0; k < data->items; k++) {
        if (equations_violated(&ray, k) != SIDE_NONE) {
            return judge_reject(trial->found, FAULT_RAY, k, "the ray runs into a bound");
        }
    }
    for (int j = 0; ray.curved && j < data->columns; j++) {
        bool counts = cone[j] != (AT_LOWER | AT_UPPER);
        if (counts && !(fabs(ray.image[j].hi) <= equations_allowance(&ray, j))) {
            return judge_reject(trial->found, FAULT_RAY, j, "the objective curves along the ray");
        }
    }
    return true;
}

/* Q is convex in the columns that are not fixed, so with d'Qd = 0 their part of Qd is 0, and the
 * slope is the same at every x. It is taken where only the fixed ones are not 0. */
static bool judge_descent(hearing *trial)
{
    const judged_data *data = trial->data;
    equations slope = {.data = data, .linear = data->cost, .curved = true, .of_columns = true};
    slope.unknown = POOL_ARRAY(&trial->pool, wide, data->items);
    if (!equations_prepare(&slope, &trial->pool)) {
        return false;
    }
    for (int j = 0; j < data->columns; j++) {
        slope.unknown[j] = judged_is_fixed(data, j) ? data->lower[j] : wide_of(0);
    }
    equations_measure(&slope);
    ray_gain gain = {0};
    for (int j = 0; j < data->columns; j++) {
        gain.sum = wide_add_product(gain.sum, wide_negate(slope.image[j]), trial->claimed->ray[j]);
        gain.terms += slope.terms[j] * fabs(trial->claimed->ray[j].hi);
    }
    return is_clear_gain(trial, gain) ||
           judge_reject(trial->found, FAULT_RAY, -1,
                        "the objective does not clearly improve along the ray");
}

bool judge_unbounded(hearing *trial)
{
    equations primal;
    const unsigned char *cone = recession_cone(trial->data, &trial->pool);
    return cone != NULL && judge_feasible(trial, &primal) && judge_direction(trial, cone) &&
           judge_descent(trial);
}

/* A move of the auxiliary columns alone makes no other optimum, nor does its rounding. */
static bool moves_users(const candidate *claimed, const judged_data *data, const double *unit)
{
    double longest = 0, of_users = 0;
    for (int j = 0; j < data->columns; j++) {
        double move = fabs(claimed->ray[j].hi) / unit[j];
        longest = larger(longest, move);
        of_users = mnqp_problem_is_auxiliary(data->problem, j) ? of_users : larger(of_users, move);
    }
    return of_users > PROMISED_ERROR * longest;
}

/* The ray must keep every limit that may have a multiplier, and cross none that x may be on. */
mnqp_code judge_many(candidate *claimed, const judged_data *data, const judgement *found,
                     const double *unit, bool *many, mnqp_error *error)
{
    judgement of_ray = {0};
    hearing trial = {.claimed = claimed, .data = data, .found = &of_ray};
    unsigned char *cone = POOL_COPY(&trial.pool, unsigned char, found->touches, data->items);
    for (int k = 0; cone != NULL && k < data->items; k++) {
        cone[k] = claimed->holds[k] != SIDE_NONE ? AT_LOWER | AT_UPPER : cone[k];
    }
    *many = cone != NULL && moves_users(claimed, data, unit) && judge_direction(&trial, cone);
    bool failed = trial.pool.failed;
    pool_release(&trial.pool);
    return failed ? error_memory(error) : MNQP_OK;
}
