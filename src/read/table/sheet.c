#include "read/table/sheet.h"

#include <stdlib.h>
#include <strings.h>

#include "base/error.h"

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
