/* The warm rungs, from the cheapest on:
 *
 *   the anchor's answer itself, if bounds have only closed in on columns that cannot move;
 *   the polish, from the active set of the anchor or of the last answer, whichever is closer;
 *   for an LP, the simplex method from the anchor's basis.
 *
 * Each ends at the judge, and the shortest optimum is unique, so none can change the answer.
 */
#include "base/products.h"
#include "driver/warm_parts.h"
#include "intent/nearby.h"

#include <string.h>

/* A polish that needs more rounds is slower than the interior-point method. After so many failures
 * on an LP, the simplex method takes its place. */
enum { WARM_ROUNDS = 8, LINEAR_ROUNDS = 3, MOST_POLISH_FAILURES = 2, MOST_SKIPPED = 32 };

static int count_differences(const solved_point *point, const mnqp_problem *problem,
                             mnqp_data which)
{
    const double *values = problem_data(problem, which);
    int count = 0;
    for (int k = 0; k < warm_length(&problem->numbers, which); k++) {
        count += values[k] != point->data[which][k];
    }
    return count;
}

static int distance(const solved_point *point, const mnqp_problem *problem)
{
    int count = 0;
    for (mnqp_data which = MNQP_COST; which <= MNQP_ROW_UPPER; which++) {
        count += count_differences(point, problem, which);
    }
    return count;
}

/* Bounds that close in on a column which has one value in all optima, and keep that value, leave
 * the optimal set as it is. A bound that had a multiplier was active, and so has not changed. */
static bool keeps_optima(const warm_state *warm, const mnqp_problem *problem)
{
    const program *numbers = &problem->numbers;
    const double *lower = warm->anchor.data[MNQP_LOWER], *upper = warm->anchor.data[MNQP_UPPER];
    const double *x = warm->anchor.answer[MNQP_X];
    const optimal_set *optima = &warm->kept->optima;
    bool keeps = optima->known;
    for (mnqp_data which = MNQP_COST; keeps && which <= MNQP_WEIGHTS; which++) {
        keeps = which == MNQP_LOWER || which == MNQP_UPPER ||
                count_differences(&warm->anchor, problem, which) == 0;
    }
    for (int j = 0; keeps && j < numbers->columns; j++) {
        keeps = lower[j] <= numbers->lower[j] && numbers->lower[j] <= x[j] &&
                x[j] <= numbers->upper[j] && numbers->upper[j] <= upper[j];
    }
    for (int k = 0; keeps && k < optima->numbers.columns; k++) {
        int j = optima->column[k];
        keeps = lower[j] == numbers->lower[j] && upper[j] == numbers->upper[j] &&
                mnqp_problem_is_auxiliary(problem, j) == warm->auxiliary[j];
    }
    return keeps;
}

static mnqp_code submit_anchor(warm_state *warm)
{
    solve_job *job = &warm->job;
    const mnqp_result *kept = warm->kept;
    judgement found;
    TRY(candidate_copy(&job->accepted, &warm->accepted, &job->data) ? MNQP_OK
                                                                    : error_memory(job->run.error));
    for (int j = 0; j < job->data.columns; j++) {
        bool is_fixed = judged_is_fixed(&job->data, j);
        job->accepted.holds[j] = (signed char)(is_fixed ? SIDE_LOWER : job->accepted.holds[j]);
        job->accepted.rests[j] = (signed char)(is_fixed ? SIDE_LOWER : job->accepted.rests[j]);
    }
    TRY(answer_submit(job, &job->accepted, NULL, &found));
    if (job->result->status != MNQP_OPTIMAL) {
        return MNQP_OK;
    }
    job->result->uniqueness = kept->uniqueness;
    job->result->figure[MNQP_DIMENSION] = kept->figure[MNQP_DIMENSION];
    job->result->optima = kept->optima;
    return MNQP_OK;
}

void warm_load(warm_state *warm, double *const data[CHANGE_KINDS])
{
    scaled_program *scaled = &warm->ladder.scaled;
    double factor = (warm->maximize ? -1 : 1) / scaled->objective_unit;
    for (int k = 0, i = -scaled->columns; k < scaled->items; k++, i++) {
        if (i < 0) {
            scaled->cost[k] = data[MNQP_COST][k] * scaled->unit[k] * factor;
        }
        scaled->lower[k] =
            (i < 0 ? data[MNQP_LOWER][k] : data[MNQP_ROW_LOWER][i]) / scaled->unit[k];
        scaled->upper[k] =
            (i < 0 ? data[MNQP_UPPER][k] : data[MNQP_ROW_UPPER][i]) / scaled->unit[k];
    }
}

