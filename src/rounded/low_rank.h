/* The rank of a Q whose entries were rounded. */
#ifndef ROUNDED_LOW_RANK_H
#define ROUNDED_LOW_RANK_H

#include "model/problem.h"
#include "model/run.h"

typedef struct {
    memory_pool pool;
    csc_matrix factor;   /* F', for the blocks of Q that are singular within the rounding */
    int columns;         /* of those blocks; the rank is the number of the factor's */
    bool shows_rounding; /* some block has a clear gap at the noise, or is indefinite within it */
    int skipped;         /* the order of the largest block that seems so, but is too large; or 0 */
} low_rank;

/* `numbers` is free of dust, and `sense` is -1 if it maximises. Release found->pool in any case. */
mnqp_code low_rank_find(const program *numbers, double sense, int digits, solve_run *run,
                        low_rank *found);

#endif
