#include "proof/exact/rank.h"

#include "base/random.h"
#include "proof/exact/lift.h"
#include "proof/exact/program.h"

bool rank_find(exact_work *work, const exact_lines *lines, const bool keeps[], const int place[],
               int columns, matrix_rank *rank, memory_pool *pool)
{
    exact_lines *matrix = &rank->matrix;
    if (!lines_new(work, matrix, lines->count, (size_t)lines_entries(lines), pool)) {
        return false;
    }
    matrix->count = 0;
    for (int line = 0; line < lines->count; line++) {
        lines_open(matrix, matrix->count);
        if (keeps[line]) {
            lines_add_line(matrix, matrix->count, 1, lines, line, place);
            matrix->count += line_length(matrix, matrix->count) > 0;
        }
    }
    rank->columns = columns;
    return digit_system_new(work, matrix, columns, &rank->system, pool) &&
           modular_confirms_rank(work, matrix, &rank->system.factor, pool);
}

/* The numbers depend on every entry, so that no matrix can be made to suit them. */
static void draw_loose_entries(const matrix_rank *rank, rational vector[])
{
    random_stream random = {0};
    for (int p = 0; p < lines_entries(&rank->matrix); p++) {
        exact_entry entry = rank->matrix.entry[p];
        random.state = random_bits(&random) + (uint64_t)entry.digits + (uint64_t)entry.exponent;
    }
    for (int j = 0; j < rank->columns; j++) {
        if (rank->system.factor.step[j] < 0) {
            vector[j] =
                rational_of_entry((exact_entry){.digits = (int64_t)(random_bits(&random) >> 2U)});
        }
    }
}

static bool has_null_vector(exact_work *work, const matrix_rank *rank, memory_pool *pool)
{
    const modular_factor *factor = &rank->system.factor;
    rational *vector = WORK_ARRAY(work, pool, rational, rank->columns);
    rational *solved = WORK_ARRAY(work, pool, rational, factor->rank);
    if (!work_goes_on(work)) {
        return false;
    }
    draw_loose_entries(rank, vector);
    for (int s = 0; s < factor->rank; s++) {
        sum_add_line(work, -1, &rank->matrix, factor->equation[s], vector);
        solved[s] = sum_take(work, pool);
    }
    bool vanishes = lift(work, &rank->system, solved, pool);
    for (int s = 0; vanishes && s < factor->rank; s++) {
        vector[factor->unknown[s]] = solved[s];
    }
    for (int line = 0; vanishes && line < rank->matrix.count; line++) {
        sum_add_line(work, 1, &rank->matrix, line, vector);
        vanishes = sum_take_sign(work) == 0;
    }
    return vanishes && work_goes_on(work);
}

/* What elimination leaves is 0 modulo the prime. If it is not 0, a random vector shows that, but
 * for one time in 2^62 (Freivalds, 1979). */
bool rank_is_attained(exact_work *work, const matrix_rank *rank)
{
    int found = rank->system.factor.rank;
    memory_pool pool = {0};
    bool attained =
        found == rank->columns || found == rank->matrix.count || has_null_vector(work, rank, &pool);
    pool_release(&pool);
    return attained;
}
