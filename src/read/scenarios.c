/* A table of scenarios: one change on each line, under the headings scenario, change, name and
 * value in any order. The lines of a scenario need not be together. */
#include "base/number.h"
#include "model/scenario.h"
#include "read/scenario_table.h"
#include "read/table/likeness.h"
#include "read/tally.h"
#include "read/text.h"

#include <math.h>
#include <stdlib.h>

struct mnqp_scenarios {
    memory_pool pool;
    name_table names;
    int *start; /* of each scenario's changes, and one past the last */
    mnqp_change *changes;
};

typedef struct {
    mnqp_change change;
    int scenario;
    long line;
} listed_change;

typedef struct {
    memory_pool pool;
    scenario_table table;
    const mnqp_problem *base;
    mnqp_scenarios *made;
    listed_change *listed;
    int count;
    warning_tally relative; /* values that may be meant as changes */
} scenario_reader;

/* A gross return, such as 105%, is no larger. */
static const double LARGEST_FRACTION = 2;

#define REFUSE(reader, row, ...)                                                                   \
    error_at((reader)->table.layout.error, (reader)->table.layout.path,                            \
             layout_line(&(reader)->table.layout, (row)), 0, __VA_ARGS__)

/* In either case, and with a blank or an underscore for the hyphen. */
static bool spells(text_span cell, const char *word)
{
    bool same = cell.length == strlen(word);
    for (size_t k = 0; same && k < cell.length; k++) {
        char letter = cell.text[k];
        same = letter == word[k] ||
               (word[k] == '-' ? letter == '_' || letter == ' ' : letter == word[k] - 'a' + 'A');
    }
    return same;
}

static mnqp_code read_kind(const scenario_reader *reader, int row, mnqp_data *which)
{
    text_span cell = scenario_table_cell(&reader->table, row, HEADING_CHANGE);
    for (*which = MNQP_COST; *which <= MNQP_WEIGHTS; ++*which) {
        if (spells(cell, change_word(*which))) {
            return MNQP_OK;
        }
    }
    return REFUSE(reader, row,
                  "the change is '%.*s', not lower, upper, cost, near, weight, row-lower or "
                  "row-upper",
                  SHOW(cell));
}

static int find_users(const mnqp_problem *base, bool of_row, text_span name)
{
    int index = span_find(of_row ? &base->row_names : &base->column_names, name);
    return index < (of_row ? base->user_rows : base->user_columns) ? index : -1;
}

static mnqp_code read_index(const scenario_reader *reader, int row, mnqp_change *change)
{
    text_span name = scenario_table_name(&reader->table, row, HEADING_NAME);
    bool of_row = change_is_of_row(change->which);
    change->index = find_users(reader->base, of_row, name);
    if (change->index >= 0) {
        return MNQP_OK;
    }
    const char *hint = of_row ? ", but such a variable, whose limits are lower and upper"
                              : ", but such a row, whose limits are row-lower and row-upper";
    return REFUSE(reader, row, "the problem has no %s '%.*s'%s", of_row ? "row" : "variable",
                  SHOW(name), find_users(reader->base, !of_row, name) >= 0 ? hint : "");
}

/* A scenario's name and empty cells change nothing: that is the base problem. A lone word is more
 * likely a footnote, or a line that was cut short. */
static bool is_bare(const scenario_table *table, int row)
{
    return table->layout.list.records[row].fields >= HEADINGS &&
           scenario_table_cell(table, row, HEADING_CHANGE).length == 0 &&
           scenario_table_cell(table, row, HEADING_NAME).length == 0 &&
           scenario_table_cell(table, row, HEADING_VALUE).length == 0;
}

/* A value replaces the base's, but a sign or a percentage may be meant as a change of it. Beside a
 * base that is itself a fraction, as a return is, a percentage is at least plausible. */
static mnqp_code doubt_value(scenario_reader *reader, int row, mnqp_change change)
{
    text_span cell = scenario_table_cell(&reader->table, row, HEADING_VALUE);
    double base = problem_data(reader->base, change.which)[change.index];
    bool percent = cell.text[cell.length - 1] == '%', plus = cell.text[0] == '+';
    bool has_sign = plus || change.value < 0;
    double size = isfinite(base) ? fabs(base) : 0;
    if (percent && has_sign && size > LARGEST_FRACTION) {
        char stated[NUMBER_SIZE];
        return REFUSE(reader, row,
                      "the value '%.*s' looks like a change from the base's %s, but a value "
                      "replaces it; write the new number",
                      SHOW(cell), number_format(base, stated));
    }
    if ((percent && (has_sign || size > LARGEST_FRACTION)) ||
        (plus && size > 0 && isfinite(change.value))) {
        tally_note(&reader->relative, (int)layout_line(&reader->table.layout, row), cell);
    }
    return MNQP_OK;
}

static mnqp_code read_line(scenario_reader *reader, int row)
{
    const scenario_table *table = &reader->table;
    text_span name = scenario_table_name(table, row, HEADING_SCENARIO);
    if (name.length == 0) {
        return REFUSE(reader, row, "the line names no scenario");
    }
    bool added = false;
    listed_change *listed = &reader->listed[reader->count];
    listed->line = layout_line(&table->layout, row);
    listed->scenario = names_intern(&reader->made->names, name.text, name.length, &added);
    if (listed->scenario < 0 || is_bare(table, row)) {
        return listed->scenario < 0 ? error_memory(table->layout.error) : MNQP_OK;
    }
    TRY(read_kind(reader, row, &listed->change.which));
    TRY(read_index(reader, row, &listed->change));
    TRY(scenario_table_value(table, row, &listed->change.value));
    TRY(doubt_value(reader, row, listed->change));
    mnqp_error cause;
    reader->count++;
    return problem_validate_change(reader->base, listed->change, &cause) == MNQP_OK
               ? MNQP_OK
               : REFUSE(reader, row, "%s", cause.message);
}

