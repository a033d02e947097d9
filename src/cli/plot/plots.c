#include "cli/plot/plots.h"

#include "cli/plot/chart.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Errors outside this range, zero among them, are drawn on the edge. */
static const double LEAST_MERIT = 1e-18;
static const double MOST_MERIT = 1e18;

typedef struct {
    double least_merit, most_merit, seconds, iterations;
} trace_extent;

static void include_point(trace_extent *extent, const trace_point *point)
{
    if (point->seconds > 0 && isfinite(point->merit)) {
        extent->least_merit = fmin(extent->least_merit, fmax(point->merit, LEAST_MERIT));
        extent->most_merit = fmax(extent->most_merit, fmin(point->merit, MOST_MERIT));
    }
    extent->seconds = fmax(extent->seconds, point->seconds);
    extent->iterations = fmax(extent->iterations, point->iteration);
}

static trace_extent extent_of(const method_trace traces[], int count)
{
    trace_extent extent = {.least_merit = 1e-8, .most_merit = 1, .seconds = 1e-5, .iterations = 8};
    for (int series = 0; series < count; series++) {
        for (int i = 0; i < traces[series].count; i++) {
            include_point(&extent, &traces[series].points[i]);
        }
        include_point(&extent, &traces[series].end);
    }
    return extent;
}

/* The method's own stages are solid and end in a dot. Against time the others show too, dashed. */
static void draw_trace(const chart_panel *panel, const method_trace *trace, int series,
                       bool against_time)
{
    const trace_point *end = trace->points + trace->count;
    for (const trace_point *point = trace->points; point < end;) {
        bool own = point->iteration > 0;
        if (!own && !against_time) {
            point++;
            continue;
        }
        double x = NAN;
        double y = NAN;
        chart_begin_line(panel, series, !own);
        for (; point < end && (point->iteration > 0) == own; point++) {
            if (isfinite(point->merit)) {
                x = against_time ? point->seconds : point->iteration;
                y = fmax(point->merit, LEAST_MERIT);
                chart_add_point(panel, x, y);
            }
        }
        chart_end_line(panel);
        if (own && !isnan(x)) {
            chart_draw_dot(panel, series, x, y, false);
        }
    }
}

/* A method hands over to the polish once it has found the active set, and the error then falls at
 * once to that of the answer. Against iterations that is drawn at the method's last one. */
static void draw_finish(const chart_panel *panel, const method_trace *trace, int series,
                        bool against_time)
{
    const trace_point *last = NULL, *end = &trace->end;
    for (const trace_point *point = trace->points; point < trace->points + trace->count; point++) {
        last = isfinite(point->merit) && (point->iteration > 0 || against_time) ? point : last;
    }
    if (end->seconds <= 0 || !isfinite(end->merit)) {
        return;
    }
    double x = against_time ? end->seconds : last != NULL ? last->iteration : 0;
    if (last != NULL) {
        chart_begin_line(panel, series, true);
        chart_add_point(panel, against_time ? last->seconds : x, fmax(last->merit, LEAST_MERIT));
        chart_add_point(panel, x, fmax(end->merit, LEAST_MERIT));
        chart_end_line(panel);
    }
    chart_draw_dot(panel, series, x, fmax(end->merit, LEAST_MERIT), true);
}

static bool has_own_iterations(const method_trace *trace)
{
    for (int i = 0; i < trace->count; i++) {
        if (trace->points[i].iteration > 0) {
            return true;
        }
    }
    return false;
}

bool plot_convergence(const problem_comparison *problem, const method_trace traces[],
                      const char *path, FILE *stream)
{
    if (!chart_begin(
            stream, PANEL_HEIGHT, "Convergence on ", chart_subject(problem->rows[0].name, path),
            "Each stage has its own measure of error. Solid: the method. Dashed: other stages, "
            "such as the final polish. Ring: worst residual of the answer.")) {
        return false;
    }
    trace_extent extent = extent_of(traces, problem->count);
    chart_axis error =
        chart_fit_axis("error", AXIS_POWERS_OF_TEN, extent.least_merit, extent.most_merit);
    bool brief = extent.seconds < 1;
    chart_panel by_iteration = {
        stream, 84,
        366,    chart_fit_axis("iterations of the method", AXIS_LINEAR, 0, extent.iterations),
        error,  PANEL_HEIGHT};
    chart_panel by_time = {stream,
                           560,
                           366,
                           chart_fit_axis(brief ? "milliseconds" : "seconds", AXIS_LINEAR, 0,
                                          extent.seconds * (brief ? 1e3 : 1)),
                           error,
                           PANEL_HEIGHT};
    chart_draw_axes(&by_iteration);
    chart_draw_axes(&by_time);
    by_time.x.high /= brief ? 1e3 : 1; /* the points are in seconds */

    for (int series = 0; series < problem->count; series++) {
        const comparison_row *row = &problem->rows[series];
        char remark[2 * WORD_SIZE];
        snprintf(remark, sizeof remark, "%s%s", row->status,
                 has_own_iterations(&traces[series]) ? "" : ", no step");
        chart_draw_legend(stream, series, row->method, remark);
        draw_trace(&by_iteration, &traces[series], series, false);
        draw_trace(&by_time, &traces[series], series, true);
        draw_finish(&by_iteration, &traces[series], series, false);
        draw_finish(&by_time, &traces[series], series, true);
    }
    chart_end(stream);
    return true;
}

