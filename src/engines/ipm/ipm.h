/* A primal-dual interior-point method that pauses whenever its iterate suggests an active set. */
#ifndef ENGINES_IPM_IPM_H
#define ENGINES_IPM_IPM_H

#include "active/guess.h"
#include "scale/scale.h"

typedef struct ipm_state ipm_state;

/* `kind` sets the precision of the factors and of the residuals. The inequalities are widened by
 * about `loosening`, which helps a program that is feasible only but for rounding. */
typedef struct {
    factor_kind kind;
    double loosening;
    const double *inside; /* an x that is known to be feasible, or NULL */
} ipm_plan;

mnqp_code ipm_new(const scaled_program *scaled, ipm_plan plan, ipm_state **state);
void ipm_free(ipm_state *ipm);

typedef enum {
    IPM_PAUSED,    /* the guess is worth a polish; if that fails, the method can go on */
    IPM_EXHAUSTED, /* no more progress: the guess is its last word */
    IPM_ASTRAY     /* the same, but a residual never fell; the guess's claim says which */
} ipm_outcome;

/* Iterates until there is a new guess, in scaled units. The factor may be used for other things
 * between calls. */
mnqp_code ipm_advance(ipm_state *ipm, optimum_guess *guess, ipm_outcome *outcome);

/* Takes a method that has run in double back to its last sound iterate, to go on from there. */
mnqp_code ipm_resume_in_wide(ipm_state *ipm);

#endif
