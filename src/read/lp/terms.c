/* Sums of linear terms, constants and, in the objective, quadratic brackets. */
#include "read/lp/reader.h"

#include "base/grow.h"

#include <math.h>

mnqp_code lp_take_column(lp_reader *reader, int *column)
{
    if (reader->scanner.token.kind != TOKEN_NAME) {
        return lp_unexpected(reader, "a variable");
    }
    text_span name = reader->scanner.token.text;
    bool added = false;
    *column = names_intern(&reader->column_names, name.text, name.length, &added);
    lp_column *columns = *column < 0 ? NULL
                                     : grow_array(reader->columns, &reader->column_capacity,
                                                  (size_t)*column + 1, sizeof *columns);
    if (columns == NULL) {
        return error_memory(reader->error);
    }
    reader->columns = columns;
    if (added) {
        columns[*column] = (lp_column){.upper = INFINITY, .line = reader->scanner.token.line};
    }
    columns[*column].uses++;
    lp_advance(&reader->scanner);
    return MNQP_OK;
}

static bool take(lp_reader *reader, lp_token_kind kind)
{
    bool found = reader->scanner.token.kind == kind;
    if (found) {
        lp_advance(&reader->scanner);
    }
    return found;
}

static bool take_two(lp_reader *reader)
{
    return reader->scanner.token.value == 2 && take(reader, TOKEN_NUMBER);
}

/* Multiplies *factor by the signs and the number that begin a term. */
static mnqp_code take_factor(lp_reader *reader, double *factor, bool *has_number)
{
    const lp_token *token = &reader->scanner.token;
    for (; token->kind == TOKEN_SIGN; lp_advance(&reader->scanner)) {
        *factor *= token->value;
    }
    *has_number = token->kind == TOKEN_NUMBER;
    if (token->kind == TOKEN_INFINITY || (*has_number && isinf(token->value))) {
        return lp_fail(reader, "'%.*s' is infinite, which only a limit may be", SHOW(token->text));
    }
    if (*has_number) {
        *factor *= token->value;
        lp_advance(&reader->scanner);
    }
    return MNQP_OK;
}

static mnqp_code take_product(lp_reader *reader, double factor)
{
    bool has_number = false;
    int first = 0;
    TRY(take_factor(reader, &factor, &has_number));
    TRY(lp_take_column(reader, &first));
    int second = first;
    if (take(reader, TOKEN_TIMES)) {
        TRY(lp_take_column(reader, &second));
    } else if (!take(reader, TOKEN_POWER) || !take_two(reader)) {
        return lp_unexpected(reader, "a quadratic term such as x ^2 or x * y");
    }
    reader->columns[first].quadratic = reader->columns[second].quadratic = true;
    triplets_add(&reader->quadratic, first, second, first == second ? factor : factor / 2);
    if (first != second) {
        triplets_add(&reader->quadratic, second, first, factor / 2);
    }
    return reader->quadratic.failed ? error_memory(reader->error) : MNQP_OK;
}

static mnqp_code take_bracket(lp_reader *reader, double sign)
{
    const lp_token *token = &reader->scanner.token;
    lp_advance(&reader->scanner);
    for (bool first = true; token->kind != TOKEN_CLOSE; first = false) {
        if (!first && token->kind != TOKEN_SIGN) {
            return lp_unexpected(reader, "a sign or ]");
        }
        TRY(take_product(reader, sign));
    }
    int line = token->line;
    lp_advance(&reader->scanner);
    if (!take(reader, TOKEN_SLASH) || !take_two(reader)) {
        return error_at(reader->error, reader->path, line, 0,
                        "the quadratic part of the objective must be written [ ... ] / 2");
    }
    return MNQP_OK;
}

static mnqp_code take_term(lp_reader *reader, int row, double *constant)
{
    const lp_token *token = &reader->scanner.token;
    double factor = 1;
    bool has_number = false;
    TRY(take_factor(reader, &factor, &has_number));
    if (has_number && token->kind != TOKEN_NAME) {
        *constant = lp_add(*constant, factor);
        return MNQP_OK;
    }
    if (token->kind == TOKEN_OPEN) {
        return row == LP_OBJECTIVE ? take_bracket(reader, factor)
                                   : lp_fail(reader, "quadratic constraints are not supported");
    }
    int column = 0;
    lp_token name = *token;
    TRY(lp_take_column(reader, &column));
    lp_note_hyphens(reader, row, column, &name);
    if (token->kind == TOKEN_TIMES || token->kind == TOKEN_POWER) {
        return lp_fail(reader, "a quadratic term may stand only in the objective, in [ ... ] / 2");
    }
    if (row == LP_OBJECTIVE) {
        reader->columns[column].cost = lp_add(reader->columns[column].cost, factor);
    } else {
        triplets_add(&reader->entries, row, column, factor);
    }
    return reader->entries.failed ? error_memory(reader->error) : MNQP_OK;
}

mnqp_code lp_take_terms(lp_reader *reader, int row, double *constant)
{
    const lp_token *token = &reader->scanner.token;
    if (lp_is_boundary(token->kind) || lp_is_comparison(token->kind)) {
        return MNQP_OK;
    }
    do {
        TRY(take_term(reader, row, constant));
    } while (token->kind == TOKEN_SIGN);
    return MNQP_OK;
}
