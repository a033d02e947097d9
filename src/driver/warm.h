/* The first rungs of the ladder, where earlier problems had the same matrices. */
#ifndef DRIVER_WARM_H
#define DRIVER_WARM_H

#include "driver/job.h"

typedef struct warm_state warm_state;

/* Whether the problem has the anchor's matrices and would be read as the anchor was. `warm` may be
 * NULL. */
bool warm_applies(const warm_state *warm, const mnqp_problem *problem, const mnqp_options *options);

/* The job that these rungs work in, since the factors that they keep point to its run. */
solve_job *warm_job(warm_state *warm);

/* In place of reading_choose. False if the anchor's note on dust would not be true of these data.
 */
mnqp_code warm_read(warm_state *warm, bool *alike);

/* The result's optimal set may point into the state. */
mnqp_code warm_climb(warm_state *warm);

/* Whether the answer is sure to be the one that a cold solve would give. */
bool warm_is_final(const mnqp_problem *problem, const mnqp_result *result);

/* Remembers the job's answer. The first for these matrices makes a new state, as its anchor. */
mnqp_code warm_learn(warm_state **warm, solve_job *job);

void warm_free(warm_state *warm);

#endif
