#include "linalg/order/ordering.h"

#include "linalg/order/dissection.h"
#include "linalg/order/minimum_fill.h"

/* The nanoseconds that METIS saves for each flop of the greedy order: on
 * average a third, with its entries, in each of thirty factorisations. */
static const double SAVED_PER_FLOP = 0.4;

typedef bool ordering_method(const node_graph *graph, solve_run *run, int order[]);

static bool analyse_by(ordering_method *method, const node_graph *graph, solve_run *run,
                       elimination_tree *tree)
{
    memory_pool scratch = {0};
    int *order = POOL_ARRAY(&scratch, int, graph->nodes);
    *tree = (elimination_tree){0};
    bool done =
        order != NULL && method(graph, run, order) && elimination_analyse(graph, order, tree);
    pool_release(&scratch);
    return done;
}

bool ordering_find(const node_graph *graph, solve_run *run, elimination_tree *tree)
{
    return analyse_by(minimum_fill_order, graph, run, tree);
}

static bool dissection_may_pay(const node_graph *graph, const elimination_tree *tree)
{
    double arcs = graph->start[graph->nodes];
    return SAVED_PER_FLOP * tree->flops > dissection_cost(graph) &&
           arcs < 0.5 * graph->nodes * graph->nodes;
}

void ordering_improve(const node_graph *graph, solve_run *run, elimination_tree *tree)
{
    elimination_tree other = {0};
    if (dissection_may_pay(graph, tree) && analyse_by(dissection_order, graph, run, &other) &&
        elimination_cost(&other) < elimination_cost(tree)) {
        elimination_tree worse = *tree;
        *tree = other;
        other = worse;
    }
    pool_release(&other.pool);
}
