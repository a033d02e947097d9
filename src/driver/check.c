/* Verifies a result that may have come from anywhere, and says why if it does not hold. */
#include "driver/exact.h"
#include "driver/stored.h"
#include "model/slack.h"

#include <string.h>

static bool is_empty_row(const csc_matrix *a, int row)
{
    bool empty = true;
    for (int p = 0; empty && p < csc_entries(a); p++) {
        empty = a->index[p] != row;
    }
    return empty;
}

/* Whether those sides of one row or column are all that the proof of infeasibility needs of it. */
static bool sides_suffice(const program *numbers, const mnqp_result *result, bool is_row, int index,
                          bool lower, bool upper)
{
    if (index == (is_row ? result->crossed_row : result->crossed_column)) {
        return (lower && upper) || (is_row && is_empty_row(&numbers->a, index) &&
                                    ((lower && numbers->row_lower[index] > 0) ||
                                     (upper && numbers->row_upper[index] < 0)));
    }
    mnqp_vector which = is_row ? MNQP_FARKAS_ROWS : MNQP_FARKAS_COLUMNS;
    double multiplier = (result->vector[which] != NULL ? result->vector[which][index] : 0) +
                        (result->tail[which] != NULL ? result->tail[which][index] : 0);
    return multiplier == 0 || (multiplier > 0 ? lower : upper);
}

/* The conflict is infeasible if it holds every limit that the certificate uses. */
static mnqp_code check_conflict(const mnqp_result *result, const mnqp_problem *problem, bool *holds,
                                char *reason, mnqp_error *error)
{
    memory_pool pool = {0};
    int items = result->columns + result->rows;
    bool *listed = POOL_ARRAY(&pool, bool, 2 * (size_t)items);
    TRY(listed == NULL ? error_memory(error) : MNQP_OK);
    for (int k = 0; k < result->conflict.count; k++) {
        const mnqp_limit *limit = &result->conflict.limits[k];
        size_t item = (size_t)limit->index + (limit->is_row ? (size_t)result->columns : 0);
        listed[2 * item + limit->is_upper] = true;
    }
    for (int item = 0; *holds && item < items; item++) {
        bool is_row = item >= result->columns;
        int index = is_row ? item - result->columns : item;
        const bool *sides = listed + 2 * (size_t)item;
        *holds = sides_suffice(&problem->numbers, result, is_row, index, sides[0], sides[1]);
        if (!*holds) {
            (void)snprintf(reason, MNQP_MESSAGE_SIZE,
                           "the conflict lacks a limit of %s %.300s that the certificate uses",
                           is_row ? "row" : "column",
                           names_get(is_row ? &problem->row_names : &problem->column_names, index));
        }
    }
    pool_release(&pool);
    return MNQP_OK;
}

/* An answer that is plainly wrong is best described by the residual that shows it. */
static mnqp_code add_numerical_reason(const mnqp_result *result, const mnqp_problem *stated,
                                      char *reason, mnqp_error *error)
{
    char numerical[MNQP_MESSAGE_SIZE], exact[MNQP_MESSAGE_SIZE];
    bool holds = false;
    TRY(numerical_check(result, stated, &holds, numerical, error));
    if (!holds) {
        memcpy(exact, reason, sizeof exact);
        (void)snprintf(reason, MNQP_MESSAGE_SIZE, "%.500s; %.500s", numerical, exact);
    }
    return MNQP_OK;
}

/* Crossed bounds are compared with no tolerance in either kind of proof. */
static mnqp_code check_plain(const mnqp_result *result, const mnqp_problem *stated,
                             slack_origin *origin, bool *holds, char *reason, mnqp_error *error)
{
    bool is_crossed = result->crossed_row >= 0 || result->crossed_column >= 0;
    if (result->proof == MNQP_PROOF_EXACT && (!is_crossed || result->nearby.problem != NULL)) {
        TRY(exact_check(result, stated, origin, holds, reason, error));
        TRY(*holds ? MNQP_OK : add_numerical_reason(result, stated, reason, error));
    } else {
        TRY(numerical_check(result, stated, holds, reason, error));
        *holds = *holds && (origin != NULL || !exact_refutes(result, stated, reason));
    }
    return *holds && result->conflict.limits != NULL
               ? check_conflict(result, nearby_or_stated(&result->nearby, stated), holds, reason,
                                error)
               : MNQP_OK;
}

/* The best objective is proved first. The problem that it widens to is made here, from the caller's
 * and that number alone. */
static mnqp_code check_slack(const mnqp_result *result, const mnqp_problem *stated, bool *holds,
                             char *reason, mnqp_error *error)
{
    const slack_findings *slack = &result->slack;
    const mnqp_result *optimum = slack->optimum != NULL ? slack->optimum : result;
    if (csc_entries(&stated->numbers.q) > 0) {
        (void)snprintf(reason, MNQP_MESSAGE_SIZE, "the answer has a slack, but this is no LP");
        return MNQP_OK;
    }
    TRY(check_plain(optimum, stated, NULL, holds, reason, error));
    if (*holds && result->figure[MNQP_BEST_OBJECTIVE] != optimum->figure[MNQP_OBJECTIVE]) {
        *holds = false;
        (void)snprintf(reason, MNQP_MESSAGE_SIZE, "the best objective is not the one proved");
    } else if (*holds && optimum == result && slack_widens(stated, result, slack->fraction)) {
        *holds = false;
        (void)snprintf(reason, MNQP_MESSAGE_SIZE, "the certificate is not one for a slack");
    }
    if (!*holds || optimum == result) {
        return MNQP_OK;
    }
    mnqp_problem *widened = slack_widen(stated, optimum->figure[MNQP_OBJECTIVE], slack->fraction);
    slack_origin origin = {stated, optimum, .fraction = slack->fraction};
    mnqp_code code = widened == NULL
                         ? error_memory(error)
                         : check_plain(slack->within, widened, &origin, holds, reason, error);
    mnqp_problem_free(widened);
    if (code == MNQP_OK && *holds && slack->within->proof == MNQP_PROOF_EXACT) {
        *holds = result->figure[MNQP_OBJECTIVE] == origin.objective;
        if (!*holds) {
            (void)snprintf(reason, MNQP_MESSAGE_SIZE,
                           "the objective is stated as %.17g, but the nearest double is %.17g",
                           result->figure[MNQP_OBJECTIVE], origin.objective);
        }
        return MNQP_OK;
    }
    double terms = 0;
    double objective = slack_objective(stated, result->vector[MNQP_X], &terms);
    *holds = code == MNQP_OK && *holds &&
             numerical_figure_agrees(result, MNQP_OBJECTIVE, objective, terms, reason);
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
    return result->status == MNQP_OPTIMAL && result->slack.fraction > 0
               ? check_slack(result, problem, holds, reason, error)
               : check_plain(result, problem, NULL, holds, reason, error);
}
