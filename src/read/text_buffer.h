/* Bytes on their way to being text. */
#ifndef READ_TEXT_BUFFER_H
#define READ_TEXT_BUFFER_H

#include "mnqp.h"

#include <stdlib.h>

typedef struct {
    char *bytes; /* valid UTF-8 that holds no NUL, followed by one; the owner may change it */
    size_t length;
    long legacy_line; /* of the first byte that was taken as Windows-1252, or 0 */
} text_buffer;

/* Leaves a zeroed struct, and accepts one. */
static inline void text_free(text_buffer *text)
{
    free(text->bytes);
    *text = (text_buffer){0};
}

#endif
