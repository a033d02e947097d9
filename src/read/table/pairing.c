#include "read/table/pairing.h"

#include "base/error.h"
#include "model/options.h"

static bool are_identical(const pairing *sides)
{
    const char *const *first = side_names(sides->first), *const *second = side_names(sides->second);
    int count = side_count(sides->first), k = 0;
    while (count == side_count(sides->second) && k < count && strcmp(first[k], second[k]) == 0) {
        k++;
    }
    return k == count && count == side_count(sides->second);
}

/* As the default index of pandas does, or the row names of R. */
static bool only_counts(sheet_side side)
{
    int start = cell_whole(span_of(side_names(side)[0])), k = 0;
    while (k < side_count(side) && cell_whole(span_of(side_names(side)[k])) == start + k) {
        k++;
    }
    return (start == 0 || start == 1) && k == side_count(side);
}

static mnqp_code refuse_label(const pairing *sides, bool of_first, int k, const char *fault)
{
    sheet_side side = of_first ? sides->first : sides->second;
    return error_at(sides->error, side.path, side_line(side, k), 0,
                    "the label '%.*s' %s %s; the two are matched by label, unless {file: ..., "
                    "labels: false} takes the rows in order",
                    SHOW(span_of(side_names(side)[k])), fault,
                    of_first ? sides->second.path : sides->first.path);
}

#define REPEATED "is repeated, and the labels differ from those of"

/* Sets *repeat to the first name that an earlier one has too, or -1. */
static mnqp_code gather(const pairing *sides, name_table *names, int *repeat)
{
    *repeat = -1;
    for (int k = 0; k < side_count(sides->first); k++) {
        const char *name = side_names(sides->first)[k];
        bool added = false;
        if (names_intern(names, name, strlen(name), &added) < 0) {
            return error_memory(sides->error);
        }
        *repeat = added || *repeat >= 0 ? *repeat : k;
    }
    return MNQP_OK;
}

static mnqp_code check_matches(const pairing *sides, const int positions[], bool taken[])
{
    for (int k = 0; k < side_count(sides->second); k++) {
        if (positions[k] < 0 || taken[positions[k]]) {
            return refuse_label(sides, false, k, positions[k] < 0 ? "is not in" : REPEATED);
        }
        taken[positions[k]] = true;
    }
    for (int k = 0; sides->complete && k < side_count(sides->first); k++) {
        if (!taken[k]) {
            return refuse_label(sides, true, k, "is not in");
        }
    }
    return MNQP_OK;
}

static mnqp_code match(const pairing *sides, name_table *names, bool taken[], int positions[],
                       bool *matched)
{
    int repeat = -1;
    TRY(gather(sides, names, &repeat));
    for (int k = 0; k < side_count(sides->second); k++) {
        positions[k] = span_find(names, span_of(side_names(sides->second)[k]));
        *matched = *matched || positions[k] >= 0;
    }
    if (!*matched && !sides->must_share) {
        return MNQP_OK;
    }
    if (!*matched && only_counts(sides->first) != only_counts(sides->second)) {
        options_log(sides->options, MNQP_LOG_WARNING,
                    "%s and %s have no label in common, but one only numbers its rows; they are "
                    "paired in order",
                    sides->first.path, sides->second.path);
        return MNQP_OK;
    }
    return repeat >= 0 ? refuse_label(sides, true, repeat, REPEATED)
                       : check_matches(sides, positions, taken);
}

mnqp_code pairing_by_name(const pairing *sides, int positions[], bool *matched)
{
    *matched = are_identical(sides);
    if (*matched) {
        for (int k = 0; k < side_count(sides->second); k++) {
            positions[k] = k;
        }
        return MNQP_OK;
    }
    name_table names = {0};
    memory_pool pool = {0};
    bool *taken = POOL_ARRAY(&pool, bool, side_count(sides->first));
    mnqp_code code = taken == NULL ? error_memory(sides->error)
                                   : match(sides, &names, taken, positions, matched);
    names_free(&names);
    pool_release(&pool);
    return code;
}

static long place_of(sheet_side side, int k)
{
    return side.of_rows && side.table->places != NULL ? side.table->places[k] : k;
}

mnqp_code pairing_in_order(const pairing *sides)
{
    sheet_side first = sides->first, second = sides->second;
    int count = side_count(first), k = 0;
    while (k < count && place_of(first, k) == place_of(second, k)) {
        k++;
    }
    if (k == count) {
        return MNQP_OK;
    }
    bool in_first = place_of(first, k) > place_of(second, k);
    sheet_side gapped = in_first ? first : second, other = in_first ? second : first;
    /* Rows that were left empty for want of a value keep the tables level; spacing does not. */
    bool level = place_of(first, count - 1) == place_of(second, count - 1) ||
                 (other.of_rows && first.table->place_count == second.table->place_count);
    if (level) {
        return error_at(sides->error, gapped.path, side_line(gapped, k), 0,
                        "an empty row stands above this one, and %s has one elsewhere, so the rows "
                        "cannot be paired in order; remove each such row from both, or label them",
                        other.path);
    }
    options_log(sides->options, MNQP_LOG_WARNING,
                "%s:%ld: an empty row above this one is skipped, and the rest are paired in order "
                "with those of %s, which has none there",
                gapped.path, side_line(gapped, k), other.path);
    return MNQP_OK;
}
