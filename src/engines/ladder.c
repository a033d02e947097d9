#include "engines/ladder.h"

#include "engines/bundle/bundle.h"
#include "engines/glpk/glpk.h"
#include "engines/parametric/parametric.h"

enum { EARLY_ROUNDS = 4 }; /* for a guess that a better one will follow */

typedef enum {
    RUN_ENGINE,    /* and polish what it finds */
    RESUME_ENGINE, /* the same from where a lower precision fell short */
    POLISH_AGAIN   /* the engine's last guess; only if that claims an optimum */
} rung_action;

typedef struct {
    engine_choice engine;
    rung_action action;
    factor_kind kind;
    double
        loosening; /* of the inequalities, for a program that is feasible only but for rounding */
    double
        row_noise; /* from here on. A wrong guess can cause a contradiction of a few roundings. */
} ladder_rung;

static const ladder_rung RUNGS[] = {
    {ENGINE_BUNDLE, RUN_ENGINE, FACTOR_DOUBLE, 0, 0},
    {ENGINE_BUNDLE, POLISH_AGAIN, FACTOR_WIDE, 0, 0},
    {ENGINE_PARAMETRIC, RUN_ENGINE, FACTOR_DOUBLE, 0, 0},
    {ENGINE_PARAMETRIC, POLISH_AGAIN, FACTOR_WIDE, 0, 0},
    {ENGINE_IPM, RUN_ENGINE, FACTOR_DOUBLE, 0, 0},
    {ENGINE_IPM, POLISH_AGAIN, FACTOR_WIDE, 0, 0},
    {ENGINE_IPM, RESUME_ENGINE, FACTOR_WIDE, 0, 0},
    {ENGINE_IPM, RUN_ENGINE, FACTOR_WIDE, 0, NOISE_COMPUTED},
    {ENGINE_IPM, RUN_ENGINE, FACTOR_WIDE, 1e-12, NOISE_COMPUTED},
    {ENGINE_IPM, RUN_ENGINE, FACTOR_WIDE, 1e-10, NOISE_COMPUTED},
    {ENGINE_GLPK, RUN_ENGINE, FACTOR_DOUBLE, 0, 0},
    {ENGINE_GLPK, POLISH_AGAIN, FACTOR_WIDE, 0, 0},
};
enum { RUNG_COUNT = sizeof RUNGS / sizeof *RUNGS };

/* A named engine gets its own rungs. `auto` gets those of each engine that suits the problem. */
static bool applies(const optimum_ladder *ladder, const ladder_rung *rung)
{
    bool suits = rung->engine == ENGINE_IPM ||
                 (rung->engine == ENGINE_BUNDLE && ladder->bundle_problem != NULL) ||
                 (rung->engine == ENGINE_GLPK && csc_entries(&ladder->numbers->q) == 0);
    return (ladder->engine == ENGINE_AUTO ? suits : ladder->engine == rung->engine) &&
           (rung->action != POLISH_AGAIN || ladder->outcome != RUNG_SUSPECTS_RAY) &&
           (rung->action != RESUME_ENGINE || ladder->ipm.ipm != NULL);
}

static int find_rung(const optimum_ladder *ladder)
{
    int next = ladder->next_rung;
    while (next < RUNG_COUNT && !applies(ladder, &RUNGS[next])) {
        next++;
    }
    return next;
}

bool ladder_has_rung(const optimum_ladder *ladder)
{
    return find_rung(ladder) < RUNG_COUNT && !ladder->scaled.run->stopped;
}

mnqp_code ladder_new(optimum_ladder *ladder, const program *numbers, unit_source units,
                     engine_choice engine, solve_run *run)
{
    *ladder = (optimum_ladder){.numbers = numbers, .engine = engine, .ipm_stage = "ipm"};
    TRY(scaled_new(&ladder->scaled, numbers, units, run));
    TRY(polish_new(&ladder->point, &ladder->scaled));
    return guess_new(&ladder->guess, numbers, &ladder->pool) ? MNQP_OK : error_memory(run->error);
}

void ladder_free(optimum_ladder *ladder)
{
    ipm_run_free(&ladder->ipm);
    polish_free(&ladder->point);
    scaled_free(&ladder->scaled);
    pool_release(&ladder->pool);
}

/* The interior-point method, polished at each of its pauses. A run in double that has not
 * succeeded is kept, to be resumed. */
