#include "read/table/history.h"

#include <math.h>

#include "read/table/dates.h"
#include "read/table/numbers.h"
#include "read/table/words.h"

static bool is_gap(const table_layout *layout, cell_place place)
{
    return place.row < 0 || word_is_missing(layout_cell(layout, place.row, place.column),
                                            &layout->style.history.missing);
}

/* A stated code also stands for other spellings of its number, such as -99,990. */
static bool is_code(const word_list *codes, double value)
{
    bool found = false;
    for (int k = 0; k < codes->count && !found; k++) {
        double code = 0;
        found = cell_number(span_of(codes->words[k]), DECIMAL_POINT, false, &code) && code == value;
    }
    return found;
}

static mnqp_code read_value(const number_reader *numbers, cell_place place, double *value)
{
    const table_layout *layout = numbers->layout;
    *value = NAN;
    if (is_gap(layout, place)) {
        return MNQP_OK;
    }
    TRY(numbers_read(numbers, place.row, place.column, value));
    if (is_code(&layout->style.history.missing, *value)) {
        *value = NAN;
    } else if (isinf(*value)) {
        return layout_refuse_cell(layout, place.row, place.column, "must be finite");
    } else if (layout->style.history.values == VALUES_PRICES && *value <= 0) {
        return layout_refuse_cell(layout, place.row, place.column,
                                  "is no price, which is above 0; the key 'missing' names the code "
                                  "of a missing value");
    }
    return MNQP_OK;
}

static mnqp_code read_values(history *kept)
{
    const panel *found = &kept->found;
    number_reader numbers = {.layout = found->layout};
    for (int t = 0; t < found->periods; t++) {
        for (int k = 0; k < found->assets; k++) {
            cell_place place = panel_place(found, t, k);
            if (!is_gap(found->layout, place)) {
                numbers_survey(&numbers, place.row, place.column);
            }
        }
    }
    TRY(numbers_settle(&numbers));
    double *value = kept->values;
    for (int t = 0; t < found->periods; t++) {
        for (int k = 0; k < found->assets; k++) {
            TRY(read_value(&numbers, panel_place(found, t, k), value++));
        }
    }
    return MNQP_OK;
}

/* Returns have the same variance in any order, but prices give other returns. */
static mnqp_code put_oldest_first(history *kept)
{
    const table_layout *layout = kept->found.layout;
    int count = kept->period_count;
    const char **labels = POOL_ARRAY(&kept->found.pool, const char *, count);
    if (labels == NULL) {
        return error_memory(layout->error);
    }
    for (int t = 0; t < count; t++) {
        labels[t] = kept->found.labels[kept->periods[t]];
    }
    date_order order = dates_find_order(labels, count);
    if (order == ORDER_MIXED) {
        return error_at(layout->error, layout->path, 0, 0,
                        "the prices are not in order of time; sort them, either way");
    }
    if (order == ORDER_UNKNOWN) {
        layout_warn(layout, layout->first,
                    "the labels do not show the order of time, so '%.*s' is taken to be the "
                    "oldest; dates such as 2021-01-04 would show it",
                    SHOW(span_of(labels[0])));
    }
    for (int t = 0; order == ORDER_FALLING && t < count / 2; t++) {
        int early = kept->periods[count - 1 - t];
        kept->periods[count - 1 - t] = kept->periods[t];
        kept->periods[t] = early;
    }
    return MNQP_OK;
}

static mnqp_code fill_sheet(sheet *table, const history *kept)
{
    const panel *found = &kept->found;
    const table_layout *layout = found->layout;
    table->rows = kept->period_count;
    table->columns = kept->asset_count;
    table->header_line = layout->header < 0 ? 0 : layout_line(layout, layout->header);
    table->reading = history_describe(kept, &table->pool);
    table->lines = POOL_ARRAY(&table->pool, long, table->rows);
    if (found->names != NULL) {
        table->headings = POOL_ARRAY(&table->pool, const char *, table->columns);
    }
    for (int k = 0; found->names != NULL && !table->pool.failed && k < table->columns; k++) {
        const char *name = found->names[kept->assets[k]];
        table->headings[k] = POOL_COPY(&table->pool, char, name, strlen(name) + 1);
    }
    for (int t = 0; !table->pool.failed && t < table->rows; t++) {
        table->lines[t] = layout_line(layout, history_place(kept, t, 0).row);
        for (int k = 0; k < table->columns; k++) {
            if (history_value(kept, t, k) != 0) {
                triplets_add(&table->entries, t, k, history_value(kept, t, k));
            }
        }
    }
    return table->pool.failed ? error_memory(layout->error) : MNQP_OK;
}

static int *count_up(int count, memory_pool *pool)
{
    int *numbers = POOL_ARRAY(pool, int, count);
    for (int k = 0; numbers != NULL && k < count; k++) {
        numbers[k] = k;
    }
    return numbers;
}

static mnqp_code take(sheet *table, history *kept)
{
    panel *found = &kept->found;
    TRY(panel_find(found));
    kept->period_count = found->periods;
    kept->asset_count = found->assets;
    kept->values = POOL_ARRAY(&found->pool, double, (size_t)found->periods *(size_t)found->assets);
    kept->periods = count_up(found->periods, &found->pool);
    kept->assets = count_up(found->assets, &found->pool);
    if (found->pool.failed) {
        return error_memory(found->layout->error);
    }
    TRY(read_values(kept));
    TRY(history_close_gaps(kept));
    if (found->layout->style.history.values == VALUES_PRICES && found->labels != NULL) {
        TRY(put_oldest_first(kept));
    }
    history_raise_doubts(kept);
    return fill_sheet(table, kept);
}

mnqp_code history_take(sheet *table, const table_layout *layout)
{
    history kept = {.found = {.layout = layout}};
    mnqp_code code = take(table, &kept);
    pool_release(&kept.found.pool);
    return code;
}
