/* Text in the encodings that people save, turned into UTF-8. */
#ifndef READ_ENCODING_H
#define READ_ENCODING_H

#include "read/text_buffer.h"

/* Refuses bytes that are binary data by their beginning, and says what they are. */
mnqp_code encoding_refuse_binary(const char *bytes, size_t length, const char *path,
                                 mnqp_error *error);

/* Converts in place or replaces the bytes, which have a NUL after them. */
mnqp_code encoding_to_utf8(text_buffer *text, const char *path, mnqp_error *error);

/* Writes the one to four bytes of a code point, and returns their end. */
char *utf8_put(char *out, uint32_t point);

/* The character that Windows-1252 gives to a byte. */
uint32_t encoding_windows_1252(unsigned char byte);

static inline bool is_high_surrogate(uint32_t unit)
{
    return unit >= 0xd800 && unit < 0xdc00;
}

static inline bool is_low_surrogate(uint32_t unit)
{
    return unit >= 0xdc00 && unit < 0xe000;
}

static inline uint32_t join_surrogates(uint32_t high, uint32_t low)
{
    return 0x10000 + ((high - 0xd800) << 10U) + (low - 0xdc00);
}

#endif
