/* Approximate minimum mean fill (Rothberg and Eisenstat 1998), on the quotient graph and with the
 * degree bounds of Amestoy, Davis and Duff (1996).
 *
 * A node is a variable until it is eliminated, and then an element: the clique of the variables
 * that were its neighbours. Variables with the same neighbours merge into one, of greater weight.
 *
 * A hub is a member of the new element that has far more neighbours than that, and so will not be
 * a pivot soon. Going through its list each time would take quadratic time, so the element is only
 * appended to it, and its score stays. */
#include "linalg/order/minimum_fill.h"

#include <limits.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

/* A hub's list is longer than the least, and its list or its degree is so many times the element.
 * It is brought up to date when the list has grown by one part in HUB_GROWTH. */
enum { HUB_LEAST = 8, HUB_RATIO = 2, HUB_GROWTH = 2 };

/* A node with more neighbours than this times the root of the number of nodes simply goes last. */
static const double DENSE_FROM = 10;

/* So many updates of a variable take some milliseconds. A small graph is never left unordered. */
enum { UPDATES_PER_POLL = 1 << 16 };

/* Scores are ranked by the exponent and five more bits of a float. The offset keeps the small ones
 * from spreading over many empty ranks. */
enum { RANK_SHIFT = 18, RANKS = 64 << 5 };
static const float SCORE_OFFSET = 16;

typedef struct {
    int start;     /* in `lists` for a variable, in `members` for an element */
    int variables; /* a variable's list has these first, and then its elements */
    int length, room;
    int degree;               /* a bound on the weight of the neighbours of a variable */
    int scored_degree;        /* that bound when the score was last found */
    int rank, next, previous; /* in the queue; while out of it, `next` links equal hashes */
    unsigned hash;
    int next_merged, last_merged;
} graph_node;

typedef struct {
    int nodes, remaining; /* the weight of all variables */
    graph_node *node;     /* one more takes the writes to a missing neighbour in the queue */
    int *weight;          /* 0 unless it is a variable; negated while in the new element */
    int *size;            /* the weight of the members of an element */

    /* Less `epoch`, the weight of an element outside the new one. It is older than the epoch if
     * that is not known, and 0 if the element is absorbed in another. */
    int64_t *outside, epoch;

    int *lists, *members, members_used, members_room;
    int *pivots, pivot_count;
    int *updated, updated_count; /* the members of the new element that are not hubs */
    int *hash_head, *seen, stamp;
    unsigned hash_mask;
    int head[RANKS], least_rank;
} quotient_graph;

static inline void enqueue(quotient_graph *graph, int i, float score)
{
    float shifted[2] = {(score > 0 ? score : 0) + SCORE_OFFSET, SCORE_OFFSET};
    uint32_t bits[2];
    memcpy(bits, shifted, sizeof bits);
    int rank = (int)((bits[0] - bits[1]) >> RANK_SHIFT);
    graph_node *node = &graph->node[i];
    node->rank = rank;
    node->next = graph->head[rank];
    node->previous = graph->nodes;
    graph->node[node->next].previous = i;
    graph->head[rank] = i;
    graph->least_rank = rank < graph->least_rank ? rank : graph->least_rank;
}

static inline void dequeue(quotient_graph *graph, int i)
{
    const graph_node *node = &graph->node[i];
    int *link = node->previous == graph->nodes ? &graph->head[node->rank]
                                               : &graph->node[node->previous].next;
    *link = node->next;
    graph->node[node->next].previous = node->previous;
}

/* Variable `from` is to be eliminated right after `into` and those merged with it. */
static void chain(quotient_graph *graph, int into, int from)
{
    graph->node[graph->node[into].last_merged].next_merged = from;
    graph->node[into].last_merged = graph->node[from].last_merged;
    graph->weight[from] = 0;
}

static void compact_members(quotient_graph *graph)
{
    graph->members_used = 0;
    for (int k = 0; k < graph->pivot_count; k++) {
        graph_node *element = &graph->node[graph->pivots[k]];
        if (graph->outside[graph->pivots[k]] != 0) {
            memmove(graph->members + graph->members_used, graph->members + element->start,
                    (size_t)element->length * sizeof(int));
            element->start = graph->members_used;
            graph->members_used += element->length;
        }
    }
}

