/* A whole request: the solve, cold or warm, and then the questions about its answer. */
#include "driver/solve.h"
#include "explore/explore.h"

#include <stdlib.h>

struct mnqp_solver {
    long solves;
};

mnqp_solver *mnqp_solver_new(void)
{
    return calloc(1, sizeof(mnqp_solver));
}

void mnqp_solver_free(mnqp_solver *solver)
{
    free(solver);
}

mnqp_code mnqp_solver_solve(mnqp_solver *solver, const mnqp_problem *problem,
                            const mnqp_options *options, mnqp_result **result, mnqp_error *error)
{
    (void)solver;
    double began = clock_seconds();
    solve_run run = run_start(options, NULL, error);
    mnqp_options keeping = *run.options;
    keeping.keep_optima = keeping.ranges;
    *result = NULL;
    TRY(explore_require(problem, run.options, error));
    TRY(driver_solve(problem, &keeping, NULL, &run.result, error));
    mnqp_code code = explore_answer(problem, &run);
    if (code != MNQP_OK) {
        mnqp_result_free(run.result);
        return code;
    }
    run.result->figure[MNQP_SOLVE_SECONDS] = clock_seconds() - began;
    *result = run.result;
    return MNQP_OK;
}

mnqp_code mnqp_solve(const mnqp_problem *problem, const mnqp_options *options, mnqp_result **result,
                     mnqp_error *error)
{
    return mnqp_solver_solve(NULL, problem, options, result, error);
}
