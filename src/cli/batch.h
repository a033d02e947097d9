/* Solving many problems, each in a process of its own. The exit code is CODE_ERROR if any problem
 * gave that, and otherwise the highest. */
#ifndef CLI_BATCH_H
#define CLI_BATCH_H

#include "cli/request.h"

exit_code batch_to_stream(const cli_request *request, mnqp_answer_format format);
exit_code batch_to_directory(const cli_request *request, mnqp_answer_format format);

#endif
