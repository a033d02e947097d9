/* The one place where a candidate of a solve meets the judge. */
#include "base/products.h"
#include "driver/job.h"

#include <string.h>

/* Among points that are not certified, being optimal counts before being short. */
static const double MINIMALITY_WEIGHT = 1e-9;

/* A candidate as an answer to the job's problem. With rounded data, rows were freed for the solve.
 * They get their multipliers back, and limits that follow x; all that on copies. */
typedef struct {
    mnqp_result answer;
    mnqp_problem problem;
    program minimum;
    judged_data own_data;
    candidate own_candidate;
    const judged_data *data;
    candidate *claimed;
    ruling ruled;
} draft;

static bool restore_freed_rows(const solve_job *job, draft *made)
{
    const restored_ties *ties = &job->ties;
    program *numbers = &made->problem.numbers;
    memory_pool *pool = &made->answer.pool;
    equations rows = {.data = &job->data, .of_rows = true, .unknown = made->claimed->point};
    numbers->row_lower = POOL_COPY(pool, double, numbers->row_lower, numbers->rows);
    numbers->row_upper = POOL_COPY(pool, double, numbers->row_upper, numbers->rows);
    if (!equations_prepare(&rows, pool) ||
        !candidate_copy(&made->own_candidate, made->claimed, &job->data)) {
        return false;
    }
    equations_measure(&rows);
    candidate *claimed = made->claimed = &made->own_candidate;
    for (int place = 0; place < ties->freed_count; place++) {
        int i = ties->freed[place], k = numbers->columns + i;
        bool fixed = numbers->row_lower[i] == numbers->row_upper[i];
        double value = rows.image[k].hi;
        claimed->point[k] = wide_of(ties->multiplier[place]);
        claimed->holds[k] = claimed->rests[k] =
            (signed char)(fixed ? SIDE_LOWER : ties->side[place]);
        numbers->row_lower[i] = fixed || ties->side[place] == SIDE_LOWER
                                    ? value
                                    : smaller(numbers->row_lower[i], value);
        numbers->row_upper[i] =
            fixed || ties->side[place] == SIDE_UPPER ? value : larger(numbers->row_upper[i], value);
    }
    return true;
}

static bool draft_new(draft *made, const solve_job *job, candidate *claimed)
{
    const mnqp_result *result = job->result;
    *made = (draft){.answer = {.rows = result->rows,
                               .columns = result->columns,
                               .tolerance = result->tolerance,
                               .stated_digits = result->stated_digits,
                               .nearby = result->nearby},
                    .problem = *job->problem,
                    .data = &job->data,
                    .claimed = claimed};
    if (result->nearby.digits > 0) {
        made->answer.nearby.problem = &made->problem;
        made->data = &made->own_data;
        bool restored = claimed->claim != MNQP_OPTIMAL || job->ties.freed_count == 0 ||
                        restore_freed_rows(job, made);
        if (!restored || !program_as_minimum(&made->minimum, &made->problem, &made->answer.pool) ||
            !judged_data_new(&made->own_data, &made->problem, &made->minimum, true)) {
            return false;
        }
    }
    return print_candidate(&made->answer, made->data, made->claimed);
}

static void draft_free(draft *made)
{
    pool_release(&made->answer.pool);
    pool_release(&made->own_data.pool);
    pool_release(&made->own_candidate.pool);
}

static double worst_residual(const printed_report *report, int conditions)
{
    double worst = 0;
    for (int condition = 0; condition < conditions; condition++) {
        double residual = report->worst[condition].residual;
        worst = isnan(residual) ? INFINITY : larger(worst, residual);
    }
    return worst;
}

static double shortfall(const printed_report *report)
{
    return worst_residual(report, CONDITION_MINIMALITY) +
           MINIMALITY_WEIGHT * smaller(worst_residual(report, CONDITIONS), 1);
}

/* Makes `*own` a copy of `values`, or NULL if that is. */
static void copy_vector(mnqp_result *result, double **own, const double *values, int count)
{
    if (values == NULL || *own == NULL) {
        *own = values == NULL ? NULL : POOL_COPY(&result->pool, double, values, count);
    } else if (*own != values) {
        memcpy(*own, values, (size_t)count * sizeof *values);
    }
}

/* Each residual of a least-squares problem is an auxiliary column, with its weight in Q. */
static double fit_residual(const mnqp_problem *problem, const double *x)
{
    if (!problem->is_fit || x == NULL) {
        return NAN;
    }
    double length = 0;
    for (int j = problem->user_columns; j < problem->numbers.columns; j++) {
        length = hypot(length, sqrt(csc_entry(&problem->numbers.q, j, j)) * x[j]);
    }
    return length;
}

