/* The proved answer takes the place of the numerical one. */
#include "driver/exact_parts.h"
#include "engines/bundle/bundle.h"

#include <string.h>

/* The face in doubles. A determined optimum has no column that may move. */
static bool renew_optima(exact_search *search, mnqp_result *result)
{
    optimal_set *optima = &result->optima;
    *optima = (optimal_set){.known = true};
    if (search->proof.determined) {
        return true;
    }
    optima->column = POOL_ARRAY(&result->pool, int, result->columns);
    optima->unit = POOL_ARRAY(&result->pool, double, result->columns);
    for (int j = 0; !result->pool.failed && j < result->columns; j++) {
        optima->column[j] = j;
        optima->unit[j] = 1;
    }
    optima->known = exact_program_round(&search->work, &search->proof.program[1], &optima->numbers,
                                        &result->pool);
    return !result->pool.failed;
}

/* Where the proof needs no v, w and s, those that were certified stay. */
static void take_vectors(mnqp_result *result, mnqp_result *answer, bool is_confirmed)
{
    for (mnqp_vector which = MNQP_X; which <= MNQP_RAY; which++) {
        if (answer->vector[which] != NULL || !is_confirmed) {
            result->vector[which] = answer->vector[which];
            result->tail[which] = NULL;
        }
    }
    memcpy(result->states, answer->states, sizeof result->states);
    pool_absorb(&result->pool, &answer->pool);
}

mnqp_code search_adopt(exact_search *search, solve_run *run)
{
    const mnqp_problem *problem = search->model.problem;
    mnqp_result *result = run->result, *answer = search->answer;
    bool is_confirmed = result->status == answer->status && !search->work.has_repaired &&
                        result->nearby.problem == NULL;
    bool has_same_face = is_confirmed && result->uniqueness == answer->uniqueness;
    if (!is_confirmed) {
        memset(result->notes, 0, sizeof result->notes);
    }
    mnqp_problem_free(result->nearby.problem);
    result->nearby = (nearby_problem){0};
    take_vectors(result, answer, is_confirmed);
    memcpy(result->figure, answer->figure, sizeof result->figure);
    result->status = answer->status;
    result->proof = MNQP_PROOF_EXACT;
    result->uniqueness = answer->uniqueness;
    result->duals = answer->duals;
    result->bundle_step = NULL;
    result->step_dimension = 0;
    if (result->status == MNQP_OPTIMAL && run->options->ranges && !has_same_face &&
        !renew_optima(search, result)) {
        return error_memory(run->error);
    }
    return problem->bundle != NULL && result->vector[MNQP_X] != NULL
               ? bundle_report_step(problem, result, run->error)
               : MNQP_OK;
}
