/* What the benchmarks of ranges, duals, conflicts and warm solves share. Any failed call ends the
 * program. */
#ifndef TESTS_BENCH_POSING_H
#define TESTS_BENCH_POSING_H

#include "model/problem.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

#define MUST(call)                                                                                 \
    do {                                                                                           \
        mnqp_error error = {.message = "out of memory"};                                           \
        if ((call) != MNQP_OK) {                                                                   \
            fprintf(stderr, "%s\n", error.message);                                                \
            exit(EXIT_FAILURE);                                                                    \
        }                                                                                          \
    } while (0)

static inline void *zeroed(memory_pool *pool, int count, size_t size)
{
    void *array = pool_take(pool, (size_t)count, size);
    MUST(array == NULL ? MNQP_ERROR_MEMORY : MNQP_OK);
    return array;
}

static inline double cpu_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

static inline mnqp_problem *problem_in(const char *path)
{
    mnqp_problem *problem = NULL;
    MUST(mnqp_problem_read(path, NULL, &problem, &error));
    return problem;
}

/* With one option, and a minute at most. */
static inline mnqp_result *solved_with(const mnqp_problem *problem, const char *name,
                                       const char *value)
{
    mnqp_options *options = mnqp_options_new();
    mnqp_result *result = NULL;
    MUST(mnqp_options_set(options, name, value, &error));
    MUST(mnqp_options_set(options, "time-limit", "60", &error));
    MUST(mnqp_solve(problem, options, &result, &error));
    mnqp_options_free(options);
    return result;
}

static inline void put_matrix(csc_matrix *matrix, triplet_list *entries, mnqp_problem *owner)
{
    MUST(csc_from_triplets(matrix, matrix->rows, matrix->columns, entries, &owner->pool)
             ? MNQP_OK
             : MNQP_ERROR_MEMORY);
    triplets_free(entries);
}

#endif
