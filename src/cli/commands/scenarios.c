/* The base problem is solved once, for the solver handle to learn from. Each worker inherits the
 * handle and takes a run of scenarios, so that a crash costs no more than that run. */
#include "cli/commands/scenarios.h"

#include "cli/batch/batch.h"
#include "cli/batch/workers.h"
#include "cli/console.h"
#include "cli/output.h"
#include "cli/plot/plots_of_answers.h"
#include "cli/process.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The handle learns along a run, so runs are long. But several for each job keep the jobs evenly
 * busy, and a run's records wait in memory, where this many rows and columns take about 60 MB. */
static const double RUNS_PER_JOB = 3, MOST_ITEMS_IN_RUN = 2e6;

/* What a worker sends before each record. */
typedef struct {
    exit_code code;
    scenario_point point;
    size_t length;
} record_head;

typedef struct {
    const cli_request *request;
    mnqp_answer_format format;
    solve_attempt *base;
    mnqp_scenarios *table;
    int first, count, run; /* the scenarios to solve, and how many a worker takes */
    FILE *stream;
    scenario_point *points;
    int written;
    exit_code code;
} scenario_batch;

static int scenarios_of_task(const scenario_batch *batch, int task)
{
    int left = batch->count - task * batch->run;
    return left < batch->run ? left : batch->run;
}

/* `index` counts from the batch's first scenario. */
static bool enter(const scenario_batch *batch, int index, solve_attempt *attempt)
{
    int count = 0;
    const mnqp_change *changes = mnqp_scenarios_changes(batch->table, batch->first + index, &count);
    const char *name = mnqp_scenarios_name(batch->table, batch->first + index);
    *attempt = *batch->base;
    return mnqp_problem_set_scenario(attempt->problem, name, changes, count, &attempt->error) ==
           MNQP_OK;
}

static void report_failure(const scenario_batch *batch, int index, const solve_attempt *attempt)
{
    console_say("scenario %s: %s", mnqp_scenarios_name(batch->table, batch->first + index),
                attempt->error.message);
}

/* The record, which the caller frees; NULL when out of memory. */
static char *make_record(const scenario_batch *batch, const solve_attempt *attempt,
                         record_head *head)
{
    char *record = NULL;
    head->code = attempt_exit_code(attempt);
    head->point = plot_point_of(attempt->result);
    return attempt_write_memory(attempt, batch->request, batch->format, &record, &head->length)
               ? record
               : NULL;
}

static bool send_scenario(const scenario_batch *batch, int index, FILE *stream)
{
    solve_attempt attempt;
    if (!enter(batch, index, &attempt)) {
        return false;
    }
    attempt.in_worker = true;
    console_set_subject(mnqp_scenarios_name(batch->table, batch->first + index));
    if (process_must_stop()) {
        attempt_fail(&attempt, "interrupted before it started", true);
    } else if (!attempt_solve(&attempt, batch->request, NULL, NULL)) {
        report_failure(batch, index, &attempt);
    }
    record_head head;
    memset(&head, 0, sizeof head); /* its padding is sent too */
    char *record = make_record(batch, &attempt, &head);
    bool sent = record != NULL && fwrite(&head, sizeof head, 1, stream) == 1 &&
                fwrite(record, 1, head.length, stream) == head.length && fflush(stream) == 0;
    free(record);
    mnqp_result_free(attempt.result);
    return sent;
}

static int send_run(void *context, int task, FILE *stream)
{
    const scenario_batch *batch = context;
    for (int k = 0; k < scenarios_of_task(batch, task); k++) {
        if (!send_scenario(batch, task * batch->run + k, stream)) {
            return CODE_ERROR;
        }
    }
    return CODE_SUCCESS;
}

static void append(scenario_batch *batch, const record_head *head, const char *record)
{
    batch->code = batch_combine(batch->code, head->code);
    batch->points[batch->written] = head->point;
    batch_append(batch->stream, batch->format, batch->written++ == 0, record, head->length);
}

/* For the next scenario, whose worker gave no record. */
static bool append_loss(scenario_batch *batch, const task_outcome *outcome)
{
    solve_attempt attempt;
    record_head head;
    char *record = NULL;
    if (enter(batch, batch->written, &attempt)) {
        attempt_fail(&attempt, outcome->complete ? "out of memory" : outcome->cause,
                     outcome->stopped);
        record = make_record(batch, &attempt, &head);
    }
    if (record == NULL) {
        console_out_of_memory();
        return false;
    }
    if (outcome->started || !outcome->stopped) {
        report_failure(batch, batch->written, &attempt);
    }
    append(batch, &head, record);
    free(record);
    return true;
}

