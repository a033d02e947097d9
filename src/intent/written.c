#include "intent/written.h"

#include "base/number.h"

#include <math.h>

/* A computed double has about 16 digits, and is as short as 11 once in 100,000 times. */
static const uint64_t BEYOND_WRITTEN_DIGITS = UINT64_C(100000000000);

bool written_number(double value)
{
    return !isfinite(value) || (fabs(value) < 0x1p53 && value == (double)(int64_t)value) ||
           number_decimal(value).digits < BEYOND_WRITTEN_DIGITS;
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

bool written_numbers(const mnqp_problem *problem)
{
    const program *numbers = &problem->numbers;
    bool written = true;
    for (mnqp_data which = MNQP_COST; written && which <= MNQP_WEIGHTS; which++) {
        bool by_row = which == MNQP_ROW_LOWER || which == MNQP_ROW_UPPER;
        written =
            all_written(problem_data(problem, which), by_row ? numbers->rows : numbers->columns);
    }
    return written && all_written(numbers->q.value, csc_entries(&numbers->q)) &&
           all_written(numbers->a.value, csc_entries(&numbers->a));
}
