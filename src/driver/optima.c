/* The face lives only as long as its solve. Ranges and later solves need a copy. */
#include "driver/job.h"

static bool copy_numbers(program *copy, const program *numbers, memory_pool *pool)
{
    *copy = (program){.rows = numbers->rows,
                      .columns = numbers->columns,
                      .lower = POOL_COPY(pool, double, numbers->lower, numbers->columns),
                      .upper = POOL_COPY(pool, double, numbers->upper, numbers->columns),
                      .row_lower = POOL_COPY(pool, double, numbers->row_lower, numbers->rows),
                      .row_upper = POOL_COPY(pool, double, numbers->row_upper, numbers->rows)};
    return !pool->failed && (numbers->columns == 0 || csc_copy(&copy->a, &numbers->a, pool));
}

mnqp_code optima_keep(solve_job *job, const optimal_face *face)
{
    if (!job->run.options->keep_optima) {
        return MNQP_OK;
    }
    memory_pool *pool = &job->result->pool;
    optimal_set *optima = &job->result->optima;
    int columns = face->numbers.columns;
    optima->column = POOL_COPY(pool, int, face->origin, columns);
    optima->unit = POOL_ARRAY(pool, double, columns);
    optima->known = copy_numbers(&optima->numbers, &face->numbers, pool);
    for (int k = 0; optima->known && k < columns; k++) {
        optima->unit[k] = face->optimum->scaled->unit[face->origin[k]];
    }
    return optima->known ? MNQP_OK : error_memory(job->run.error);
}
