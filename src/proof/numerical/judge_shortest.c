/* The optima are the feasible points with the same Qx that keep the held limits. So x minimises a
 * linear term g among them if
 *
 *     g = Qv + A'w + s,
 *
 * where w and s are free on held limits, have the sign of others that x touches, and are 0
 * elsewhere. With g = W (x - near) that makes x the shortest. A residual r means that x is the
 * answer for a centre that is r / W away, and a projection moves no further than its centre. So
 * this needs no estimate of conditioning, and no rounding level. */
#include "base/random.h"
#include "model/noise.h"
#include "proof/numerical/judge_parts.h"

#include <float.h>

/* Of the columns that have a weight; the squares are summed. */
typedef struct {
    double count, plain, weighted, heaviest;
} block_length;

static void measure_blocks(const candidate *claimed, const judged_data *data, const int *block,
                           block_length *length)
{
    for (int j = 0; j < data->columns; j++) {
        double weight = data->problem->weights[j], x = claimed->point[j].hi;
        double size = larger(fabs(x), smaller(fabs(x - data->problem->near[j]), 1));
        if (weight > 0) {
            block_length *own = &length[block[j]];
            own->count++;
            own->plain += size * size;
            own->weighted += weight * size * size;
            own->heaviest = larger(own->heaviest, weight);
        }
    }
}

/* A column with no weight may leave what its rows could pass on to those that have one. */
static void allow_weightless(const judged_data *data, const signed char *side, double *allowed,
                             double *row_allowed)
{
    const csc_matrix *a = data->a;
    const double *weights = data->problem->weights;
    for (int j = 0; j < data->columns; j++) {
        for (int p = a->start[j]; weights[j] > 0 && p < a->start[j + 1]; p++) {
            double *own = &row_allowed[a->index[p]], passed = allowed[j] / fabs(a->value[p]);
            bool counts = side[data->columns + a->index[p]] != SIDE_NONE;
            *own = counts && (*own == 0 || passed < *own) ? passed : *own;
        }
    }
    for (int j = 0; j < data->columns; j++) {
        double sum = 0;
        for (int p = a->start[j]; weights[j] == 0 && p < a->start[j + 1]; p++) {
            sum += fabs(a->value[p]) * row_allowed[a->index[p]];
        }
        allowed[j] = sum > 0 ? sum : allowed[j];
    }
}

/* A row that w leans on joins its columns, whether or not it was proposed as active. */
static const int *find_leaning_blocks(const candidate *claimed, const judged_data *data,
                                      memory_pool *pool)
{
    signed char *side = POOL_COPY(pool, signed char, claimed->rests, data->items);
    for (int k = data->columns; side != NULL && k < data->items; k++) {
        if (side[k] == SIDE_NONE && claimed->leaning[k].hi != 0) {
            side[k] = SIDE_LOWER;
        }
    }
    return side != NULL ? judge_blocks(data, side, pool) : NULL;
}

/* The centre may move by the tolerance times the length of its own block, both in the weighted norm
 * and in the plain one of the promise. Nothing is shorter than a block of length 0. */
bool judge_minimality_goal(const candidate *claimed, const judged_data *data, double tolerance,
                           leaning_goal *goal, memory_pool *pool)
{
    const mnqp_problem *problem = data->problem;
    const int *block = find_leaning_blocks(claimed, data, pool);
    block_length *length = POOL_ARRAY(pool, block_length, data->columns);
    double *row_allowed = POOL_ARRAY(pool, double, data->rows);
    goal->linear = POOL_ARRAY(pool, wide, data->columns);
    goal->allowed = POOL_ARRAY(pool, double, data->columns);
    if (pool->failed) {
        return false;
    }
    measure_blocks(claimed, data, block, length);
    bool any_weightless = false;
    for (int j = 0; j < data->columns; j++) {
        const block_length *own = &length[block[j]];
        double weight = problem->weights[j] > 0 ? problem->weights[j] : own->heaviest;
        double square = weight * smaller(own->weighted, weight * larger(1, own->plain));
        goal->allowed[j] = own->weighted == 0 ? INFINITY : tolerance * sqrt(square / own->count);
        goal->linear[j] = wide_scale(wide_subtract(claimed->point[j], wide_of(problem->near[j])),
                                     problem->weights[j]);
        any_weightless = any_weightless || problem->weights[j] == 0;
    }
    if (any_weightless) {
        allow_weightless(data, claimed->rests, goal->allowed, row_allowed);
    }
    return true;
}

/* Along a direction to other optima, the random objective has a slope of about 1 in these units,
 * and the allowances excuse PROMISED_ERROR. */
bool judge_uniqueness_goal(const judged_data *data, const double *unit, double sign,
                           leaning_goal *goal, memory_pool *pool)
{
    goal->linear = POOL_ARRAY(pool, wide, data->columns);
    goal->allowed = POOL_ARRAY(pool, double, data->columns);
    random_stream random = {3};
    for (int j = 0; !pool->failed && j < data->columns; j++) {
        double slope = sign * (2 * random_uniform(&random) - 1) / unit[j];
        goal->linear[j] = wide_of(mnqp_problem_is_auxiliary(data->problem, j) ? 0 : slope);
        goal->allowed[j] = judged_curves_alone(data, j) ? INFINITY : PROMISED_ERROR / unit[j];
    }
    return !pool->failed;
}

