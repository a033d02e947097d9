/* From an exact optimum to a certified answer. */
#include "driver/job.h"
#include "linalg/products.h"

static mnqp_code write_duals(solve_job *job, const polished_point *optimum, const wide *x)
{
    const scaled_program *scaled = optimum->scaled;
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

static mnqp_code certify_shortest(solve_job *job, shortest_optimum *shortest, const double *own_x)
{
    const polished_point *optimum = shortest->face.optimum;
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
    bool trusted = shortest->found && optimum->exact && !job->run.stopped;
    TRY(answer_submit(job, MNQP_OPTIMAL, trusted ? shortest->x_error : INFINITY));
    if (job->result->status != MNQP_OPTIMAL) {
        return MNQP_OK;
    }
    return shortest_uniqueness(shortest, job->problem->user_columns, &job->result->uniqueness,
                               &job->result->figure[MNQP_DIMENSION]);
}

mnqp_code finish_from_optimum(solve_job *job, polished_point *optimum, const projection_plan *plan,
                              const double *own_x)
{
    bool was_first = job->run.first_optimum;
    job->run.first_optimum = false;
    TRY(run_begin_stage(&job->run, "face", optimum->kind == FACTOR_WIDE));
    TRY(polish_release_weak(optimum));
    shortest_optimum shortest;
    mnqp_code code =
        shortest_find(&shortest, optimum, job->problem->near, job->problem->weights, plan);
    if (code == MNQP_OK) {
        code = certify_shortest(job, &shortest, own_x);
    }
    shortest_free(&shortest);
    job->run.first_optimum = was_first;
    return code;
}
