#include "linalg/factor/subtrees.h"

#include <math.h>

/* The work of a column is its entries, this many for its pivot, and one for so many flops. */
static const double PIVOT_WORK = 6, FLOPS_PER_WORK = 400;

/* The limit on a subtree starts at one part's share, and falls by this factor in each trial.
 * Subtrees under the small share of it are too light to upset the balance. */
enum { TRIALS = 10 };
static const double LIMIT_FALL = 0.7, SMALL_SHARE = 0.1;

typedef struct {
    const elimination_tree *tree;
    int parts;
    double *work; /* of each subtree; the last is that of the whole forest */
    int *part;
    double load[MOST_PARTS];
} sharing;

static int least_loaded(const sharing *share)
{
    int least = 0;
    for (int p = 1; p < share->parts; p++) {
        least = share->load[p] < share->load[least] ? p : least;
    }
    return least;
}

static bool is_root(const sharing *share, int k, double limit)
{
    return share->work[k] <= limit && share->work[share->tree->parent[k]] > limit;
}

/* Gives a part to the root of each greatest subtree within the limit. The small ones go in long
 * stretches, since neighbours share lines of the cache. Returns the time that all would take. */
static double share_roots(sharing *share, double limit)
{
    const elimination_tree *tree = share->tree;
    double shared = 0;
    double trunk = 0;
    for (int p = 0; p < share->parts; p++) {
        share->load[p] = 0;
    }
    for (int k = tree->nodes - 1; k >= 0; k--) {
        double flops = (double)tree->below[k] * tree->below[k];
        if (share->work[k] > limit) {
            trunk += tree->below[k] + PIVOT_WORK + flops / FLOPS_PER_WORK / share->parts;
        } else if (is_root(share, k, limit)) {
            shared += share->work[k];
            share->part[k] = share->work[k] > SMALL_SHARE * limit ? least_loaded(share) : -1;
            share->load[share->part[k] < 0 ? 0 : share->part[k]] +=
                share->part[k] < 0 ? 0 : share->work[k];
        }
    }
    for (int rank = 0, p = 0; rank < tree->nodes; rank++) {
        int k = tree->postorder[rank];
        if (is_root(share, k, limit) && share->part[k] < 0) {
            while (p + 1 < share->parts && share->load[p] >= shared / share->parts) {
                p++;
            }
            share->part[k] = p;
            share->load[p] += share->work[k];
        }
    }
    double longest = 0;
    for (int p = 0; p < share->parts; p++) {
        longest = fmax(longest, share->load[p]);
    }
    return trunk + longest;
}

static double best_limit(sharing *share)
{
    double limit = share->work[share->tree->nodes] / share->parts;
    double best = limit;
    double least_time = INFINITY;
    for (int trial = 0; trial < TRIALS; trial++) {
        double time = share_roots(share, limit);
        best = time < least_time ? limit : best;
        least_time = fmin(time, least_time);
        limit *= LIMIT_FALL;
    }
    return best;
}

bool subtrees_share(const elimination_tree *tree, int parts, int part[])
{
    memory_pool pool = {0};
    double *work = POOL_ARRAY(&pool, double, tree->nodes + 1);
    if (work == NULL) {
        return false;
    }
    for (int k = 0; k < tree->nodes; k++) {
        work[k] += PIVOT_WORK + tree->below[k] * (1 + tree->below[k] / FLOPS_PER_WORK);
        work[tree->parent[k]] += work[k];
    }
    sharing share = {.tree = tree, .parts = parts, .work = work, .part = part};
    double limit = best_limit(&share);
    (void)share_roots(&share, limit);
    for (int k = tree->nodes - 1; k >= 0; k--) {
        if (!is_root(&share, k, limit)) {
            part[k] = work[k] > limit ? parts : part[tree->parent[k]];
        }
    }
    pool_release(&pool);
    return true;
}
