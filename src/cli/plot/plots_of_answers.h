/* The pictures of `mnqp solve --plot`. Each replaces the file `target`, or says why not and returns
 * false. `path` is the problem's. */
#ifndef CLI_PLOT_PLOTS_OF_ANSWERS_H
#define CLI_PLOT_PLOTS_OF_ANSWERS_H

#include "mnqp.h"

/* A bar for each variable that can vary, with x marked. */
bool plot_ranges(const mnqp_problem *problem, const mnqp_result *result, const char *path,
                 const char *target);

/* The numbers are NaN unless the scenario is optimal, and the last two unless it is a portfolio's.
 */
typedef struct {
    double objective, mean_return, volatility;
    int status; /* an mnqp_status, or -1 without a result */
} scenario_point;

scenario_point plot_point_of(const mnqp_result *result); /* which may be NULL */

typedef struct {
    const mnqp_problem *problem;
    const mnqp_scenarios *table;
    int first, count;
    const scenario_point *points; /* from the first */
} scenario_series;

/* A portfolio's return against its volatility; otherwise the objective against the one number that
 * the scenarios change, or on a line for each. */
bool plot_scenarios(const scenario_series *series, const char *path, const char *target);

#endif
