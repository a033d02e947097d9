/* One solve's clock, log and record of stages, handed to everything that iterates. */
#ifndef MODEL_RUN_H
#define MODEL_RUN_H

#include "model/options.h"
#include "model/result.h"

typedef struct {
    const mnqp_options *options;
    mnqp_result *result; /* receives the stages */
    mnqp_error *error;
    double deadline, stage_began;
    double rounding; /* the noise of the data's digits; 0 if they are read exactly */
    bool stage_open;
    bool stopped;       /* by the time limit or the caller; stays set */
    bool first_optimum; /* the label that new stages get; true at the start */
} solve_run;

double clock_seconds(void); /* monotonic */

/* `options` may be NULL. */
solve_run run_start(const mnqp_options *options, mnqp_result *result, mnqp_error *error);

/* Closes the open stage and opens another. `name` must outlive the result. */
mnqp_code run_begin_stage(solve_run *run, const char *name, bool double_double);
void run_end_stage(solve_run *run);
const char *run_stage_name(const solve_run *run); /* of the open stage; empty if none is */

/* Counts iterations of the open stage and reports its measure of error to the caller. */
void run_count_iterations(solve_run *run, int count, double merit);
void run_count_factorization(solve_run *run);
void run_count_cholmod(solve_run *run); /* the one just counted is CHOLMOD's */

/* Polls the clock and the caller. A stage that sees true returns MNQP_OK with its best point. */
bool run_must_stop(solve_run *run);

double run_seconds_left(solve_run *run); /* 0 once it is stopped */

static inline bool run_is_verbose(const solve_run *run)
{
    return run->options->log != NULL && run->options->log_most >= MNQP_LOG_ITERATION;
}

#define RUN_LOG(run, ...) options_log((run)->options, MNQP_LOG_ITERATION, __VA_ARGS__)

#endif
