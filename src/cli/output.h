/* Where a result goes. A regular file is replaced whole or not at all, and never if it is an input.
 * A function that returns false has said why. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include "cli/request.h"

#include <limits.h>

typedef struct {
    FILE *stream;
    FILE *packed; /* the file itself, if `stream` compresses into it; else NULL */
    const char *label;
    char target[PATH_MAX];    /* the path with its symbolic links followed */
    char temporary[PATH_MAX]; /* empty if the stream writes in place */
} output_file;

/* Before anything is written: lets a long answer reach standard output in few system calls. */
void output_enlarge_buffer(void);

/* Whether both paths lead to one regular file. */
bool output_same_file(const char *path, const char *other);

/* Whether a second output, which may be NULL, would go where the first goes. */
bool output_collides(const char *path, const char *second);

/* Whether `path` is none of the files that the command line names as inputs, and none that reading
 * the problem opened. */
bool output_spares_inputs(const char *path, const cli_request *request);
bool output_spares_sources(const char *path, const mnqp_problem *problem);

/* Before long work: whether `path` spares the inputs and could be written. */
bool output_is_possible(const char *path, const cli_request *request);

/* NULL and "-" are standard output, and a suffix such as .gz compresses. After success, call
 * output_commit or output_discard. */
bool output_open(output_file *output, const char *path);
bool output_commit(output_file *output);
void output_discard(output_file *output);

/* Hands on what has been written so far to the stream that was opened for `path`. */
bool output_flush(FILE *stream, const char *path);

/* Commits after a library writer that gave `code`, or reports its error and discards. */
bool output_finish(output_file *output, mnqp_code code, const mnqp_error *error);

#endif
