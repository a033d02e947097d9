/* What the positions of a vector, or of one side of a matrix, stand for. */
#ifndef READ_YAML_AXIS_H
#define READ_YAML_AXIS_H

#include "base/number.h"
#include "read/yaml/reader.h"

typedef struct {
    const char *noun; /* "variable" */
    int count;
    const name_table *names; /* NULL if the positions have none */
    int first;               /* the number in `names` of position 0 */
    bool numbered;           /* the names are only x1, x2, ... */
    const void *owner;       /* tells it from other axes with this noun; NULL for variables */
    bool digit_names;        /* a name is a whole number, so no number means a position */
} axis;

static inline axis axis_unnamed(const char *noun, int count, const void *owner)
{
    return (axis){.noun = noun, .count = count, .owner = owner};
}

/* What a matrix must be like. */
typedef struct {
    const char *what;
    axis rows, columns;
    bool symmetric; /* then both axes are the same, and `entries` gives one triangle */
    bool complete;  /* the headings of a file must name every column */
} matrix_rule;

/* Consecutive names of a table. */
axis axis_named(const char *noun, const name_table *names, int first, int count);

/* -1 if no position has the name. */
int axis_find(const axis *along, text_span name);

/* For messages: the name of a position, or its number from 1. */
text_span axis_label(const axis *along, int position, char number[NUMBER_SIZE]);

/* The position that a node gives by its name, or by its number from 1. */
mnqp_code axis_position(const yaml_reader *reader, const axis *along, const doc_node *node,
                        const char *what, int *position);

/* Begins a set of positions; axis_repeats then adds one, and says whether it was there. */
mnqp_code axis_begin_set(yaml_reader *reader, const axis *along);
bool axis_repeats(yaml_reader *reader, int position);

/* A size that is gathered from several values. The first exact one holds; failing that, the
 * largest position that was used. A zeroed struct knows nothing. */
typedef struct {
    int size;
    bool exact;
} extent;

void extent_note(extent *known, int size, bool exact);

#endif
