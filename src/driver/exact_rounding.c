/* Computed numbers are not meant to their last digit. So each is moved a little, up in one twin of
 * the problem and down in the other. A tie, a contradiction or a rank that only rounding decides
 * then falls the other way in one of them. */
#include "base/random.h"
#include "driver/exact_parts.h"
#include "intent/margin.h"
#include "intent/written.h"

#include <string.h>

/* Several hundred roundings, and so well beyond what the numerical certificate takes for a tie. */
static const double MOVE = 1e-13;

static const double LEAST_GAIN = 1e-12; /* of its terms, for a ray */

/* An x that follows the numbers smoothly lies midway between the twins'. If that move changes it by
 * no more than the second share, a single rounding changes it by less than the first. */
static const double MOST_JUMP = 1e-6, MOST_CHANGE = 1e-3;

/* Numbers of the same size stay so, and with them symmetry and repeated columns. */
static double *moved_copy(memory_pool *pool, const double values[], int count, double move)
{
    double *copy = POOL_COPY(pool, double, values, count);
    for (int k = 0; copy != NULL && k < count; k++) {
        double size = fabs(values[k]);
        random_stream random = {0};
        memcpy(&random.state, &size, sizeof size);
        copy[k] *= written_number(size) ? 1 : 1 + move * (2 * random_uniform(&random) - 1);
    }
    return copy;
}

static mnqp_problem twin_of(const mnqp_problem *problem, double move, memory_pool *pool)
{
    mnqp_problem twin = *problem;
    program *numbers = &twin.numbers;
    double **by_column[] = {&numbers->cost, &numbers->lower, &numbers->upper};
    for (size_t k = 0; k < sizeof by_column / sizeof *by_column; k++) {
        *by_column[k] = moved_copy(pool, *by_column[k], numbers->columns, move);
    }
    numbers->row_lower = moved_copy(pool, numbers->row_lower, numbers->rows, move);
    numbers->row_upper = moved_copy(pool, numbers->row_upper, numbers->rows, move);
    numbers->a.value = moved_copy(pool, numbers->a.value, csc_entries(&numbers->a), move);
    numbers->q.value = moved_copy(pool, numbers->q.value, csc_entries(&numbers->q), move);
    return twin;
}

/* Adds the twin's x, less the answer's, to `sum`. */
static bool agrees(const mnqp_problem *problem, const mnqp_result *answer, const mnqp_result *twin,
                   double length, double sum[])
{
    double change = 0;
    bool is_alike = twin->status == answer->status && twin->uniqueness == answer->uniqueness;
    for (int j = 0; is_alike && answer->status != MNQP_INFEASIBLE && j < problem->user_columns;
         j++) {
        double difference = twin->vector[MNQP_X][j] - answer->vector[MNQP_X][j];
        sum[j] += difference;
        change = hypot(change, difference);
    }
    return is_alike && change <= MOST_CHANGE * length;
}

static bool twin_agrees(exact_search *search, const mnqp_problem *read, double move, double length,
                        double sum[])
{
    exact_work *work = &search->work;
    memory_pool pool = {0};
    mnqp_problem problem = twin_of(read, move, &pool);
    bool is_alike = false;
    if (!pool.failed) {
        exact_search twin;
        search_begin(&twin, &problem, NULL, work->run, work->budget);
        if (search_prove(&twin, search->answer) && twin.answer->status == MNQP_OPTIMAL) {
            search_count_optima(&twin, false);
        }
        is_alike = twin.answer != NULL && agrees(read, search->answer, twin.answer, length, sum);
        work_halt(work, twin.work.state);
        search_end(&twin);
    }
    work_halt(work, pool.failed ? WORK_NO_MEMORY : WORK_GOES_ON);
    pool_release(&pool);
    return is_alike;
}

/* Where rounding has opened many rays, each twin keeps some. So a ray must gain clearly. */
static bool gains_clearly(const program *numbers, const mnqp_result *answer)
{
    bool is_farkas = answer->status == MNQP_INFEASIBLE;
    double gain = 0, terms = 0;
    for (int j = 0; j < numbers->columns; j++) {
        double entry = answer->vector[is_farkas ? MNQP_FARKAS_COLUMNS : MNQP_RAY][j];
        double datum = !is_farkas  ? numbers->cost[j]
                       : entry > 0 ? numbers->lower[j]
                                   : numbers->upper[j];
        gain += entry != 0 ? entry * datum : 0;
        terms += entry != 0 ? fabs(entry * datum) : 0;
    }
    for (int i = 0; is_farkas && i < numbers->rows; i++) {
        double entry = answer->vector[MNQP_FARKAS_ROWS][i];
        double limit = entry > 0 ? numbers->row_lower[i] : numbers->row_upper[i];
        gain += entry != 0 ? entry * limit : 0;
        terms += entry != 0 ? fabs(entry * limit) : 0;
    }
    return fabs(gain) > LEAST_GAIN * terms;
}

bool search_survives_rounding(exact_search *search, const mnqp_problem *read)
{
    /* Rows that should be dependent contradict each other in both twins. */
    if (search->answer->status != MNQP_OPTIMAL && !(ray_margin(read, search->answer) > MOVE)) {
        return false;
    }
    const double *x = search->answer->vector[MNQP_X];
    double *sum = WORK_ARRAY(&search->work, &search->work.pool, double, read->user_columns);
    double length = 0, jump = 0;
    for (int j = 0; x != NULL && j < read->user_columns; j++) {
        length = hypot(length, x[j]);
    }
    length = fmax(1, length);
    bool survives =
        work_goes_on(&search->work) &&
        (search->answer->status == MNQP_OPTIMAL || gains_clearly(&read->numbers, search->answer)) &&
        twin_agrees(search, read, MOVE, length, sum) &&
        twin_agrees(search, read, -MOVE, length, sum);
    for (int j = 0; survives && j < read->user_columns; j++) {
        jump = hypot(jump, sum[j]);
    }
    return survives && jump <= MOST_JUMP * length;
}
