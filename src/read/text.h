/* From a file or bytes to plain UTF-8: the first step of every reader.
 *
 * gzip, bzip2, xz and zstd are recognised by content. A byte-order mark is dropped, UTF-16 is
 * converted with or without one, and a byte that is not part of valid UTF-8 is taken as
 * Windows-1252. Line ends stay as they are. Binary data, a directory and input beyond
 * model/limits.h are errors; an empty file is not. */
#ifndef READ_TEXT_H
#define READ_TEXT_H

#include "read/text_buffer.h"

/* In MPS and LP files, a bound or a row's limit of this size stands for an infinity. */
#define INFINITE_LIMIT 1e20

/* The path "-" is standard input. After a failure the text holds nothing. */
mnqp_code text_load(const char *path, text_buffer *text, mnqp_error *error);

/* `path` only labels messages. */
mnqp_code text_from_bytes(const void *bytes, size_t length, const char *path, text_buffer *text,
                          mnqp_error *error);

/* Warns if the code page was guessed. Whoever uses the text calls it, once. */
void text_warn_of_guess(const text_buffer *text, const char *path, const mnqp_options *options);

#endif
