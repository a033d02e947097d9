/* TR and KQQ. A regularised point is not itself certified: once its active set has settled, the
 * solution on that set is an analytic function of the weight, and its limit is found by solving the
 * same equations with a weight of zero. If the set was not yet the final one, signs fail and the
 * weight falls further. */
#include "driver/job.h"
#include "shortest/regularized.h"

enum { LIMIT_ROUNDS = 4, MOST_FAILURES = 3 };

/* y(mu) = y + 2 mu w gives the multipliers w of the norm. */
static mnqp_code take_limit(solve_job *job, const regularized_path *path, optimum_ladder *limit,
                            bool keep_own_x)
{
    const scaled_program *scaled = &limit->scaled;
    optimum_guess *guess = &limit->guess;
    limit->point.row_noise = path->ladder.point.row_noise;
    TRY(run_begin_stage(&job->run, "limit", path->ladder.point.kind == FACTOR_WIDE));
    TRY(polish_guess(&limit->point, guess,
                     path->ladder.point.kind == FACTOR_WIDE ? FACTOR_WIDE : FACTOR_DOUBLE,
                     LIMIT_ROUNDS));
    if (!polish_is_solved(&limit->point)) {
        return MNQP_OK;
    }
    for (int i = 0; i < scaled->rows; i++) {
        double change = guess->y[i] - polish_multiplier(&limit->point, scaled->columns + i);
        guess->y[i] = change * scaled->objective_unit / (2 * path->mu);
    }
    projection_plan plan = {.method = path->method, .hint = guess};
    double *own_x = keep_own_x ? POOL_ARRAY(&job->pool, double, scaled->columns) : NULL;
    for (int j = 0; own_x != NULL && j < scaled->columns; j++) {
        own_x[j] =
            clamp(guess->x[j], scaled->lower[j], scaled->upper[j]) * scaled_unknown_unit(scaled, j);
    }
    return job->pool.failed ? error_memory(job->run.error)
                            : finish_from_optimum(job, &limit->point, &plan, own_x);
}

static mnqp_code follow(solve_job *job, regularized_path *path, optimum_ladder *limit)
{
    bool one_weight = path->method == METHOD_TR && job->run.options->tr_weight_count == 1;
    bool ever_solved = false;
    int failures = 0;
    while (!job_is_over(job) && regularized_has_next(path) && failures < MOST_FAILURES) {
        TRY(regularized_advance(path));
        regularized_point(path, &limit->scaled, &limit->guess);
        TRY(answer_offer_guess(job, &limit->scaled, &limit->guess));
        if (!path->solved && !ever_solved) {
            TRY(diagnose(job, &limit->scaled));
        }
        failures = path->solved ? 0 : failures + 1;
        ever_solved = ever_solved || path->solved;
        if (path->solved && (path->settled || !regularized_has_next(path))) {
            TRY(take_limit(job, path, limit, one_weight));
        }
    }
    return diagnose(job, &limit->scaled);
}

mnqp_code follow_regularized_path(solve_job *job)
{
    regularized_path path;
    optimum_ladder limit = {0};
    job->run.first_optimum = false;
    mnqp_code code = regularized_new(&path, &job->numbers, job->units, job->problem->near,
                                     job->problem->weights, &job->run);
    if (code == MNQP_OK) {
        code = ladder_new(&limit, &job->numbers, job->units, ENGINE_IPM, &job->run);
    }
    if (code == MNQP_OK) {
        code = follow(job, &path, &limit);
    }
    ladder_free(&limit);
    regularized_free(&path);
    return code;
}
