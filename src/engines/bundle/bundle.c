/* Zhou's (2018) dual active-set method; bundle_set.h has the notation.
 *
 * With r = W A u, index k has the slope a_k'r + cost_k - level s_k, where s_k is 1 on a cut and the
 * level is the multiplier of s'u = 1. The point is optimal when the members' slopes are 0 and no
 * other is negative. Au is a small difference of large terms if W is ill-conditioned, so u and the
 * slopes are long doubles, computed from the caller's data; the factor only supplies corrections.
 */
#include "model/bundle.h"
#include "engines/bundle/bundle.h"
#include "engines/bundle/bundle_set.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { NO_INDEX = -1, CORRECTIONS = 2 };

/* A member with a smaller share in the entering column has it only by rounding. */
static const double LEAST_SHARE = 1e-13;

typedef struct {
    const bundle_data *data;
    bundle_active_set *set;
    solve_run *run;
    long double *aggregate, *image; /* A u and W A u, at the point last evaluated */
    long double level;
    long double *trial; /* the minimiser over the members, of any sign */
    double *change, *sum_row;
    double *length; /* of each lifted column */
    bool *barred;   /* a member, or an index that failed to enter at this point */
} bundle_search;

static long double long_dot(int n, const double left[], const long double right[])
{
    long double sum = 0;
    for (int i = 0; i < n; i++) {
        sum += left[i] * right[i];
    }
    return sum;
}

static void add_gradient(const bundle_data *data, int cut, long double weight, long double sum[])
{
    const double *gradient = data->gradients + dense_at(data->dimension, 0, cut);
    for (int i = 0; i < data->dimension; i++) {
        sum[i] += weight * gradient[i];
    }
}

static long double metric_row_times(const bundle_data *data, int row, const long double vector[])
{
    return long_dot(data->dimension, data->metric + dense_at(data->dimension, 0, row), vector);
}

static bool is_cut(const bundle_search *search, int index)
{
    return bundle_cut_of(search->data, index) >= 0;
}

static double cost_of(const bundle_data *data, int index)
{
    int cut = bundle_cut_of(data, index);
    return cut >= 0 ? -data->offsets[cut] : data->delta;
}

static long double slope_of(const bundle_search *search, int index)
{
    const bundle_data *data = search->data;
    int n = data->dimension;
    int cut = bundle_cut_of(data, index);
    if (cut >= 0) {
        return long_dot(n, data->gradients + dense_at(n, 0, cut), search->image) -
               data->offsets[cut] - search->level;
    }
    return data->delta + (index < n ? search->image[index] : -search->image[index - n]);
}

static void evaluate(bundle_search *search, const long double value[])
{
    const bundle_data *data = search->data;
    const bundle_active_set *set = search->set;
    int n = data->dimension;
    for (int i = 0; i < n; i++) {
        search->aggregate[i] = 0;
    }
    for (int k = 0; k < set->factor.count; k++) {
        int index = set->member[k];
        if (is_cut(search, index)) {
            add_gradient(data, bundle_cut_of(data, index), value[k], search->aggregate);
        } else {
            search->aggregate[index % n] += index < n ? value[k] : -value[k];
        }
    }
    for (int i = 0; i < n; i++) {
        search->image[i] = metric_row_times(data, i, search->aggregate);
    }
}

/* One Newton step for (3.1), solved as in (3.5): R'R change = shift s - slopes, with the shift
 * that makes the cuts sum to 1. R'R holds lift^2 ss', which the level must not keep. */
static void correct_trial(bundle_search *search)
{
    const bundle_active_set *set = search->set;
    int count = set->factor.count;
    long double shortfall = 1;
    evaluate(search, search->trial);
    for (int k = 0; k < count; k++) {
        search->change[k] = (double)-slope_of(search, set->member[k]);
        search->sum_row[k] = is_cut(search, set->member[k]) ? 1 : 0;
        shortfall -= search->sum_row[k] * search->trial[k];
    }
    gram_solve(&set->factor, DENSE_TRANSPOSED, search->change);
    gram_solve(&set->factor, DENSE_TRANSPOSED, search->sum_row);
    double shift = ((double)shortfall - dense_dot(count, search->sum_row, search->change)) /
                   dense_dot(count, search->sum_row, search->sum_row);
    for (int k = 0; k < count; k++) {
        search->change[k] += shift * search->sum_row[k];
    }
    gram_solve(&set->factor, DENSE_PLAIN, search->change);
    for (int k = 0; k < count; k++) {
        search->trial[k] += search->change[k];
    }
    search->level += shift - (shortfall * set->lift * set->lift);
}

/* Moves the members towards the trial values, by at most `*step` times the difference, and deletes
 * the first that reaches 0. False, with nothing moved, if none does. */
