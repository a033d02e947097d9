/* The CPLEX LP format, as mnqp-lp(5) defines it. Each text is as text_load leaves it. */
#ifndef READ_LP_PROBLEM_H
#define READ_LP_PROBLEM_H

#include "base/span.h"
#include "mnqp.h"

/* Whether the text begins with a comment of this format, or with a sense. */
bool lp_opens(text_span text);

/* Whether it begins as lp_solve's language does, whose files are also named .lp. */
bool lp_is_lp_solve(text_span text);

mnqp_code lp_read_problem(text_span text, const char *path, const mnqp_options *options,
                          mnqp_problem **problem, mnqp_error *error);

#endif
