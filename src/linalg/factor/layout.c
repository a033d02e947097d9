#include "linalg/factor/layout.h"

#include "linalg/factor/subtrees.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* Thin columns are reordered only among this many neighbours in the postorder, which share the
 * cache. */
enum { WINDOW = 4096 };

/* Nanoseconds in a factorisation and its solves: for a flop, for a stored entry, for an entry and
 * for a row that a supernode passes on to others, and for having one more supernode. */
static const double FLOP_COST = 0.02, STORED_COST = 2, PASSED_COST = 0.5, ROW_COST = 6,
                    SUPERNODE_COST = 200;

static const double BATCHED_COVER = 0.5;

/* All by places in the tree's order. A group is a supernode before it is cut to the widest, or one
 * thin column. It is known by its top, the member that is last. */
typedef struct {
    const elimination_tree *tree;
    int *part;
    const int *postorder; /* part after part */
    bool *thick;
    int *top, *width;
    double *padding; /* the cost of the zeros in a group, along its dearest branch */
    int *sequence;   /* the columns in their final order */
    int *cursor;     /* where the next row of a group goes */
} grouping;

/* Sorts items stably by key[item], which is below `keys`. `tally` has room for keys + 1. */
static void sort_by_key(const int items[], int count, const int key[], int keys, int sorted[],
                        int tally[])
{
    memset(tally, 0, ((size_t)keys + 1) * sizeof *tally);
    for (int k = 0; k < count; k++) {
        tally[key[items[k]] + 1]++;
    }
    for (int k = 1; k < keys; k++) {
        tally[k] += tally[k - 1];
    }
    for (int k = 0; k < count; k++) {
        sorted[tally[key[items[k]]]++] = items[k];
    }
}

static bool share_out(grouping *groups, int parts, memory_pool *scratch)
{
    const elimination_tree *tree = groups->tree;
    groups->postorder = tree->postorder;
    if (parts == 1) {
        return true;
    }
    int *by_part = POOL_ARRAY(scratch, int, tree->nodes);
    if (by_part == NULL || !subtrees_share(tree, parts, groups->part)) {
        return false;
    }
    int tally[MOST_PARTS + 2];
    sort_by_key(tree->postorder, tree->nodes, groups->part, parts + 1, by_part, tally);
    groups->postorder = by_part;
    return true;
}

/* Lists the thin columns in postorder, and finds the ranges of columns of the parts. */
static void find_thin(grouping *groups, factor_layout *layout)
{
    const elimination_tree *tree = groups->tree;
    int thick[MOST_PARTS + 1] = {0};
    for (int rank = 0; rank < tree->nodes; rank++) {
        int k = groups->postorder[rank];
        groups->thick[k] |= tree->below[k] > THIN_MOST || groups->part[k] == layout->parts;
        groups->thick[tree->parent[k]] |= groups->thick[k];
        groups->sequence[layout->thin] = k;
        if (groups->thick[k]) {
            thick[groups->part[k]]++;
        } else {
            layout->thin++;
            layout->first_thin[groups->part[k] + 1]++;
        }
    }
    layout->first_thick[0] = layout->thin;
    for (int part = 0; part < layout->parts; part++) {
        layout->first_thin[part + 1] += layout->first_thin[part];
        layout->first_thick[part + 1] = layout->first_thick[part] + thick[part];
    }
    layout->trunk = layout->first_thick[layout->parts];
}

/* By height in the tree, so that consecutive columns do not wait for each other, and then by
 * length, so that the processor can predict the loops over them. */
