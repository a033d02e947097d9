/* Rows and bounds: something compared with a limit on one side or on both. */
#include "read/lp/reader.h"

#include "base/grow.h"
#include "read/text.h"

#include <math.h>

/* NaN where a side is not stated. */
typedef struct {
    double lower, upper;
} interval;

/* Moves past a signed number or infinity; false if there is none. */
static bool scan_limit(lp_scanner *scanner, double *value)
{
    const lp_token *token = &scanner->token;
    double sign = 1;
    for (; token->kind == TOKEN_SIGN; lp_advance(scanner)) {
        sign *= token->value;
    }
    if (token->kind != TOKEN_NUMBER && token->kind != TOKEN_INFINITY) {
        return false;
    }
    *value = sign * (token->value >= INFINITE_LIMIT ? INFINITY : token->value);
    lp_advance(scanner);
    return true;
}

/* States that the terms compare so with the value. */
static mnqp_code state_limit(const lp_reader *reader, int line, lp_token_kind comparison,
                             double value, interval *limits)
{
    bool lower = comparison != TOKEN_AT_MOST, upper = comparison != TOKEN_AT_LEAST;
    if ((lower && !isnan(limits->lower)) || (upper && !isnan(limits->upper))) {
        return error_at(reader->error, reader->path, line, 0,
                        "two comparisons must both be <= or both be >=");
    }
    if (isinf(value) && (value > 0 ? lower : upper)) {
        return error_at(reader->error, reader->path, line, 0,
                        "%s cannot be met; limits from 1e20 are infinite",
                        value > 0 ? "the lower limit +inf" : "the upper limit -inf");
    }
    limits->lower = lower ? value : limits->lower;
    limits->upper = upper ? value : limits->upper;
    return MNQP_OK;
}

/* Reads `limit comparison`, which the caller has seen to be there. */
static mnqp_code take_left_limit(lp_reader *reader, interval *limits)
{
    const lp_token *token = &reader->scanner.token;
    double value = 0;
    (void)scan_limit(&reader->scanner, &value);
    lp_token_kind mirrored = token->kind == TOKEN_AT_MOST ? TOKEN_AT_LEAST : TOKEN_AT_MOST;
    TRY(state_limit(reader, token->line, token->kind == TOKEN_EQUAL ? TOKEN_EQUAL : mirrored, value,
                    limits));
    lp_advance(&reader->scanner);
    return MNQP_OK;
}

static mnqp_code take_right_limit(lp_reader *reader, interval *limits)
{
    lp_token comparison = reader->scanner.token;
    double value = 0;
    lp_advance(&reader->scanner);
    if (!scan_limit(&reader->scanner, &value)) {
        return lp_unexpected(reader, "a number on the right side");
    }
    return state_limit(reader, comparison.line, comparison.kind, value, limits);
}

/* Moves past `limit comparison`; false if that is not there. */
static bool scan_left_limit(lp_scanner *scanner)
{
    double value = 0;
    if (!scan_limit(scanner, &value) || !lp_is_comparison(scanner->token.kind)) {
        return false;
    }
    lp_advance(scanner);
    return true;
}

/* `0 <= 2` may be a whole row without terms, or begin `0 <= 2 x <= 5`. */
static mnqp_code find_left_limit(const lp_reader *reader, bool *found)
{
    lp_scanner ahead = reader->scanner;
    double value = 0;
    *found = scan_left_limit(&ahead);
    if (!*found || !scan_limit(&ahead, &value)) {
        return MNQP_OK;
    }
    *found = !lp_is_boundary(ahead.token.kind);
    if (*found && ahead.token.opens_line && !lp_is_comparison(ahead.token.kind)) {
        return lp_fail(reader, "this row of two numbers may end here or go on as a range; label "
                               "the next row, or put the number and its variable on one line");
    }
    return MNQP_OK;
}

static mnqp_code take_label(lp_reader *reader, int *label)
{
    text_span name = reader->scanner.token.text;
    bool added = false;
    *label = names_intern(&reader->labels, name.text, name.length, &added);
    if (*label < 0) {
        return error_memory(reader->error);
    }
    if (!added) {
        return lp_fail(reader, "row '%.*s' is declared twice", SHOW(name));
    }
    lp_advance(&reader->scanner);
    return MNQP_OK;
}

static mnqp_code add_row(lp_reader *reader, int label, interval limits, double constant)
{
    lp_row *rows = grow_array(reader->rows, &reader->row_capacity, (size_t)reader->row_count + 1,
                              sizeof *rows);
    if (rows == NULL) {
        return error_memory(reader->error);
    }
    reader->rows = rows;
    rows[reader->row_count++] =
        (lp_row){.lower = isnan(limits.lower) ? -INFINITY : lp_subtract(limits.lower, constant),
                 .upper = isnan(limits.upper) ? INFINITY : lp_subtract(limits.upper, constant),
                 .label = label};
    return MNQP_OK;
}

