#include "model/run.h"

#include <math.h>
#include <string.h>
#include <time.h>

double clock_seconds(void)
{
    struct timespec now;
    if (clock_gettime(CLOCK_MONOTONIC, &now) != 0) {
        return 0;
    }
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

solve_run run_start(const mnqp_options *options, mnqp_result *result, mnqp_error *error)
{
    options = options_or_defaults(options);
    return (solve_run){.options = options,
                       .result = result,
                       .error = error,
                       .deadline = clock_seconds() + options->time_limit,
                       .first_optimum = true};
}

static mnqp_stage *open_stage(const solve_run *run)
{
    return run->stage_open ? &run->result->stages[run->result->stage_count - 1] : NULL;
}

mnqp_code run_begin_stage(solve_run *run, const char *name, bool double_double)
{
    run_end_stage(run);
    mnqp_result *result = run->result;
    if (result->stage_count == result->stage_capacity) {
        int capacity = 2 * result->stage_capacity + 8;
        mnqp_stage *stages = POOL_ARRAY(&result->pool, mnqp_stage, capacity);
        if (stages == NULL) {
            return error_memory(run->error);
        }
        if (result->stage_count > 0) {
            memcpy(stages, result->stages, (size_t)result->stage_count * sizeof *stages);
        }
        result->stages = stages;
        result->stage_capacity = capacity;
    }
    result->stages[result->stage_count++] = (mnqp_stage){
        .name = name, .first_optimum = run->first_optimum, .double_double = double_double};
    run->stage_open = true;
    run->stage_began = clock_seconds();
    return MNQP_OK;
}

void run_end_stage(solve_run *run)
{
    mnqp_stage *stage = open_stage(run);
    if (stage != NULL) {
        stage->seconds = clock_seconds() - run->stage_began;
        run->stage_open = false;
    }
}

const char *run_stage_name(const solve_run *run)
{
    const mnqp_stage *stage = open_stage(run);
    return stage == NULL ? "" : stage->name;
}

static void report_progress(solve_run *run, int iteration, double merit)
{
    const mnqp_options *options = run->options;
    if (options->progress != NULL &&
        options->progress(options->progress_context, run_stage_name(run), iteration, merit)) {
        run->stopped = true;
    }
}

void run_count_iterations(solve_run *run, int count, double merit)
{
    mnqp_stage *stage = open_stage(run);
    if (stage != NULL) {
        stage->iterations += count;
        report_progress(run, stage->iterations, merit);
    }
}

void run_count_factorization(solve_run *run)
{
    mnqp_stage *stage = open_stage(run);
    if (stage != NULL) {
        stage->factorizations++;
    }
}

void run_count_cholmod(solve_run *run)
{
    mnqp_stage *stage = open_stage(run);
    if (stage != NULL) {
        stage->cholmod_factorizations++;
    }
}

bool run_must_stop(solve_run *run)
{
    if (isfinite(run->deadline) && clock_seconds() >= run->deadline) {
        run->stopped = true;
    }
    if (!run->stopped) {
        report_progress(run, -1, NAN);
    }
    return run->stopped;
}

double run_seconds_left(solve_run *run)
{
    return run_must_stop(run) ? 0 : fmax(0, run->deadline - clock_seconds());
}
