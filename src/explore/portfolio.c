/* The mean return and the standard deviation of a certified portfolio, both for one period. */
#include "base/wide.h"
#include "explore/explore.h"

static double portfolio_return(const mnqp_problem *problem, const double x[])
{
    const double *means = problem->portfolio->means;
    wide sum = wide_of(0);
    for (int j = 0; means != NULL && j < problem->user_columns; j++) {
        sum = wide_add_product(sum, wide_of(means[j]), wide_of(x[j]));
    }
    return means == NULL ? NAN : sum.hi;
}

/* The objective without any penalty. That lies on the parts of absolute values, the only auxiliary
 * columns with a bound. */
static double portfolio_volatility(const mnqp_problem *problem, const double x[])
{
    const csc_matrix *q = &problem->numbers.q;
    wide sum = wide_of(0);
    for (int j = 0; j < q->columns; j++) {
        bool penalized = j >= problem->user_columns && isfinite(problem->numbers.lower[j]);
        for (int p = q->start[j]; !penalized && p < q->start[j + 1]; p++) {
            sum = wide_add_product(sum, wide_scale(wide_of(q->value[p]), x[j]),
                                   wide_of(x[q->index[p]]));
        }
    }
    return sqrt(fmax(0, sum.hi / 2));
}

void portfolio_report(const mnqp_problem *stated, mnqp_result *result)
{
    result->figure[MNQP_RETURN] = portfolio_return(stated, result->vector[MNQP_X]);
    result->figure[MNQP_VOLATILITY] = portfolio_volatility(stated, result->vector[MNQP_X]);
}
