#include "read/yaml/history.h"

#include "read/yaml/files.h"

static const char *const KEYS[] = {HISTORY_KEY_WORDS};

static mnqp_code read_style(yaml_reader *reader, const doc_node *const values[],
                            history_style *style, memory_pool *pool)
{
    static const char *const orientations[] = {"periods-in-rows", "assets-in-rows", "long", NULL};
    static const char *const policies[] = {"refuse", "drop-periods", "drop-assets", NULL};
    int orientation = -1, gaps = GAPS_REFUSE;
    TRY(reader_choice(reader, values[KEY_ORIENTATION], KEYS[KEY_ORIENTATION], orientations,
                      &orientation));
    TRY(reader_choice(reader, values[KEY_GAPS], KEYS[KEY_GAPS], policies, &gaps));
    style->orientation = (table_orientation)(PERIODS_IN_ROWS + orientation);
    style->gaps = (gap_policy)gaps;
    TRY(reader_words(reader, values[KEY_MISSING], KEYS[KEY_MISSING], &style->missing, pool));
    TRY(reader_words(reader, values[KEY_COLUMNS], KEYS[KEY_COLUMNS], &style->columns, pool));
    return values[KEY_COLUMNS] != NULL && style->columns.count == 0
               ? REFUSE(reader, values[KEY_COLUMNS], "columns: the list is empty")
               : MNQP_OK;
}

mnqp_code history_load(yaml_reader *reader, const doc_node *data, const char *what,
                       const doc_node *const values[HISTORY_KEYS], const char **reading)
{
    const loaded_file *file = NULL;
    memory_pool pool = {0};
    sheet_style style = {.periods = true, .history.values = reader->history_values};
    mnqp_code code = read_style(reader, values, &style.history, &pool);
    if (code == MNQP_OK && data != NULL && file_is_named(reader, data)) {
        code = file_load_as(reader, data, what, style, &file);
    }
    pool_release(&pool);
    TRY(code);
    *reading = file == NULL ? NULL : file->table.reading;
    for (int key = 0; *reading == NULL && key < HISTORY_KEYS; key++) {
        if (values[key] != NULL) {
            return REFUSE(reader, values[key],
                          "%s: only a table of returns or prices in a file can have it", KEYS[key]);
        }
    }
    return MNQP_OK;
}
