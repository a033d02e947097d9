/* ranges_plain FILE...
 *
 * Compares the ranges of each LP with two plain solves a variable, of the LP with its objective
 * held at the optimum by one more row. The simplex method makes those solves, with that row opened
 * by 1e-15 of itself. Where an end differs by more than 1e-6 of itself or 1, a certified solve with
 * the row closed decides. Fails if it differs still. */
#include "bench/posing.h"
#include "engines/glpk/glpk.h"
#include "model/run.h"
#include "model/slack.h"

#include <string.h>

typedef struct {
    mnqp_problem *held;
    double *plain; /* the least value of column j at 2j, the greatest at 2j + 1 */
    int end;
} plain_series;

static void aim(const plain_series *series, double size)
{
    series->held->numbers.cost[series->end / 2] = series->end % 2 == 0 ? size : -size;
}

static double value_of(int end, bool optimal, bool unbounded, const double *x)
{
    return optimal ? x[end / 2] : !unbounded ? NAN : end % 2 == 0 ? -INFINITY : INFINITY;
}

static bool take_vertex(void *context, const optimum_guess *vertex)
{
    plain_series *series = context;
    if (series->end < 0) { /* the LP's own optimum, whose basis meets the added row */
        memset(series->held->numbers.cost, 0,
               (size_t)series->held->numbers.columns * sizeof(double));
        series->end = 0;
        aim(series, 1);
        return true;
    }
    series->plain[series->end] = value_of(series->end, vertex->claim == GUESS_OPTIMAL,
                                          vertex->claim == GUESS_UNBOUNDED, vertex->x);
    aim(series, 0);
    if (++series->end == 2 * series->held->numbers.columns) {
        return false;
    }
    aim(series, 1);
    return true;
}

static void solve_by_simplex(plain_series *series, const mnqp_problem *problem)
{
    program *numbers = &series->held->numbers;
    series->plain = zeroed(&series->held->pool, 2 * numbers->columns, sizeof(double));
    optimum_guess vertex;
    MUST(guess_new(&vertex, numbers, &series->held->pool) ? MNQP_OK : MNQP_ERROR_MEMORY);
    solve_run run = run_start(NULL, NULL, NULL);
    for (int j = 0; j < numbers->columns; j++) {
        numbers->cost[j] = problem->maximize ? -problem->numbers.cost[j] : problem->numbers.cost[j];
    }
    series->end = -1;
    MUST(glpk_solve_series(numbers, &vertex, take_vertex, series, &run));
}

static double certified_end(plain_series *series, int end)
{
    series->end = end;
    aim(series, 1);
    mnqp_result *result = solved_with(series->held, "digits", "auto");
    aim(series, 0);
    double value = value_of(end, result->status == MNQP_OPTIMAL, result->status == MNQP_UNBOUNDED,
                            result->vector[MNQP_X]);
    mnqp_result_free(result);
    return value;
}

static bool agree(double first, double second)
{
    return first == second ||
           fabs(first - second) <= 1e-6 * fmax(1, fmin(fabs(first), fabs(second)));
}

typedef struct {
    int ends, referred, undecided, different;
} range_tally;

static void compare(const char *path, range_tally *total)
{
    mnqp_problem *problem = problem_in(path);
    mnqp_result *result = solved_with(problem, "ranges", "true");
    plain_series series = {.held = slack_widen(problem, result->figure[MNQP_OBJECTIVE], 1e-15)};
    MUST(series.held == NULL || result->ranges.least == NULL ? MNQP_ERROR_MEMORY : MNQP_OK);
    solve_by_simplex(&series, problem);
    mnqp_problem *loose = series.held;
    series.held = slack_widen(problem, result->figure[MNQP_OBJECTIVE], 0);
    MUST(series.held == NULL ? MNQP_ERROR_MEMORY : MNQP_OK);
    memset(series.held->weights, 0, (size_t)problem->numbers.columns * sizeof(double));
    range_tally tally = {.ends = 2 * problem->numbers.columns};
    for (int end = 0; end < tally.ends; end++) {
        double own = (end % 2 == 0 ? result->ranges.least : result->ranges.greatest)[end / 2];
        if (!agree(own, series.plain[end])) {
            double certified = certified_end(&series, end);
            tally.referred++;
            tally.undecided += isnan(certified);
            if (!isnan(certified) && !agree(own, certified)) {
                tally.different++;
                printf("  %s: %.12g, but %.12g by simplex and %.12g certified\n",
                       mnqp_problem_column_name(problem, end / 2), own, series.plain[end],
                       certified);
            }
        }
    }
    printf("%s\t%d ends\t%d referred\t%d undecided\t%d different\n", path, tally.ends,
           tally.referred, tally.undecided, tally.different);
    *total = (range_tally){total->ends + tally.ends, total->referred + tally.referred,
                           total->undecided + tally.undecided, total->different + tally.different};
    mnqp_problem_free(loose);
    mnqp_problem_free(series.held);
    mnqp_result_free(result);
    mnqp_problem_free(problem);
}

int main(int argc, char *argv[])
{
    range_tally total = {0};
    for (int k = 1; k < argc; k++) {
        compare(argv[k], &total);
        (void)fflush(stdout);
    }
    printf("%d LPs, %d ends: %d referred to a certified solve, %d undecided by it, %d different\n",
           argc - 1, total.ends, total.referred, total.undecided, total.different);
    return total.different == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
