/* Line charts in SVG. */
#ifndef CLI_PLOT_CHART_H
#define CLI_PLOT_CHART_H

#include <stdbool.h>
#include <stdio.h>

/* In pixels. A chart is as high as its panels, and a margin above and below. */
enum { CHART_WIDTH = 960, PANEL_HEIGHT = 312 };

typedef enum { AXIS_LINEAR, AXIS_POWERS_OF_TEN, AXIS_POWERS_OF_TWO } axis_scale;

/* On an axis of powers, `low`, `high` and `step` are exponents. A step of 0 gives no ticks. */
typedef struct {
    const char *label;
    axis_scale scale;
    double low, high, step;
} chart_axis;

typedef struct {
    FILE *stream;
    double left, width; /* in pixels */
    chart_axis x, y;
    int height;
} chart_panel;

/* An axis with round ticks that covers the values from `least` to `most`. */
chart_axis chart_fit_axis(const char *label, axis_scale scale, double least, double most);

/* What a title calls a problem: its file's name without the folders, which could fill the title. */
const char *chart_subject(const char *name, const char *path);

/* The title is `heading`, then `subject`, which may be any bytes. False if out of memory. */
bool chart_begin(FILE *stream, int panel_height, const char *heading, const char *subject,
                 const char *caption);
void chart_end(FILE *stream);

/* Of the widest number along the axis. */
double chart_tick_width(const chart_axis *axis);

void chart_draw_axes(const chart_panel *panel);

/* Each series has its own colour and width, so that lines stay visible where they coincide. */
void chart_begin_line(const chart_panel *panel, int series, bool faint);
void chart_add_point(const chart_panel *panel, double x, double y);
void chart_end_line(const chart_panel *panel);
void chart_draw_dot(const chart_panel *panel, int series, double x, double y, bool hollow);

/* A bar at the height y. An infinite end is an arrow. */
void chart_draw_bar(const chart_panel *panel, double y, double from, double to);

/* A name to the left of the panel at the height y, and a remark to its right. The name has all the
 * room there but this margin. False if out of memory. */
enum { CHART_NAME_MARGIN = 20 };
bool chart_label_line(const chart_panel *panel, double y, const char *name, const char *remark);

typedef struct {
    double left, right, top;
} chart_box;

/* The names that stand beside dots. Start it zeroed. */
enum { MOST_DOT_NAMES = 40 };
typedef struct {
    int count;
    chart_box boxes[MOST_DOT_NAMES];
} chart_names;

/* Names a dot, unless other names leave no room. It prefers the sides that a line through the dot
 * leaves free. False if out of memory. */
bool chart_name_dot(const chart_panel *panel, chart_names *names, double x, double y,
                    const char *name, bool rising);

void chart_draw_legend(FILE *stream, int series, const char *name, const char *remark);

#endif
