/* The ways to a polished optimum, from the cheapest to the surest. The table is in ladder.c.
 * Whoever is not content with one rung's result climbs to the next. */
#ifndef ENGINES_LADDER_H
#define ENGINES_LADDER_H

#include "active/polish.h"
#include "engines/ipm/ipm_run.h"

typedef enum {
    RUNG_SOLVED,       /* `point` is a polished optimum */
    RUNG_UNSOLVED,     /* the engine claims an optimum, but the polish could not confirm it */
    RUNG_SUSPECTS_RAY, /* the engine found no optimum */
} rung_outcome;

typedef struct {
    memory_pool pool;
    const program *numbers;
    scaled_program scaled;
    polished_point point;
    optimum_guess guess;  /* the latest, in scaled units */
    ipm_run ipm;          /* while it can be resumed */
    const double *inside; /* a feasible x to start from, in scaled units; or NULL */
    engine_choice engine;
    int next_rung;
    rung_outcome outcome;  /* of the last rung */
    const char *ipm_stage; /* the name under which the interior-point method and its polish count */

    /* For the bundle engine, which is then the first choice; else NULL. */
    const mnqp_problem *bundle_problem;
    mnqp_bundle *warm_bundle;
} optimum_ladder;

/* ladder_free is due whether or not this succeeds. The arguments are as for scaled_new. */
mnqp_code ladder_new(optimum_ladder *ladder, const program *numbers, unit_source units,
                     engine_choice engine, solve_run *run);
void ladder_free(optimum_ladder *ladder);

bool ladder_has_rung(const optimum_ladder *ladder);
mnqp_code ladder_climb(optimum_ladder *ladder, rung_outcome *outcome);

/* Climbs until the point is solved or no rung is left. */
mnqp_code ladder_solve(optimum_ladder *ladder);

/* After a change of the scaled data. If `warm`, a few rounds of the polish start from the guess
 * before the ladder is climbed from its foot. A solved point becomes the guess. */
mnqp_code ladder_solve_again(optimum_ladder *ladder, bool warm, int rounds);

#endif
