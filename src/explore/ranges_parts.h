/* What the parts of the search for ranges share. */
#ifndef EXPLORE_RANGES_PARTS_H
#define EXPLORE_RANGES_PARTS_H

#include "explore/explore.h"

/* End 2k is the least value of the face's column k, and end 2k + 1 the greatest. */
typedef struct {
    memory_pool pool;
    solve_run *run;
    mnqp_code code; /* of the work between two vertices */
    const optimal_set *optima;
    double *centre; /* x, in the face's columns and units */
    double far;
    mnqp_problem *shifted;
    mnqp_problem *cone; /* its directions without end, within the unit box; NULL until needed */
    mnqp_result *claim; /* the vertex in hand, as an answer to one of these */
    double *end;        /* in the shifted face; NaN until it is known */
    bool *wanted;
    int ends, current;
} range_search;

/* Finds as many of the wanted ends as it can. */
mnqp_code ranges_settle_ends(range_search *search);

#endif
