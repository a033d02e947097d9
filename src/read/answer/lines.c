#include "read/answer/lines.h"

#include "base/error.h"
#include "base/number.h"
#include "read/answer/series.h"

#include <math.h>
#include <stdlib.h>

/* A header may stand under so many lines of titles. */
enum { MOST_TITLE_LINES = 20 };

typedef struct {
    named_vector *vector;
    const char *path;
    mnqp_error *error;
    char *buffer; /* as long as the text, for the name in hand */
} line_reader;

/* Undoes the \xNN of the writers, which stands only for a byte that is not a visible ASCII
 * character, or for '#'. `out` may be the name's own place. */
static text_span unescape(text_span name, char *out)
{
    size_t length = 0;
    while (name.length > 0) {
        uint32_t byte = 0;
        bool escaped = name.length >= 4 && span_starts_with(name, "\\x") &&
                       number_parse_hex(name.text + 2, 2, &byte) &&
                       (byte <= ' ' || byte == '#' || byte > '~');
        out[length++] = (char)(escaped ? (char)byte : name.text[0]);
        name = span_after(name, escaped ? 4 : 1);
    }
    return (text_span){out, length};
}

/* A backslash is written as it is, so a name that the problem has is taken literally. */
static mnqp_code give(const line_reader *reader, long line, text_span name, double value)
{
    if (memchr(name.text, '\\', name.length) != NULL &&
        span_find(reader->vector->names, name) < 0) {
        name = unescape(name, reader->buffer);
    }
    mnqp_error cause;
    mnqp_code code = named_give(reader->vector, name, value, &cause);
    if (code == MNQP_ERROR_INPUT) {
        return error_at(reader->error, reader->path, line, 0, "%s", cause.message);
    }
    return code == MNQP_OK ? MNQP_OK : error_memory(reader->error);
}

/* The value is the last word of a trimmed line, and the name is all before it. */
static bool split_sol_line(text_span line, text_span *name, double *value)
{
    size_t cut = line.length;
    while (cut > 0 && !span_is_space(line.text[cut - 1])) {
        cut--;
    }
    *name = span_trim((text_span){line.text, cut});
    return cut > 0 && number_parse(line.text + cut, line.length - cut, value) && isfinite(*value);
}

/* Takes the next line that is neither blank nor a comment; false if there is none. */
static bool take_line(text_span *rest, char line_end, text_span *line, long *number)
{
    while (rest->length > 0) {
        *line = span_trim(span_take_until(rest, line_end));
        ++*number;
        if (line->length > 0 && line->text[0] != '#') {
            return true;
        }
    }
    return false;
}

static mnqp_code read_sol(const line_reader *reader, text_span text)
{
    char line_end = span_line_end(text);
    text_span line;
    long number = 0;
    while (take_line(&text, line_end, &line, &number)) {
        text_span name;
        double value = 0;
        if (!split_sol_line(line, &name, &value)) {
            return error_at(reader->error, reader->path, number, 0,
                            "expected a name and a finite number, not '%.*s'", SHOW(line));
        }
        TRY(give(reader, number, name, value));
    }
    return MNQP_OK;
}

/* A line of sol ends in a blank and a number, which a header of CSV does not. */
static bool is_sol(text_span text, const name_table *names)
{
    bool has_comment = span_starts_with(text, "# ");
    char line_end = span_line_end(text);
    text_span line;
    long number = 0;
    text_span name;
    double value = 0;
    if (!take_line(&text, line_end, &line, &number)) {
        return true;
    }
    if (!split_sol_line(line, &name, &value)) {
        return false;
    }
    if (has_comment || span_find(names, name) >= 0) {
        return true;
    }
    /* An unknown name, or a title that ends in a number: the next line tells. */
    bool padded_cell = strchr(",;", name.text[name.length - 1]) != NULL;
    return !padded_cell &&
           (!take_line(&text, line_end, &line, &number) || split_sol_line(line, &name, &value));
}

typedef struct {
    record_list list;
    int first, name, value; /* the first record of data, and the two columns */
    long added_lines;
} value_table;

static int find_heading(const record_list *list, int row, const char *heading)
{
    for (int column = 0; column < list->records[row].width; column++) {
        if (span_is_keyword(records_cell(list, row, column), heading)) {
            return column;
        }
    }
    return -1;
}

static bool find_columns(value_table *table)
{
    const record_list *list = &table->list;
    for (int row = 0; row < list->count && row <= MOST_TITLE_LINES; row++) {
        table->name = find_heading(list, row, "NAME");
        table->value = find_heading(list, row, "VALUE");
        table->first = row + 1;
        if (table->name >= 0 && table->value >= 0) {
            return true;
        }
    }
    table->first = table->name = 0;
    table->value = 1;
    return false;
}

