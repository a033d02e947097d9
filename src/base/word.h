/* Eight bytes of text at a time, in an integer whose lowest byte is the first. */
#ifndef BASE_WORD_H
#define BASE_WORD_H

#include <stddef.h>
#include <stdint.h>

enum { WORD_BYTES = 8 };

#define EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (uint64_t)(byte))

/* Compilers turn each of these into one load. */
static inline uint64_t half_word_at(const char *text)
{
    const unsigned char *byte = (const unsigned char *)text;
    return byte[0] | (uint32_t)byte[1] << 8U | (uint32_t)byte[2] << 16U | (uint32_t)byte[3] << 24U;
}

static inline uint64_t word_at(const char *text)
{
    return half_word_at(text) | half_word_at(text + 4) << 32U;
}

/* Up to eight bytes, padded with zeros. Nothing beyond them is read: the pieces overlap. */
static inline uint64_t word_of_few(const char *text, size_t length)
{
    const unsigned char *byte = (const unsigned char *)text;
    if (length >= 4) {
        return half_word_at(text) | half_word_at(text + length - 4) << (8 * (length - 4));
    }
    return length == 0 ? 0
                       : byte[0] | (uint64_t)byte[length / 2] << (8 * (length / 2)) |
                             (uint64_t)byte[length - 1] << (8 * (length - 1));
}

/* The top bit of each byte that lies from `least` to `most`, which are ASCII. No sum carries into
 * the next byte. */
static inline uint64_t word_marks_between(uint64_t word, unsigned least, unsigned most)
{
    uint64_t low = word & EACH_BYTE(0x7f);
    return (low + EACH_BYTE(0x80 - least)) & ~(low + EACH_BYTE(0x7f - most)) & ~word &
           EACH_BYTE(0x80);
}

#endif
