/* A stored answer against the truth. One that is marked exact must be, bit for bit, what its own
 * active sets give. One that is not is compared with the true answer, if that is cheap. */
#include "driver/exact_parts.h"
#include "engines/rational/repair.h"
#include "intent/written.h"
#include "proof/exact/file.h"

#include <float.h>
#include <math.h>

/* A numerical answer is refuted by an entry that errs by more than the tolerance times these: of
 * itself or of a short x, and of the whole of x. */
static const double OWN_ERRORS = 1e3, SHARED_ERRORS = 1e-3;

/* The norm is the root of a sum that is not exact. */
static const double NORM_ROUNDING = 4 * DBL_EPSILON;

#define REASON(reason, ...) ((void)snprintf((reason), MNQP_MESSAGE_SIZE, __VA_ARGS__), false)

static bool explain_fault(const exact_search *search, char *reason)
{
    const mnqp_problem *problem = search->model.problem;
    const exact_proof *proof = &search->proof;
    if (search->indefinite >= 0) {
        return REASON(reason, "the objective is not convex as it is written, at column %.300s",
                      names_get(&problem->column_names, search->indefinite));
    }
    int item = proof->fault.item, row = item - problem->numbers.columns;
    bool is_row = row >= 0 && row < problem->numbers.rows;
    int column = row < 0 ? item : row - problem->numbers.rows;
    return REASON(reason, "the exact proof fails%s%.300s: %s",
                  item < 0 ? ""
                  : is_row ? " at row "
                           : " at column ",
                  item < 0 ? ""
                  : is_row ? names_get(&problem->row_names, row)
                           : names_get(&problem->column_names, column),
                  proof->fault.what);
}

static bool has_same_vector(const exact_search *search, const mnqp_result *stored,
                            mnqp_vector which, int count, char *reason)
{
    static const char *const NAMES[RESULT_VECTORS] = {
        "x", "the dual", "the dual", "v", "w", "s", "the multiplier", "the multiplier", "the ray"};
    const mnqp_problem *problem = search->model.problem;
    const double *found = search->answer->vector[which];
    bool by_row = result_vector_is_by_row(which);
    for (int k = 0; found != NULL && k < count; k++) {
        double stated = stored->vector[which] != NULL ? stored->vector[which][k] : 0;
        if (stated != found[k]) {
            return REASON(reason,
                          "%s at %s %.300s is stated as %.17g, but the nearest double is %.17g",
                          NAMES[which], by_row ? "row" : "column",
                          names_get(by_row ? &problem->row_names : &problem->column_names, k),
                          stated, found[k]);
        }
    }
    return true;
}

static bool has_same_numbers(const exact_search *search, const mnqp_result *stored, char *reason)
{
    const double *stated = stored->figure, *found = search->answer->figure;
    bool same = true;
    for (mnqp_vector which = MNQP_X; same && which <= MNQP_RAY; which++) {
        same = has_same_vector(search, stored, which,
                               result_vector_is_by_row(which) ? stored->rows : stored->columns,
                               reason);
    }
    if (!same || stored->status != MNQP_OPTIMAL) {
        return same;
    }
    if (stated[MNQP_OBJECTIVE] != found[MNQP_OBJECTIVE]) {
        return REASON(reason, "the objective is stated as %.17g, but the nearest double is %.17g",
                      stated[MNQP_OBJECTIVE], found[MNQP_OBJECTIVE]);
    }
    return fabs(stated[MNQP_NORM] - found[MNQP_NORM]) <= NORM_ROUNDING * found[MNQP_NORM] ||
           REASON(reason, "the norm is stated as %.17g, but x gives %.17g", stated[MNQP_NORM],
                  found[MNQP_NORM]);
}

static bool has_same_verdict(mnqp_uniqueness stated, mnqp_uniqueness found, const char *what,
                             char *reason)
{
    return stated == MNQP_UNDECIDED || stated == found ||
           REASON(reason, "%s stated to be %sunique, but %s", what,
                  stated == MNQP_MANY ? "not " : "",
                  found == MNQP_UNDECIDED ? "that could not be proved" : "the opposite is proved");
}

static bool has_same_count(exact_search *search, const mnqp_result *stored, char *reason)
{
    double dimension = stored->figure[MNQP_DIMENSION];
    if (stored->uniqueness != MNQP_UNDECIDED || !isnan(dimension)) {
        search_count_optima(search, !isnan(dimension));
    }
    return has_same_verdict(stored->uniqueness, search->answer->uniqueness, "the optimum is",
                            reason) &&
           (isnan(dimension) || dimension == search->answer->figure[MNQP_DIMENSION] ||
            REASON(reason, "the dimension of the optimal set is stated as %.17g, but is %.17g",
                   dimension, search->answer->figure[MNQP_DIMENSION]));
}

/* The duals of a form's own rows are outside the norm, and so they and z may be any. */
static bool has_same_duals(exact_search *search, const mnqp_result *stored, char *reason)
{
    int rows = search->model.problem->user_rows;
    search_shorten_duals(search);
    return (search->answer->duals.shortest ||
            REASON(reason, "the duals could not be proved to be the shortest")) &&
           has_same_vector(search, stored, MNQP_ROW_DUALS, rows, reason) &&
           has_same_vector(search, stored, MNQP_COLUMN_DUALS,
                           rows == stored->rows ? stored->columns : 0, reason) &&
           has_same_verdict(stored->duals.uniqueness, search->answer->duals.uniqueness,
                            "the duals are", reason);
}

