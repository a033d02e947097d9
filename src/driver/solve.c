/* One loop over the readings of a problem, and within each, one over the rungs that propose active
 * sets. The first answer that the judge accepts ends both. */
#include "driver/solve.h"

#include "driver/warm.h"
#include "engines/bundle/bundle.h"

static mnqp_code require_suitable(const mnqp_problem *problem, const mnqp_options *options,
                                  mnqp_error *error)
{
    bool quadratic = csc_entries(&problem->numbers.q) > 0;
    if (options->method == METHOD_KQQ && quadratic) {
        return error_set(error, MNQP_ERROR_USAGE,
                         "the method kqq is for linear programs, and this objective is quadratic");
    }
    if (options->engine == ENGINE_GLPK && quadratic) {
        return error_set(error, MNQP_ERROR_USAGE,
                         "the engine glpk is for linear programs, and this objective is quadratic");
    }
    if (options->engine == ENGINE_BUNDLE && problem->bundle == NULL) {
        return error_set(
            error, MNQP_ERROR_USAGE,
            "the engine bundle is for problems of the form bundle, and this is not one");
    }
    return MNQP_OK;
}

static bool find_crossed_bounds(const program *numbers, mnqp_result *result)
{
    for (int j = 0; j < numbers->columns; j++) {
        if (limits_cross(numbers->lower[j], numbers->upper[j])) {
            result->crossed_column = j;
            return true;
        }
    }
    for (int i = 0; i < numbers->rows; i++) {
        if (limits_cross(numbers->row_lower[i], numbers->row_upper[i])) {
            result->crossed_row = i;
            return true;
        }
    }
    return false;
}

/* Whatever is not certified leads to the next rung. The rays are looked for as soon as an engine
 * suspects one, or when all else has failed. */
static mnqp_code climb(solve_job *job, optimum_ladder *ladder, bool hasty)
{
    projection_plan plan = {.method = job->run.options->method};
    for (int rungs = 0; !job_is_over(job) && ladder_has_rung(ladder) && !(hasty && rungs > 0);
         rungs++) {
        rung_outcome outcome = RUNG_UNSOLVED;
        TRY(ladder_climb(ladder, &outcome));
        TRY(outcome == RUNG_SOLVED ? finish_from_optimum(job, &ladder->point, &plan, NULL)
                                   : answer_offer_guess(job, &ladder->scaled, &ladder->guess));
        if (outcome == RUNG_SUSPECTS_RAY) {
            TRY(diagnose(job, &ladder->scaled));
        }
    }
    return hasty ? MNQP_OK : diagnose(job, &ladder->scaled);
}

static mnqp_code solve_by_ladder(solve_job *job, solve_start start)
{
    optimum_ladder ladder;
    mnqp_code code =
        ladder_new(&ladder, &job->numbers, job->units, job->run.options->engine, &job->run);
    ladder.bundle_problem = job->problem->bundle != NULL ? job->problem : NULL;
    ladder.warm_bundle = start.bundle;
    if (code == MNQP_OK) {
        code = climb(job, &ladder, start.hasty);
    }
    ladder_free(&ladder);
    return code;
}

/* Makes sure of a point, and says why it is not certified. */
static mnqp_code conclude(solve_job *job)
{
    mnqp_result *result = job->result;
    mnqp_error *error = job->run.error;
    if (result->status == MNQP_INACCURATE && result->vector[MNQP_X] == NULL) {
        TRY(answer_offer_origin(job));
    }
    if (result->status == MNQP_INACCURATE && job->run.stopped) {
        result->status = MNQP_LIMIT;
    }
    if (result->status == MNQP_INACCURATE) {
        TRY(result_add_note(result, error, "not certified: %s", job->flaw));
    }
    bool has_step = job->problem->bundle != NULL && result->vector[MNQP_X] != NULL;
    return has_step ? bundle_report_step(job->problem, result, error) : MNQP_OK;
}

