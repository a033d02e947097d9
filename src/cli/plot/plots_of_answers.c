#include "cli/plot/plots_of_answers.h"

#include "cli/console.h"
#include "cli/output.h"
#include "cli/plot/chart.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_BARS = 200, BAR_PITCH = 20, BARS_LEFT = 200, BARS_WIDTH = 560, CAPTION_SIZE = 256 };

/* The span of the finite values seen so far. */
typedef struct {
    double least, most;
} value_span;

static const value_span NO_SPAN = {INFINITY, -INFINITY};

static void include(value_span *span, double value)
{
    if (isfinite(value)) {
        *span = (value_span){fmin(span->least, value), fmax(span->most, value)};
    }
}

/* A span that the ticks' six digits could not resolve is widened. */
static chart_axis axis_over(const char *label, value_span span)
{
    span = span.least <= span.most ? span : (value_span){0, 1};
    double size = fmax(fabs(span.least), fabs(span.most));
    double margin = fmax(0.02 * (span.most - span.least), size > 0 ? 1e-4 * size : 1);
    return chart_fit_axis(label, AXIS_LINEAR, span.least == 0 ? 0 : span.least - margin,
                          span.most + margin);
}

static bool finish(output_file *output, bool drawn)
{
    if (!drawn) {
        console_out_of_memory();
        output_discard(output);
        return false;
    }
    chart_end(output->stream);
    return output_commit(output);
}

/* ---- Ranges ---- */

typedef struct {
    int column;
    double least, value, greatest;
} range_bar;

static int compare_widths(const void *first, const void *second)
{
    const range_bar *a = first, *b = second;
    double wide_a = a->greatest - a->least, wide_b = b->greatest - b->least;
    return wide_a != wide_b ? (wide_a < wide_b) - (wide_a > wide_b) : a->column - b->column;
}

/* The widest first. `known` counts those that cannot vary too. */
static int list_bars(const mnqp_problem *problem, const mnqp_result *result, range_bar bars[],
                     int *known)
{
    const double *least = mnqp_result_vector(result, MNQP_LEAST);
    const double *greatest = mnqp_result_vector(result, MNQP_GREATEST);
    int count = 0;
    for (int j = 0; least != NULL && j < mnqp_problem_columns(problem); j++) {
        *known += !isnan(least[j]);
        if (least[j] < greatest[j]) {
            bars[count++] =
                (range_bar){j, least[j], mnqp_result_vector(result, MNQP_X)[j], greatest[j]};
        }
    }
    qsort(bars, (size_t)count, sizeof *bars, compare_widths);
    return count;
}

static bool draw_bars(const mnqp_problem *problem, const range_bar bars[], int count, FILE *stream)
{
    value_span span = NO_SPAN;
    for (int k = 0; k < count; k++) {
        include(&span, bars[k].least);
        include(&span, bars[k].value);
        include(&span, bars[k].greatest);
    }
    double reach = span.most > span.least ? (span.most - span.least) / 8 : 1;
    for (int k = 0; k < count; k++) { /* room for an arrow to be seen */
        include(&span, isinf(bars[k].least) ? bars[k].value - reach : NAN);
        include(&span, isinf(bars[k].greatest) ? bars[k].value + reach : NAN);
    }
    chart_panel panel = {.stream = stream,
                         .left = BARS_LEFT,
                         .width = BARS_WIDTH,
                         .x = axis_over("value", span),
                         .y = {.label = "", .low = count, .high = -1},
                         .height = BAR_PITCH * (count + 1)};
    chart_draw_axes(&panel);
    bool drawn = true;
    for (int k = 0; drawn && k < count; k++) {
        drawn = chart_draw_bar(&panel, k, mnqp_problem_column_name(problem, bars[k].column),
                               bars[k].least, bars[k].greatest);
        chart_draw_dot(&panel, 1, bars[k].value, k, false);
    }
    return drawn;
}

bool plot_ranges(const mnqp_problem *problem, const mnqp_result *result, const char *path,
                 const char *target)
{
    output_file output;
    if (!output_open(&output, target)) {
        return false;
    }
    range_bar *bars = calloc((size_t)mnqp_problem_columns(problem) + 1, sizeof *bars);
    int known = 0;
    int count = bars != NULL ? list_bars(problem, result, bars, &known) : 0;
    int shown = count < MOST_BARS ? count : MOST_BARS;
    char caption[CAPTION_SIZE];
    if (mnqp_result_status(result) != MNQP_OPTIMAL) {
        snprintf(caption, sizeof caption, "The status is %s, so there are no ranges.",
                 mnqp_status_name(mnqp_result_status(result)));
    } else {
        snprintf(caption, sizeof caption,
                 "%d of %d variables can vary%s. Bar: the least to the greatest value. Dot: x. "
                 "Arrow: no limit.",
                 count, known, shown < count ? "; only the widest are shown" : "");
    }
    bool drawn = bars != NULL &&
                 chart_begin(output.stream, BAR_PITCH * (shown + 1), "Ranges of ",
                             chart_subject(mnqp_problem_name(problem), path), caption) &&
                 draw_bars(problem, bars, shown, output.stream);
    free(bars);
    return finish(&output, drawn);
}

