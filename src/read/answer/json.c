#include "read/answer/json.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/number.h"
#include "read/encoding.h"

#include <math.h>

/* The text ends in a NUL, which no rule accepts, so scanning needs no other end. */
typedef struct {
    const char *at;
    const char *fault; /* once a scan has failed */
} json_scanner;

static const char ESCAPES[] = "\"\\/bfnrt";
static const char ESCAPED[] = "\"\\/\b\f\n\r\t";

static bool fail(json_scanner *scanner, const char *fault)
{
    scanner->fault = *scanner->at == '\0' ? "the text ends too early; it may be truncated" : fault;
    return false;
}

static void skip_space(json_scanner *scanner)
{
    while (*scanner->at == ' ' || *scanner->at == '\t' || *scanner->at == '\n' ||
           *scanner->at == '\r') {
        scanner->at++;
    }
}

static bool take(json_scanner *scanner, char wanted)
{
    bool found = *scanner->at == wanted;
    scanner->at += found;
    return found;
}

static bool take_after_space(json_scanner *scanner, char wanted)
{
    skip_space(scanner);
    return take(scanner, wanted);
}

static bool scan_digits(json_scanner *scanner)
{
    const char *first = scanner->at;
    while (*scanner->at >= '0' && *scanner->at <= '9') {
        scanner->at++;
    }
    return scanner->at > first || fail(scanner, "expected a digit");
}

static bool scan_number(json_scanner *scanner)
{
    (void)take(scanner, '-');
    if ((!take(scanner, '0') && !scan_digits(scanner)) ||
        (take(scanner, '.') && !scan_digits(scanner))) {
        return false;
    }
    if (!take(scanner, 'e') && !take(scanner, 'E')) {
        return true;
    }
    (void)(take(scanner, '+') || take(scanner, '-'));
    return scan_digits(scanner);
}

static bool scan_string(json_scanner *scanner)
{
    for (scanner->at++; !take(scanner, '"'); scanner->at++) {
        if ((unsigned char)*scanner->at < ' ') {
            return fail(scanner, "a string holds a control character or is not closed");
        }
        if (!take(scanner, '\\')) {
            continue;
        }
        uint32_t unit = 0;
        if (*scanner->at == 'u' ? !number_parse_hex(scanner->at + 1, 4, &unit)
                                : memchr(ESCAPES, *scanner->at, sizeof ESCAPES - 1) == NULL) {
            return fail(scanner, "a string holds an unknown escape");
        }
    }
    return true;
}

static bool scan_value(json_scanner *scanner, int depth, json_value *value);

static bool scan_member(json_scanner *scanner, int depth, json_value *key, json_value *value)
{
    skip_space(scanner);
    if (*scanner->at != '"') {
        return fail(scanner, "expected a key in double quotes");
    }
    return scan_value(scanner, depth, key) &&
           (take_after_space(scanner, ':') || fail(scanner, "expected ':'")) &&
           scan_value(scanner, depth, value);
}

static bool scan_container(json_scanner *scanner, int depth)
{
    if (depth == MOST_JSON_DEPTH) {
        return fail(scanner, "the nesting is deeper than the limit of 64 levels");
    }
    bool is_object = *scanner->at++ == '{';
    char closing = is_object ? '}' : ']';
    if (take_after_space(scanner, closing)) {
        return true;
    }
    do {
        json_value key;
        json_value value;
        if (is_object ? !scan_member(scanner, depth + 1, &key, &value)
                      : !scan_value(scanner, depth + 1, &value)) {
            return false;
        }
    } while (take_after_space(scanner, ','));
    return take(scanner, closing) ||
           fail(scanner, is_object ? "expected ',' or '}'" : "expected ',' or ']'");
}

static bool scan_literal(json_scanner *scanner, json_kind *kind)
{
    static const char *const WORDS[] = {
        [JSON_NULL] = "null", [JSON_FALSE] = "false", [JSON_TRUE] = "true"};
    for (*kind = JSON_NULL; *kind <= JSON_TRUE; (*kind)++) {
        if (strncmp(scanner->at, WORDS[*kind], strlen(WORDS[*kind])) == 0) {
            scanner->at += strlen(WORDS[*kind]);
            return true;
        }
    }
    return fail(scanner, "expected a value");
}

