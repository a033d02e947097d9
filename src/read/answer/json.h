/* Strict JSON (RFC 8259) without a tree. The text is checked once; a value is then a stretch of it,
 * and an object is read by walking along that stretch. */
#ifndef READ_ANSWER_JSON_H
#define READ_ANSWER_JSON_H

#include "base/span.h"
#include "mnqp.h"

typedef enum {
    JSON_ABSENT,
    JSON_NULL,
    JSON_FALSE,
    JSON_TRUE,
    JSON_NUMBER,
    JSON_STRING,
    JSON_ARRAY,
    JSON_OBJECT
} json_kind;

typedef struct {
    json_kind kind;
    text_span text; /* with its quotes or brackets */
} json_value;

/* `text` is as text_load leaves it, and holds one value. */
mnqp_code json_parse(text_span text, const char *path, json_value *root, mnqp_error *error);

/* Takes the next member off `rest`, which starts as a copy of an object. False after the last. */
bool json_take_member(json_value *rest, json_value *key, json_value *value);

/* The same for the elements of an array. */
bool json_take_element(json_value *rest, json_value *element);

/* Finds the members with these `count` short keys in one pass; one that is missing is JSON_ABSENT,
 * as all are unless `object` is an object. Returns a key that occurs twice, or NULL. */
const char *json_pick(json_value object, const char *const keys[], int count, json_value found[]);

/* What stands between the quotes of a string, escapes included. */
static inline text_span json_raw_string(json_value string)
{
    return (text_span){string.text.text + 1, string.text.length - 2};
}

/* The content of a string. `buffer` has room for string.text.length bytes. */
text_span json_string(json_value string, char *buffer);

/* Whether the value is a string whose content is that short word. */
bool json_is_word(json_value value, const char *word);

/* False unless the value is a number that a double can hold. */
bool json_number(json_value value, double *number);

#endif
