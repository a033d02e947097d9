#include "read/table/sheet.h"

#include <stdlib.h>
#include <strings.h>

#include "base/error.h"
#include "model/options.h"

mnqp_code sheet_parse(sheet *table, const char *text, size_t length, const char *path,
                      sheet_style style, mnqp_error *error)
{
    static const char banner[] = "%%MatrixMarket";
    *table = (sheet){0};
    bool market = length >= sizeof banner - 1 && strncasecmp(text, banner, sizeof banner - 1) == 0;
    TRY(market ? sheet_parse_market(table, text, length, path, error)
               : sheet_parse_csv(table, text, length, path, style, error));
    return table->entries.failed ? error_memory(error) : MNQP_OK;
}

void sheet_free(sheet *table)
{
    triplets_free(&table->entries);
    pool_release(&table->pool);
    *table = (sheet){0};
}

void sheet_take_counting_as_header(sheet *table, const char *path, const mnqp_options *options)
{
    if (!table->counts_columns) {
        return;
    }
    options_log(options, MNQP_LOG_WARNING,
                "%s:%ld: the first row counts the columns from 0, and is read as the header that "
                "pandas writes",
                path, table->lines[0]);
    triplet_list *entries = &table->entries;
    int kept = 0;
    for (int k = 0; k < entries->count; k++) {
        if (entries->row[k] > 0) {
            entries->row[kept] = entries->row[k] - 1;
            entries->column[kept] = entries->column[k];
            entries->value[kept++] = entries->value[k];
        }
    }
    entries->count = kept;
    long top = *table->places++ + 1;
    table->rows--;
    table->place_count -= top;
    for (int i = 0; i < table->rows; i++) {
        table->places[i] -= top;
    }
    table->header_line = *table->lines++;
    table->labels = table->labels != NULL ? table->labels + 1 : NULL;
    table->counts_columns = false;
}

void sheet_doubt_counting(sheet *table, const char *path, const mnqp_options *options)
{
    if (table->counts_columns) {
        options_log(options, MNQP_LOG_WARNING,
                    "%s:%ld: the first row counts the columns from 0, and is read as numbers, "
                    "though it may be a header; give {file: ..., header: true} or header: false",
                    path, table->lines[0]);
    }
    table->counts_columns = false;
}

typedef struct {
    int row, column, index;
} position;

static int compare_positions(const void *left, const void *right)
{
    const position *a = left, *b = right;
    if (a->row != b->row) {
        return a->row - b->row;
    }
    return a->column != b->column ? a->column - b->column : a->index - b->index;
}

int triplets_find_repeat(const triplet_list *list)
{
    position *sorted = list->failed ? NULL : calloc((size_t)list->count + 1, sizeof *sorted);
    if (sorted == NULL) {
        return -2;
    }
    for (int k = 0; k < list->count; k++) {
        sorted[k] = (position){list->row[k], list->column[k], k};
    }
    qsort(sorted, (size_t)list->count, sizeof *sorted, compare_positions);
    int repeat = -1;
    for (int k = 1; k < list->count && repeat < 0; k++) {
        if (sorted[k].row == sorted[k - 1].row && sorted[k].column == sorted[k - 1].column) {
            repeat = sorted[k].index;
        }
    }
    free(sorted);
    return repeat;
}
