#include "proof/numerical/answer.h"

#include "base/products.h"
#include "model/noise.h"
#include "proof/numerical/nearby.h"

#include <float.h>

/* The printed x may differ from the candidate's by the promised share of each entry, or by what the
 * rounding of doubles explains. */
static bool judge_printed_x(const mnqp_result *answer, const judged_data *data,
                            const candidate *claimed, judgement *found)
{
    double least = smaller(1, wide_largest(claimed->point, data->columns));
    double to_doubles = data->written ? DBL_EPSILON / WRITTEN_ROUNDING : 1;
    double squares = 0, length = 0, promised = larger(PROMISED_ERROR, answer->tolerance);
    for (int j = 0; j < data->problem->user_columns; j++) {
        double x = claimed->point[j].hi, miss = fabs(printed_entry(answer, MNQP_X, j).hi - x);
        if (!(miss <= promised * larger(fabs(x), least) +
                          ERROR_MARGIN * to_doubles * claimed->value_error[j])) {
            return judge_reject(found, FAULT_PRIMAL, j,
                                "x is not the solution of its own active sets");
        }
        squares += miss * miss;
        length += x * x;
    }
    double distance = sqrt(squares / larger(1, length));
    found->x_error += distance;
    return distance <= promised / 2 ||
           judge_reject(found, FAULT_PRIMAL, -1, "x is not the solution of its own active sets");
}

bool judge_same_x(const mnqp_problem *problem, const mnqp_result *answer,
                  const mnqp_result *certified, bool is_optimal)
{
    const double *x = certified->vector[MNQP_X];
    int count = problem->user_columns;
    double least = smaller(1, vector_largest(x, count)) / sqrt(count);
    bool same = true;
    for (int j = 0; same && j < count; j++) {
        same = (is_optimal && problem->weights[j] == 0) ||
               fabs(answer->vector[MNQP_X][j] - x[j]) <=
                   PROMISED_ERROR / 2 * larger(fabs(x[j]), least);
    }
    return same;
}

/* A ray has no scale of its own, so its largest entry serves as one. */
static bool judge_printed_ray(const mnqp_result *answer, mnqp_vector which, const wide *ray,
                              int count, judgement *found)
{
    double allowed = PROMISED_ERROR * wide_largest(ray, count);
    for (int k = 0; k < count; k++) {
        if (!(fabs(printed_entry(answer, which, k).hi - ray[k].hi) <= allowed)) {
            return judge_reject(found, FAULT_RAY, -1,
                                "the ray is not the solution of its own equations");
        }
    }
    return true;
}

static bool judge_printed(const mnqp_result *answer, const judged_data *data,
                          const candidate *claimed, judgement *found)
{
    if (claimed->claim == MNQP_INFEASIBLE) {
        return judge_printed_ray(answer, MNQP_FARKAS_ROWS, claimed->point + data->columns,
                                 data->rows, found);
    }
    return claimed->claim == MNQP_OPTIMAL
               ? judge_printed_x(answer, data, claimed, found)
               : judge_printed_ray(answer, MNQP_RAY, claimed->ray, data->columns, found);
}

/* For data known to so many digits, a residual within their noise is one more move of the nearby
 * problem, and so has a floor like the others. */
static mnqp_code judge_with_nearby(const mnqp_problem *stated, const mnqp_result *answer,
                                   judged_data data, candidate *claimed, judgement *found,
                                   mnqp_error *error)
{
    double *floor = POOL_ARRAY(&claimed->pool, double, data.items);
    TRY(floor != NULL && nearby_judge_moves(stated, answer, claimed->claim, floor, found)
            ? MNQP_OK
            : error_memory(error));
    if (answer->nearby.digits > 0) {
        data.digits_noise = noise_of_digits(answer->nearby.digits);
        data.digits_are_stated = answer->stated_digits > 0;
        data.floor = claimed->claim == MNQP_OPTIMAL ? floor : NULL;
    }
    for (int k = 0; k < data.items; k++) {
        floor[k] *= PRINTED_FLOOR / MOVE_FLOOR;
    }
    return found->fault == FAULT_NONE ? judge_claim(claimed, &data, answer->tolerance, found, error)
                                      : MNQP_OK;
}

mnqp_code judge_answer(const mnqp_problem *stated, const mnqp_result *answer,
                       const judged_data *data, candidate *claimed, ruling *ruled,
                       mnqp_error *error)
{
    judgement *found = &ruled->found;
    *found = (judgement){.item = -1, .x_error = NAN};
    TRY(answer->nearby.problem != NULL
            ? judge_with_nearby(stated, answer, *data, claimed, found, error)
            : judge_claim(claimed, data, answer->tolerance, found, error));
    TRY(printed_measure(data, answer, claimed->claim, CONDITION_MINIMALITY, &ruled->printed,
                        error));
    printed_condition failed = printed_first_failure(&ruled->printed, answer->tolerance);
    if (found->fault == FAULT_NONE && failed != CONDITIONS) {
        const worst_violation *worst = &ruled->printed.worst[failed];
        (void)judge_reject(found, printed_fault(failed), worst->item, worst->what);
    }
    if (found->fault == FAULT_NONE) {
        (void)judge_printed(answer, data, claimed, found);
    }
    return MNQP_OK;
}

/* A stated figure is that of the printed x, so only the rounding of its terms is allowed for. */
bool judge_figure(const mnqp_result *answer, mnqp_figure which, double actual, double terms)
{
    return fabs(answer->figure[which] - actual) <=
           answer->tolerance * fabs(actual) + LIMIT_ROUNDING * terms;
}
