/* What was read from a history, in words. */
#include "read/table/history.h"

#include <stdarg.h>

/* A longer list of assets is cut to its ends. */
enum { MOST_LISTED_ASSETS = 8, READING_SIZE = 4096 };

const char *history_name_asset(const history *kept, int asset, char name[COLUMN_NAME_SIZE])
{
    const panel *found = &kept->found;
    int which = kept->assets[asset], at = found->asset_at[which];
    if (found->names != NULL) {
        snprintf(name, COLUMN_NAME_SIZE, "'%.*s'", SHOW(span_of(found->names[which])));
    } else if (found->orientation == ASSETS_IN_ROWS) {
        snprintf(name, COLUMN_NAME_SIZE, "line %ld", layout_line(found->layout, at));
    } else {
        snprintf(name, COLUMN_NAME_SIZE, "column %d", at + 1);
    }
    return name;
}

static void append(char text[READING_SIZE], const char *format, ...) PRINTF_LIKE(2, 3);

static void append(char text[READING_SIZE], const char *format, ...)
{
    size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + used, READING_SIZE - used, format, arguments);
    va_end(arguments);
}

static void describe_assets(const history *kept, char text[READING_SIZE])
{
    const panel *found = &kept->found;
    char name[COLUMN_NAME_SIZE];
    if (found->orientation == LIE_LONG) {
        append(text, "column %s for", layout_name_column(found->layout, found->value_column, name));
    } else if (found->field.length > 0) {
        append(text, "the '%.*s' columns of", SHOW(found->field));
    } else if (found->names != NULL) {
        append(text, found->orientation == ASSETS_IN_ROWS ? "the rows" : "the columns");
    }
    for (int k = 0; k < kept->asset_count; k++) {
        bool cut = k >= MOST_LISTED_ASSETS - 1 && k < kept->asset_count - 1;
        if (!cut || k == MOST_LISTED_ASSETS - 1) {
            const char *joint = k > 0 ? ", " : found->names != NULL ? " " : "";
            append(text, "%s%s", joint, cut ? "..." : history_name_asset(kept, k, name));
        }
    }
    if (found->orientation == LIE_LONG) {
        append(text, " in column %s", layout_name_column(found->layout, found->asset_column, name));
    }
}

static void describe_periods(const history *kept, char text[READING_SIZE])
{
    const panel *found = &kept->found;
    if (found->labels == NULL) {
        return;
    }
    append(text, "; periods %.*s to %.*s", SHOW(span_of(found->labels[kept->periods[0]])),
           SHOW(span_of(found->labels[kept->periods[kept->period_count - 1]])));
    const char *joint = " in column ";
    for (int j = 0; j < found->layout->width; j++) {
        char name[COLUMN_NAME_SIZE];
        if (found->is_key[j]) {
            append(text, "%s%s", joint, layout_name_column(found->layout, j, name));
            joint = " and ";
        }
    }
}

const char *history_describe(const history *kept, memory_pool *pool)
{
    const panel *found = &kept->found;
    char text[READING_SIZE] = "";
    append(text, "%s in ",
           found->layout->style.history.values == VALUES_PRICES ? "prices" : "returns");
    describe_assets(kept, text);
    describe_periods(kept, text);
    int periods = found->periods - kept->period_count, assets = found->assets - kept->asset_count;
    if (periods > 0) {
        append(text, "; %d incomplete period%s left out", periods, periods == 1 ? "" : "s");
    }
    if (assets > 0) {
        append(text, "; %d incomplete asset%s left out", assets, assets == 1 ? "" : "s");
    }
    return POOL_COPY(pool, char, text, strlen(text) + 1);
}
