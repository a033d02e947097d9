#include "read/table/headed.h"

/* The header may stand under so many lines of titles. */
enum { MOST_TITLES = 20 };

static bool has_headings(const record_list *list, int row, const char *const headings[],
                         int columns[])
{
    bool found = true;
    for (int k = 0; found && headings[k] != NULL; k++) {
        columns[k] = 0;
        while (columns[k] < list->records[row].width &&
               !span_is_keyword(records_cell(list, row, columns[k]), headings[k])) {
            columns[k]++;
        }
        found = columns[k] < list->records[row].width;
    }
    return found;
}

static int find_header(const record_list *list, const char *const headings[], int columns[])
{
    for (int row = 0; row < list->count && row <= MOST_TITLES; row++) {
        if (has_headings(list, row, headings, columns)) {
            return row;
        }
    }
    return -1;
}

/* Names such as a|b can suggest a separator that the header does not have, so each usual one is
 * tried in turn. */
static mnqp_code split_by_header(table_layout *layout, text_span text, const char *const headings[],
                                 int columns[])
{
    for (const char *separator = ",;\t"; *separator != '\0' && layout->header < 0; separator++) {
        record_list list;
        mnqp_code code = records_split(&list, text, *separator, "", NULL);
        layout->header = code == MNQP_OK ? find_header(&list, headings, columns) : -1;
        records_free(layout->header < 0 ? &list : &layout->list);
        layout->list = layout->header < 0 ? layout->list : list;
        TRY(code == MNQP_ERROR_MEMORY ? error_memory(layout->error) : MNQP_OK);
    }
    return MNQP_OK;
}

static mnqp_code check_records(const table_layout *layout, const char *const headings[],
                               const int columns[])
{
    for (int j = 0; j < layout->width; j++) {
        for (int k = 0; headings[k] != NULL; k++) {
            if (j != columns[k] && span_is_keyword(layout_heading(layout, j), headings[k])) {
                return error_at(layout->error, layout->path, layout_line(layout, layout->header), 0,
                                "two columns are headed '%.*s'", SHOW(layout_heading(layout, j)));
            }
        }
    }
    for (int row = layout->first; row < layout->list.count; row++) {
        if (layout->list.records[row].width > layout->width) {
            return error_at(layout->error, layout->path, layout_line(layout, row), 0,
                            "the line has more cells than there are headings; a name or a number "
                            "that holds the separator needs quotes");
        }
    }
    return MNQP_OK;
}

mnqp_code headed_open(table_layout *layout, text_span text, const char *const headings[],
                      int columns[])
{
    mnqp_code code =
        records_split(&layout->list, text, SEPARATOR_UNKNOWN, layout->path, layout->error);
    layout->upper_header = -1;
    layout->header = code == MNQP_OK ? find_header(&layout->list, headings, columns) : -1;
    TRY(code == MNQP_ERROR_MEMORY ? code : split_by_header(layout, text, headings, columns));
    layout->first = layout->header + 1;
    if (layout->header < 0) {
        return code;
    }
    layout->width = layout->list.records[layout->header].width;
    return check_records(layout, headings, columns);
}