static bool delete_first_zero(bundle_search *search, long double *step)
{
    bundle_active_set *set = search->set;
    int blocking = NO_INDEX;
    for (int k = 0; k < set->factor.count; k++) {
        long double fall = set->value[k] - search->trial[k];
        if (fall > 0 && set->value[k] / fall < *step) {
            *step = set->value[k] / fall;
            blocking = k;
        }
    }
    if (blocking == NO_INDEX) {
        return false;
    }
    for (int k = 0; k < set->factor.count; k++) {
        set->value[k] = fmaxl(0, set->value[k] + (*step * (search->trial[k] - set->value[k])));
    }
    bundle_set_remove(set, blocking);
    return true;
}

/* Steps 6 and 7: delete members until the minimiser over the rest has no negative entry. */
static void minimise_over_members(bundle_search *search)
{
    bundle_active_set *set = search->set;
    long double step = 1;
    do {
        memcpy(search->trial, set->value, (size_t)set->factor.count * sizeof *set->value);
        for (int pass = 0; pass < CORRECTIONS; pass++) {
            correct_trial(search);
        }
        step = 1;
    } while (delete_first_zero(search, &step));
    memcpy(set->value, search->trial, (size_t)set->factor.count * sizeof *set->value);
    evaluate(search, set->value);
}

/* Steps 3 to 5. If the column is a combination of the members', trading them for it leaves Au and
 * s'u alone and lowers the objective linearly, until a member, of omega or of gamma, reaches 0.
 * Returns the number of such exchanges. */
static int enter(bundle_search *search, int index)
{
    bundle_active_set *set = search->set;
    long double entered = 0;
    int exchanges = 0;
    while (!bundle_set_split(set, search->data, index)) {
        gram_solve(&set->factor, DENSE_PLAIN, set->along);
        for (int k = 0; k < set->factor.count; k++) {
            double share = set->along[k] * search->length[set->member[k]] / search->length[index];
            search->trial[k] = set->value[k] - (fabs(share) > LEAST_SHARE ? set->along[k] : 0);
        }
        long double step = INFINITY;
        if (!delete_first_zero(search, &step)) {
            return exchanges; /* the objective is bounded, so the slope was rounding noise */
        }
        entered += step;
        exchanges++;
    }
    bundle_set_append(set, index, entered);
    return exchanges;
}

/* Step 2: the index with the steepest descent for its length, or NO_INDEX at the optimum. */
static int choose_index(const bundle_search *search, double *violation)
{
    const bundle_active_set *set = search->set;
    double mass = 0; /* of the terms that cancel in U A u */
    for (int k = 0; k < set->factor.count; k++) {
        mass += (double)set->value[k] * search->length[set->member[k]];
    }
    int chosen = NO_INDEX;
    double steepest = 0;
    *violation = 0;
    for (int index = 0; index < bundle_index_count(search->data); index++) {
        if (search->barred[index]) {
            continue;
        }
        double descent = (double)-slope_of(search, index);
        double noise = (8 * (double)LDBL_EPSILON * mass * search->length[index]) +
                       (4 * DBL_EPSILON * fabs(cost_of(search->data, index)));
        if (descent > noise && descent > steepest * search->length[index]) {
            steepest = descent / search->length[index];
            chosen = index;
            *violation = descent;
        }
    }
    return chosen;
}

static long double objective_of(const bundle_search *search)
{
    const bundle_active_set *set = search->set;
    long double sum = 0;
    for (int i = 0; i < search->data->dimension; i++) {
        sum += search->aggregate[i] * search->image[i] / 2;
    }
    for (int k = 0; k < set->factor.count; k++) {
        sum += set->value[k] * cost_of(search->data, set->member[k]);
    }
    return sum;
}

/* In exact arithmetic an index that enters stays for that iteration. One that did not is barred
 * until another does, so that rounding cannot have it chosen for ever. */
static void update_bars(bundle_search *search, int chosen)
{
    const bundle_active_set *set = search->set;
    int count = set->factor.count;
    if (chosen != NO_INDEX && (count == 0 || set->member[count - 1] != chosen)) {
        search->barred[chosen] = true;
        return;
    }
    memset(search->barred, 0, (size_t)bundle_index_count(search->data) * sizeof *search->barred);
    for (int k = 0; k < count; k++) {
        search->barred[set->member[k]] = true;
    }
}

static void log_iteration(const bundle_search *search, int iteration, int index, int exchanges)
{
    int cut = bundle_cut_of(search->data, index);
    RUN_LOG(search->run, "bundle  %5d  objective %.12g  active %d  %s%d enters%s", iteration,
            (double)objective_of(search), search->set->factor.count, cut >= 0 ? "omega" : "gamma",
            1 + (cut >= 0 ? cut : index % search->data->dimension),
            exchanges > 0 ? " by exchange" : "");
}