static mnqp_code run_job(solve_job *job, solve_start start, reading_kind reading)
{
    mnqp_result *result = job->result;
    bool warm = reading == READ_AS_BEFORE, readable = true;
    TRY(run_begin_stage(&job->run, warm ? "warm" : "prepare", false));
    TRY(warm ? warm_read(*start.warm, &readable) : reading_choose(job, reading));
    result->rows = job->problem->numbers.rows;
    result->columns = job->problem->numbers.columns;
    if (!readable) {
        return MNQP_OK;
    }
    if (find_crossed_bounds(&job->problem->numbers, result)) {
        result->status = MNQP_INFEASIBLE;
        return MNQP_OK;
    }
    TRY(reading_pose(job));
    if (warm) {
        return warm_climb(*start.warm);
    }
    bool regularized = result->method == METHOD_TR || result->method == METHOD_KQQ;
    TRY(regularized ? follow_regularized_path(job) : solve_by_ladder(job, start));
    return conclude(job);
}

/* What outlasts a job. */
typedef struct {
    mnqp_result *result;
    unsigned warnings;
    bool guessed;
} outcome;

static mnqp_code attempt(const mnqp_problem *problem, solve_start start, reading_kind reading,
                         solve_run *run, outcome *found)
{
    const mnqp_options *options = run->options;
    solve_job own, *job = reading == READ_AS_BEFORE ? warm_job(*start.warm) : &own;
    *found = (outcome){.result = result_new(problem->numbers.rows, problem->numbers.columns)};
    TRY(found->result == NULL ? error_memory(run->error) : MNQP_OK);
    *job = (solve_job){.stated = problem,
                       .problem = problem,
                       .run = *run,
                       .result = found->result,
                       .best_residual = INFINITY,
                       .keeps_answer = start.warm != NULL && reading == READ_WITH_GUESSES};
    job->run.result = job->result;
    job->result->tolerance = options->tolerance;
    job->result->method = options->method;
    job->result->engine = options->engine;
    job->result->stated_digits =
        options->digits != DIGITS_UNSTATED ? options->digits : problem->digits;
    mnqp_code code = run_job(job, start, reading);
    run_end_stage(&job->run);
    run->stopped = job->run.stopped;
    *found = (outcome){job->result, job->warnings, job->guessed};
    if (code == MNQP_OK && start.warm != NULL && reading != READ_AS_THEY_STAND) {
        code = warm_learn(start.warm, job);
    }
    pool_release(&job->accepted.pool);
    pool_release(&job->data.pool);
    pool_release(&job->ties.pool);
    pool_release(&job->pool);
    return code;
}

/* A guess may rescue a problem, but must not spoil one that was right as it stood. */
static bool is_called_for(reading_kind reading, const mnqp_problem *problem, solve_start start,
                          const solve_run *run, const outcome *best)
{
    if (reading == READ_AS_BEFORE) {
        return start.warm != NULL && warm_applies(*start.warm, problem, run->options);
    }
    return reading == READ_WITH_GUESSES ? best->result == NULL
                                        : best->guessed && best->result->status == MNQP_INACCURATE;
}

static mnqp_code read_in_turn(const mnqp_problem *problem, solve_start start, solve_run *run,
                              outcome *best)
{
    for (reading_kind reading = READ_AS_BEFORE; reading <= READ_AS_THEY_STAND; reading++) {
        outcome found = {0};
        if (!is_called_for(reading, problem, start, run, best)) {
            continue;
        }
        mnqp_code code = attempt(problem, start, reading, run, &found);
        bool is_better = code == MNQP_OK &&
                         (reading == READ_AS_BEFORE ? warm_is_final(problem, found.result)
                                                    : reading == READ_WITH_GUESSES ||
                                                          status_is_claim(found.result->status));
        mnqp_result_free(is_better ? best->result : found.result);
        *best = is_better ? found : *best;
        if (code != MNQP_OK && reading == READ_AS_BEFORE) {
            warm_free(*start.warm); /* a factor may have lost its memory */
            *start.warm = NULL;
        }
        TRY(reading == READ_AS_THEY_STAND && code == MNQP_ERROR_NONCONVEX ? MNQP_OK : code);
    }
    return MNQP_OK;
}

mnqp_code driver_solve(const mnqp_problem *problem, solve_start start, solve_run *run)
{
    outcome best = {0};
    TRY(require_suitable(problem, run->options, run->error));
    mnqp_code code = read_in_turn(problem, start, run, &best);
    if (code != MNQP_OK) {
        mnqp_result_free(best.result);
        return code;
    }
    run->result = best.result;
    for (unsigned k = 0; best.result->notes[k] != NULL; k++) {
        if ((best.warnings >> k & 1U) != 0) {
            options_log(run->options, MNQP_LOG_WARNING, "%s", best.result->notes[k]);
        }
    }
    return MNQP_OK;
}
