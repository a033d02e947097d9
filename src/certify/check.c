/* Verifies a result that may have come from anywhere, and says why if it does not hold. */
#include "certify/certify.h"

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
    if (fabs(stated - actual) <= result->tolerance * fabs(actual) + 1e-14 * terms) {
        return true;
    }
    (void)snprintf(reason, MNQP_MESSAGE_SIZE, "the %s is stated as %.17g, but x gives %.17g",
                   which == MNQP_OBJECTIVE ? "objective" : "norm", stated, actual);
    return false;
}

mnqp_code mnqp_result_check(const mnqp_result *result, const mnqp_problem *problem, bool *holds,
                            char reason[MNQP_MESSAGE_SIZE], mnqp_error *error)
{
    *holds = false;
    reason[0] = '\0';
    if (result->rows != problem->numbers.rows || result->columns != problem->numbers.columns) {
        return error_set(error, MNQP_ERROR_USAGE, "the result is for a problem of another size");
    }
    if (result->status == MNQP_INACCURATE || result->status == MNQP_LIMIT) {
        (void)snprintf(reason, MNQP_MESSAGE_SIZE, "the status is %s, which claims nothing",
                       mnqp_status_name(result->status));
        return MNQP_OK;
    }
    /* The optimality conditions suffice only for a convex objective. */
    mnqp_convexity convexity = MNQP_LINEAR;
    if (result->status == MNQP_OPTIMAL) {
        TRY(mnqp_problem_convexity(problem, &convexity, NULL, error));
    }
    if (convexity == MNQP_NONCONVEX) {
        (void)snprintf(reason, MNQP_MESSAGE_SIZE, "the objective is not convex");
        return MNQP_OK;
    }
    certificate_report report;
    TRY(certify_measure(problem, result, result->status, &report, error));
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
