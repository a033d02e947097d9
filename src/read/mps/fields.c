/* From a line of data to its fields, and from a field to its meaning. */
#include "read/mps/reader.h"

#include "base/number.h"
#include "read/text.h"

#include <math.h>

enum { FIXED_FIELDS = 6 };

/* ROWS and BOUNDS records begin with field 1, a type; the others begin with field 2. */
static bool has_type_field(const mps_reader *reader)
{
    return reader->section == SECTION_ROWS || reader->section == SECTION_BOUNDS;
}

/* For a field from the third on. */
static bool starts_remark(const mps_reader *reader, text_span field)
{
    if (field.length == 0 || field.text[0] != '$') {
        return false;
    }
    if (reader->section == SECTION_BOUNDS || reader->section == SECTION_QUADRATIC) {
        return span_find(&reader->column_names, field) < 0;
    }
    return reader->section == SECTION_ROWS || mps_find_row(reader, field) == ROW_UNKNOWN;
}

static void split_free(const mps_reader *reader, mps_record *record)
{
    int third = has_type_field(reader) ? 2 : 1;
    text_span rest = reader->line;
    int count = 0;
    for (; count < MOST_FIELDS; count++) {
        text_span word = span_take_word(&rest);
        if (word.length == 0 || (count >= third && starts_remark(reader, word))) {
            break;
        }
        record->field[count] = word;
    }
    record->count = count;
}

/* Takes so many columns off the front of `rest`, and trims them. */
static text_span take_columns(text_span *rest, int width, mps_layout layout)
{
    size_t length = 0;
    for (int k = 0; k < width && length < rest->length; k++) {
        length++;
        while (layout == LAYOUT_FIXED_CHARACTERS && length < rest->length &&
               ((unsigned char)rest->text[length] & 0xc0U) == 0x80) {
            length++;
        }
    }
    text_span taken = {rest->text, length};
    *rest = span_after(*rest, length);
    return span_trim(taken);
}

static mnqp_code outside_fields(const mps_reader *reader, text_span stray)
{
    return mps_fail(reader, "'%.*s' stands outside the fields of the fixed layout", SHOW(stray));
}

/* Columns 2-3, 5-12, 15-22, 25-36, 40-47 and 50-61. Anything between them would be lost. */
static mnqp_code cut_fixed(const mps_reader *reader, text_span field[FIXED_FIELDS])
{
    static const int GAP[FIXED_FIELDS] = {1, 1, 2, 2, 3, 2};
    static const int WIDTH[FIXED_FIELDS] = {2, 8, 8, 12, 8, 12};
    text_span rest = reader->line;
    for (int k = 0; k < FIXED_FIELDS; k++) {
        text_span ahead = rest;
        text_span stray = take_columns(&rest, GAP[k], reader->layout);
        field[k] = take_columns(&rest, WIDTH[k], reader->layout);
        if (k >= 2 && starts_remark(reader, stray.length > 0 ? stray : field[k])) {
            field[k].length = rest.length = 0;
        } else if (stray.length > 0) {
            return outside_fields(reader, span_take_word(&ahead));
        }
    }
    rest = span_trim(rest);
    return rest.length == 0 || rest.text[0] == '$' ? MNQP_OK : outside_fields(reader, rest);
}

static mnqp_code split_fixed(const mps_reader *reader, mps_record *record)
{
    text_span field[FIXED_FIELDS] = {{0}};
    TRY(cut_fixed(reader, field));
    if (!has_type_field(reader) && field[0].length > 0) {
        return outside_fields(reader, field[0]);
    }
    if (reader->section == SECTION_COLUMNS && span_is_keyword(field[2], "'MARKER'") &&
        field[3].length == 0) {
        field[3] = field[4];
        field[4].length = 0;
    }
    int end = FIXED_FIELDS;
    while (end > 0 && field[end - 1].length == 0) {
        end--;
    }
    bool has_sets = reader->section >= SECTION_RHS && reader->section <= SECTION_BOUNDS;
    record->count = 0;
    for (int k = has_type_field(reader) ? 0 : 1; k < end; k++) {
        if (field[k].length == 0 && !(k == 1 && has_sets)) {
            return mps_fail(reader, "field %d of the fixed layout is blank", k + 1);
        }
        record->field[record->count++] = field[k];
    }
    return MNQP_OK;
}

mnqp_code mps_split(const mps_reader *reader, mps_record *record)
{
    if (reader->layout != LAYOUT_FREE) {
        return split_fixed(reader, record);
    }
    split_free(reader, record);
    return MNQP_OK;
}

static mnqp_code any_number(const mps_reader *reader, text_span field, double *value)
{
    if (number_parse_fortran(field.text, field.length, value)) {
        return MNQP_OK;
    }
    bool negative = field.text[0] == '-';
    text_span word = span_after(field, negative || field.text[0] == '+' ? 1 : 0);
    *value = negative ? -INFINITY : INFINITY;
    if (span_is_keyword(word, "INF") || span_is_keyword(word, "INFINITY")) {
        return MNQP_OK;
    }
    text_span last_word = reader->name;
    for (text_span rest = reader->name; rest.length > 0;) {
        last_word = span_take_word(&rest);
    }
    return mps_fail(reader, "'%.*s' is not a number%s", SHOW(field),
                    span_is_keyword(last_word, "IEEE")
                        ? "; Clp's IEEE encoding is not read, so export with -outputFormat 4"
                        : "");
}

mnqp_code mps_coefficient(const mps_reader *reader, text_span field, double *value)
{
    TRY(any_number(reader, field, value));
    return isfinite(*value) ? MNQP_OK
                            : mps_fail(reader, "the coefficient '%.*s' is infinite", SHOW(field));
}

mnqp_code mps_limit(const mps_reader *reader, text_span field, double *value)
{
    TRY(any_number(reader, field, value));
    if (fabs(*value) >= INFINITE_LIMIT) {
        *value = copysign(INFINITY, *value);
    }
    return MNQP_OK;
}

bool mps_set_is_used(mps_reader *reader, text_span set, mps_warning otherwise)
{
    text_span *in_use = &reader->set_in_use[reader->section];
    if (in_use->length == 0) {
        *in_use = set;
    }
    if (set.length == 0 || span_equals(set, *in_use)) {
        return true;
    }
    mps_warn(reader, otherwise, reader->line_number, set);
    return false;
}
