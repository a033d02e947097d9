/* The numerical verdict on an answer from anywhere, with its reason in words. */
#include "driver/solve.h"
#include "driver/stored.h"
#include "intent/nearby.h"
#include "proof/numerical/convexity.h"
#include "proof/numerical/nearby.h"

static const char *condition_name(mnqp_status status, fault_kind fault)
{
    static const char *const NAMES[] = {
        [FAULT_PRIMAL] = "primal feasibility", [FAULT_DUAL] = "dual feasibility",
        [FAULT_SIGN] = "complementarity",      [FAULT_DOUBT] = "minimality",
        [FAULT_MINIMALITY] = "minimality",     [FAULT_ERROR] = "the bound on the error",
        [FAULT_RAY] = "the unbounded ray"};
    return status == MNQP_INFEASIBLE ? "the infeasibility ray" : NAMES[fault];
}

/* What is wrong with the printed numbers themselves comes first. */
static void describe(const mnqp_problem *problem, const mnqp_result *result, const ruling *ruled,
                     char *reason)
{
    judgement found = ruled->found;
    char size[MNQP_MESSAGE_SIZE / 8] = "";
    printed_condition failed = printed_first_failure(&ruled->printed, result->tolerance);
    if (failed != CONDITIONS) {
        const worst_violation *worst = &ruled->printed.worst[failed];
        (void)judge_reject(&found, printed_fault(failed), worst->item, worst->what);
        (void)snprintf(size, sizeof size, " (residual %.3g, tolerance %.3g)", worst->residual,
                       result->tolerance);
    }
    int row = found.item - problem->numbers.columns;
    const char *kind = found.item < 0 ? "" : row < 0 ? " at column " : " at row ";
    const char *item = found.item < 0 ? ""
                       : row < 0      ? names_get(&problem->column_names, found.item)
                                      : names_get(&problem->row_names, row);
    (void)snprintf(reason, MNQP_MESSAGE_SIZE, "%s fails%s%.300s: %s%s",
                   condition_name(result->status, found.fault), kind, item, found.what, size);
}

bool numerical_figure_agrees(const mnqp_result *result, mnqp_figure which, double actual,
                             double terms, char *reason)
{
    bool agrees = judge_figure(result, which, actual, terms);
    if (!agrees) {
        (void)snprintf(reason, MNQP_MESSAGE_SIZE, "the %s is stated as %.17g, but x gives %.17g",
                       which == MNQP_OBJECTIVE ? "objective" : "norm", result->figure[which],
                       actual);
    }
    return agrees;
}

/* An answer at the edge of what can be judged may have passed only with its own solve's factors, or
 * under an older release's floors. It stands if a solve is certified at the same x. Its processor
 * may have been another, so each kind of kernels gets a turn. */
static mnqp_code confirm_by_solving(const mnqp_result *result, examination *exam, mnqp_error *error)
{
    mnqp_options options = *options_or_defaults(NULL);
    options.digits = DIGITS_EXACT;
    bool is_optimal = ruling_finds_optimal(&exam->ruled, result->tolerance), certified = false;
    for (options.kernels = options_kernels(&options); !certified && options.kernels != KERNELS_AUTO;
         options.kernels--) {
        solve_run run = run_start(&options, NULL, error);
        TRY(driver_solve(exam->data.problem, (solve_start){0}, &run));
        certified = status_is_claim(run.result->status);
        if (run.result->status == MNQP_OPTIMAL &&
            judge_same_x(exam->data.problem, result, run.result, is_optimal)) {
            exam->ruled.found.fault = FAULT_NONE;
        }
        mnqp_result_free(run.result);
    }
    return MNQP_OK;
}

/* Duals that were shortened need only be optimal, since the proof of minimality has its own. */
static mnqp_code check_vectors(const mnqp_result *result, const mnqp_problem *stated, bool of_proof,
                               bool *holds, char *reason, mnqp_error *error)
{
    solve_run run = run_start(NULL, NULL, error);
    examination exam;
    mnqp_code code = stored_examine(stated, result, &run, &exam);
    const printed_report *printed = &exam.ruled.printed;
    if (code == MNQP_OK && of_proof && result->status == MNQP_OPTIMAL &&
        result->nearby.digits == 0 && exam.ruled.found.fault != FAULT_NONE &&
        printed_first_failure(printed, result->tolerance) == CONDITIONS) {
        code = confirm_by_solving(result, &exam, error);
    }
    *holds = code == MNQP_OK && (of_proof ? exam.ruled.found.fault == FAULT_NONE
                                          : ruling_finds_optimal(&exam.ruled, result->tolerance));
    if (code == MNQP_OK && !*holds) {
        describe(exam.data.problem, result, &exam.ruled, reason);
    }
    if (*holds && result->status == MNQP_OPTIMAL) {
        double terms = printed->objective_size + fabs(exam.data.problem->constant);
        *holds =
            numerical_figure_agrees(result, MNQP_OBJECTIVE, printed->objective, terms, reason) &&
            numerical_figure_agrees(result, MNQP_NORM, printed->norm, 0, reason);
    }
    examination_free(&exam);
    return code;
}

static bool check_crossed(const mnqp_result *result, const mnqp_problem *problem, char *reason)
{
    const program *numbers = &problem->numbers;
    int row = result->crossed_row, column = result->crossed_column;
    if (column >= 0 ? limits_cross(numbers->lower[column], numbers->upper[column])
                    : limits_cross(numbers->row_lower[row], numbers->row_upper[row])) {
        return true;
    }
    ruling ruled = {0};
    (void)judge_reject(&ruled.found, FAULT_RAY, column >= 0 ? column : numbers->columns + row,
                       "the bounds do not cross");
    describe(problem, result, &ruled, reason);
    return false;
}

/* The optimality conditions suffice only for a convex objective. */
static mnqp_code check_objective(const mnqp_result *result, const mnqp_problem *stated, bool *holds,
                                 char *reason, mnqp_error *error)
{
    const char *fault = "the factor differs from Q by more than its rounding explains";
    TRY(nearby_judge_factor(stated, &result->nearby, holds, error));
    if (*holds && result->status != MNQP_INFEASIBLE) {
        solve_run run = run_start(NULL, NULL, error);
        curvature_finding curvature;
        TRY(convexity_judge(nearby_or_stated(&result->nearby, stated), &run, &curvature));
        *holds = curvature.convex;
        fault = "the objective is not convex";
    }
    (void)snprintf(reason, MNQP_MESSAGE_SIZE, "%s", *holds ? "" : fault);
    return MNQP_OK;
}

static mnqp_code check_claim(const mnqp_result *result, const mnqp_problem *stated, bool *holds,
                             char *reason, mnqp_error *error)
{
    if (result->crossed_row >= 0 || result->crossed_column >= 0) {
        *holds = check_crossed(result, stated, reason);
        return MNQP_OK;
    }
    TRY(check_objective(result, stated, holds, reason, error));
    TRY(*holds ? check_vectors(result, stated, !result->duals.shortest, holds, reason, error)
               : MNQP_OK);
    if (!*holds || !result->duals.shortest) {
        return MNQP_OK;
    }
    mnqp_result proved = *result;
    for (mnqp_vector which = MNQP_ROW_DUALS; which <= MNQP_COLUMN_DUALS; which++) {
        proved.vector[which] = result->duals.of_proof[which];
        proved.tail[which] = result->duals.tail[which];
    }
    return check_vectors(&proved, stated, true, holds, reason, error);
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
