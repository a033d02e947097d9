/* Solving many problems, each in a process of its own. The exit code is CODE_ERROR if any problem
 * gave that, and otherwise the highest. */
#ifndef CLI_BATCH_BATCH_H
#define CLI_BATCH_BATCH_H

#include "cli/request.h"

exit_code batch_to_stream(const cli_request *request, mnqp_answer_format format);
exit_code batch_to_directory(const cli_request *request, mnqp_answer_format format);

exit_code batch_combine(exit_code so_far, exit_code next);

/* CSV records share the first one's header; a blank line parts text and sol records. */
void batch_append(FILE *stream, mnqp_answer_format format, bool is_first, const char *record,
                  size_t length);

#endif
