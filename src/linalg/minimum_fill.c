#include "linalg/minimum_fill.h"

#include <amd.h>
#include <limits.h>
#include <string.h>

bool minimum_fill_order(const node_graph *graph, int order[])
{
    int nodes = graph->nodes;
    int arcs = graph->start[nodes];
    double room = 1.2 * arcs + 2.0 * nodes;
    if (nodes == 0 || room >= INT_MAX) {
        return nodes == 0;
    }
    memory_pool pool = {0};
    int *lists = POOL_ARRAY(&pool, int, room);
    int *start = POOL_COPY(&pool, int, graph->start, nodes);
    int *work[7];
    for (int k = 0; k < 7; k++) {
        work[k] = POOL_ARRAY(&pool, int, nodes);
    }
    bool allocated = !pool.failed;
    if (allocated) {
        memcpy(lists, graph->neighbour, (size_t)arcs * sizeof *lists);
        for (int k = 0; k < nodes; k++) {
            work[0][k] = graph->start[k + 1] - graph->start[k];
        }
        amd_2(nodes, start, lists, work[0], (int)room, arcs, work[1], work[2], order, work[3],
              work[4], work[5], work[6], NULL, NULL);
    }
    pool_release(&pool);
    return allocated;
}
