#include "proof/numerical/check.h"

#include "intent/nearby.h"
#include "model/noise.h"
#include "proof/numerical/certify.h"

#include <math.h>

static void describe(const mnqp_problem *problem, const mnqp_result *result,
                     const certificate_report *report, certified_condition condition, char *reason)
{
    static const char *const NAMES[] = {"primal feasibility", "dual feasibility", "complementarity",
                                        "minimality"};
    const worst_violation *worst = &report->worst[condition];
    const char *name = NAMES[condition];
    if (result->status == MNQP_INFEASIBLE) {
        name = "the infeasibility ray";
    } else if (result->status == MNQP_UNBOUNDED && condition != CONDITION_PRIMAL) {
        name = "the unbounded ray";
    }
    int row = worst->item - problem->numbers.columns;
    const char *kind = worst->item < 0 ? "" : row < 0 ? " at column " : " at row ";
    const char *item = worst->item < 0 ? ""
                       : row < 0       ? names_get(&problem->column_names, worst->item)
                                       : names_get(&problem->row_names, row);
    (void)snprintf(reason, MNQP_MESSAGE_SIZE,
                   "%s fails%s%.300s: %s (residual %.3g, tolerance %.3g)", name, kind, item,
                   worst->what, worst->residual, result->tolerance);
}

/* A stated figure is that of the stated x, so only the rounding of its terms is allowed for. */
bool numerical_figure_agrees(const mnqp_result *result, mnqp_figure which, double actual,
                             double terms, char *reason)
{
    double stated = result->figure[which];
    if (fabs(stated - actual) <= result->tolerance * fabs(actual) + NOISE_COMPUTED * terms) {
        return true;
    }
    (void)snprintf(reason, MNQP_MESSAGE_SIZE, "the %s is stated as %.17g, but x gives %.17g",
                   which == MNQP_OBJECTIVE ? "objective" : "norm", stated, actual);
    return false;
}

/* Where the duals were shortened, the proof of minimality comes with its own. The shortened ones
 * must then be optimal too, and need prove no more. */
static mnqp_code measure_claim(const mnqp_result *result, const mnqp_problem *stated,
                               certificate_report *report, certified_condition *failed,
                               mnqp_error *error)
{
    TRY(certify_measure(stated, result, result->status, report, error));
    *failed = certify_first_failure(report, result->tolerance);
    if (!result->duals.shortest || *failed < CONDITION_MINIMALITY) {
        return MNQP_OK;
    }
    mnqp_result proved = *result;
    for (mnqp_vector which = MNQP_ROW_DUALS; which <= MNQP_COLUMN_DUALS; which++) {
        proved.vector[which] = result->duals.of_proof[which];
        proved.tail[which] = result->duals.tail[which];
    }
    TRY(certify_measure(stated, &proved, result->status, report, error));
    *failed = certify_first_failure(report, result->tolerance);
    return MNQP_OK;
}

static mnqp_code check_claim(const mnqp_result *result, const mnqp_problem *stated, bool *holds,
                             char *reason, mnqp_error *error)
{
    const mnqp_problem *problem = nearby_or_stated(&result->nearby, stated);
    bool explained = false;
    TRY(certify_factor(stated, &result->nearby, &explained, error));
    /* The optimality conditions suffice only for a convex objective. */
    mnqp_convexity convexity = MNQP_LINEAR;
    if (explained && result->status == MNQP_OPTIMAL) {
        TRY(mnqp_problem_convexity(problem, &convexity, NULL, error));
    }
    if (!explained || convexity == MNQP_NONCONVEX) {
        (void)snprintf(reason, MNQP_MESSAGE_SIZE, "%s",
                       explained ? "the objective is not convex"
                                 : "the factor differs from Q by more than its rounding explains");
        return MNQP_OK;
    }
    certificate_report report;
    certified_condition failed = CONDITIONS;
    TRY(measure_claim(result, stated, &report, &failed, error));
    if (failed != CONDITIONS) {
        describe(problem, result, &report, failed, reason);
        return MNQP_OK;
    }
    double terms = report.objective_size + fabs(problem->constant);
    *holds = result->status != MNQP_OPTIMAL ||
             (numerical_figure_agrees(result, MNQP_OBJECTIVE, report.objective, terms, reason) &&
              numerical_figure_agrees(result, MNQP_NORM, report.norm, 0, reason));
    return MNQP_OK;
}

/* Only the factor and the moved numbers are taken from the result; all else is the caller's. */
static mnqp_code check_nearby(const mnqp_result *result, const mnqp_problem *stated, bool *holds,
                              char *reason, mnqp_error *error)
{
    mnqp_result rebuilt = *result;
    if (!nearby_build(&rebuilt.nearby, stated)) {
        return error_memory(error);
    }
    const program *moved = &result->nearby.problem->numbers;
    program *numbers = &rebuilt.nearby.problem->numbers;
    if (result->nearby.digits > 0) {
        numbers->cost = moved->cost;
        numbers->row_lower = moved->row_lower;
        numbers->row_upper = moved->row_upper;
    }
    mnqp_code code = check_claim(&rebuilt, stated, holds, reason, error);
    mnqp_problem_free(rebuilt.nearby.problem);
    return code;
}

mnqp_code numerical_check(const mnqp_result *result, const mnqp_problem *stated, bool *holds,
                          char *reason, mnqp_error *error)
{
    *holds = false;
    return result->nearby.problem != NULL ? check_nearby(result, stated, holds, reason, error)
                                          : check_claim(result, stated, holds, reason, error);
}
