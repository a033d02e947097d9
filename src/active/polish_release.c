/* Which active inequalities are held by a real multiplier. Those within their noise are released on
 * trial, and stay released if the equations hold without them. */
#include "active/polish_parts.h"

#include <string.h>

enum { MOST_TURNS = 24 };

static mnqp_code estimate_noise(polished_point *point, double *noise, bool *any_small)
{
    const scaled_program *scaled = point->scaled;
    double doubted = MULTIPLIER_DOUBTED * polish_noise_excess(point);
    bool doubtful = false;
    for (int k = 0; k < scaled->items; k++) {
        if (point->side[k] != SIDE_NONE && !scaled_is_fixed(scaled, k)) {
            double multiplier = -point->side[k] * polish_multiplier(point, k);
            noise[k] = polish_multiplier_noise(point, k) + NOISE_ONCE * point->gradient;
            doubtful = doubtful || (multiplier > noise[k] && multiplier < doubted * noise[k]);
            *any_small = *any_small || multiplier < doubted * noise[k];
        }
    }
    return doubtful ? polish_add_propagated_noise(point, noise) : MNQP_OK;
}

/* The active set and solution to go back to if a release fails. */
typedef struct {
    polished_point *point;
    double *noise; /* of each multiplier; 0 where none is to be released */
    double *share; /* each multiplier over that */
    signed char *side;
    wide *solution;
    double contradiction; /* after the last release */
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
static mnqp_code release_between(release_trial *trial, double least, double most)
{
    polished_point *point = trial->point;
    int released = 0;
    for (int k = 0; k < point->scaled->items; k++) {
        if (least <= trial->share[k] && trial->share[k] <= most) {
            point->side[k] = SIDE_NONE;
            released++;
        }
    }
    if (released == 0 && polish_is_solved(point)) {
        return MNQP_OK;
    }
    RUN_LOG(point->scaled->run, "  polish: %d active constraints have no multiplier", released);
    TRY(polish_refactor(point, point->kind, &trial->contradiction));
    if (polish_is_solved(point) || point->kind == FACTOR_WIDE) {
        return MNQP_OK;
    }
    TRY(run_begin_stage(point->scaled->run, run_stage_name(point->scaled->run), true));
    return polish_refactor(point, FACTOR_WIDE, &trial->contradiction);
}

static double next_share(const release_trial *trial, double above)
{
    double next = INFINITY;
    for (int k = 0; k < trial->point->scaled->items; k++) {
        next = trial->share[k] > above ? smaller(next, trial->share[k]) : next;
    }
    return next;
}

/* Some of the small multipliers are real. Each that could be is released in turn, and
 * stays if the equations need it. Unless that need is clear, either verdict could be false. */
static mnqp_code release_in_turn(release_trial *trial)
{
    polished_point *point = trial->point;
    double share = MULTIPLIER_SURELY_NOISE;
    bool clear = true;
    TRY(release_between(trial, -INFINITY, share));
    for (int turn = 0;
         turn < MOST_TURNS && polish_is_solved(point) && next_share(trial, share) <= 1; turn++) {
        share = next_share(trial, share);
        keep(trial);
        TRY(release_between(trial, share, share));
        if (!polish_is_solved(point)) {
            clear =
                clear && trial->contradiction > CLEAR_CONTRADICTION * polish_noise_excess(point);
            go_back(trial);
            TRY(polish_refactor(point, FACTOR_WIDE, NULL));
        }
    }
    if (polish_is_solved(point) && !(clear && next_share(trial, share) > 1)) {
        point->outcome = POLISH_AMBIGUOUS;
    }
    return MNQP_OK;
}

static mnqp_code release_zeros(polished_point *point, memory_pool *scratch)
{
    int items = point->scaled->items;
    release_trial trial = {.point = point, .noise = POOL_ARRAY(scratch, double, items)};
    bool any_small = false;
    TRY(trial.noise == NULL ? error_memory(point->scaled->run->error)
                            : estimate_noise(point, trial.noise, &any_small));
    if (!any_small) {
        return MNQP_OK;
    }
    trial.share = POOL_ARRAY(scratch, double, items);
    trial.side = POOL_ARRAY(scratch, signed char, items);
    trial.solution = POOL_ARRAY(scratch, wide, items);
    TRY(scratch->failed ? error_memory(point->scaled->run->error) : MNQP_OK);
    for (int k = 0; k < items; k++) {
        double multiplier = -point->side[k] * polish_multiplier(point, k);
        trial.share[k] = trial.noise[k] > 0 ? multiplier / trial.noise[k] : INFINITY;
    }
    keep(&trial);
    TRY(release_between(&trial, -INFINITY, 1));
    if (polish_is_solved(point)) {
        return MNQP_OK;
    }
    go_back(&trial);
    return release_in_turn(&trial);
}

mnqp_code polish_release_zeros(polished_point *point)
{
    memory_pool scratch = {0};
    mnqp_code code = release_zeros(point, &scratch);
    pool_release(&scratch);
    return code;
}
