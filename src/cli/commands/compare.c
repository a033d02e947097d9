#include "cli/batch/attempt.h"
#include "cli/batch/comparison.h"
#include "cli/batch/workers.h"
#include "cli/console.h"
#include "cli/fields.h"
#include "cli/formats.h"
#include "cli/output.h"
#include "cli/plot/plots.h"
#include "cli/process.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { COMPARED, OUTPUT_IS_INPUT };

static const method_list DEFAULT_METHODS = {4, {"an", "tr", "ms", "kqq"}, true};

typedef struct {
    const cli_request *request;
    method_list methods;
    char method_names[MOST_METHODS][WORD_SIZE];
    mnqp_answer_format format;
    FILE *stream;
    problem_comparison *problems;
    method_trace traces[MOST_METHODS]; /* sent only for a single problem */
    exit_code code;
} compare_run;

static exit_code choose_methods(compare_run *run)
{
    const char *list = run->request->flag[FLAG_METHODS];
    run->methods = list == NULL ? DEFAULT_METHODS : (method_list){0};
    for (const char *at = list; at != NULL; at = *at == ',' ? at + 1 : NULL) {
        char name[WORD_SIZE];
        size_t length = strcspn(at, ",");
        snprintf(name, sizeof name, "%.*s", (int)length, at);
        at += length;
        mnqp_error error;
        if (mnqp_options_set(run->request->options, "method", name, &error) != MNQP_OK) {
            return request_refuse(run->request, "%s", error.message);
        }
        for (int i = 0; i < run->methods.count; i++) {
            if (strcmp(name, run->methods.names[i]) == 0) {
                return request_refuse(run->request, "--methods names %s twice", name);
            }
        }
        if (run->methods.count == MOST_METHODS) {
            return request_refuse(run->request, "--methods takes at most %d", MOST_METHODS);
        }
        int slot = run->methods.count++;
        run->methods.names[slot] = memcpy(run->method_names[slot], name, sizeof name);
    }
    return CODE_SUCCESS;
}

static void print_figure(FILE *stream, int width, int precision, char style, double value)
{
    if (isnan(value)) {
        fprintf(stream, " %*s", width, "-");
    } else if (style == 'f') {
        fprintf(stream, " %*.*f", width, precision, value);
    } else {
        fprintf(stream, " %*.*g", width, precision, value);
    }
}

static void print_row(const comparison_row *row, FILE *stream)
{
    fprintf(stream, "%-6s %-10s", row->method, row->status);
    print_figure(stream, 16, 10, 'g', row->objective);
    print_figure(stream, 13, 8, 'g', row->norm);
    print_figure(stream, 7, 2, 'g', row->kkt_residual);
    print_figure(stream, 8, 2, 'g', row->distance);
    print_figure(stream, 6, 0, 'f', row->iterations);
    print_figure(stream, 6, 0, 'f', row->first_optimum_iterations);
    print_figure(stream, 6, 0, 'f', row->factorizations);
    print_figure(stream, 8, 4, 'f', row->seconds);
    print_figure(stream, 8, 4, 'f', row->first_optimum_seconds);
    print_figure(stream, 6, 1, 'f', row->peak_megabytes);
    fputc('\n', stream);
}

static void print_table(const problem_comparison *problem, const char *path, FILE *stream)
{
    mnqp_text_write(path, MNQP_TEXT, stream);
    fprintf(stream, "\n%-6s %-10s %16s %13s %7s %8s %6s %6s %6s %8s %8s %6s\n", "method", "status",
            "objective", "norm", "KKT", "distance", "iter", "for x*", "factor", "seconds", "for x*",
            "MB");
    for (int i = 0; i < problem->count; i++) {
        print_row(&problem->rows[i], stream);
    }
    for (int i = 0; i < problem->count; i++) {
        const comparison_row *row = &problem->rows[i];
        if (row->message[0] != '\0' && !row_is_certified(row)) {
            fprintf(stream, "%s: ", row->method);
            mnqp_text_write(row->message, MNQP_TEXT, stream);
            fputc('\n', stream);
        }
    }
}

static void write_row(const compare_run *run, const comparison_row *row, const char *path,
                      bool first)
{
    const record_field fields[] = {
        {"name", row->name, 0},
        {"file", path, 0},
        {"method", row->method, 0},
        {"status", row->status, 0},
        {"objective", NULL, row->objective},
        {"norm", NULL, row->norm},
        {"kkt_residual", NULL, row->kkt_residual},
        {"distance", NULL, row->distance},
        {"iterations", NULL, row->iterations},
        {"first_optimum_iterations", NULL, row->first_optimum_iterations},
        {"factorizations", NULL, row->factorizations},
        {"seconds", NULL, row->seconds},
        {"first_optimum_seconds", NULL, row->first_optimum_seconds},
        {"peak_megabytes", NULL, row->peak_megabytes},
        {"message", row->message[0] != '\0' ? row->message : NULL, NAN},
        {NULL, NULL, 0}};
    fields_write(fields, run->format, first, run->stream);
}

