/* The assets of a history, and their names. */
#include "read/table/panel.h"

#include "read/table/words.h"

static mnqp_code refuse_word(const table_layout *layout, const char *word, const char *cause)
{
    return error_at(layout->error, layout->path,
                    layout->header < 0 ? 0 : layout_line(layout, layout->header), 0,
                    "columns: '%.*s' %s", SHOW(span_of(word)), cause);
}

static bool is_stated(const word_list *stated, text_span name)
{
    bool found = false;
    for (int k = 0; stated->words != NULL && k < stated->count && !found; k++) {
        found = span_equals(name, span_of(stated->words[k]));
    }
    return found;
}

/* Whether an asset's column has that cell in the given row of the header. */
static bool level_has(const panel *found, int row, text_span name)
{
    bool has = false;
    for (int k = 0; k < found->assets && !has; k++) {
        has = span_equals(layout_cell(found->layout, row, found->asset_at[k]), name);
    }
    return has;
}

/* Keeps the columns whose cell in that row of the header is among the words. */
static void keep_columns(panel *found, int row, const word_list *words)
{
    int kept = 0;
    for (int k = 0; k < found->assets; k++) {
        found->asset_at[kept] = found->asset_at[k];
        kept += is_stated(words, layout_cell(found->layout, row, found->asset_at[k]));
    }
    found->assets = kept;
}

/* Each level of the header is narrowed to the words that it has, if it has any. */
static mnqp_code select_by_levels(panel *found, const word_list *stated)
{
    const table_layout *layout = found->layout;
    bool in_upper = false, in_lower = false;
    for (int k = 0; k < stated->count; k++) {
        bool upper = level_has(found, layout->upper_header, span_of(stated->words[k]));
        bool lower = level_has(found, layout->header, span_of(stated->words[k]));
        if (!upper && !lower) {
            return refuse_word(layout, stated->words[k], "is in neither row of the header");
        }
        in_upper = in_upper || upper;
        in_lower = in_lower || lower;
    }
    if (in_upper) {
        keep_columns(found, layout->upper_header, stated);
    }
    if (in_lower) {
        keep_columns(found, layout->header, stated);
    }
    return MNQP_OK;
}

static bool is_level_of_fields(const panel *found, int row)
{
    bool fields = row >= 0 && found->assets > 0;
    for (int k = 0; fields && k < found->assets; k++) {
        fields = word_is_quote_field(layout_cell(found->layout, row, found->asset_at[k]));
    }
    return fields;
}

/* Quotations have several figures for each asset. Returns whether just one is left. */
static bool choose_field(panel *found, int row)
{
    const table_layout *layout = found->layout;
    text_span chosen = layout_cell(layout, row, found->asset_at[0]);
    bool several = false;
    for (int k = 1; k < found->assets; k++) {
        text_span field = layout_cell(layout, row, found->asset_at[k]);
        several = several || !span_equals(field, layout_cell(layout, row, found->asset_at[0]));
        bool better = span_is_keyword(field, "ADJ CLOSE") ||
                      (span_is_keyword(field, "CLOSE") && !span_is_keyword(chosen, "ADJ CLOSE"));
        chosen = better ? field : chosen;
    }
    if (several) {
        const char *word = layout_copy_name(chosen, &found->pool);
        if (word == NULL ||
            (!span_is_keyword(chosen, "CLOSE") && !span_is_keyword(chosen, "ADJ CLOSE"))) {
            return false;
        }
        keep_columns(found, row, &(word_list){&word, 1});
        layout_warn(layout, row,
                    "each asset has several figures, of which '%s' is read; the key 'columns' "
                    "chooses one",
                    word);
    }
    found->field = chosen;
    return true;
}

static mnqp_code level_is_distinct(const panel *found, int row, bool *distinct)
{
    name_table seen = {0};
    int number = 0;
    *distinct = true;
    for (int k = 0; *distinct && number >= 0 && k < found->assets; k++) {
        text_span name = layout_cell(found->layout, row, found->asset_at[k]);
        number = names_intern(&seen, name.text, name.length, distinct);
    }
    names_free(&seen);
    return number < 0 ? error_memory(found->layout->error) : MNQP_OK;
}

/* The row of the header that names the assets, or -1 if it takes both. */
static mnqp_code find_naming_level(panel *found, int *row)
{
    const table_layout *layout = found->layout;
    int levels[] = {layout->header, layout->upper_header};
    for (int k = 0; k < 2; k++) {
        if (is_level_of_fields(found, levels[k]) && choose_field(found, levels[k])) {
            *row = levels[1 - k];
            return MNQP_OK;
        }
    }
    bool distinct = false;
    for (int k = 0; k < 2 && !distinct; k++) {
        TRY(level_is_distinct(found, levels[k], &distinct));
        *row = distinct ? levels[k] : -1;
    }
    return MNQP_OK;
}

