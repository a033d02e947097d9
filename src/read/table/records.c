#include "read/table/records.h"

#include <string.h>

#include "base/error.h"
#include "base/grow.h"

typedef struct {
    const char *at, *end;
    long line;
    record_list *list;
    size_t cell_count, cell_capacity, record_capacity;
    const char *path;
    mnqp_error *error;
} scanner;

static bool at_line_end(const scanner *scan)
{
    return scan->at == scan->end || *scan->at == '\n' || *scan->at == '\r';
}

static void pass_line_end(scanner *scan)
{
    if (scan->at < scan->end) {
        bool pair = scan->end - scan->at > 1 && scan->at[0] == '\r' && scan->at[1] == '\n';
        scan->at += pair ? 2 : 1;
        scan->line++;
    }
}

/* In order of preference: a decimal comma occurs beside the first two, a blank beside any. */
static const char SEPARATORS[] = "\t;|, ";
enum { SEPARATOR_COUNT = sizeof SEPARATORS - 1, SAMPLED_LINES = 1000 };

/* Marks the separators that the line holds outside quotes. True if it also holds a digit. */
static bool survey_line(scanner *scan, bool holds[SEPARATOR_COUNT])
{
    bool quoted = false, digit = false;
    char previous = ','; /* the last byte that is not blank */
    char blank = '\0';   /* the blank since then; a tab counts before a space */
    for (; !at_line_end(scan); scan->at++) {
        char byte = *scan->at;
        if (!quoted && (byte == ' ' || byte == '\t')) {
            blank = (char)(blank == '\t' ? blank : byte);
            continue;
        }
        bool starts_number = strchr("0123456789+-.", byte) != NULL;
        bool is_padding = strchr(",;|", previous) != NULL || strchr(";|", byte) != NULL;
        for (int k = 0; k < SEPARATOR_COUNT; k++) {
            bool by_blank =
                SEPARATORS[k] == blank && !is_padding && (blank == '\t' || starts_number);
            holds[k] = holds[k] || by_blank || (!quoted && SEPARATORS[k] == byte);
        }
        digit = digit || (byte >= '0' && byte <= '9');
        quoted = quoted != (byte == '"');
        previous = byte;
        blank = '\0';
    }
    pass_line_end(scan);
    return digit;
}

/* The first separator that at least half of the lines with digits hold. */
static char find_separator(scanner scan)
{
    int lines = 0, votes[SEPARATOR_COUNT] = {0};
    while (scan.at < scan.end && lines < SAMPLED_LINES) {
        bool holds[SEPARATOR_COUNT] = {false};
        if (survey_line(&scan, holds)) {
            lines++;
            for (int k = 0; k < SEPARATOR_COUNT; k++) {
                votes[k] += holds[k];
            }
        }
    }
    for (int k = 0; k < SEPARATOR_COUNT; k++) {
        if (votes[k] > 0 && 2 * votes[k] >= lines) {
            return SEPARATORS[k];
        }
    }
    return ',';
}

/* Excel names the separator in a first line such as "sep=;". */
static char take_separator(scanner *scan)
{
    scanner rest = *scan;
    if (scan->end - scan->at >= 5 && span_is_keyword((text_span){scan->at, 4}, "SEP=")) {
        char named = scan->at[4];
        rest.at += 5;
        if (at_line_end(&rest) && named != '\n' && named != '\r' && named != '"') {
            *scan = rest;
            return named;
        }
    }
    return find_separator(*scan);
}

static bool at_cell_end(const scanner *scan)
{
    char separator = scan->list->separator;
    return at_line_end(scan) || *scan->at == separator || (separator == ' ' && *scan->at == '\t');
}

static void pass_padding(scanner *scan)
{
    while (scan->at < scan->end &&
           (*scan->at == ' ' || (*scan->at == '\t' && scan->list->separator != '\t'))) {
        scan->at++;
    }
}

