/* The index arrays that take the data to the factor, and each part of the factor to the later ones.
 */
#include "base/products.h"
#include "linalg/kkt/kkt_parts.h"

#include <limits.h>

/* Columns are sorted by length only among this many neighbours, which share the cache. Longer ones
 * than the most gain nothing by it. */
enum { SORTED_WINDOW = 2048, MOST_SORTED_LENGTH = 32 };

static int length_key(const csc_matrix *matrix, int column)
{
    int most = MOST_SORTED_LENGTH;
    return column_length(matrix, column) < most ? column_length(matrix, column) : most;
}

/* Sorts the listed columns by length, so that the processor can predict the loops. */
static void sort_by_length(const csc_matrix *matrix, int columns[], int count)
{
    for (int from = 0; from < count; from += SORTED_WINDOW) {
        int window[SORTED_WINDOW];
        int tally[MOST_SORTED_LENGTH + 2] = {0};
        int size = count - from < SORTED_WINDOW ? count - from : SORTED_WINDOW;
        for (int k = 0; k < size; k++) {
            window[k] = columns[from + k];
            tally[length_key(matrix, window[k]) + 1]++;
        }
        for (int key = 0; key < MOST_SORTED_LENGTH; key++) {
            tally[key + 1] += tally[key];
        }
        for (int k = 0; k < size; k++) {
            columns[from + tally[length_key(matrix, window[k])]++] = window[k];
        }
    }
}

/* All rows of a column are ancestors of its first. If that is in the trunk, any part will do. */
static int part_of_column(const kkt_system *kkt, int j)
{
    int first = kkt->nodes;
    for (int p = kkt->a->start[j]; p < kkt->a->start[j + 1]; p++) {
        int k = kkt->place[kkt->columns + kkt->a->index[p]];
        first = k < first ? k : first;
    }
    return first < kkt->layout.trunk ? layout_part_of(&kkt->layout, first)
                                     : (int)((long long)j * kkt->layout.parts / kkt->columns);
}

static bool arrange_eliminated(kkt_system *kkt, int count, int *part)
{
    int parts = kkt->layout.parts;
    kkt->eliminated = POOL_ARRAY(&kkt->pool, int, count + 1);
    if (kkt->eliminated == NULL) {
        return false;
    }
    for (int j = 0; parts > 1 && j < kkt->columns; j++) {
        part[j] = kkt->place[j] < 0 ? part_of_column(kkt, j) : 0;
    }
    for (int p = 0; p < parts; p++) {
        int first = kkt->first_dropped[p];
        int end = first;
        for (int j = 0; j < kkt->columns; j++) {
            kkt->eliminated[end] = j;
            end += kkt->place[j] < 0 && part[j] == p;
        }
        sort_by_length(kkt->a, kkt->eliminated + first, end - first);
        kkt->first_dropped[p + 1] = end;
    }
    return true;
}

static bool find_runs_and_slots(kkt_system *kkt)
{
    const csc_matrix *dropped = &kkt->dropped;

    kkt->dropped_slot = kkt->layout.parts == 1
                            ? dropped->index
                            : POOL_COPY(&kkt->pool, int, dropped->index, csc_entries(dropped));
    if (kkt->dropped_slot == NULL) {
        return false;
    }
    for (int part = 1; part < kkt->layout.parts; part++) {
        int end = dropped->start[kkt->first_dropped[part + 1]];
        for (int p = dropped->start[kkt->first_dropped[part]]; p < end; p++) {
            kkt->dropped_slot[p] = layout_slot(&kkt->layout, dropped->index[p], part);
        }
    }
    return layout_find_runs(dropped->start, kkt->first_dropped, kkt->layout.parts, &kkt->runs,
                            &kkt->pool);
}

/* Going through the rows in pivot order leaves each column sorted. */
static bool gather_dropped(kkt_system *kkt, memory_pool *scratch)
{
    csc_matrix *dropped = &kkt->dropped;
    int count = kkt->columns + kkt->rows - kkt->nodes;
    int *next = POOL_ARRAY(scratch, int, kkt->columns);
    if (next == NULL || !arrange_eliminated(kkt, count, next)) {
        return false;
    }
    int entries = 0;
    for (int j = 0; j < count; j++) {
        next[kkt->eliminated[j]] = entries;
        entries += column_length(kkt->a, kkt->eliminated[j]);
    }
    if (!csc_new(dropped, kkt->nodes, count, entries, &kkt->pool)) {
        return false;
    }
    for (int j = 0; j < count; j++) {
        dropped->start[j] = next[kkt->eliminated[j]];
    }
    dropped->start[count] = entries;
    for (int k = 0; count > 0 && k < kkt->nodes; k++) {
        int row = kkt->unknown[k] - kkt->columns;
        int end = row < 0 ? 0 : kkt->at->start[row + 1];
        for (int p = row < 0 ? 0 : kkt->at->start[row]; p < end; p++) {
            int j = kkt->at->index[p];
            if (kkt->place[j] < 0) {
                dropped->index[next[j]] = k;
                dropped->value[next[j]++] = kkt->at->value[p];
            }
        }
    }
    return find_runs_and_slots(kkt);
}

