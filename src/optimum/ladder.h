/* What is tried next for an exact optimum when a polish or a certificate fails: the same guess in
 * double-double, the interior-point method in double-double, the same with loosened bounds, and
 * for a linear program another engine. */
#ifndef OPTIMUM_LADDER_H
#define OPTIMUM_LADDER_H

#include "optimum/ipm.h"
#include "optimum/polish.h"

typedef enum {
    RUNG_END,
    RUNG_IPM,
    RUNG_WIDE_POLISH,
    RUNG_WIDE_IPM,
    RUNG_LOOSE_IPM,
    RUNG_LOOSER_IPM,
    RUNG_GLPK,
    RUNG_PARAMETRIC,
    RUNG_BUNDLE
} ladder_rung;

typedef struct {
    memory_pool pool;
    const program *numbers;
    scaled_program scaled;
    polished_point point;
    optimum_guess guess; /* the latest, in scaled units */
    const ladder_rung *first_rung, *rung;
    const char *ipm_stage;    /* the name under which the interior-point method is recorded */
    const char *polish_stage; /* the same for the polish; NULL counts it with that method */

    /* For the bundle engine. */
    const mnqp_problem *problem;
    mnqp_bundle *warm;
} optimum_ladder;

/* ladder_free is due whether or not this succeeds. The arguments are as for scaled_new. */
mnqp_code ladder_new(optimum_ladder *ladder, const program *numbers, unit_source units,
                     engine_choice engine, solve_run *run);
void ladder_free(optimum_ladder *ladder);

/* Makes the bundle engine available, and the first choice unless another engine was named. */
void ladder_use_bundle(optimum_ladder *ladder, const mnqp_problem *problem, mnqp_bundle *warm);

bool ladder_has_rung(const optimum_ladder *ladder);

/* Runs the next rung; point.exact tells whether it found an optimum. */
mnqp_code ladder_climb(optimum_ladder *ladder);

/* Climbs until an optimum is found or no rung is left. */
mnqp_code ladder_solve(optimum_ladder *ladder);

/* After a change of the scaled data. If `warm`, a few rounds of the polish start from the guess
 * before the ladder is climbed from its foot. An exact point becomes the guess. */
mnqp_code ladder_solve_again(optimum_ladder *ladder, bool warm, int rounds);

#endif
