/* A stretch of text that belongs to someone else, and the ways to cut it up. */
#ifndef BASE_SPAN_H
#define BASE_SPAN_H

#include "base/names.h"

#include <string.h>

typedef struct {
    const char *text;
    size_t length;
} text_span;

/* A message shows no more than this of a name or a line. */
enum { SHOWN_BYTES = 120 };

/* The two arguments of "%.*s". */
#define SHOW(span) span_shown_length(span), (span).text

static inline int span_shown_length(text_span span)
{
    size_t length = span.length < SHOWN_BYTES ? span.length : SHOWN_BYTES;
    while (length > 0 && length < span.length &&
           ((unsigned char)span.text[length] & 0xc0U) == 0x80) {
        length--; /* do not cut a character in two */
    }
    return (int)length;
}

static inline text_span span_of(const char *text)
{
    return (text_span){text, strlen(text)};
}

static inline bool span_is_space(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static inline text_span span_after(text_span span, size_t count)
{
    return (text_span){span.text + count, span.length - count};
}

static inline text_span span_trim(text_span span)
{
    while (span.length > 0 && span_is_space(span.text[span.length - 1])) {
        span.length--;
    }
    while (span.length > 0 && span_is_space(span.text[0])) {
        span = span_after(span, 1);
    }
    return span;
}

/* Takes the next word off the front of `rest`; its length is 0 if there is none. */
static inline text_span span_take_word(text_span *rest)
{
    const char *at = rest->text;
    const char *end = at + rest->length;
    while (at < end && span_is_space(*at)) {
        at++;
    }
    const char *first = at;
    while (at < end && !span_is_space(*at)) {
        at++;
    }
    *rest = (text_span){at, (size_t)(end - at)};
    return (text_span){first, (size_t)(at - first)};
}

/* The bytes of a character beyond ASCII count as letters. */
static inline size_t span_leading_letters(text_span span)
{
    size_t count = 0;
    for (; count < span.length; count++) {
        unsigned byte = (unsigned char)span.text[count];
        if (byte < 0x80 && ((byte | 0x20U) < 'a' || (byte | 0x20U) > 'z')) {
            break;
        }
    }
    return count;
}

/* Takes what precedes the next separator, and the separator, off the front of `rest`. */
static inline text_span span_take_until(text_span *rest, char separator)
{
    const char *end = memchr(rest->text, separator, rest->length);
    text_span taken = {rest->text, end == NULL ? rest->length : (size_t)(end - rest->text)};
    *rest = span_after(*rest, end == NULL ? taken.length : taken.length + 1);
    return taken;
}

/* What ends a line: LF, or CR in a text that has no LF. */
static inline char span_line_end(text_span text)
{
    return memchr(text.text, '\n', text.length) == NULL ? '\r' : '\n';
}

static inline bool span_equals(text_span first, text_span second)
{
    return first.length == second.length && memcmp(first.text, second.text, first.length) == 0;
}

static inline bool span_starts_with(text_span text, const char *prefix)
{
    return text.length >= strlen(prefix) && memcmp(text.text, prefix, strlen(prefix)) == 0;
}

/* Compares with a word in capitals, ignoring case in the same way in every locale. */
static inline bool span_is_keyword(text_span span, const char *keyword)
{
    for (size_t k = 0; k < span.length; k++) {
        char c = span.text[k];
        if ((c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c) != keyword[k]) {
            return false;
        }
    }
    return keyword[span.length] == '\0';
}

/* `keywords` ends with NULL. */
static inline bool span_is_any_keyword(text_span span, const char *const keywords[])
{
    while (*keywords != NULL && !span_is_keyword(span, *keywords)) {
        keywords++;
    }
    return *keywords != NULL;
}

static inline int span_find(const name_table *table, text_span name)
{
    return names_find(table, name.text, name.length);
}

#endif
