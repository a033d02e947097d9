#include "cli/plot/chart.h"

#include "mnqp.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { TOP = 84, BELOW = 84, MARGIN = 24, LEGEND_WIDTH = 184, MOST_TICKS = 8, ARROW_LENGTH = 10 };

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

/* The library leaves well-formed UTF-8 without control characters; XML's own signs go here. */
static bool write_content(const char *text, FILE *stream)
{
    char *safe = NULL;
    size_t length = 0;
    FILE *memory = open_memstream(&safe, &length);
    if (memory == NULL) {
        return false;
    }
    mnqp_text_write(text, MNQP_TEXT, memory);
    bool converted = !ferror(memory);
    converted = fclose(memory) == 0 && converted;
    for (size_t i = 0; converted && i < length; i++) {
        if (strchr("<>&\"'", safe[i]) != NULL) {
            fprintf(stream, "&#%d;", safe[i]);
        } else {
            fputc(safe[i], stream);
        }
    }
    free(safe);
    return converted;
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
    bool written = write_content(subject, stream);
    fputs("</text>\n", stream);
    return written;
}

void chart_end(FILE *stream)
{
    fputs("</svg>\n", stream);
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
    if (axis->scale == AXIS_POWERS_OF_TEN) {
        fprintf(panel->stream, "1e%d</text>\n", (int)position);
    } else {
        fprintf(panel->stream, "%g</text>\n",
                axis->scale == AXIS_LINEAR ? axis->step * round(position / axis->step) + 0.0
                                           : exp2(position));
    }
}

static void draw_ticks(const chart_panel *panel, bool vertical)
{
    const chart_axis *axis = vertical ? &panel->y : &panel->x;
    long count = axis->step > 0 ? lround((axis->high - axis->low) / axis->step) : -1;
    for (long i = 0; i <= count; i++) {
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
        TOP + panel->height + 42, panel->x.label, panel->left - 54, TOP + panel->height / 2,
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

bool chart_draw_bar(const chart_panel *panel, double y, const char *label, double from, double to)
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
    fprintf(stream,
            "<text x=\"%.1f\" y=\"%.1f\" fill=\"#555\">%.4g to %.4g</text>\n"
            "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"end\">",
            panel->left + panel->width + 10, height + 4, from + 0.0, to + 0.0, panel->left - 10,
            height + 4);
    bool written = write_content(label, stream);
    fputs("</text>\n", stream);
    return written;
}

void chart_draw_legend(FILE *stream, int series, const char *name, const char *remark)
{
    int left = MARGIN + series * LEGEND_WIDTH;
    fprintf(stream,
            "<path d=\"M%d 56h22\" stroke=\"%s\" stroke-width=\"%.1f\"/>\n"
            "<text x=\"%d\" y=\"60\">%s: %s</text>\n",
            left, COLOURS[series], line_width(series), left + 28, name, remark);
}
