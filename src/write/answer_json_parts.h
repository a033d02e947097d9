/* What the parts of the JSON writer share. */
#ifndef WRITE_ANSWER_JSON_PARTS_H
#define WRITE_ANSWER_JSON_PARTS_H

#include "write/answer.h"

typedef struct {
    FILE *stream;
    bool needs_comma;
    const mnqp_problem *problem;
    const mnqp_result *result;
} json_writer;

/* Which entries of a vector are written. */
typedef enum { USER_ENTRIES, AUXILIARY_ENTRIES, ALL_ENTRIES, NONZERO_ENTRIES } entry_choice;

/* A NULL key starts an element of an array, or the record itself. */
void json_open(json_writer *json, const char *key, char bracket);
void json_close(json_writer *json, char bracket);

void json_put_word(json_writer *json, const char *key, const char *word);
void json_put_text(json_writer *json, const char *key, const char *text);
void json_put_number(json_writer *json, const char *key, double value);
void json_put_figure(json_writer *json, const char *key, mnqp_figure which);
void json_put_truth(json_writer *json, const char *key, bool truth);
void json_put_uniqueness(json_writer *json, const char *key, mnqp_uniqueness uniqueness);

/* An object from name to number; nothing if there is no vector. */
void json_put_entries(json_writer *json, const char *key, const double values[], bool by_row,
                      entry_choice choice);

/* The key of a vector, and those of `vectors` from `first` to `last` that exist. */
const char *json_vector_key(mnqp_vector which);
void json_put_vectors(json_writer *json, double *const vectors[], mnqp_vector first,
                      mnqp_vector last, entry_choice choice);

void json_put_certificate(json_writer *json);

/* The scenario's changes, and what the options asked beyond the optimum. */
void json_put_changes(json_writer *json);
void json_put_findings(json_writer *json);

#endif
