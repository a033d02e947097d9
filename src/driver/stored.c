#include "driver/stored.h"

#include "active/complete.h"

static bound_side nearer_limit(const equations *primal, int item)
{
    double below = equations_slack(primal, item, SIDE_LOWER);
    double above = equations_slack(primal, item, SIDE_UPPER);
    return isinf(below) && isinf(above) ? SIDE_NONE : below <= above ? SIDE_LOWER : SIDE_UPPER;
}

static void load(wide *target, const mnqp_result *answer, mnqp_vector which, double sign)
{
    for (int k = 0; k < (result_vector_is_by_row(which) ? answer->rows : answer->columns); k++) {
        target[k] = wide_scale(printed_entry(answer, which, k), sign);
    }
}

static double multiplier_of(const mnqp_result *answer, mnqp_vector by_column, mnqp_vector by_row,
                            int item)
{
    return item < answer->columns ? printed_entry(answer, by_column, item).hi
                                  : printed_entry(answer, by_row, item - answer->columns).hi;
}

/* A multiplier of the wrong sign holds nothing; the judge sees whether it is missed. */
static bool propose_point(const mnqp_result *answer, const judged_data *data, candidate *claimed)
{
    load(claimed->point, answer, MNQP_X, 1);
    equations primal = {.data = data, .of_rows = true, .unknown = claimed->point};
    if (!equations_prepare(&primal, &claimed->pool)) {
        return false;
    }
    equations_measure(&primal);
    for (int k = 0; k < data->items; k++) {
        bound_side side = nearer_limit(&primal, k);
        double multiplier =
            data->sense * multiplier_of(answer, MNQP_COLUMN_DUALS, MNQP_ROW_DUALS, k);
        bool holds =
            judged_is_fixed(data, k) || (answer->status == MNQP_OPTIMAL && side * multiplier < 0);
        bool rests =
            k < data->columns
                ? side != SIDE_NONE && claimed->point[k].hi == equations_limit(&primal, k, side).hi
                : multiplier_of(answer, MNQP_S, MNQP_W, k) != 0;
        claimed->holds[k] = (signed char)(holds ? side : SIDE_NONE);
        claimed->rests[k] = (signed char)(holds || rests ? side : SIDE_NONE);
    }
    return true;
}

static bool propose(const mnqp_result *answer, const judged_data *data, candidate *claimed)
{
    if (!candidate_new(claimed, data, answer->status)) {
        return false;
    }
    if (answer->status == MNQP_INFEASIBLE) {
        load(claimed->point + data->columns, answer, MNQP_FARKAS_ROWS, 1);
        for (int k = 0; k < data->items; k++) {
            claimed->holds[k] =
                side_of_multiplier(multiplier_of(answer, MNQP_FARKAS_COLUMNS, MNQP_FARKAS_ROWS, k));
        }
        return true;
    }
    load(claimed->ray, answer, MNQP_RAY, answer->status == MNQP_UNBOUNDED);
    load(claimed->point + data->columns, answer, MNQP_ROW_DUALS, data->sense);
    load(claimed->leaning, answer, MNQP_V, -data->sense);
    load(claimed->leaning + data->columns, answer, MNQP_W, 1);
    return propose_point(answer, data, claimed);
}

typedef enum { AS_PRINTED, SHARPENED, THOROUGHLY } preparation;

static mnqp_code hear(const mnqp_problem *stated, const mnqp_result *answer,
                      const scaled_program *scaled, preparation how, examination *exam)
{
    mnqp_error *error = scaled->run->error;
    pool_release(&exam->claimed.pool);
    TRY(propose(answer, &exam->data, &exam->claimed) ? MNQP_OK : error_memory(error));
    if (how != AS_PRINTED) {
        TRY(complete_alone(scaled, &exam->data, answer->tolerance, how == THOROUGHLY,
                           &exam->claimed));
    }
    return judge_answer(stated, answer, &exam->data, &exam->claimed, &exam->ruled, error);
}

static bool is_worth_more(const mnqp_result *answer, const examination *exam)
{
    return exam->ruled.found.fault != FAULT_NONE &&
           printed_first_failure(&exam->ruled.printed, answer->tolerance) == CONDITIONS;
}

/* A ray, or an optimum of rounded data, needs no errors and may hold as it is printed. If a ray
 * fails in the end, its fault as printed says more than that of a corrected one. */
static mnqp_code hear_in_turn(const mnqp_problem *stated, const mnqp_result *answer,
                              const scaled_program *scaled, examination *exam)
{
    bool needs_errors = answer->status == MNQP_OPTIMAL && answer->nearby.digits == 0;
    preparation how = needs_errors ? SHARPENED : AS_PRINTED;
    TRY(hear(stated, answer, scaled, how, exam));
    judgement first = exam->ruled.found;
    while (how < THOROUGHLY && is_worth_more(answer, exam)) {
        TRY(hear(stated, answer, scaled, ++how, exam));
    }
    if (answer->status != MNQP_OPTIMAL && exam->ruled.found.fault != FAULT_NONE) {
        exam->ruled.found = first;
    }
    return MNQP_OK;
}

mnqp_code stored_examine(const mnqp_problem *stated, const mnqp_result *answer, solve_run *run,
                         examination *exam)
{
    const mnqp_problem *problem = nearby_or_stated(&answer->nearby, stated);
    *exam = (examination){0};
    if (!program_as_minimum(&exam->minimum, problem, &exam->pool) ||
        !judged_data_new(&exam->data, problem, &exam->minimum, problem != stated)) {
        return error_memory(run->error);
    }
    scaled_program scaled;
    mnqp_code code = scaled_new(&scaled, &exam->minimum, (unit_source){0}, run);
    code = code == MNQP_OK ? hear_in_turn(stated, answer, &scaled, exam) : code;
    scaled_free(&scaled);
    return code;
}

void examination_free(examination *exam)
{
    pool_release(&exam->claimed.pool);
    pool_release(&exam->data.pool);
    pool_release(&exam->pool);
}
