/* A candidate as the vectors of an answer: doubles, for the problem in its own sense. */
#include "driver/job.h"

#include "base/products.h"

#include <float.h>

/* Tails are written if doubles could leave more than this share of the tolerance. */
static const double WITHOUT_TAILS = 0.1;

static void print(mnqp_result *answer, mnqp_vector which, const wide *values, double sign,
                  bool with_tails)
{
    double *head = result_vector(answer, which);
    double *tail = with_tails ? result_tail(answer, which) : NULL;
    int count = result_vector_is_by_row(which) ? answer->rows : answer->columns;
    for (int k = 0; !answer->pool.failed && k < count; k++) {
        head[k] = sign * values[k].hi + 0.0; /* no negative zero */
        if (tail != NULL) {
            tail[k] = sign * values[k].lo + 0.0;
        }
    }
}

/* Measures the equations, and leaves a multiplier only on the columns that lie on a limit. */
static bool find_column_multipliers(equations *system, memory_pool *pool)
{
    if (!equations_prepare(system, pool)) {
        return false;
    }
    equations_measure(system);
    for (int j = 0; j < system->data->columns; j++) {
        bool is_rounding =
            system->allowed == NULL && fabs(system->image[j].hi) <= equations_allowance(system, j);
        if (system->side[j] == SIDE_NONE || is_rounding) {
            system->image[j] = wide_of(0);
        }
    }
    return true;
}

/* Whether A'y is so much longer than the costs that doubles cannot hold y well enough. */
static bool needs_tails(const equations *dual, double tolerance)
{
    const judged_data *data = dual->data;
    double gradient = 0;
    for (int j = 0; j < data->columns; j++) {
        gradient =
            larger(gradient, fabs(data->cost[j].hi) + column_dot_size(data->q, j, dual->unknown));
    }
    return DBL_EPSILON * vector_largest(dual->terms, data->columns) >
           WITHOUT_TAILS * tolerance * (gradient > 0 ? gradient : 1);
}

static bool print_optimum(mnqp_result *answer, const judged_data *data, candidate *claimed,
                          memory_pool *scratch)
{
    const mnqp_problem *problem = data->problem;
    double sense = data->sense;
    wide *pull = POOL_ARRAY(scratch, wide, data->columns);
    const double *none = POOL_ARRAY(scratch, double, data->columns);
    for (int j = 0; pull != NULL && j < data->columns; j++) {
        pull[j] = wide_scale(wide_subtract(claimed->point[j], wide_of(problem->near[j])),
                             problem->weights[j]);
    }
    equations dual = candidate_dual(claimed, data);
    equations leaning = candidate_leaning(data, pull, none, claimed->rests, claimed->leaning);
    if (!find_column_multipliers(&dual, scratch) || !find_column_multipliers(&leaning, scratch)) {
        return false;
    }
    bool with_tails = needs_tails(&dual, answer->tolerance);
    print(answer, MNQP_ROW_DUALS, claimed->point + data->columns, sense, with_tails);
    print(answer, MNQP_COLUMN_DUALS, dual.image, sense, with_tails);
    print(answer, MNQP_V, claimed->leaning, -sense, false);
    print(answer, MNQP_W, claimed->leaning + data->columns, 1, false);
    print(answer, MNQP_S, leaning.image, 1, false);
    return true;
}

static bool print_farkas(mnqp_result *answer, const judged_data *data, candidate *claimed,
                         memory_pool *scratch)
{
    equations dual = candidate_dual(claimed, data);
    if (!find_column_multipliers(&dual, scratch)) {
        return false;
    }
    print(answer, MNQP_FARKAS_ROWS, claimed->point + data->columns, 1, false);
    print(answer, MNQP_FARKAS_COLUMNS, dual.image, 1, false);
    return true;
}

bool print_candidate(mnqp_result *answer, const judged_data *data, candidate *claimed)
{
    memory_pool scratch = {0};
    if (claimed->claim != MNQP_INFEASIBLE) {
        print(answer, MNQP_X, claimed->point, 1, false);
    }
    if (claimed->claim == MNQP_UNBOUNDED) {
        print(answer, MNQP_RAY, claimed->ray, 1, false);
    }
    bool printed = claimed->claim == MNQP_UNBOUNDED ||
                   (claimed->claim == MNQP_OPTIMAL ? print_optimum(answer, data, claimed, &scratch)
                                                   : print_farkas(answer, data, claimed, &scratch));
    pool_release(&scratch);
    return printed && !answer->pool.failed;
}
