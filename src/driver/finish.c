/* From an exact optimum to a certified answer. */
#include "base/products.h"
#include "driver/job.h"
#include "model/noise.h"

enum { MOST_PASSES = 3 };

/* Unless x* was this many times the shortest optimum, another pass would find the same errors. */
static const double FAR_LONGER = 2;

/* Multipliers whose rounding exceeds the allowance this many times are tried again from zero. */
static const double SUSPECT_EXCESS = 1e3;

static mnqp_code write_duals(solve_job *job, polished_point *optimum, const wide *x)
{
    const scaled_program *scaled = optimum->scaled;
    /* What refinement leaves of an exact zero would show in a column with a huge unit. */
    for (wide *y = optimum->state.solution + scaled->columns;
         y < optimum->state.solution + scaled->items; y++) {
        *y = fabs(y->hi) < NOISE_OF_ZERO * optimum->gradient ? wide_of(0) : *y;
    }
    memory_pool scratch = {0};
    wide *multiplier = POOL_COPY(&scratch, wide, optimum->state.solution, scaled->items);
    if (multiplier == NULL) {
        return error_memory(job->run.error);
    }
    for (int j = 0; j < scaled->columns; j++) {
        multiplier[j] =
            optimum->side[j] != SIDE_NONE ? polish_reduced_cost(optimum, j, x) : wide_of(0);
    }
    mnqp_code code = answer_set_duals(job, scaled, multiplier);
    pool_release(&scratch);
    return code;
}

static mnqp_code write_proof(solve_job *job, const shortest_optimum *shortest)
{
    const scaled_program *scaled = shortest->face.optimum->scaled;
    double v_factor = (job->problem->maximize ? -1 : 1) / scaled->objective_unit;
    TRY(answer_set(job, MNQP_V, shortest->v, (unit_change){scaled->unit, false, v_factor}));
    TRY(answer_set(job, MNQP_S, shortest->multiplier, (unit_change){scaled->unit, true, 1}));
    return answer_set(job, MNQP_W, shortest->multiplier + scaled->columns,
                      (unit_change){scaled->unit + scaled->columns, true, 1});
}

static void replace_x(shortest_optimum *shortest, const double *own_x)
{
    const scaled_program *scaled = shortest->face.optimum->scaled;
    double squares = 0;
    for (int j = 0; j < scaled->columns; j++) {
        double distance = (own_x[j] - shortest->x[j].hi) * scaled->unit[j];
        squares += shortest->weight[j] > 0 ? distance * distance : 0;
        shortest->x[j] = wide_of(own_x[j]);
    }
    shortest->x_error += sqrt(squares);
}

/* A multiplier can be real, and yet too small for the certificate. A later rung, whose x* is longer
 * or whose multipliers are larger, may lose it in the noise; its shorter answer is then not true.
 */
static bool respects_small_multipliers(solve_job *job, const shortest_optimum *shortest)
{
    const polished_point *optimum = shortest->face.optimum;
    double squares = 0;
    for (int j = 0; j < optimum->scaled->columns; j++) {
        double offset = shortest->x[j].hi - shortest->centre[j];
        squares += shortest->weight[j] * offset * offset;
    }
    bool respects = sqrt(squares) >= (1 - FACE_RESIDUAL_GOOD) * job->least_norm;
    job->least_norm =
        optimum->needs_small_multiplier ? larger(job->least_norm, sqrt(squares)) : job->least_norm;
    return respects;
}

static mnqp_code certify_shortest(solve_job *job, shortest_optimum *shortest, const double *own_x)
{
    polished_point *optimum = shortest->face.optimum;
    TRY(run_begin_stage(&job->run, "certify", false));
    if (shortest->found) {
        TRY(shortest_prove(shortest));
        TRY(write_proof(job, shortest));
    }
    if (own_x != NULL) {
        replace_x(shortest, own_x);
    }
    TRY(answer_set_x(job, optimum->scaled, shortest->x));
    TRY(write_duals(job, optimum, shortest->x));
    bool trusted = shortest->found && respects_small_multipliers(job, shortest) &&
                   polish_is_exact(optimum) && !job->run.stopped;
    TRY(answer_submit(job, MNQP_OPTIMAL, trusted ? shortest->x_error : INFINITY));
    if (job->result->status != MNQP_OPTIMAL) {
        return MNQP_OK;
    }
    TRY(optima_keep(job, &shortest->face));
    return shortest_uniqueness(shortest, job->problem, &job->result->uniqueness,
                               &job->result->figure[MNQP_DIMENSION]);
}

/* Polishes the shortest point as a first optimum in its own right. */
static mnqp_code polish_again(solve_job *job, const shortest_optimum *shortest)
{
    polished_point *optimum = shortest->face.optimum;
    const scaled_program *scaled = optimum->scaled;
    memory_pool scratch = {0};
    optimum_guess guess;
    mnqp_code code =
        guess_new(&guess, &job->numbers, &scratch) ? MNQP_OK : error_memory(job->run.error);
    if (code == MNQP_OK) {
        polish_to_guess(optimum, &guess);
        for (int j = 0; j < scaled->columns; j++) {
            guess.x[j] = shortest->x[j].hi;
        }
        bool needed_small = optimum->needs_small_multiplier;
        code = polish_guess(optimum, &guess, optimum->kind, LAST_ROUNDS);
        optimum->needs_small_multiplier = needed_small;
    }
    pool_release(&scratch);
    return code;
}

