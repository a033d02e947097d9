/* The bundle subproblem (Zhou 2018, (1.2)) as a model:
 *
 *     minimise    d'Wd/2 - b'omega + delta sum (plus + minus)
 *     subject to  sum omega = 1,  G omega + gamma - d = 0,  gamma - plus + minus = 0,
 *                 omega, plus, minus >= 0.
 *
 * The user has omega, gamma and the first row. G'WG, whose rounding would make it indefinite, is
 * never formed. */
#ifndef MODEL_BUNDLE_H
#define MODEL_BUNDLE_H

#include "model/problem.h"

/* The first index of each group; omega starts at column 0, and its sum is row 0. */
typedef struct {
    int gamma, aggregate, plus, minus, columns; /* the aggregate is d */
    int aggregate_rows, split_rows, rows;
} bundle_layout;

static inline bundle_layout bundle_layout_of(const bundle_data *data)
{
    int cuts = data->cuts;
    int n = data->dimension;
    return (bundle_layout){.gamma = cuts,
                           .aggregate = cuts + n,
                           .plus = cuts + (2 * n),
                           .minus = cuts + (3 * n),
                           .columns = cuts + (4 * n),
                           .aggregate_rows = 1,
                           .split_rows = 1 + n,
                           .rows = 1 + (2 * n)};
}

struct mnqp_bundle {
    bundle_data data; /* its arrays come from malloc, because they grow */
    size_t gradient_capacity, offset_capacity;

    /* What the engine keeps between solves; NULL before the first. */
    struct bundle_active_set *active_set;
    memory_pool active_set_pool;
};

#endif
