/* The columns that a problem names. */
#include "read/table/layout.h"

static int count_matches(const table_layout *layout, const char *word, int *column)
{
    int matches = 0;
    for (int j = 0; j < layout->width; j++) {
        if (span_equals(layout_heading(layout, j), span_of(word))) {
            *column = j;
            matches++;
        }
    }
    return matches;
}

static long header_line(const table_layout *layout)
{
    return layout->header < 0 ? 0 : layout_line(layout, layout->header);
}

mnqp_code layout_find_heading(const table_layout *layout, const char *word, int *column)
{
    int matches = count_matches(layout, word, column);
    return matches == 1
               ? MNQP_OK
               : error_at(layout->error, layout->path, header_line(layout), 0, "'%.*s' heads %s%s",
                          SHOW(span_of(word)), matches > 1 ? "several columns" : "no column",
                          layout->header < 0 ? ", for the table has no header" : "");
}

mnqp_code layout_find_column(const table_layout *layout, const char *key, const char *word,
                             int *column)
{
    int matches = count_matches(layout, word, column), number = cell_whole(span_of(word));
    if (matches == 0 && number >= 1 && number <= layout->width) {
        *column = number - 1;
        return MNQP_OK;
    }
    return matches == 1 ? MNQP_OK
                        : error_at(layout->error, layout->path, header_line(layout), 0,
                                   "%s: '%.*s' %s", key, SHOW(span_of(word)),
                                   matches > 1 ? "heads several columns"
                                               : "is neither a heading nor a column's number");
}
