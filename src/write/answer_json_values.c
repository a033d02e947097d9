/* The values and groups that a JSON answer is made of. */
#include "write/answer_json_parts.h"

#include "base/number.h"
#include "write/scalar.h"

#include <string.h>

/* A call to the stream costs more than an entry's text, so entries are gathered first. */
typedef struct {
    size_t length;
    char bytes[2048];
} entry_batch;

static const char *const VECTOR_KEYS[RESULT_VECTORS] = {[MNQP_X] = "x",
                                                        [MNQP_ROW_DUALS] = "row_duals",
                                                        [MNQP_COLUMN_DUALS] = "column_duals",
                                                        [MNQP_V] = "v",
                                                        [MNQP_W] = "w",
                                                        [MNQP_S] = "s",
                                                        [MNQP_FARKAS_ROWS] = "farkas_rows",
                                                        [MNQP_FARKAS_COLUMNS] = "farkas_columns",
                                                        [MNQP_RAY] = "ray"};

static void begin_member(json_writer *json, const char *key)
{
    if (json->needs_comma) {
        fputc(',', json->stream);
    }
    if (key != NULL) {
        mnqp_text_write(key, MNQP_JSON, json->stream);
        fputc(':', json->stream);
    }
    json->needs_comma = true;
}

void json_open(json_writer *json, const char *key, char bracket)
{
    begin_member(json, key);
    fputc(bracket, json->stream);
    json->needs_comma = false;
}

void json_close(json_writer *json, char bracket)
{
    fputc(bracket, json->stream);
    json->needs_comma = true;
}

void json_put_word(json_writer *json, const char *key, const char *word)
{
    begin_member(json, key);
    fputs(word, json->stream);
}

void json_put_text(json_writer *json, const char *key, const char *text)
{
    begin_member(json, key);
    mnqp_text_write(text, MNQP_JSON, json->stream);
}

void json_put_number(json_writer *json, const char *key, double value)
{
    begin_member(json, key);
    mnqp_number_write(value, MNQP_JSON, json->stream);
}

void json_put_figure(json_writer *json, const char *key, mnqp_figure which)
{
    json_put_number(json, key, json->result->figure[which]);
}

static void send_batch(json_writer *json, entry_batch *batch)
{
    fwrite(batch->bytes, 1, batch->length, json->stream);
    batch->length = 0;
}

static void put_entry(json_writer *json, entry_batch *batch, const char *name, size_t length,
                      double value)
{
    size_t most = length + sizeof ",\"\":" + NUMBER_SIZE;
    if (most > sizeof batch->bytes || scalar_plain_length(name, name + length) < length) {
        send_batch(json, batch);
        json_put_number(json, name, value);
        return;
    }
    if (most > sizeof batch->bytes - batch->length) {
        send_batch(json, batch);
    }
    char *out = batch->bytes + batch->length;
    *out = ',';
    out += json->needs_comma;
    *out++ = '"';
    out = (char *)memcpy(out, name, length) + length;
    *out++ = '"';
    *out++ = ':';
    batch->length = (size_t)(scalar_put_number(out, value, MNQP_JSON) - batch->bytes);
    json->needs_comma = true;
}

void json_put_entries(json_writer *json, const char *key, const double values[], bool by_row,
                      entry_choice choice)
{
    if (values == NULL) {
        return;
    }
    const mnqp_problem *problem = json->result != NULL
                                      ? nearby_or_stated(&json->result->nearby, json->problem)
                                      : json->problem;
    const name_table *names = by_row ? &problem->row_names : &problem->column_names;
    int users = by_row ? problem->user_rows : problem->user_columns;
    int end = choice == USER_ENTRIES ? users : names->count;
    json_open(json, key, '{');
    entry_batch batch = {0};
    for (int i = choice == AUXILIARY_ENTRIES ? users : 0; i < end; i++) {
        if (choice != NONZERO_ENTRIES || values[i] != 0) {
            put_entry(json, &batch, names_get(names, i), names_length(names, i), values[i]);
        }
    }
    send_batch(json, &batch);
    json_close(json, '}');
}

void json_put_vectors(json_writer *json, double *const vectors[], mnqp_vector first,
                      mnqp_vector last, entry_choice choice)
{
    for (mnqp_vector which = first; which <= last; which++) {
        json_put_entries(json, VECTOR_KEYS[which], vectors[which], result_vector_is_by_row(which),
                         choice);
    }
}

const char *json_vector_key(mnqp_vector which)
{
    return VECTOR_KEYS[which];
}

void json_put_truth(json_writer *json, const char *key, bool truth)
{
    json_put_word(json, key, truth ? "true" : "false");
}

void json_put_uniqueness(json_writer *json, const char *key, mnqp_uniqueness uniqueness)
{
    static const char *const WORDS[] = {
        [MNQP_UNDECIDED] = "null", [MNQP_UNIQUE] = "true", [MNQP_MANY] = "false"};
    json_put_word(json, key, WORDS[uniqueness]);
}
