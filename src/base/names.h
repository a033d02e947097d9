/* Distinct names, numbered in order of arrival. A zeroed struct is an empty table. */
#ifndef BASE_NAMES_H
#define BASE_NAMES_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    int count;
    struct name_store *store;
} name_table;

/* The number of the name, or -1 if it is absent. A name holds no NUL. */
int names_find(const name_table *table, const char *name, size_t length);

/* Whether the table has that number and it is this name: a guess that is cheaper than a search. */
bool names_match(const name_table *table, int number, const char *name, size_t length);

/* Finds the name, or appends it and sets *added. Returns its number, or -1 when out of memory. */
int names_intern(name_table *table, const char *name, size_t length, bool *added);

/* NUL-terminated; valid until the table next grows. */
const char *names_get(const name_table *table, int number);
size_t names_length(const name_table *table, int number);

void names_free(name_table *table);

#endif
