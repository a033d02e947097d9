#include "linalg/order/elimination.h"

#include <limits.h>
#include <math.h>

/* Nanoseconds for a flop in a dense block, for an entry of L and for a pivot. */
static const double FLOP_COST = 0.02, ENTRY_COST = 8, PIVOT_COST = 20;

static void renumber_arcs(const node_graph *graph, elimination_tree *tree, int *place)
{
    for (int k = 0; k < tree->nodes; k++) {
        place[tree->order[k]] = k;
    }
    for (int k = 0; k < tree->nodes; k++) {
        const int *from = graph->neighbour + graph->start[tree->order[k]];
        int degree = graph->start[tree->order[k] + 1] - graph->start[tree->order[k]];
        int front = tree->start[k];
        int back = front + degree - 1;
        tree->start[k + 1] = back + 1;
        /* Writing to both ends spares a branch that could not be predicted. */
        for (int p = 0; p < degree; p++) {
            int other = place[from[p]];
            tree->arc[front] = tree->arc[back] = other;
            front += other < k;
            back -= other > k;
        }
        tree->split[k] = front;
    }
}

/* Liu (1986): k is the parent of the present root above each of its earlier neighbours. */
static void find_parents(elimination_tree *tree, int *ancestor)
{
    for (int k = 0; k < tree->nodes; k++) {
        tree->parent[k] = tree->nodes;
        ancestor[k] = k;
        for (int p = tree->start[k]; p < tree->split[k]; p++) {
            int j = tree->arc[p];
            for (int next = ancestor[j]; next != k; next = ancestor[j]) {
                ancestor[j] = k;
                tree->parent[j] = next == j ? k : tree->parent[j];
                j = next;
            }
        }
    }
}

/* Sets first[k] to where the subtree of k begins in the postorder. */
static void find_postorder(elimination_tree *tree, int *first, int *size)
{
    for (int k = 0; k <= tree->nodes; k++) {
        size[k] = 1;
    }
    for (int k = 0; k < tree->nodes; k++) {
        size[tree->parent[k]] += size[k];
    }
    /* The children fill their parent's range from its end, and so leave `first` at its start. */
    first[tree->nodes] = tree->nodes;
    for (int k = tree->nodes - 1; k >= 0; k--) {
        first[k] = first[tree->parent[k]] - 1;
        first[tree->parent[k]] -= size[k];
        tree->postorder[first[k]] = k;
    }
}

static int find_root(int *ancestor, int k)
{
    while (ancestor[k] != k) {
        ancestor[k] = ancestor[ancestor[k]];
        k = ancestor[k];
    }
    return k;
}

/* Gilbert, Ng and Peyton (1994). Row i of L is a subtree with its root at i. It is marked by +1 at
 * each leaf, and by -1 where the paths from consecutive leaves meet and at its root, so that the
 * sum of the marks at and under a node counts the rows that pass through it. */
static void count_columns(elimination_tree *tree, const int *first, int *ancestor, int *last_leaf)
{
    int *below = tree->below;
    for (int k = 0; k <= tree->nodes; k++) {
        ancestor[k] = k;
        last_leaf[k] = -1; /* as a rank in the postorder */
    }
    for (int rank = 0; rank < tree->nodes; rank++) {
        int k = tree->postorder[rank];
        for (int p = tree->split[k]; p < tree->start[k + 1]; p++) {
            int i = tree->arc[p];
            int last = last_leaf[i];
            last_leaf[i] = rank;
            if (last < first[k]) {
                below[k]++;
                below[last < 0 ? i : find_root(ancestor, tree->postorder[last])]--;
            }
        }
        ancestor[k] = tree->parent[k];
    }
    for (int k = 0; k < tree->nodes; k++) {
        below[tree->parent[k]] += below[k];
        tree->entries += below[k] + 1;
        tree->flops += (below[k] + 1.0) * (below[k] + 1.0);
    }
}

bool elimination_analyse(const node_graph *graph, const int order[], elimination_tree *tree)
{
    int nodes = graph->nodes;
    *tree = (elimination_tree){.nodes = nodes};
    tree->order = POOL_COPY(&tree->pool, int, order, nodes);
    tree->parent = POOL_ARRAY(&tree->pool, int, nodes);
    tree->postorder = POOL_ARRAY(&tree->pool, int, nodes);
    tree->below = POOL_ARRAY(&tree->pool, int, nodes + 1);
    tree->start = POOL_ARRAY(&tree->pool, int, nodes + 1);
    tree->split = POOL_ARRAY(&tree->pool, int, nodes);
    tree->arc = POOL_ARRAY(&tree->pool, int, graph->start[nodes]);
    memory_pool scratch = {0};
    int *first = POOL_ARRAY(&scratch, int, nodes + 1);
    int *work = POOL_ARRAY(&scratch, int, nodes + 1);
    int *last_leaf = POOL_ARRAY(&scratch, int, nodes + 1);
    bool allocated = !tree->pool.failed && !scratch.failed;
    if (allocated) {
        renumber_arcs(graph, tree, work);
        find_parents(tree, work);
        find_postorder(tree, first, work);
        count_columns(tree, first, work, last_leaf);
    }
    pool_release(&scratch);
    return allocated;
}

double elimination_cost(const elimination_tree *tree)
{
    return tree->entries >= INT_MAX
               ? INFINITY
               : FLOP_COST * tree->flops + ENTRY_COST * tree->entries + PIVOT_COST * tree->nodes;
}