/* Entry (i, k) of the factor is at offset[i] plus the result. Call it for each k in turn. */
static int map_column(const factor_layout *layout, int k, int *offset)
{
    if (k < layout->thin) {
        for (int p = layout->thin_start[k]; p < layout->thin_start[k + 1]; p++) {
            offset[layout->row[p]] = p;
        }
        return 0;
    }
    const supernode *node = &layout->super[layout->super_of[k]];
    for (int i = 0; k == node->first && i < node->height; i++) {
        offset[layout->row[node->row_start + i]] = strip_offset(i, node->width);
    }
    return node->value_start + (k - node->first) * STRIP;
}

/* An entry of a column, the number of entries after it, and the number of its first pair. */
typedef struct {
    int entry;
    short later, part;
    size_t pair;
} pair_link;

/* The pairs of entries in some columns, by the row of the upper entry and then by part. */
typedef struct {
    const int *column_start, *index, *first_column;
    pair_targets *pairs;
    int *start;
    pair_link *link;
    double spilt; /* a bound on its spills */
} pair_links;

/* The entries of a column that have pairs end here. A long column is left to the supernodes. */
static int end_of_links(const pair_links *links, int j)
{
    int end = links->column_start[j + 1];
    return end - links->column_start[j] <= SHORT_MOST ? end - 1 : 0;
}

static size_t fill_links(const factor_layout *layout, pair_links *links)
{
    size_t pairs = 0;
    for (int part = 0; part < layout->parts; part++) {
        links->pairs->first[part] = pairs;
        for (int j = links->first_column[part]; j < links->first_column[part + 1]; j++) {
            for (int p = links->column_start[j], end = end_of_links(links, j); p < end; p++) {
                int row = links->index[p];
                links->link[links->start[row + 1]++] =
                    (pair_link){p, (short)(end - p), (short)part, pairs};
                pairs += (size_t)(end - p);
                if (part > 0 && row >= layout->trunk) {
                    links->spilt += end - p;
                }
            }
        }
    }
    return pairs;
}

static bool link_pairs(kkt_system *kkt, pair_links *links, memory_pool *scratch)
{
    int *start = links->start = POOL_ARRAY(scratch, int, kkt->nodes + 2);
    if (start == NULL) {
        return false;
    }
    for (int j = 0; j < links->first_column[kkt->layout.parts]; j++) {
        for (int p = links->column_start[j], end = end_of_links(links, j); p < end; p++) {
            start[links->index[p] + 2]++;
        }
    }
    for (int k = 0; k < kkt->nodes; k++) {
        start[k + 2] += start[k + 1];
    }
    links->link = POOL_ARRAY(scratch, pair_link, start[kkt->nodes + 1]);
    if (links->link == NULL) {
        return false;
    }
    links->pairs->target = POOL_ARRAY(&kkt->pool, int, fill_links(&kkt->layout, links));
    return links->pairs->target != NULL;
}

static void locate_pairs(const pair_links *links, int k, int base, const int *offset)
{
    for (int l = links->start[k]; l < links->start[k + 1]; l++) {
        pair_link link = links->link[l];
        int *target = links->pairs->target + link.pair;
        for (int i = 0; i < link.later; i++) {
            target[i] = base + offset[links->index[link.entry + 1 + i]];
        }
    }
}

/* Gives each later part one spill for each entry that it changes in column k of the trunk.
 * `spill_of` is by row, and counts from 1. */
static void divert_pairs(kkt_system *kkt, const pair_links *links, int k, int *spill_of)
{
    int earlier = 0;
    for (int l = links->start[k], part = 0; l < links->start[k + 1]; l++) {
        pair_link link = links->link[l];
        earlier = link.part != part ? kkt->spills : earlier;
        part = link.part;
        for (int i = 0; part > 0 && i < link.later; i++) {
            int *target = &links->pairs->target[link.pair + (size_t)i];
            int *spill = &spill_of[links->index[link.entry + 1 + i]];
            if (*spill <= earlier) {
                kkt->spill_target[kkt->spills++] = *target;
                *spill = kkt->spills;
            }
            *target = (int)kkt->layout.values + *spill - 1;
        }
    }
}

static bool find_spills(kkt_system *kkt, const pair_links *thin, const pair_links *dropped,
                        memory_pool *scratch)
{
    double most =
        smaller(thin->spilt + dropped->spilt, 2.0 * kkt->layout.parts * kkt->layout.values);
    int *spill_of = POOL_ARRAY(scratch, int, most > 0 ? kkt->nodes : 0);
    kkt->spill_target = kkt->layout.values + most < INT_MAX ? POOL_ARRAY(scratch, int, most) : NULL;
    if (spill_of == NULL || kkt->spill_target == NULL) {
        return false;
    }
    for (int k = kkt->layout.trunk; k < kkt->nodes; k++) {
        divert_pairs(kkt, thin, k, spill_of);
        divert_pairs(kkt, dropped, k, spill_of);
    }
    kkt->spill_target = POOL_COPY(&kkt->pool, int, kkt->spill_target, kkt->spills);
    return kkt->spill_target != NULL;
}

