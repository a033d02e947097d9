#include "active/sharpen.h"

#include "active/polish_parts.h"
#include "base/random.h"

#include <float.h>
#include <string.h>

enum { MOST_STEPS = 24, KRYLOV_STEPS = 20, MOST_REFACTORINGS = 4 };

/* A step that leaves more than the first share of the residual is slow, and Krylov steps follow.
 * From the second share nothing more is to be gained. */
static const double SLOW = 0.03, STALLED = 0.9, KRYLOV_AIM = 1e-6;

/* Residuals within this share of their allowance are left alone, so that the rounding of large
 * equations is not passed on to small ones. Written numbers have none to speak of at first. */
static const double LEFT_ALONE = 0.5, LEFT_ALONE_AT_FIRST = 1e-3;

/* With curvature, later moves of x change the columns' equations, so those keep room to spare. */
static const double SPARE = 0.01;

/* An entry that a step all but cancels is a true zero. A zero stays one unless it has a fair share
 * of the step too. */
static const double CANCELLED = 0.1, FAIR_SHARE = 1e-3;

/* Steps cannot remove the last noise from a true zero. So once only noise is left, the entries
 * below the first share of the largest are made zero, and if that fails, those below the second are
 * held there. For computed numbers, and for written ones. */
static const struct {
    double swept, held;
} NOISE[2] = {{1e-15, 1e-13}, {1e-27, 1e-22}};

/* A response with a term of this many times its cause has met an eigenvalue that is only rounding.
 */
static const double ONLY_ROUNDING = 1e13;

/* The range of the weights of a thorough factor. */
static const double WEIGHT_RANGE = 1e-12;

typedef struct {
    memory_pool pool;
    const sharpener *tool;
    const scaled_program *scaled;
    const equations *system;
    bool limited, krylov;
    double *vector, *right;
    wide *widened;
} correction;

/* A point that is kept within limits moves along the face, where the multipliers do not change. */
static bool moves(const correction *work, int item)
{
    const equations *system = work->system;
    return item < system->data->columns
               ? system->of_rows || (system->curved && system->allowed != NULL)
               : system->of_columns && !work->limited;
}

static bool is_held(const equations *system, int item)
{
    return (system->side[item] != SIDE_NONE) == (item < system->data->columns);
}

static mnqp_code begin(correction *work, const sharpener *tool, const equations *system)
{
    const scaled_program *scaled = tool->point->scaled;
    *work = (correction){.tool = tool, .scaled = scaled, .system = system};
    POOL_VECTORS(&work->pool, scaled->items, &work->vector, &work->right);
    work->widened = system->curved ? POOL_ARRAY(&work->pool, wide, scaled->items) : NULL;
    return work->pool.failed ? error_memory(scaled->run->error) : MNQP_OK;
}

static void weigh_by_terms(const correction *work, int from, int to)
{
    double *weight = work->tool->point->weight;
    double largest = 0;
    for (int k = from; k < to; k++) {
        bool counts = equations_have(work->system, k);
        weight[k] =
            counts ? equations_allowance(work->system, k) / scaled_equation_unit(work->scaled, k)
                   : 0;
        largest = weight[k] < INFINITY ? larger(largest, weight[k]) : largest;
    }
    for (int k = from; k < to; k++) {
        weight[k] = largest > 0 ? 1 / clamp(weight[k] / largest, WEIGHT_RANGE, 1) : 1;
    }
}

/* With these, x makes the move that is least in the norm, as the true answer would. They
 * regularise some columns more, which would hide a slow mode. */
static const double *norm_weights(const correction *work)
{
    const double *weights = work->system->data->problem->weights;
    for (int j = 0; j < work->scaled->columns; j++) {
        work->vector[j] = 1 / (work->scaled->unit[j] * sqrt(weights[j]) + DBL_MIN);
    }
    return work->vector;
}

