#include "cli/batch/comparison.h"

#include "cli/batch/attempt.h"
#include "cli/batch/workers.h"
#include "cli/console.h"
#include "cli/output.h"
#include "cli/process.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

/* What a method's process sends, followed by x if it has one. */
typedef struct {
    comparison_row row;
    method_trace trace;
} method_report;

typedef struct {
    method_trace *trace;
    const char *method;
    double began;
    int calls, stride, own_iterations;
} trace_recorder;

/* The last task is the reference, unless `auto` is among the methods anyway. */
typedef struct {
    const cli_request *request;
    solve_attempt attempt;
    problem_comparison *comparison;
    method_trace *traces;
    const char *methods[MOST_METHODS + 1];
    double *x[MOST_METHODS + 1]; /* NULL where there is none */
    const double *reference;
} contest;

bool row_is_certified(const comparison_row *row)
{
    return strcmp(row->status, "optimal") == 0 || strcmp(row->status, "infeasible") == 0 ||
           strcmp(row->status, "unbounded") == 0;
}

static comparison_row empty_row(const char *method, const char *status, const char *message)
{
    comparison_row row = {"", "", "", "", NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN};
    snprintf(row.method, sizeof row.method, "%s", method);
    snprintf(row.status, sizeof row.status, "%s", status);
    snprintf(row.message, sizeof row.message, "%s", message);
    return row;
}

void comparison_fail(problem_comparison *comparison, const method_list *methods,
                     const char *message, bool stopped)
{
    comparison->count = methods->count - (methods->by_default ? 1 : 0);
    for (int i = 0; i < comparison->count; i++) {
        comparison->rows[i] = empty_row(methods->names[i], stopped ? "limit" : "error", message);
    }
}

/* Every stride-th point stays; those between are overwritten, so the last one is always there. */
static bool record_point(void *context, const char *stage, int iteration, double merit)
{
    (void)iteration;
    trace_recorder *recorder = context;
    method_trace *trace = recorder->trace;
    if (recorder->calls == recorder->stride * MOST_TRACE_POINTS) {
        for (int i = 0; i < MOST_TRACE_POINTS / 2; i++) {
            trace->points[i] = trace->points[2 * i + 1];
        }
        recorder->stride *= 2;
    }
    bool own = strcmp(stage, recorder->method) == 0;
    recorder->own_iterations += own;
    trace->count = recorder->calls++ / recorder->stride + 1;
    trace->points[trace->count - 1] = (trace_point){process_seconds() - recorder->began, merit,
                                                    own ? recorder->own_iterations : 0};
    return false;
}

static comparison_row measure(const char *method, const mnqp_result *result)
{
    const char *note = mnqp_result_note(result, 0);
    comparison_row row =
        empty_row(method, mnqp_status_name(mnqp_result_status(result)), note != NULL ? note : "");
    row.objective = mnqp_result_figure(result, MNQP_OBJECTIVE);
    row.norm = mnqp_result_figure(result, MNQP_NORM);
    row.kkt_residual = fmax(mnqp_result_figure(result, MNQP_PRIMAL_RESIDUAL),
                            fmax(mnqp_result_figure(result, MNQP_DUAL_RESIDUAL),
                                 mnqp_result_figure(result, MNQP_COMPLEMENTARITY_RESIDUAL)));
    row.seconds = mnqp_result_figure(result, MNQP_SOLVE_SECONDS);
    row.iterations = row.factorizations = 0;
    row.first_optimum_iterations = row.first_optimum_seconds = 0;
    const mnqp_stage *stage = NULL;
    for (int i = 0; (stage = mnqp_result_stage(result, i)) != NULL; i++) {
        row.iterations += stage->iterations;
        row.factorizations += stage->factorizations;
        if (stage->first_optimum) {
            row.first_optimum_iterations += stage->iterations;
            row.first_optimum_seconds += stage->seconds;
        }
    }
    return row;
}

