#include "read/yaml/placing.h"

#include <stdlib.h>

#include "read/table/pairing.h"

/* A side that was taken in order. An axis remembers its first, and its first with names. */
typedef struct placed_side {
    struct placed_side *next;
    axis along;
    sheet_side side;
} placed_side;

static const placed_side *find_placed(const yaml_reader *reader, const axis *along, bool named)
{
    const placed_side *found = NULL;
    for (const placed_side *placed = reader->placed; placed != NULL; placed = placed->next) {
        const axis *other = &placed->along;
        if (other->owner == along->owner && other->first == along->first &&
            other->count == along->count && strcmp(other->noun, along->noun) == 0 &&
            (!named || side_names(placed->side) != NULL)) {
            found = placed;
        }
    }
    return found;
}

static mnqp_code remember(yaml_reader *reader, const axis *along, sheet_side side)
{
    placed_side *placed = malloc(sizeof *placed);
    if (placed == NULL) {
        return error_memory(reader->error);
    }
    *placed = (placed_side){reader->placed, *along, side};
    reader->placed = placed;
    return MNQP_OK;
}

void placing_free(placed_side *placed)
{
    while (placed != NULL) {
        placed_side *next = placed->next;
        free(placed);
        placed = next;
    }
}

/* Variables that are only numbered take a table in order, unless it uses their names. */
static bool goes_by_name(sheet_side side, const axis *along)
{
    if (side_names(side) == NULL || along->names == NULL) {
        return false;
    }
    bool used = !along->numbered;
    for (int k = 0; k < side_count(side) && !used; k++) {
        used = axis_find(along, span_of(side_names(side)[k])) >= 0;
    }
    return used;
}

static mnqp_code place_by_name(yaml_reader *reader, sheet_side side, const char *what,
                               const axis *along, int positions[])
{
    TRY(axis_begin_set(reader, along));
    for (int k = 0; k < side_count(side); k++) {
        text_span name = span_of(side_names(side)[k]);
        positions[k] = axis_find(along, name);
        if (positions[k] < 0 || axis_repeats(reader, positions[k])) {
            return error_at(reader->error, side.path, side_line(side, k), 0, "%s: '%.*s' %s %s",
                            what, SHOW(name),
                            positions[k] < 0 ? "is not the name of a" : "is a repeated",
                            along->noun);
        }
    }
    return MNQP_OK;
}

static mnqp_code place_by_label(const yaml_reader *reader, sheet_side side, const axis *along,
                                bool complete, int positions[], bool *matched)
{
    const placed_side *labelled =
        side_names(side) == NULL ? NULL : find_placed(reader, along, true);
    if (labelled == NULL) {
        return MNQP_OK;
    }
    bool of_records = along->owner != NULL && side.of_rows && labelled->side.of_rows;
    pairing sides = {labelled->side,  side,         of_records, complete || of_records,
                     reader->options, reader->error};
    return pairing_by_name(&sides, positions, matched);
}

static mnqp_code place_in_order(yaml_reader *reader, sheet_side side, const axis *along,
                                int positions[])
{
    for (int k = 0; k < along->count; k++) {
        positions[k] = k;
    }
    const placed_side *first = find_placed(reader, along, false);
    if (first != NULL && first->side.table != side.table) {
        TRY(pairing_in_order(&(pairing){.first = first->side,
                                        .second = side,
                                        .options = reader->options,
                                        .error = reader->error}));
    }
    bool first_named = side_names(side) != NULL && find_placed(reader, along, true) == NULL;
    return first == NULL || first_named ? remember(reader, along, side) : MNQP_OK;
}

mnqp_code placing_find(yaml_reader *reader, const loaded_file *file, const char *what, bool of_rows,
                       const axis *along, bool complete, int positions[])
{
    sheet_side side = {&file->table, file->path, of_rows};
    bool matched = goes_by_name(side, along);
    TRY(matched ? place_by_name(reader, side, what, along, positions)
                : place_by_label(reader, side, along, complete, positions, &matched));
    if (side_count(side) != along->count && (complete || !matched)) {
        return REFUSE(reader, file->node, "%s: wrong length: %s has %d %s of numbers, for %d %ss",
                      what, file->path, side_count(side), of_rows ? "rows" : "columns",
                      along->count, along->noun);
    }
    return matched ? MNQP_OK : place_in_order(reader, side, along, positions);
}
