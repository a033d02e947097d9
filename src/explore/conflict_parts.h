/* What the parts of the search for a conflict share. */
#ifndef EXPLORE_CONFLICT_PARTS_H
#define EXPLORE_CONFLICT_PARTS_H

#include "active/guess.h"
#include "explore/explore.h"

/* A set of limits is a bound_side for each item. */
typedef struct {
    memory_pool pool;
    const mnqp_problem *stated;
    const program *numbers;
    solve_run *run;
    int items;
    csc_matrix rows; /* A' */
    double *length;  /* by item: the largest entry of its normal, or 1 if it has none */

    signed char *members; /* the support of the result's Farkas ray */
    signed char *trial;
    bool *tested;     /* the member stays: the others are feasible, or that could not be decided */
    bool independent; /* the members' normals have no other dependence than the ray */
    bool in_doubt;    /* some member stays for want of a decision */
} conflict_search;

static inline double conflict_limit(const conflict_search *search, int item, bound_side side)
{
    const program *numbers = search->numbers;
    int row = item - numbers->columns;
    if (side == SIDE_LOWER) {
        return row < 0 ? numbers->lower[item] : numbers->row_lower[row];
    }
    return row < 0 ? numbers->upper[item] : numbers->row_upper[row];
}

/* Solves the limits of `trial` alone. If they are infeasible, their ray becomes the result's, and
 * `verdict` is MNQP_INFEASIBLE; it is MNQP_OPTIMAL if they are feasible. */
mnqp_code conflict_try(conflict_search *search, mnqp_status *verdict);

/* Sets `trial` to the members in a basis of their alternative system, if one is found. */
mnqp_code conflict_choose_vertex(conflict_search *search, bool *found);

#endif
