/* How the cells of a table are named, in errors, warnings and the model. */
#include "read/table/layout.h"

#include <stdarg.h>

#include "model/options.h"

const char *layout_name_column(const table_layout *layout, int column, char name[COLUMN_NAME_SIZE])
{
    text_span heading = layout_heading(layout, column);
    if (heading.length > 0) {
        snprintf(name, COLUMN_NAME_SIZE, "'%.*s'", SHOW(heading));
    } else {
        snprintf(name, COLUMN_NAME_SIZE, "%d", column + 1);
    }
    return name;
}

mnqp_code layout_refuse_cell(const table_layout *layout, int row, int column, const char *cause)
{
    text_span cell = layout_cell(layout, row, column);
    long place = 0;
    if (column < layout->list.records[row].width) {
        for (const char *at = layout->list.records[row].start; at < cell.text; at++) {
            place += ((unsigned char)*at & 0xC0U) != 0x80;
        }
        place++;
    }
    char name[COLUMN_NAME_SIZE];
    layout_name_column(layout, column, name);
    if (cell.length == 0) {
        return error_at(layout->error, layout->path, layout_line(layout, row), place,
                        "column %s: an empty cell %s", name, cause);
    }
    return error_at(layout->error, layout->path, layout_line(layout, row), place,
                    "column %s: '%.*s' %s", name, SHOW(cell), cause);
}

void layout_warn(const table_layout *layout, int row, const char *format, ...)
{
    char doubt[MNQP_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(doubt, sizeof doubt, format, arguments);
    va_end(arguments);
    options_log(layout->style.options, MNQP_LOG_WARNING, "%s:%ld: %s", layout->path,
                layout_line(layout, row), doubt);
}

const char *layout_copy_name(text_span cell, memory_pool *pool)
{
    char *name = POOL_ARRAY(pool, char, cell.length + 1);
    for (size_t from = 0, to = 0; name != NULL && from < cell.length; from++) {
        const char *at = cell.text + from;
        bool pair = from + 1 < cell.length &&
                    ((at[0] == '"' && at[1] == '"') || (at[0] == '\r' && at[1] == '\n'));
        name[to++] = (char)(*at == '\r' || *at == '\n' ? ' ' : *at);
        from += pair;
    }
    return name;
}