static mnqp_code require_pairs(const line_reader *reader, const record_list *list)
{
    for (int row = 0; row < list->count; row++) {
        if (list->records[row].width != 2) {
            return error_at(reader->error, reader->path, list->records[row].line, 0,
                            "expected a name and a number, or a table with the headings name and "
                            "value");
        }
    }
    return MNQP_OK;
}

/* 1,234 is a fraction beside semicolons; elsewhere it takes a cell such as 0,5 to show that. */
static decimal_mark find_mark(const value_table *table)
{
    for (int row = table->first; row < table->list.count; row++) {
        text_span cell = records_cell(&table->list, row, table->value);
        double value = 0;
        if (memchr(cell.text, ',', cell.length) != NULL &&
            cell_number(cell, DECIMAL_COMMA, false, &value) &&
            (table->list.separator == ';' || !cell_number(cell, DECIMAL_POINT, true, &value))) {
            return DECIMAL_COMMA;
        }
    }
    return DECIMAL_POINT;
}

/* The name in a cell. Within quotes, blanks at its ends count and a doubled quote is one. */
static text_span unquote(const line_reader *reader, text_span cell, const char *record_start)
{
    const char *at = cell.text;
    const char *end = at + cell.length;
    while (at > record_start && at[-1] == ' ') {
        at--;
    }
    if (at == record_start || at[-1] != '"') {
        return cell;
    }
    end += strspn(end, " ");
    size_t length = 0;
    for (; at < end; at += *at == '"' ? 2 : 1) {
        reader->buffer[length++] = *at;
    }
    return (text_span){reader->buffer, length};
}

static mnqp_code give_record(const line_reader *reader, const value_table *table, int row,
                             decimal_mark mark)
{
    const record *from = &table->list.records[row];
    long line = from->line - table->added_lines;
    text_span name = records_cell(&table->list, row, table->name);
    text_span cell = records_cell(&table->list, row, table->value);
    double value = 0;
    if (name.length == 0 && cell.length == 0) {
        return MNQP_OK; /* the row of an answer that has no point */
    }
    if (!cell_number(cell, mark, false, &value) || !isfinite(value)) {
        return error_at(reader->error, reader->path, line, 0,
                        "the value of '%.*s' is '%.*s', not a finite number with a decimal %s",
                        SHOW(name), SHOW(cell), mark == DECIMAL_COMMA ? "comma" : "point");
    }
    if (name.length > 0) {
        name = unquote(reader, name, from->start);
    }
    if (span_starts_with(name, "'")) { /* the guard against formulas */
        name = span_after(name, 1);
    }
    return give(reader, line, name, value);
}

static mnqp_code give_records(const line_reader *reader, value_table *table, text_span text)
{
    if (!find_columns(table)) {
        if (series_is_meant(&table->list, reader->vector)) {
            return series_give_values(reader->vector, &table->list, text, reader->path,
                                      reader->error);
        }
        TRY(require_pairs(reader, &table->list));
    }
    decimal_mark mark = find_mark(table);
    for (int row = table->first; row < table->list.count; row++) {
        TRY(give_record(reader, table, row, mark));
    }
    return MNQP_OK;
}

static mnqp_code read_csv(const line_reader *reader, text_span text, long added_lines)
{
    value_table table = {.added_lines = added_lines};
    mnqp_code code =
        records_split(&table.list, text.text, text.length, reader->path, reader->error);
    if (code == MNQP_OK) {
        code = give_records(reader, &table, text);
    }
    records_free(&table.list);
    return code;
}

/* In our own CSV the separator is known, and names such as a|b must not suggest another. It is
 * declared as a spreadsheet would, on a line before the header. */
static mnqp_code read_own_csv(const line_reader *reader, text_span text)
{
    static const char DECLARATION[] = "sep=,\n";
    size_t added = sizeof DECLARATION - 1;
    char *declared = malloc(added + text.length + 1);
    if (declared == NULL) {
        return error_memory(reader->error);
    }
    memcpy(declared, DECLARATION, added);
    memcpy(declared + added, text.text, text.length + 1);
    mnqp_code code = read_csv(reader, (text_span){declared, added + text.length}, 1);
    free(declared);
    return code;
}

mnqp_code lines_give_values(named_vector *vector, text_span text, const char *path,
                            mnqp_error *error)
{
    line_reader reader = {vector, path, error, malloc(text.length + 1)};
    mnqp_code code = MNQP_OK;
    if (reader.buffer == NULL) {
        code = error_memory(error);
    } else if (span_starts_with(text, "name,value")) {
        code = read_own_csv(&reader, text);
    } else {
        code = is_sol(text, vector->names) ? read_sol(&reader, text) : read_csv(&reader, text, 0);
    }
    free(reader.buffer);
    return code;
}
