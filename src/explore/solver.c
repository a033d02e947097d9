/* A whole request: the solve, cold or warm, and then the questions about its answer. */
#include "base/team.h"
#include "driver/advice.h"
#include "driver/exact.h"
#include "driver/solve.h"
#include "driver/warm.h"
#include "explore/explore.h"
#include "intent/doubts.h"

#include <math.h>
#include <stdlib.h>

struct mnqp_solver {
    warm_state *warm;  /* NULL until an answer has been learnt */
    thread_team *team; /* which its factors keep using */
    proof_history proofs;
};

mnqp_solver *mnqp_solver_new(void)
{
    return calloc(1, sizeof(mnqp_solver));
}

void mnqp_solver_free(mnqp_solver *solver)
{
    if (solver != NULL) {
        warm_free(solver->warm);
        team_free(solver->team);
    }
    free(solver);
}

/* The solver and the bundle are what the solve may start from; either may be NULL. */
static mnqp_code answer_request(mnqp_solver *solver, mnqp_bundle *bundle,
                                const mnqp_problem *problem, const mnqp_options *options,
                                mnqp_result **result, mnqp_error *error)
{
    double began = clock_seconds();
    mnqp_options keeping = *options_or_defaults(options);
    keeping.keep_optima = keeping.ranges || solver != NULL;
    thread_team *own_team = NULL;
    keeping.team = keeping.team != NULL ? keeping.team : solver != NULL ? &solver->team : &own_team;
    solve_run run = run_start(&keeping, NULL, error);
    *result = NULL;
    TRY(exact_settle_digits(&keeping, error));
    TRY(explore_require(problem, &keeping, error));
    mnqp_code code = driver_solve(
        problem, (solve_start){.warm = solver != NULL ? &solver->warm : NULL, .bundle = bundle},
        &run);
    code = code == MNQP_OK ? exact_conclude(problem, solver != NULL ? &solver->proofs : NULL, &run)
                           : code;
    code = code == MNQP_OK ? advise_on_dust(problem, &run) : code;
    code = code == MNQP_OK ? advise_digits(problem, &run) : code;
    code = code == MNQP_OK ? doubts_warn(problem, &run) : code;
    code = code == MNQP_OK ? explore_answer(problem, &run) : code;
    team_free(own_team);
    if (code != MNQP_OK) {
        mnqp_result_free(run.result);
        return code;
    }
    run.result->optima = (optimal_set){0}; /* which may be the handle's */
    run.result->figure[MNQP_SOLVE_SECONDS] = clock_seconds() - began;
    *result = run.result;
    return MNQP_OK;
}

mnqp_code mnqp_solver_solve(mnqp_solver *solver, const mnqp_problem *problem,
                            const mnqp_options *options, mnqp_result **result, mnqp_error *error)
{
    return answer_request(solver, NULL, problem, options, result, error);
}

mnqp_code mnqp_solve(const mnqp_problem *problem, const mnqp_options *options, mnqp_result **result,
                     mnqp_error *error)
{
    return answer_request(NULL, NULL, problem, options, result, error);
}

mnqp_code mnqp_bundle_solve(mnqp_bundle *bundle, const mnqp_options *options, mnqp_result **result,
                            mnqp_error *error)
{
    mnqp_problem *problem = NULL;
    *result = NULL;
    TRY(mnqp_bundle_problem(bundle, &problem, error));
    mnqp_code code = answer_request(NULL, bundle, problem, options, result, error);
    mnqp_problem_free(problem);
    return code;
}