static mnqp_code adopt(solve_job *job, const draft *made, const char *flaw)
{
    mnqp_result *result = job->result;
    const printed_report *report = &made->ruled.printed;
    for (mnqp_vector which = MNQP_X; which <= MNQP_RAY; which++) {
        int count = result_vector_is_by_row(which) ? result->rows : result->columns;
        copy_vector(result, &result->vector[which], made->answer.vector[which], count);
        copy_vector(result, &result->tail[which], made->answer.tail[which], count);
    }
    if (result->nearby.digits > 0 && flaw == NULL) {
        program *numbers = &result->nearby.problem->numbers;
        copy_vector(result, &numbers->row_lower, made->problem.numbers.row_lower, result->rows);
        copy_vector(result, &numbers->row_upper, made->problem.numbers.row_upper, result->rows);
    }
    TRY(result->pool.failed ? error_memory(job->run.error) : MNQP_OK);
    result->figure[MNQP_OBJECTIVE] = report->objective;
    result->figure[MNQP_NORM] = report->norm;
    result->figure[MNQP_FIT_RESIDUAL] = fit_residual(job->stated, result->vector[MNQP_X]);
    result->figure[MNQP_ERROR_ESTIMATE] = made->ruled.found.x_error;
    for (int condition = 0; condition < CONDITIONS; condition++) {
        result->figure[MNQP_PRIMAL_RESIDUAL + condition] = report->worst[condition].residual;
    }
    job->best_residual = shortfall(report);
    job->flaw = flaw;
    return MNQP_OK;
}

static mnqp_code accept(solve_job *job, const draft *made)
{
    const judgement *found = &made->ruled.found;
    TRY(adopt(job, made, NULL));
    job->result->status = made->claimed->claim;
    return found->small_multipliers == 0
               ? MNQP_OK
               : result_add_note(job->result, job->run.error,
                                 "multipliers %s hold %d of the constraints; a change of "
                                 "that size in the data could give another shortest optimum",
                                 job->run.rounding > 0 ? "near the rounding"
                                                       : "below the tolerance",
                                 found->small_multipliers);
}

static mnqp_code hear(solve_job *job, draft *made)
{
    const judgement *found = &made->ruled.found;
    TRY(judge_answer(job->stated, &made->answer, made->data, made->claimed, &made->ruled,
                     job->run.error));
    if (found->fault == FAULT_NONE && !job->run.stopped) {
        return accept(job, made);
    }
    RUN_LOG(&job->run, "  not certified: %s (item %d)",
            found->what != NULL ? found->what : "stopped", found->item);
    bool is_best = made->claimed->claim == MNQP_OPTIMAL &&
                   shortfall(&made->ruled.printed) <= job->best_residual;
    return is_best ? adopt(job, made, found->what != NULL ? found->what : "stopped") : MNQP_OK;
}

mnqp_code answer_submit(solve_job *job, candidate *claimed, const double *own_x, judgement *found)
{
    draft made;
    bool ready = draft_new(&made, job, claimed);
    double *x = made.answer.vector[MNQP_X];
    if (ready && own_x != NULL && x != NULL) {
        memcpy(x, own_x, (size_t)job->data.columns * sizeof *own_x);
    }
    mnqp_code code = ready ? hear(job, &made) : error_memory(job->run.error);
    *found = made.ruled.found;
    pool_absorb(&claimed->pool, &made.own_candidate.pool); /* which has the verdict's arrays */
    draft_free(&made);
    return code;
}

mnqp_code answer_offer(solve_job *job, candidate *point, const char *flaw)
{
    draft made;
    const printed_report *report = &made.ruled.printed;
    mnqp_code code =
        draft_new(&made, job, point)
            ? printed_measure(made.data, &made.answer, MNQP_OPTIMAL, CONDITION_MINIMALITY,
                              &made.ruled.printed, job->run.error)
            : error_memory(job->run.error);
    made.ruled.found.x_error = NAN;
    if (code == MNQP_OK && shortfall(report) <= job->best_residual) {
        printed_condition failed = printed_first_failure(report, job->result->tolerance);
        code = adopt(job, &made, failed < CONDITION_MINIMALITY ? report->worst[failed].what : flaw);
    }
    draft_free(&made);
    return code;
}

static const char UNSOLVED[] = "no active set could be solved to the rounding of the data";

mnqp_code answer_offer_guess(solve_job *job, const scaled_program *scaled,
                             const optimum_guess *guess)
{
    if (!(vector_largest(guess->x, scaled->columns) + vector_largest(guess->y, scaled->rows) <
          INFINITY)) {
        return MNQP_OK;
    }
    candidate point;
    bool made = candidate_new(&point, &job->data, MNQP_OPTIMAL);
    for (int k = 0; made && k < scaled->items; k++) {
        double unknown = *guess_unknown(guess, scaled->columns, k);
        unknown =
            k < scaled->columns ? clamp(unknown, scaled->lower[k], scaled->upper[k]) : unknown;
        point.point[k] = wide_of(unknown * scaled_unknown_unit(scaled, k));
        point.holds[k] = point.rests[k] =
            (signed char)(scaled_is_fixed(scaled, k) ? SIDE_LOWER : guess->side[k]);
    }
    mnqp_code code = made ? answer_offer(job, &point, UNSOLVED) : error_memory(job->run.error);
    pool_release(&point.pool);
    return code;
}

mnqp_code answer_offer_origin(solve_job *job)
{
    candidate point;
    bool made = candidate_new(&point, &job->data, MNQP_OPTIMAL);
    for (int j = 0; made && j < job->numbers.columns; j++) {
        point.point[j] = wide_of(clamp(0, job->numbers.lower[j], job->numbers.upper[j]));
    }
    mnqp_code code = made ? answer_offer(job, &point, UNSOLVED) : error_memory(job->run.error);
    pool_release(&point.pool);
    return code;
}