/* The face inherits the rounding errors of x*. If that was far longer than the shortest optimum,
 * they are large beside it, and its terms in Qx can have hidden a multiplier. *error is the
 * residual that the shortest point has gained; *doubtful says that a polish there may find more. */
static mnqp_code measure_shortest(const shortest_optimum *shortest, double *error, bool *doubtful)
{
    polished_point *optimum = shortest->face.optimum;
    double first_error = optimum->state.largest_weighted;
    double first_gradient = optimum->gradient;
    TRY(polish_measure_at(optimum, shortest->x, error));
    bool may_hide = first_gradient > FACE_RESIDUAL_GROWTH * optimum->gradient && *error > NOISE_TIE;
    int columns = optimum->scaled->columns;
    bool shrank = wide_largest(optimum->state.solution, columns) >
                  FAR_LONGER * wide_largest(shortest->x, columns);
    *error = *error > FACE_RESIDUAL_GROWTH * first_error ? *error : 0;
    *doubtful = may_hide || *error > (shrank ? FACE_RESIDUAL_GOOD : FACE_RESIDUAL_MOST);
    return MNQP_OK;
}

/* Certifies the shortest point or, if `may_repeat`, sets *again for another pass from there. */
static mnqp_code shorten(solve_job *job, shortest_optimum *shortest, const double *own_x,
                         bool may_repeat, bool *again)
{
    double error = 0;
    bool doubtful = false;
    if (shortest->found && shortest->face.numbers.columns > 0) {
        TRY(measure_shortest(shortest, &error, &doubtful));
    }
    *again = may_repeat && doubtful;
    if (*again) {
        TRY(run_begin_stage(&job->run, "face", shortest->face.optimum->kind == FACTOR_WIDE));
        TRY(polish_again(job, shortest));
        *again = polish_is_exact(shortest->face.optimum);
    }
    shortest->found = shortest->found && error <= FACE_RESIDUAL_MOST;
    return *again ? MNQP_OK : certify_shortest(job, shortest, own_x);
}

/* Huge multipliers can come from rows that only rounding keeps from being dependent, and then hold
 * constraints that are free. A polish from y = 0 finds small ones if there are any. */
static mnqp_code shrink_multipliers(solve_job *job, polished_point *optimum, memory_pool *scratch)
{
    const scaled_program *scaled = optimum->scaled;
    const wide *y = optimum->state.solution + scaled->columns;
    double size = wide_largest(y, scaled->rows);
    optimum_guess found;
    double *zeros = POOL_ARRAY(scratch, double, scaled->rows);
    if (zeros == NULL || !guess_new(&found, &job->numbers, scratch)) {
        return error_memory(job->run.error);
    }
    polish_to_guess(optimum, &found);
    optimum_guess from_zero = found;
    from_zero.y = zeros;
    TRY(polish_guess(optimum, &from_zero, optimum->kind, LAST_ROUNDS));
    bool shrank = polish_is_exact(optimum) && FAR_LONGER * wide_largest(y, scaled->rows) < size;
    return shrank ? MNQP_OK : polish_guess(optimum, &found, optimum->kind, LAST_ROUNDS);
}

static mnqp_code make_passes(solve_job *job, polished_point *optimum, const projection_plan *plan,
                             const double *own_x, bool *had_face)
{
    TRY(run_begin_stage(&job->run, "face", optimum->kind == FACTOR_WIDE));
    bool again = true;
    if (polish_noise_excess(optimum) > SUSPECT_EXCESS) {
        memory_pool scratch = {0};
        mnqp_code code = shrink_multipliers(job, optimum, &scratch);
        pool_release(&scratch);
        TRY(code);
        again = polish_is_exact(optimum);
    }
    for (int pass = 1; again; pass++) {
        TRY(polish_release_zeros(optimum));
        shortest_optimum shortest;
        bool may_repeat =
            pass < MOST_PASSES && optimum->outcome != POLISH_AMBIGUOUS; /* a pass would hide it */
        mnqp_code code =
            shortest_find(&shortest, optimum, job->problem->near, job->problem->weights, plan);
        if (code == MNQP_OK) {
            code = shorten(job, &shortest, own_x, may_repeat, &again);
        }
        *had_face = shortest.face.numbers.columns > 0;
        shortest_free(&shortest);
        TRY(code);
    }
    return MNQP_OK;
}

mnqp_code finish_from_optimum(solve_job *job, polished_point *optimum, const projection_plan *plan,
                              const double *own_x)
{
    bool was_first = job->run.first_optimum;
    bool had_face = false;
    job->run.first_optimum = false;
    TRY(make_passes(job, optimum, plan, own_x, &had_face));
    if (!job_is_over(job) && had_face && polish_is_exact(optimum) && plan->hint == NULL) {
        projection_plan unreduced = {.method = plan->method, .unreduced = true};
        TRY(polish_refactor(optimum, optimum->kind, NULL));
        TRY(make_passes(job, optimum, &unreduced, own_x, &had_face));
    }
    job->run.first_optimum = was_first;
    return MNQP_OK;
}
