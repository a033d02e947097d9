/* A solve within a solve. */
#include "driver/solve.h"

/* The caller sees the posed problem's iterations as polls of the open stage. */
static bool relay_progress(void *context, const char *stage, int iteration, double merit)
{
    (void)stage;
    (void)iteration;
    (void)merit;
    return run_must_stop(context);
}

mnqp_code driver_solve_posed(solve_run *run, const mnqp_problem *posed, int digits,
                             mnqp_result **result)
{
    mnqp_options options = *options_or_defaults(NULL);
    options.digits = digits;
    options.tolerance = run->options->tolerance;
    options.threads = run->options->threads;
    options.team = run->options->team;
    options.kernels = run->options->kernels;
    options.time_limit = run_seconds_left(run);
    mnqp_options_set_progress(&options, relay_progress, run);
    if (run_is_verbose(run)) {
        mnqp_options_set_log(&options, run->options->log, MNQP_LOG_ITERATION,
                             run->options->log_context);
    }
    solve_run inner = run_start(&options, NULL, run->error);
    TRY(driver_solve(posed, (solve_start){0}, &inner));
    *result = inner.result;
    run->stopped = run->stopped || inner.stopped;
    for (int k = 0; k < (*result)->stage_count; k++) {
        const mnqp_stage *stage = &(*result)->stages[k];
        for (int count = 0; count < stage->factorizations; count++) {
            run_count_factorization(run);
        }
        run_count_iterations(run, stage->iterations, 0);
    }
    return MNQP_OK;
}
