/* Names in a chart. Widths are in pixels at the usual size of its text. */
#ifndef CLI_PLOT_LABELS_H
#define CLI_PLOT_LABELS_H

#include <stdbool.h>
#include <stdio.h>

/* The viewer chooses the font, so this is generous: it fits DejaVu Sans, the widest usual one. */
double label_width(const char *text);

/* Any bytes, as the content of an element. Text that is wider than `room` loses its middle, since
 * names that share a start often differ at the end. False if out of memory. */
bool label_write(const char *text, double room, FILE *stream);

#endif
