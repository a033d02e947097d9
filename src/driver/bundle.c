#include "driver/solve.h"
#include "model/options.h"

mnqp_code mnqp_bundle_solve(mnqp_bundle *bundle, const mnqp_options *options, mnqp_result **result,
                            mnqp_error *error)
{
    mnqp_problem *problem = NULL;
    *result = NULL;
    TRY(mnqp_bundle_problem(bundle, &problem, error));
    mnqp_code code = driver_solve(problem, options, bundle, result, error);
    mnqp_problem_free(problem);
    return code;
}
