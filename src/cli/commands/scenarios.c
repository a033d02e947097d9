/* The base problem is solved once, for the solver handle to learn from. Each worker inherits the
 * handle, and goes on learning from its share of the scenarios. */
#include "cli/commands/scenarios.h"

#include "cli/batch/batch.h"
#include "cli/batch/directory.h"
#include "cli/batch/workers.h"
#include "cli/console.h"
#include "cli/output.h"
#include "cli/plot/plots_of_answers.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const cli_request *request;
    mnqp_answer_format format;
    solve_attempt *base;
    mnqp_scenarios *table;
    int first, count; /* of this part of the table */
    int *to_solve;    /* by task: its number in the table */
    int tasks;
    batch_tally tally;

    FILE *stream;        /* for all records, or else */
    char **answer_paths; /* a file for each in the table */
    answer_stamp stamp;  /* of the base */
    scenario_point *points;
} scenario_batch;

static const char *name_of(const scenario_batch *batch, int task)
{
    return mnqp_scenarios_name(batch->table, batch->to_solve[task]);
}

static answer_stamp stamp_of(const scenario_batch *batch, int index)
{
    return stamp_for_scenario(batch->stamp, batch->table, index, batch->answer_paths[index]);
}

/* False when out of memory, since the changes have been checked. */
static bool enter(const scenario_batch *batch, int task, solve_attempt *attempt)
{
    int count = 0;
    const mnqp_change *changes =
        mnqp_scenarios_changes(batch->table, batch->to_solve[task], &count);
    *attempt = *batch->base;
    return mnqp_problem_set_scenario(attempt->problem, name_of(batch, task), changes, count,
                                     &attempt->error) == MNQP_OK;
}

static void report_failure(const scenario_batch *batch, int task, const solve_attempt *attempt)
{
    console_say("scenario %s: %s", name_of(batch, task), attempt->error.message);
}

static exit_code store(const scenario_batch *batch, int task, const solve_attempt *attempt)
{
    answer_stamp stamp = stamp_of(batch, batch->to_solve[task]);
    return batch_store(batch->request, batch->format, attempt, &stamp);
}

/* The point for the plot, and then the record. */
static exit_code send_record(const scenario_batch *batch, int task, solve_attempt *attempt,
                             FILE *stream)
{
    scenario_point point = plot_point_of(attempt->result);
    fwrite(&point, sizeof point, 1, stream);
    if (attempt_write(attempt, batch->request, batch->format, stream, &attempt->error) != MNQP_OK) {
        report_failure(batch, task, attempt);
        return CODE_ERROR;
    }
    return attempt_exit_code(attempt);
}

static int solve_scenario(void *context, int task, FILE *stream)
{
    const scenario_batch *batch = context;
    solve_attempt attempt;
    bool entered = enter(batch, task, &attempt);
    attempt.in_worker = true;
    console_set_subject(name_of(batch, task));
    if (!entered || !attempt_solve(&attempt, batch->request, NULL, NULL)) {
        report_failure(batch, task, &attempt);
    }
    exit_code code = batch->answer_paths != NULL ? store(batch, task, &attempt)
                                                 : send_record(batch, task, &attempt, stream);
    mnqp_result_free(attempt.result);
    return (int)code;
}

/* The attempt of a worker that gave no answer. */
static bool enter_loss(const scenario_batch *batch, int task, const task_outcome *outcome,
                       solve_attempt *attempt)
{
    if (!enter(batch, task, attempt)) {
        console_out_of_memory();
        return false;
    }
    attempt_fail(attempt, outcome->cause, outcome->stopped);
    if (outcome->started || !outcome->stopped) {
        report_failure(batch, task, attempt);
    }
    return true;
}

static bool collect_record(void *context, int task, const task_outcome *outcome)
{
    scenario_batch *batch = context;
    scenario_point *point = &batch->points[task];
    if (outcome->complete) {
        memcpy(point, outcome->bytes, sizeof *point);
        batch_count(&batch->tally, (exit_code)outcome->verdict);
        batch_append(batch->stream, batch->format, task == 0, outcome->bytes + sizeof *point,
                     outcome->length - sizeof *point);
    } else {
        solve_attempt attempt;
        *point = plot_point_of(NULL);
        if (!enter_loss(batch, task, outcome, &attempt) ||
            !batch_append_failure(batch->stream, batch->request, batch->format, task == 0,
                                  &attempt)) {
            return false;
        }
        batch_count(&batch->tally, attempt_exit_code(&attempt));
    }
    return output_flush(batch->stream, batch->request->flag[FLAG_OUTPUT]);
}

