/* What the rounding of the data can do to an exact point. It reaches x and the multipliers through
 * the inverse of the active system, which can magnify it; random errors of that size show how far.
 */
#include "linalg/products.h"
#include "model/random.h"
#include "optimum/polish.h"

#include <string.h>

enum { MOST_TURNS = 24 };

/* The random trials are skipped where a crude bound is below this share of the limit. */
static const double WORTH_A_TRIAL = 1e-3;

static double pull_of_rows(const polished_point *point, int column)
{
    const scaled_program *scaled = point->scaled;
    return column_dot_size(&scaled->a, column, point->state.solution + scaled->columns);
}

/* Leaves the response to random errors in the columns' equations in state.step. */
static mnqp_code respond_to_rounding(polished_point *point, random_stream *random, double relative,
                                     bool rows_only)
{
    const scaled_program *scaled = point->scaled;
    double *step = point->state.step;
    for (int k = 0; k < scaled->items; k++) {
        double size = k >= scaled->columns
                          ? 0
                          : pull_of_rows(point, k) + (rows_only ? 0 : 1 / point->weight[k]);
        step[k] = relative * size * (2 * random_uniform(random) - 1);
    }
    return kkt_solve(scaled->kkt, step);
}

mnqp_code polish_distrust_if_fragile(polished_point *point)
{
    const scaled_program *scaled = point->scaled;
    double length = 1;
    double bound = 0; /* on the move, if no row held it back */
    for (int j = 0; j < scaled->columns; j++) {
        double curvature = scaled_curvature(scaled, j);
        length = larger(length, fabs(polish_value(point, j)) * point->x_unit[j]);
        if (curvature > 0 && point->side[j] == SIDE_NONE) {
            bound =
                larger(bound, NOISE_ONCE * pull_of_rows(point, j) / curvature * point->x_unit[j]);
        }
    }
    random_stream random = {4};
    double moved = 0;
    for (int trial = 0; trial < 2 && bound > WORTH_A_TRIAL * MOST_SENSITIVITY * length; trial++) {
        TRY(respond_to_rounding(point, &random, NOISE_ONCE, true));
        for (int j = 0; j < scaled->columns; j++) {
            double change = fabs(point->state.step[j]) * point->x_unit[j];
            moved = larger(moved, column_length(&scaled->q, j) > 0 ? change : 0);
        }
    }
    if (!(moved <= MOST_SENSITIVITY * length)) {
        RUN_LOG(scaled->run, "  polish: rounding the data could move x by %.1e", moved / length);
        point->exact = false;
    }
    return MNQP_OK;
}

static mnqp_code add_propagated_noise(polished_point *point, double *noise)
{
    const scaled_program *scaled = point->scaled;
    random_stream random = {1};
    for (int trial = 0; trial < 2; trial++) {
        TRY(respond_to_rounding(point, &random, larger(point->state.column_error, NOISE_ONCE),
                                false));
        for (int k = 0; k < scaled->items; k++) {
            if (noise[k] > 0) {
                double own = k < scaled->columns ? NOISE_ONCE * pull_of_rows(point, k) : 0;
                noise[k] += PROPAGATION_MARGIN *
                            (own + fabs(polish_multiplier_change(scaled, k, point->state.step)));
            }
        }
    }
    return MNQP_OK;
}

static mnqp_code estimate_noise(polished_point *point, double *noise, bool *any_weak)
{
    const scaled_program *scaled = point->scaled;
    bool doubtful = false;
    for (int k = 0; k < scaled->items; k++) {
        if (point->side[k] != SIDE_NONE && !scaled_is_fixed(scaled, k)) {
            double multiplier = -point->side[k] * polish_multiplier(point, k);
            noise[k] = polish_multiplier_noise(point, k) + NOISE_ONCE * point->gradient;
            doubtful =
                doubtful || (multiplier > noise[k] && multiplier < MULTIPLIER_DOUBTED * noise[k]);
            *any_weak = *any_weak || multiplier < MULTIPLIER_DOUBTED * noise[k];
        }
    }
    return doubtful ? add_propagated_noise(point, noise) : MNQP_OK;
}

