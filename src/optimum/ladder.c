#include "optimum/ladder.h"

#include "optimum/engines.h"

enum { EARLY_ROUNDS = 4 };

static const ladder_rung *rungs_for(engine_choice engine, bool linear)
{
    static const ladder_rung AUTO_LINEAR[] = {RUNG_IPM,         RUNG_WIDE_POLISH, RUNG_WIDE_IPM,
                                              RUNG_LOOSE_IPM,   RUNG_LOOSER_IPM,  RUNG_GLPK,
                                              RUNG_WIDE_POLISH, RUNG_END};
    static const ladder_rung IPM[] = {RUNG_IPM,       RUNG_WIDE_POLISH, RUNG_WIDE_IPM,
                                      RUNG_LOOSE_IPM, RUNG_LOOSER_IPM,  RUNG_END};
    static const ladder_rung GLPK[] = {RUNG_GLPK, RUNG_WIDE_POLISH, RUNG_END};
    static const ladder_rung PARAMETRIC[] = {RUNG_PARAMETRIC, RUNG_WIDE_POLISH, RUNG_END};
    static const ladder_rung BUNDLE[] = {RUNG_BUNDLE, RUNG_WIDE_POLISH, RUNG_END};
    switch (engine) {
    case ENGINE_GLPK:
        return GLPK;
    case ENGINE_PARAMETRIC:
        return PARAMETRIC;
    case ENGINE_BUNDLE:
        return BUNDLE;
    case ENGINE_IPM:
        return IPM;
    case ENGINE_AUTO:
        break;
    }
    return linear ? AUTO_LINEAR : IPM;
}

mnqp_code ladder_new(optimum_ladder *ladder, const program *numbers, unit_source units,
                     engine_choice engine, solve_run *run)
{
    *ladder = (optimum_ladder){.numbers = numbers,
                               .first_rung = rungs_for(engine, csc_entries(&numbers->q) == 0),
                               .ipm_stage = "ipm"};
    ladder->rung = ladder->first_rung;
    TRY(scaled_new(&ladder->scaled, numbers, units, run));
    TRY(scaled_analyse(&ladder->scaled));
    TRY(polish_new(&ladder->point, &ladder->scaled));
    return guess_new(&ladder->guess, numbers, &ladder->pool) ? MNQP_OK : error_memory(run->error);
}

void ladder_free(optimum_ladder *ladder)
{
    polish_free(&ladder->point);
    scaled_free(&ladder->scaled);
    pool_release(&ladder->pool);
}

void ladder_use_bundle(optimum_ladder *ladder, const mnqp_problem *problem, mnqp_bundle *warm)
{
    static const ladder_rung AUTO_BUNDLE[] = {RUNG_BUNDLE,      RUNG_WIDE_POLISH, RUNG_IPM,
                                              RUNG_WIDE_POLISH, RUNG_WIDE_IPM,    RUNG_LOOSE_IPM,
                                              RUNG_LOOSER_IPM,  RUNG_END};
    ladder->problem = problem;
    ladder->warm = warm;
    if (ladder->scaled.run->options->engine == ENGINE_AUTO) {
        ladder->first_rung = ladder->rung = AUTO_BUNDLE;
    }
}

bool ladder_has_rung(const optimum_ladder *ladder)
{
    return *ladder->rung != RUNG_END && !ladder->scaled.run->stopped;
}

static mnqp_code advance_and_polish(optimum_ladder *ladder, ipm_state *ipm, factor_kind kind)
{
    solve_run *run = ladder->scaled.run;
    for (bool last = false; !last && !ladder->point.exact;) {
        TRY(ipm_advance(ipm, &ladder->guess, &last));
        if (last && ladder->guess.claim != GUESS_OPTIMAL) {
            break;
        }
        if (ladder->polish_stage != NULL) {
            TRY(run_begin_stage(run, ladder->polish_stage, kind == FACTOR_WIDE));
        }
        TRY(polish_guess(&ladder->point, &ladder->guess, kind, last ? LAST_ROUNDS : EARLY_ROUNDS));
        if (ladder->polish_stage != NULL && !last && !ladder->point.exact) {
            TRY(run_begin_stage(run, ladder->ipm_stage, kind == FACTOR_WIDE));
        }
    }
    return MNQP_OK;
}

