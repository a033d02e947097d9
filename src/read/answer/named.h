/* A vector that is filled in by name, each entry at most once. */
#ifndef READ_ANSWER_NAMED_H
#define READ_ANSWER_NAMED_H

#include "base/pool.h"
#include "read/answer/json.h"

typedef struct {
    const name_table *names;
    const char *noun; /* "row" or "column" */
    int count;        /* only the first so many names are admitted */
    double *values;
    bool *given;
    int last; /* the entry that was given last */
} named_vector;

/* The errors below are MNQP_ERROR_INPUT with a bare cause; the caller adds the place. */

/* Entries of `values` that are never given keep what they hold. False when out of memory. */
bool named_start(named_vector *vector, const name_table *names, bool by_row, int count,
                 double values[], memory_pool *pool);

mnqp_code named_give(named_vector *vector, text_span name, double value, mnqp_error *error);

/* Gives every member of an object. */
mnqp_code named_give_members(named_vector *vector, json_value object, mnqp_error *error);

/* How many of the first `count` entries were not given, and the first of those. */
int named_missing(const named_vector *vector, int count, text_span *first);

#endif
