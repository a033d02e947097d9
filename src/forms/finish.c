/* The order in which the forms add their auxiliary rows and columns to a draft. */
#include "forms/absolute.h"
#include "forms/factor.h"

mnqp_code draft_finish(problem_draft *draft, mnqp_problem **problem, mnqp_error *error)
{
    draft_name_rows(draft);
    absolute_split(draft);
    factor_lift(draft);
    return draft_to_problem(draft, problem, error);
}