static bool sort_thin(grouping *groups, const factor_layout *layout, memory_pool *scratch)
{
    const elimination_tree *tree = groups->tree;
    int most = layout->thin < WINDOW ? layout->thin : WINDOW;
    int *level = POOL_ARRAY(scratch, int, tree->nodes + 1);
    int *by_length = POOL_ARRAY(scratch, int, most);
    int *tally = POOL_ARRAY(scratch, int, most + THIN_MOST + 2);
    for (int from = 0, count = 0; !scratch->failed && from < layout->thin; from += count) {
        int *window = groups->sequence + from;
        count = layout->first_thin[groups->part[*window] + 1] - from;
        count = count < WINDOW ? count : WINDOW;
        for (int k = 0; k < count; k++) {
            level[window[k]] = 0;
        }
        for (int k = 0; k < count; k++) {
            int *above = &level[tree->parent[window[k]]];
            *above = *above > level[window[k]] ? *above : level[window[k]] + 1;
        }
        sort_by_key(window, count, tree->below, THIN_MOST + 1, by_length, tally);
        sort_by_key(by_length, count, level, count, window, tally);
    }
    return !scratch->failed;
}

/* Narrow groups that cover most of their parent update it together, in batches padded to its rows.
 */
static bool is_batched(const grouping *groups, int child)
{
    const int *below = groups->tree->below;
    return groups->width[child] <= BATCH_WIDTH / 2 &&
           below[child] > BATCHED_COVER * below[groups->tree->parent[child]];
}

/* A group that joins its parent's is padded with zeros to that height. It also makes the parent
 * taller for the `batched` columns that stay outside. */
static double padding_cost(const grouping *groups, int child, int parent, int batched)
{
    double height = groups->width[parent] + groups->tree->below[parent];
    double passed = groups->tree->below[child];
    double width = groups->width[child];
    return width * ((height - passed) * (FLOP_COST * (height + passed + width) + STORED_COST) +
                    2 * FLOP_COST * height * batched);
}

/* What the group saves by joining: it no longer passes its rows on. */
static double passing_cost(const grouping *groups, int child)
{
    double passed = groups->tree->below[child];
    double columns =
        is_batched(groups, child) ? fmin(4 * groups->width[child], 0.5 * passed) : 0.5 * passed;
    return (PASSED_COST * columns + ROW_COST) * passed + SUPERNODE_COST;
}

/* Along a chain each merger only puts the passing off, so one saving must pay for all the padding
 * so far. Otherwise a band would grow into a full triangle, one cheap row at a time. */
static void merge_children(grouping *groups, int parent, int first_child, const int *sibling)
{
    int batched = 0;
    for (int child = first_child; child >= 0; child = sibling[child]) {
        batched += is_batched(groups, child) ? groups->width[child] : 0;
    }
    for (int child = first_child; child >= 0; child = sibling[child]) {
        int own = is_batched(groups, child) ? groups->width[child] : 0;
        double added = padding_cost(groups, child, parent, batched - own);
        double padding = groups->padding[child] + added;
        if (groups->part[child] == groups->part[parent] &&
            (added == 0 || padding <= passing_cost(groups, child))) {
            groups->padding[parent] = fmax(groups->padding[parent], padding);
            groups->top[child] = parent;
            groups->width[parent] += groups->width[child];
            batched -= own;
        }
    }
}

/* Each column offers to take in the groups of its children, the tallest first. */
static bool amalgamate(grouping *groups, memory_pool *scratch)
{
    const elimination_tree *tree = groups->tree;
    int *first_child = POOL_ARRAY(scratch, int, tree->nodes + 1);
    int *sibling = POOL_ARRAY(scratch, int, tree->nodes);
    groups->padding = POOL_ARRAY(scratch, double, tree->nodes);
    if (scratch->failed) {
        return false;
    }
    memset(first_child, -1, ((size_t)tree->nodes + 1) * sizeof *first_child);
    for (int k = 0; k < tree->nodes; k++) {
        groups->top[k] = k;
        groups->width[k] = 1;
        if (groups->thick[k]) {
            merge_children(groups, k, first_child[k], sibling);
            int *link = &first_child[tree->parent[k]];
            link = *link >= 0 && tree->below[*link] > tree->below[k] ? &sibling[*link] : link;
            sibling[k] = *link;
            *link = k;
        }
    }
    for (int k = tree->nodes - 1; k >= 0; k--) {
        groups->top[k] = groups->top[groups->top[k]];
    }
    return true;
}

static int pieces_of(int width)
{
    return (width + WIDEST - 1) / WIDEST;
}

