/* What a solver handle remembers, and when that applies. */
#include "driver/warm_parts.h"

#include <stdlib.h>
#include <string.h>

static bool same_matrix(const csc_matrix *first, const csc_matrix *second)
{
    size_t entries = (size_t)csc_entries(first);
    bool same =
        first->rows == second->rows && first->columns == second->columns &&
        memcmp(first->start, second->start, ((size_t)first->columns + 1) * sizeof(int)) == 0 &&
        memcmp(first->index, second->index, entries * sizeof(int)) == 0;
    for (size_t p = 0; same && p < entries; p++) {
        same = first->value[p] == second->value[p];
    }
    return same;
}

static int stated_digits(const mnqp_problem *problem, const mnqp_options *options)
{
    return options->digits != DIGITS_UNSTATED ? options->digits : problem->digits;
}

/* A method or an engine that is named runs with no other's help. */
static bool is_automatic(const mnqp_problem *problem, const mnqp_options *options)
{
    return options->method == METHOD_AUTO && options->engine == ENGINE_AUTO &&
           problem->bundle == NULL;
}

static bool has_same_form(const warm_state *warm, const mnqp_problem *problem,
                          const mnqp_options *options)
{
    return problem->maximize == warm->maximize && stated_digits(problem, options) == warm->digits &&
           same_matrix(&problem->numbers.a, &warm->stated.a) &&
           same_matrix(&problem->numbers.q, &warm->stated.q);
}

/* Convexity and the rank of Q are judged without the fixed variables. */
static bool fixes_same_curvature(const warm_state *warm, const program *numbers)
{
    double *const *anchor = warm->anchor.data;
    bool same = true;
    for (int j = 0; same && j < numbers->columns; j++) {
        same = numbers->q.start[j] == numbers->q.start[j + 1] ||
               program_fixes(numbers, j) == (anchor[MNQP_LOWER][j] == anchor[MNQP_UPPER][j]);
    }
    return same;
}

bool warm_applies(const warm_state *warm, const mnqp_problem *problem, const mnqp_options *options)
{
    return warm != NULL && is_automatic(problem, options) &&
           has_same_form(warm, problem, options) && fixes_same_curvature(warm, &problem->numbers);
}

/* Whether the answer is certified, with no remark but one on dust. Where there are others, a
 * different path could have led to a different answer. */
static bool is_plain(const mnqp_result *result)
{
    return result->status == MNQP_OPTIMAL && result->nearby.digits == 0 &&
           result->uniqueness != MNQP_UNDECIDED &&
           result->notes[result->nearby.without_dust ? 1 : 0] == NULL;
}

/* Among many optima, a variable with no weight may be wherever the path has left it. */
bool warm_is_final(const mnqp_problem *problem, const mnqp_result *result)
{
    bool final = is_plain(result);
    for (int j = 0; final && result->uniqueness != MNQP_UNIQUE && j < problem->user_columns; j++) {
        final = problem->weights[j] > 0 || mnqp_problem_is_auxiliary(problem, j);
    }
    return final;
}

int warm_count_dusty_limits(const mnqp_problem *stated, const nearby_problem *nearby)
{
    const program *before = &stated->numbers, *after = &nearby_or_stated(nearby, stated)->numbers;
    int count = 0;
    for (int i = 0; i < before->rows; i++) {
        count += before->row_lower[i] != after->row_lower[i] ||
                 before->row_upper[i] != after->row_upper[i];
    }
    return count;
}

static int length_of(const mnqp_result *result, mnqp_vector which)
{
    return result_vector_is_by_row(which) ? result->rows : result->columns;
}

static void remember(solved_point *point, const mnqp_problem *problem, const mnqp_result *result)
{
    for (mnqp_data which = MNQP_COST; which <= MNQP_WEIGHTS; which++) {
        memcpy(point->data[which], problem_data(problem, which),
               (size_t)warm_length(&problem->numbers, which) * sizeof(double));
    }
    for (mnqp_vector which = MNQP_X; which <= MNQP_COLUMN_DUALS; which++) {
        memcpy(point->answer[which], result->vector[which],
               (size_t)length_of(result, which) * sizeof(double));
    }
}

