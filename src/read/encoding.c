#include "read/encoding.h"

#include "base/error.h"
#include "base/utf8.h"

#include <stdlib.h>
#include <string.h>

/* So many bytes at the start decide what a file is. */
enum { SAMPLE_BYTES = 1024 };

typedef enum { BYTE_TEXT, UTF16_LITTLE, UTF16_BIG } text_units;

char *utf8_put(char *out, uint32_t point)
{
    static const unsigned LEAD[] = {0x00, 0xc0, 0xe0, 0xf0};
    unsigned following = (unsigned)((point >= 0x80) + (point >= 0x800) + (point >= 0x10000));
    *out++ = (char)(LEAD[following] | point >> (6 * following));
    while (following-- > 0) {
        *out++ = (char)(0x80U | (point >> (6 * following) & 0x3fU));
    }
    return out;
}

/* It differs from Latin-1 only from 0x80 to 0x9f. Its five unused bytes stand for themselves. */
uint32_t encoding_windows_1252(unsigned char byte)
{
    static const uint16_t POINTS[] = {
        0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008d, 0x017d, 0x008f, 0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178};
    return byte >= 0x80 && byte < 0xa0 ? POINTS[byte - 0x80] : byte;
}

static bool has_at(const char *bytes, size_t length, size_t offset, const char *mark, size_t size)
{
    return length >= offset + size && memcmp(bytes + offset, mark, size) == 0;
}

/* Without a mark, UTF-16 shows in the zero halves of its digits, blanks and Latin letters. */
static text_units find_units(const char *bytes, size_t length)
{
    if (has_at(bytes, length, 0, "\xff\xfe", 2)) {
        return UTF16_LITTLE;
    }
    if (has_at(bytes, length, 0, "\xfe\xff", 2)) {
        return UTF16_BIG;
    }
    size_t pairs = (length < SAMPLE_BYTES ? length : SAMPLE_BYTES) / 2;
    size_t little = 0;
    size_t big = 0;
    for (size_t k = 0; k < pairs; k++) {
        little += bytes[2 * k] != 0 && bytes[2 * k + 1] == 0;
        big += bytes[2 * k] == 0 && bytes[2 * k + 1] != 0;
    }
    if (3 * little > pairs && little > 4 * big) {
        return UTF16_LITTLE;
    }
    return 3 * big > pairs && big > 4 * little ? UTF16_BIG : BYTE_TEXT;
}

mnqp_code encoding_refuse_binary(const char *bytes, size_t length, const char *path,
                                 mnqp_error *error)
{
    static const struct {
        size_t offset, size;
        const char *mark, *what;
    } KINDS[] = {
        {0, 4, "\xff\xfe\0\0", "UTF-32 text; save it as UTF-8"},
        {0, 4, "\0\0\xfe\xff", "UTF-32 text; save it as UTF-8"},
        {0, 4, "PK\3\4", "a zip archive or a spreadsheet workbook; unpack it or save it as text"},
        {0, 4, "\xd0\xcf\x11\xe0", "a spreadsheet workbook; save it as text"},
        {0, 5, "%PDF-", "a PDF document, not a text file"},
        {257, 6, "ustar\0", "a tar archive; unpack it first"},
        {257, 8, "ustar  \0", "a tar archive; unpack it first"},
    };
    for (size_t k = 0; k < sizeof KINDS / sizeof *KINDS; k++) {
        if (has_at(bytes, length, KINDS[k].offset, KINDS[k].mark, KINDS[k].size)) {
            return error_at(error, path, 0, 0, "this is %s", KINDS[k].what);
        }
    }
    if (find_units(bytes, length) == BYTE_TEXT &&
        memchr(bytes, 0, length < SAMPLE_BYTES ? length : SAMPLE_BYTES) != NULL) {
        return error_at(error, path, 0, 0, "this is binary data, not text: it holds NUL bytes");
    }
    return MNQP_OK;
}

static void replace_text(text_buffer *text, char *bytes, const char *end)
{
    free(text->bytes);
    *text = (text_buffer){.bytes = bytes, .length = (size_t)(end - bytes)};
    bytes[text->length] = '\0';
}

