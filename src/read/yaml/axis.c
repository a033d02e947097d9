#include "read/yaml/axis.h"

#include "base/grow.h"

axis axis_named(const char *noun, const name_table *names, int first, int count)
{
    axis made = {.noun = noun, .count = count, .names = names, .first = first};
    for (int k = 0; k < count && !made.digit_names; k++) {
        made.digit_names = cell_whole(span_of(names_get(names, first + k))) >= 0;
    }
    return made;
}

int axis_find(const axis *along, text_span name)
{
    int position = along->names == NULL ? -1 : span_find(along->names, name) - along->first;
    return position >= 0 && position < along->count ? position : -1;
}

text_span axis_label(const axis *along, int position, char number[NUMBER_SIZE])
{
    return span_of(along->names == NULL ? number_format(position + 1, number)
                                        : names_get(along->names, along->first + position));
}

mnqp_code axis_position(const yaml_reader *reader, const axis *along, const doc_node *node,
                        const char *what, int *position)
{
    text_span text = reader_text(reader, node);
    *position = axis_find(along, text);
    if (*position >= 0) {
        return MNQP_OK;
    }
    if (text.length == 0) {
        return reader_expected(reader, node, what, "a name or a position");
    }
    int number = along->digit_names ? -1 : cell_whole(text);
    if (number < 0) {
        const char *hint = strchr(text.text, ':') != NULL ? " (a space must follow the colon)" : "";
        return REFUSE(reader, node, "%s: no %s is named '%.*s'%s", what, along->noun, SHOW(text),
                      hint);
    }
    if (number < 1 || number > along->count) {
        return REFUSE(reader, node, "%s: there is no %s %d; they count from 1 to %d", what,
                      along->noun, number, along->count);
    }
    *position = number - 1;
    return MNQP_OK;
}

mnqp_code axis_begin_set(yaml_reader *reader, const axis *along)
{
    size_t old = reader->stamp_capacity;
    int *stamps = grow_array(reader->stamps, &reader->stamp_capacity, (size_t)along->count + 1,
                             sizeof *stamps);
    if (stamps == NULL) {
        return error_memory(reader->error);
    }
    memset(stamps + old, 0, (reader->stamp_capacity - old) * sizeof *stamps);
    reader->stamps = stamps;
    reader->stamp++;
    return MNQP_OK;
}

bool axis_repeats(yaml_reader *reader, int position)
{
    bool seen = reader->stamps[position] == reader->stamp;
    reader->stamps[position] = reader->stamp;
    return seen;
}

void extent_note(extent *known, int size, bool exact)
{
    if (!known->exact && (exact || size > known->size)) {
        *known = (extent){size, exact};
    }
}
