#include "intent/written.h"

#include "base/dispatch.h"
#include "base/number.h"
#include "base/wide.h"

#include <stdlib.h>

/* A computed double has about 16 digits, and is as short as 11 once in 100,000 times. */
static const uint64_t BEYOND_WRITTEN_DIGITS = UINT64_C(100000000000);

bool written_number(double value)
{
    return !isfinite(value) || (fabs(value) < 0x1p53 && value == (double)(int64_t)value) ||
           number_decimal(value).digits < BEYOND_WRITTEN_DIGITS;
}

/* 10^22 is the last power of ten that a double holds. */
enum { LAST_HELD_POWER = 22 };

DISPATCHED bool written_tail(double value, double *tail)
{
    *tail = 0;
    if (!isfinite(value) || (fabs(value) < 0x1p53 && value == (double)(int64_t)value)) {
        return true;
    }
    decimal_parts number = number_decimal(value);
    if (number.digits >= BEYOND_WRITTEN_DIGITS) {
        return false;
    }
    wide decimal = wide_of(copysign((double)number.digits, value));
    for (int rest = abs((int)number.exponent); rest > 0; rest -= LAST_HELD_POWER) {
        wide power = wide_of(number_power_of_ten(rest < LAST_HELD_POWER ? rest : LAST_HELD_POWER));
        decimal = wide_multiply(decimal, number.exponent < 0 ? wide_reciprocal(power) : power);
    }
    *tail = (decimal.hi - value) + decimal.lo;
    return isfinite(*tail);
}

static bool all_written(const double values[], int count)
{
    for (int k = 0; k < count; k++) {
        if ((k == 0 || values[k] != values[k - 1]) && !written_number(values[k])) {
            return false;
        }
    }
    return true;
}

bool written_coefficients(const program *numbers)
{
    return all_written(numbers->cost, numbers->columns) &&
           all_written(numbers->q.value, csc_entries(&numbers->q)) &&
           all_written(numbers->a.value, csc_entries(&numbers->a));
}

bool written_numbers(const mnqp_problem *problem)
{
    const program *numbers = &problem->numbers;
    bool written = true;
    for (mnqp_data which = MNQP_COST; written && which <= MNQP_WEIGHTS; which++) {
        bool by_row = which == MNQP_ROW_LOWER || which == MNQP_ROW_UPPER;
        written =
            all_written(problem_data(problem, which), by_row ? numbers->rows : numbers->columns);
    }
    return written && written_coefficients(numbers);
}