static bool may_lean(const judgement *found, int item, double multiplier)
{
    return found->held[item] || multiplier == 0 ||
           (found->touches[item] & (multiplier > 0 ? AT_LOWER : AT_UPPER)) != 0;
}

/* Measures the equations without what may not be leant on. Q need not be convex in a fixed
 * variable, so its entry of Qx may vary among the optima, and its v is 0. */
static bool measure_leaning(equations *system, const judged_data *data, const judgement *found,
                            const leaning_goal *goal, const wide *leaning, memory_pool *pool)
{
    wide *kept = POOL_COPY(pool, wide, leaning, data->items);
    *system = candidate_leaning(data, goal->linear, goal->allowed, NULL, kept);
    if (!equations_prepare(system, pool)) {
        return false;
    }
    for (int k = 0; k < data->items; k++) {
        if (k < data->columns ? judged_is_fixed(data, k) : !may_lean(found, k, kept[k].hi)) {
            kept[k] = wide_of(0);
        }
    }
    equations_measure(system);
    return true;
}

/* The first column with a residual; or -1. Terms so huge that they drown it prove nothing. */
static int first_shorter(const equations *system, const judgement *found)
{
    for (int j = 0; j < system->data->columns; j++) {
        double s = system->image[j].hi;
        double residual =
            (may_lean(found, j, s) ? 0 : fabs(s)) + WRITTEN_ROUNDING * system->terms[j];
        if (!found->held[j] && !(residual <= system->allowed[j])) {
            return j;
        }
    }
    return -1;
}

mnqp_code judge_leaning(const judged_data *data, const judgement *found, const leaning_goal *goal,
                        const wide *leaning, bool *holds, mnqp_error *error)
{
    memory_pool pool = {0};
    equations system;
    bool measured = measure_leaning(&system, data, found, goal, leaning, &pool);
    *holds = measured && first_shorter(&system, found) < 0;
    /* Shaking the entries leaves a direction that is flat but for their rounding a slope that huge
     * multipliers can meet. They count against it here, where the allowance is wide. */
    for (int j = 0; *holds && !data->written && j < data->columns; j++) {
        *holds = found->held[j] ||
                 DBL_EPSILON * system.terms[j] <= ERROR_MARGIN * ERROR_MARGIN * goal->allowed[j];
    }
    pool_release(&pool);
    return measured ? MNQP_OK : error_memory(error);
}

/* A limit that was proposed as held, is not, and would have to be; or -1. */
static int first_doubted(const hearing *trial, const equations *system)
{
    const candidate *claimed = trial->claimed;
    for (int k = 0; k < trial->data->items; k++) {
        double multiplier = k < trial->data->columns ? system->image[k].hi : claimed->leaning[k].hi;
        if (claimed->holds[k] != SIDE_NONE && !may_lean(trial->found, k, multiplier)) {
            return k;
        }
    }
    return -1;
}

/* If rounded entries could change A'w by a good share of x, the proof shows only where the rounding
 * happens to cut the optimal set. */
static int first_cut_by_rounding(const hearing *trial, const equations *system)
{
    const judged_data *data = trial->data;
    const csc_matrix *a = data->a;
    double most = data->digits_are_stated
                      ? larger(PROMISED_ERROR, ROUNDED_ERROR * data->digits_noise)
                      : PROOF_ROUNDING;
    double length = 1;
    for (int j = 0; j < data->problem->user_columns; j++) {
        length = larger(length, fabs(trial->claimed->point[j].hi));
        length = larger(length, fabs(trial->claimed->point[j].hi - data->problem->near[j]));
    }
    for (int j = 0; j < data->columns; j++) {
        double weight = data->problem->weights[j];
        if (!trial->found->held[j] && weight > 0 &&
            data->digits_noise * column_dot_size(a, j, system->unknown + data->columns) >
                most * weight * length) {
            return j;
        }
    }
    return -1;
}

bool judge_shortest(hearing *trial)
{
    const judged_data *data = trial->data;
    leaning_goal goal;
    equations system;
    if (!judge_minimality_goal(trial->claimed, data, trial->tolerance, &goal, &trial->pool) ||
        !measure_leaning(&system, data, trial->found, &goal, trial->claimed->leaning,
                         &trial->pool)) {
        return false;
    }
    int column = first_shorter(&system, trial->found);
    if (column >= 0) {
        int doubted = first_doubted(trial, &system);
        return doubted >= 0
                   ? judge_reject(
                         trial->found, FAULT_DOUBT, doubted,
                         "a multiplier that decides the shortest optimum is within its error of 0")
                   : judge_reject(trial->found, FAULT_MINIMALITY, column,
                                  "W (x - near) is not Qv + A'w + s");
    }
    column = data->digits_noise > 0 ? first_cut_by_rounding(trial, &system) : -1;
    return column < 0 ||
           judge_reject(trial->found, FAULT_MINIMALITY, column,
                        "the proof leans on rows that only rounding keeps from being dependent");
}
