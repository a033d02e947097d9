/* Any text is a sheet or an error, in every style. A sheet's entries lie within it, each once.
 * Run with: tests/fuzz/run.sh table */
#include <math.h>
#include <stdlib.h>

#include "read/table/pairing.h"
#include "read/text.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static bool is_sound(const sheet *table)
{
    const triplet_list *entries = &table->entries;
    bool sound = triplets_find_repeat(entries) == -1;
    for (int k = 0; sound && k < entries->count; k++) {
        sound = entries->row[k] >= 0 && entries->row[k] < table->rows && entries->column[k] >= 0 &&
                entries->column[k] < table->columns && !isnan(entries->value[k]) &&
                (isfinite(entries->value[k]) || table->infinite_line > 0);
    }
    for (int j = 0; sound && table->headings != NULL && j < table->columns; j++) {
        sound = strlen(table->headings[j]) > 0;
    }
    for (int i = 0; sound && table->labels != NULL && i < table->rows; i++) {
        sound = strpbrk(table->labels[i], "\r\n") == NULL && table->lines[i] > table->header_line;
    }
    return sound;
}

/* A square table's columns against its rows. */
static void pair_sides(const sheet *table)
{
    pairing sides = {{table, "input", true}, {table, "input", false}, true, true, NULL, NULL};
    if (table->rows == table->columns && table->lines != NULL) {
        (void)pairing_in_order(&sides);
    }
    int *positions = calloc((size_t)table->columns + 1, sizeof *positions);
    bool matched = false;
    if (positions != NULL && table->labels != NULL && table->headings != NULL &&
        pairing_by_name(&sides, positions, &matched) == MNQP_OK) {
        for (int j = 0; matched && j < table->columns; j++) {
            if (strcmp(table->labels[positions[j]], table->headings[j]) != 0) {
                abort();
            }
        }
    }
    free(positions);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *words[] = {"a", "2", "3"};
    static const sheet_style STYLES[] = {
        {.periods = true},
        {.periods = false},
        {.observations = true, .columns = {words, 2}},
        {.observations = true, .labels = "2"},
        {.periods = true, .mark = DECIMAL_COMMA, .header = HEADER_ABSENT},
        {.mark = DECIMAL_POINT, .header = HEADER_PRESENT},
        {.periods = true, .history = {.values = VALUES_PRICES, .gaps = GAPS_DROP_PERIODS}},
        {.periods = true, .history = {.columns = {words, 2}, .missing = {words + 2, 1}}},
        {.periods = true, .history = {.orientation = ASSETS_IN_ROWS, .gaps = GAPS_DROP_ASSETS}},
        {.periods = true, .history = {.orientation = ASSETS_IN_ROWS, .columns = {words, 1}}},
        {.periods = true, .history = {.orientation = LIE_LONG, .gaps = GAPS_DROP_ASSETS}},
        {.periods = true, .history = {.orientation = LIE_LONG, .columns = {words, 3}}},
    };
    text_buffer text = {0};
    if (text_from_bytes(data, size, "input", &text, NULL) != MNQP_OK) {
        return 0;
    }
    for (size_t k = 0; k < sizeof STYLES / sizeof *STYLES; k++) {
        sheet table;
        mnqp_error error = {0};
        mnqp_code code = sheet_parse(&table, text.bytes, text.length, "input", STYLES[k], &error);
        if (code == MNQP_OK) {
            sheet_take_counting_as_header(&table, "input", NULL);
            pair_sides(&table);
        }
        if (code == MNQP_OK ? !is_sound(&table) : error.code != code) {
            abort();
        }
        sheet_free(&table);
    }
    text_free(&text);
    return 0;
}
