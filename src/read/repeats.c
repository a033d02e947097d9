#include "read/repeats.h"

#include "base/number.h"

/* The lists count entries from 1, so that 0 is none. */
bool repeats_add_up(triplet_list *list, int rows, int columns)
{
    memory_pool pool = {0};
    int *first_of_column = POOL_ARRAY(&pool, int, columns);
    int *next = POOL_ARRAY(&pool, int, list->count);
    int *last_of_row = POOL_ARRAY(&pool, int, rows);
    bool ready = !pool.failed && !list->failed;
    for (int k = list->count; ready && k > 0; k--) {
        next[k - 1] = first_of_column[list->column[k - 1]];
        first_of_column[list->column[k - 1]] = k;
    }
    for (int j = 0; ready && j < columns; j++) {
        for (int k = first_of_column[j] - 1; k >= 0; k = next[k] - 1) {
            int earlier = last_of_row[list->row[k]] - 1;
            if (earlier >= 0 && list->column[earlier] == j) {
                list->value[earlier] = number_add_decimals(list->value[earlier], list->value[k]);
                list->value[k] = 0;
            } else {
                last_of_row[list->row[k]] = k + 1;
            }
        }
    }
    pool_release(&pool);
    return ready;
}