static const char *join_levels(panel *found, int column)
{
    const table_layout *layout = found->layout;
    const char *upper =
        layout_copy_name(layout_cell(layout, layout->upper_header, column), &found->pool);
    const char *lower = layout_copy_name(layout_heading(layout, column), &found->pool);
    size_t size = upper == NULL || lower == NULL ? 0 : strlen(upper) + strlen(lower) + 2;
    char *name = POOL_ARRAY(&found->pool, char, size);
    if (name != NULL && size > 0) {
        snprintf(name, size, "%s %s", upper, lower);
    }
    return name;
}

static mnqp_code name_columns(panel *found)
{
    const table_layout *layout = found->layout;
    int row = layout->header;
    if (layout->upper_header >= 0) {
        TRY(find_naming_level(found, &row));
    } else if (found->assets > 1 && is_level_of_fields(found, row)) {
        layout_warn(layout, row,
                    "the columns are read as assets, but look like the figures of a single one");
    }
    found->names = POOL_ARRAY(&found->pool, const char *, found->assets);
    for (int k = 0; k < found->assets && !found->pool.failed; k++) {
        int column = found->asset_at[k];
        if (row >= 0 && layout_cell(layout, row, column).length == 0) {
            return layout_refuse_cell(layout, row, column, "heads a column of numbers");
        }
        found->names[k] = row < 0
                              ? join_levels(found, column)
                              : layout_copy_name(layout_cell(layout, row, column), &found->pool);
    }
    return found->pool.failed ? error_memory(layout->error) : MNQP_OK;
}

/* A further column of text is left among the assets, and is refused with its first cell. */
static void take_unlabelling_columns(panel *found)
{
    const table_layout *layout = found->layout;
    for (int j = 0; j < layout->width; j++) {
        column_role role = found->roles[j];
        bool asset = !found->is_key[j] && (role.kind == ROLE_VALUES || role.kind == ROLE_TEXT);
        found->asset_at[found->assets] = j;
        found->assets += asset;
        if (role.doubtful) {
            char name[COLUMN_NAME_SIZE];
            layout_warn(layout, layout->first,
                        "column %s looks like periods or row numbers, %s; the key 'columns' "
                        "lists the assets",
                        layout_name_column(layout, j, name),
                        asset ? "but is read as an asset" : "and is not read as an asset");
        }
    }
}

static mnqp_code take_stated_columns(panel *found, const word_list *stated)
{
    for (int k = 0; k < stated->count; k++) {
        int column = 0;
        TRY(layout_find_column(found->layout, "columns", stated->words[k], &column));
        for (int earlier = 0; earlier < k; earlier++) {
            if (found->asset_at[earlier] == column) {
                return refuse_word(found->layout, stated->words[k], "is repeated");
            }
        }
        found->asset_at[found->assets++] = column;
    }
    return MNQP_OK;
}

static mnqp_code take_columns(panel *found)
{
    const table_layout *layout = found->layout;
    const word_list *stated = &layout->style.history.columns;
    if (stated->words == NULL || layout->upper_header >= 0) {
        take_unlabelling_columns(found);
    }
    if (stated->words != NULL) {
        TRY(layout->upper_header >= 0 ? select_by_levels(found, stated)
                                      : take_stated_columns(found, stated));
    }
    return layout->header < 0 ? MNQP_OK : name_columns(found);
}

/* With assets in rows, the first column names them unless it is a period itself. */
static bool rows_are_named(const table_layout *layout)
{
    text_span corner = layout_heading(layout, 0), first = layout_cell(layout, layout->first, 0);
    if (layout->header >= 0 && !roles_is_period(corner) &&
        (corner.length == 0 || layout_row_is_dated(layout, layout->header))) {
        return true;
    }
    return !cell_is_numeric(first) && !word_is_missing(first, &layout->style.history.missing);
}

static mnqp_code take_rows(panel *found)
{
    const table_layout *layout = found->layout;
    const word_list *stated = &layout->style.history.columns;
    bool named = rows_are_named(layout);
    found->names = named ? POOL_ARRAY(&found->pool, const char *, layout->list.count) : NULL;
    for (int i = layout->first; i < layout->list.count && !found->pool.failed; i++) {
        text_span name = layout_cell(layout, i, 0);
        if (stated->words != NULL && !(named && is_stated(stated, name))) {
            continue;
        }
        if (named && name.length == 0) {
            return layout_refuse_cell(layout, i, 0, "does not name an asset");
        }
        if (named && stated->words == NULL && word_is_summary(name)) {
            layout_warn(layout, i, "'%.*s' is read as an asset; the key 'columns' lists the assets",
                        SHOW(name));
        }
        if (found->names != NULL) {
            found->names[found->assets] = layout_copy_name(name, &found->pool);
        }
        found->asset_at[found->assets++] = i;
    }
    for (int k = 0; stated->words != NULL && k < stated->count && !found->pool.failed; k++) {
        if (!is_stated(&(word_list){found->names, found->assets}, span_of(stated->words[k]))) {
            return refuse_word(layout, stated->words[k], "labels no row");
        }
    }
    return found->pool.failed ? error_memory(layout->error) : MNQP_OK;
}

mnqp_code panel_take_assets(panel *found)
{
    return found->orientation == ASSETS_IN_ROWS ? take_rows(found) : take_columns(found);
}
