#include "read/yaml/reader.h"

#include <math.h>
#include <stdarg.h>

#include "base/number.h"

enum { WORD_LIST_SIZE = 320 };

void reader_report(const yaml_reader *reader, const doc_node *node, const char *format, ...)
{
    char cause[MNQP_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    error_at(reader->error, reader->path, node->line, node->column, "%s", cause);
}

/* Text from a web page may hide one, and then looks right but is not. */
static const char *space_hint(text_span text)
{
    return strstr(text.text, "\xC2\xA0") == NULL ? "" : " (it holds a no-break space)";
}

mnqp_code reader_expected(const yaml_reader *reader, const doc_node *node, const char *what,
                          const char *expected)
{
    text_span text = reader_text(reader, node);
    if (text.length > 0) {
        return REFUSE(reader, node, "%s: expected %s, but found '%.*s'%s", what, expected,
                      SHOW(text), space_hint(text));
    }
    const char *collection = node->kind == DOC_LIST ? "a list" : "a map";
    return REFUSE(reader, node, "%s: expected %s, but found %s", what, expected,
                  doc_is_scalar(node) ? "an empty value" : collection);
}

mnqp_code reader_locate(const yaml_reader *reader, const doc_node *node, mnqp_code code)
{
    if (code != MNQP_OK && code != MNQP_ERROR_MEMORY) {
        reader_report(reader, node, "%s", reader->error->message);
        reader->error->code = code;
    }
    return code;
}

mnqp_code reader_spend(yaml_reader *reader, const doc_node *node, double entries)
{
    reader->entries += entries;
    return reader->entries <= MOST_ENTRIES
               ? MNQP_OK
               : REFUSE(reader, node, "the problem is beyond the limit of %d entries",
                        MOST_ENTRIES);
}

static int find_word(const char *const words[], const char *text)
{
    for (int k = 0; words[k] != NULL; k++) {
        if (strcmp(words[k], text) == 0) {
            return k;
        }
    }
    return -1;
}

/* The same in every locale, which strcasecmp is not. `word` is in lower case. */
static bool spells(const char *text, const char *word)
{
    while (*word != '\0' && (*text >= 'A' && *text <= 'Z' ? *text - 'A' + 'a' : *text) == *word) {
        text++;
        word++;
    }
    return *text == '\0' && *word == '\0';
}

/* "a, b or c" */
static const char *list_words(const char *const words[], char list[WORD_LIST_SIZE])
{
    list[0] = '\0';
    for (int k = 0; words[k] != NULL; k++) {
        size_t used = strlen(list);
        const char *joint = words[k + 1] == NULL ? " or " : ", ";
        snprintf(list + used, WORD_LIST_SIZE - used, "%s%s", k == 0 ? "" : joint, words[k]);
    }
    return list;
}

static mnqp_code refuse_key(const yaml_reader *reader, const doc_node *key, const char *what,
                            const char *const keys[])
{
    char list[WORD_LIST_SIZE];
    text_span text = reader_text(reader, key);
    if (text.length == 0) {
        return reader_expected(reader, key, what, "a key");
    }
    bool glued = strchr(text.text, ':') != NULL;
    return REFUSE(reader, key, "%s: unknown key '%.*s'%s%s; expected %s", what, SHOW(text),
                  space_hint(text), glued ? " (a space must follow the colon)" : "",
                  list_words(keys, list));
}

typedef struct {
    const char *what;
    const char *const *keys;
    const doc_node **values;
} field_set;

static mnqp_code gather_fields(const yaml_reader *reader, const doc_node *map,
                               const field_set *fields);

/* The value of `<<` is a map or a list of maps, whose keys count where the map lacks them. */
static mnqp_code merge_fields(const yaml_reader *reader, const doc_node *merged,
                              const field_set *fields)
{
    if (merged->kind != DOC_LIST) {
        return gather_fields(reader, merged, fields);
    }
    for (doc_cursor maps = doc_children(merged); maps.left > 0;) {
        TRY(gather_fields(reader, doc_next(&maps), fields));
    }
    return MNQP_OK;
}

static mnqp_code gather_fields(const yaml_reader *reader, const doc_node *map,
                               const field_set *fields)
{
    if (map->kind != DOC_MAP) {
        char list[WORD_LIST_SIZE], expected[WORD_LIST_SIZE + 16];
        snprintf(expected, sizeof expected, "a map with %s", list_words(fields->keys, list));
        return reader_expected(reader, map, fields->what, expected);
    }
    uint64_t seen = 0; /* bit 0 is the merge key */
    const doc_node *merged = NULL;
    for (doc_cursor cursor = doc_children(map); cursor.left > 0;) {
        const doc_node *key = doc_next(&cursor);
        const doc_node *value = doc_next(&cursor);
        const char *word = doc_text(&reader->doc, key);
        int k = find_word(fields->keys, word);
        if (k < 0 && !(key->kind == DOC_PLAIN && strcmp(word, "<<") == 0)) {
            return refuse_key(reader, key, fields->what, fields->keys);
        }
        uint64_t bit = UINT64_C(1) << (unsigned)(k + 1);
        if ((seen & bit) != 0) {
            return REFUSE(reader, key, "%s: the key '%s' is repeated", fields->what, word);
        }
        seen |= bit;
        if (k < 0) {
            merged = value;
        } else if (fields->values[k] == NULL) {
            fields->values[k] = value;
        }
    }
    return merged == NULL ? MNQP_OK : merge_fields(reader, merged, fields);
}

mnqp_code reader_fields(const yaml_reader *reader, const doc_node *map, const char *what,
                        const char *const keys[], const doc_node *values[])
{
    for (int k = 0; keys[k] != NULL; k++) {
        values[k] = NULL;
    }
    return map == NULL ? MNQP_OK : gather_fields(reader, map, &(field_set){what, keys, values});
}

const doc_node *reader_lookup(const yaml_reader *reader, const doc_node *map, const char *key)
{
    for (doc_cursor cursor = doc_children(map); map->kind == DOC_MAP && cursor.left > 0;) {
        const char *word = doc_text(&reader->doc, doc_next(&cursor));
        const doc_node *value = doc_next(&cursor);
        if (strcmp(word, key) == 0) {
            return value;
        }
    }
    return NULL;
}

const char *number_fault(double value, number_kind kind)
{
    if (kind == NUMBER_LOWER) {
        return value == INFINITY ? "cannot be +infinity" : NULL;
    }
    if (kind == NUMBER_UPPER) {
        return value == -INFINITY ? "cannot be -infinity" : NULL;
    }
    if (isinf(value)) {
        return "must be finite";
    }
    return kind == NUMBER_NOT_NEGATIVE && value < 0 ? "cannot be negative" : NULL;
}

static bool is_null(const yaml_reader *reader, const doc_node *node)
{
    text_span text = reader_text(reader, node);
    return node->kind == DOC_PLAIN && (span_is_keyword(text, "~") || span_is_keyword(text, "NULL"));
}

mnqp_code reader_number(const yaml_reader *reader, const doc_node *node, const char *what,
                        number_kind kind, double *value)
{
    if (node == NULL) {
        return MNQP_OK;
    }
    text_span text = reader_text(reader, node);
    if (cell_number(text, DECIMAL_POINT, false, value)) {
        const char *fault = number_fault(*value, kind);
        return fault == NULL ? MNQP_OK : REFUSE(reader, node, "%s: the value %s", what, fault);
    }
    if ((kind == NUMBER_LOWER || kind == NUMBER_UPPER) && is_null(reader, node)) {
        *value = kind == NUMBER_LOWER ? -INFINITY : INFINITY;
        return MNQP_OK;
    }
    if (span_is_keyword(text, ".NAN") || span_is_keyword(text, "NAN")) {
        return REFUSE(reader, node, "%s: NaN is not a number that a problem can hold", what);
    }
    if (number_parse(text.text, text.length, value)) {
        return REFUSE(reader, node, "%s: '%.*s' is too large for a double", what, SHOW(text));
    }
    return reader_expected(reader, node, what,
                           cell_is_numeric(text)
                               ? "a number with a decimal point and no thousands separator"
                               : "a number");
}

mnqp_code reader_count(const yaml_reader *reader, const doc_node *node, const char *what,
                       int *count)
{
    if (node == NULL) {
        return MNQP_OK;
    }
    text_span text = reader_text(reader, node);
    if (text.length == 0 || strspn(text.text, "0123456789") != text.length) {
        return reader_expected(reader, node, what, "a whole number");
    }
    int value = cell_whole(text);
    if (value < 0 || value > MOST_ORDER) {
        return REFUSE(reader, node, "%s: %.*s is beyond the limit of %d", what, SHOW(text),
                      MOST_ORDER);
    }
    *count = value;
    return MNQP_OK;
}

mnqp_code reader_choice(const yaml_reader *reader, const doc_node *node, const char *what,
                        const char *const words[], int *choice)
{
    if (node == NULL) {
        return MNQP_OK;
    }
    int found = 0;
    while (words[found] != NULL && !spells(doc_text(&reader->doc, node), words[found])) {
        found++;
    }
    if (words[found] == NULL) {
        char list[WORD_LIST_SIZE];
        return reader_expected(reader, node, what, list_words(words, list));
    }
    *choice = found;
    return MNQP_OK;
}

mnqp_code reader_truth(const yaml_reader *reader, const doc_node *node, const char *what,
                       int *truth)
{
    static const char *const truths[] = {"false", "true", NULL};
    return reader_choice(reader, node, what, truths, truth);
}

mnqp_code reader_name(const yaml_reader *reader, const doc_node *node, const char *what,
                      const char **name)
{
    if (node != NULL) {
        if (reader_text(reader, node).length == 0) {
            return reader_expected(reader, node, what, "a name");
        }
        *name = doc_text(&reader->doc, node);
    }
    return MNQP_OK;
}

mnqp_code reader_words(const yaml_reader *reader, const doc_node *node, const char *what,
                       word_list *list, memory_pool *pool)
{
    if (node == NULL) {
        return MNQP_OK;
    }
    doc_cursor items = node->kind == DOC_LIST ? doc_children(node) : (doc_cursor){node, 1};
    list->words = POOL_ARRAY(pool, const char *, items.left);
    if (list->words == NULL) {
        return error_memory(reader->error);
    }
    while (items.left > 0) {
        TRY(reader_name(reader, doc_next(&items), what, &list->words[list->count++]));
    }
    return MNQP_OK;
}
