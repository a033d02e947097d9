/* The names of an LP file, and the two comments above its sense that bear on them. */
#include "read/lp/reader.h"

#include "base/grow.h"
#include "base/number.h"
#include "base/utf8.h"

typedef struct {
    const lp_reader *reader;
    bool escaped; /* the file says that %XX stands for a byte */
    char *buffer;
    size_t capacity;
} name_decoder;

/* What follows the opening of such a comment; its text is NULL if there is none. */
static text_span find_comment(text_span text, const char *opening)
{
    char line_end = span_line_end(text);
    while (text.length > 0) {
        text_span line = span_trim(span_take_until(&text, line_end));
        if (line.length > 0 && line.text[0] != '\\') {
            break;
        }
        line = span_trim(span_after(line, line.length > 0));
        if (span_starts_with(line, opening)) {
            return span_trim(span_after(line, strlen(opening)));
        }
    }
    return (text_span){NULL, 0};
}

static bool is_utf8(const char *text, size_t length)
{
    size_t at = 0, size = 1;
    for (uint32_t point = 0; size > 0 && text[at] != '\0'; at += size) {
        size = utf8_decode((const unsigned char *)text + at, &point);
    }
    return at == length;
}

static mnqp_code decode(name_decoder *decoder, text_span *name)
{
    char *out = grow_array(decoder->buffer, &decoder->capacity, name->length + 1, 1);
    if (out == NULL) {
        return error_memory(decoder->reader->error);
    }
    decoder->buffer = out;
    size_t length = 0;
    for (const char *at = name->text; *at != '\0'; at++) {
        uint32_t byte = 0;
        bool is_escape = *at == '%' && number_parse_hex(at + 1, 2, &byte);
        out[length++] = (char)(is_escape ? byte : (unsigned char)*at);
        at += is_escape ? 2 : 0;
    }
    out[length] = '\0';
    if (!is_utf8(out, length)) {
        return error_at(decoder->reader->error, decoder->reader->path, 0, 0,
                        "the escapes in the name '%.*s' do not spell UTF-8 text", SHOW(*name));
    }
    *name = (text_span){out, length};
    return MNQP_OK;
}

static mnqp_code add_name(name_decoder *decoder, const char *spelled, name_table *table)
{
    text_span name = span_of(spelled);
    bool added = false;
    if (decoder->escaped) {
        TRY(decode(decoder, &name));
    }
    if (names_intern(table, name.text, name.length, &added) < 0) {
        return error_memory(decoder->reader->error);
    }
    return added ? MNQP_OK
                 : error_at(decoder->reader->error, decoder->reader->path, 0, 0,
                            "the name '%.*s' is spelled in two ways, with and without escapes",
                            SHOW(name));
}

/* A row without a label is r<number>, unless a label has taken that name. */
static mnqp_code name_row(name_decoder *decoder, const lp_row *row, name_table *table)
{
    const name_table *labels = &decoder->reader->labels;
    if (row->label >= 0) {
        return add_name(decoder, names_get(labels, row->label), table);
    }
    char name[NUMBER_SIZE];
    (void)snprintf(name, sizeof name, "r%d", table->count + 1);
    for (int attempt = 2; span_find(labels, span_of(name)) >= 0; attempt++) {
        (void)snprintf(name, sizeof name, "r%d_%d", table->count + 1, attempt);
    }
    return add_name(decoder, name, table);
}

static mnqp_code name_items(name_decoder *decoder, mnqp_problem *problem)
{
    const lp_reader *reader = decoder->reader;
    for (int j = 0; j < reader->column_names.count; j++) {
        if (!reader->columns[j].folded) {
            TRY(add_name(decoder, names_get(&reader->column_names, j), &problem->column_names));
        }
    }
    for (int i = 0; i < reader->row_count; i++) {
        if (!reader->rows[i].folded) {
            TRY(name_row(decoder, &reader->rows[i], &problem->row_names));
        }
    }
    return MNQP_OK;
}

mnqp_code lp_finish_names(const lp_reader *reader, text_span text, mnqp_problem *problem)
{
    text_span name = find_comment(text, "Problem name:");
    if (name.length > 0) {
        char *copy = POOL_ARRAY(&problem->pool, char, name.length + 1);
        if (copy == NULL) {
            return error_memory(reader->error);
        }
        problem->name = memcpy(copy, name.text, name.length);
    }
    name_decoder decoder = {
        .reader = reader, .escaped = find_comment(text, "Names are percent-encoded").text != NULL};
    mnqp_code code = name_items(&decoder, problem);
    free(decoder.buffer);
    return code;
}
