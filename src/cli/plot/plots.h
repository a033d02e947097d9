/* The pictures of `mnqp compare --plot`. Each returns false if it runs out of memory. */
#ifndef CLI_PLOT_PLOTS_H
#define CLI_PLOT_PLOTS_H

#include "cli/batch/comparison.h"

bool plot_convergence(const problem_comparison *problem, const method_trace traces[],
                      const char *path, FILE *stream);

/* The performance profile of Dolan and More (2002), by seconds to a certified answer. */
bool plot_profile(const problem_comparison problems[], int count, const method_list *methods,
                  FILE *stream);

#endif