/* Adds those variables to the new element that it lacks, and returns their weight. */
static inline int gather(quotient_graph *graph, const int *list, int length)
{
    int *restrict weight = graph->weight;
    int *restrict members = graph->members;
    int used = graph->members_used;
    int total = 0;
    for (int p = 0; p < length; p++) {
        int own = weight[list[p]];
        int added = own > 0 ? own : 0;
        members[used] = list[p];
        used += own > 0;
        total += added;
        weight[list[p]] = own - 2 * added;
    }
    graph->members_used = used;
    return total;
}

/* The pivot becomes an element, and absorbs those that it was in. */
static void form_element(quotient_graph *graph, int pivot)
{
    graph_node *node = &graph->node[pivot];
    if (graph->members_room - graph->members_used <= graph->nodes) {
        compact_members(graph);
    }
    graph->remaining -= graph->weight[pivot];
    graph->weight[pivot] = 0;
    const int *list = graph->lists + node->start;
    node->start = graph->members_used;
    int size = gather(graph, list, node->variables);
    for (int p = node->variables; p < node->length; p++) {
        const graph_node *element = &graph->node[list[p]];
        size += gather(graph, graph->members + element->start,
                       graph->outside[list[p]] != 0 ? element->length : 0);
        graph->outside[list[p]] = 0;
    }
    node->length = graph->members_used - node->start;
    graph->size[pivot] = size;
    graph->pivots[graph->pivot_count++] = pivot;
}

static bool is_hub(const graph_node *node, int members, int size)
{
    return node->length > HUB_LEAST && node->length < node->room &&
           (node->length > HUB_RATIO * members || node->scored_degree > HUB_RATIO * size);
}

/* Lists the members to update. Hubs get the element at once, and are marked in `seen`. */
static void set_hubs_aside(quotient_graph *graph, int pivot)
{
    const graph_node *element = &graph->node[pivot];
    graph->updated_count = 0;
    graph->stamp++;
    for (int p = element->start; p < element->start + element->length; p++) {
        int i = graph->members[p];
        graph_node *node = &graph->node[i];
        if (is_hub(node, element->length, graph->size[pivot])) {
            graph->lists[node->start + node->length++] = pivot;
            node->degree += graph->size[pivot];
            node->degree = node->degree < graph->remaining ? node->degree : graph->remaining;
            graph->seen[i] = graph->stamp;
        } else {
            dequeue(graph, i);
            graph->updated[graph->updated_count++] = i;
        }
    }
}

/* The weight of the marked hubs in an element, unless it is too long for them to matter. */
static int hub_weight(const quotient_graph *graph, int e, int longest)
{
    const graph_node *element = &graph->node[e];
    int total = 0;
    for (int p = 0; element->length <= longest && p < element->length; p++) {
        int i = graph->members[element->start + p];
        total -= graph->seen[i] == graph->stamp ? graph->weight[i] : 0;
    }
    return total;
}

static void weigh_outside(quotient_graph *graph, int pivot)
{
    int64_t *restrict outside = graph->outside;
    int64_t epoch = graph->epoch;
    int members = graph->node[pivot].length;
    bool has_hubs = graph->updated_count < members;
    for (int u = 0; u < graph->updated_count; u++) {
        const graph_node *node = &graph->node[graph->updated[u]];
        const int *list = graph->lists + node->start;
        int own = -graph->weight[graph->updated[u]];
        for (int p = node->variables; p < node->length; p++) {
            int e = list[p];
            int64_t known = outside[e];
            int64_t whole = epoch + graph->size[e];
            if (has_hubs && known < epoch && known != 0) {
                whole -= hub_weight(graph, e, HUB_RATIO * members);
            }
            outside[e] = ((known >= epoch ? known : whole) - own) & -(int64_t)(known != 0);
        }
    }
}

/* Drops from the list of a variable what the new element covers, and appends that. Returns a bound
 * on the weight of its neighbours outside the element. */