/* Factorises, unless the factor in hand is for the same unknowns. */
static mnqp_code provide_factor(const correction *work, bool hold_zeros)
{
    polished_point *point = work->tool->point;
    const equations *system = work->system;
    bool stale = point->system.kkt == NULL;
    for (int k = 0; k < work->scaled->items; k++) {
        bool held =
            is_held(system, k) || (hold_zeros && moves(work, k) && system->unknown[k].hi == 0);
        stale = stale || held != (point->diagonal[k] == INFINITY);
        point->diagonal[k] = held ? INFINITY : 0;
    }
    if (work->tool->thorough) {
        weigh_by_terms(work, 0, work->scaled->columns);
        weigh_by_terms(work, work->scaled->columns, work->scaled->items);
        return polish_factorize_wide(
            point, system->of_rows && !point->state.slow ? norm_weights(work) : NULL);
    }
    return stale ? polish_factorize(point, NULL) : MNQP_OK;
}

/* Whether `vector` is a response along a direction to which only rounding has given a curvature. */
static bool is_along_flat(const correction *work)
{
    const csc_matrix *q = &work->scaled->q;
    double most = ONLY_ROUNDING * vector_largest(work->right, work->scaled->items);
    bool flat = false;
    for (int p = 0; !work->system->data->written && !flat && p < csc_entries(q); p++) {
        flat = fabs(q->value[p] * work->vector[q->index[p]]) > most;
    }
    return flat;
}

/* Sets `vector` to the solution for `right`. */
static mnqp_code solve_once(const correction *work)
{
    const polished_point *point = work->tool->point;
    int items = work->scaled->items;
    if (work->krylov) {
        double squares = 0;
        for (int k = 0; k < items; k++) {
            work->vector[k] = 0;
            work->right[k] = unless(point->diagonal[k] == INFINITY, work->right[k]);
            squares += work->right[k] * point->weight[k] * work->right[k] * point->weight[k];
        }
        krylov_goal goal = {point->diagonal, point->weight, KRYLOV_AIM * sqrt(squares),
                            KRYLOV_STEPS};
        TRY(subsystem_improve(&point->system, &goal, work->right, work->vector));
        if (!is_along_flat(work)) {
            return MNQP_OK;
        }
    }
    memcpy(work->vector, work->right, (size_t)items * sizeof(double));
    return subsystem_solve(&point->system, work->vector);
}

/* Where equations contradict each other, the solution drifts along the null space as far as the
 * regularisation lets it. That matters if x answers to the columns' equations. The system takes the
 * drift to zero, so solving again for the image leaves the part that is real. */
DISPATCHED static mnqp_code solve(const correction *work)
{
    const scaled_program *scaled = work->scaled;
    TRY(solve_once(work));
    if (!(work->system->curved && work->system->of_columns && moves(work, 0))) {
        return MNQP_OK;
    }
    for (int k = 0; k < scaled->items; k++) {
        work->widened[k] = wide_of(work->vector[k]);
    }
    for (int k = 0; k < scaled->items; k++) {
        bool held = work->tool->point->diagonal[k] == INFINITY;
        work->right[k] = held ? 0 : -subsystem_residual(scaled, k, wide_of(0), work->widened).hi;
    }
    return solve_once(work);
}

/* Sets `right`, and returns the largest residual that is beyond `aim` times its allowance. */
static double gather_residuals(const correction *work, double left_alone, double aim)
{
    const equations *system = work->system;
    double largest = 0;
    for (int k = 0; k < work->scaled->items; k++) {
        work->right[k] = 0;
        if (equations_have(system, k)) {
            double residual = equations_residual(system, k),
                   allowance = equations_allowance(system, k);
            if (!(fabs(residual) <= left_alone * allowance)) {
                work->right[k] = residual / scaled_equation_unit(work->scaled, k);
                largest = fabs(residual) <= aim * allowance ? largest
                                                            : larger(largest, fabs(work->right[k]));
            }
        }
    }
    return largest;
}

static void keep_within_limits(const equations *system)
{
    for (int j = 0; j < system->data->columns; j++) {
        bound_side crossed =
            system->side[j] == SIDE_NONE ? equations_violated(system, j) : SIDE_NONE;
        if (crossed != SIDE_NONE) {
            system->unknown[j] = equations_limit(system, j, crossed);
        }
    }
}

