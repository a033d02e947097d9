/* The state of reading a YAML problem, and the reading of keys and single values.
 *
 * Throughout, `what` is the key whose value is being read, for messages. */
#ifndef READ_YAML_READER_H
#define READ_YAML_READER_H

#include "base/error.h"
#include "forms/draft.h"
#include "read/table/sheet.h"
#include "read/yaml/document.h"

enum { MOST_FILES = 10000 };

typedef struct {
    document doc;
    const char *path;
    const mnqp_options *options;
    mnqp_error *error; /* never NULL */
    problem_draft draft;
    double entries;
    bool numbered; /* the variables are only x1, x2, ... */

    struct loaded_file *files;
    struct placed_side *placed; /* the tables that others are paired with */
    value_kind history_values;  /* of a portfolio */
    int file_count;
    name_table sources;

    /* A position has been seen in the current map if its stamp is `stamp`. */
    int *stamps, stamp;
    size_t stamp_capacity;
} yaml_reader;

static inline text_span reader_text(const yaml_reader *reader, const doc_node *node)
{
    return (text_span){doc_text(&reader->doc, node), doc_is_scalar(node) ? node->size : 0};
}

void reader_report(const yaml_reader *reader, const doc_node *node, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* An error at a node. */
#define REFUSE(reader, node, ...)                                                                  \
    (reader_report((reader), (node), __VA_ARGS__), (mnqp_code)MNQP_ERROR_INPUT)

/* An error that says what was expected, and what the node is instead. */
mnqp_code reader_expected(const yaml_reader *reader, const doc_node *node, const char *what,
                          const char *expected);

/* Gives an error that came from elsewhere the place of a node, and passes its code on. */
mnqp_code reader_locate(const yaml_reader *reader, const doc_node *node, mnqp_code code);

/* Counts entries against MOST_ENTRIES. Call it before making them. */
mnqp_code reader_spend(yaml_reader *reader, const doc_node *node, double entries);

/* Sorts the values of a map by `keys`, which ends with NULL; an absent key gives NULL. Any other
 * key is an error, and so is a repeated one. */
mnqp_code reader_fields(const yaml_reader *reader, const doc_node *map, const char *what,
                        const char *const keys[], const doc_node *values[]);

/* The value of a key, or NULL if the node is no map with that key. */
const doc_node *reader_lookup(const yaml_reader *reader, const doc_node *map, const char *key);

typedef enum {
    NUMBER_FINITE,
    NUMBER_NOT_NEGATIVE,
    NUMBER_LOWER, /* may be -inf, or null */
    NUMBER_UPPER  /* may be +inf, or null */
} number_kind;

/* Why a value is not of its kind, as in "must be finite"; NULL if it is. */
const char *number_fault(double value, number_kind kind);

/* A list of scalars, or a single one. A NULL node gives no list. */
mnqp_code reader_words(const yaml_reader *reader, const doc_node *node, const char *what,
                       word_list *list, memory_pool *pool);

/* These leave the result alone if `node` is NULL. `words` ends with NULL, and its case
 * does not matter. A truth is 0 or 1. */
mnqp_code reader_number(const yaml_reader *reader, const doc_node *node, const char *what,
                        number_kind kind, double *value);
mnqp_code reader_count(const yaml_reader *reader, const doc_node *node, const char *what,
                       int *count);
mnqp_code reader_choice(const yaml_reader *reader, const doc_node *node, const char *what,
                        const char *const words[], int *choice);
mnqp_code reader_truth(const yaml_reader *reader, const doc_node *node, const char *what,
                       int *truth);
mnqp_code reader_name(const yaml_reader *reader, const doc_node *node, const char *what,
                      const char **name);

#endif