static bool holds_exactly(exact_search *search, const mnqp_result *stored, char *reason)
{
    mnqp_result guide = result_with_duals_of_proof(stored);
    if (!search_derive(search, &guide)) {
        return work_goes_on(&search->work) && explain_fault(search, reason);
    }
    return has_same_numbers(search, &guide, reason) &&
           (stored->status != MNQP_OPTIMAL ||
            (has_same_count(search, stored, reason) &&
             (!stored->duals.shortest || has_same_duals(search, stored, reason))));
}

static mnqp_code report_halt(const exact_work *work, mnqp_error *error)
{
    return work->state == WORK_NO_MEMORY
               ? error_set(error, MNQP_ERROR_MEMORY,
                           "out of memory for the numbers of the exact proof")
           : work->state == WORK_STOPPED
               ? error_set(error, MNQP_ERROR_USAGE, "stopped before the proof was written")
               : MNQP_OK;
}

mnqp_code exact_check(const mnqp_result *result, const mnqp_problem *problem, slack_origin *origin,
                      bool *holds, char *reason, mnqp_error *error)
{
    if (result->nearby.problem != NULL ||
        (origin != NULL && origin->optimum->proof != MNQP_PROOF_EXACT)) {
        *holds = REASON(reason, "an exact proof cannot rest on a %s",
                        origin != NULL ? "numerical one" : "nearby problem");
        return MNQP_OK;
    }
    solve_run run = run_start(NULL, NULL, error);
    exact_search search;
    search_begin(&search, problem, origin, &run, INFINITY);
    *holds = holds_exactly(&search, result, reason) && work_goes_on(&search.work);
    mnqp_code code = report_halt(&search.work, error);
    search_end(&search);
    return code;
}

/* ---- A numerical answer ---- */

static bool is_near_truth(const mnqp_result *stored, const mnqp_result *truth,
                          const mnqp_problem *problem, char *reason)
{
    if (stored->status != truth->status) {
        return REASON(reason, "in exact arithmetic the problem is %s",
                      truth->status == MNQP_OPTIMAL ? "feasible and bounded"
                                                    : mnqp_status_name(truth->status));
    }
    const double *x = truth->vector[MNQP_X];
    int columns = truth->status == MNQP_OPTIMAL ? problem->user_columns : 0;
    double length = 0;
    for (int j = 0; j < columns; j++) {
        length = fmax(length, fmax(fabs(x[j]), fabs(problem->near[j])));
    }
    for (int j = 0; j < columns; j++) {
        double own = fmax(fabs(x[j]), length > 0 ? fmin(1, length) : 1);
        if (problem->weights[j] > 0 &&
            !(fabs(stored->vector[MNQP_X][j] - x[j]) <=
              stored->tolerance * (OWN_ERRORS * own + SHARED_ERRORS * length))) {
            return REASON(reason,
                          "x at column %.300s is stated as %.17g, but in exact arithmetic the "
                          "shortest optimum has %.17g",
                          names_get(&problem->column_names, j), stored->vector[MNQP_X][j], x[j]);
        }
    }
    return true;
}

bool exact_refutes(const mnqp_result *result, const mnqp_problem *problem, char *reason)
{
    if (result->nearby.problem != NULL || result->stated_digits > 0 || result->crossed_row >= 0 ||
        result->crossed_column >= 0 || !proof_may_be_cheap(problem) || !written_numbers(problem)) {
        return false;
    }
    solve_run run = run_start(NULL, NULL, NULL);
    exact_search search;
    search_begin(&search, problem, NULL, &run, budget_for_proof(problem));
    search.work.repair_budget = budget_for_rescue(problem);
    bool refutes =
        search_prove(&search, result) && !is_near_truth(result, search.answer, problem, reason);
    search_end(&search);
    return refutes;
}

/* ---- The fractions ---- */

static mnqp_code write_fractions(const mnqp_result *result, const mnqp_problem *problem,
                                 slack_origin *origin, solve_run *run, FILE *stream)
{
    exact_search search;
    search_begin(&search, problem, origin, run, INFINITY);
    search.proof.settle = rational_repair;
    search.proof.needs_face = true;
    search.proof.status = MNQP_INACCURATE;
    mnqp_result guide = result_with_duals_of_proof(result);
    bool is_crossed = result->crossed_row >= 0 || result->crossed_column >= 0;
    bool holds = work_goes_on(&search.work) && (is_crossed || proof_derive(&search.proof, &guide));
    if (holds) {
        proof_write(&search.proof, stream);
    }
    mnqp_code code = report_halt(&search.work, run->error);
    search_end(&search);
    return code == MNQP_OK && !holds
               ? error_set(run->error, MNQP_ERROR_USAGE, "the result is not one for this problem")
               : code;
}

mnqp_code mnqp_result_write_proof(const mnqp_result *result, const mnqp_problem *problem,
                                  const mnqp_options *options, FILE *stream, mnqp_error *error)
{
    if (result == NULL || problem == NULL || stream == NULL || !result_fits(result, problem) ||
        mnqp_result_proof(result) != MNQP_PROOF_EXACT) {
        return error_set(
            error, MNQP_ERROR_USAGE,
            "a proof needs a stream, a result that was proved exactly, and its problem");
    }
    const slack_findings *slack = &result->slack;
    solve_run run = run_start(options, NULL, error);
    run.deadline = INFINITY;
    TRY(write_fractions(slack->optimum != NULL ? slack->optimum : result, problem, NULL, &run,
                        stream));
    if (slack->optimum != NULL) {
        slack_origin origin = {problem, slack->optimum, .fraction = slack->fraction};
        TRY(write_fractions(slack->within, slack->widened, &origin, &run, stream));
    }
    return fflush(stream) == 0 && !ferror(stream)
               ? MNQP_OK
               : error_set(error, MNQP_ERROR_IO, "cannot write the proof");
}
