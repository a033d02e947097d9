#include "cli/plot/chart.h"

#include "cli/plot/labels.h"

#include <math.h>
#include <string.h>

enum { TOP = 84, BELOW = 84, MARGIN = 24, LEGEND_WIDTH = 184, MOST_TICKS = 8, ARROW_LENGTH = 10 };
enum { NAME_HEIGHT = 16, DESCENT = 4, WIDEST_DOT_NAME = 260, DOT_GAP = 7 };

/* The usual size of text over that of the title. */
static const double TITLE_SHARE = 13.0 / 17;

/* From Okabe and Ito's palette, which colour-blind readers can tell apart. */
static const char *const COLOURS[] = {"#0072b2", "#e69f00", "#009e73", "#cc79a7", "#000000"};

static double transform(axis_scale scale, double value)
{
    if (scale == AXIS_LINEAR) {
        return value;
    }
    return scale == AXIS_POWERS_OF_TEN ? log10(value) : log2(value);
}

/* The least of 1, 2 or 5 times a power of ten that is at least `size`. */
static double round_step(double size)
{
    double unit = pow(10, floor(log10(size)));
    if (size <= 2 * unit) {
        return size <= unit ? unit : 2 * unit;
    }
    return size <= 5 * unit ? 5 * unit : 10 * unit;
}

chart_axis chart_fit_axis(const char *label, axis_scale scale, double least, double most)
{
    double low = transform(scale, least);
    double high = transform(scale, most);
    double step = (high - low) / MOST_TICKS;
    step = scale == AXIS_LINEAR && step > 0 ? round_step(step) : fmax(1, ceil(step));
    low = step * floor(low / step);
    return (chart_axis){label, scale, low, fmax(low + step, step * ceil(high / step)), step};
}

/* From 0 at the low end to 1 at the high end, where anything beyond them is drawn. */
static double fraction(const chart_axis *axis, double position)
{
    return fmin(1, fmax(0, (position - axis->low) / (axis->high - axis->low)));
}

static double pixel_x(const chart_panel *panel, double position)
{
    return panel->left + panel->width * fraction(&panel->x, position);
}

static double pixel_y(const chart_panel *panel, double position)
{
    return TOP + panel->height - panel->height * fraction(&panel->y, position);
}

const char *chart_subject(const char *name, const char *path)
{
    const char *slash = strrchr(path, '/');
    if (strcmp(path, "-") == 0 || strncmp(path, "/dev/", strlen("/dev/")) == 0) {
        return name[0] != '\0' ? name : "standard input";
    }
    return slash != NULL ? slash + 1 : path;
}

bool chart_begin(FILE *stream, int panel_height, const char *heading, const char *subject,
                 const char *caption)
{
    int height = TOP + panel_height + BELOW;
    fprintf(stream,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
            "viewBox=\"0 0 %d %d\" font-family=\"sans-serif\" font-size=\"13\">\n"
            "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n"
            "<text x=\"%d\" y=\"%d\" fill=\"#555\" font-size=\"12\">%s</text>\n"
            "<text x=\"%d\" y=\"30\" font-size=\"17\">%s",
            CHART_WIDTH, height, CHART_WIDTH, height, MARGIN, height - 14, caption, MARGIN,
            heading);
    bool written = label_write(
        subject, (CHART_WIDTH - 2 * MARGIN) * TITLE_SHARE - label_width(heading), stream);
    fputs("</text>\n", stream);
    return written;
}

void chart_end(FILE *stream)
{
    fputs("</svg>\n", stream);
}

enum { TICK_SIZE = 24 };

static const char *spell_tick(const chart_axis *axis, double position, char text[TICK_SIZE])
{
    if (axis->scale == AXIS_POWERS_OF_TEN) {
        snprintf(text, TICK_SIZE, "1e%d", (int)position);
    } else {
        snprintf(text, TICK_SIZE, "%g",
                 axis->scale == AXIS_LINEAR ? axis->step * round(position / axis->step) + 0.0
                                            : exp2(position));
    }
    return text;
}

static long last_tick(const chart_axis *axis)
{
    return axis->step > 0 ? lround((axis->high - axis->low) / axis->step) : -1;
}

double chart_tick_width(const chart_axis *axis)
{
    double widest = 0;
    for (long i = 0; i <= last_tick(axis); i++) {
        char text[TICK_SIZE];
        widest =
            fmax(widest, label_width(spell_tick(axis, axis->low + (double)i * axis->step, text)));
    }
    return widest;
}

static void draw_tick(const chart_panel *panel, bool vertical, double position)
{
    const chart_axis *axis = vertical ? &panel->y : &panel->x;
    double x = vertical ? panel->left : pixel_x(panel, position);
    double y = vertical ? pixel_y(panel, position) : TOP + panel->height;
    fprintf(panel->stream,
            "<path d=\"M%.1f %.1f%c%.1f\" stroke=\"#e3e3e3\"/>\n"
            "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">",
            x, y, vertical ? 'h' : 'V', vertical ? panel->width : TOP, vertical ? x - 8 : x,
            vertical ? y + 4 : y + 19, vertical ? "end" : "middle");
    char text[TICK_SIZE];
    fprintf(panel->stream, "%s</text>\n", spell_tick(axis, position, text));
}

static void draw_ticks(const chart_panel *panel, bool vertical)
{
    const chart_axis *axis = vertical ? &panel->y : &panel->x;
    for (long i = 0; i <= last_tick(axis); i++) {
        draw_tick(panel, vertical, axis->low + (double)i * axis->step);
    }
}

