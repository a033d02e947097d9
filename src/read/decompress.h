/* gzip, bzip2, xz and zstd, recognised by their first bytes. */
#ifndef READ_DECOMPRESS_H
#define READ_DECOMPRESS_H

#include "read/text_buffer.h"

bool is_compressed(const char *bytes, size_t length);

/* Replaces compressed bytes by their content, with a NUL after it, and leaves others alone.
 * Concatenated streams are joined, and zeros after a stream are padding. */
mnqp_code decompress(text_buffer *text, const char *path, mnqp_error *error);

#endif
