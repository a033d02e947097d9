#include "proof/numerical/certify.h"

#include "proof/numerical/evidence.h"

mnqp_code certify_measure(const mnqp_problem *problem, const mnqp_result *result, mnqp_status claim,
                          certificate_report *report, mnqp_error *error)
{
    *report = (certificate_report){.objective = NAN, .norm = NAN};
    const mnqp_problem *stated = problem;
    problem = nearby_or_stated(&result->nearby, stated);
    answer_evidence evidence = {.problem = problem,
                                .numbers = &problem->numbers,
                                .result = result,
                                .report = report,
                                .items = problem->numbers.columns + problem->numbers.rows};
    evidence.value = POOL_ARRAY(&evidence.pool, exact_sum, evidence.items);
    evidence.size = POOL_ARRAY(&evidence.pool, double, evidence.items);
    bool measured =
        !evidence.pool.failed && (claim == MNQP_INFEASIBLE  ? certify_infeasible(&evidence)
                                  : claim == MNQP_UNBOUNDED ? certify_unbounded(&evidence)
                                                            : certify_optimal(&evidence));
    measured = measured && (problem == stated || certify_moves(&evidence, stated, claim));
    pool_release(&evidence.pool);
    return measured ? MNQP_OK : error_memory(error);
}

certified_condition certify_first_failure(const certificate_report *report, double tolerance)
{
    int condition = 0;
    while (condition < CONDITIONS && report->worst[condition].residual <= tolerance) {
        condition++;
    }
    return (certified_condition)condition;
}
