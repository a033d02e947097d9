/* A history with one record for each period and asset, as databases give it. */
#include "read/table/panel.h"

/* The distinct periods and assets, in the order of their first records. */
typedef struct {
    name_table periods, assets;
    int *period_of, *asset_of; /* each record */
    int repeat;                /* the first record whose period came before, or -1 */
} long_index;

static mnqp_code index_periods(panel *found, long_index *index)
{
    index->period_of = POOL_ARRAY(&found->pool, int, found->periods);
    index->asset_of = POOL_ARRAY(&found->pool, int, found->periods);
    for (int k = 0; k < found->periods; k++) {
        bool added = false;
        int number =
            names_intern(&index->periods, found->labels[k], strlen(found->labels[k]), &added);
        if (number < 0 || found->pool.failed) {
            return error_memory(found->layout->error);
        }
        index->period_of[k] = number;
        index->repeat = index->repeat < 0 && !added ? k : index->repeat;
    }
    return MNQP_OK;
}

/* Beside the periods and any row numbers there must be just two columns: names or codes, and
 * values. */
static bool find_two_columns(panel *found)
{
    int columns[2] = {0}, count = 0;
    for (int j = 0; j < found->layout->width; j++) {
        if (!found->is_key[j] && found->roles[j].kind != ROLE_COUNTER && count++ < 2) {
            columns[count - 1] = j;
        }
    }
    const column_role *first = &found->roles[columns[0]], *second = &found->roles[columns[1]];
    bool swapped = first->kind != ROLE_TEXT && (second->kind == ROLE_TEXT || !first->whole);
    found->asset_column = columns[swapped];
    found->value_column = columns[!swapped];
    return count == 2 && found->roles[found->asset_column].whole &&
           found->roles[found->value_column].kind != ROLE_TEXT;
}

static mnqp_code index_assets(panel *found, long_index *index)
{
    for (int k = 0; k < found->periods; k++) {
        bool added = false;
        text_span name = layout_cell(found->layout, found->period_at[k], found->asset_column);
        index->asset_of[k] = names_intern(&index->assets, name.text, name.length, &added);
        if (index->asset_of[k] < 0) {
            return error_memory(found->layout->error);
        }
        if (added) {
            found->asset_at[index->asset_of[k]] = found->period_at[k];
        }
    }
    return MNQP_OK;
}

/* Gives the first record that repeats a period and an asset, or -1. */
static mnqp_code place_records(panel *found, const long_index *index, int *clash)
{
    size_t assets = (size_t)index->assets.count, cells = (size_t)index->periods.count * assets;
    if (cells > MOST_PANEL_CELLS) {
        return error_at(found->layout->error, found->layout->path, 0, 0,
                        "the table is beyond the limit of %d entries", MOST_PANEL_CELLS);
    }
    found->records = POOL_ARRAY(&found->pool, int, cells);
    if (found->records == NULL) {
        return error_memory(found->layout->error);
    }
    memset(found->records, -1, cells * sizeof *found->records);
    *clash = -1;
    for (int k = 0; k < found->periods && *clash < 0; k++) {
        int *slot =
            &found->records[(size_t)index->period_of[k] * assets + (size_t)index->asset_of[k]];
        *clash = *slot >= 0 ? found->period_at[k] : -1;
        *slot = found->period_at[k];
    }
    return MNQP_OK;
}

static mnqp_code become_long(panel *found, const long_index *index)
{
    const table_layout *layout = found->layout;
    int periods = 0;
    for (int k = 0; k < found->periods; k++) {
        if (index->period_of[k] == periods) {
            found->labels[periods] = found->labels[k];
            found->period_at[periods++] = found->period_at[k];
        }
    }
    found->orientation = LIE_LONG;
    found->periods = periods;
    found->assets = index->assets.count;
    found->names = POOL_ARRAY(&found->pool, const char *, found->assets);
    for (int k = 0; k < found->assets && !found->pool.failed; k++) {
        text_span name = layout_cell(layout, found->asset_at[k], found->asset_column);
        if (name.length == 0) {
            return layout_refuse_cell(layout, found->asset_at[k], found->asset_column,
                                      "does not name an asset");
        }
        found->names[k] = layout_copy_name(name, &found->pool);
    }
    return found->pool.failed ? error_memory(layout->error) : MNQP_OK;
}

static mnqp_code read_as_stated(panel *found, long_index *index)
{
    const table_layout *layout = found->layout;
    const word_list *stated = &layout->style.history.columns;
    if (stated->words != NULL) {
        TRY(layout_find_column(found->layout, "columns", stated->words[1], &found->asset_column));
        TRY(layout_find_column(found->layout, "columns", stated->words[2], &found->value_column));
    }
    if (found->labels == NULL || (stated->words == NULL && !find_two_columns(found))) {
        return error_at(layout->error, layout->path, 0, 0,
                        "this long table needs the key 'columns', with the headings of the period, "
                        "the asset and the value");
    }
    int clash = -1;
    TRY(index_periods(found, index));
    TRY(index_assets(found, index));
    TRY(place_records(found, index, &clash));
    return clash < 0 ? become_long(found, index)
                     : layout_refuse_cell(layout, clash, found->asset_column,
                                          "has a second value for this period");
}

/* Codes that are really values would seldom recur, and would leave most places empty. */
static mnqp_code fits_long(panel *found, long_index *index, bool *fits)
{
    const history_style *stated = &found->layout->style.history;
    *fits = false;
    if (stated->orientation != LIE_UNKNOWN || stated->columns.words != NULL ||
        !find_two_columns(found)) {
        return MNQP_OK;
    }
    TRY(index_assets(found, index));
    bool recur = index->assets.count < found->periods &&
                 (double)index->periods.count * index->assets.count <= 2.0 * found->periods;
    if (recur || found->roles[found->asset_column].kind == ROLE_TEXT) {
        int clash = -1;
        TRY(place_records(found, index, &clash));
        *fits = clash < 0;
    }
    return MNQP_OK;
}

static mnqp_code read_by_repeats(panel *found, long_index *index)
{
    TRY(index_periods(found, index));
    if (index->repeat < 0 || found->layout->style.history.orientation == PERIODS_IN_ROWS) {
        return MNQP_OK;
    }
    bool fits = false;
    TRY(fits_long(found, index, &fits));
    layout_warn(found->layout, found->period_at[index->repeat], "the period '%.*s' is repeated, %s",
                SHOW(span_of(found->labels[index->repeat])),
                fits ? "so each row is read as one asset in one period; the key 'orientation' "
                       "settles it, as long or periods-in-rows"
                     : "but each row is read as a period; if it is one asset in one period, give "
                       "'orientation: long' and 'columns: [period, asset, value]'");
    return fits ? become_long(found, index) : MNQP_OK;
}

mnqp_code panel_try_long(panel *found)
{
    long_index index = {.repeat = -1};
    mnqp_code code = MNQP_OK;
    if (found->orientation == LIE_LONG) {
        code = read_as_stated(found, &index);
    } else if (found->labels != NULL) {
        code = read_by_repeats(found, &index);
    }
    names_free(&index.periods);
    names_free(&index.assets);
    return code;
}