static void take_step(const correction *work, int from, int to)
{
    if (from == to || !moves(work, from)) {
        return;
    }
    wide *unknown = work->system->unknown;
    double least = FAIR_SHARE * vector_largest(work->vector + from, to - from);
    for (int k = from; k < to; k++) {
        if (work->vector[k] != 0 && (unknown[k].hi != 0 || fabs(work->vector[k]) > least)) {
            double step = work->vector[k] * scaled_unknown_unit(work->scaled, k);
            unknown[k] = wide_add(unknown[k], wide_of(step));
            unknown[k] = fabs(unknown[k].hi) > CANCELLED * fabs(step) ? unknown[k] : wide_of(0);
        }
    }
}

static void sweep_range(const correction *work, int from, int to, double share)
{
    wide *unknown = work->system->unknown;
    double largest = FLOOR_OF_SIZE;
    for (int k = from; k < to; k++) {
        work->vector[k] = fabs(unknown[k].hi) / scaled_unknown_unit(work->scaled, k);
        largest = larger(largest, work->vector[k]);
    }
    for (int k = from; k < to; k++) {
        bool counts = moves(work, k) || work->system->curved;
        if (counts && !is_held(work->system, k) && work->vector[k] <= share * largest) {
            unknown[k] = wide_of(0);
        }
    }
}

static void sweep(const correction *work, double share)
{
    sweep_range(work, 0, work->scaled->columns, share);
    sweep_range(work, work->scaled->columns, work->scaled->items, share);
}

static double largest_terms(const correction *work)
{
    double largest = FLOOR_OF_SIZE;
    for (int k = 0; k < work->scaled->items; k++) {
        if (equations_have(work->system, k)) {
            largest =
                larger(largest, work->system->terms[k] / scaled_equation_unit(work->scaled, k));
        }
    }
    return largest;
}

static mnqp_code correct(correction *work, equations *system, bool hold_zeros, bool *solved)
{
    solve_run *run = work->scaled->run;
    double before = INFINITY, noise = NOISE[system->data->written].swept;
    bool may_sweep = system->allowed == NULL && !hold_zeros;
    work->krylov = false;
    for (int step = 0;; step++) {
        if (work->limited) {
            keep_within_limits(system);
        }
        equations_measure(system);
        bool at_first = system->data->written && system->allowed == NULL && step < 2;
        double size = gather_residuals(work, at_first ? LEFT_ALONE_AT_FIRST : LEFT_ALONE,
                                       at_first && system->curved ? SPARE : 1);
        *solved = size == 0;
        if (*solved || !(size < INFINITY) || step == MOST_STEPS ||
            (work->krylov && size > STALLED * before) || run_must_stop(run)) {
            RUN_LOG(run, "  sharpen: %s, %d steps%s, residual %.1e",
                    !system->of_rows     ? "columns"
                    : system->of_columns ? "rows and columns"
                                         : "rows",
                    step, work->krylov ? " (Krylov)" : "", size);
            return MNQP_OK;
        }
        if (may_sweep && size <= noise * largest_terms(work)) {
            sweep(work, noise);
            may_sweep = false;
            continue;
        }
        work->krylov = work->krylov || size > SLOW * before;
        bool is_first = before == INFINITY;
        before = size;
        TRY(is_first ? provide_factor(work, hold_zeros) : MNQP_OK);
        TRY(solve(work));
        take_step(work, 0, work->scaled->columns);
        take_step(work, work->scaled->columns, work->scaled->items);
    }
}

/* Takes up the rows that are violated and, if asked, the columns on a limit. */
static int take_up_limits(const equations *system, signed char *side, bool columns_too)
{
    int count = 0;
    for (int k = columns_too ? 0 : system->data->columns; k < system->data->items; k++) {
        if (side[k] == SIDE_NONE) {
            side[k] = (signed char)(k >= system->data->columns ? equations_violated(system, k)
                                    : equations_slack(system, k, SIDE_LOWER) <= 0 ? SIDE_LOWER
                                    : equations_slack(system, k, SIDE_UPPER) <= 0 ? SIDE_UPPER
                                                                                  : SIDE_NONE);
            count += side[k] != SIDE_NONE;
        }
    }
    return count;
}