/* The records that came whole are kept even if their worker died later. */
static bool collect_run(void *context, int task, const task_outcome *outcome)
{
    scenario_batch *batch = context;
    int end = task * batch->run + scenarios_of_task(batch, task);
    record_head head;
    for (size_t at = 0; batch->written < end && outcome->length - at >= sizeof head;
         at += head.length) {
        memcpy(&head, outcome->bytes + at, sizeof head);
        at += sizeof head;
        if (outcome->length - at < head.length) {
            break;
        }
        append(batch, &head, outcome->bytes + at);
    }
    while (batch->written < end) {
        if (!append_loss(batch, outcome)) {
            return false;
        }
    }
    return output_flush(batch->stream, batch->request->flag[FLAG_OUTPUT]);
}

/* With one thread, since threads do not survive a fork. A wrong request
 * shows here, once; any other failure is the base's own, and need not be a scenario's. */
static bool learn_from_base(scenario_batch *batch)
{
    solve_attempt *base = batch->base;
    cli_request alone = *batch->request;
    alone.threads = 1;
    console_set_subject("the base problem");
    bool usable = attempt_solve(base, &alone, NULL, NULL) || base->error.code != MNQP_ERROR_USAGE;
    console_set_subject(NULL);
    mnqp_result_free(base->result);
    base->result = NULL;
    if (!usable) {
        console_say("%s", base->error.message);
    }
    return usable;
}

static int run_length(const scenario_batch *batch)
{
    const mnqp_problem *problem = batch->base->problem;
    double items = 1.0 + mnqp_problem_rows(problem) + mnqp_problem_columns(problem);
    double share = ceil(batch->count / (RUNS_PER_JOB * batch->request->jobs));
    return (int)fmax(1, fmin(share, MOST_ITEMS_IN_RUN / items));
}

static exit_code solve_all(scenario_batch *batch)
{
    const cli_request *request = batch->request;
    if (batch->count > 0 && !learn_from_base(batch)) {
        return attempt_is_wrong_usage(batch->base, request) ? CODE_USAGE : CODE_ERROR;
    }
    output_file output;
    if (!output_open(&output, request->flag[FLAG_OUTPUT])) {
        return CODE_ERROR;
    }
    batch->stream = output.stream;
    batch->run = run_length(batch);
    task_list tasks = {.count = (batch->count + batch->run - 1) / batch->run,
                       .jobs = request->jobs,
                       .context = batch,
                       .work = send_run,
                       .collect = collect_run,
                       .noun = "runs of scenarios"};
    if (tasks.count > 0 && !workers_run(&tasks)) {
        output_discard(&output);
        return CODE_ERROR;
    }
    scenario_series series = {batch->base->problem, batch->table, batch->first, batch->count,
                              batch->points};
    bool done = output_commit(&output) &&
                (request->flag[FLAG_PLOT] == NULL ||
                 plot_scenarios(&series, batch->base->path, request->flag[FLAG_PLOT]));
    return done ? batch->code : CODE_ERROR;
}

exit_code scenarios_solve(solve_attempt *base, const cli_request *request,
                          mnqp_answer_format format)
{
    scenario_batch batch = {.request = request, .format = format, .base = base};
    mnqp_error error;
    if (mnqp_scenarios_read(request->flag[FLAG_SCENARIOS], base->problem, request->options,
                            &batch.table, &error) != MNQP_OK) {
        console_say("%s", error.message);
        return CODE_ERROR;
    }
    int64_t total = mnqp_scenarios_count(batch.table);
    batch.first = (int)(total * (request->part - 1) / request->parts);
    batch.count = (int)(total * request->part / request->parts) - batch.first;
    batch.points = calloc((size_t)batch.count + 1, sizeof *batch.points);
    base->solver = mnqp_solver_new();
    exit_code code =
        batch.points == NULL || base->solver == NULL ? console_out_of_memory() : solve_all(&batch);
    mnqp_solver_free(base->solver);
    base->solver = NULL;
    free(batch.points);
    mnqp_scenarios_free(batch.table);
    return code;
}
