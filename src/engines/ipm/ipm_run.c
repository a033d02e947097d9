#include "engines/ipm/ipm_run.h"

/* The reduced program keeps the units of the whole, so its guesses need no conversion. */
static mnqp_code load_reduced(ipm_run *run, solve_run *solve)
{
    const program *numbers = presolve_program(run->presolve);
    TRY(scaled_new(&run->reduced, numbers, (unit_source){.is_scaled = true}, solve));
    return guess_new(&run->guess, numbers, &run->reduced.pool) ? MNQP_OK
                                                               : error_memory(solve->error);
}

mnqp_code ipm_run_start(ipm_run *run, scaled_program *whole, ipm_plan plan)
{
    ipm_run_free(run);
    TRY(plan.kind == FACTOR_DOUBLE ? presolve_new(whole, &run->presolve) : MNQP_OK);
    scaled_program *solved = run->presolve != NULL ? &run->reduced : whole;
    if (run->presolve != NULL) {
        TRY(load_reduced(run, whole->run));
    }
    if (run->presolve != NULL && plan.inside != NULL) {
        presolve_select(run->presolve, plan.inside, run->guess.x);
        plan.inside = run->guess.x;
    }
    TRY(scaled_analyse(solved));
    return ipm_new(solved, plan, &run->ipm);
}

void ipm_run_free(ipm_run *run)
{
    ipm_free(run->ipm);
    scaled_free(&run->reduced);
    presolve_free(run->presolve);
    *run = (ipm_run){0};
}

mnqp_code ipm_run_advance(ipm_run *run, optimum_guess *guess, ipm_outcome *outcome)
{
    if (run->presolve == NULL) {
        return ipm_advance(run->ipm, guess, outcome);
    }
    TRY(ipm_advance(run->ipm, &run->guess, outcome));
    presolve_restore(run->presolve, &run->guess, guess);
    return MNQP_OK;
}
