/* solve --scenarios: a record for each scenario of a table, in its order. The exit code is that of
 * a batch. */
#ifndef CLI_COMMANDS_SCENARIOS_H
#define CLI_COMMANDS_SCENARIOS_H

#include "cli/batch/stamp.h"

/* `base` has been read, and is left without a result. With --output-dir, `stamp` was begun before
 * that. */
exit_code scenarios_solve(solve_attempt *base, answer_stamp stamp, const cli_request *request,
                          mnqp_answer_format format);

#endif
