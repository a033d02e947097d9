/* The handle for a series of solves. */
#include "driver/solve.h"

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
    solver->solves++;
    return mnqp_solve(problem, options, result, error);
}
