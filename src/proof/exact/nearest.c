#include "proof/exact/nearest.h"

#include "base/wide.h"

#include <float.h>

static mnqp_result *new_answer(exact_proof *proof, mnqp_status status)
{
    mnqp_result *answer = result_new(proof->model->program.rows, proof->model->program.columns);
    if (answer == NULL) {
        work_halt(proof->work, WORK_NO_MEMORY);
        return NULL;
    }
    answer->status = status;
    return answer;
}

static mnqp_result *unless_halted(exact_work *work, mnqp_result *answer)
{
    if (answer != NULL && answer->pool.failed) {
        work_halt(work, WORK_NO_MEMORY);
    }
    if (!work_goes_on(work)) {
        mnqp_result_free(answer);
        return NULL;
    }
    return answer;
}

bool answer_round_vector(exact_work *work, mnqp_result *answer, mnqp_vector which, int sign,
                         const rational numbers[])
{
    double *vector = result_vector(answer, which);
    if (vector == NULL) {
        work_halt(work, WORK_NO_MEMORY);
    }
    int length = result_vector_is_by_row(which) ? answer->rows : answer->columns;
    for (int k = 0; vector != NULL && k < length; k++) {
        vector[k] = sign * rational_nearest(work, &numbers[k]) + 0.0;
    }
    return work_goes_on(work);
}

static bool round_multipliers(exact_proof *proof, mnqp_result *answer, const exact_point *point)
{
    bool is_ray = answer->status == MNQP_INFEASIBLE;
    int sign = is_ray ? 1 : proof->model->sense;
    return answer_round_vector(proof->work, answer,
                               is_ray ? MNQP_FARKAS_COLUMNS : MNQP_COLUMN_DUALS, sign,
                               point->multiplier) &&
           answer_round_vector(proof->work, answer, is_ray ? MNQP_FARKAS_ROWS : MNQP_ROW_DUALS,
                               sign, point->multiplier + answer->columns);
}

static void state_item(mnqp_result *answer, int stage, int item, item_state state)
{
    unsigned char *states = result_states(answer, stage);
    if (states != NULL) {
        states[item] = (unsigned char)state;
    }
}

/* Where only the multipliers of a stage count, `multiplier` has them. Then all that must be kept
 * is their signs, and which of them were given. */
static void record_states(exact_proof *proof, mnqp_result *answer, int stage,
                          const exact_program *qp, const active_set *set,
                          const rational multiplier[])
{
    active_set shown;
    bool is_read = proof_read_set(proof, answer, stage, qp, &shown);
    for (int k = 0; is_read && k < program_items(qp); k++) {
        item_state state = set->state[k];
        if (multiplier != NULL && (state != STATE_GIVEN || k < qp->columns)) {
            state = state_for_multiplier(qp, k, rational_sign(&multiplier[k]));
        }
        bool is_same = state == shown.state[k] || (state == STATE_UPPER && qp->fixed[k]) ||
                       (state == STATE_GIVEN && shown.state[k] == STATE_INSIDE &&
                        k >= qp->columns && shown.given[k] == 0);
        if (!is_same) {
            state_item(answer, stage, k, state);
        }
    }
}

/* The face fixes a column that is alone in Q, so that its s stands for its entry of Qv. */
static bool round_minimality(exact_proof *proof, mnqp_result *answer)
{
    exact_work *work = proof->work;
    const exact_program *qp = proof->program;
    const rational *multiplier = proof->point[1].multiplier;
    double *v = result_vector(answer, MNQP_V);
    if (v == NULL || !answer_round_vector(work, answer, MNQP_S, 1, multiplier) ||
        !answer_round_vector(work, answer, MNQP_W, 1, multiplier + qp->columns) ||
        (proof->program[1].rows > qp->rows &&
         !answer_round_vector(work, answer, MNQP_V, proof->model->sense,
                              multiplier + program_items(qp)))) {
        return false;
    }
    for (int j = 0; j < qp->columns; j++) {
        if (proof_fixes_by_curvature(proof, j)) {
            v[j] = answer->vector[MNQP_S][j] / csc_entry(&proof->model->problem->numbers.q, j, j) +
                   0.0;
            answer->vector[MNQP_S][j] = 0;
        }
    }
    return true;
}

/* The root of a sum of weighted squares, whatever their order and their range. */
static double weighted_length(const double values[], const double weights[], int count)
{
    double largest = 0;
    int power = 0;
    for (int k = 0; k < count; k++) {
        largest = weights[k] > 0 ? fmax(largest, fabs(values[k])) : largest;
    }
    (void)frexp(largest, &power);
    wide sum = wide_of(0);
    for (int k = 0; k < count; k++) {
        wide value = wide_of(weights[k] > 0 ? ldexp(values[k], -power) : 0);
        sum = wide_add_product(sum, wide_scale(value, weights[k]), value);
    }
    return ldexp(sqrt(sum.hi), power);
}