static mnqp_code scan_quoted(scanner *scan, text_span *cell)
{
    long line = scan->line;
    const char *start = ++scan->at;
    while (scan->at < scan->end) {
        if (at_line_end(scan)) {
            pass_line_end(scan);
        } else if (*scan->at++ == '"') {
            if (scan->at == scan->end || *scan->at != '"') {
                *cell = (text_span){start, (size_t)(scan->at - 1 - start)};
                return MNQP_OK;
            }
            scan->at++;
        }
    }
    return error_at(scan->error, scan->path, line, 0, "a quote is never closed");
}

/* Leaves the scanner on the separator or the end of the line. A cell with more text after its
 * closing quote is taken whole, as it stands. */
static mnqp_code scan_cell(scanner *scan, text_span *cell)
{
    pass_padding(scan);
    const char *start = scan->at;
    if (scan->at < scan->end && *scan->at == '"') {
        TRY(scan_quoted(scan, cell));
        if (scan->list->separator != ' ') {
            pass_padding(scan);
        }
        if (at_cell_end(scan)) {
            return MNQP_OK;
        }
    }
    while (!at_cell_end(scan)) {
        scan->at++;
    }
    *cell = (text_span){start, (size_t)(scan->at - start)};
    return MNQP_OK;
}

static mnqp_code scan_record(scanner *scan)
{
    record_list *list = scan->list;
    record made = {
        .start = scan->at, .line = scan->line, .first = scan->cell_count, .place = list->places++};
    for (bool more = true; more; scan->at += more) {
        text_span cell = {0};
        TRY(scan_cell(scan, &cell));
        text_span *cells =
            grow_array(list->cells, &scan->cell_capacity, scan->cell_count + 1, sizeof *cells);
        if (cells == NULL) {
            return error_memory(scan->error);
        }
        list->cells = cells;
        cell = cells[scan->cell_count++] = cell_trim(cell);
        made.width = cell.length > 0 ? (int)(scan->cell_count - made.first) : made.width;
        made.fields++;
        more = !at_line_end(scan);
    }
    pass_line_end(scan);
    scan->cell_count = made.first + (size_t)made.width;
    if (made.width == 0) {
        return MNQP_OK;
    }
    record *records =
        grow_array(list->records, &scan->record_capacity, (size_t)list->count + 1, sizeof *records);
    if (records == NULL) {
        return error_memory(scan->error);
    }
    list->records = records;
    records[list->count++] = made;
    return MNQP_OK;
}

static mnqp_code drop_empty_columns(record_list *list, mnqp_error *error)
{
    int widest = 0;
    for (int i = 0; i < list->count; i++) {
        widest = list->records[i].width > widest ? list->records[i].width : widest;
    }
    bool *used = calloc((size_t)widest + 1, sizeof *used);
    if (used == NULL) {
        return error_memory(error);
    }
    for (int i = 0; i < list->count; i++) {
        for (int j = 0; j < list->records[i].width; j++) {
            used[j] = used[j] || records_cell(list, i, j).length > 0;
        }
    }
    for (int i = 0; i < list->count; i++) {
        text_span *cells = list->cells + list->records[i].first;
        int kept = 0;
        for (int j = 0; j < list->records[i].width; j++) {
            cells[kept] = cells[j];
            kept += used[j];
        }
        list->records[i].width = kept;
    }
    free(used);
    return MNQP_OK;
}

mnqp_code records_split(record_list *list, text_span text, char separator, const char *path,
                        mnqp_error *error)
{
    *list = (record_list){0};
    scanner scan = {.at = text.text,
                    .end = text.text + text.length,
                    .line = 1,
                    .list = list,
                    .path = path,
                    .error = error};
    list->separator = separator;
    if (separator == SEPARATOR_UNKNOWN) {
        list->separator = take_separator(&scan);
    }
    while (scan.at < scan.end) {
        TRY(scan_record(&scan));
    }
    return drop_empty_columns(list, error);
}

void records_free(record_list *list)
{
    free(list->records);
    free(list->cells);
    *list = (record_list){0};
}

text_span records_cell(const record_list *list, int row, int column)
{
    const record *from = &list->records[row];
    return column < from->width ? list->cells[from->first + (size_t)column] : (text_span){"", 0};
}
