#include "cli/plot/plots_of_answers.h"

#include "cli/console.h"
#include "cli/output.h"
#include "cli/plot/chart.h"
#include "cli/plot/labels.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_BARS = 200, BAR_PITCH = 20, CAPTION_SIZE = 256, REMARK_SIZE = 48 };

/* Where a panel with a line for each name begins, as its names need, and where it ends. */
enum { LINES_LEFT_LEAST = 120, LINES_LEFT_MOST = 420, LINES_RIGHT = 760 };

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

static chart_panel panel_of_lines(chart_axis across, int lines, double widest_name, FILE *stream)
{
    double left =
        fmin(fmax(ceil(widest_name) + CHART_NAME_MARGIN, LINES_LEFT_LEAST), LINES_LEFT_MOST);
    /* The numbers along a narrow panel would run into each other. */
    while (across.high - across.low > 2 * across.step &&
           (LINES_RIGHT - left) * across.step <
               (across.high - across.low) * (chart_tick_width(&across) + 8)) {
        across.step *= 2;
        across.low = across.step * floor(across.low / across.step);
        across.high = across.step * ceil(across.high / across.step);
    }
    return (chart_panel){.stream = stream,
                         .left = left,
                         .width = LINES_RIGHT - left,
                         .x = across,
                         .y = {.label = "", .low = lines, .high = -1},
                         .height = BAR_PITCH * (lines + 1)};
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
    double widest = 0;
    for (int k = 0; k < count; k++) {
        widest = fmax(widest, label_width(mnqp_problem_column_name(problem, bars[k].column)));
        include(&span, bars[k].least);
        include(&span, bars[k].value);
        include(&span, bars[k].greatest);
    }
    double reach = span.most > span.least ? (span.most - span.least) / 8 : 1;
    for (int k = 0; k < count; k++) { /* room for an arrow to be seen */
        include(&span, isinf(bars[k].least) ? bars[k].value - reach : NAN);
        include(&span, isinf(bars[k].greatest) ? bars[k].value + reach : NAN);
    }
    chart_panel panel = panel_of_lines(axis_over("value", span), count, widest, stream);
    chart_draw_axes(&panel);
    bool drawn = true;
    for (int k = 0; drawn && k < count; k++) {
        char ends[REMARK_SIZE];
        snprintf(ends, sizeof ends, "%.4g to %.4g", bars[k].least + 0.0, bars[k].greatest + 0.0);
        chart_draw_bar(&panel, k, bars[k].least, bars[k].greatest);
        drawn =
            chart_label_line(&panel, k, mnqp_problem_column_name(problem, bars[k].column), ends);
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
        return (scenario_point){NAN, NAN, NAN,
                                result == NULL ? -1 : (int)mnqp_result_status(result)};
    }
    return (scenario_point){mnqp_result_figure(result, MNQP_OBJECTIVE),
                            mnqp_result_figure(result, MNQP_RETURN),
                            mnqp_result_figure(result, MNQP_VOLATILITY), MNQP_OPTIMAL};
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
    const char *name;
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
        const char *name = mnqp_scenarios_name(series->table, number);
        if (kind == FRONTIER) {
            curve[count] = (curve_point){point->volatility, point->mean_return, name};
        } else {
            curve[count] = (curve_point){kind == BY_VALUE ? changes->value : number + 1,
                                         point->objective, name};
        }
        count += isfinite(curve[count].y);
    }
    qsort(curve, (size_t)count, sizeof *curve, kind == FRONTIER ? compare_heights : compare_places);
    return count;
}

static bool draw_curve(const curve_point curve[], int count, curve_kind kind, bool joined,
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
    chart_axis upward = axis_over(kind == FRONTIER ? "return" : "objective", up);
    double left = fmax(84, chart_tick_width(&upward) + 44);
    chart_panel panel = {.stream = stream,
                         .left = left,
                         .width = 910 - left,
                         .x = axis_over(ACROSS[kind], across),
                         .y = upward,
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
    chart_names names = {0};
    bool drawn = true;
    for (int k = 0; drawn && k < count; k += 1 + (count - 1) / MOST_DOT_NAMES) {
        const curve_point *before = &curve[k - (k > 0)], *after = &curve[k + (k + 1 < count)];
        bool rising = (after->x - before->x) * (after->y - before->y) >= 0;
        drawn = chart_name_dot(&panel, &names, curve[k].x, curve[k].y, curve[k].name, rising);
    }
    return drawn;
}

/* A line for each scenario, with its objective or else its status. */
static bool draw_list(const scenario_series *series, FILE *stream)
{
    value_span span = NO_SPAN;
    double widest = 0;
    for (int k = 0; k < series->count; k++) {
        include(&span, series->points[k].objective);
        widest = fmax(widest, label_width(mnqp_scenarios_name(series->table, series->first + k)));
    }
    chart_panel panel = panel_of_lines(axis_over("objective", span), series->count, widest, stream);
    chart_draw_axes(&panel);
    bool drawn = true;
    for (int k = 0; drawn && k < series->count; k++) {
        const scenario_point *point = &series->points[k];
        char remark[REMARK_SIZE];
        if (point->status == MNQP_OPTIMAL) {
            snprintf(remark, sizeof remark, "%.6g", point->objective + 0.0);
            chart_draw_dot(&panel, 0, point->objective, k, false);
        } else {
            snprintf(remark, sizeof remark, "%s",
                     point->status < 0 ? "no answer"
                                       : mnqp_status_name((mnqp_status)point->status));
        }
        drawn = chart_label_line(&panel, k, mnqp_scenarios_name(series->table, series->first + k),
                                 remark);
    }
    return drawn;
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
    bool listed = kind == BY_ORDER && series->count <= MOST_BARS;
    bool drawn = curve != NULL &&
                 chart_begin(output.stream, listed ? BAR_PITCH * (series->count + 1) : PANEL_HEIGHT,
                             kind == FRONTIER && sweep ? "Frontier of " : "Scenarios of ",
                             chart_subject(mnqp_problem_name(series->problem), path), caption);
    drawn = drawn && (listed ? draw_list(series, output.stream)
                             : draw_curve(curve, count, kind, sweep, output.stream));
    free(curve);
    return finish(&output, drawn);
}