/* Takes the entries of a column of the data whose nodes, place[index], come after k. */
static void locate_kept(kkt_system *kkt, const csc_matrix *matrix, int column, const int *place,
                        int k, int base, const int *offset)
{
    double sign = matrix == kkt->q ? -1 : 1;
    for (int p = matrix->start[column]; p < matrix->start[column + 1]; p++) {
        int i = place[matrix->index[p]];
        if (i > k) {
            kkt->kept_target[kkt->kept_entries] = base + offset[i];
            kkt->kept_value[kkt->kept_entries++] = sign * matrix->value[p];
        }
    }
}

static bool locate_entries(kkt_system *kkt, memory_pool *scratch)
{
    const factor_layout *layout = &kkt->layout;
    size_t kept = (size_t)(csc_entries(kkt->a) - csc_entries(&kkt->dropped));
    kept += kkt_is_definite(kkt) ? 0 : (size_t)csc_entries(kkt->q) / 2;
    kkt->kept_target = POOL_ARRAY(&kkt->pool, int, kept);
    kkt->kept_value = POOL_ARRAY(&kkt->pool, double, kept);
    int *offset = POOL_ARRAY(scratch, int, kkt->nodes);
    pair_links thin = {.column_start = layout->thin_start,
                       .index = layout->row,
                       .first_column = layout->first_thin,
                       .pairs = &kkt->thin_pairs};
    pair_links dropped = {.column_start = kkt->dropped.start,
                          .index = kkt->dropped.index,
                          .first_column = kkt->first_dropped,
                          .pairs = &kkt->short_pairs};
    if (offset == NULL || kkt->pool.failed || !link_pairs(kkt, &thin, scratch) ||
        !link_pairs(kkt, &dropped, scratch)) {
        return false;
    }
    for (int k = 0; k < kkt->nodes; k++) {
        int base = map_column(layout, k, offset);
        int unknown = kkt->unknown[k];
        locate_pairs(&thin, k, base, offset);
        locate_pairs(&dropped, k, base, offset);
        if (unknown < kkt->columns) {
            locate_kept(kkt, kkt->a, unknown, kkt->place + kkt->columns, k, base, offset);
            locate_kept(kkt, kkt->q, unknown, kkt->place, k, base, offset);
        } else if (kept > 0) {
            locate_kept(kkt, kkt->at, unknown - kkt->columns, kkt->place, k, base, offset);
        }
    }
    return find_spills(kkt, &thin, &dropped, scratch);
}

/* Cuts rows `from` to `end` of a source by the supernodes that own them. The pieces are counted
 * while the lists have no room yet, and stored once they have. */
static void cut_source(const factor_layout *layout, int source, const int *rows, int from, int end,
                       update_lists *lists)
{
    for (int to = from; from < end; from = to) {
        int s = layout->super_of[rows[from]];
        while (to < end && rows[to] < layout->super[s].first + layout->super[s].width) {
            to++;
        }
        if (lists->update == NULL) {
            lists->start[s + 2]++;
        } else {
            lists->update[lists->start[s + 1]++] = (block_update){source, from, to};
        }
    }
}

static void cut_supernodes(const kkt_system *kkt, update_lists *lists)
{
    const factor_layout *layout = &kkt->layout;
    for (int s = 0; s < layout->supernodes; s++) {
        const supernode *node = &layout->super[s];
        cut_source(layout, s, layout->row + node->row_start, node->width, node->height, lists);
    }
}

static void cut_long_columns(const kkt_system *kkt, update_lists *lists)
{
    const csc_matrix *dropped = &kkt->dropped;
    for (int j = 0; j < dropped->columns; j++) {
        if (column_length(dropped, j) > SHORT_MOST) {
            cut_source(&kkt->layout, j, dropped->index, dropped->start[j], dropped->start[j + 1],
                       lists);
        }
    }
}

static bool list_updates(kkt_system *kkt, void cut(const kkt_system *, update_lists *),
                         update_lists *lists)
{
    int count = kkt->layout.supernodes;
    lists->start = POOL_ARRAY(&kkt->pool, int, count + 2);
    if (lists->start == NULL) {
        return false;
    }
    cut(kkt, lists);
    for (int s = 0; s < count; s++) {
        lists->start[s + 2] += lists->start[s + 1];
    }
    lists->update = POOL_ARRAY(&kkt->pool, block_update, lists->start[count + 1]);
    if (lists->update != NULL) {
        cut(kkt, lists);
    }
    return lists->update != NULL;
}

bool kkt_index(kkt_system *kkt)
{
    memory_pool scratch = {0};
    bool done = gather_dropped(kkt, &scratch);
    pool_release(&scratch);
    done = done && locate_entries(kkt, &scratch);
    pool_release(&scratch);
    kkt->finished = POOL_ARRAY(&kkt->pool, atomic_bool, kkt->layout.supernodes);
    return done && kkt->finished != NULL &&
           list_updates(kkt, cut_long_columns, &kkt->from_columns) &&
           list_updates(kkt, cut_supernodes, &kkt->from_supernodes);
}
