/* The interior-point method on a ladder's program, or on what the presolve leaves of it. */
#ifndef ENGINES_IPM_IPM_RUN_H
#define ENGINES_IPM_IPM_RUN_H

#include "engines/ipm/ipm.h"
#include "engines/presolve/presolve.h"

/* A zeroed struct is no run. */
typedef struct {
    ipm_state *ipm;
    presolve_state *presolve; /* NULL if the whole program is solved */
    scaled_program reduced;
    optimum_guess guess; /* for `reduced` */
} ipm_run;

/* The presolve rounds, so a run that starts in double-double goes without. ipm_run_free is due
 * whether or not this succeeds. */
mnqp_code ipm_run_start(ipm_run *run, scaled_program *whole, ipm_plan plan);
void ipm_run_free(ipm_run *run);

/* As ipm_advance, with a guess for the whole program. */
mnqp_code ipm_run_advance(ipm_run *run, optimum_guess *guess, ipm_outcome *outcome);

#endif