static int run_method(void *context, int task, FILE *stream)
{
    contest *state = context;
    solve_attempt *attempt = &state->attempt;
    const char *method = state->methods[task];
    method_report report = {0};
    trace_recorder recorder = {.trace = &report.trace,
                               .method = strcmp(method, "auto") == 0 ? "an" : method,
                               .began = process_seconds(),
                               .stride = 1};
    if (task > 0 && state->request->flag[FLAG_VERBOSE] == NULL) {
        /* The first method has given the warnings about the problem. */
        mnqp_options_set_log(state->request->options, NULL, MNQP_LOG_WARNING, NULL);
    }
    bool solved =
        mnqp_options_set(state->request->options, "method", method, &attempt->error) == MNQP_OK &&
        attempt_solve(attempt, state->request, record_point, &recorder);
    report.row = solved ? measure(method, attempt->result)
                        : empty_row(method, "error", attempt->error.message);
    if (solved) {
        double minimality = mnqp_result_figure(attempt->result, MNQP_MINIMALITY_RESIDUAL);
        report.trace.end = (trace_point){process_seconds() - recorder.began,
                                         fmax(report.row.kkt_residual, minimality), 0};
    }
    struct rusage usage;
    if (solved && getrusage(RUSAGE_SELF, &usage) == 0) {
        report.row.peak_megabytes = (double)usage.ru_maxrss * 1024 / 1e6;
    }
    fwrite(&report, sizeof report, 1, stream);

    const double *x = solved ? mnqp_result_vector(attempt->result, MNQP_X) : NULL;
    if (x != NULL) {
        fwrite(x, sizeof *x, (size_t)mnqp_problem_columns(attempt->problem), stream);
    }
    return 0;
}

static bool collect_method(void *context, int task, const task_outcome *outcome)
{
    contest *state = context;
    const char *method = state->methods[task];
    comparison_row row = empty_row(method, outcome->stopped ? "limit" : "error", outcome->cause);
    const method_report *report = outcome->complete ? (const void *)outcome->bytes : NULL;
    if (report != NULL) {
        row = report->row;
    }
    if (report != NULL && outcome->length > sizeof *report) {
        state->x[task] = malloc(outcome->length - sizeof *report);
        if (state->x[task] == NULL) {
            console_out_of_memory();
            return false;
        }
        memcpy(state->x[task], report + 1, outcome->length - sizeof *report);
    }
    if (strcmp(row.status, "optimal") == 0 &&
        (state->reference == NULL || strcmp(method, "auto") == 0)) {
        state->reference = state->x[task];
    }
    if (task < state->comparison->count) {
        snprintf(row.name, sizeof row.name, "%s", mnqp_problem_name(state->attempt.problem));
        state->comparison->rows[task] = row;
        if (report != NULL) {
            state->traces[task] = report->trace;
        }
    }
    return true;
}

/* |x - reference| / max(1, |reference|) */
static double relative_distance(const double x[], const double reference[], int count)
{
    double distance = 0;
    double length = 0;
    for (int j = 0; j < count; j++) {
        distance = hypot(distance, x[j] - reference[j]);
        length = hypot(length, reference[j]);
    }
    return distance / fmax(1, length);
}

static void hold_contest(contest *state, const method_list *methods)
{
    problem_comparison *comparison = state->comparison;
    comparison->quadratic = !problem_is_linear(state->attempt.problem);
    bool without_kqq = methods->by_default && comparison->quadratic;
    comparison->count = methods->count - (without_kqq ? 1 : 0);
    bool has_auto = false;
    for (int i = 0; i < comparison->count; i++) {
        state->methods[i] = methods->names[i];
        has_auto = has_auto || strcmp(methods->names[i], "auto") == 0;
    }
    state->methods[comparison->count] = "auto";

    task_list tasks = {comparison->count + (has_auto ? 0 : 1),
                       1,
                       state,
                       run_method,
                       collect_method,
                       "methods",
                       false};
    if (!workers_run(&tasks)) {
        comparison_fail(comparison, methods, "out of memory", false);
        return;
    }
    for (int i = 0; i < comparison->count && state->reference != NULL; i++) {
        if (state->x[i] != NULL) {
            comparison->rows[i].distance = relative_distance(
                state->x[i], state->reference, mnqp_problem_columns(state->attempt.problem));
        }
    }
}

bool comparison_run(const cli_request *request, const char *path, const method_list *methods,
                    problem_comparison *comparison, method_trace traces[])
{
    contest state = {.request = request,
                     .attempt = {.path = path, .in_worker = true},
                     .comparison = comparison,
                     .traces = traces};
    console_set_subject(path);
    bool read = attempt_read(&state.attempt, request, NULL);
    bool spared = output_spares_sources(request->flag[FLAG_OUTPUT], state.attempt.problem) &&
                  output_spares_sources(request->flag[FLAG_PLOT], state.attempt.problem);
    if (!read) {
        comparison_fail(comparison, methods, state.attempt.error.message, state.attempt.stopped);
    } else if (spared) {
        hold_contest(&state, methods);
    }
    for (int i = 0; i <= MOST_METHODS; i++) {
        free(state.x[i]);
    }
    attempt_free(&state.attempt);
    return spared;
}