/* ---- Scenarios ---- */

scenario_point plot_point_of(const mnqp_result *result)
{
    if (result == NULL || mnqp_result_status(result) != MNQP_OPTIMAL) {
        return (scenario_point){NAN, NAN, NAN};
    }
    return (scenario_point){mnqp_result_figure(result, MNQP_OBJECTIVE),
                            mnqp_result_figure(result, MNQP_RETURN),
                            mnqp_result_figure(result, MNQP_VOLATILITY)};
}

/* Whether every scenario gives one finite value to the same entries. */
static bool is_sweep(const scenario_series *series)
{
    int expected = 0;
    const mnqp_change *model = mnqp_scenarios_changes(series->table, series->first, &expected);
    bool alike = expected > 0;
    for (int k = 0; alike && k < series->count; k++) {
        int count = 0;
        const mnqp_change *changes =
            mnqp_scenarios_changes(series->table, series->first + k, &count);
        alike = count == expected;
        for (int c = 0; alike && c < count; c++) {
            alike = changes[c].which == model[c].which && changes[c].index == model[c].index &&
                    changes[c].value == changes[0].value && isfinite(changes[c].value);
        }
    }
    return alike;
}

typedef struct {
    double x, y;
} curve_point;

static int compare_heights(const void *first, const void *second)
{
    const curve_point *a = first, *b = second;
    return (a->y > b->y) - (a->y < b->y);
}

static int compare_places(const void *first, const void *second)
{
    const curve_point *a = first, *b = second;
    return (a->x > b->x) - (a->x < b->x);
}

typedef enum { BY_ORDER, BY_VALUE, FRONTIER } curve_kind;

static int list_points(const scenario_series *series, curve_kind kind, curve_point curve[])
{
    int count = 0;
    for (int k = 0; k < series->count; k++) {
        const scenario_point *point = &series->points[k];
        int changed = 0, number = series->first + k;
        const mnqp_change *changes = mnqp_scenarios_changes(series->table, number, &changed);
        if (kind == FRONTIER) {
            curve[count] = (curve_point){point->volatility, point->mean_return};
        } else {
            curve[count] =
                (curve_point){kind == BY_VALUE ? changes->value : number + 1, point->objective};
        }
        count += isfinite(curve[count].y);
    }
    qsort(curve, (size_t)count, sizeof *curve, kind == FRONTIER ? compare_heights : compare_places);
    return count;
}

static void draw_curve(const curve_point curve[], int count, curve_kind kind, bool joined,
                       FILE *stream)
{
    static const char *const ACROSS[] = {[BY_ORDER] = "scenario, in the table's order",
                                         [BY_VALUE] = "the value that the scenario sets",
                                         [FRONTIER] = "volatility"};
    value_span across = NO_SPAN, up = NO_SPAN;
    for (int k = 0; k < count; k++) {
        include(&across, curve[k].x);
        include(&up, curve[k].y);
    }
    chart_panel panel = {.stream = stream,
                         .left = 84,
                         .width = 842,
                         .x = axis_over(ACROSS[kind], across),
                         .y = axis_over(kind == FRONTIER ? "return" : "objective", up),
                         .height = PANEL_HEIGHT};
    chart_draw_axes(&panel);
    if (joined) {
        chart_begin_line(&panel, 0, false);
        for (int k = 0; k < count; k++) {
            chart_add_point(&panel, curve[k].x, curve[k].y);
        }
        chart_end_line(&panel);
    }
    for (int k = 0; k < count; k++) {
        chart_draw_dot(&panel, 0, curve[k].x, curve[k].y, false);
    }
}

bool plot_scenarios(const scenario_series *series, const char *path, const char *target)
{
    output_file output;
    if (!output_open(&output, target)) {
        return false;
    }
    bool sweep = is_sweep(series);
    curve_kind kind = sweep ? BY_VALUE : BY_ORDER;
    for (int k = 0; k < series->count; k++) {
        kind = isfinite(series->points[k].mean_return) ? FRONTIER : kind;
    }
    curve_point *curve = calloc((size_t)series->count + 1, sizeof *curve);
    int count = curve != NULL ? list_points(series, kind, curve) : 0;
    char caption[CAPTION_SIZE];
    snprintf(caption, sizeof caption, "A dot for each scenario with a certified optimum: %d of %d.",
             count, series->count);
    bool drawn = curve != NULL &&
                 chart_begin(output.stream, PANEL_HEIGHT,
                             kind == FRONTIER && sweep ? "Frontier of " : "Scenarios of ",
                             chart_subject(mnqp_problem_name(series->problem), path), caption);
    if (drawn) {
        draw_curve(curve, count, kind, sweep, output.stream);
    }
    free(curve);
    return finish(&output, drawn);
}
