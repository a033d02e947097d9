#include "read/scenario_table.h"

#include "read/table/headed.h"

static const char *const WORDS[] = {"SCENARIO", "CHANGE", "NAME", "VALUE", NULL};

text_span scenario_table_cell(const scenario_table *table, int row, scenario_heading heading)
{
    return layout_cell(&table->layout, row, table->column[heading]);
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

static void warn_of_unused(const table_layout *layout)
{
    if (layout->header > 0) {
        layout_warn(layout, layout->header, "what stands above the headings is taken as a title");
    }
    for (int column = 0; column < layout->width; column++) {
        text_span heading = layout_heading(layout, column);
        if (!span_is_any_keyword(heading, WORDS)) {
            layout_warn(layout, layout->header, "the column '%.*s' is not used", SHOW(heading));
        }
    }
}

mnqp_code scenario_table_value(const scenario_table *table, int row, double *value)
{
    const table_layout *layout = &table->layout;
    return scenario_table_cell(table, row, HEADING_VALUE).length > 0
               ? numbers_read(&table->numbers, row, table->column[HEADING_VALUE], value)
               : error_at(layout->error, layout->path, layout_line(layout, row), 0,
                          "the value is missing; inf or -inf stands for no limit");
}

mnqp_code scenario_table_open(scenario_table *table, text_span text)
{
    table_layout *layout = &table->layout;
    layout->style.keyless = true;
    TRY(headed_open(layout, text, WORDS, table->column));
    if (layout->header < 0) {
        return error_at(layout->error, layout->path, 1, 0,
                        "expected a table with the headings scenario, change, name and value");
    }
    warn_of_unused(layout);
    if (layout->first == layout->list.count) {
        return error_at(layout->error, layout->path, layout_line(layout, layout->header), 0,
                        "no scenario follows the headings");
    }
    table->numbers.layout = layout;
    TRY(numbers_settle_column(&table->numbers, table->column[HEADING_VALUE]));
    table->buffer = POOL_ARRAY(&table->pool, char, text.length);
    return table->buffer == NULL ? error_memory(layout->error) : MNQP_OK;
}

void scenario_table_free(scenario_table *table)
{
    records_free(&table->layout.list);
    pool_release(&table->pool);
}