static int compare_problem(void *context, int task, FILE *stream)
{
    compare_run *run = context;
    problem_comparison problem = {0};
    if (!comparison_run(run->request, run->request->operands[task], &run->methods, &problem,
                        run->traces)) {
        return OUTPUT_IS_INPUT;
    }
    fwrite(&problem, sizeof problem, 1, stream);
    if (run->request->operand_count == 1) {
        fwrite(run->traces, sizeof run->traces, 1, stream);
    }
    return COMPARED;
}

/* One method's failure is a finding; a problem on which all of them fail is an error. */
static void report_errors(compare_run *run, const problem_comparison *problem)
{
    for (int i = 0; i < problem->count; i++) {
        if (strcmp(problem->rows[i].status, "error") != 0) {
            return;
        }
    }
    console_say("%s", problem->rows[0].message);
    run->code = CODE_ERROR;
}

static bool collect_problem(void *context, int task, const task_outcome *outcome)
{
    compare_run *run = context;
    problem_comparison *problem = &run->problems[task];
    const char *path = run->request->operands[task];
    if (!outcome->complete) {
        comparison_fail(problem, &run->methods, outcome->cause, outcome->stopped);
    } else if (outcome->verdict == OUTPUT_IS_INPUT) {
        return false;
    } else {
        memcpy(problem, outcome->bytes, sizeof *problem);
        memcpy(run->traces, outcome->bytes + sizeof *problem, outcome->length - sizeof *problem);
    }
    report_errors(run, problem);
    if (run->format == MNQP_TEXT) {
        fputs(task > 0 ? "\n" : "", run->stream);
        print_table(problem, path, run->stream);
    }
    for (int i = 0; i < problem->count && run->format != MNQP_TEXT; i++) {
        write_row(run, &problem->rows[i], path, task == 0 && i == 0);
    }
    return output_flush(run->stream, run->request->flag[FLAG_OUTPUT]);
}

static bool draw(const compare_run *run)
{
    const cli_request *request = run->request;
    output_file output;
    if (!output_open(&output, request->flag[FLAG_PLOT])) {
        return false;
    }
    bool drawn =
        request->operand_count == 1
            ? plot_convergence(run->problems, run->traces, request->operands[0], output.stream)
            : plot_profile(run->problems, request->operand_count, &run->methods, output.stream);
    if (!drawn) {
        console_out_of_memory();
        output_discard(&output);
    }
    return drawn && output_commit(&output);
}

static exit_code compare_all(compare_run *run)
{
    const cli_request *request = run->request;
    const char *path = request->flag[FLAG_OUTPUT];
    const char *plot = request->flag[FLAG_PLOT];
    exit_code code = formats_choose_answer(request, &run->format);
    if (code != CODE_SUCCESS) {
        return code;
    }
    if (choose_methods(run) != CODE_SUCCESS ||
        attempt_check_shared_files(request) != CODE_SUCCESS) {
        return CODE_USAGE;
    }
    if (output_collides(path, plot)) {
        return request_refuse(request, "the table and the plot need different files");
    }
    output_file output;
    if (!output_is_possible(path, request) || !output_is_possible(plot, request) ||
        !output_open(&output, path)) {
        return CODE_ERROR;
    }
    run->stream = output.stream;
    task_list tasks = {request->operand_count, request->jobs, run,  compare_problem,
                       collect_problem,        "problems",    false};
    if (!workers_run(&tasks)) {
        output_discard(&output);
        return CODE_ERROR;
    }
    if (!output_commit(&output) || (plot != NULL && !draw(run))) {
        return CODE_ERROR;
    }
    return run->code == CODE_SUCCESS && process_must_stop() ? CODE_UNCERTIFIED : run->code;
}

exit_code command_compare(const cli_request *request)
{
    compare_run *run = calloc(1, sizeof *run);
    if (run == NULL) {
        return console_out_of_memory();
    }
    run->request = request;
    run->problems = calloc((size_t)request->operand_count, sizeof *run->problems);
    exit_code code = run->problems != NULL ? compare_all(run) : console_out_of_memory();
    free(run->problems);
    free(run);
    return code;
}