/* Puts the groups after the thin columns, and counts the supernodes and the rows of both. */
static double sequence_groups(grouping *groups, factor_layout *layout)
{
    const elimination_tree *tree = groups->tree;
    double rows = 0;
    for (int rank = 0, next = layout->thin; rank < tree->nodes; rank++) {
        int k = groups->postorder[rank];
        if (!groups->thick[k]) {
            rows += tree->below[k];
        } else if (groups->top[k] == k) {
            groups->cursor[k] = next;
            next += groups->width[k];
            rows += whole_strips(groups->width[k] + tree->below[k]);
            layout->supernodes += pieces_of(groups->width[k]);
        }
    }
    for (int rank = 0; rank < tree->nodes; rank++) {
        int k = groups->postorder[rank];
        if (groups->thick[k]) {
            groups->sequence[groups->cursor[groups->top[k]]++] = k;
        }
    }
    return rows;
}

static void place_thin(grouping *groups, factor_layout *layout)
{
    for (int k = 0; k < layout->thin; k++) {
        int column = groups->sequence[k];
        groups->cursor[column] = layout->thin_start[k];
        layout->thin_start[k + 1] = layout->thin_start[k] + groups->tree->below[column];
    }
    layout->values = whole_strips(layout->thin_start[layout->thin]);
}

/* Cuts a group into supernodes of about equal width, which share its list of rows. */
static supernode *cut_group(factor_layout *layout, supernode rest, supernode *next)
{
    int step = whole_strips((rest.width - 1) / pieces_of(rest.width) + 1);
    layout->tallest = rest.height > layout->tallest ? rest.height : layout->tallest;
    for (; rest.width > 0; next++) {
        *next = rest;
        next->width = rest.width < step ? rest.width : step;
        next->value_start = layout->values < INT_MAX ? (int)layout->values : 0;
        layout->values += (double)whole_strips(next->height) * next->width;
        layout->widest = next->width > layout->widest ? next->width : layout->widest;
        for (int k = 0; k < next->width; k++) {
            layout->super_of[next->first + k] = (int)(next - layout->super);
        }
        rest = (supernode){rest.first + step, rest.width - step, rest.height - step,
                           rest.row_start + step, 0};
    }
    return next;
}

static void place_groups(grouping *groups, factor_layout *layout)
{
    supernode *next = layout->super;
    int row_start = layout->thin_start[layout->thin];
    for (int first = layout->thin; first < layout->nodes;) {
        int top = groups->top[groups->sequence[first]];
        int width = groups->width[top];
        int height = width + groups->tree->below[top];
        for (int i = 0; i < whole_strips(height); i++) {
            layout->row[row_start + i] = i < width ? first + i : layout->nodes;
        }
        groups->cursor[top] = row_start + width;
        next = cut_group(layout, (supernode){first, width, height, row_start, 0}, next);
        row_start += whole_strips(height);
        first += width;
    }
}

/* Row k of L is the union of the paths in the tree from the earlier neighbours of k to k. */
static void trace_rows(grouping *groups, factor_layout *layout, int *seen_by)
{
    const elimination_tree *tree = groups->tree;
    const int *top = groups->top;
    for (int k = 0; k < tree->nodes; k++) {
        int column = groups->sequence[k];
        layout->order[k] = tree->order[column];
        seen_by[top[column]] = k;
        for (int p = tree->start[column]; p < tree->split[column]; p++) {
            for (int j = top[tree->arc[p]]; seen_by[j] != k; j = top[tree->parent[j]]) {
                seen_by[j] = k;
                layout->row[groups->cursor[j]++] = k;
            }
        }
    }
}

int layout_part_of(const factor_layout *layout, int k)
{
    const int *first = k < layout->thin ? layout->first_thin : layout->first_thick;
    int part = 0;
    while (part < layout->parts && k >= first[part + 1]) {
        part++;
    }
    return part;
}

static void assign_slots(factor_layout *layout, int from, int to, int part)
{
    for (int p = from; p < to; p++) {
        layout->slot[p] = layout_slot(layout, layout->row[p], part);
    }
}