/* The interior-point method, polished at each of its pauses. */
static mnqp_code run_ipm(optimum_ladder *ladder, ladder_rung rung)
{
    factor_kind kind = rung == RUNG_IPM ? FACTOR_DOUBLE : FACTOR_WIDE;
    TRY(run_begin_stage(ladder->scaled.run, ladder->ipm_stage, kind == FACTOR_WIDE));
    double loosening = rung == RUNG_LOOSE_IPM ? 1e-12 : rung == RUNG_LOOSER_IPM ? 1e-10 : 0;
    ipm_state *ipm = NULL;
    mnqp_code code = ipm_new(&ladder->scaled, kind, loosening, &ipm);
    if (code == MNQP_OK) {
        code = advance_and_polish(ladder, ipm, kind);
    }
    ipm_free(ipm);
    return code;
}

static mnqp_code polish_as_stage(optimum_ladder *ladder, factor_kind kind)
{
    if (ladder->guess.claim != GUESS_OPTIMAL) {
        return MNQP_OK;
    }
    const char *stage = ladder->polish_stage != NULL ? ladder->polish_stage : "polish";
    TRY(run_begin_stage(ladder->scaled.run, stage, kind == FACTOR_WIDE));
    return polish_guess(&ladder->point, &ladder->guess, kind, LAST_ROUNDS);
}

static mnqp_code run_active_set_engine(optimum_ladder *ladder, ladder_rung rung)
{
    const scaled_program *scaled = &ladder->scaled;
    optimum_guess *guess = &ladder->guess;
    if (rung == RUNG_GLPK) {
        TRY(glpk_solve(ladder->numbers, guess, scaled->run));
    } else if (rung == RUNG_PARAMETRIC) {
        TRY(parametric_solve(ladder->numbers, guess, scaled->run));
    } else {
        TRY(bundle_engine_solve(ladder->problem, ladder->warm, guess, scaled->run));
    }
    for (int j = 0; j < scaled->columns; j++) {
        guess->x[j] /= scaled->unit[j];
    }
    for (int i = 0; i < scaled->rows; i++) {
        guess->y[i] *= scaled->unit[scaled->columns + i] / scaled->objective_unit;
    }
    return polish_as_stage(ladder, FACTOR_DOUBLE);
}

mnqp_code ladder_climb(optimum_ladder *ladder)
{
    ladder_rung rung = *ladder->rung++;
    ladder->point.exact = false;
    /* A contradiction of a few rounding errors can come from a wrong guess, so it is accepted only
     * when the first rungs have not done without it. */
    if (rung == RUNG_WIDE_IPM) {
        ladder->point.row_noise = NOISE_COMPUTED;
    }
    if (rung == RUNG_WIDE_POLISH) {
        return polish_as_stage(ladder, FACTOR_WIDE);
    }
    bool active_set = rung == RUNG_GLPK || rung == RUNG_PARAMETRIC || rung == RUNG_BUNDLE;
    return active_set ? run_active_set_engine(ladder, rung) : run_ipm(ladder, rung);
}

mnqp_code ladder_solve(optimum_ladder *ladder)
{
    ladder->point.exact = false;
    while (!ladder->point.exact && ladder_has_rung(ladder)) {
        TRY(ladder_climb(ladder));
    }
    return MNQP_OK;
}

mnqp_code ladder_solve_again(optimum_ladder *ladder, bool warm, int rounds)
{
    const scaled_program *scaled = &ladder->scaled;
    polished_point *point = &ladder->point;
    optimum_guess *guess = &ladder->guess;
    point->exact = false;
    if (warm) {
        TRY(run_begin_stage(scaled->run, ladder->ipm_stage, point->kind == FACTOR_WIDE));
        TRY(polish_guess(point, guess, point->kind, rounds));
    }
    ladder->rung = ladder->first_rung;
    if (!point->exact) {
        TRY(ladder_solve(ladder));
    }
    for (int k = 0; point->exact && k < scaled->items; k++) {
        *(k < scaled->columns ? &guess->x[k] : &guess->y[k - scaled->columns]) =
            point->state.solution[k].hi;
        guess->side[k] = point->side[k];
    }
    return MNQP_OK;
}
