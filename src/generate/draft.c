/* Assembling a problem, and planting an answer in it.
 *
 * A planted answer is built from its own certificate. Draw y and z, and v and w with the signs that
 * those allow. Let x be Qv + A'w, with 0 where z > 0 or where it would pass a bound; let every row
 * with a multiplier be active at x; and let c = A'y + z - Qx. Then x, y, z satisfy the KKT
 * conditions, and x = Qv + A'w + s those of the shortest point of the optimal face. The families
 * draw short binary fractions, so that none of these sums is rounded. */
#include "generate/family.h"

#include <stdlib.h>

mnqp_code draft_begin(problem_draft *draft, int rows, int columns, int nonnegative)
{
    draft->problem = problem_allocate(rows, columns);
    if (draft->problem == NULL) {
        return error_memory(draft->error);
    }
    for (int j = 0; j < nonnegative; j++) {
        draft->problem->numbers.lower[j] = 0;
    }
    return MNQP_OK;
}

mnqp_code draft_assemble(problem_draft *draft)
{
    program *numbers = &draft->problem->numbers;
    memory_pool *pool = &draft->problem->pool;
    int columns = numbers->columns;
    bool built = csc_from_triplets(&numbers->a, numbers->rows, columns, &draft->a, pool) &&
                 csc_from_triplets(&numbers->q, columns, columns, &draft->q, pool);
    return built ? MNQP_OK : error_memory(draft->error);
}

mnqp_code draft_know_zero(problem_draft *draft)
{
    draft->known = calloc((size_t)draft->problem->numbers.columns, sizeof *draft->known);
    return draft->known == NULL ? error_memory(draft->error) : MNQP_OK;
}

static double column_times(const csc_matrix *matrix, int column, const double vector[])
{
    double sum = 0;
    for (int p = matrix->start[column]; p < matrix->start[column + 1]; p++) {
        sum += matrix->value[p] * vector[matrix->index[p]];
    }
    return sum;
}

static bool happens(problem_draft *draft, double probability)
{
    return random_uniform(&draft->stream) < probability;
}

/* A multiple of 1/8 from -most to most. */
static double eighths(problem_draft *draft, int most)
{
    return random_integer(&draft->stream, -8 * most, 8 * most) / 8.0;
}

/* Draws y and w, and moves the bound of a row that gets neither away from its activity, 0 so far.
 */
static void draw_row(problem_draft *draft, const planting *plan, int row, double *y, double *w)
{
    program *numbers = &draft->problem->numbers;
    double inward = isfinite(numbers->row_lower[row]) ? 1 : -1;
    double slack = 0;
    if (numbers->row_lower[row] == numbers->row_upper[row]) {
        *y = plan->price_centre + random_integer(&draft->stream, -4, 4);
        *w = plan->pull_centre + eighths(draft, 2);
    } else if (happens(draft, plan->priced_rows)) {
        *y = inward * random_integer(&draft->stream, 1, 4);
        *w = eighths(draft, 2);
    } else if (happens(draft, plan->binding_rows)) {
        *w = inward * random_integer(&draft->stream, 1, 16) / 8;
    } else {
        slack = random_integer(&draft->stream, 1, 8);
    }
    numbers->row_lower[row] = isfinite(numbers->row_lower[row]) ? 0 - (inward * slack) : -INFINITY;
    numbers->row_upper[row] = isfinite(numbers->row_upper[row]) ? 0 - (inward * slack) : INFINITY;
}

mnqp_code draft_plant(problem_draft *draft, const planting *plan)
{
    program *numbers = &draft->problem->numbers;
    const csc_matrix *a = &numbers->a;
    const csc_matrix *q = &numbers->q;
    double *y = POOL_ARRAY(&draft->scratch, double, numbers->rows);
    double *w = POOL_ARRAY(&draft->scratch, double, numbers->rows);
    double *v = POOL_ARRAY(&draft->scratch, double, numbers->columns);
    if (draft->scratch.failed) {
        return error_memory(draft->error);
    }
    TRY(draft_know_zero(draft));
    double *x = draft->known;
    for (int i = 0; i < numbers->rows; i++) {
        draw_row(draft, plan, i, &y[i], &w[i]);
    }
    for (int j = 0; j < numbers->columns; j++) {
        /* A few entries for each dense block keep Qv as small as A'w. */
        int entries = q->start[j + 1] - q->start[j];
        v[j] = entries > 0 && happens(draft, 2.0 / entries) ? eighths(draft, 1) : 0;
    }
    for (int j = 0; j < numbers->columns; j++) {
        if (numbers->lower[j] == 0 && happens(draft, plan->priced_columns)) {
            numbers->cost[j] = random_integer(&draft->stream, 1, 4);
        } else {
            x[j] = fmax(column_times(q, j, v) + column_times(a, j, w), numbers->lower[j]);
        }
    }
    for (int j = 0; j < numbers->columns; j++) {
        numbers->cost[j] += column_times(a, j, y) - column_times(q, j, x);
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            numbers->row_lower[a->index[p]] += a->value[p] * x[j];
            numbers->row_upper[a->index[p]] += a->value[p] * x[j];
        }
    }
    return MNQP_OK;
}
