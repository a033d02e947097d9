/* Solving many problems, each in a process of its own. The exit code is CODE_ERROR if any problem
 * gave that, and otherwise the highest. */
#ifndef CLI_BATCH_BATCH_H
#define CLI_BATCH_BATCH_H

#include "cli/batch/stamp.h"

exit_code batch_to_stream(const cli_request *request, mnqp_answer_format format);
exit_code batch_to_directory(const cli_request *request, mnqp_answer_format format);

/* Start it zeroed. */
typedef struct {
    exit_code code;
    int by_code[CODE_UNCERTIFIED + 1], resumed;
} batch_tally;

void batch_count(batch_tally *tally, exit_code code);

/* The line that ends a run with --output-dir, unless it is quiet. */
void batch_summarise(const batch_tally *tally, const cli_request *request);

/* Writes an answer or a failure to the stamp's path, and the stamp. */
exit_code batch_store(const cli_request *request, mnqp_answer_format format,
                      const solve_attempt *attempt, const answer_stamp *stamp);

/* CSV records share the first one's header; a blank line parts text and sol records. */
void batch_append(FILE *stream, mnqp_answer_format format, bool is_first, const char *record,
                  size_t length);

/* The same for the record of a failure. False when out of memory, which it says. */
bool batch_append_failure(FILE *stream, const cli_request *request, mnqp_answer_format format,
                          bool is_first, const solve_attempt *attempt);

#endif
