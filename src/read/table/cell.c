#include "read/table/cell.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/number.h"

enum { MOST_NUMBER_BYTES = 400 };

static const char *const BLANKS[] = {" ", "\t", "\xC2\xA0", "\xE2\x80\xAF"};
enum { BLANK_COUNT = sizeof BLANKS / sizeof *BLANKS };

static bool drop_prefix(text_span *span, const char *prefix)
{
    size_t length = strlen(prefix);
    if (span->length < length || memcmp(span->text, prefix, length) != 0) {
        return false;
    }
    span->text += length;
    span->length -= length;
    return true;
}

static bool drop_suffix(text_span *span, const char *suffix)
{
    size_t length = strlen(suffix);
    if (span->length < length || memcmp(span->text + span->length - length, suffix, length) != 0) {
        return false;
    }
    span->length -= length;
    return true;
}

static bool drop_blank(text_span *span, bool (*drop)(text_span *, const char *))
{
    bool dropped = false;
    for (int k = 0; k < BLANK_COUNT && !dropped; k++) {
        dropped = drop(span, BLANKS[k]);
    }
    return dropped;
}

/* Printable ASCII is no part of any blank. */
static bool is_ink(char byte)
{
    return byte > ' ' && byte <= '~';
}

text_span cell_trim(text_span span)
{
    while (span.length > 0 && !is_ink(span.text[0]) && drop_blank(&span, drop_prefix)) {
    }
    while (span.length > 0 && !is_ink(span.text[span.length - 1]) &&
           drop_blank(&span, drop_suffix)) {
    }
    return span;
}

static size_t leading_digits(text_span span)
{
    size_t count = 0;
    while (count < span.length && span.text[count] >= '0' && span.text[count] <= '9') {
        count++;
    }
    return count;
}

int cell_whole(text_span span)
{
    if (span.length == 0 || span.length > 9 || leading_digits(span) != span.length) {
        return -1;
    }
    int count = 0;
    for (size_t k = 0; k < span.length; k++) {
        count = 10 * count + (span.text[k] - '0');
    }
    return count;
}

/* Moves the digits at the start of the span to `out`, and returns their end. */
static char *move_digits(text_span *span, char *out)
{
    size_t count = leading_digits(*span);
    memcpy(out, span->text, count);
    span->text += count;
    span->length -= count;
    return out + count;
}

/* The same for 1,234,567: one to three digits, not led by 0, and then groups of three. */
static char *move_grouped_digits(text_span *span, const char *separator, char *out)
{
    char *end = move_digits(span, out);
    bool may_group = end > out && end - out <= 3 && *out != '0';
    while (may_group) {
        text_span rest = *span;
        may_group = (drop_prefix(&rest, separator) || drop_prefix(&rest, "'") ||
                     drop_blank(&rest, drop_prefix)) &&
                    leading_digits(rest) == 3;
        if (may_group) {
            end = move_digits(&rest, end);
            *span = rest;
        }
    }
    return end;
}

/* What follows the digits must be nothing or an exponent. */
static bool read_exponent(text_span rest, int *exponent)
{
    *exponent = 0;
    if (!drop_prefix(&rest, "e") && !drop_prefix(&rest, "E")) {
        return rest.length == 0;
    }
    bool negative = !drop_prefix(&rest, "+") && drop_prefix(&rest, "-");
    int size = cell_whole(rest);
    *exponent = negative ? -size : size;
    return size >= 0;
}

/* Spells the number again as number_parse wants it. */
static bool respelled_number(text_span cell, decimal_mark mark, bool grouped, double *value)
{
    bool percent = drop_suffix(&cell, "%");
    cell = cell_trim(cell);
    bool negative =
        !drop_prefix(&cell, "+") && (drop_prefix(&cell, "-") || drop_prefix(&cell, "\xE2\x88\x92"));
    if (span_is_keyword(cell, "INF") || span_is_keyword(cell, ".INF") ||
        span_is_keyword(cell, "INFINITY")) {
        *value = negative ? -INFINITY : INFINITY;
        return !percent;
    }
    if (cell.length > MOST_NUMBER_BYTES) {
        return false;
    }
    char plain[MOST_NUMBER_BYTES + 16] = {negative ? '-' : '+'};
    bool comma = mark == DECIMAL_COMMA;
    char *end = grouped ? move_grouped_digits(&cell, comma ? "." : ",", plain + 1)
                        : move_digits(&cell, plain + 1);
    if (drop_prefix(&cell, comma ? "," : ".")) {
        *end++ = '.';
        end = move_digits(&cell, end);
    }
    int exponent = 0;
    if (!read_exponent(cell, &exponent)) {
        return false;
    }
    snprintf(end, 14, "e%d", percent ? exponent - 2 : exponent);
    return number_parse(plain, strlen(plain), value) && isfinite(*value);
}

bool cell_number(text_span cell, decimal_mark mark, bool grouped, double *value)
{
    if (mark != DECIMAL_COMMA && number_parse(cell.text, cell.length, value)) {
        return isfinite(*value);
    }
    return respelled_number(cell, mark, grouped, value);
}

bool cell_is_numeric(text_span cell)
{
    double value = 0;
    return cell_number(cell, DECIMAL_POINT, true, &value) ||
           cell_number(cell, DECIMAL_COMMA, true, &value);
}

bool cell_is_money(text_span cell)
{
    static const char *const SIGNS[] = {"$", "US$", "R$", "\u20ac", "\u00a3", "\u00a5", "\u20b9"};
    bool marked = drop_suffix(&cell, ")");
    if (marked && !drop_prefix(&cell, "(")) {
        return false;
    }
    (void)(drop_prefix(&cell, "-") || drop_prefix(&cell, "+"));
    bool currency = false;
    for (size_t k = 0; k < sizeof SIGNS / sizeof *SIGNS && !currency; k++) {
        currency = drop_prefix(&cell, SIGNS[k]) || drop_suffix(&cell, SIGNS[k]);
    }
    bool ordinal = !currency && cell_whole(cell) >= 0; /* (1) may number a row */
    return (marked || currency) && !ordinal && cell_is_numeric(cell_trim(cell));
}