static inline int64_t prune(quotient_graph *graph, int i, int pivot)
{
    graph_node *node = &graph->node[i];
    int *restrict list = graph->lists + node->start;
    int64_t beyond = 0;
    unsigned hash = 0;
    int kept = 0;
    int p = 0;
    for (int end = node->variables; p < end; p++) {
        int j = list[p];
        int weight = graph->weight[j];
        list[kept] = j;
        kept += weight > 0;
        beyond += weight > 0 ? weight : 0;
        hash += (unsigned)j & -(unsigned)(weight > 0);
    }
    node->variables = kept;
    for (int end = node->length; p < end; p++) {
        int e = list[p];
        int64_t live = -(int64_t)(graph->outside[e] > graph->epoch);
        int64_t weight = (graph->outside[e] - graph->epoch) & live;
        graph->outside[e] &= live;
        list[kept] = e;
        kept -= (int)live;
        beyond += weight;
        hash += (unsigned)e & (unsigned)live;
    }
    list[kept++] = pivot;
    node->length = kept;
    node->room = kept + kept / HUB_GROWTH;
    node->hash = hash;
    return beyond;
}

/* A variable with no neighbour outside the element is eliminated with the pivot. */
static void update_members(quotient_graph *graph, int pivot)
{
    int count = 0;
    for (int u = 0; u < graph->updated_count; u++) {
        int i = graph->updated[u];
        graph_node *node = &graph->node[i];
        int64_t beyond = prune(graph, i, pivot);
        if (beyond == 0) {
            graph->size[pivot] += graph->weight[i];
            graph->remaining += graph->weight[i];
            chain(graph, pivot, i);
        } else {
            node->degree = beyond < node->degree ? (int)beyond : node->degree;
            node->next = graph->hash_head[node->hash & graph->hash_mask];
            graph->hash_head[node->hash & graph->hash_mask] = i + 1;
            graph->updated[count++] = i;
        }
    }
    graph->updated_count = count;
}

static bool are_twins(quotient_graph *graph, const graph_node *a, const graph_node *b)
{
    if (a->hash != b->hash || a->length != b->length || a->variables != b->variables) {
        return false;
    }
    graph->stamp++;
    for (int p = 0; p < a->length; p++) {
        graph->seen[graph->lists[a->start + p]] = graph->stamp;
    }
    int common = 0;
    for (int p = 0; p < b->length; p++) {
        common += graph->seen[graph->lists[b->start + p]] == graph->stamp;
    }
    return common == a->length;
}

/* The chains of equal hashes hold each variable plus one, and lead to those updated earlier. */
static void merge_twins(quotient_graph *graph)
{
    for (int u = graph->updated_count - 1; u >= 0; u--) {
        int i = graph->updated[u];
        graph_node *node = &graph->node[i];
        graph->hash_head[node->hash & graph->hash_mask] = 0;
        for (int *link = &node->next; *link != 0 && graph->weight[i] != 0;) {
            int j = *link - 1;
            if (graph->weight[j] != 0 && are_twins(graph, node, &graph->node[j])) {
                graph->weight[i] += graph->weight[j];
                chain(graph, i, j);
                *link = graph->node[j].next;
            } else {
                link = &graph->node[j].next;
            }
        }
    }
}

/* Eliminating a variable joins all its neighbours, but those in one element are joined already.
 * The fill is shared among merged variables only by the root of their number, which did best. */
static void requeue_members(quotient_graph *graph, int pivot)
{
    graph_node *element = &graph->node[pivot];
    int *members = graph->members + element->start;
    int count = 0;
    for (int p = 0; p < element->length; p++) {
        int i = members[p];
        graph->weight[i] = -graph->weight[i];
        members[count] = i;
        count += graph->weight[i] != 0;
    }
    element->length = count;
    graph->members_used = element->start + count;
    for (int u = 0; u < graph->updated_count; u++) {
        int i = graph->updated[u];
        int weight = graph->weight[i];
        if (weight != 0) {
            graph_node *node = &graph->node[i];
            int inside = graph->size[pivot] - weight;
            int most = graph->remaining - weight;
            node->degree = node->degree < most - inside ? node->degree + inside : most;
            node->scored_degree = node->degree;
            float degree = (float)node->degree;
            float fill = (degree - (float)inside) * (degree + (float)inside - 1);
            enqueue(graph, i, fill / sqrtf((float)weight));
        }
    }
}

static void eliminate_next(quotient_graph *graph)
{
    while (graph->head[graph->least_rank] == graph->nodes) {
        graph->least_rank++;
    }
    int pivot = graph->head[graph->least_rank];
    dequeue(graph, pivot);
    if (graph->stamp > INT_MAX / 2) {
        memset(graph->seen, 0, (size_t)graph->nodes * sizeof *graph->seen);
        graph->stamp = 0;
    }
    form_element(graph, pivot);
    set_hubs_aside(graph, pivot);
    weigh_outside(graph, pivot);
    update_members(graph, pivot);
    merge_twins(graph);
    requeue_members(graph, pivot);
    graph->outside[pivot] = 1;
    graph->epoch += graph->nodes + 1;
}