/* Whether the line has ended, or goes on with a section. */
static bool item_has_ended(lp_scanner *scanner)
{
    const lp_token *token = &scanner->token;
    if (token->opens_line || token->kind == TOKEN_NONE) {
        return true;
    }
    lp_expect_section(scanner);
    return token->kind == TOKEN_SECTION;
}

static mnqp_code take_row(lp_reader *reader)
{
    const lp_token *token = &reader->scanner.token;
    interval limits = {NAN, NAN};
    double constant = 0;
    int label = -1;
    bool is_range = false;
    if (token->kind == TOKEN_LABEL) {
        TRY(take_label(reader, &label));
    } else if (lp_is_comparison(token->kind)) {
        return lp_unexpected(reader, "a label or a term to begin a row");
    }
    TRY(find_left_limit(reader, &is_range));
    if (is_range) {
        TRY(take_left_limit(reader, &limits));
    }
    TRY(lp_take_terms(reader, reader->row_count, &constant));
    if (!lp_is_comparison(token->kind)) {
        return lp_unexpected(reader, is_range ? "a sign or the range's second comparison"
                                              : "a sign or a comparison");
    }
    TRY(take_right_limit(reader, &limits));
    if (!item_has_ended(&reader->scanner) && token->kind != TOKEN_LABEL) {
        return lp_unexpected(reader, "the row to end with the number on its right side");
    }
    return add_row(reader, label, limits, constant);
}

/* The 2. of a numbered list, on the second row. */
static bool numbers_its_row(const lp_reader *reader)
{
    const lp_token *token = &reader->scanner.token;
    return token->kind == TOKEN_NUMBER && token->value > 1 &&
           token->value == reader->row_count + 1 &&
           token->text.text[token->text.length - 1] == '.' &&
           span_is_space(token->text.text[token->text.length]);
}

mnqp_code lp_take_row(lp_reader *reader)
{
    lp_token first = reader->scanner.token;
    lp_section section = LP_END;
    bool is_section = first.kind == TOKEN_LABEL && lp_names_section(first.text, &section);
    bool alone = false;
    if (is_section) {
        lp_scanner ahead = reader->scanner;
        lp_advance(&ahead);
        alone = ahead.token.opens_line || ahead.token.kind == TOKEN_NONE;
        reader->section_label = alone ? first : reader->section_label;
    }
    if (numbers_its_row(reader)) {
        lp_warn(reader, LP_WARN_LIST_NUMBER);
    }
    int entries = reader->entries.count;
    TRY(take_row(reader));
    if (is_section && section == LP_BOUNDS && (alone || reader->entries.count == entries + 1)) {
        reader->bounds_label = first;
    }
    return MNQP_OK;
}

/* x <= 3y, x <= 3 - 1 and 0 <= x y are more likely one formula than the start of a second bound. */
static bool may_begin_bound(const lp_token *token, bool after_name)
{
    bool spaced_sign = token->kind == TOKEN_SIGN && span_is_space(token->text.text[1]);
    return !token->touches && !spaced_sign && !(after_name && token->kind == TOKEN_NAME);
}

static void apply_bound(lp_column *column, interval limits, int line)
{
    if (!isnan(limits.lower)) {
        column->lower = limits.lower;
        column->has_lower = true;
    }
    if (!isnan(limits.upper)) {
        column->upper = limits.upper;
        column->upper_line = line;
    }
}

mnqp_code lp_take_bound(lp_reader *reader)
{
    const lp_token *token = &reader->scanner.token;
    interval limits = {NAN, NAN};
    lp_scanner ahead = reader->scanner;
    bool has_left = scan_left_limit(&ahead);
    if (has_left) {
        TRY(take_left_limit(reader, &limits));
    } else if (token->kind != TOKEN_NAME) {
        return lp_unexpected(reader, "a bound such as 0 <= x <= 1 or x free");
    }
    if (span_find(&reader->column_names, token->text) < 0) {
        lp_warn(reader, LP_WARN_LATE_COLUMN);
    }
    int column = 0, line = token->line;
    text_span name = token->text;
    TRY(lp_take_column(reader, &column));
    if (token->touches && lp_hyphenated_word(name.text).length > name.length) {
        return lp_fail(reader, "'%.*s' is no name, since a name cannot hold a hyphen; write _",
                       SHOW(lp_hyphenated_word(name.text)));
    }
    bool ends_in_name = has_left && !lp_is_comparison(token->kind);
    if (lp_is_comparison(token->kind)) {
        TRY(take_right_limit(reader, &limits));
    } else if (!has_left && token->kind == TOKEN_NAME && span_is_keyword(token->text, "FREE")) {
        limits = (interval){-INFINITY, INFINITY};
        lp_advance(&reader->scanner);
    } else if (!has_left) {
        return lp_unexpected(reader, "a comparison or the word free");
    }
    apply_bound(&reader->columns[column], limits, line);
    return item_has_ended(&reader->scanner) || may_begin_bound(token, ends_in_name)
               ? MNQP_OK
               : lp_unexpected(reader, "the bound to end here");
}
