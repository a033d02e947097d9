/* The points of an LP whose objective is within a fraction of the best. */
#ifndef MODEL_SLACK_H
#define MODEL_SLACK_H

#include "model/result.h"

/* c'x + constant; `terms` receives the sum of the magnitudes. */
double slack_objective(const mnqp_problem *problem, const double x[], double *terms);

/* Whether that fraction of the optimum's objective is more than its rounding. If it is not, the
 * points within the slack are the optima. */
bool slack_widens(const mnqp_problem *problem, const mnqp_result *optimum, double fraction);

/* The problem with no objective, and one more auxiliary row that keeps c'x + constant within
 * fraction * |best| of `best`. All its feasible points are optima. NULL when out of memory. */
mnqp_problem *slack_widen(const mnqp_problem *problem, double best, double fraction);

void slack_free_parts(const slack_findings *parts);

/* The answer that shows the point of `within` and the duals of `optimum`. It takes over the three
 * objects, and frees them if it runs out of memory, which gives NULL. */
mnqp_result *slack_assemble(const mnqp_problem *problem, slack_findings parts);

#endif
