#include "read/answer/named.h"

#include "base/error.h"
#include "base/grow.h"
#include "read/encoding.h"

bool named_start(named_vector *vector, const name_table *names, bool by_row, int count,
                 double values[], memory_pool *pool)
{
    vector->names = names;
    vector->noun = by_row ? "row" : "column";
    vector->count = count;
    vector->values = values;
    vector->given = POOL_ARRAY(pool, bool, count);
    vector->last = -1;
    return values != NULL && vector->given != NULL;
}

/* A stored answer may spell a byte of a Windows-1252 name as the control character that Latin-1
 * has for it. */
static mnqp_code find_latin1_name(const named_vector *vector, text_span name, int *number,
                                  mnqp_error *error)
{
    char *respelled = malloc(2 * name.length + 1);
    if (respelled == NULL) {
        return error_memory(error);
    }
    char *end = respelled;
    for (size_t k = 0; k < name.length; k++) {
        if (name.text[k] == '\xc2' && k + 1 < name.length) {
            end = utf8_put(end, encoding_windows_1252((unsigned char)name.text[++k]));
        } else {
            *end++ = name.text[k];
        }
    }
    *number = names_find(vector->names, respelled, (size_t)(end - respelled));
    free(respelled);
    return MNQP_OK;
}

mnqp_code named_give(named_vector *vector, text_span name, double value, mnqp_error *error)
{
    int number = names_match(vector->names, vector->last + 1, name.text, name.length)
                     ? vector->last + 1
                     : span_find(vector->names, name);
    if (number < 0) {
        TRY(find_latin1_name(vector, name, &number, error));
    }
    if (number < 0 || number >= vector->count) {
        return error_set(error, MNQP_ERROR_INPUT, "the problem has no %s '%.*s'", vector->noun,
                         SHOW(name));
    }
    if (vector->given[number]) {
        return error_set(error, MNQP_ERROR_INPUT, "%s '%.*s' is given twice", vector->noun,
                         SHOW(name));
    }
    vector->values[number] = value;
    vector->given[number] = true;
    vector->last = number;
    return MNQP_OK;
}

static mnqp_code give_member(named_vector *vector, text_span name, json_value value,
                             mnqp_error *error)
{
    double number = 0;
    if (!json_number(value, &number)) {
        return error_set(error, MNQP_ERROR_INPUT, "the value of '%.*s' is not a finite number",
                         SHOW(name));
    }
    return named_give(vector, name, number, error);
}

mnqp_code named_give_members(named_vector *vector, json_value object, mnqp_error *error)
{
    if (object.kind != JSON_OBJECT) {
        return error_set(error, MNQP_ERROR_INPUT, "expected an object from name to number");
    }
    char *buffer = NULL;
    size_t capacity = 0;
    mnqp_code code = MNQP_OK;
    json_value key;
    json_value value;
    while (code == MNQP_OK && json_take_member(&object, &key, &value)) {
        char *larger = grow_array(buffer, &capacity, key.text.length, 1);
        if (larger == NULL) {
            code = error_memory(error);
        } else {
            buffer = larger;
            code = give_member(vector, json_string(key, buffer), value, error);
        }
    }
    free(buffer);
    return code;
}

int named_missing(const named_vector *vector, int count, text_span *first)
{
    int missing = 0;
    for (int k = 0; k < count; k++) {
        if (!vector->given[k] && missing++ == 0) {
            *first = span_of(names_get(vector->names, k));
        }
    }
    return missing;
}
