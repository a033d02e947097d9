#include "read/table/panel.h"

#include "read/table/dates.h"
#include "read/table/words.h"

cell_place panel_place(const panel *found, int period, int asset)
{
    if (found->orientation == LIE_LONG) {
        size_t at = (size_t)period * (size_t)found->assets + (size_t)asset;
        return (cell_place){found->records[at], found->value_column};
    }
    return found->orientation == ASSETS_IN_ROWS
               ? (cell_place){found->asset_at[asset], found->period_at[period]}
               : (cell_place){found->period_at[period], found->asset_at[asset]};
}

/* Dates may also name assets, such as futures, but then the rows are dated too. */
static table_orientation find_orientation(const table_layout *layout)
{
    table_orientation stated = layout->style.history.orientation;
    if (stated != LIE_UNKNOWN || layout->header < 0 ||
        !layout_row_is_dated(layout, layout->header)) {
        return stated == LIE_UNKNOWN ? PERIODS_IN_ROWS : stated;
    }
    text_span corner = layout_heading(layout, 0), label = layout_cell(layout, layout->first, 0);
    if (date_is_spelled(label) || (cell_is_numeric(label) && word_suggests_time(corner))) {
        return PERIODS_IN_ROWS;
    }
    bool named = !cell_is_numeric(label) || (corner.length > 0 && !date_is_spelled(corner));
    layout_warn(layout, layout->header,
                "the headings are dates, %s; the key 'orientation' settles it, as "
                "assets-in-rows or periods-in-rows",
                named ? "so each row is read as an asset" : "but each column is read as an asset");
    return named ? ASSETS_IN_ROWS : PERIODS_IN_ROWS;
}

/* Dates label the periods if there are any, and else the best column of another kind. */
static void choose_keys(panel *found)
{
    bool chosen = false;
    for (role_kind kind = ROLE_DATES; kind < ROLE_KINDS && !chosen; kind++) {
        for (int j = 0; j < found->layout->width; j++) {
            bool fits = kind == ROLE_DATES || (!chosen && (kind != ROLE_TEXT || j == 0));
            found->is_key[j] = found->roles[j].kind == kind && fits;
            chosen = chosen || found->is_key[j];
        }
    }
}

/* A column that the problem names as an asset is one, whatever it looks like. */
static mnqp_code apply_stated_columns(panel *found)
{
    const word_list *stated = &found->layout->style.history.columns;
    if (found->orientation == LIE_LONG && stated->words != NULL) {
        if (stated->count != 3) {
            return error_at(
                found->layout->error, found->layout->path, 0, 0,
                "columns: a long table needs three: the period, the asset and the value");
        }
        int period = 0;
        TRY(layout_find_column(found->layout, "columns", stated->words[0], &period));
        found->is_key[period] = true;
        return MNQP_OK;
    }
    for (int k = 0; k < stated->count && found->layout->upper_header < 0; k++) {
        int column = 0;
        TRY(layout_find_column(found->layout, "columns", stated->words[k], &column));
        found->roles[column].kind = ROLE_VALUES;
    }
    choose_keys(found);
    return MNQP_OK;
}

/* Stock codes at the top of a table that seemed to have no header. */
static mnqp_code refuse_codes(const table_layout *layout)
{
    enum { LEAST_CODE = 1000 };
    int start = cell_is_numeric(layout_cell(layout, layout->first, 0)) ? 0 : 1;
    bool codes = layout->header < 0 && layout->style.header == HEADER_UNKNOWN &&
                 layout->style.history.values != VALUES_PRICES && layout->width > start;
    for (int j = start; codes && j < layout->width; j++) {
        codes = cell_whole(layout_cell(layout, layout->first, j)) >= LEAST_CODE;
    }
    return codes ? layout_refuse_cell(layout, layout->first, start,
                                      "looks like a heading, not a return; give {file: ..., "
                                      "header: true}, or header: false")
                 : MNQP_OK;
}

/* A short record has gaps if its separators are all there, or if it is only a label. */
static mnqp_code check_widths(const panel *found)
{
    const table_layout *layout = found->layout;
    bool by_asset = found->orientation == ASSETS_IN_ROWS;
    const int *rows = by_asset ? found->asset_at : found->period_at;
    int fields = layout->header >= 0 ? layout->list.records[layout->header].fields : layout->width;
    for (int k = 0; k < (by_asset ? found->assets : found->periods); k++) {
        const record *row = &layout->list.records[rows[k]];
        bool gaps = row->width < layout->width &&
                    (row->fields >= fields || (row->width == 1 && found->is_key[0]));
        TRY(gaps ? MNQP_OK : layout_check_width(layout, rows[k]));
    }
    return MNQP_OK;
}

/* Names down the side may be scenarios, but hardly under Ticker or beside numbered columns. */
static void doubt_orientation(const panel *found)
{
    const table_layout *layout = found->layout;
    if (layout->style.history.orientation != LIE_UNKNOWN || layout->header < 0 ||
        !found->is_key[0] || found->roles[0].kind != ROLE_TEXT) {
        return;
    }
    int start = cell_whole(layout_heading(layout, 1));
    bool numbered = start >= 0 && layout->width > 2;
    for (int j = 2; numbered && j < layout->width; j++) {
        numbered = cell_whole(layout_heading(layout, j)) == start + j - 1;
    }
    if (numbered || word_names_assets(layout_heading(layout, 0))) {
        layout_warn(layout, layout->header,
                    "each row is read as a period, but may be an asset; the key 'orientation' "
                    "settles it, as assets-in-rows or periods-in-rows");
    }
}

static mnqp_code arrange(panel *found)
{
    if (found->orientation == ASSETS_IN_ROWS) {
        TRY(panel_take_assets(found));
        TRY(panel_take_periods(found));
        return check_widths(found);
    }
    roles_find(found->layout, found->roles);
    TRY(apply_stated_columns(found));
    TRY(panel_take_periods(found));
    TRY(check_widths(found));
    TRY(panel_try_long(found));
    if (found->orientation == LIE_LONG) {
        return MNQP_OK;
    }
    doubt_orientation(found);
    return panel_take_assets(found);
}

mnqp_code panel_find(panel *found)
{
    const table_layout *layout = found->layout;
    int most = layout->width > layout->list.count ? layout->width : layout->list.count;
    found->roles = POOL_ARRAY(&found->pool, column_role, layout->width);
    found->is_key = POOL_ARRAY(&found->pool, bool, layout->width);
    found->period_at = POOL_ARRAY(&found->pool, int, most);
    found->asset_at = POOL_ARRAY(&found->pool, int, most);
    if (found->pool.failed) {
        return error_memory(layout->error);
    }
    TRY(refuse_codes(layout));
    found->orientation = find_orientation(layout);
    TRY(arrange(found));
    if (found->assets == 0 || found->periods == 0) {
        return error_at(layout->error, layout->path, 0, 0, "the table has labels but no numbers");
    }
    return (double)found->periods * found->assets <= MOST_PANEL_CELLS
               ? MNQP_OK
               : error_at(layout->error, layout->path, 0, 0,
                          "the table is beyond the limit of %d entries", MOST_PANEL_CELLS);
}
