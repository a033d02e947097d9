/* The interior-point loop: progress, and when an iterate is worth polishing. */
#include "base/products.h"
#include "base/random.h"
#include "engines/ipm/ipm_parts.h"
#include "model/noise.h"

#include <stdlib.h>

enum { MOST_ITERATIONS = 500, MOST_POOR_SOLVES = 10, ITERATIONS_WITHOUT_BOUNDS = 6 };

/* In double and in double-double: the first regularisation, the gap below which there is nothing to
 * gain, and how many idle iterations end the run.
 */
static const struct {
    double rho, delta, definite_delta, least_gap;
    int patience, patience_when_close;
} PRECISION[2] = {{1e-11, 1e-10, 1e-12, 1e-17, 15, 4}, {1e-16, 1e-16, 1e-16, 1e-28, 40, 40}};

/* With loosened bounds, the regularisation hides rows that only rounding makes independent. */
static const double LOOSENED_RHO = 1e-14, LOOSENED_DELTA = 1e-12;

/* The merit at which a polish is worth its cost: with no bounds, with none in doubt, and in any
 * case. The next must wait for a fall by POLISH_FALL. A QP's dual residual lags, and counts for
 * less. */
static const double CLOSE_WITHOUT_BOUNDS = 1e-3, CLOSE_WITHOUT_DOUBT = 1e-4, CLOSE = 1e-8;
static const double POLISH_FALL = 1e-2, LAG = 1e-4;

/* An error makes progress when it falls to this share of its least. One that never fell below
 * INFEASIBLE_FROM suggests a ray. A merit from OVERFLOWING on means nothing. */
static const double PROGRESS = 0.8, INFEASIBLE_FROM = 1e-7, OVERFLOWING = 1e60;

/* Once s and z are this far apart, the step in the smaller one may be mere noise. */
static const double FAR_APART = 1e-8;

static int list_bounds(ipm_state *ipm)
{
    const scaled_program *scaled = ipm->scaled;
    int count = 0;
    for (int k = 0; k < scaled->items; k++) {
        for (int sign = 1; sign >= -1 && !scaled_is_fixed(scaled, k); sign -= 2) {
            double bound = sign > 0 ? scaled->lower[k] : scaled->upper[k];
            if (fabs(bound) < INFINITY && ipm->item != NULL) {
                ipm->item[count] = k;
                ipm->sign[count] = sign;
                ipm->bound[count] = bound;
            }
            count += fabs(bound) < INFINITY;
        }
        if (ipm->first_bound != NULL) {
            ipm->first_bound[k + 1] = count;
        }
    }
    return count;
}

/* Moves every inequality outwards by its own small amount. That gives the program an interior and
 * breaks the ties among its constraints, so its optimal active set is a good one to polish. */
static void loosen_bounds(ipm_state *ipm, double loosening)
{
    random_stream random = {5};
    for (int b = 0; b < ipm->bounds; b++) {
        double size = (1 + fabs(ipm->bound[b])) * (1 + random_uniform(&random));
        ipm->bound[b] -= ipm->sign[b] * loosening * size;
    }
    ipm->delta = LOOSENED_DELTA;
    ipm->rho = LOOSENED_RHO;
}

static void allocate(ipm_state *ipm)
{
    const scaled_program *scaled = ipm->scaled;
    memory_pool *pool = &ipm->pool;
    POOL_VECTORS(pool, ipm->bounds, &ipm->sign, &ipm->bound, &ipm->slack, &ipm->multiplier,
                 &ipm->shrinkage, &ipm->inverse_slack, &ipm->bound_residual);
    POOL_VECTORS(pool, scaled->items, &ipm->value, &ipm->dual_residual, &ipm->diagonal,
                 &ipm->regularized, &ipm->weight, &ipm->right);
    POOL_VECTORS(pool, scaled->rows, &ipm->y, &ipm->row_residual, &ipm->row_inverse);
    for (int k = 0; k < 2; k++) {
        ipm_direction *direction = k == 0 ? &ipm->direction : &ipm->trial;
        POOL_VECTORS(pool, ipm->bounds, &direction->target, &direction->slack,
                     &direction->multiplier);
        POOL_VECTORS(pool, scaled->rows, &direction->row_right, &direction->y);
        direction->value = POOL_ARRAY(pool, double, scaled->items);
    }
    ipm->item = POOL_ARRAY(pool, int, ipm->bounds);
    ipm->first_bound = POOL_ARRAY(pool, int, scaled->items + 1);
}

