#include "linalg/ordering.h"

#include "linalg/dissection.h"
#include "linalg/minimum_fill.h"

/* METIS takes about as long as this many flops for each arc in each of twenty factorisations, and
 * saves at most half of them. */
static const double METIS_FROM = 8000;

typedef bool ordering_method(const node_graph *graph, int order[]);

static bool analyse_by(ordering_method *method, const node_graph *graph, elimination_tree *tree)
{
    memory_pool scratch = {0};
    int *order = POOL_ARRAY(&scratch, int, graph->nodes);
    *tree = (elimination_tree){0};
    bool done = order != NULL && method(graph, order) && elimination_analyse(graph, order, tree);
    pool_release(&scratch);
    return done;
}

bool ordering_find(const node_graph *graph, elimination_tree *tree)
{
    return analyse_by(minimum_fill_order, graph, tree);
}

static bool dissection_may_pay(const node_graph *graph, const elimination_tree *tree)
{
    double arcs = graph->start[graph->nodes];
    return tree->flops > METIS_FROM * (arcs + graph->nodes) &&
           arcs < 0.5 * graph->nodes * graph->nodes;
}

void ordering_improve(const node_graph *graph, elimination_tree *tree)
{
    elimination_tree other = {0};
    if (dissection_may_pay(graph, tree) && analyse_by(dissection_order, graph, &other) &&
        elimination_cost(&other) < elimination_cost(tree)) {
        elimination_tree worse = *tree;
        *tree = other;
        other = worse;
    }
    pool_release(&other.pool);
}