/* The method's seconds over the least of any method; infinite if it certified no answer. */
static double time_ratio(const problem_comparison *problem, int series)
{
    if (series >= problem->count || !row_is_certified(&problem->rows[series])) {
        return INFINITY;
    }
    double best = INFINITY;
    for (int i = 0; i < problem->count; i++) {
        if (row_is_certified(&problem->rows[i])) {
            best = fmin(best, problem->rows[i].seconds);
        }
    }
    return fmax(1, problem->rows[series].seconds / fmax(best, 1e-9));
}

static int compare_numbers(const void *first, const void *second)
{
    double a = *(const double *)first;
    double b = *(const double *)second;
    return (a > b) - (a < b);
}

static bool applies(const problem_comparison *problem, int series, const char *method)
{
    return series < problem->count && !(problem->quadratic && strcmp(method, "kqq") == 0);
}

/* `ratios` is scratch with room for every problem. */
static void draw_profile(const chart_panel *panel, const problem_comparison problems[], int total,
                         int series, const char *method, double ratios[])
{
    int count = 0;
    for (int i = 0; i < total; i++) {
        if (applies(&problems[i], series, method)) {
            ratios[count++] = time_ratio(&problems[i], series);
        }
    }
    if (count == 0) {
        return;
    }
    qsort(ratios, (size_t)count, sizeof *ratios, compare_numbers);
    int solved = 0;
    while (solved < count && ratios[solved] == 1) {
        solved++;
    }
    chart_begin_line(panel, series, false);
    chart_add_point(panel, 1, 100.0 * solved / count);
    for (; solved < count && isfinite(ratios[solved]); solved++) {
        chart_add_point(panel, ratios[solved], 100.0 * solved / count);
        chart_add_point(panel, ratios[solved], 100.0 * (solved + 1) / count);
    }
    chart_add_point(panel, INFINITY, 100.0 * solved / count);
    chart_end_line(panel);

    char remark[48];
    snprintf(remark, sizeof remark, "%d of %d %s", solved, count,
             count == total ? "tried"
             : count == 1   ? "LP"
                            : "LPs");
    chart_draw_legend(panel->stream, series, method, remark);
}

bool plot_profile(const problem_comparison problems[], int count, const method_list *methods,
                  FILE *stream)
{
    char subject[32];
    snprintf(subject, sizeof subject, "%d problems", count);
    double *ratios = calloc((size_t)count, sizeof *ratios);
    if (ratios == NULL ||
        !chart_begin(
            stream, PANEL_HEIGHT, "Performance profile on ", subject,
            "Of the problems that a method applies to, the share that it certified within "
            "a factor of the fastest time, the first optimum included. Higher is better.")) {
        free(ratios);
        return false;
    }
    double largest = 2;
    for (int i = 0; i < count; i++) {
        for (int series = 0; series < methods->count; series++) {
            double ratio = time_ratio(&problems[i], series);
            largest = isfinite(ratio) ? fmax(largest, 1.05 * ratio) : largest;
        }
    }
    chart_panel panel = {
        stream,
        84,
        842,
        chart_fit_axis("time, as a multiple of the fastest", AXIS_POWERS_OF_TWO, 1, largest),
        chart_fit_axis("problems certified (%)", AXIS_LINEAR, 0, 100),
        PANEL_HEIGHT};
    chart_draw_axes(&panel);
    for (int series = 0; series < methods->count; series++) {
        draw_profile(&panel, problems, count, series, methods->names[series], ratios);
    }
    chart_end(stream);
    free(ratios);
    return true;
}
