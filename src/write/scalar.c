/* Names and numbers, spelt so that they stay data in every format. */
#include "write/scalar.h"

#include "base/number.h"
#include "base/utf8.h"

#include <math.h>
#include <string.h>

typedef struct {
    FILE *stream; /* may be NULL */
    size_t characters;
} text_sink;

static void put(text_sink *sink, const char *bytes, size_t length, size_t characters)
{
    if (sink->stream != NULL) {
        fwrite(bytes, 1, length, sink->stream);
    }
    sink->characters += characters;
}

static void put_ascii(text_sink *sink, const char *text)
{
    put(sink, text, strlen(text), strlen(text));
}

/* Control characters, those that break or reorder a line, and the two that XML forbids. */
static bool is_unsafe(uint32_t point)
{
    return point < 0x20 || (point >= 0x7f && point < 0xa0) ||
           (point >= 0x2028 && point <= 0x202e) || (point >= 0x2066 && point <= 0x2069) ||
           point == 0xfffe || point == 0xffff;
}

static void put_hex_bytes(text_sink *sink, const char *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        char escape[8];
        snprintf(escape, sizeof escape, "\\x%02x", (unsigned char)bytes[i]);
        put_ascii(sink, escape);
    }
}

/* Writes the character at `text` and returns its length. JSON takes a stray byte for Latin-1. */
static size_t put_character(text_sink *sink, const char *text, mnqp_answer_format format)
{
    uint32_t point = 0;
    size_t length = utf8_decode((const unsigned char *)text, &point);
    if (length > 0 && !is_unsafe(point)) {
        if (format == MNQP_JSON && (point == '"' || point == '\\')) {
            put_ascii(sink, "\\");
        } else if (format == MNQP_CSV && point == '"') {
            put_ascii(sink, "\"");
        }
        put(sink, text, length, 1);
        return length;
    }
    length = length > 0 ? length : 1;
    if (format == MNQP_JSON) {
        char escape[16];
        snprintf(escape, sizeof escape, "\\u%04x", (unsigned)point);
        put_ascii(sink, escape);
    } else {
        put_hex_bytes(sink, text, length);
    }
    return length;
}

size_t scalar_plain_length(const char *text, const char *end)
{
    const char *at = text;
    while (at < end && *at >= ' ' && *at <= '~' && *at != '"' && *at != '\\') {
        at++;
    }
    return (size_t)(at - text);
}

static void put_characters(text_sink *sink, const char *text, const char *end,
                           mnqp_answer_format format)
{
    while (text < end) {
        size_t plain = scalar_plain_length(text, end);
        put(sink, text, plain, plain);
        text += plain;
        if (text < end) {
            text += put_character(sink, text, format);
        }
    }
}

/* An apostrophe makes a spreadsheet take the cell for text. One that was there is doubled, so that
 * a reader can always take the first away. */
static void put_cell(text_sink *sink, const char *text, const char *end)
{
    char first = text[strspn(text, " ")];
    const char *quote = strpbrk(text, ",;\" #") != NULL ? "\"" : "";
    put_ascii(sink, quote);
    put_ascii(sink, first != '\0' && strchr("=+-@'", first) != NULL ? "'" : "");
    put_characters(sink, text, end, MNQP_CSV);
    put_ascii(sink, quote);
}

/* A name must not look like a comment, nor lose a blank at either end. */
static void put_sol_name(text_sink *sink, const char *text, const char *end)
{
    size_t head = *text == '#' || *text == ' ' ? 1 : 0;
    size_t tail = end > text + head && end[-1] == ' ' ? 1 : 0;
    put_hex_bytes(sink, text, head);
    put_characters(sink, text + head, end - tail, MNQP_SOL);
    put_hex_bytes(sink, end - tail, tail);
}

size_t mnqp_text_write(const char *text, mnqp_answer_format format, FILE *stream)
{
    text_sink sink = {stream, 0};
    const char *end = text + strlen(text);
    if (format == MNQP_CSV) {
        put_cell(&sink, text, end);
    } else if (format == MNQP_SOL) {
        put_sol_name(&sink, text, end);
    } else if (format == MNQP_JSON) {
        put_ascii(&sink, "\"");
        put_characters(&sink, text, end, format);
        put_ascii(&sink, "\"");
    } else {
        put_characters(&sink, text, end, format);
    }
    return sink.characters;
}

char *scalar_put_number(char *out, double value, mnqp_answer_format format)
{
    if (isfinite(value) || format == MNQP_TEXT || format == MNQP_SOL) {
        return number_put(out, value == 0 ? 0 : value); /* -0 would only puzzle */
    }
    return stpcpy(out, format == MNQP_JSON ? "null" : "");
}

void mnqp_number_write(double value, mnqp_answer_format format, FILE *stream)
{
    char text[NUMBER_SIZE];
    fwrite(text, 1, (size_t)(scalar_put_number(text, value, format) - text), stream);
}