static guess_claim iterate(bundle_search *search)
{
    double budget = 1000 + (50.0 * bundle_index_count(search->data));
    int index = NO_INDEX;
    minimise_over_members(search);
    for (int iteration = 1; iteration < budget && isfinite(search->level); iteration++) {
        double violation = 0;
        update_bars(search, index);
        index = choose_index(search, &violation);
        if (index == NO_INDEX) {
            return GUESS_OPTIMAL;
        }
        if (run_must_stop(search->run)) {
            break;
        }
        int exchanges = enter(search, index);
        minimise_over_members(search);
        run_count_iterations(search->run, 1, violation);
        if (run_is_verbose(search->run)) {
            log_iteration(search, iteration, index, exchanges);
        }
    }
    return GUESS_FAILED;
}

static void store_guess(const bundle_search *search, optimum_guess *guess)
{
    const bundle_data *data = search->data;
    const bundle_active_set *set = search->set;
    bundle_layout at = bundle_layout_of(data);
    for (int k = 0; k < at.columns + at.rows; k++) {
        guess->side[k] = k >= at.gamma && k < at.plus ? SIDE_NONE : SIDE_LOWER;
    }
    memset(guess->x, 0, (size_t)at.columns * sizeof *guess->x);
    for (int k = 0; k < set->factor.count; k++) {
        int cut = bundle_cut_of(data, set->member[k]);
        int column = cut >= 0 ? cut : at.plus + set->member[k];
        guess->x[column] = (double)set->value[k];
        guess->side[column] = SIDE_NONE;
    }
    guess->y[0] = (double)search->level;
    for (int i = 0; i < data->dimension; i++) {
        guess->x[at.gamma + i] = guess->x[at.plus + i] - guess->x[at.minus + i];
        guess->x[at.aggregate + i] = (double)search->aggregate[i];
        guess->y[at.aggregate_rows + i] = (double)-search->image[i];
        guess->y[at.split_rows + i] = (double)search->image[i];
    }
}

static mnqp_code search_from_set(bundle_search *search, optimum_guess *guess, memory_pool *pool)
{
    const bundle_data *data = search->data;
    int n = data->dimension;
    search->aggregate = POOL_ARRAY(pool, long double, n);
    search->image = POOL_ARRAY(pool, long double, n);
    search->trial = POOL_ARRAY(pool, long double, n + 1);
    search->change = POOL_ARRAY(pool, double, n + 1);
    search->sum_row = POOL_ARRAY(pool, double, n + 1);
    search->length = POOL_ARRAY(pool, double, bundle_index_count(data));
    search->barred = POOL_ARRAY(pool, bool, bundle_index_count(data));
    if (search->set == NULL || pool->failed) {
        return error_memory(search->run->error);
    }
    if (bundle_set_start(search->set, data)) {
        run_count_factorization(search->run);
    }
    for (int index = 0; index < bundle_index_count(data); index++) {
        search->length[index] = bundle_set_length(search->set, data, index);
    }
    guess->claim = iterate(search);
    if (isfinite(search->level)) {
        store_guess(search, guess);
    } else {
        search->set->factor.count = 0; /* overflow: a later solve must not start from here */
    }
    return MNQP_OK;
}

static bundle_active_set *kept_set(mnqp_bundle *bundle)
{
    if (bundle->active_set == NULL) {
        pool_release(&bundle->active_set_pool); /* an earlier attempt may have failed */
        bundle->active_set = bundle_set_new(&bundle->data, &bundle->active_set_pool);
    }
    return bundle->active_set;
}

mnqp_code bundle_engine_solve(const mnqp_problem *problem, mnqp_bundle *warm, optimum_guess *guess,
                              solve_run *run)
{
    if (problem->bundle == NULL) {
        return error_set(run->error, MNQP_ERROR_USAGE,
                         "the bundle engine needs a problem of form: bundle");
    }
    TRY(run_begin_stage(run, "bundle", false));
    memory_pool pool = {0};
    bundle_search search = {.data = problem->bundle, .run = run};
    search.set = warm != NULL ? kept_set(warm) : bundle_set_new(problem->bundle, &pool);
    mnqp_code code = search_from_set(&search, guess, &pool);
    pool_release(&pool);
    return code;
}

mnqp_code bundle_report_step(const mnqp_problem *problem, mnqp_result *result, mnqp_error *error)
{
    const bundle_data *data = problem->bundle;
    const double *x = result->vector[MNQP_X];
    if (data == NULL || x == NULL) {
        return MNQP_OK;
    }
    long double *aggregate = POOL_ARRAY(&result->pool, long double, data->dimension);
    double *step = POOL_ARRAY(&result->pool, double, data->dimension);
    if (result->pool.failed) {
        return error_memory(error);
    }
    for (int i = 0; i < data->dimension; i++) {
        aggregate[i] = x[bundle_layout_of(data).gamma + i];
    }
    for (int j = 0; j < data->cuts; j++) {
        add_gradient(data, j, x[j], aggregate);
    }
    for (int i = 0; i < data->dimension; i++) {
        step[i] = (double)(0 - metric_row_times(data, i, aggregate));
    }
    result->bundle_step = step;
    result->step_dimension = data->dimension;
    return MNQP_OK;
}
