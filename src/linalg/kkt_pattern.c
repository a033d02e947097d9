/* The pattern of L and the index arrays that its factorisation needs. */
#include "linalg/kkt_parts.h"

#include <limits.h>

/* Row k of L is the union of the paths in the elimination tree from the entries of column k of
 * the upper triangle to k. The tree is found on the way. */
static void trace_rows(kkt_system *kkt, const csc_matrix *upper, int *parent, int *seen_by,
                       int *next)
{
    row_links *links = &kkt->lower_rows;
    int count = 0;
    for (int k = 0; k < kkt->nodes; k++) {
        parent[k] = -1;
        seen_by[k] = k;
        next[k] = kkt->lower.start[k];
        for (int p = upper->start[k]; p < upper->start[k + 1]; p++) {
            for (int j = upper->index[p]; seen_by[j] != k; j = parent[j]) {
                parent[j] = parent[j] < 0 ? k : parent[j];
                seen_by[j] = k;
                kkt->lower.index[next[j]] = k;
                links->column[count] = j;
                links->position[count++] = next[j]++;
            }
        }
        links->start[k + 1] = count;
    }
}

static bool plan_columns(kkt_system *kkt, const csc_matrix *upper)
{
    if (kkt->analysis.entries >= INT_MAX) {
        return false;
    }
    int nodes = kkt->nodes;
    int entries = (int)kkt->analysis.entries - nodes;
    kkt->lower = (csc_matrix){.rows = nodes, .columns = nodes};
    kkt->lower.start = POOL_ARRAY(&kkt->pool, int, nodes + 1);
    kkt->lower.index = POOL_ARRAY(&kkt->pool, int, entries);
    kkt->lower_rows.start = POOL_ARRAY(&kkt->pool, int, nodes + 1);
    kkt->lower_rows.column = POOL_ARRAY(&kkt->pool, int, entries);
    kkt->lower_rows.position = POOL_ARRAY(&kkt->pool, int, entries);
    memory_pool scratch = {0};
    int *parent = POOL_ARRAY(&scratch, int, nodes);
    int *seen_by = POOL_ARRAY(&scratch, int, nodes);
    int *next = POOL_ARRAY(&scratch, int, nodes);
    bool allocated = !kkt->pool.failed && !scratch.failed;
    if (allocated) {
        for (int k = 0; k < nodes; k++) {
            kkt->lower.start[k + 1] = kkt->lower.start[k] + kkt->analysis.column_count[k] - 1;
        }
        trace_rows(kkt, upper, parent, seen_by, next);
    }
    pool_release(&scratch);
    return allocated;
}

static bool plan_supernodes(kkt_system *kkt)
{
    const factor_analysis *analysis = &kkt->analysis;
    kkt->supernode_of = POOL_ARRAY(&kkt->pool, int, kkt->nodes);
    kkt->local_row = POOL_ARRAY(&kkt->pool, int, kkt->nodes);
    kkt->waiting = POOL_ARRAY(&kkt->pool, int, analysis->supernodes);
    kkt->next_waiting = POOL_ARRAY(&kkt->pool, int, analysis->supernodes);
    kkt->progress = POOL_ARRAY(&kkt->pool, int, analysis->supernodes);
    if (kkt->pool.failed) {
        return false;
    }
    for (int s = 0; s < analysis->supernodes; s++) {
        int height = analysis->row_start[s + 1] - analysis->row_start[s];
        int width = analysis->first[s + 1] - analysis->first[s];
        kkt->tallest = height > kkt->tallest ? height : kkt->tallest;
        kkt->widest = width > kkt->widest ? width : kkt->widest;
        for (int k = analysis->first[s]; k < analysis->first[s + 1]; k++) {
            kkt->supernode_of[k] = s;
        }
    }
    return true;
}

bool kkt_plan_factor(kkt_system *kkt, const csc_matrix *upper)
{
    return kkt->analysis.supernodes > 0 ? plan_supernodes(kkt) : plan_columns(kkt, upper);
}