/* Each residual of a least-squares problem is an auxiliary column, with its weight in Q. */
static void measure_lengths(exact_proof *proof, mnqp_result *answer)
{
    const mnqp_problem *problem = proof->model->problem;
    const double *x = answer->vector[MNQP_X];
    double *offset = WORK_ARRAY(proof->work, &proof->pool, double, answer->columns);
    if (offset == NULL) {
        return;
    }
    for (int j = 0; j < answer->columns; j++) {
        offset[j] = x[j];
        if (problem->near[j] != 0) {
            rational near = rational_of_double(problem->near[j]);
            sum_add_signed(proof->work, 1, &proof->point->value[j]);
            sum_add_signed(proof->work, -1, &near);
            offset[j] = sum_take_nearest(proof->work);
        }
    }
    answer->figure[MNQP_NORM] = weighted_length(offset, problem->weights, answer->columns);
    double *weight = offset;
    for (int j = 0; j < answer->columns; j++) {
        weight[j] = j < problem->user_columns;
    }
    answer->figure[MNQP_ERROR_ESTIMATE] =
        DBL_EPSILON / 2 * fmin(1, weighted_length(x, weight, answer->columns));
    for (int j = 0; problem->is_fit && j < answer->columns; j++) {
        weight[j] = j < problem->user_columns ? 0 : csc_entry(&problem->numbers.q, j, j);
    }
    answer->figure[MNQP_FIT_RESIDUAL] =
        problem->is_fit ? weighted_length(x, weight, answer->columns) : NAN;
}

static void round_optimum(exact_proof *proof, mnqp_result *answer)
{
    if (!answer_round_vector(proof->work, answer, MNQP_X, 1, proof->point->value) ||
        !round_multipliers(proof, answer, proof->point)) {
        return;
    }
    record_states(proof, answer, 0, proof->program, proof->set, proof->point->multiplier);
    if (!proof->determined && round_minimality(proof, answer)) {
        record_states(proof, answer, 1, &proof->program[1], &proof->set[1], NULL);
    }
    rational objective = proof_objective(proof);
    answer->figure[MNQP_OBJECTIVE] = rational_nearest(proof->work, &objective);
    measure_lengths(proof, answer);
}

static void round_ray(exact_proof *proof, mnqp_result *answer)
{
    if (answer->status == MNQP_INFEASIBLE) {
        if (round_multipliers(proof, answer, proof->point)) {
            record_states(proof, answer, 0, proof->program, proof->set, proof->point->multiplier);
        }
        return;
    }
    for (int stage = 0; stage < EXACT_STAGES; stage++) {
        if (answer_round_vector(proof->work, answer, stage == 0 ? MNQP_X : MNQP_RAY, 1,
                                proof->point[stage].value)) {
            record_states(proof, answer, stage, &proof->program[stage], &proof->set[stage], NULL);
        }
    }
}

mnqp_result *proof_to_answer(exact_proof *proof)
{
    mnqp_result *answer = new_answer(proof, proof->status);
    if (answer != NULL) {
        answer->proof = MNQP_PROOF_EXACT;
        for (int figure = MNQP_PRIMAL_RESIDUAL; figure <= MNQP_MINIMALITY_RESIDUAL; figure++) {
            answer->figure[figure] = 0;
        }
        (proof->status == MNQP_OPTIMAL ? round_optimum : round_ray)(proof, answer);
    }
    return unless_halted(proof->work, answer);
}

/* What does not move along a ray of the simplex method leaves only its length open, so that
 * rounding the entry that is given does no harm. */
static void hold_what_stays(const exact_program *qp, const rational ray[], mnqp_result *guide)
{
    for (int k = 0; k < program_items(qp); k++) {
        if (ray[k].size == 0) {
            state_item(guide, 1, k,
                       rational_is_finite(&qp->lower[k])   ? STATE_LOWER
                       : rational_is_finite(&qp->upper[k]) ? STATE_UPPER
                       : k < qp->columns                   ? STATE_GIVEN
                                                           : STATE_INSIDE);
        }
    }
}

mnqp_result *point_to_guide(exact_proof *proof, mnqp_status status, const exact_point *point,
                            const active_set *set)
{
    const exact_program *qp = &proof->model->program;
    mnqp_result *guide = new_answer(proof, status);
    if (guide == NULL) {
        return NULL;
    }
    if (status == MNQP_UNBOUNDED) {
        (void)answer_round_vector(proof->work, guide, MNQP_RAY, 1, point->value);
        hold_what_stays(qp, point->value, guide);
    } else if (round_multipliers(proof, guide, point) && status == MNQP_OPTIMAL &&
               answer_round_vector(proof->work, guide, MNQP_X, 1, point->value)) {
        record_states(proof, guide, 0, qp, set, point->multiplier);
    }
    return unless_halted(proof->work, guide);
}
