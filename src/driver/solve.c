#include "driver/solve.h"

#include "driver/job.h"
#include "engines/bundle/bundle.h"
#include "proof/numerical/convexity.h"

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

static bool is_crossed(double lower, double upper)
{
    return lower > upper || lower == INFINITY || upper == -INFINITY;
}

static bool find_crossed_bounds(const program *numbers, mnqp_result *result)
{
    for (int j = 0; j < numbers->columns; j++) {
        if (is_crossed(numbers->lower[j], numbers->upper[j])) {
            result->crossed_column = j;
            return true;
        }
    }
    for (int i = 0; i < numbers->rows; i++) {
        if (is_crossed(numbers->row_lower[i], numbers->row_upper[i])) {
            result->crossed_row = i;
            return true;
        }
    }
    return false;
}

static double *negated(memory_pool *pool, const double *values, int count)
{
    double *copy = POOL_ARRAY(pool, double, count);
    for (int k = 0; copy != NULL && k < count; k++) {
        copy[k] = -values[k];
    }
    return copy;
}

/* Whatever is not certified leads to the next rung. The rays are looked for as soon as an engine
 * suspects one, or when all else has failed. */
static mnqp_code climb(solve_job *job, optimum_ladder *ladder)
{
    projection_plan plan = {.method = job->run.options->method};
    while (!job_is_over(job) && ladder_has_rung(ladder)) {
        rung_outcome outcome = RUNG_NOT_EXACT;
        TRY(ladder_climb(ladder, &outcome));
        TRY(outcome == RUNG_EXACT ? finish_from_optimum(job, &ladder->point, &plan, NULL)
                                  : answer_submit_guess(job, &ladder->scaled, &ladder->guess));
        if (outcome == RUNG_SUSPECTS_RAY) {
            TRY(diagnose(job, &ladder->scaled));
        }
    }
    return diagnose(job, &ladder->scaled);
}

static mnqp_code solve_by_ladder(solve_job *job, mnqp_bundle *warm)
{
    optimum_ladder ladder;
    mnqp_code code =
        ladder_new(&ladder, &job->numbers, job->units, job->run.options->engine, &job->run);
    ladder.bundle_problem = job->problem->bundle != NULL ? job->problem : NULL;
    ladder.warm_bundle = warm;
    if (code == MNQP_OK) {
        code = climb(job, &ladder);
    }
    ladder_free(&ladder);
    return code;
}

/* Makes sure of a point, and adds what the user should know about it. */
static mnqp_code conclude(solve_job *job, bool forgiven)
{
    mnqp_result *result = job->result;
    mnqp_error *error = job->run.error;
    if (result->status == MNQP_INACCURATE && result->vector[MNQP_X] == NULL) {
        TRY(answer_submit_origin(job));
    }
    if (result->status == MNQP_INACCURATE && job->run.stopped) {
        result->status = MNQP_LIMIT;
    }
    if (result->status == MNQP_INACCURATE) {
        TRY(result_add_note(result, error, "not certified: %s", job->flaw));
    }
    if (forgiven) {
        TRY(result_add_note(result, error, "Q is indefinite by rounding, and was taken as convex"));
    }
    bool has_step = job->problem->bundle != NULL && result->vector[MNQP_X] != NULL;
    return has_step ? bundle_report_step(job->problem, result, error) : MNQP_OK;
}

static mnqp_code run_job(solve_job *job, mnqp_bundle *warm, bool keep_dust)
{
    mnqp_result *result = job->result;
    bool forgiven = false;
    TRY(run_begin_stage(&job->run, "prepare", false));
    TRY(reading_choose(job, keep_dust));
    TRY(convexity_require(job->problem, &job->run, &forgiven));
    if (find_crossed_bounds(&job->numbers, result)) {
        result->status = MNQP_INFEASIBLE;
        return MNQP_OK;
    }
    if (job->problem->maximize) {
        program *numbers = &job->numbers;
        numbers->cost = negated(&job->pool, numbers->cost, numbers->columns);
        numbers->q.value = negated(&job->pool, numbers->q.value, csc_entries(&numbers->q));
        TRY(job->pool.failed ? error_memory(job->run.error) : MNQP_OK);
    }
    TRY(reading_restore_ties(job));
    bool regularized = result->method == METHOD_TR || result->method == METHOD_KQQ;
    TRY(regularized ? follow_regularized_path(job) : solve_by_ladder(job, warm));
    return conclude(job, forgiven);
}

/* `run` gives the options, the error and the deadline. */
static mnqp_code attempt(const mnqp_problem *problem, solve_run run, mnqp_bundle *warm,
                         bool keep_dust, mnqp_result **result)
{
    solve_job job = {.stated = problem,
                     .run = run,
                     .result = result_new(problem->numbers.rows, problem->numbers.columns),
                     .candidate = result_new(problem->numbers.rows, problem->numbers.columns),
                     .best_residual = INFINITY};
    mnqp_code code =
        job.result == NULL || job.candidate == NULL ? error_memory(run.error) : MNQP_OK;
    if (code == MNQP_OK) {
        job.result->tolerance = job.candidate->tolerance = run.options->tolerance;
        job.result->method = run.options->method;
        job.result->engine = run.options->engine;
        job.run.result = job.result;
        code = run_job(&job, warm, keep_dust);
        run_end_stage(&job.run);
    }
    mnqp_result_free(job.candidate);
    pool_release(&job.ties.pool);
    pool_release(&job.pool);
    if (code != MNQP_OK) {
        mnqp_result_free(job.result);
    }
    *result = code == MNQP_OK ? job.result : NULL;
    return code;
}

/* What looked like dust may have had a meaning after all. */
static mnqp_code attempt_with_dust(const mnqp_problem *problem, solve_run run, mnqp_result **result)
{
    mnqp_result *literal = NULL;
    mnqp_code code = attempt(problem, run, NULL, true, &literal);
    bool better =
        code == MNQP_OK && literal->status != MNQP_INACCURATE && literal->status != MNQP_LIMIT;
    mnqp_result_free(better ? *result : literal);
    *result = better ? literal : *result;
    return code == MNQP_ERROR_NONCONVEX ? MNQP_OK : code;
}

mnqp_code driver_solve(const mnqp_problem *problem, const mnqp_options *options, mnqp_bundle *warm,
                       mnqp_result **result, mnqp_error *error)
{
    double began = clock_seconds();
    solve_run run = run_start(options, NULL, error);
    *result = NULL;
    TRY(require_suitable(problem, run.options, error));
    TRY(attempt(problem, run, warm, false, result));
    const nearby_problem *nearby = &(*result)->nearby;
    mnqp_code code =
        (*result)->status == MNQP_INACCURATE && nearby->without_dust && nearby->digits == 0
            ? attempt_with_dust(problem, run, result)
            : MNQP_OK;
    if (code != MNQP_OK) {
        mnqp_result_free(*result);
        *result = NULL;
        return code;
    }
    (*result)->figure[MNQP_SOLVE_SECONDS] = clock_seconds() - began;
    return MNQP_OK;
}
