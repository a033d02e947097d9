#include "proof/numerical/judge_parts.h"

static int first_of(int *block, int item)
{
    while (block[item] != item) {
        item = block[item] = block[block[item]];
    }
    return item;
}

static void join(int *block, int one, int other)
{
    one = first_of(block, one);
    other = first_of(block, other);
    block[one > other ? one : other] = one > other ? other : one;
}

int *judge_blocks(const judged_data *data, const signed char *side, memory_pool *pool)
{
    int *block = POOL_ARRAY(pool, int, data->items);
    for (int k = 0; block != NULL && k < data->items; k++) {
        block[k] = k;
    }
    for (int j = 0; block != NULL && j < data->columns; j++) {
        for (int p = data->a->start[j]; p < data->a->start[j + 1]; p++) {
            int row = data->columns + data->a->index[p];
            if (side[row] != SIDE_NONE && block[row] != block[j]) {
                join(block, j, row);
            }
        }
        for (int p = data->q->start[j]; p < data->q->start[j + 1]; p++) {
            if (block[data->q->index[p]] != block[j]) {
                join(block, j, data->q->index[p]);
            }
        }
    }
    for (int j = 0; block != NULL && j < data->columns; j++) {
        block[j] = block[block[j]];
    }
    return block;
}

bool judge_feasible(hearing *trial, equations *primal)
{
    *primal = candidate_primal(trial->claimed, trial->data);
    if (!equations_prepare(primal, &trial->pool)) {
        return false;
    }
    equations_measure(primal);
    int item = equations_first_failure(primal);
    return item < 0 || judge_reject(trial->found, FAULT_PRIMAL, item,
                                    item < trial->data->columns
                                        ? "a variable is outside its bounds"
                                        : "a row misses its limit by more than rounding");
}

mnqp_code judge_claim(candidate *claimed, const judged_data *data, double tolerance,
                      judgement *found, mnqp_error *error)
{
    *found = (judgement){.item = -1, .x_error = NAN};
    hearing trial = {.claimed = claimed, .data = data, .tolerance = tolerance, .found = found};
    bool passed = claimed->claim == MNQP_INFEASIBLE ? judge_infeasible(&trial)
                  : claimed->claim == MNQP_UNBOUNDED
                      ? judge_unbounded(&trial)
                      : judge_optimal(&trial) && judge_shortest(&trial);
    pool_release(&trial.pool);
    return passed || found->fault != FAULT_NONE ? MNQP_OK : error_memory(error);
}