void warm_scale_answer(const scaled_program *scaled, double *const answer[], double objective_unit,
                       optimum_guess *guess)
{
    for (int k = 0, i = -scaled->columns; k < scaled->items; k++, i++) {
        double multiplier = (i < 0 ? answer[MNQP_COLUMN_DUALS][k] : answer[MNQP_ROW_DUALS][i]) *
                            scaled->unit[k] / objective_unit;
        guess->side[k] = side_of_multiplier(multiplier);
        if (i < 0) {
            guess->x[k] = answer[MNQP_X][k] / scaled->unit[k];
        } else {
            guess->y[i] = multiplier;
        }
    }
    guess->claim = GUESS_OPTIMAL;
}

static mnqp_code by_polish(warm_state *warm, int rounds)
{
    solve_job *job = &warm->job;
    optimum_ladder *ladder = &warm->ladder;
    bool from_anchor = distance(&warm->anchor, job->stated) < distance(&warm->last, job->stated);
    warm_scale_answer(&ladder->scaled, from_anchor ? warm->anchor.answer : warm->last.answer,
                      (warm->maximize ? -1 : 1) * ladder->scaled.objective_unit, &ladder->guess);
    TRY(polish_guess(&ladder->point, &ladder->guess, FACTOR_DOUBLE, rounds));
    projection_plan plan = {.method = METHOD_AUTO};
    return polish_is_solved(&ladder->point) ? finish_from_optimum(job, &ladder->point, &plan, NULL)
                                            : MNQP_OK;
}

/* A failed polish is time lost. So after each failure in a row twice as many problems go without.
 */
static mnqp_code by_polish_unless_futile(warm_state *warm)
{
    if (warm->polishes_to_skip > 0) {
        warm->polishes_to_skip--;
        return MNQP_OK;
    }
    TRY(by_polish(warm, WARM_ROUNDS));
    warm->polish_failures = job_is_over(&warm->job) ? 0 : warm->polish_failures + 1;
    warm->polishes_to_skip = (int)fmin(ldexp(1, warm->polish_failures - 1) - 1, MOST_SKIPPED);
    return MNQP_OK;
}

static mnqp_code solve_again(warm_state *warm)
{
    solve_job *job = &warm->job;
    if (!warm->has_ladder) {
        ladder_free(&warm->ladder);
        TRY(ladder_new(&warm->ladder, &warm->numbers, (unit_source){0}, ENGINE_AUTO, &job->run));
        TRY(scaled_analyse(&warm->ladder.scaled));
        warm->has_ladder = !job->run.stopped;
    }
    double *data[CHANGE_KINDS];
    for (mnqp_data which = MNQP_COST; which <= MNQP_WEIGHTS; which++) {
        data[which] = problem_data(job->problem, which);
    }
    warm_load(warm, data);
    if (job->run.stopped) {
        return MNQP_OK;
    }
    if (csc_entries(&warm->numbers.q) > 0 || (warm->basis != NULL && warm->basis[0] == 0)) {
        return by_polish_unless_futile(warm);
    }
    if (warm->basis == NULL) {
        TRY(by_polish(warm, LINEAR_ROUNDS));
        warm->polish_failures += !job_is_over(job);
    }
    return job_is_over(job) || warm->polish_failures < MOST_POLISH_FAILURES
               ? MNQP_OK
               : warm_by_simplex(warm, data);
}

solve_job *warm_job(warm_state *warm)
{
    return &warm->job;
}

mnqp_code warm_read(warm_state *warm, bool *alike)
{
    solve_job *job = &warm->job;
    mnqp_result *result = job->result;
    result->nearby.without_dust = warm->kept->nearby.without_dust;
    if (result->nearby.without_dust) {
        TRY(nearby_build(&result->nearby, job->stated) ? MNQP_OK : error_memory(job->run.error));
        TRY(result_add_note(result, job->run.error, "%s", warm->kept->notes[0]));
    }
    job->problem = nearby_or_stated(&result->nearby, job->stated);
    *alike = warm_count_dusty_limits(job->stated, &result->nearby) == warm->dusty_limits;
    return MNQP_OK;
}

mnqp_code warm_climb(warm_state *warm)
{
    solve_job *job = &warm->job;
    TRY(!run_must_stop(&job->run) && keeps_optima(warm, job->stated) ? submit_anchor(warm)
                                                                     : MNQP_OK);
    return job_is_over(job) ? MNQP_OK : solve_again(warm);
}
