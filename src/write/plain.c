#include "write/plain.h"

#include "base/limits.h"
#include "base/span.h"
#include "write/problem.h"

static mnqp_code check_columns(const mnqp_problem *problem, const char *format, mnqp_error *error)
{
    const program *numbers = &problem->numbers;
    for (int j = 0; j < numbers->columns; j++) {
        const char *name = names_get(&problem->column_names, j);
        if (!same_bits(problem->near[j], 0) || problem->weights[j] != 1) {
            return CANNOT_HOLD(error, format, "the near value and the weight of column '%.*s'",
                               SHOW(span_of(name)));
        }
        if (!limit_fits(numbers->lower[j]) || !limit_fits(numbers->upper[j])) {
            return CANNOT_HOLD(error, format,
                               "a finite bound of 1e20 or more, as column '%.*s' has",
                               SHOW(span_of(name)));
        }
    }
    return MNQP_OK;
}

mnqp_code check_plain_model(const mnqp_problem *problem, const char *format, mnqp_error *error)
{
    const program *numbers = &problem->numbers;
    if (problem->user_columns < numbers->columns || problem->user_rows < numbers->rows) {
        return CANNOT_HOLD(
            error, format, "%d auxiliary columns and %d auxiliary rows apart from the user's",
            numbers->columns - problem->user_columns, numbers->rows - problem->user_rows);
    }
    if (problem->digits != DIGITS_UNSTATED && problem->digits != DIGITS_AUTO) {
        return CANNOT_HOLD(error, format, "the key '%s'", "digits");
    }
    text_span name = span_of(problem->name);
    if (span_trim(name).length < name.length || strpbrk(name.text, "\r\n") != NULL ||
        name.length > MOST_LINE_BYTES / 2) {
        return CANNOT_HOLD(error, format, "the problem's name '%.*s' on one trimmed line",
                           SHOW(name));
    }
    return check_columns(problem, format, error);
}
