#define _DEFAULT_SOURCE /* NOLINT: the C library's own switch, for initstate */
#include "linalg/order/dissection.h"

#include <metis.h>
#include <pthread.h>
#include <stdlib.h>

/* METIS aborts when an allocation fails, so it starts only if there is room for this many indices.
 * They are twice the most that CHOLMOD's authors saw it use on thousands of matrices. */
enum { ROOM_PER_ARC = 20, ROOM_PER_NODE = 100, ROOM_FIXED = 8192 };

/* The size of the C library's default generator. */
enum { GENERATOR_WORDS = 32 };

_Static_assert(sizeof(idx_t) == sizeof(int), "METIS must be built with 32-bit indices");

static bool has_room_for(const node_graph *graph)
{
    size_t indices = ROOM_PER_ARC * (size_t)graph->start[graph->nodes] +
                     ROOM_PER_NODE * (size_t)graph->nodes + ROOM_FIXED;
    void *volatile room = malloc(indices * sizeof(idx_t)); /* volatile, or it is optimised away */
    bool found = room != NULL;
    free(room);
    return found;
}

/* METIS_NodeND, which CHOLMOD would call, takes over SIGTERM and SIGABRT while it runs.
 * METIS_NodeNDP for one processor is the same dissection without that.
 *
 * Both seed and draw from rand(), so they are lent a generator, and the host's is put back. The C
 * library has one current generator for the whole process, so threads take turns. */
static bool dissect(const node_graph *graph, idx_t order[], idx_t position[])
{
    static pthread_mutex_t generator_lock = PTHREAD_MUTEX_INITIALIZER;
    if (pthread_mutex_lock(&generator_lock) != 0) {
        return false;
    }
    bool done = false;
    int32_t lent[GENERATOR_WORDS];
    char *hosts = has_room_for(graph) ? initstate(1, (char *)lent, sizeof lent) : NULL;
    if (hosts != NULL) {
        idx_t part_size = 0;
        done = METIS_NodeNDP(graph->nodes, graph->start, graph->neighbour, NULL, 1, NULL, order,
                             position, &part_size) == METIS_OK;
        (void)setstate(hosts); /* cannot fail on what initstate returned */
    }
    (void)pthread_mutex_unlock(&generator_lock); /* nor this on a lock that is held */
    return done;
}

bool dissection_order(const node_graph *graph, int order[])
{
    memory_pool pool = {0};
    idx_t *position = POOL_ARRAY(&pool, idx_t, graph->nodes);
    bool done = position != NULL && dissect(graph, order, position);
    pool_release(&pool);
    return done;
}