void ipm_set_precision(ipm_state *ipm, factor_kind kind)
{
    ipm->kind = kind;
    ipm->is_wide = kind == FACTOR_WIDE;
    ipm->rho = PRECISION[ipm->is_wide].rho;
    ipm->delta = kkt_is_definite(ipm->scaled->kkt) ? PRECISION[ipm->is_wide].definite_delta
                                                   : PRECISION[ipm->is_wide].delta;
}

mnqp_code ipm_begin(ipm_state *ipm)
{
    const scaled_program *scaled = ipm->scaled;
    if (ipm->is_wide) {
        ipm->precise = POOL_ARRAY(&ipm->pool, wide, scaled->items + scaled->rows);
        TRY(ipm->precise == NULL ? error_memory(scaled->run->error) : MNQP_OK);
    }
    for (int k = 0; ipm->is_wide && k < scaled->items + scaled->rows; k++) {
        ipm->precise[k] = wide_of(k < scaled->items ? ipm->value[k] : ipm->y[k - scaled->items]);
    }
    ipm->least_mu = ipm->guessed_merit = INFINITY;
    ipm->least_primal_error = ipm->least_dual_error = INFINITY;
    ipm->iterations = ipm->idle_iterations = ipm->short_steps = 0;
    ipm->checked_mu = 0;
    ipm_follow_small_slacks(ipm, (item_span){.end_bound = ipm->bounds});
    ipm_measure(ipm);
    RUN_LOG(scaled->run, "  iter   primal     dual      gap   step  solve  doubtful");
    return MNQP_OK;
}

mnqp_code ipm_new(const scaled_program *scaled, ipm_plan plan, ipm_state **state)
{
    ipm_state *ipm = calloc(1, sizeof *ipm);
    *state = ipm;
    if (ipm == NULL) {
        return error_memory(scaled->run->error);
    }
    ipm->scaled = scaled;
    ipm_set_precision(ipm, plan.kind);
    ipm->bounds = list_bounds(ipm);
    allocate(ipm);
    if (ipm->pool.failed) {
        return error_memory(scaled->run->error);
    }
    (void)list_bounds(ipm);
    if (plan.loosening > 0) {
        loosen_bounds(ipm, plan.loosening);
    }
    if (plan.inside != NULL) {
        ipm_start_inside(ipm, plan.inside);
    } else {
        TRY(ipm_start(ipm));
    }
    return ipm_begin(ipm);
}

void ipm_free(ipm_state *ipm)
{
    if (ipm != NULL) {
        pool_release(&ipm->pool);
        free(ipm);
    }
}

static double merit_of(const ipm_state *ipm)
{
    return larger(ipm->gap, larger(ipm->primal_error, ipm->dual_error));
}

static void make_guess(const ipm_state *ipm, optimum_guess *guess)
{
    const scaled_program *scaled = ipm->scaled;
    for (int k = 0; k < scaled->items; k++) {
        guess->side[k] = SIDE_NONE;
        if (k < scaled->columns) {
            guess->x[k] = ipm->value[k];
        } else {
            guess->y[k - scaled->columns] = ipm->y[k - scaled->columns];
        }
    }
    for (int b = 0; b < ipm->bounds; b++) {
        double balance =
            ipm->slack[b] * ipm->multiplier_size / (ipm->multiplier[b] * ipm->value_size);
        bool active = balance < FAR_APART || (balance < 1 / FAR_APART && ipm->shrinkage[b] > 0.5);
        int k = ipm->item[b];
        if (active && (guess->side[k] == SIDE_NONE || ipm->slack[b] < ipm->slack[b - 1])) {
            guess->side[k] = (signed char)(ipm->sign[b] > 0 ? SIDE_LOWER : SIDE_UPPER);
        }
    }
    guess->claim = GUESS_OPTIMAL;
    if (ipm->least_primal_error > INFEASIBLE_FROM) {
        guess->claim = GUESS_INFEASIBLE;
    } else if (ipm->least_dual_error > INFEASIBLE_FROM) {
        guess->claim = GUESS_UNBOUNDED;
    }
}

