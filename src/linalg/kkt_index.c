/* The index arrays that take the data to the factor, and each part of the factor to the later ones.
 */
#include "linalg/kkt_parts.h"
#include "linalg/products.h"

#include <limits.h>

/* Columns are sorted by length only among this many neighbours, which share the cache. */
enum { WINDOW = 4096 };

/* A task for a thread has at least this share of one thread's flops, unless it is one supernode. */
static const double TASK_SHARE = 0.02;

/* Lists the eliminated columns, the short ones first. */
static bool arrange_eliminated(kkt_system *kkt, int count, memory_pool *scratch)
{
    int *length = POOL_ARRAY(scratch, int, kkt->columns);
    int *window = POOL_ARRAY(scratch, int, count < WINDOW ? count : WINDOW);
    kkt->eliminated = POOL_ARRAY(&kkt->pool, int, count);
    if (scratch->failed || kkt->pool.failed) {
        return false;
    }
    int tally[SHORT_MOST + 2];
    int last = count;
    for (int j = 0; j < kkt->columns;) {
        int found = 0;
        for (; j < kkt->columns && found < WINDOW; j++) {
            length[j] = column_length(kkt->a, j);
            if (kkt->place[j] < 0 && length[j] <= SHORT_MOST) {
                window[found++] = j;
            } else if (kkt->place[j] < 0) {
                kkt->eliminated[--last] = j;
            }
        }
        sort_by_key(window, found, length, SHORT_MOST + 1, kkt->eliminated + kkt->short_columns,
                    tally);
        kkt->short_columns += found;
    }
    return true;
}

static bool find_runs(kkt_system *kkt)
{
    int most = (kkt->short_columns / WINDOW + 1) * (SHORT_MOST + 1);
    column_run *runs = kkt->column_runs = POOL_ARRAY(&kkt->pool, column_run, most);
    for (int j = 0; runs != NULL && j < kkt->short_columns; j++) {
        int length = column_length(&kkt->dropped, j);
        if (j % WINDOW == 0 || length != runs[kkt->runs - 1].length) {
            runs[kkt->runs++] = (column_run){j, j, length};
        }
        runs[kkt->runs - 1].end++;
    }
    return runs != NULL;
}

/* Going through the rows in pivot order leaves each column sorted. */
static bool gather_dropped(kkt_system *kkt, memory_pool *scratch)
{
    csc_matrix *dropped = &kkt->dropped;
    int count = kkt->columns + kkt->rows - kkt->nodes;
    int *next = POOL_ARRAY(scratch, int, kkt->columns);
    if (next == NULL || !arrange_eliminated(kkt, count, scratch)) {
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
    return find_runs(kkt);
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
    int entry, later;
    size_t pair;
} pair_link;

/* The pairs of entries in some columns, by the row of the upper entry. */
typedef struct {
    const int *index;
    int *start;
    pair_link *link;
    int *target;
} pair_links;

static bool link_pairs(kkt_system *kkt, const int *start, int columns, pair_links *links,
                       memory_pool *scratch)
{
    int *next = POOL_ARRAY(scratch, int, kkt->nodes + 2);
    if (next == NULL) {
        return false;
    }
    for (int j = 0; j < columns; j++) {
        for (int p = start[j]; p < start[j + 1] - 1; p++) {
            next[links->index[p] + 2]++;
        }
    }
    for (int k = 0; k < kkt->nodes; k++) {
        next[k + 2] += next[k + 1];
    }
    links->start = next;
    links->link = POOL_ARRAY(scratch, pair_link, next[kkt->nodes + 1]);
    size_t pairs = 0;
    for (int j = 0; links->link != NULL && j < columns; j++) {
        for (int p = start[j], later = start[j + 1] - p - 1; later > 0; p++, later--) {
            links->link[next[links->index[p] + 1]++] = (pair_link){p, later, pairs};
            pairs += (size_t)later;
        }
    }
    links->target = POOL_ARRAY(&kkt->pool, int, pairs);
    return links->link != NULL && links->target != NULL;
}

static void locate_pairs(const pair_links *links, int k, int base, const int *offset)
{
    for (int l = links->start[k]; l < links->start[k + 1]; l++) {
        pair_link link = links->link[l];
        for (int i = 0; i < link.later; i++) {
            links->target[link.pair + (size_t)i] = base + offset[links->index[link.entry + 1 + i]];
        }
    }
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
    pair_links thin = {.index = layout->row};
    pair_links dropped = {.index = kkt->dropped.index};
    if (offset == NULL || kkt->pool.failed ||
        !link_pairs(kkt, layout->thin_start, layout->thin, &thin, scratch) ||
        !link_pairs(kkt, kkt->dropped.start, kkt->short_columns, &dropped, scratch)) {
        return false;
    }
    kkt->thin_target = thin.target;
    kkt->short_target = dropped.target;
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
    return true;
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
    for (int j = kkt->short_columns; j < dropped->columns; j++) {
        cut_source(&kkt->layout, j, dropped->index, dropped->start[j], dropped->start[j + 1],
                   lists);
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

static bool plan_tasks(kkt_system *kkt)
{
    int count = kkt->layout.supernodes;
    kkt->task_start = POOL_ARRAY(&kkt->pool, int, count + 2);
    kkt->finished = POOL_ARRAY(&kkt->pool, atomic_int, count);
    (void)TASK_SHARE;
    if (!kkt->pool.failed) {
        kkt->tasks = 1;
        kkt->task_start[1] = count;
    }
    return !kkt->pool.failed;
}

bool kkt_index(kkt_system *kkt)
{
    memory_pool scratch = {0};
    bool done = gather_dropped(kkt, &scratch);
    pool_release(&scratch);
    done = done && locate_entries(kkt, &scratch);
    pool_release(&scratch);
    return done && list_updates(kkt, cut_long_columns, &kkt->from_columns) &&
           list_updates(kkt, cut_supernodes, &kkt->from_supernodes) && plan_tasks(kkt);
}