static bool scan_value(json_scanner *scanner, int depth, json_value *value)
{
    skip_space(scanner);
    const char *first = scanner->at;
    bool valid = false;
    if (*first == '{' || *first == '[') {
        value->kind = *first == '{' ? JSON_OBJECT : JSON_ARRAY;
        valid = scan_container(scanner, depth);
    } else if (*first == '"') {
        value->kind = JSON_STRING;
        valid = scan_string(scanner);
    } else if (*first == '-' || (*first >= '0' && *first <= '9')) {
        value->kind = JSON_NUMBER;
        valid = scan_number(scanner);
    } else {
        valid = scan_literal(scanner, &value->kind);
    }
    value->text = (text_span){first, (size_t)(scanner->at - first)};
    return valid;
}

mnqp_code json_parse(text_span text, const char *path, json_value *root, mnqp_error *error)
{
    json_scanner scanner = {text.text, NULL};
    if (scan_value(&scanner, 0, root)) {
        skip_space(&scanner);
        if (*scanner.at == '\0') {
            return MNQP_OK;
        }
        scanner.fault = *scanner.at == '{' ? "a second record follows; give one answer at a time"
                                           : "more text follows the value";
    }
    long line = 1;
    const char *line_start = text.text;
    for (const char *at = text.text; at < scanner.at; at++) {
        line += *at == '\n';
        line_start = *at == '\n' ? at + 1 : line_start;
    }
    return error_at(error, path, line, scanner.at - line_start + 1, "invalid JSON: %s",
                    scanner.fault);
}

bool json_take_member(json_value *rest, json_value *key, json_value *value)
{
    if (rest->kind != JSON_OBJECT || rest->text.text[0] == '}') {
        return false;
    }
    json_scanner scanner = {rest->text.text + 1, NULL}; /* past the brace or a comma */
    if (!scan_member(&scanner, 1, key, value)) {
        return false; /* an empty object */
    }
    skip_space(&scanner);
    rest->text = span_after(rest->text, (size_t)(scanner.at - rest->text.text));
    return true;
}

bool json_take_element(json_value *rest, json_value *element)
{
    if (rest->kind != JSON_ARRAY || rest->text.text[0] == ']') {
        return false;
    }
    json_scanner scanner = {rest->text.text + 1, NULL}; /* past the bracket or a comma */
    if (!scan_value(&scanner, 1, element)) {
        return false; /* an empty array */
    }
    skip_space(&scanner);
    rest->text = span_after(rest->text, (size_t)(scanner.at - rest->text.text));
    return true;
}

const char *json_pick(json_value object, const char *const keys[], int count, json_value found[])
{
    for (int k = 0; k < count; k++) {
        found[k] = (json_value){JSON_ABSENT, span_of("")};
    }
    const char *repeated = NULL;
    json_value key;
    json_value value;
    while (json_take_member(&object, &key, &value)) {
        for (int k = 0; k < count; k++) {
            if (json_is_word(key, keys[k])) {
                repeated = found[k].kind == JSON_ABSENT ? repeated : keys[k];
                found[k] = value;
            }
        }
    }
    return repeated;
}

/* Decodes the \u escape at `at`, or the pair of them, and returns its length. Half a surrogate
 * pair is no character, and becomes the replacement character. */
static size_t decode_unicode(const char *at, uint32_t *point)
{
    uint32_t low = 0;
    (void)number_parse_hex(at + 2, 4, point);
    if (is_high_surrogate(*point) && at[6] == '\\' && at[7] == 'u' &&
        number_parse_hex(at + 8, 4, &low) && is_low_surrogate(low)) {
        *point = join_surrogates(*point, low);
        return 12;
    }
    *point = is_high_surrogate(*point) || is_low_surrogate(*point) ? 0xfffd : *point;
    return 6;
}

text_span json_string(json_value string, char *buffer)
{
    text_span raw = json_raw_string(string);
    char *out = buffer;
    for (const char *at = raw.text; at < raw.text + raw.length;) {
        if (at[0] != '\\') {
            *out++ = *at++;
        } else if (at[1] == 'u') {
            uint32_t point = 0;
            at += decode_unicode(at, &point);
            out = utf8_put(out, point);
        } else {
            *out++ = ESCAPED[strchr(ESCAPES, at[1]) - ESCAPES];
            at += 2;
        }
    }
    return (text_span){buffer, (size_t)(out - buffer)};
}

bool json_is_word(json_value value, const char *word)
{
    char buffer[256];
    return value.kind == JSON_STRING && value.text.length <= sizeof buffer &&
           span_equals(json_string(value, buffer), span_of(word));
}

bool json_number(json_value value, double *number)
{
    return value.kind == JSON_NUMBER && number_parse(value.text.text, value.text.length, number) &&
           isfinite(*number);
}
