/* The path of the regularised problems  min f(x) + mu sum weight (x - near)^2  for falling mu.
 *
 * TR solves each by the interior-point method, unless the last active set can be repaired. KQQ
 * solves each by Newton's method on its dual, with r = 1 / (2 mu). */
#ifndef SHORTEST_REGULARIZED_H
#define SHORTEST_REGULARIZED_H

#include "engines/ladder.h"

typedef struct {
    memory_pool pool;
    const program *base;
    const double *near, *weights;
    method_choice method;
    program numbers;
    optimum_ladder ladder; /* its guess is the latest point */
    double *base_curvature;

    int count;
    double mu;
    bool solved;  /* the latest point is polished */
    bool settled; /* it has the active set of the one before, or has hardly moved */
} regularized_path;

/* regularized_free is due in any case. */
mnqp_code regularized_new(regularized_path *path, const program *base, unit_source units,
                          const double *near, const double *weights, solve_run *run);
void regularized_free(regularized_path *path);

bool regularized_has_next(const regularized_path *path);
mnqp_code regularized_advance(regularized_path *path);

/* The latest point in the units of `other`, which is a scaling of the base program. */
void regularized_point(const regularized_path *path, const scaled_program *other,
                       optimum_guess *guess);

#endif