static mnqp_code correct_within_limits(correction *work, equations *system, signed char *side,
                                       bool hold_zeros, bool *solved)
{
    for (int round = 0;; round++) {
        TRY(correct(work, system, hold_zeros, solved));
        if (side == NULL || round == MOST_REFACTORINGS || work->scaled->run->stopped ||
            take_up_limits(system, side, !*solved && hold_zeros) == 0) {
            return MNQP_OK;
        }
    }
}

/* An equation whose terms all vanish holds only with true zeros. Holding an unknown at zero drops
 * its own equation, so that is not tried where x and y both move. If it fails, it is undone. */
static mnqp_code correct_in_rounds(correction *work, equations *system, signed char *side)
{
    bool solved = false;
    TRY(correct_within_limits(work, system, side, false, &solved));
    if (solved || system->allowed != NULL || (side == NULL && system->of_rows)) {
        return MNQP_OK;
    }
    size_t items = (size_t)work->scaled->items;
    const wide *unknown = POOL_COPY(&work->pool, wide, system->unknown, items);
    const signed char *sides = POOL_COPY(&work->pool, signed char, system->side, items);
    TRY(work->pool.failed ? error_memory(work->scaled->run->error) : MNQP_OK);
    sweep(work, NOISE[system->data->written].held);
    if (side != NULL) {
        (void)take_up_limits(system, side, true);
    }
    TRY(correct_within_limits(work, system, side, true, &solved));
    if (!solved) {
        memcpy(system->unknown, unknown, items * sizeof *unknown);
        if (side != NULL) {
            memcpy(side, sides, items);
        }
        equations_measure(system);
    }
    return MNQP_OK;
}

mnqp_code sharpen(const sharpener *tool, equations *system, signed char *side)
{
    correction work;
    mnqp_code code = begin(&work, tool, system);
    work.limited = side != NULL;
    code = code == MNQP_OK ? correct_in_rounds(&work, system, side) : code;
    pool_release(&work.pool);
    return code;
}

/* Solves for errors in the user's units. */
static mnqp_code respond(correction *work, const double *errors)
{
    for (int k = 0; k < work->scaled->items; k++) {
        work->right[k] = errors[k] / scaled_equation_unit(work->scaled, k);
    }
    return solve(work);
}

static mnqp_code solve_for_judge(void *context, double *vector)
{
    correction *work = context;
    TRY(respond(work, vector));
    for (int k = 0; k < work->scaled->items; k++) {
        vector[k] = moves(work, k) ? work->vector[k] * scaled_unknown_unit(work->scaled, k) : 0;
    }
    return MNQP_OK;
}

static mnqp_code compare_responses(correction *work)
{
    const scaled_program *scaled = work->scaled;
    double *errors = POOL_ARRAY(&work->pool, double, scaled->items);
    TRY(errors == NULL ? error_memory(scaled->run->error) : provide_factor(work, false));
    random_stream random = {5};
    for (int k = 0; k < scaled->items; k++) {
        errors[k] = is_held(work->system, k)
                        ? 0
                        : (2 * random_uniform(&random) - 1) * scaled_equation_unit(scaled, k);
    }
    TRY(respond(work, errors));
    double plain = vector_largest(work->vector, scaled->columns);
    work->krylov = true;
    TRY(respond(work, errors));
    work->tool->point->state.slow = plain < SLOW * vector_largest(work->vector, scaled->columns);
    return MNQP_OK;
}

mnqp_code sharpen_look_for_slow_modes(polished_point *point, equations system)
{
    sharpener tool = {point, false};
    correction work;
    system.of_rows = true;
    mnqp_code code = begin(&work, &tool, &system);
    code = code == MNQP_OK ? compare_responses(&work) : code;
    pool_release(&work.pool);
    return code;
}

mnqp_code sharpen_errors(const sharpener *tool, const equations *system, candidate *claimed)
{
    correction work;
    mnqp_code code = begin(&work, tool, system);
    code = code == MNQP_OK ? provide_factor(&work, false) : code;
    work.krylov = tool->point->state.slow && !system->data->written;
    if (code == MNQP_OK) {
        code = judge_errors(claimed, system, solve_for_judge, &work, work.scaled->run->error);
    }
    pool_release(&work.pool);
    return code;
}
