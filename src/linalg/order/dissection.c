#define _DEFAULT_SOURCE /* NOLINT: the C library's own switch, for initstate */
#include "linalg/order/dissection.h"

#include <metis.h>
#include <pthread.h>
#include <stdlib.h>

/* METIS aborts when an allocation fails, so it starts only if there is room for this many indices.
 * They are twice the most that CHOLMOD's authors saw it use on thousands of matrices. */
enum { ROOM_PER_ARC = 20, ROOM_PER_NODE = 100, ROOM_FIXED = 8192 };

/* METIS cannot be interrupted. So a graph that would take it longer than this is split here, as it
 * would split it, and the run is polled between the pieces. All three are in nanoseconds. */
static const double LONGEST_CALL = 2e8, METIS_PER_NODE = 4000, METIS_PER_ARC = 200;

/* The size of the C library's default generator. */
enum { GENERATOR_WORDS = 32 };

_Static_assert(sizeof(idx_t) == sizeof(int), "METIS must be built with 32-bit indices");

double dissection_cost(const node_graph *graph)
{
    return METIS_PER_NODE * graph->nodes + METIS_PER_ARC * graph->start[graph->nodes];
}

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
 * METIS_NodeNDP for one processor is the same dissection without that. It gives an order and its
 * inverse. Without the latter, only a separator is found, and `result` gets the side of each node.
 *
 * METIS seeds and draws from rand(), so it is lent a generator, and the host's is put back. The C
 * library has one current generator for the whole process, so threads take turns. */
static bool call_metis(const node_graph *graph, idx_t result[], idx_t inverse[])
{
    static pthread_mutex_t generator_lock = PTHREAD_MUTEX_INITIALIZER;
    if (pthread_mutex_lock(&generator_lock) != 0) {
        return false;
    }
    bool done = false;
    int32_t lent[GENERATOR_WORDS];
    char *hosts = has_room_for(graph) ? initstate(1, (char *)lent, sizeof lent) : NULL;
    if (hosts != NULL) {
        idx_t nodes = graph->nodes, size = 0;
        done = METIS_OK == (inverse != NULL ? METIS_NodeNDP(nodes, graph->start, graph->neighbour,
                                                            NULL, 1, NULL, result, inverse, &size)
                                            : METIS_ComputeVertexSeparator(&nodes, graph->start,
                                                                           graph->neighbour, NULL,
                                                                           NULL, &size, result));
        (void)setstate(hosts); /* cannot fail on what initstate returned */
    }
    (void)pthread_mutex_unlock(&generator_lock); /* nor this on a lock that is held */
    return done;
}

enum { SIDES = 2, SEPARATOR = SIDES };

/* `place` numbers the nodes of each side among themselves. */
static bool take_side(const node_graph *graph, const idx_t side[], const int place[], int which,
                      node_graph *piece, memory_pool *pool)
{
    piece->start = POOL_ARRAY(pool, int, piece->nodes + 1);
    piece->neighbour = POOL_ARRAY(pool, int, graph->start[graph->nodes]);
    for (int i = 0, arcs = 0; !pool->failed && i < graph->nodes; i++) {
        if (side[i] != which) {
            continue;
        }
        for (int p = graph->start[i]; p < graph->start[i + 1]; p++) {
            if (side[graph->neighbour[p]] == which) {
                piece->neighbour[arcs++] = place[graph->neighbour[p]];
            }
        }
        piece->start[place[i] + 1] = arcs;
    }
    return !pool->failed;
}

/* Each side in its own order, and then the separator. `count` has their sizes. */
static bool order_sides(const node_graph *graph, const idx_t side[], const int place[],
                        const int count[], solve_run *run, int order[])
{
    memory_pool pool = {0};
    int *listed = POOL_ARRAY(&pool, int, graph->nodes);
    int first[] = {0, count[0], count[0] + count[1]};
    for (int i = 0; listed != NULL && i < graph->nodes; i++) {
        listed[first[side[i]] + place[i]] = order[first[side[i]] + place[i]] = i;
    }
    bool done = listed != NULL;
    for (int which = 0; done && which < SIDES; which++) {
        memory_pool own = {0};
        node_graph piece = {.nodes = count[which]};
        int *part = order + first[which];
        done = take_side(graph, side, place, which, &piece, &own) && !run_must_stop(run) &&
               dissection_order(&piece, run, part);
        for (int k = 0; done && k < piece.nodes; k++) {
            part[k] = listed[first[which] + part[k]];
        }
        pool_release(&own);
    }
    pool_release(&pool);
    return done;
}

bool dissection_order(const node_graph *graph, solve_run *run, int order[])
{
    memory_pool pool = {0};
    idx_t *side = POOL_ARRAY(&pool, idx_t, graph->nodes);
    int *place = POOL_ARRAY(&pool, int, graph->nodes);
    int count[SEPARATOR + 1] = {0};
    bool done = !pool.failed;
    if (done && dissection_cost(graph) > LONGEST_CALL) {
        done = call_metis(graph, side, NULL);
        for (int i = 0; done && i < graph->nodes; i++) {
            place[i] = count[side[i]]++;
        }
    }
    done =
        done && (count[0] > 0 && count[1] > 0 ? order_sides(graph, side, place, count, run, order)
                                              : call_metis(graph, order, place));
    pool_release(&pool);
    return done;
}
