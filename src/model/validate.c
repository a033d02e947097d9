/* What a problem may hold, and the setters, which admit nothing else. */
#include "model/problem.h"

#include "base/error.h"
#include "base/number.h"

#include <math.h>
#include <string.h>

static const struct {
    const char *label;
    bool by_row, bound;
} DATA[] = {
    [MNQP_COST] = {"cost", false, false},           [MNQP_LOWER] = {"lower bound", false, true},
    [MNQP_UPPER] = {"upper bound", false, true},    [MNQP_ROW_LOWER] = {"lower bound", true, true},
    [MNQP_ROW_UPPER] = {"upper bound", true, true}, [MNQP_NEAR] = {"near value", false, false},
    [MNQP_WEIGHTS] = {"weight", false, false},
};

/* What a form recorded no longer describes numbers that a setter has changed. */
void problem_forget_form(mnqp_problem *problem)
{
    problem->bundle = problem->scenario.bundle = NULL;
    problem->portfolio = NULL;
}

const char *problem_label(const name_table *names, int number)
{
    return number < names->count ? names_get(names, number) : "(unnamed)";
}

/* A lower bound of +inf or an upper bound of -inf would leave no finite point to report. */
static bool is_allowed(mnqp_data which, double value)
{
    if (isinf(value)) {
        return DATA[which].bound && (value < 0) == (which == MNQP_LOWER || which == MNQP_ROW_LOWER);
    }
    return !isnan(value) && (which != MNQP_WEIGHTS || value >= 0);
}

static mnqp_code validate_entry(const mnqp_problem *problem, mnqp_data which, int index,
                                double value, mnqp_error *error)
{
    if (is_allowed(which, value)) {
        return MNQP_OK;
    }
    bool by_row = DATA[which].by_row;
    char text[NUMBER_SIZE];
    return error_set(error, MNQP_ERROR_INPUT, "the %s of %s '%s' cannot be %s", DATA[which].label,
                     by_row ? "row" : "column",
                     problem_label(by_row ? &problem->row_names : &problem->column_names, index),
                     number_format(value, text));
}

static mnqp_code validate_data(const mnqp_problem *problem, mnqp_data which, const double values[],
                               int count, mnqp_error *error)
{
    for (int k = 0; k < count; k++) {
        TRY(validate_entry(problem, which, k, values[k], error));
    }
    return MNQP_OK;
}

static mnqp_code validate_constant(double constant, mnqp_error *error)
{
    return isfinite(constant)
               ? MNQP_OK
               : error_set(error, MNQP_ERROR_INPUT, "the objective's constant is not finite");
}

mnqp_code problem_validate_vectors(const mnqp_problem *problem, mnqp_error *error)
{
    const program *numbers = &problem->numbers;
    for (mnqp_data which = MNQP_COST; which <= MNQP_WEIGHTS; which++) {
        int count = DATA[which].by_row ? numbers->rows : numbers->columns;
        TRY(validate_data(problem, which, problem_data(problem, which), count, error));
    }
    return validate_constant(problem->constant, error);
}

/* What follows from new values for the entries from `first` up to `end`. */
static void settle_change(mnqp_problem *problem, mnqp_data which, int first, int end)
{
    if (which != MNQP_NEAR && which != MNQP_WEIGHTS) {
        problem_forget_form(problem);
    }
    for (int j = first; which == MNQP_WEIGHTS && problem->marked != NULL && j < end; j++) {
        problem->weights[j] = problem->marked[j] ? 0 : problem->weights[j];
    }
}

mnqp_code mnqp_problem_set_data(mnqp_problem *problem, mnqp_data which, const double values[],
                                mnqp_error *error)
{
    double *target = problem_data(problem, which);
    if (target == NULL) {
        return error_set(error, MNQP_ERROR_USAGE, "unknown kind of data %d", (int)which);
    }
    int count = DATA[which].by_row ? problem->user_rows : problem->user_columns;
    if (count == 0) {
        return MNQP_OK;
    }
    if (values == NULL) {
        return error_set(error, MNQP_ERROR_USAGE, "the array of values is NULL");
    }
    TRY(validate_data(problem, which, values, count, error));
    memmove(target, values, (size_t)count * sizeof *values);
    settle_change(problem, which, 0, count);
    return MNQP_OK;
}

mnqp_code problem_validate_change(const mnqp_problem *problem, mnqp_change change,
                                  mnqp_error *error)
{
    if (problem_data(problem, change.which) == NULL) {
        return error_set(error, MNQP_ERROR_USAGE, "unknown kind of data %d", (int)change.which);
    }
    bool by_row = DATA[change.which].by_row;
    if (change.index < 0 || change.index >= (by_row ? problem->user_rows : problem->user_columns)) {
        return error_set(error, MNQP_ERROR_USAGE, "there is no %s with the index %d",
                         by_row ? "row" : "column", change.index);
    }
    return validate_entry(problem, change.which, change.index, change.value, error);
}

mnqp_code mnqp_problem_set_entry(mnqp_problem *problem, mnqp_data which, int index, double value,
                                 mnqp_error *error)
{
    TRY(problem_validate_change(problem, (mnqp_change){which, index, value}, error));
    problem_data(problem, which)[index] = value;
    settle_change(problem, which, index, index + 1);
    return MNQP_OK;
}

mnqp_code mnqp_problem_set_objective(mnqp_problem *problem, bool maximize, double constant,
                                     mnqp_error *error)
{
    TRY(validate_constant(constant, error));
    problem->maximize = maximize;
    problem->constant = constant;
    problem_forget_form(problem);
    return MNQP_OK;
}
