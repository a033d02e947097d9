/* SIGINT and SIGTERM while a problem is read. Reading has long steps that cannot be polled, such as
 * the eigenvalues of a covariance, and has no best point to save. So the process ends at once. */
#ifndef CLI_INTERRUPT_H
#define CLI_INTERRUPT_H

#include <stddef.h>

#define INTERRUPTED_WHILE_READING "interrupted while reading"

/* What is written first. Both texts are ready beforehand, since a handler cannot format. */
typedef struct {
    char *message, *record; /* for standard error and standard output */
    size_t message_length, record_length;
} last_words;

/* Until process_catch_stops, either signal ends the process with CODE_UNCERTIFIED. `words` must
 * last until then; a worker gives NULL, and its parent speaks for it. */
void interrupt_ends_process(const last_words *words);

#endif