static double polish_merit(const ipm_state *ipm)
{
    double lag = csc_entries(&ipm->scaled->q) > 0 ? LAG : 1;
    return larger(ipm->gap, larger(ipm->primal_error, lag * ipm->dual_error));
}

/* A polish costs about two iterations, so it is tried early only if no bound is in doubt. */
static bool is_worth_polishing(const ipm_state *ipm)
{
    double merit = polish_merit(ipm);
    if (ipm->bounds == 0) {
        return merit_of(ipm) < CLOSE_WITHOUT_BOUNDS;
    }
    if (merit > POLISH_FALL * ipm->guessed_merit) {
        return false;
    }
    return merit < CLOSE || (merit < CLOSE_WITHOUT_DOUBT && ipm->doubtful == 0);
}

static bool note_progress(double error, double *least)
{
    bool above_rounding = *least > NOISE_COMPUTED;
    bool progress = above_rounding && error < PROGRESS * *least;
    *least = progress ? error : *least;
    return progress;
}

static bool has_ended(ipm_state *ipm)
{
    bool primal = note_progress(ipm->primal_error, &ipm->least_primal_error);
    bool dual = note_progress(ipm->dual_error, &ipm->least_dual_error);
    bool gap = ipm->mu < PROGRESS * ipm->least_mu;
    ipm->least_mu = gap ? ipm->mu : ipm->least_mu;
    ipm->idle_iterations = primal || dual || gap ? 0 : ipm->idle_iterations + 1;
    int patience = merit_of(ipm) < CLOSE ? PRECISION[ipm->is_wide].patience_when_close
                                         : PRECISION[ipm->is_wide].patience;
    return ipm->idle_iterations >= patience ||
           (!ipm->is_wide && ipm->poor_solves >= MOST_POOR_SOLVES) ||
           ipm->iterations >= MOST_ITERATIONS ||
           (ipm->bounds > 0 && ipm->gap < PRECISION[ipm->is_wide].least_gap) ||
           !(merit_of(ipm) < OVERFLOWING) || ipm->diverged;
}

mnqp_code ipm_advance(ipm_state *ipm, optimum_guess *guess, ipm_outcome *outcome)
{
    solve_run *run = ipm->scaled->run;
    bool last = false;
    TRY(ipm->iterations > 0 ? ipm_save(ipm) : MNQP_OK);
    do {
        TRY(ipm_step(ipm));
        ipm_measure(ipm);
        ipm->iterations++;
        run_count_iterations(run, 1, merit_of(ipm));
        RUN_LOG(run, "  %4d  %7.1e  %7.1e  %7.1e  %5.3f  %5.0e  %8d", ipm->iterations,
                ipm->primal_error, ipm->dual_error, ipm->gap, ipm->step_length, ipm->solve_error,
                ipm->doubtful);
        last = has_ended(ipm) || run_must_stop(run) ||
               (ipm->bounds == 0 && ipm->iterations >= ITERATIONS_WITHOUT_BOUNDS);
    } while (!last && !is_worth_polishing(ipm));
    ipm->guessed_merit = polish_merit(ipm);
    make_guess(ipm, guess);
    *outcome = !last ? IPM_PAUSED : guess->claim == GUESS_OPTIMAL ? IPM_EXHAUSTED : IPM_ASTRAY;
    return MNQP_OK;
}
