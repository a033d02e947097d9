#include "forms/portfolio.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "base/wide.h"
#include "linalg/dense/eigen.h"
#include "model/noise.h"

/* The decimal of at most 15 digits that was rounded to `value`, or else the value itself. */
static wide decimal_behind(double value)
{
    double power = 1;
    for (int places = 0; places < 22 && fabs(value) * power < 1e14; places++) {
        power *= 10;
    }
    double digits = round(value * power);
    return (wide){value, digits / power == value ? fma(-value, power, digits) / power : 0};
}

static double unless_rounding(wide sum, double terms)
{
    return fabs(sum.hi) > NOISE_WIDE_SUMS * terms ? sum.hi : 0;
}

bool portfolio_holds_prices(const csc_matrix *history)
{
    bool positive = csc_entries(history) == (double)history->rows * history->columns;
    for (int p = 0; positive && p < csc_entries(history); p++) {
        positive = history->value[p] > 0;
    }
    return positive;
}

/* The simple return from a period to the next. No price is 0, so all are stored. */
static wide price_return(const csc_matrix *prices, int period, int asset)
{
    wide before = decimal_behind(prices->value[prices->start[period] + asset]);
    wide after = decimal_behind(prices->value[prices->start[period + 1] + asset]);
    return wide_multiply(wide_subtract(after, before), wide_reciprocal(before));
}

/* With m_k the mean of the first k periods and d_k = r_(k+1) - m_k (Welford's recurrence),
 *
 *     (T - 1) S = sum over k = 1 .. T - 1 of  k / (k + 1) d_k d_k'.
 *
 * The T centred returns would serve too, but they sum to zero only up to rounding. That noise
 * would be a T-th independent row, and would cut a dimension off the set of optima.
 *
 * Centring cancels, and would magnify the rounding of the returns until it broke their ties. So it
 * is done on the decimals, in double-double. */
void portfolio_add_history(problem_draft *draft, const csc_matrix *history, bool prices,
                           double means[])
{
    int periods = history->columns - prices;
    memory_pool pool = {0};
    wide *sum = POOL_ARRAY(&pool, wide, history->rows);
    double *terms = POOL_ARRAY(&pool, double, history->rows);
    draft->failed = draft->failed || pool.failed;
    for (int k = 0; k < periods && !pool.failed; k++) {
        int row = k == 0 ? 0 : draft_add_factor_row(draft, 2.0 * k / ((k + 1.0) * (periods - 1)));
        int p = history->start[k];
        for (int j = 0; j < history->rows; j++) {
            bool stored = p < history->start[k + 1] && history->index[p] == j;
            wide value = prices   ? price_return(history, k, j)
                         : stored ? decimal_behind(history->value[p++])
                                  : wide_of(0);
            double excess = unless_rounding(wide_subtract(wide_scale(value, k), sum[j]), terms[j]);
            if (excess != 0) {
                triplets_add(&draft->factor, row, j, excess / k);
            }
            sum[j] = wide_add(sum[j], value);
            terms[j] += fabs(value.hi) + prices; /* a quotient of prices is near 1 */
            means[j] = unless_rounding(sum[j], terms[j]) / (k + 1);
        }
    }
    pool_release(&pool);
}

bool portfolio_attach(mnqp_problem *problem, const portfolio_data *facts)
{
    memory_pool *pool = &problem->pool;
    portfolio_data copy = {.periods = facts->periods};
    if (facts->means != NULL) {
        copy.means = POOL_COPY(pool, double, facts->means, problem->user_columns);
    }
    if (facts->reading != NULL) {
        copy.reading = POOL_COPY(pool, char, facts->reading, strlen(facts->reading) + 1);
    }
    problem->portfolio = POOL_COPY(pool, portfolio_data, &copy, 1);
    return !pool->failed;
}

typedef struct {
    double *values, *vectors;
} spectrum;

static mnqp_code decompose(const csc_matrix *matrix, bool vectors, spectrum *found,
                           memory_pool *pool, mnqp_error *error)
{
    int n = matrix->columns;
    found->values = POOL_ARRAY(pool, double, n);
    found->vectors = POOL_ARRAY(pool, double, n *n);
    if (pool->failed) {
        return error_memory(error);
    }
    for (int j = 0; j < n; j++) {
        for (int p = matrix->start[j]; p < matrix->start[j + 1]; p++) {
            found->vectors[j * n + matrix->index[p]] = matrix->value[p];
        }
    }
    return eigen_symmetric(n, found->vectors, vectors, found->values, error);
}

/* The power of ten of a value's first digit. */
static int leading_place(double value)
{
    return (int)floor(log10(fabs(value)));
}

static int significant_digits(double value)
{
    double scaled = fabs(value) / pow(10, leading_place(value));
    int digits = 1;
    while (digits < DBL_DIG && fabs(scaled - round(scaled)) > 16 * DBL_EPSILON * scaled) {
        scaled *= 10;
        digits++;
    }
    return digits;
}

/* The entries were cut to a number of decimals or of significant digits, and the longest entries
 * show how many. The Frobenius norm of the half units bounds how far that moved an eigenvalue. */
static double rounding_reach(const csc_matrix *matrix)
{
    int most_digits = 1, last_place = DBL_MAX_10_EXP;
    for (int p = 0; p < csc_entries(matrix); p++) {
        int digits = significant_digits(matrix->value[p]);
        int place = leading_place(matrix->value[p]) + 1 - digits;
        most_digits = digits > most_digits ? digits : most_digits;
        last_place = place < last_place ? place : last_place;
    }
    double by_digits = 0;
    for (int p = 0; p < csc_entries(matrix); p++) {
        by_digits = hypot(by_digits, pow(10, leading_place(matrix->value[p]) + 1 - most_digits));
    }
    return fmax(by_digits, matrix->columns * pow(10, last_place)) / 2;
}

mnqp_code portfolio_diagnose(const csc_matrix *covariance, covariance_defect *defect,
                             mnqp_error *error)
{
    memory_pool pool = {0};
    spectrum found;
    mnqp_code code = decompose(covariance, false, &found, &pool, error);
    if (code == MNQP_OK) {
        /* Entries of one digit could explain anything, so the defect must also be slight. */
        double slight = found.values[covariance->columns - 1] / 20;
        defect->least = found.values[0];
        defect->rounding = -defect->least <= fmin(rounding_reach(covariance), slight);
    }
    pool_release(&pool);
    return code;
}

mnqp_code portfolio_add_clipped(problem_draft *draft, const csc_matrix *covariance, double *least,
                                mnqp_error *error)
{
    int n = covariance->columns;
    memory_pool pool = {0};
    spectrum found;
    mnqp_code code = decompose(covariance, true, &found, &pool, error);
    if (code == MNQP_OK) {
        double noise = 4 * n * DBL_EPSILON * fmax(-found.values[0], found.values[n - 1]);
        *least = found.values[0] < -noise ? found.values[0] : 0;
        for (int k = n - 1; k >= 0 && found.values[k] > noise; k--) {
            int row = draft_add_factor_row(draft, 2 * found.values[k]);
            for (int j = 0; j < n; j++) {
                triplets_add(&draft->factor, row, j, found.vectors[k * n + j]);
            }
        }
    }
    pool_release(&pool);
    return code;
}