/* The active set and solution to go back to if a release fails. */
typedef struct {
    polished_point *point;
    double *share; /* each multiplier over its noise; infinite where none is to be released */
    signed char *side;
    wide *solution;
} release_trial;

static void keep(const release_trial *trial)
{
    size_t items = (size_t)trial->point->scaled->items;
    memcpy(trial->side, trial->point->side, items * sizeof *trial->side);
    memcpy(trial->solution, trial->point->state.solution, items * sizeof *trial->solution);
}

static void go_back(const release_trial *trial)
{
    size_t items = (size_t)trial->point->scaled->items;
    memcpy(trial->point->side, trial->side, items * sizeof *trial->side);
    memcpy(trial->point->state.solution, trial->solution, items * sizeof *trial->solution);
}

/* Releases the multipliers whose share of their noise is in [least, most]. Only double-double is
 * believed if it says that the equations cannot do without them. */
static mnqp_code release_between(const release_trial *trial, double least, double most)
{
    polished_point *point = trial->point;
    int released = 0;
    for (int k = 0; k < point->scaled->items; k++) {
        if (least <= trial->share[k] && trial->share[k] <= most) {
            point->side[k] = SIDE_NONE;
            released++;
        }
    }
    if (released == 0 && point->exact) {
        return MNQP_OK;
    }
    RUN_LOG(point->scaled->run, "  polish: %d active constraints have no multiplier", released);
    TRY(polish_refactor(point, point->kind));
    if (point->exact || point->kind == FACTOR_WIDE) {
        return MNQP_OK;
    }
    TRY(run_begin_stage(point->scaled->run, run_stage_name(point->scaled->run), true));
    return polish_refactor(point, FACTOR_WIDE);
}

static double next_share(const release_trial *trial, double above)
{
    double next = INFINITY;
    for (int k = 0; k < trial->point->scaled->items; k++) {
        next = trial->share[k] > above ? smaller(next, trial->share[k]) : next;
    }
    return next;
}

/* Some of the weak multipliers are faint but real. Each that could be is released in turn, and
 * stays if the equations need it. Unless that need is clear, either verdict could be false, and
 * the point is not exact. */
static mnqp_code release_in_turn(const release_trial *trial)
{
    polished_point *point = trial->point;
    double share = MULTIPLIER_SURELY_NOISE;
    bool clear = true;
    TRY(release_between(trial, -INFINITY, share));
    for (int turn = 0; turn < MOST_TURNS && point->exact && next_share(trial, share) <= 1; turn++) {
        share = next_share(trial, share);
        keep(trial);
        TRY(release_between(trial, share, share));
        if (!point->exact) {
            clear = clear && point->contradiction > CLEAR_CONTRADICTION;
            point->keeps_faint = true;
            go_back(trial);
            TRY(polish_refactor(point, FACTOR_WIDE));
        }
    }
    point->exact = point->exact && clear && next_share(trial, share) > 1;
    return MNQP_OK;
}

static mnqp_code release_weak(polished_point *point, memory_pool *scratch)
{
    int items = point->scaled->items;
    release_trial trial = {.point = point, .share = POOL_ARRAY(scratch, double, items)};
    bool any_weak = false;
    TRY(trial.share == NULL ? error_memory(point->scaled->run->error)
                            : estimate_noise(point, trial.share, &any_weak));
    if (!any_weak) {
        return MNQP_OK;
    }
    for (int k = 0; k < items; k++) {
        double noise = trial.share[k];
        trial.share[k] =
            noise > 0 ? -point->side[k] * polish_multiplier(point, k) / noise : INFINITY;
    }
    trial.side = POOL_ARRAY(scratch, signed char, items);
    trial.solution = POOL_ARRAY(scratch, wide, items);
    TRY(scratch->failed ? error_memory(point->scaled->run->error) : MNQP_OK);
    keep(&trial);
    TRY(release_between(&trial, -INFINITY, 1));
    if (point->exact) {
        return MNQP_OK;
    }
    go_back(&trial);
    return release_in_turn(&trial);
}

mnqp_code polish_release_weak(polished_point *point)
{
    memory_pool scratch = {0};
    mnqp_code code = release_weak(point, &scratch);
    pool_release(&scratch);
    return code;
}
