/* The Matrix Market exchange format: real matrices, by coordinates or as an array. */
#include "read/table/sheet.h"

#include <math.h>

#include "base/error.h"
#include "base/number.h"

enum { MOST_FIELDS = 5 };

typedef struct {
    const char *at, *end;
    long line;
    text_span fields[MOST_FIELDS];
    int count; /* of the line's fields, which may be more than are kept */
    const char *path;
    mnqp_error *error;

    bool coordinates, pattern;
    int mirror; /* 1 if symmetric, -1 if skew-symmetric, else 0 */
} market;

static bool is_space(char byte)
{
    return byte == ' ' || byte == '\t' || byte == '\n' || byte == '\r';
}

static void read_line(market *file)
{
    file->line++;
    file->count = 0;
    while (file->at < file->end && *file->at != '\n' && *file->at != '\r') {
        const char *start = file->at;
        while (file->at < file->end && !is_space(*file->at)) {
            file->at++;
        }
        if (file->at == start) {
            file->at++;
        } else if (file->count++ < MOST_FIELDS) {
            file->fields[file->count - 1] = (text_span){start, (size_t)(file->at - start)};
        }
    }
    file->at += file->at < file->end && *file->at == '\r';
    file->at += file->at < file->end && *file->at == '\n';
}

/* Reads the next line that is neither blank nor a comment. False at the end. */
static bool read_record(market *file)
{
    while (file->at < file->end) {
        read_line(file);
        if (file->count > 0 && file->fields[0].text[0] != '%') {
            return true;
        }
    }
    return false;
}

static mnqp_code refuse(const market *file, const char *cause)
{
    return error_at(file->error, file->path, file->line, 0, "%s", cause);
}

static mnqp_code refuse_field(const market *file, int field, const char *cause)
{
    return error_at(file->error, file->path, file->line, 0, "'%.*s' %s", SHOW(file->fields[field]),
                    cause);
}

static mnqp_code read_banner(market *file)
{
    read_line(file);
    const text_span *word = file->fields;
    if (file->count != 5 || !span_is_keyword(word[1], "MATRIX")) {
        return refuse(file, "expected a first line such as "
                            "'%%MatrixMarket matrix coordinate real general'");
    }
    file->coordinates = span_is_keyword(word[2], "COORDINATE");
    file->pattern = file->coordinates && span_is_keyword(word[3], "PATTERN");
    file->mirror = (int)span_is_keyword(word[4], "SYMMETRIC") -
                   (int)span_is_keyword(word[4], "SKEW-SYMMETRIC");
    if (!file->coordinates && !span_is_keyword(word[2], "ARRAY")) {
        return refuse_field(file, 2, "is neither coordinate nor array");
    }
    if (!file->pattern && !span_is_keyword(word[3], "REAL") &&
        !span_is_keyword(word[3], "DOUBLE") && !span_is_keyword(word[3], "INTEGER")) {
        return refuse_field(file, 3, "values are not supported; they must be real or integer");
    }
    if (file->mirror == 0 && !span_is_keyword(word[4], "GENERAL")) {
        return refuse_field(file, 4, "is none of general, symmetric and skew-symmetric");
    }
    return MNQP_OK;
}

static mnqp_code read_size(market *file, sheet *table, long long *entries)
{
    if (!read_record(file) || file->count != 2 + file->coordinates) {
        return refuse(file, file->coordinates ? "expected the numbers of rows, columns and entries"
                                              : "expected the numbers of rows and columns");
    }
    for (int k = 0; k < file->count; k++) {
        if (cell_whole(file->fields[k]) < 0) {
            return refuse_field(file, k, "is not a count");
        }
    }
    table->rows = cell_whole(file->fields[0]);
    table->columns = cell_whole(file->fields[1]);
    if (table->rows > MOST_ORDER || table->columns > MOST_ORDER) {
        return error_at(file->error, file->path, file->line, 0,
                        "the size is beyond the limit of %d rows or columns", MOST_ORDER);
    }
    if (file->mirror != 0 && table->rows != table->columns) {
        return refuse(file, "a symmetric matrix must be square");
    }
    long long rows = table->rows;
    *entries = file->mirror == 0 ? rows * table->columns : rows * (rows + file->mirror) / 2;
    if (file->coordinates) {
        *entries = cell_whole(file->fields[2]);
    }
    return MNQP_OK;
}

static mnqp_code read_position(const market *file, const sheet *table, int *row, int *column)
{
    *row = cell_whole(file->fields[0]) - 1;
    *column = cell_whole(file->fields[1]) - 1;
    if (*row < 0 || *row >= table->rows) {
        return refuse_field(file, 0, "is not one of the rows, which count from 1");
    }
    if (*column < 0 || *column >= table->columns) {
        return refuse_field(file, 1, "is not one of the columns, which count from 1");
    }
    return file->mirror < 0 && *row == *column
               ? refuse(file, "a skew-symmetric matrix has no diagonal entries")
               : MNQP_OK;
}

/* In an array, the entry is the one at (*row, *column). */
static mnqp_code read_entry(const market *file, sheet *table, int *row, int *column)
{
    int fields = (file->coordinates ? 2 : 0) + !file->pattern;
    if (file->count != fields) {
        return error_at(file->error, file->path, file->line, 0,
                        "the line has %d fields, but an entry has %d", file->count, fields);
    }
    if (file->coordinates) {
        TRY(read_position(file, table, row, column));
    }
    double value = 1;
    text_span last = file->fields[fields - 1];
    if (!file->pattern &&
        !(number_parse_fortran(last.text, last.length, &value) && isfinite(value))) {
        return refuse_field(file, fields - 1, "is not a finite number");
    }
    triplets_add(&table->entries, *row, *column, value);
    if (file->mirror != 0 && *row != *column) {
        triplets_add(&table->entries, *column, *row, file->mirror * value);
    }
    return MNQP_OK;
}

/* An array lists its columns in turn: if it is symmetric, their parts in the lower triangle. */
static mnqp_code read_entries(market *file, sheet *table, long long entries)
{
    int row = file->mirror < 0, column = 0;
    for (long long k = 0; k < entries; k++) {
        if (!read_record(file)) {
            return error_at(file->error, file->path, file->line, 0,
                            "the file ends after %lld of its %lld entries", k, entries);
        }
        TRY(read_entry(file, table, &row, &column));
        if (++row == table->rows) {
            column++;
            row = file->mirror == 0 ? 0 : column + (file->mirror < 0);
        }
    }
    return read_record(file) ? refuse(file, "more entries than the size line states") : MNQP_OK;
}

mnqp_code sheet_parse_market(sheet *table, const char *text, size_t length, const char *path,
                             mnqp_error *error)
{
    market file = {.at = text, .end = text + length, .path = path, .error = error};
    long long entries = 0;
    TRY(read_banner(&file));
    TRY(read_size(&file, table, &entries));
    TRY(read_entries(&file, table, entries));
    int repeat = file.coordinates ? triplets_find_repeat(&table->entries) : -1;
    if (repeat >= 0) {
        return error_at(error, path, 0, 0, "entry (%d, %d) is given twice%s",
                        table->entries.row[repeat] + 1, table->entries.column[repeat] + 1,
                        file.mirror != 0 ? "; a symmetric file lists one triangle" : "");
    }
    return repeat == -1 ? MNQP_OK : error_memory(error);
}
