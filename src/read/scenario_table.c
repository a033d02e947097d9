#include "read/scenario_table.h"

#include "model/options.h"

/* The header may stand under so many lines of titles. */
enum { MOST_TITLES = 20 };

static const char *const WORDS[HEADINGS] = {"SCENARIO", "CHANGE", "NAME", "VALUE"};

long scenario_table_line(const scenario_table *table, int row)
{
    return table->list.records[row].line - table->added_lines;
}

text_span scenario_table_cell(const scenario_table *table, int row, scenario_heading heading)
{
    return records_cell(&table->list, row, table->column[heading]);
}

text_span scenario_table_name(const scenario_table *table, int row, scenario_heading heading)
{
    text_span cell = scenario_table_cell(table, row, heading);
    size_t length = 0;
    for (size_t at = 0; at < cell.length; at++) {
        table->buffer[length++] = cell.text[at];
        at += cell.text[at] == '"' && at + 1 < cell.length && cell.text[at + 1] == '"';
    }
    return (text_span){table->buffer, length};
}

static scenario_heading heading_of(text_span cell)
{
    scenario_heading heading = HEADING_SCENARIO;
    while (heading < HEADINGS && !span_is_keyword(cell, WORDS[heading])) {
        heading++;
    }
    return heading;
}

static bool is_header(scenario_table *table, int row)
{
    unsigned found = 0;
    for (int column = table->list.records[row].width - 1; column >= 0; column--) {
        scenario_heading heading = heading_of(records_cell(&table->list, row, column));
        if (heading < HEADINGS) {
            table->column[heading] = column;
            found |= 1U << heading;
        }
    }
    return found == (1U << HEADINGS) - 1;
}

static bool find_header(scenario_table *table)
{
    for (int row = 0; row < table->list.count && row <= MOST_TITLES; row++) {
        if (is_header(table, row)) {
            table->header = row;
            return true;
        }
    }
    return false;
}

/* Names such as a|b can suggest a separator that the header does not have. Then each usual one is
 * declared in turn, as a spreadsheet would, on a line before the text. */
static mnqp_code split_by_header(scenario_table *table, text_span text)
{
    static const char DECLARATION[] = "sep=,\n";
    enum { ADDED = sizeof DECLARATION - 1 };
    TRY(records_split(&table->list, text.text, text.length, table->path, table->error));
    if (find_header(table)) {
        return MNQP_OK;
    }
    char *declared = POOL_ARRAY(&table->pool, char, ADDED + text.length + 1);
    TRY(declared == NULL ? error_memory(table->error) : MNQP_OK);
    memcpy(declared, DECLARATION, ADDED);
    memcpy(declared + ADDED, text.text, text.length);
    table->added_lines = 1;
    for (const char *separator = ",;\t"; *separator != '\0'; separator++) {
        declared[ADDED - 2] = *separator;
        records_free(&table->list);
        mnqp_code code = records_split(&table->list, declared, ADDED + text.length, "", NULL);
        TRY(code == MNQP_ERROR_MEMORY ? error_memory(table->error) : MNQP_OK);
        if (code == MNQP_OK && find_header(table)) {
            return MNQP_OK;
        }
    }
    return error_at(table->error, table->path, 1, 0,
                    "expected a table with the headings scenario, change, name and value");
}

static mnqp_code check_headings(const scenario_table *table)
{
    const record_list *list = &table->list;
    long line = scenario_table_line(table, table->header);
    if (table->header > 0) {
        options_log(table->options, MNQP_LOG_WARNING,
                    "%s:%ld: what stands above the headings is taken as a title", table->path,
                    line);
    }
    for (int column = 0; column < list->records[table->header].width; column++) {
        text_span cell = records_cell(list, table->header, column);
        scenario_heading heading = heading_of(cell);
        if (heading == HEADINGS) {
            options_log(table->options, MNQP_LOG_WARNING, "%s:%ld: the column '%.*s' is not used",
                        table->path, line, SHOW(cell));
        } else if (table->column[heading] != column) {
            return error_at(table->error, table->path, line, 0, "two columns are headed '%.*s'",
                            SHOW(cell));
        }
    }
    return table->header + 1 < list->count
               ? MNQP_OK
               : error_at(table->error, table->path, line, 0, "no scenario follows the headings");
}

static mnqp_code check_widths(const scenario_table *table)
{
    const record *records = table->list.records;
    for (int row = table->header + 1; row < table->list.count; row++) {
        if (records[row].width > records[table->header].width) {
            return error_at(table->error, table->path, scenario_table_line(table, row), 0,
                            "the line has more cells than there are headings; a name or a number "
                            "that holds the separator needs quotes");
        }
    }
    return MNQP_OK;
}

static bool shows_mark(text_span cell, decimal_mark mark)
{
    double value = 0;
    decimal_mark other = mark == DECIMAL_COMMA ? DECIMAL_POINT : DECIMAL_COMMA;
    return cell_number(cell, mark, false, &value) && !cell_number(cell, other, true, &value);
}

/* The first value such as 0,5 or 0.5 decides. Without one, 1.234 and 1,234 may each be a thousand,
 * and are read only with the mark that goes with the separator: the comma with semicolons. */
static decimal_mark find_mark(const scenario_table *table)
{
    for (int row = table->header + 1; row < table->list.count; row++) {
        text_span cell = scenario_table_cell(table, row, HEADING_VALUE);
        if (shows_mark(cell, DECIMAL_POINT) || shows_mark(cell, DECIMAL_COMMA)) {
            return shows_mark(cell, DECIMAL_POINT) ? DECIMAL_POINT : DECIMAL_COMMA;
        }
    }
    return table->list.separator == ';' ? DECIMAL_COMMA : DECIMAL_POINT;
}

mnqp_code scenario_table_value(const scenario_table *table, int row, double *value)
{
    text_span cell = scenario_table_cell(table, row, HEADING_VALUE);
    long line = scenario_table_line(table, row);
    if (cell.length == 0) {
        return error_at(table->error, table->path, line, 0,
                        "the value is missing; inf or -inf stands for no limit");
    }
    return cell_number(cell, table->mark, false, value)
               ? MNQP_OK
               : error_at(table->error, table->path, line, 0,
                          "the value is '%.*s', not a number with a decimal %s and no separator of "
                          "thousands",
                          SHOW(cell), table->mark == DECIMAL_COMMA ? "comma" : "point");
}

mnqp_code scenario_table_open(scenario_table *table, text_span text)
{
    TRY(split_by_header(table, text));
    TRY(check_headings(table));
    TRY(check_widths(table));
    table->mark = find_mark(table);
    table->buffer = POOL_ARRAY(&table->pool, char, text.length);
    return table->buffer == NULL ? error_memory(table->error) : MNQP_OK;
}

void scenario_table_free(scenario_table *table)
{
    records_free(&table->list);
    pool_release(&table->pool);
}
