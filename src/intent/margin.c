#include "intent/margin.h"

typedef struct {
    double sum, terms;
} ray_gain;

static void add_products(ray_gain *gain, const double *multiplier, const double *lower,
                         const double *upper, int count)
{
    for (int k = 0; multiplier != NULL && k < count; k++) {
        double term =
            multiplier[k] == 0 ? 0 : multiplier[k] * (multiplier[k] > 0 ? lower[k] : upper[k]);
        *gain = (ray_gain){gain->sum + term, gain->terms + fabs(term)};
    }
}

double ray_margin(const mnqp_problem *stated, const mnqp_result *result)
{
    const program *numbers = &nearby_or_stated(&result->nearby, stated)->numbers;
    const double *ray = result->vector[MNQP_RAY];
    ray_gain gain = {0, 0};
    if (result->status == MNQP_INFEASIBLE) {
        add_products(&gain, result->vector[MNQP_FARKAS_ROWS], numbers->row_lower,
                     numbers->row_upper, numbers->rows);
        add_products(&gain, result->vector[MNQP_FARKAS_COLUMNS], numbers->lower, numbers->upper,
                     numbers->columns);
    } else {
        add_products(&gain, ray, numbers->cost, numbers->cost, numbers->columns);
    }
    return gain.terms > 0 ? fabs(gain.sum) / gain.terms : NAN;
}
