#include "read/table/roles.h"

#include <math.h>

#include "read/table/dates.h"
#include "read/table/labels.h"
#include "read/table/words.h"

/* No return reaches the first, which years pass; no price reaches the second, which Unix times
 * have passed since 1973. */
static const double LEAST_SERIAL = 1000, LEAST_UNIX_TIME = 1e8;

/* Fewer whole numbers in a row may be a coincidence of returns in percent. */
enum { LEAST_COUNTED_ROWS = 4 };

typedef struct {
    int numbers, dates, words;
    double first, last, least, most;
    bool whole, rising, falling, repeats, by_one;
} column_survey;

static bool read_number(text_span cell, double *value)
{
    return cell_number(cell, DECIMAL_POINT, false, value) ||
           cell_number(cell, DECIMAL_COMMA, false, value);
}

bool roles_is_period(text_span label)
{
    double value = 0;
    if (memchr(label.text, '%', label.length) == NULL && read_number(label, &value)) {
        return value == floor(value) || value >= LEAST_SERIAL;
    }
    return date_is_spelled(label);
}

static void note_number(column_survey *survey, double value)
{
    if (survey->numbers++ == 0) {
        survey->first = survey->least = survey->most = value;
    } else {
        survey->rising = survey->rising && value >= survey->last;
        survey->falling = survey->falling && value <= survey->last;
        survey->repeats = survey->repeats || value == survey->last;
        survey->by_one = survey->by_one && fabs(value - survey->last) == 1;
    }
    survey->last = value;
    survey->least = fmin(survey->least, value);
    survey->most = fmax(survey->most, value);
    survey->whole = survey->whole && value == floor(value) && value >= 0;
}

static bool is_serial(const column_survey *survey)
{
    return survey->least >= LEAST_SERIAL && (survey->rising || survey->falling);
}

/* Stops as soon as the numbers can only be values. */
static column_survey survey_column(const table_layout *layout, int column, int end)
{
    column_survey survey = {.whole = true, .rising = true, .falling = true, .by_one = true};
    for (int i = layout->first; i < end && (survey.whole || is_serial(&survey)); i++) {
        text_span cell = layout_cell(layout, i, column);
        double value = 0;
        if (word_is_missing(cell, &layout->style.history.missing)) {
            continue;
        }
        if (read_number(cell, &value)) {
            note_number(&survey, value);
        } else if (cell_is_numeric(cell)) {
            note_number(&survey, -1); /* with thousands, which no label has */
        } else {
            *(date_is_spelled(cell) ? &survey.dates : &survey.words) += 1;
        }
    }
    return survey;
}

static bool counts(const column_survey *survey)
{
    return survey->whole && survey->numbers >= 2 && !survey->repeats &&
           (survey->rising || survey->falling);
}

/* ROLE_VALUES if the heading and the kind of the cells do not tell. */
static role_kind certain_role(const table_layout *layout, int column, const column_survey *survey)
{
    text_span heading = layout_heading(layout, column);
    bool ordinal = (survey->whole && survey->most > 0) || is_serial(survey);
    if (word_names_periods(heading) || survey->dates > survey->numbers + survey->words ||
        (word_suggests_time(heading) && (ordinal || survey->numbers == 0))) {
        return ROLE_DATES;
    }
    if (layout->header >= 0 && word_heads_index(heading) && (column == 0 || heading.length > 0)) {
        return survey->numbers == 0                  ? ROLE_TEXT
               : survey->whole && !is_serial(survey) ? ROLE_COUNTER
                                                     : ROLE_DATES;
    }
    if (survey->numbers == 0 && survey->words > 0) {
        return labels_are_values(layout, column) ? ROLE_VALUES : ROLE_TEXT;
    }
    bool numbered =
        word_suggests_count(heading) && counts(survey) && (survey->by_one || column == 0);
    return numbered ? ROLE_COUNTER : ROLE_VALUES;
}

/* Prices may well be large, whole and rising. */
static column_role guess_role(const table_layout *layout, int column, const column_survey *survey,
                              bool others_have_fractions)
{
    bool prices = layout->style.history.values == VALUES_PRICES;
    column_role role = {ROLE_VALUES, survey->whole, false};
    bool opens = column == 0 && counts(survey) && survey->least <= 1 && others_have_fractions;
    if (survey->numbers > 0 && is_serial(survey) &&
        (survey->least >= LEAST_UNIX_TIME || (survey->whole && (!prices || column == 0)))) {
        role.kind = ROLE_SERIAL;
    } else if (counts(survey) && survey->by_one && (!prices || survey->least <= 1) &&
               survey->numbers >= LEAST_COUNTED_ROWS - opens) {
        role.kind = ROLE_COUNTER;
    }
    role.doubtful =
        role.kind != ROLE_VALUES || opens ||
        (column == 0 && !prices && counts(survey) && survey->numbers >= LEAST_COUNTED_ROWS);
    return role;
}

/* Rows of statistics at the foot would hide what a column of labels is. */
static int find_end(const table_layout *layout)
{
    int end = layout->list.count;
    bool dated = roles_is_period(layout_cell(layout, layout->first, 0));
    while (dated && end > layout->first + 1) {
        text_span label = layout_cell(layout, end - 1, 0);
        if (roles_is_period(label) ||
            (cell_is_numeric(label) && label.text[label.length - 1] != '%')) {
            break;
        }
        end--;
    }
    return end;
}

void roles_find(const table_layout *layout, column_role roles[])
{
    int end = find_end(layout);
    bool fractions = layout->width > 1;
    for (int j = layout->width - 1; j >= 0; j--) {
        column_survey survey = survey_column(layout, j, end);
        roles[j] = (column_role){certain_role(layout, j, &survey), survey.whole, false};
        if (roles[j].kind == ROLE_VALUES) {
            roles[j] = guess_role(layout, j, &survey, fractions);
        }
        fractions = fractions && !survey.whole;
    }
}
