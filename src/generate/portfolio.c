/* The long-only portfolio of least variance, as a factor model:
 *
 *     minimise t't  subject to  sum x = 1,  mean'x >= floor,  Fx - t = 0,  x >= 0,
 *
 * where F holds the centred returns over sqrt(periods - 1), so that F'F is the sample covariance.
 * With many more assets than periods, many portfolios have no variance at all. */
#include "generate/family.h"

#include "linalg/dense/dense.h"

enum { FACTORS = 3, MOST_RETURNS = 50000000, BUDGET_ROW = 0, RETURN_ROW = 1, FIRST_PERIOD_ROW = 2 };

/* Draws one asset's returns, adds its column, and gives their mean. */
static double add_asset(problem_draft *draft, int asset, int periods, const double markets[],
                        double returns[])
{
    double drift = 1.05 + (0.02 * random_normal(&draft->stream));
    double exposure[FACTORS];
    for (int k = 0; k < FACTORS; k++) {
        exposure[k] = 0.05 * random_normal(&draft->stream);
    }
    double mean = 0;
    for (int t = 0; t < periods; t++) {
        returns[t] = drift + (0.1 * random_normal(&draft->stream));
        for (int k = 0; k < FACTORS; k++) {
            returns[t] += exposure[k] * markets[dense_at(FACTORS, k, t)];
        }
        mean += returns[t] / periods;
    }
    triplets_add(&draft->a, BUDGET_ROW, asset, 1);
    triplets_add(&draft->a, RETURN_ROW, asset, mean);
    for (int t = 0; t < periods; t++) {
        triplets_add(&draft->a, FIRST_PERIOD_ROW + t, asset,
                     (returns[t] - mean) / sqrt(periods - 1));
    }
    return mean;
}

static void add_periods(problem_draft *draft, int assets, int periods)
{
    mnqp_problem *problem = draft->problem;
    problem->user_rows = FIRST_PERIOD_ROW;
    problem->user_columns = assets;
    for (int t = 0; t < periods; t++) {
        int row = FIRST_PERIOD_ROW + t;
        triplets_add(&draft->a, row, assets + t, -1);
        triplets_add(&draft->q, assets + t, assets + t, 2);
        problem->numbers.row_lower[row] = problem->numbers.row_upper[row] = 0;
        problem->weights[assets + t] = 0;
    }
}

static mnqp_code build_portfolio(problem_draft *draft, const double values[])
{
    if (values[0] * values[1] > MOST_RETURNS) {
        return error_set(draft->error, MNQP_ERROR_USAGE, "assets times periods must be at most %d",
                         MOST_RETURNS);
    }
    int assets = (int)values[0];
    int periods = (int)values[1];
    TRY(draft_begin(draft, FIRST_PERIOD_ROW + periods, assets + periods, assets));
    double *markets = POOL_ARRAY(&draft->scratch, double, FACTORS *periods);
    double *returns = POOL_ARRAY(&draft->scratch, double, periods);
    if (draft->scratch.failed) {
        return error_memory(draft->error);
    }
    for (int p = 0; p < FACTORS * periods; p++) {
        markets[p] = random_normal(&draft->stream);
    }
    double average = 0;
    double best = -INFINITY;
    for (int asset = 0; asset < assets; asset++) {
        double mean = add_asset(draft, asset, periods, markets, returns);
        average += mean / assets;
        best = fmax(best, mean);
    }
    add_periods(draft, assets, periods);
    program *numbers = &draft->problem->numbers;
    numbers->row_lower[BUDGET_ROW] = numbers->row_upper[BUDGET_ROW] = 1;
    numbers->row_lower[RETURN_ROW] = average + ((best - average) / 10);
    return draft_assemble(draft);
}

const problem_family portfolio_family = {
    .name = "portfolio",
    .description = "a portfolio of least variance with a singular covariance (assets=100 "
                   "periods=12)",
    .parameters = {{"assets", 100, 1, 1e7, false}, {"periods", 12, 2, 1e5, false}},
    .build = build_portfolio};
