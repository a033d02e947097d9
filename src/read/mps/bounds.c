/* The section BOUNDS. */
#include "read/mps/reader.h"

#include "base/number.h"

#include <math.h>

typedef struct {
    const char *word;
    double lower, upper; /* of a type that takes no value */
    bool sets_lower, sets_upper, takes_value, integer;
} bound_type;

static const bound_type TYPES[] = {
    {"UP", .sets_upper = true, .takes_value = true},
    {"LO", .sets_lower = true, .takes_value = true},
    {"FX", .sets_lower = true, .sets_upper = true, .takes_value = true},
    {"FR", .lower = -INFINITY, .upper = INFINITY, .sets_lower = true, .sets_upper = true},
    {"MI", .lower = -INFINITY, .sets_lower = true},
    {"PL", .upper = INFINITY, .sets_upper = true},
    {"BV", .lower = 0, .upper = 1, .sets_lower = true, .sets_upper = true, .integer = true},
    {"LI", .sets_lower = true, .takes_value = true, .integer = true},
    {"UI", .sets_upper = true, .takes_value = true, .integer = true},
};

static const bound_type *find_type(text_span word)
{
    for (size_t k = 0; k < sizeof TYPES / sizeof *TYPES; k++) {
        if (span_is_keyword(word, TYPES[k].word)) {
            return &TYPES[k];
        }
    }
    return NULL;
}

static mnqp_code refuse_type(const mps_reader *reader, text_span word)
{
    if (span_is_keyword(word, "SC") || span_is_keyword(word, "SI")) {
        return mps_fail(reader, "semi-continuous variables (bound type %.*s) are not supported",
                        SHOW(word));
    }
    return mps_fail(reader, "'%.*s' is not a bound type", SHOW(word));
}

/* The field count decides, except in `FR X 0`, where X is a column and 0 is none. */
static bool has_set_name(const mps_reader *reader, const bound_type *type, const mps_record *record)
{
    if (reader->layout != LAYOUT_FREE || record->count > 3) {
        return true;
    }
    if (type->takes_value || record->count < 3) {
        return false;
    }
    double ignored = 0;
    return !number_parse_fortran(record->field[2].text, record->field[2].length, &ignored) ||
           span_find(&reader->column_names, record->field[1]) < 0 ||
           span_find(&reader->column_names, record->field[2]) >= 0;
}

static mnqp_code apply_bound(mps_reader *reader, const bound_type *type, text_span name,
                             double value)
{
    if (type->integer) {
        TRY(mps_allow_integer(reader, name));
    }
    if (type->takes_value && isinf(value) && (value > 0 ? type->sets_lower : type->sets_upper)) {
        return mps_fail(reader, "column '%.*s' cannot have %s", SHOW(name),
                        value > 0 ? "the lower bound +inf" : "the upper bound -inf");
    }
    int number = 0;
    TRY(mps_column_number(reader, name, &number));
    mps_column *column = &reader->columns[number];
    if ((type->sets_lower && column->has_lower) || (type->sets_upper && column->upper_line > 0)) {
        mps_warn(reader, WARN_RESTATED_BOUND, reader->line_number, name);
    }
    if (type->sets_lower) {
        column->lower = type->takes_value ? value : type->lower;
        column->has_lower = true;
    }
    if (type->sets_upper) {
        column->upper = type->takes_value ? value : type->upper;
        column->upper_line = reader->line_number;
    }
    return MNQP_OK;
}

mnqp_code mps_bound_record(mps_reader *reader, const mps_record *record)
{
    if (record->count < 2) {
        return mps_fail(reader, "a record of BOUNDS needs a type, a set name and a column");
    }
    const bound_type *type = find_type(record->field[0]);
    if (type == NULL) {
        return refuse_type(reader, record->field[0]);
    }
    int at = has_set_name(reader, type, record) ? 2 : 1;
    bool has_value = record->count == at + 2;
    if (!has_value && (type->takes_value || record->count != at + 1)) {
        return mps_fail(reader, "a bound of type %s needs a set name%s", type->word,
                        type->takes_value ? ", a column and a value" : " and a column");
    }
    double value = 0;
    if (has_value) {
        TRY(mps_limit(reader, record->field[at + 1], &value));
    }
    if (at == 2 && !mps_set_is_used(reader, record->field[1], WARN_BOUNDS_SET)) {
        return MNQP_OK;
    }
    return apply_bound(reader, type, record->field[at], value);
}

void mps_finish_columns(mps_reader *reader, program *numbers)
{
    for (int j = 0; j < numbers->columns; j++) {
        const mps_column *column = &reader->columns[j];
        numbers->cost[j] = column->cost;
        numbers->lower[j] = column->lower;
        numbers->upper[j] = column->upper;
        if (!column->has_lower && column->upper < 0) {
            numbers->lower[j] = -INFINITY;
            mps_warn(reader, WARN_NEGATIVE_UPPER, column->upper_line,
                     span_of(names_get(&reader->column_names, j)));
        }
        if (column->integer && !column->has_lower && column->upper_line == 0) {
            numbers->upper[j] = 1;
        }
    }
}
