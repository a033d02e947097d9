#include "read/answer/lines.h"

#include "base/error.h"
#include "base/number.h"
#include "read/answer/series.h"
#include "read/table/headed.h"
#include "read/table/numbers.h"

#include <math.h>
#include <stdlib.h>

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

enum { COLUMN_NAME, COLUMN_VALUE, COLUMNS };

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

static mnqp_code give_record(const line_reader *reader, const number_reader *numbers,
                             const int columns[], int row)
{
    const table_layout *layout = numbers->layout;
    const record *from = &layout->list.records[row];
    text_span name = layout_cell(layout, row, columns[COLUMN_NAME]);
    double value = 0;
    if (name.length == 0 && layout_cell(layout, row, columns[COLUMN_VALUE]).length == 0) {
        return MNQP_OK; /* the row of an answer that has no point */
    }
    TRY(numbers_read(numbers, row, columns[COLUMN_VALUE], &value));
    if (!isfinite(value)) {
        return layout_refuse_cell(layout, row, columns[COLUMN_VALUE], "must be finite");
    }
    if (name.length > 0) {
        name = unquote(reader, name, from->start);
    }
    if (span_starts_with(name, "'")) { /* the guard against formulas */
        name = span_after(name, 1);
    }
    return give(reader, from->line, name, value);
}

/* An answer may list the problem's rows too. */
static bool is_of_row(const table_layout *layout, int row)
{
    int last = layout->width - 1;
    return layout->header >= 0 && span_is_keyword(layout_heading(layout, last), "KIND") &&
           span_is_keyword(layout_cell(layout, row, last), "ROW");
}

static mnqp_code read_csv(const line_reader *reader, table_layout *layout, text_span text)
{
    static const char *const HEADINGS[] = {"NAME", "VALUE", NULL};
    int columns[COLUMNS];
    TRY(headed_open(layout, text, HEADINGS, columns));
    if (layout->header < 0) {
        if (series_is_meant(&layout->list, reader->vector)) {
            return series_give_values(reader->vector, layout, text);
        }
        TRY(require_pairs(reader, &layout->list));
        columns[COLUMN_NAME] = 0;
        columns[COLUMN_VALUE] = 1;
    }
    number_reader numbers = {.layout = layout};
    TRY(numbers_settle_column(&numbers, columns[COLUMN_VALUE]));
    for (int row = layout->first; row < layout->list.count; row++) {
        TRY(is_of_row(layout, row) ? MNQP_OK : give_record(reader, &numbers, columns, row));
    }
    return MNQP_OK;
}

mnqp_code lines_give_values(named_vector *vector, text_span text, const char *path,
                            const mnqp_options *options, mnqp_error *error)
{
    line_reader reader = {vector, path, error, malloc(text.length + 1)};
    if (reader.buffer == NULL) {
        return error_memory(error);
    }
    table_layout layout = {
        .path = path, .error = error, .style = {.keyless = true, .options = options}};
    bool sol = !span_starts_with(text, "name,value") && is_sol(text, vector->names);
    mnqp_code code = sol ? read_sol(&reader, text) : read_csv(&reader, &layout, text);
    records_free(&layout.list);
    free(reader.buffer);
    return code;
}
