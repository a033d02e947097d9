/* Rays come from two linear programs that always have an optimum, solved like any other.
 * Both are posed on the scaled data, where a unit is a fair measure for every row and column. */
#include "active/complete.h"
#include "base/products.h"
#include "driver/job.h"
#include "model/noise.h"

#include <string.h>

typedef struct {
    memory_pool pool;
    solve_job *job;
    const scaled_program *scaled;
    program numbers;
    optimum_ladder ladder;
    candidate claimed;
    bool feasible;  /* its point is */
    bool promising; /* the last optimum says that there is a ray */
} diagnosis;

static mnqp_code build(diagnosis *work, int rows, int columns, triplet_list *entries)
{
    bool built = program_new(&work->numbers, rows, columns, &work->pool) &&
                 csc_from_triplets(&work->numbers.a, rows, columns, entries, &work->pool);
    triplets_free(entries);
    return built ? MNQP_OK : error_memory(work->job->run.error);
}

/* The least total violation of the rows, with one elastic column for each finite side. */
static mnqp_code pose_elastic(diagnosis *work)
{
    const scaled_program *scaled = work->scaled;
    triplet_list entries = {0};
    triplets_add_matrix(&entries, &scaled->a, 0);
    int columns = scaled->columns;
    for (int i = 0, k = scaled->columns; i < scaled->rows; i++, k++) {
        if (scaled->lower[k] > -INFINITY) {
            triplets_add(&entries, i, columns++, 1);
        }
        if (scaled->upper[k] < INFINITY) {
            triplets_add(&entries, i, columns++, -1);
        }
    }
    TRY(build(work, scaled->rows, columns, &entries));
    program *numbers = &work->numbers;
    for (int j = 0; j < columns; j++) {
        bool elastic = j >= scaled->columns;
        numbers->cost[j] = elastic ? 1 : 0;
        numbers->lower[j] = elastic ? 0 : scaled->lower[j];
        numbers->upper[j] = elastic ? INFINITY : scaled->upper[j];
    }
    memcpy(numbers->row_lower, scaled->lower + scaled->columns,
           (size_t)scaled->rows * sizeof(double));
    memcpy(numbers->row_upper, scaled->upper + scaled->columns,
           (size_t)scaled->rows * sizeof(double));
    return MNQP_OK;
}

/* The steepest descent in the unit box among the directions that meet no bound and no curvature.
 * A fixed variable does not move, but its entries of Q add to the others' costs. */
static mnqp_code pose_recession(diagnosis *work)
{
    const scaled_program *scaled = work->scaled;
    triplet_list entries = {0};
    triplets_add_matrix(&entries, &scaled->a, 0);
    triplets_add_matrix(&entries, &scaled->q, scaled->rows);
    int rows = scaled->rows + (csc_entries(&scaled->q) > 0 ? scaled->columns : 0);
    TRY(build(work, rows, scaled->columns, &entries));
    program *numbers = &work->numbers;
    for (int j = 0; j < scaled->columns; j++) {
        numbers->cost[j] = scaled->cost[j];
        for (int p = scaled->q.start[j]; p < scaled->q.start[j + 1]; p++) {
            int other = scaled->q.index[p];
            numbers->cost[j] +=
                scaled_is_fixed(scaled, other) ? scaled->q.value[p] * scaled->lower[other] : 0;
        }
        numbers->lower[j] = scaled->lower[j] > -INFINITY ? 0 : -1;
        numbers->upper[j] = scaled->upper[j] < INFINITY ? 0 : 1;
    }
    for (int i = 0, k = scaled->columns; i < rows; i++, k++) {
        bool is_of_q = i >= scaled->rows;
        bool flat = is_of_q && !scaled_is_fixed(scaled, i - scaled->rows);
        numbers->row_lower[i] = flat || (!is_of_q && scaled->lower[k] > -INFINITY) ? 0 : -INFINITY;
        numbers->row_upper[i] = flat || (!is_of_q && scaled->upper[k] < INFINITY) ? 0 : INFINITY;
    }
    return MNQP_OK;
}