/* Gives weight to all nodes but the dense ones, which it puts at the end of the order. */
static void set_dense_aside(const node_graph *given, quotient_graph *graph, int order[])
{
    double most = DENSE_FROM * sqrt(graph->nodes);
    for (int i = 0; i < graph->nodes; i++) {
        graph->weight[i] = given->start[i + 1] - given->start[i] <= most;
        if (graph->weight[i] == 0) {
            order[--graph->remaining] = i;
        }
    }
}

static void load(const node_graph *given, quotient_graph *graph)
{
    for (int rank = 0; rank < RANKS; rank++) {
        graph->head[rank] = graph->nodes;
    }
    for (int i = 0, start = 0; i < graph->nodes; i++) {
        if (graph->weight[i] == 0) {
            continue;
        }
        int degree = 0;
        for (int p = given->start[i]; p < given->start[i + 1]; p++) {
            graph->lists[start + degree] = given->neighbour[p];
            degree += graph->weight[given->neighbour[p]];
        }
        graph->node[i] = (graph_node){.start = start,
                                      .variables = degree,
                                      .length = degree,
                                      .room = degree + degree / HUB_GROWTH,
                                      .degree = degree,
                                      .scored_degree = degree,
                                      .next_merged = -1,
                                      .last_merged = i};
        start += graph->node[i].room;
        enqueue(graph, i, (float)degree * (float)(degree - 1));
    }
}

/* A list that is up to date is never longer than at first, and each edge is in at most one element
 * that is not absorbed. */
static bool allocate(const node_graph *given, quotient_graph *graph, memory_pool *pool)
{
    int nodes = given->nodes;
    size_t arcs = (size_t)given->start[nodes];
    size_t members = arcs / 2 + arcs / 8 + 2 * (size_t)nodes + 1;
    if (arcs + arcs / HUB_GROWTH >= INT_MAX || members >= INT_MAX) {
        return false;
    }
    *graph = (quotient_graph){
        .nodes = nodes, .remaining = nodes, .epoch = 2, .members_room = (int)members};
    while (graph->hash_mask < (unsigned)nodes / 2 && graph->hash_mask < 4095) {
        graph->hash_mask = 2 * graph->hash_mask + 1;
    }
    graph->node = POOL_ARRAY(pool, graph_node, nodes + 1);
    graph->weight = POOL_ARRAY(pool, int, nodes);
    graph->size = POOL_ARRAY(pool, int, nodes);
    graph->outside = POOL_ARRAY(pool, int64_t, nodes);
    graph->lists = POOL_ARRAY(pool, int, arcs + arcs / HUB_GROWTH);
    graph->members = POOL_ARRAY(pool, int, members);
    graph->pivots = POOL_ARRAY(pool, int, nodes);
    graph->updated = POOL_ARRAY(pool, int, nodes);
    graph->hash_head = POOL_ARRAY(pool, int, graph->hash_mask + 1);
    graph->seen = POOL_ARRAY(pool, int, nodes);
    return !pool->failed;
}

/* False if the run is stopped first. */
static bool eliminate_all(quotient_graph *graph, solve_run *run)
{
    for (int work = 0; graph->remaining > 0;) {
        eliminate_next(graph);
        work += 1 + graph->updated_count;
        if (work >= UPDATES_PER_POLL) {
            if (run_must_stop(run)) {
                return false;
            }
            work = 0;
        }
    }
    return true;
}

bool minimum_fill_order(const node_graph *given, solve_run *run, int order[])
{
    memory_pool pool = {0};
    quotient_graph graph;
    bool done = allocate(given, &graph, &pool);
    if (done) {
        set_dense_aside(given, &graph, order);
        load(given, &graph);
        done = eliminate_all(&graph, run);
        for (int k = 0, count = 0; done && k < graph.pivot_count; k++) {
            for (int i = graph.pivots[k]; i >= 0; i = graph.node[i].next_merged) {
                order[count++] = i;
            }
        }
    }
    pool_release(&pool);
    return done;
}