static bool collect_verdict(void *context, int task, const task_outcome *outcome)
{
    scenario_batch *batch = context;
    exit_code code = (exit_code)outcome->verdict;
    solve_attempt attempt;
    if (!outcome->complete) {
        if (!enter_loss(batch, task, outcome, &attempt)) {
            return false;
        }
        code = outcome->started ? store(batch, task, &attempt) : attempt_exit_code(&attempt);
    }
    batch_count(&batch->tally, code);
    return true;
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

static void list_unfinished(scenario_batch *batch)
{
    for (int index = batch->first; index < batch->first + batch->count; index++) {
        exit_code code = CODE_ERROR;
        bool finished = false;
        if (batch->request->flag[FLAG_RESUME] != NULL) {
            answer_stamp stamp = stamp_of(batch, index);
            finished = stamp_is_current(&stamp, &code);
        }
        if (finished) {
            batch_count(&batch->tally, code);
            batch->tally.resumed++;
        } else {
            batch->to_solve[batch->tasks++] = index;
        }
    }
}

static bool run_workers(scenario_batch *batch)
{
    return workers_run(
        &(task_list){.count = batch->tasks,
                     .jobs = batch->request->jobs,
                     .context = batch,
                     .work = solve_scenario,
                     .collect = batch->answer_paths != NULL ? collect_verdict : collect_record,
                     .noun = "scenarios",
                     .shared = true});
}

static bool solve_to_stream(scenario_batch *batch)
{
    const cli_request *request = batch->request;
    output_file output;
    if (!output_open(&output, request->flag[FLAG_OUTPUT])) {
        return false;
    }
    batch->stream = output.stream;
    if (!run_workers(batch)) {
        output_discard(&output);
        return false;
    }
    scenario_series series = {batch->base->problem, batch->table, batch->first, batch->count,
                              batch->points};
    return output_commit(&output) &&
           (request->flag[FLAG_PLOT] == NULL ||
            plot_scenarios(&series, batch->base->path, request->flag[FLAG_PLOT]));
}

static bool plan_answers(scenario_batch *batch)
{
    batch->answer_paths = directory_plan_scenarios(batch->request, batch->format, batch->table);
    bool spared = batch->answer_paths != NULL;
    for (int k = 0; spared && k < batch->count; k++) {
        spared = output_spares_sources(batch->answer_paths[batch->first + k], batch->base->problem);
    }
    return spared;
}

static exit_code solve_all(scenario_batch *batch)
{
    const cli_request *request = batch->request;
    bool to_directory = request->flag[FLAG_OUTPUT_DIR] != NULL;
    if (to_directory && !plan_answers(batch)) {
        return CODE_ERROR;
    }
    list_unfinished(batch);
    if (batch->tasks > 0 && !learn_from_base(batch)) {
        return attempt_is_wrong_usage(batch->base, request) ? CODE_USAGE : CODE_ERROR;
    }
    if (!(to_directory ? run_workers(batch) : solve_to_stream(batch))) {
        return CODE_ERROR;
    }
    if (to_directory) {
        batch_summarise(&batch->tally, request);
    }
    return batch->tally.code;
}

exit_code scenarios_solve(solve_attempt *base, answer_stamp stamp, const cli_request *request,
                          mnqp_answer_format format)
{
    scenario_batch batch = {.request = request, .format = format, .base = base, .stamp = stamp};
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
    batch.to_solve = calloc((size_t)batch.count + 1, sizeof *batch.to_solve);
    base->solver = mnqp_solver_new();
    exit_code code = batch.points == NULL || batch.to_solve == NULL || base->solver == NULL
                         ? console_out_of_memory()
                         : solve_all(&batch);
    mnqp_solver_free(base->solver);
    base->solver = NULL;
    free(batch.points);
    free(batch.to_solve);
    directory_free_plan(batch.answer_paths);
    mnqp_scenarios_free(batch.table);
    return code;
}
