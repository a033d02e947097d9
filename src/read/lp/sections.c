/* The sections of an LP file, from its sense to End. */
#include "read/lp/reader.h"

#include "read/lp/problem.h"

#include <math.h>

static bool is_sense(const lp_token *token)
{
    return token->kind == TOKEN_SECTION &&
           (token->section == LP_MINIMIZE || token->section == LP_MAXIMIZE);
}

bool lp_opens(text_span text)
{
    lp_scanner scanner = lp_scan(text);
    return span_starts_with(span_trim(text), "\\") || is_sense(&scanner.token);
}

bool lp_is_lp_solve(text_span text)
{
    static const char *const SENSES[] = {"MIN",      "MAX",      "MINIMIZE", "MAXIMIZE",
                                         "MINIMISE", "MAXIMISE", NULL};
    lp_token first = lp_scan(text).token;
    return (first.kind == TOKEN_LABEL && span_is_any_keyword(first.text, SENSES)) ||
           (first.kind == TOKEN_SLASH && (first.text.text[1] == '*' || first.text.text[1] == '/'));
}

static mnqp_code read_objective(lp_reader *reader)
{
    static const char SEVERAL[] = "multi-objectives";
    const lp_token *token = &reader->scanner.token;
    if (!is_sense(token)) {
        return lp_unexpected(reader, "Minimize or Maximize");
    }
    reader->maximize = token->section == LP_MAXIMIZE;
    lp_advance(&reader->scanner);
    text_span word = {token->text.text, strnlen(token->text.text, strlen(SEVERAL))};
    if (span_is_keyword(word, "MULTI-OBJECTIVES")) {
        return lp_fail(reader, "%s are not supported; there is one objective", SEVERAL);
    }
    if (token->kind == TOKEN_LABEL) {
        lp_advance(&reader->scanner);
    }
    TRY(lp_take_terms(reader, LP_OBJECTIVE, &reader->constant));
    if (!token->opens_line) {
        lp_expect_section(&reader->scanner);
    }
    if (token->kind == TOKEN_LABEL) {
        return lp_fail(reader,
                       "the label '%.*s' begins a second objective, which is not supported; "
                       "rows follow the line Subject To",
                       SHOW(token->text));
    }
    return token->kind == TOKEN_SECTION ? MNQP_OK
                                        : lp_unexpected(reader, "a sign or the line Subject To");
}

static mnqp_code take_integer(lp_reader *reader, bool binary)
{
    const lp_token *token = &reader->scanner.token;
    if (token->kind == TOKEN_NAME && !reader->options->relax) {
        return lp_fail(reader,
                       "'%.*s' is an integer variable; the option relax (--relax) solves the "
                       "continuous relaxation",
                       SHOW(token->text));
    }
    if (span_find(&reader->column_names, token->text) < 0) {
        lp_warn(reader, LP_WARN_LATE_COLUMN);
    }
    int column = 0;
    TRY(lp_take_column(reader, &column));
    reader->columns[column].integer = true;
    reader->columns[column].binary = reader->columns[column].binary || binary;
    return MNQP_OK;
}

static mnqp_code refuse_section(const lp_reader *reader, const lp_token *header)
{
    return error_at(reader->error, reader->path, header->line, 0,
                    "the section %.*s states %s, which are not supported", SHOW(header->text),
                    header->cause);
}

static mnqp_code take_item(lp_reader *reader, const lp_token *header)
{
    switch (header->section) {
    case LP_CONSTRAINTS:
        return lp_take_row(reader);
    case LP_BOUNDS:
        return lp_take_bound(reader);
    case LP_GENERAL:
    case LP_BINARY:
        return take_integer(reader, header->section == LP_BINARY);
    default:
        return refuse_section(reader, header);
    }
}

/* On the line of a section's word, or in a list of names, a word that is no variable may be the
 * next section's. */
static bool at_section(lp_reader *reader, bool may_share_line)
{
    const lp_token *token = &reader->scanner.token;
    if (may_share_line && !token->opens_line && token->kind == TOKEN_NAME &&
        span_find(&reader->column_names, token->text) < 0) {
        lp_expect_section(&reader->scanner);
    }
    return token->kind == TOKEN_SECTION;
}

/* A section that is refused by its items may be empty, as HiGHS leaves it. */
static mnqp_code read_section(lp_reader *reader)
{
    const lp_token *token = &reader->scanner.token;
    lp_token header = *token;
    if (header.section == LP_REFUSED) {
        return refuse_section(reader, &header);
    }
    if (header.section == LP_BOUNDS && reader->section_label.kind != TOKEN_LABEL) {
        reader->bounds_label = (lp_token){0}; /* the author knows how to write the section's word */
    }
    lp_advance(&reader->scanner);
    while (!at_section(reader, header.section != LP_CONSTRAINTS)) {
        TRY(token->kind == TOKEN_NONE ? lp_unexpected(reader, "End") : take_item(reader, &header));
    }
    if (header.section >= LP_GENERAL && span_find(&reader->column_names, token->text) >= 0) {
        lp_warn(reader, LP_WARN_SECTION_OR_NAME);
    }
    return MNQP_OK;
}

static void finish_bounds(lp_reader *reader)
{
    for (int j = 0; j < reader->column_names.count; j++) {
        lp_column *column = &reader->columns[j];
        if (!column->has_lower && column->upper < 0) {
            tally_note(&reader->warnings[LP_WARN_NEGATIVE_UPPER], column->upper_line,
                       span_of(names_get(&reader->column_names, j)));
        }
        if (column->binary) {
            column->lower = fmax(column->lower, 0);
            column->upper = fmin(column->upper, 1);
        }
    }
}

mnqp_code lp_read_sections(lp_reader *reader)
{
    const lp_token *token = &reader->scanner.token;
    TRY(read_objective(reader));
    while (token->section != LP_END) {
        TRY(read_section(reader));
    }
    lp_advance(&reader->scanner);
    if (token->kind != TOKEN_NONE) {
        lp_warn(reader, LP_WARN_AFTER_END);
    }
    finish_bounds(reader);
    lp_doubt_hyphens(reader);
    const lp_token *label = &reader->bounds_label;
    if (label->kind == TOKEN_LABEL) {
        tally_note(&reader->warnings[LP_WARN_BOUNDS_LABEL], label->line, label->text);
    }
    return MNQP_OK;
}
