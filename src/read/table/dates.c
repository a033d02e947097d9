#include "read/table/dates.h"

#include <math.h>

#include "read/table/cell.h"

/* Date, time, a fraction of a second and a zone. */
enum { MOST_GROUPS = 9 };

/* As in POSIX, a year of two digits is from 1969 to 2068. */
enum { FIRST_SHORT_YEAR = 69 };

typedef struct {
    double groups[MOST_GROUPS]; /* the runs of digits */
    int count, date_count;      /* of all, and of those before the time */
    int year_at;                /* the group of four digits in the date, or -1 */
    int month;                  /* from 1 if it is named, else 0 */
    bool morning, afternoon;
} date_parts;

typedef enum { YEAR_FIRST, DAY_FIRST, MONTH_FIRST, READINGS } date_reading;

/* From 1, if the word is three or more of a name's first letters; else 0. */
static int find_name(text_span word, const char *const names[])
{
    for (int k = 0; word.length >= 3 && names[k] != NULL; k++) {
        char start[16] = "";
        if (word.length <= strlen(names[k])) {
            memcpy(start, names[k], word.length);
        }
        if (span_is_keyword(word, start)) {
            return k + 1;
        }
    }
    return 0;
}

static bool take_word(date_parts *parts, text_span word)
{
    static const char *const MONTHS[] = {"JANUARY",  "FEBRUARY", "MARCH",  "APRIL",     "MAY",
                                         "JUNE",     "JULY",     "AUGUST", "SEPTEMBER", "OCTOBER",
                                         "NOVEMBER", "DECEMBER", NULL};
    static const char *const DAYS[] = {"MONDAY", "TUESDAY",  "WEDNESDAY", "THURSDAY",
                                       "FRIDAY", "SATURDAY", "SUNDAY",    NULL};
    /* R puts X before a heading that begins with a digit. The last three are 年, 月 and 日. */
    static const char *const FILLERS[] = {
        "T",  "Z",  "Q",  "W",  "M", "H",  "FY", "UTC",          "GMT",          "ST",
        "ND", "RD", "TH", "AM", "X", "PM", "OF", "\xE5\xB9\xB4", "\xE6\x9C\x88", "\xE6\x97\xA5",
        NULL};
    int month = find_name(word, MONTHS);
    parts->month = month > 0 ? month : parts->month;
    parts->morning = parts->morning || span_is_keyword(word, "AM");
    parts->afternoon = parts->afternoon || span_is_keyword(word, "PM");
    return month > 0 || find_name(word, DAYS) > 0 || span_is_any_keyword(word, FILLERS);
}

/* Returns the number of digits. */
static size_t take_group(date_parts *parts, text_span rest)
{
    size_t length = 0;
    double value = 0;
    for (; length < rest.length && rest.text[length] >= '0' && rest.text[length] <= '9'; length++) {
        value = 10 * value + (rest.text[length] - '0');
    }
    bool is_hour = length < rest.length && rest.text[length] == ':';
    if (parts->date_count == parts->count && parts->count < 3 && !is_hour) {
        parts->year_at = length == 4 && value < 3000 ? parts->count : parts->year_at;
        parts->date_count++;
    }
    parts->groups[parts->count++] = value;
    return length;
}

static bool split_date(text_span label, date_parts *parts)
{
    *parts = (date_parts){.year_at = -1};
    while (label.length > 0) {
        size_t length = span_leading_letters(label);
        bool is_digit = label.text[0] >= '0' && label.text[0] <= '9';
        if (is_digit && parts->count < MOST_GROUPS) {
            length = take_group(parts, label);
        } else if (length > 0 ? !take_word(parts, (text_span){label.text, length})
                              : strchr("-/.:,+_' ", label.text[0]) == NULL) {
            return false;
        }
        label = span_after(label, length > 0 ? length : 1);
    }
    bool has_time = parts->count - parts->date_count >= 2;
    return parts->month > 0 || parts->date_count == 3 || has_time ||
           (parts->date_count == 2 && parts->year_at >= 0);
}

bool date_is_spelled(text_span label)
{
    date_parts parts;
    return split_date(label, &parts) && !cell_is_numeric(label);
}

/* Months and days get room for their largest values, which keeps the order. */
static double day_number(const date_parts *parts, date_reading reading)
{
    enum { MOST_PARTS_OF_YEAR = 53, MOST_DAYS = 31 };
    int count = parts->date_count;
    int year_at = parts->year_at >= 0 ? parts->year_at : reading == YEAR_FIRST ? 0 : count - 1;
    double year = count > 0 ? parts->groups[year_at] : 0, others[3] = {0};
    for (int k = 0, kept = 0; k < count; k++) {
        others[kept] = k == year_at ? 0 : parts->groups[k];
        kept += k != year_at;
    }
    bool day_first = parts->month > 0 || (count == 3 && year_at > 0 && reading == DAY_FIRST);
    double day = others[day_first ? 0 : 1];
    double month = parts->month > 0 ? parts->month : others[day_first ? 1 : 0];
    if (day > MOST_DAYS || month > (count == 3 ? 12 : MOST_PARTS_OF_YEAR)) {
        return NAN;
    }
    year += year >= 100 ? 0 : year < FIRST_SHORT_YEAR ? 2000 : 1900;
    return (year * (MOST_PARTS_OF_YEAR + 1) + month) * (MOST_DAYS + 1) + day;
}

/* A number that grows with time; NaN if the label cannot be read in that way. */
static double moment_of(text_span label, date_reading reading)
{
    double number = 0;
    date_parts parts;
    if (cell_number(label, DECIMAL_POINT, false, &number)) {
        return number;
    }
    if (!split_date(label, &parts)) {
        return NAN;
    }
    const double *time = parts.groups + parts.date_count;
    double hour = parts.morning || parts.afternoon ? fmod(time[0], 12) : time[0];
    hour += parts.afternoon ? 12 : 0;
    return ((day_number(&parts, reading) * 24 + hour) * 60 + time[1]) * 60 + time[2];
}

static date_order order_under(const char *const labels[], int count, date_reading reading)
{
    bool rising = true, falling = true;
    double previous = NAN;
    for (int k = 0; k < count; k++) {
        double moment = moment_of(span_of(labels[k]), reading);
        if (isnan(moment)) {
            return ORDER_UNKNOWN;
        }
        rising = rising && (k == 0 || moment >= previous);
        falling = falling && (k == 0 || moment <= previous);
        previous = moment;
    }
    if (rising == falling) {
        return rising ? ORDER_UNKNOWN : ORDER_MIXED;
    }
    return rising ? ORDER_RISING : ORDER_FALLING;
}

date_order dates_find_order(const char *const labels[], int count)
{
    bool found[ORDER_MIXED + 1] = {false};
    for (date_reading reading = YEAR_FIRST; reading < READINGS; reading++) {
        found[order_under(labels, count, reading)] = true;
    }
    if (found[ORDER_RISING] != found[ORDER_FALLING]) {
        return found[ORDER_RISING] ? ORDER_RISING : ORDER_FALLING;
    }
    return found[ORDER_MIXED] && !found[ORDER_RISING] ? ORDER_MIXED : ORDER_UNKNOWN;
}