static bool find_slots(factor_layout *layout, int rows, memory_pool *pool)
{
    for (int part = 0; part <= layout->parts; part++) {
        int first = layout->first_thick[part];
        layout->first_super[part] =
            first < layout->nodes ? layout->super_of[first] : layout->supernodes;
    }
    layout->slot = layout->parts == 1 ? layout->row : POOL_COPY(pool, int, layout->row, rows);
    for (int part = 1; layout->slot != NULL && part < layout->parts; part++) {
        assign_slots(layout, layout->thin_start[layout->first_thin[part]],
                     layout->thin_start[layout->first_thin[part + 1]], part);
        for (int s = layout->first_super[part]; s < layout->first_super[part + 1]; s++) {
            const supernode *node = &layout->super[s];
            assign_slots(layout, node->row_start, node->row_start + whole_strips(node->height),
                         part);
        }
    }
    return layout->slot != NULL;
}

/* Counts the runs, and stores them too once there is room. */
static int list_runs(const int start[], const int first_column[], int parts, run_list *runs)
{
    int count = 0;
    for (int part = 0; part < parts; part++) {
        int end = first_column[part + 1];
        for (int first = first_column[part], j = first; first < end; first = j, count++) {
            int length = start[first + 1] - start[first];
            while (j < end && start[j + 1] - start[j] == length) {
                j++;
            }
            if (runs->run != NULL) {
                runs->run[count] = (column_run){first, j, length};
            }
        }
        runs->first[part + 1] = count;
    }
    return count;
}

bool layout_find_runs(const int start[], const int first_column[], int parts, run_list *runs,
                      memory_pool *pool)
{
    *runs = (run_list){0};
    int count = list_runs(start, first_column, parts, runs);
    runs->run = POOL_ARRAY(pool, column_run, count);
    (void)list_runs(start, first_column, parts, runs);
    return runs->run != NULL;
}

static bool fill_layout(grouping *groups, factor_layout *layout, memory_pool *pool)
{
    double rows = sequence_groups(groups, layout);
    if (rows >= INT_MAX) {
        layout->values = rows;
        return true;
    }
    layout->order = POOL_ARRAY(pool, int, layout->nodes);
    layout->thin_start = POOL_ARRAY(pool, int, layout->thin + 1);
    layout->row = POOL_ARRAY(pool, int, rows);
    layout->super = POOL_ARRAY(pool, supernode, layout->supernodes);
    layout->super_of = POOL_ARRAY(pool, int, layout->nodes);
    if (pool->failed) {
        return false;
    }
    place_thin(groups, layout);
    place_groups(groups, layout);
    trace_rows(groups, layout, groups->width); /* the widths are no longer needed */
    return find_slots(layout, (int)rows, pool) &&
           layout_find_runs(layout->thin_start, layout->first_thin, layout->parts,
                            &layout->thin_runs, pool);
}

bool layout_build(const elimination_tree *tree, int parts, factor_layout *layout, memory_pool *pool)
{
    memory_pool scratch = {0};
    grouping groups = {.tree = tree,
                       .part = POOL_ARRAY(&scratch, int, tree->nodes),
                       .thick = POOL_ARRAY(&scratch, bool, tree->nodes + 1),
                       .top = POOL_ARRAY(&scratch, int, tree->nodes),
                       .width = POOL_ARRAY(&scratch, int, tree->nodes),
                       .sequence = POOL_ARRAY(&scratch, int, tree->nodes),
                       .cursor = POOL_ARRAY(&scratch, int, tree->nodes)};
    *layout = (factor_layout){.nodes = tree->nodes, .parts = parts};
    bool done = !scratch.failed && share_out(&groups, parts, &scratch);
    if (done) {
        find_thin(&groups, layout);
        done = sort_thin(&groups, layout, &scratch) && amalgamate(&groups, &scratch) &&
               fill_layout(&groups, layout, pool);
    }
    pool_release(&scratch);
    return done;
}