static int compare_listed(const void *first, const void *second)
{
    const listed_change *a = first, *b = second;
    int order = a->scenario != b->scenario ? a->scenario - b->scenario
                                           : change_compare(&a->change, &b->change);
    return order != 0 ? order : (a->line > b->line) - (a->line < b->line);
}

static mnqp_code gather(const scenario_reader *reader)
{
    mnqp_scenarios *made = reader->made;
    qsort(reader->listed, (size_t)reader->count, sizeof *reader->listed, compare_listed);
    made->start = POOL_ARRAY(&made->pool, int, made->names.count + 1);
    made->changes = POOL_ARRAY(&made->pool, mnqp_change, reader->count);
    TRY(made->pool.failed ? error_memory(reader->table.layout.error) : MNQP_OK);
    for (int k = 0; k < reader->count; k++) {
        const listed_change *listed = &reader->listed[k];
        const mnqp_change *change = &listed->change;
        if (k > 0 && listed[-1].scenario == listed->scenario &&
            change_compare(&listed[-1].change, change) == 0) {
            return error_at(reader->table.layout.error, reader->table.layout.path, listed->line, 0,
                            "the scenario '%.120s' has set %s of '%.120s' already, on line %ld",
                            names_get(&made->names, listed->scenario), change_word(change->which),
                            names_get(change_names(reader->base, change->which), change->index),
                            listed[-1].line);
        }
        made->changes[k] = *change;
        made->start[listed->scenario + 1]++;
    }
    for (int k = 0; k < made->names.count; k++) {
        made->start[k + 1] += made->start[k];
    }
    return MNQP_OK;
}

/* A slip in one line would otherwise split a scenario in silence. */
static mnqp_code doubt_names(const scenario_reader *reader)
{
    const table_layout *layout = &reader->table.layout;
    const name_table *names = &reader->made->names;
    int first = -1, second = -1;
    TRY(likeness_find(names, &first, &second) ? MNQP_OK : error_memory(layout->error));
    if (first >= 0) {
        options_log(layout->style.options, MNQP_LOG_WARNING,
                    "%s: '%.*s' and '%.*s' are two scenarios, though their names look like one",
                    layout->path, SHOW(span_of(names_get(names, first))),
                    SHOW(span_of(names_get(names, second))));
    }
    return MNQP_OK;
}

static mnqp_code read_table(scenario_reader *reader, text_span text)
{
    scenario_table *table = &reader->table;
    TRY(scenario_table_open(table, text));
    reader->made = calloc(1, sizeof *reader->made);
    reader->listed = POOL_ARRAY(&reader->pool, listed_change, table->layout.list.count);
    TRY(reader->made == NULL || reader->listed == NULL ? error_memory(table->layout.error)
                                                       : MNQP_OK);
    for (int row = table->layout.first; row < table->layout.list.count; row++) {
        TRY(read_line(reader, row));
    }
    tally_send(
        &reader->relative,
        (warning_wording){"the value", "replaces the base's, and is no change or share of it"},
        table->layout.path, table->layout.style.options);
    TRY(doubt_names(reader));
    return gather(reader);
}

/* Frees the text. */
static mnqp_code read_text(text_buffer *text, const char *path, const mnqp_problem *base,
                           const mnqp_options *options, mnqp_scenarios **scenarios,
                           mnqp_error *error)
{
    scenario_reader reader = {
        .table.layout = {.path = path, .error = error, .style.options = options}, .base = base};
    text_warn_of_guess(text, path, options);
    mnqp_code code = read_table(&reader, (text_span){text->bytes, text->length});
    if (code == MNQP_OK) {
        *scenarios = reader.made;
    } else {
        mnqp_scenarios_free(reader.made);
    }
    scenario_table_free(&reader.table);
    pool_release(&reader.pool);
    text_free(text);
    return code;
}

mnqp_code mnqp_scenarios_read(const char *path, const mnqp_problem *base,
                              const mnqp_options *options, mnqp_scenarios **scenarios,
                              mnqp_error *error)
{
    text_buffer text;
    *scenarios = NULL;
    TRY(text_load(path, &text, error));
    return read_text(&text, path, base, options, scenarios, error);
}

mnqp_code mnqp_scenarios_parse(const void *bytes, size_t length, const char *path,
                               const mnqp_problem *base, const mnqp_options *options,
                               mnqp_scenarios **scenarios, mnqp_error *error)
{
    text_buffer text;
    *scenarios = NULL;
    TRY(text_from_bytes(bytes, length, path, &text, error));
    return read_text(&text, path, base, options, scenarios, error);
}

void mnqp_scenarios_free(mnqp_scenarios *scenarios)
{
    if (scenarios != NULL) {
        names_free(&scenarios->names);
        pool_release(&scenarios->pool);
        free(scenarios);
    }
}

int mnqp_scenarios_count(const mnqp_scenarios *scenarios)
{
    return scenarios->names.count;
}

const char *mnqp_scenarios_name(const mnqp_scenarios *scenarios, int index)
{
    return index >= 0 && index < scenarios->names.count ? names_get(&scenarios->names, index)
                                                        : NULL;
}

const mnqp_change *mnqp_scenarios_changes(const mnqp_scenarios *scenarios, int index, int *count)
{
    bool exists = index >= 0 && index < scenarios->names.count;
    *count = exists ? scenarios->start[index + 1] - scenarios->start[index] : 0;
    return exists ? scenarios->changes + scenarios->start[index] : NULL;
}