void chart_draw_axes(const chart_panel *panel)
{
    draw_ticks(panel, false);
    draw_ticks(panel, true);
    fprintf(
        panel->stream,
        "<rect x=\"%.1f\" y=\"%d\" width=\"%.1f\" height=\"%d\" fill=\"none\" stroke=\"#777\"/>\n"
        "<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%s</text>\n"
        "<text transform=\"translate(%.1f %d) rotate(-90)\" text-anchor=\"middle\">%s</text>\n",
        panel->left, TOP, panel->width, panel->height, panel->left + panel->width / 2,
        TOP + panel->height + 42, panel->x.label,
        panel->left - fmax(54, chart_tick_width(&panel->y) + 16), TOP + panel->height / 2,
        panel->y.label);
}

static double line_width(int series)
{
    return 3.6 - 0.6 * series;
}

void chart_begin_line(const chart_panel *panel, int series, bool faint)
{
    fprintf(
        panel->stream,
        "<polyline fill=\"none\" stroke=\"%s\" stroke-width=\"%.1f\" stroke-linejoin=\"round\"%s"
        " points=\"",
        COLOURS[series], faint ? 1.2 : line_width(series),
        faint ? " stroke-dasharray=\"4 3\"" : "");
}

void chart_add_point(const chart_panel *panel, double x, double y)
{
    fprintf(panel->stream, "%.1f,%.1f ", pixel_x(panel, transform(panel->x.scale, x)),
            pixel_y(panel, transform(panel->y.scale, y)));
}

void chart_end_line(const chart_panel *panel)
{
    fputs("\"/>\n", panel->stream);
}

void chart_draw_dot(const chart_panel *panel, int series, double x, double y, bool hollow)
{
    fprintf(panel->stream,
            "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\" fill=\"%s\" stroke=\"%s\" "
            "stroke-width=\"2\"/>\n",
            pixel_x(panel, transform(panel->x.scale, x)),
            pixel_y(panel, transform(panel->y.scale, y)), line_width(series) + (hollow ? 3 : 0.5),
            hollow ? "none" : COLOURS[series], COLOURS[series]);
}

void chart_draw_bar(const chart_panel *panel, double y, double from, double to)
{
    FILE *stream = panel->stream;
    double height = pixel_y(panel, y), left = pixel_x(panel, from), right = pixel_x(panel, to);
    left += isinf(from) ? ARROW_LENGTH : 0;
    right -= isinf(to) ? ARROW_LENGTH : 0;
    fprintf(stream, "<path d=\"M%.1f %.1fH%.1f\" stroke=\"%s\" stroke-width=\"8\"/>\n", left,
            height, right, COLOURS[0]);
    for (int way = -1; way <= 1; way += 2) {
        if (isinf(way < 0 ? from : to)) {
            fprintf(stream, "<path d=\"M%.1f %.1fv16l%d -8z\" fill=\"%s\"/>\n",
                    way < 0 ? left : right, height - 8, way * ARROW_LENGTH, COLOURS[0]);
        }
    }
}

bool chart_label_line(const chart_panel *panel, double y, const char *name, const char *remark)
{
    double height = pixel_y(panel, y) + 4;
    fprintf(panel->stream,
            "<text x=\"%.1f\" y=\"%.1f\" fill=\"#555\">%s</text>\n"
            "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"end\">",
            panel->left + panel->width + 10, height, remark, panel->left - 10, height);
    bool written = label_write(name, panel->left - CHART_NAME_MARGIN, panel->stream);
    fputs("</text>\n", panel->stream);
    return written;
}

static bool is_free(const chart_panel *panel, const chart_names *names, chart_box box)
{
    bool clear = box.left >= panel->left && box.right <= panel->left + panel->width &&
                 box.top >= TOP - NAME_HEIGHT &&
                 box.top + NAME_HEIGHT - DESCENT <= TOP + panel->height;
    for (int k = 0; clear && k < names->count; k++) {
        const chart_box *other = &names->boxes[k];
        clear = box.right < other->left || other->right < box.left ||
                fabs(box.top - other->top) >= NAME_HEIGHT;
    }
    return clear;
}

bool chart_name_dot(const chart_panel *panel, chart_names *names, double x, double y,
                    const char *name, bool rising)
{
    double width = fmin(label_width(name), WIDEST_DOT_NAME);
    for (int corner = 0; corner < 4 && names->count < MOST_DOT_NAMES; corner++) {
        bool right = corner % 2 == 0, below = (right == rising) == (corner < 2);
        double left = pixel_x(panel, x) + (right ? DOT_GAP : -DOT_GAP - width);
        chart_box box = {left, left + width, pixel_y(panel, y) + (below ? 2 : -2 - NAME_HEIGHT)};
        if (is_free(panel, names, box)) {
            names->boxes[names->count++] = box;
            fprintf(panel->stream, "<text x=\"%.1f\" y=\"%.1f\" fill=\"#333\" text-anchor=\"%s\">",
                    right ? box.left : box.right, box.top + NAME_HEIGHT - DESCENT,
                    right ? "start" : "end");
            bool written = label_write(name, WIDEST_DOT_NAME, panel->stream);
            fputs("</text>\n", panel->stream);
            return written;
        }
    }
    return true;
}

void chart_draw_legend(FILE *stream, int series, const char *name, const char *remark)
{
    int left = MARGIN + series * LEGEND_WIDTH;
    fprintf(stream,
            "<path d=\"M%d 56h22\" stroke=\"%s\" stroke-width=\"%.1f\"/>\n"
            "<text x=\"%d\" y=\"60\">%s: %s</text>\n",
            left, COLOURS[series], line_width(series), left + 28, name, remark);
}
