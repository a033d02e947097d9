/* What an answer in --output-dir was made from. DIR/NAME has its stamp in DIR/.mnqp/NAME. */
#ifndef CLI_BATCH_STAMP_H
#define CLI_BATCH_STAMP_H

#include "cli/batch/attempt.h"

#include <limits.h>

#define STAMP_DIRECTORY ".mnqp"

typedef struct {
    const char *input_path, *answer_path;
    bool has_key; /* false if an input is a stream, which cannot be read again */
    uint64_t key; /* of the version, the options and the bytes of the inputs */
} answer_stamp;

uint64_t stamp_hash_text(const char *text, uint64_t hash);

/* Call it before reading the problem: a file that changes meanwhile is then solved again. */
answer_stamp stamp_begin(const cli_request *request, const char *input_path,
                         const char *answer_path);

/* From the stamp of the base problem. Only the scenario's own lines count, so the rest of its table
 * may change. */
answer_stamp stamp_for_scenario(answer_stamp base, const mnqp_scenarios *table, int index,
                                const char *answer_path);

/* Whether the answer is finished, intact and made from these inputs; if so, gives its exit code. */
bool stamp_is_current(const answer_stamp *stamp, exit_code *code);

/* `content` is the file that holds the answer's bytes for now. Says why if it fails. */
bool stamp_write(const answer_stamp *stamp, const solve_attempt *attempt, const char *content);

/* The problem file that an answer belongs to; false if the answer has no stamp. */
bool stamp_read_owner(const char *answer_path, char owner[PATH_MAX]);

#endif
