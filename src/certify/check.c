/* Verifies a result that may have come from anywhere, and says why if it does not hold. */
#include "certify/certify.h"
#include "model/noise.h"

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
static bool figure_agrees(const mnqp_result *result, mnqp_figure which, double actual, double terms,
                          char *reason)
{
    double stated = result->figure[which];
    if (fabs(stated - actual) <= result->tolerance * fabs(actual) + NOISE_COMPUTED * terms) {
        return true;
    }
    (void)snprintf(reason, MNQP_MESSAGE_SIZE, "the %s is stated as %.17g, but x gives %.17g",
                   which == MNQP_OBJECTIVE ? "objective" : "norm", stated, actual);
    return false;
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
    TRY(certify_measure(stated, result, result->status, &report, error));
    certified_condition failed = certify_first_failure(&report, result->tolerance);
    if (failed != CONDITIONS) {
        describe(problem, result, &report, failed, reason);
        return MNQP_OK;
    }
    double terms = report.objective_size + fabs(problem->constant);
    *holds = result->status != MNQP_OPTIMAL ||
             (figure_agrees(result, MNQP_OBJECTIVE, report.objective, terms, reason) &&
              figure_agrees(result, MNQP_NORM, report.norm, 0, reason));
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

mnqp_code mnqp_result_check(const mnqp_result *result, const mnqp_problem *problem, bool *holds,
                            char reason[MNQP_MESSAGE_SIZE], mnqp_error *error)
{
    *holds = false;
    reason[0] = '\0';
    if (!result_fits(result, problem)) {
        return error_set(error, MNQP_ERROR_USAGE, "the result is for a problem of another size");
    }
    if (result->status == MNQP_INACCURATE || result->status == MNQP_LIMIT) {
        (void)snprintf(reason, MNQP_MESSAGE_SIZE, "the status is %s, which claims nothing",
                       mnqp_status_name(result->status));
        return MNQP_OK;
    }
    return result->nearby.problem != NULL ? check_nearby(result, problem, holds, reason, error)
                                          : check_claim(result, problem, holds, reason, error);
}