static mnqp_code submit(diagnosis *work)
{
    solve_job *job = work->job;
    mnqp_code code = MNQP_OK;
    for (int thorough = 0; thorough <= 1 && code == MNQP_OK && !job_is_over(job); thorough++) {
        candidate trial;
        judgement found;
        code =
            candidate_copy(&trial, &work->claimed, &job->data)
                ? complete_alone(work->scaled, &job->data, job->result->tolerance, thorough, &trial)
                : error_memory(job->run.error);
        code = code == MNQP_OK ? answer_submit(job, &trial, NULL, &found) : code;
        pool_release(&trial.pool);
    }
    return code;
}

/* The elastic program's row multipliers are Farkas multipliers. If no row is stretched, its x is
 * feasible. */
static mnqp_code read_elastic(diagnosis *work)
{
    const scaled_program *scaled = work->scaled;
    const scaled_program *posed = &work->ladder.scaled;
    polished_point *point = &work->ladder.point;
    candidate *claimed = &work->claimed;
    TRY(polish_release_zeros(point));
    work->promising = false;
    for (int j = scaled->columns; j < posed->columns; j++) {
        work->promising = work->promising || polish_value(point, j) > polish_value_noise(point, j);
    }
    work->feasible = !work->promising;
    claimed->claim = work->feasible ? MNQP_UNBOUNDED : MNQP_INFEASIBLE;
    for (int k = 0; k < scaled->items; k++) {
        int own = k < scaled->columns ? k : k - scaled->columns + posed->columns;
        double unit = scaled_unknown_unit(posed, own) * scaled_unknown_unit(scaled, k);
        claimed->holds[k] = claimed->rests[k] = point->side[own];
        claimed->point[k] = wide_scale(point->state.solution[own],
                                       k < scaled->columns ? unit : unit / scaled->objective_unit);
    }
    return work->promising ? submit(work) : MNQP_OK;
}

static mnqp_code read_recession(diagnosis *work)
{
    double slope = 0;
    double terms = 0;
    for (int j = 0; j < work->scaled->columns; j++) {
        wide move = projection_value(&work->ladder, j);
        slope += work->numbers.cost[j] * move.hi;
        terms += fabs(work->numbers.cost[j] * move.hi);
        work->claimed.ray[j] = wide_scale(move, scaled_unknown_unit(work->scaled, j));
    }
    work->promising = slope < -NOISE_COMPUTED * terms;
    return work->promising ? submit(work) : MNQP_OK;
}

/* Solves the posed program and reads it, on higher rungs too if its ray is not yet certified. */
static mnqp_code solve_posed(diagnosis *work, const char *stage, mnqp_code (*read)(diagnosis *))
{
    solve_job *job = work->job;
    engine_choice engine = job->run.options->engine;
    engine = engine == ENGINE_PARAMETRIC ? ENGINE_GLPK
             : engine == ENGINE_BUNDLE   ? ENGINE_IPM
                                         : engine;
    mnqp_code code = ladder_new(&work->ladder, &work->numbers, (unit_source){0}, engine, &job->run);
    work->ladder.ipm_stage = stage;
    do {
        code = code == MNQP_OK ? ladder_solve(&work->ladder) : code;
        code = code == MNQP_OK && polish_is_solved(&work->ladder.point) ? read(work) : code;
    } while (code == MNQP_OK && work->promising && !job_is_over(job) &&
             ladder_has_rung(&work->ladder));
    ladder_free(&work->ladder);
    return code;
}

static mnqp_code look_for_rays(diagnosis *work)
{
    TRY(candidate_new(&work->claimed, &work->job->data, MNQP_INFEASIBLE)
            ? pose_elastic(work)
            : error_memory(work->job->run.error));
    TRY(solve_posed(work, "infeasibility", read_elastic));
    if (job_is_over(work->job) || !work->feasible) {
        return MNQP_OK;
    }
    TRY(pose_recession(work));
    return solve_posed(work, "unboundedness", read_recession);
}

mnqp_code diagnose(solve_job *job, const scaled_program *scaled)
{
    diagnosis work = {.job = job, .scaled = scaled};
    mnqp_code code = job_is_over(job) || job->diagnosed ? MNQP_OK : look_for_rays(&work);
    job->diagnosed = true;
    pool_release(&work.claimed.pool);
    pool_release(&work.pool);
    return code;
}
