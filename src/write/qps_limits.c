#include "write/qps_limits.h"

#include "model/error.h"
#include "model/limits.h"
#include "model/number.h"
#include "model/options.h"
#include "model/span.h"
#include "write/problem.h"

#define CANNOT_HOLD(error, what, ...)                                                              \
    error_set((error), MNQP_ERROR_INPUT, "QPS cannot hold " what "; YAML can", __VA_ARGS__)

/* Readers take a bound, right-hand side or range of this size for an infinity. */
static const double QPS_INFINITY = 1e20;

static bool fits(double value)
{
    return isinf(value) || fabs(value) < QPS_INFINITY;
}

static bool try_range(double lower, double upper, double range, qps_row *row)
{
    if (range > 0 && range < QPS_INFINITY) {
        if (fits(lower) && same_bits(lower + range, upper)) {
            *row = (qps_row){'G', lower, range};
        } else if (fits(upper) && same_bits(upper - range, lower)) {
            *row = (qps_row){'L', upper, range};
        }
    }
    return row->type != 0;
}

/* A reader finds one end by adding the range to the other, which rounds. Short decimals are tried
 * first, as the file that the model came from will have had one. If any double works, then so does
 * the rounded difference or a neighbour of it. */
static qps_row spell_range(double lower, double upper)
{
    qps_row row = {0};
    double width = upper - lower, scale = 1;
    for (int decimals = 0; decimals <= 9; decimals++) {
        if (try_range(lower, upper, round(width * scale) / scale, &row)) {
            return row;
        }
        scale *= 10;
    }
    const double nearest[] = {width, nextafter(width, 0), nextafter(width, INFINITY)};
    for (int k = 0; k < 3 && !try_range(lower, upper, nearest[k], &row); k++) {
    }
    return row;
}

qps_row qps_spell_row(double lower, double upper)
{
    qps_row row = {'E', lower, 0};
    if (upper == INFINITY) {
        row.type = 'G';
    } else if (lower == -INFINITY) {
        row = (qps_row){'L', upper, 0};
    } else if (!same_bits(lower, upper)) {
        return spell_range(lower, upper);
    }
    return fits(row.rhs) ? row : (qps_row){0};
}

static mnqp_code check_columns(const mnqp_problem *problem, mnqp_error *error)
{
    const program *numbers = &problem->numbers;
    for (int j = 0; j < numbers->columns; j++) {
        const char *name = names_get(&problem->column_names, j);
        if (!same_bits(problem->near[j], 0) || problem->weights[j] != 1) {
            return CANNOT_HOLD(error, "the near value and the weight of column '%.*s'",
                               SHOW(span_of(name)));
        }
        if (!fits(numbers->lower[j]) || !fits(numbers->upper[j])) {
            return CANNOT_HOLD(error, "a finite bound of 1e20 or more, as column '%.*s' has",
                               SHOW(span_of(name)));
        }
    }
    return MNQP_OK;
}

static mnqp_code check_rows(const mnqp_problem *problem, mnqp_error *error)
{
    const program *numbers = &problem->numbers;
    for (int i = 0; i < numbers->rows; i++) {
        double lower = numbers->row_lower[i], upper = numbers->row_upper[i];
        if (qps_spell_row(lower, upper).type == 0) {
            char ends[2][NUMBER_SIZE];
            return CANNOT_HOLD(error,
                               "the limits %s and %s of row '%.*s': no right-hand side and range "
                               "below 1e20 give them exactly",
                               number_format(lower, ends[0]), number_format(upper, ends[1]),
                               SHOW(span_of(names_get(&problem->row_names, i))));
        }
    }
    return MNQP_OK;
}

mnqp_code qps_check_model(const mnqp_problem *problem, mnqp_error *error)
{
    const program *numbers = &problem->numbers;
    if (problem->user_columns < numbers->columns || problem->user_rows < numbers->rows) {
        return CANNOT_HOLD(
            error, "%d auxiliary columns and %d auxiliary rows apart from the user's",
            numbers->columns - problem->user_columns, numbers->rows - problem->user_rows);
    }
    if (problem->digits != DIGITS_UNSTATED && problem->digits != DIGITS_AUTO) {
        return CANNOT_HOLD(error, "the key '%s'", "digits");
    }
    text_span name = span_of(problem->name);
    if (span_trim(name).length < name.length || strpbrk(name.text, "\r\n") != NULL ||
        name.length > MOST_LINE_BYTES / 2) {
        return CANNOT_HOLD(error, "the problem's name '%.*s' on one trimmed line", SHOW(name));
    }
    if (!fits(problem->constant) || same_bits(problem->constant, -0.0)) {
        char text[NUMBER_SIZE];
        return CANNOT_HOLD(error, "the objective's constant %s",
                           number_format(problem->constant, text));
    }
    TRY(check_columns(problem, error));
    return check_rows(problem, error);
}