static uint32_t unit_at(const text_buffer *text, size_t offset, text_units units)
{
    uint32_t first = (unsigned char)text->bytes[offset];
    uint32_t second = (unsigned char)text->bytes[offset + 1];
    return units == UTF16_BIG ? first << 8U | second : second << 8U | first;
}

static mnqp_code from_utf16(text_buffer *text, text_units units, const char *path,
                            mnqp_error *error)
{
    if (text->length % 2 != 0) {
        return error_at(error, path, 0, 0, "the UTF-16 text is truncated within a character");
    }
    char *bytes = malloc(text->length / 2 * 3 + 1);
    if (bytes == NULL) {
        return error_memory(error);
    }
    char *out = bytes;
    long line = 1;
    for (size_t at = 0; at < text->length; at += 2) {
        uint32_t point = unit_at(text, at, units);
        if (is_high_surrogate(point) && at + 2 < text->length &&
            is_low_surrogate(unit_at(text, at + 2, units))) {
            at += 2;
            point = join_surrogates(point, unit_at(text, at, units));
        } else if (is_high_surrogate(point) || is_low_surrogate(point)) {
            free(bytes);
            return error_at(error, path, line, 0, "the UTF-16 text has half a surrogate pair");
        }
        line += point == '\n';
        out = utf8_put(out, point);
    }
    replace_text(text, bytes, out);
    return MNQP_OK;
}

static size_t count_stray_bytes(const text_buffer *text)
{
    const unsigned char *bytes = (const unsigned char *)text->bytes;
    size_t strays = 0;
    for (size_t at = 0; at < text->length;) {
        uint64_t word = UINT64_MAX;
        if (text->length - at >= sizeof word) {
            memcpy(&word, bytes + at, sizeof word);
        }
        bool ascii = (word & UINT64_C(0x8080808080808080)) == 0;
        uint32_t point = 0;
        size_t length = ascii ? sizeof word : utf8_decode(bytes + at, &point);
        strays += length == 0;
        at += length == 0 ? 1 : length;
    }
    return strays;
}

static mnqp_code from_windows_1252(text_buffer *text, mnqp_error *error)
{
    size_t strays = count_stray_bytes(text);
    if (strays == 0) {
        return MNQP_OK;
    }
    char *bytes = malloc(text->length + 2 * strays + 1);
    if (bytes == NULL) {
        return error_memory(error);
    }
    char *out = bytes;
    long line = 1, first_line = 0;
    for (size_t at = 0; at < text->length;) {
        const unsigned char *next = (const unsigned char *)text->bytes + at;
        uint32_t point = 0;
        size_t length = utf8_decode(next, &point);
        memcpy(out, next, length);
        out = length == 0 ? utf8_put(out, encoding_windows_1252(*next)) : out + length;
        at += length == 0 ? 1 : length;
        first_line = first_line == 0 && length == 0 ? line : first_line;
        line += *next == '\n';
    }
    replace_text(text, bytes, out);
    text->legacy_line = first_line;
    return MNQP_OK;
}

static mnqp_code refuse_nul(const text_buffer *text, const char *path, mnqp_error *error)
{
    if (strlen(text->bytes) == text->length) {
        return MNQP_OK;
    }
    long line = 1;
    for (const char *at = text->bytes; *at != '\0'; at++) {
        line += *at == '\n';
    }
    return error_at(error, path, line, 0, "a NUL character: this is binary data or a damaged file");
}

mnqp_code encoding_to_utf8(text_buffer *text, const char *path, mnqp_error *error)
{
    TRY(encoding_refuse_binary(text->bytes, text->length, path, error));
    text_units units = find_units(text->bytes, text->length);
    TRY(units == BYTE_TEXT ? from_windows_1252(text, error) : from_utf16(text, units, path, error));
    size_t marks = 0;
    while (has_at(text->bytes, text->length, marks, "\xef\xbb\xbf", 3)) {
        marks += 3;
    }
    if (marks > 0) {
        text->length -= marks;
        memmove(text->bytes, text->bytes + marks, text->length + 1);
    }
    return refuse_nul(text, path, error);
}