static mnqp_code run_ipm(optimum_ladder *ladder, const ladder_rung *rung)
{
    TRY(run_begin_stage(ladder->scaled.run, ladder->ipm_stage, rung->kind == FACTOR_WIDE));
    ipm_plan plan = {rung->kind, rung->loosening, rung->loosening == 0 ? ladder->inside : NULL};
    TRY(rung->action == RESUME_ENGINE ? ipm_resume_in_wide(ladder->ipm.ipm)
                                      : ipm_run_start(&ladder->ipm, &ladder->scaled, plan));
    ipm_outcome outcome = IPM_PAUSED;
    while (outcome == IPM_PAUSED && !polish_is_solved(&ladder->point)) {
        TRY(ipm_run_advance(&ladder->ipm, &ladder->guess, &outcome));
        if (outcome != IPM_ASTRAY) {
            bool is_last = outcome == IPM_EXHAUSTED && rung->kind == FACTOR_WIDE;
            TRY(polish_guess(&ladder->point, &ladder->guess, rung->kind,
                             is_last ? LAST_ROUNDS : EARLY_ROUNDS));
        }
    }
    if (rung->kind == FACTOR_WIDE) {
        ipm_run_free(&ladder->ipm);
    }
    return MNQP_OK;
}

static mnqp_code polish_as_stage(optimum_ladder *ladder, factor_kind kind)
{
    TRY(run_begin_stage(ladder->scaled.run, "polish", kind == FACTOR_WIDE));
    return polish_guess(&ladder->point, &ladder->guess, kind,
                        ladder->ipm.ipm != NULL ? EARLY_ROUNDS : LAST_ROUNDS);
}

/* These engines work on the unscaled program. */
static mnqp_code run_active_set_engine(optimum_ladder *ladder, const ladder_rung *rung)
{
    const scaled_program *scaled = &ladder->scaled;
    optimum_guess *guess = &ladder->guess;
    TRY(rung->engine == ENGINE_GLPK ? glpk_solve(ladder->numbers, guess, scaled->run)
        : rung->engine == ENGINE_PARAMETRIC
            ? parametric_solve(ladder->numbers, guess, scaled->run)
            : bundle_engine_solve(ladder->bundle_problem, ladder->warm_bundle, guess, scaled->run));
    for (int k = 0; k < scaled->items; k++) {
        *guess_unknown(guess, scaled->columns, k) /= scaled_unknown_unit(scaled, k);
    }
    return guess->claim == GUESS_OPTIMAL ? polish_as_stage(ladder, rung->kind) : MNQP_OK;
}

mnqp_code ladder_climb(optimum_ladder *ladder, rung_outcome *outcome)
{
    ladder->next_rung = find_rung(ladder);
    const ladder_rung *rung = &RUNGS[ladder->next_rung++];
    ladder->point.outcome = POLISH_NOT_RUN;
    ladder->point.row_noise = fmax(ladder->point.row_noise, rung->row_noise);
    TRY(rung->action == POLISH_AGAIN ? polish_as_stage(ladder, rung->kind)
        : rung->engine == ENGINE_IPM ? run_ipm(ladder, rung)
                                     : run_active_set_engine(ladder, rung));
    if (polish_is_solved(&ladder->point)) {
        ipm_run_free(&ladder->ipm);
    }
    *outcome = ladder->outcome = polish_is_solved(&ladder->point)       ? RUNG_SOLVED
                                 : ladder->guess.claim == GUESS_OPTIMAL ? RUNG_UNSOLVED
                                                                        : RUNG_SUSPECTS_RAY;
    return MNQP_OK;
}

mnqp_code ladder_solve(optimum_ladder *ladder)
{
    ladder->point.outcome = POLISH_NOT_RUN;
    for (rung_outcome outcome = RUNG_UNSOLVED; outcome != RUNG_SOLVED && ladder_has_rung(ladder);) {
        TRY(ladder_climb(ladder, &outcome));
    }
    return MNQP_OK;
}

mnqp_code ladder_solve_again(optimum_ladder *ladder, bool warm, int rounds)
{
    polished_point *point = &ladder->point;
    if (warm) {
        TRY(run_begin_stage(ladder->scaled.run, ladder->ipm_stage, point->kind == FACTOR_WIDE));
        TRY(polish_guess(point, &ladder->guess, point->kind, rounds));
    }
    ladder->next_rung = 0;
    ipm_run_free(&ladder->ipm);
    if (!warm || !polish_is_solved(point)) {
        TRY(ladder_solve(ladder));
    }
    if (polish_is_solved(point)) {
        polish_to_guess(point, &ladder->guess);
    }
    return MNQP_OK;
}