static void allocate_point(solved_point *point, const mnqp_problem *problem,
                           const mnqp_result *result, memory_pool *pool)
{
    for (mnqp_data which = MNQP_COST; which <= MNQP_WEIGHTS; which++) {
        point->data[which] = POOL_ARRAY(pool, double, warm_length(&problem->numbers, which));
    }
    for (mnqp_vector which = MNQP_X; which <= MNQP_COLUMN_DUALS; which++) {
        point->answer[which] = POOL_ARRAY(pool, double, length_of(result, which));
    }
}

static bool keep_answer(warm_state *warm, const mnqp_result *result)
{
    mnqp_result *kept = warm->kept = result_new(result->rows, result->columns);
    if (kept == NULL) {
        return false;
    }
    memcpy(kept->figure, result->figure, sizeof kept->figure);
    kept->uniqueness = result->uniqueness;
    kept->nearby.without_dust = result->nearby.without_dust;
    for (int k = 0; k < result->stage_count; k++) {
        warm->cold_factorizations += result->stages[k].factorizations;
    }
    return optima_copy(&kept->optima, &result->optima, &kept->pool) &&
           (result->notes[0] == NULL ||
            result_add_note(kept, NULL, "%s", result->notes[0]) == MNQP_OK);
}

/* The ladder takes its units from the anchor's vectors, and copies what it later changes. */
static bool keep_numbers(warm_state *warm, const mnqp_problem *problem, const mnqp_result *result)
{
    const program *solved = &nearby_or_stated(&result->nearby, problem)->numbers;
    double *const *data = warm->anchor.data;
    program *numbers = &warm->numbers;
    *numbers = (program){.rows = solved->rows,
                         .columns = solved->columns,
                         .cost = POOL_COPY(&warm->pool, double, solved->cost, solved->columns),
                         .lower = data[MNQP_LOWER],
                         .upper = data[MNQP_UPPER],
                         .row_lower = data[MNQP_ROW_LOWER],
                         .row_upper = data[MNQP_ROW_UPPER]};
    if (!csc_copy(&warm->stated.a, &problem->numbers.a, &warm->pool) ||
        !csc_copy(&warm->stated.q, &problem->numbers.q, &warm->pool) ||
        !csc_copy(&numbers->a, &solved->a, &warm->pool) ||
        !csc_copy(&numbers->q, &solved->q, &warm->pool) || warm->pool.failed) {
        return false;
    }
    for (int j = 0; problem->maximize && j < numbers->columns; j++) {
        numbers->cost[j] = -numbers->cost[j];
    }
    for (int p = 0; problem->maximize && p < csc_entries(&numbers->q); p++) {
        numbers->q.value[p] = -numbers->q.value[p];
    }
    return true;
}

static bool set_anchor(warm_state *warm, solve_job *job)
{
    const mnqp_problem *problem = job->stated;
    const mnqp_result *result = job->result;
    warm->accepted = job->accepted;
    job->accepted = (candidate){0};
    warm->maximize = problem->maximize;
    warm->digits = result->stated_digits;
    warm->dusty_limits = warm_count_dusty_limits(problem, &result->nearby);
    allocate_point(&warm->anchor, problem, result, &warm->pool);
    allocate_point(&warm->last, problem, result, &warm->pool);
    warm->auxiliary = POOL_ARRAY(&warm->pool, bool, result->columns);
    if (warm->pool.failed) {
        return false;
    }
    for (int j = 0; j < result->columns; j++) {
        warm->auxiliary[j] = mnqp_problem_is_auxiliary(problem, j);
    }
    remember(&warm->anchor, problem, result);
    remember(&warm->last, problem, result);
    return keep_answer(warm, result) && keep_numbers(warm, problem, result);
}

mnqp_code warm_learn(warm_state **warm, solve_job *job)
{
    const mnqp_problem *problem = job->stated;
    if (!is_automatic(problem, job->run.options) || !is_plain(job->result)) {
        return MNQP_OK;
    }
    if (warm_applies(*warm, problem, job->run.options)) {
        remember(&(*warm)->last, problem, job->result);
        return MNQP_OK;
    }
    warm_free(*warm);
    *warm = calloc(1, sizeof **warm);
    if (*warm == NULL || !set_anchor(*warm, job)) {
        warm_free(*warm);
        *warm = NULL;
        return error_memory(job->run.error);
    }
    return MNQP_OK;
}

void warm_free(warm_state *warm)
{
    if (warm != NULL) {
        ladder_free(&warm->ladder);
        mnqp_result_free(warm->kept);
        pool_release(&warm->accepted.pool);
        pool_release(&warm->pool);
        free(warm);
    }
}
