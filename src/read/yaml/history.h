/* The keys of a portfolio that say how its table of returns or prices is to be read. */
#ifndef READ_YAML_HISTORY_H
#define READ_YAML_HISTORY_H

#include "read/yaml/reader.h"

enum { KEY_COLUMNS, KEY_ORIENTATION, KEY_MISSING, KEY_GAPS, HISTORY_KEYS };
#define HISTORY_KEY_WORDS "columns", "orientation", "missing", "gaps"

/* Loads the file that `data` names, if it names one, under those keys. *reading then says what was
 * read, and is otherwise NULL. */
mnqp_code history_load(yaml_reader *reader, const doc_node *data, const char *what,
                       const doc_node *const values[HISTORY_KEYS], const char **reading);

#endif
