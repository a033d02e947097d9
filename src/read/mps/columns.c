/* The section COLUMNS. */
#include "read/mps/reader.h"

#include "base/grow.h"

#include <math.h>

static mnqp_code intern_column(mps_reader *reader, text_span name, int *column, bool *added)
{
    *column = names_intern(&reader->column_names, name.text, name.length, added);
    mps_column *columns = *column < 0 ? NULL
                                      : grow_array(reader->columns, &reader->column_capacity,
                                                   (size_t)*column + 1, sizeof *columns);
    if (columns == NULL) {
        return error_memory(reader->error);
    }
    reader->columns = columns;
    if (*added) {
        columns[*column] = (mps_column){.upper = INFINITY};
    }
    return MNQP_OK;
}

mnqp_code mps_column_number(mps_reader *reader, text_span name, int *column)
{
    /* Most files name their columns in order, and a right guess saves a cache miss. */
    for (int guess = reader->column; guess <= reader->column + 1; guess++) {
        if (names_match(&reader->column_names, guess, name.text, name.length)) {
            *column = reader->column = guess;
            return MNQP_OK;
        }
    }
    bool added = false;
    TRY(intern_column(reader, name, column, &added));
    if (added && reader->section != SECTION_COLUMNS) {
        mps_warn(reader, WARN_LATE_COLUMN, reader->line_number, name);
    }
    reader->column = *column;
    return MNQP_OK;
}

mnqp_code mps_allow_integer(const mps_reader *reader, text_span column)
{
    if (reader->options->relax) {
        return MNQP_OK;
    }
    return mps_fail(reader,
                    "column '%.*s' is an integer variable; the option relax (--relax) solves the "
                    "continuous relaxation",
                    SHOW(column));
}

/* A position is kept as a name: seven bits to a byte, so that none is NUL. */
static mnqp_code note_position(mps_reader *reader, int row, int column, bool *is_new)
{
    uint64_t bits = (uint64_t)row << 31U | (uint64_t)column;
    char key[9];
    for (size_t k = 0; k < sizeof key; k++, bits >>= 7U) {
        key[k] = (char)(0x80U | (bits & 0x7fU));
    }
    return names_intern(&reader->positions, key, sizeof key, is_new) < 0
               ? error_memory(reader->error)
               : MNQP_OK;
}

/* While each column comes in one piece, a row's last column shows a repeated entry. Once one
 * resumes, that takes a table of all positions. */
static mnqp_code resume_column(mps_reader *reader, text_span name)
{
    mps_warn(reader, WARN_RESUMED_COLUMN, reader->line_number, name);
    for (int p = 0; !reader->resumed && p < reader->entries.count; p++) {
        bool is_new = false;
        TRY(note_position(reader, reader->entries.row[p], reader->entries.column[p], &is_new));
    }
    reader->resumed = true;
    return MNQP_OK;
}

static mnqp_code add_entry(mps_reader *reader, const mps_record *record, int at)
{
    int column = reader->column;
    int row = 0;
    double value = 0;
    TRY(mps_known_row(reader, record->field[at], &row));
    TRY(mps_coefficient(reader, record->field[at + 1], &value));
    bool is_new = true;
    if (row == ROW_OBJECTIVE) {
        is_new = !reader->columns[column].has_cost;
        reader->columns[column].has_cost = true;
        reader->columns[column].cost = value;
    } else if (row >= 0) {
        is_new = reader->rows[row].last_column != column;
        reader->rows[row].last_column = column;
        if (reader->resumed) {
            TRY(note_position(reader, row, column, &is_new));
        }
        triplets_add(&reader->entries, row, column, value);
    }
    if (!is_new) {
        return mps_fail(reader, "column '%.*s' has two entries in row '%.*s'",
                        SHOW(record->field[0]), SHOW(record->field[at]));
    }
    return reader->entries.failed ? error_memory(reader->error) : MNQP_OK;
}

static bool is_marker_word(text_span field, const char *word)
{
    if (field.length > 2 && field.text[0] == '\'' && field.text[field.length - 1] == '\'') {
        field = (text_span){field.text + 1, field.length - 2};
    }
    return span_is_keyword(field, word);
}

static bool is_marker(const mps_record *record)
{
    return record->count == 3 && is_marker_word(record->field[1], "MARKER") &&
           (record->field[2].text[0] == '\'' || is_marker_word(record->field[2], "INTORG") ||
            is_marker_word(record->field[2], "INTEND"));
}

static mnqp_code read_marker(mps_reader *reader, text_span kind)
{
    reader->in_integer_block = is_marker_word(kind, "INTORG");
    if (reader->in_integer_block || is_marker_word(kind, "INTEND")) {
        return MNQP_OK;
    }
    return mps_fail(reader, "the marker %.*s is not supported", SHOW(kind));
}

mnqp_code mps_column_record(mps_reader *reader, const mps_record *record)
{
    if (is_marker(record)) {
        return read_marker(reader, record->field[2]);
    }
    if (record->count != 3 && record->count != 5) {
        return mps_fail(reader,
                        "a record of COLUMNS needs a column and one or two rows with values");
    }
    text_span name = record->field[0];
    int previous = reader->column;
    int known = reader->column_names.count;
    int column = 0;
    TRY(mps_column_number(reader, name, &column));
    if (column != previous && column < known) {
        TRY(resume_column(reader, name));
    }
    if (reader->in_integer_block) {
        TRY(mps_allow_integer(reader, name));
        reader->columns[column].integer = true;
    }
    for (int at = 1; at < record->count; at += 2) {
        TRY(add_entry(reader, record, at));
    }
    return MNQP_OK;
}
