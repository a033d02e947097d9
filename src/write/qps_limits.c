#include "write/qps_limits.h"

#include "base/error.h"
#include "base/number.h"
#include "base/span.h"
#include "write/plain.h"
#include "write/problem.h"

static bool try_range(double lower, double upper, double range, qps_row *row)
{
    if (range > 0 && range < INFINITE_IN_FILES) {
        if (limit_fits(lower) && same_bits(number_add_decimals(lower, range), upper)) {
            *row = (qps_row){'G', lower, range};
        } else if (limit_fits(upper) && same_bits(number_add_decimals(upper, -range), lower)) {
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
    double width = number_add_decimals(upper, -lower), scale = 1;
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
    return limit_fits(row.rhs) ? row : (qps_row){0};
}

static mnqp_code check_rows(const mnqp_problem *problem, mnqp_error *error)
{
    const program *numbers = &problem->numbers;
    for (int i = 0; i < numbers->rows; i++) {
        double lower = numbers->row_lower[i], upper = numbers->row_upper[i];
        if (qps_spell_row(lower, upper).type == 0) {
            char ends[2][NUMBER_SIZE];
            return CANNOT_HOLD(error, "QPS",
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
    TRY(check_plain_model(problem, "QPS", error));
    if (!limit_fits(problem->constant) || same_bits(problem->constant, -0.0)) {
        char text[NUMBER_SIZE];
        return CANNOT_HOLD(error, "QPS", "the objective's constant %s",
                           number_format(problem->constant, text));
    }
    return check_rows(problem, error);
}
