/* The face lives only as long as its solve. Ranges and later solves need a copy. */
#include "driver/job.h"

/* A set with no units yet gets zeros. False when out of memory. */
bool optima_copy(optimal_set *copy, const optimal_set *optima, memory_pool *pool)
{
    const program *numbers = &optima->numbers;
    int rows = numbers->rows, columns = numbers->columns;
    *copy =
        (optimal_set){.known = optima->known,
                      .numbers = {.rows = rows,
                                  .columns = columns,
                                  .lower = POOL_COPY(pool, double, numbers->lower, columns),
                                  .upper = POOL_COPY(pool, double, numbers->upper, columns),
                                  .row_lower = POOL_COPY(pool, double, numbers->row_lower, rows),
                                  .row_upper = POOL_COPY(pool, double, numbers->row_upper, rows)},
                      .column = POOL_COPY(pool, int, optima->column, columns),
                      .unit = optima->unit != NULL ? POOL_COPY(pool, double, optima->unit, columns)
                                                   : POOL_ARRAY(pool, double, columns)};
    return !pool->failed && (columns == 0 || csc_copy(&copy->numbers.a, &numbers->a, pool));
}

mnqp_code optima_keep(solve_job *job, const optimal_face *face)
{
    if (!job->run.options->keep_optima) {
        return MNQP_OK;
    }
    optimal_set found = {.known = true, .numbers = face->numbers, .column = face->origin};
    optimal_set *kept = &job->result->optima;
    TRY(optima_copy(kept, &found, &job->result->pool) ? MNQP_OK : error_memory(job->run.error));
    for (int k = 0; k < face->numbers.columns; k++) {
        kept->unit[k] = face->optimum->scaled->unit[face->origin[k]];
    }
    return MNQP_OK;
}
