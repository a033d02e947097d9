/* A hyphen ends a name, so tank-1 is tank less 1. It may well be meant so, as in x-1 >= 0; the
 * doubt is raised by how the name is used in the rest of the file. */
#include "read/lp/reader.h"

static bool is_tight_sign(const lp_token *token, char sign)
{
    return token->kind == TOKEN_SIGN && token->touches && token->text.text[0] == sign &&
           lp_hyphenated_word(token->text.text + 1).length > 0;
}

static bool constant_follows(lp_scanner ahead)
{
    lp_advance(&ahead);
    bool number = ahead.token.kind == TOKEN_NUMBER;
    lp_advance(&ahead);
    return number && ahead.token.kind != TOKEN_NAME;
}

void lp_note_hyphens(lp_reader *reader, int row, int column, const lp_token *name)
{
    const lp_token *next = &reader->scanner.token;
    lp_column *noted = &reader->columns[column];
    bool leads = is_tight_sign(next, '-');
    bool follows = reader->hyphenated.length > 0 &&
                   name->text.text < reader->hyphenated.text + reader->hyphenated.length;
    if (leads && !follows) {
        reader->hyphenated = lp_hyphenated_word(name->text.text);
    }
    if ((leads || follows) && noted->hyphens.count++ == 0) {
        noted->hyphens.word = reader->hyphenated;
        noted->hyphens.line = name->line;
    }
    noted->hyphens.numbered += leads && constant_follows(reader->scanner);
    noted->hyphens.repeated |= noted->hyphens.last_sum == row + 2;
    noted->hyphens.last_sum = row + 2;
    reader->tight_plus |= is_tight_sign(next, '+');
}

static bool is_doubtful(const lp_reader *reader, const lp_column *column)
{
    int count = column->hyphens.count;
    bool never_alone = count == column->uses;
    int numbered = column->hyphens.numbered;
    if (numbered > 0) {
        return never_alone || column->hyphens.repeated || (numbered > 1 && !reader->tight_plus);
    }
    return (count > 0 && column->hyphens.repeated && (never_alone || !reader->tight_plus)) ||
           (count > 1 && never_alone && !reader->tight_plus);
}

void lp_doubt_hyphens(lp_reader *reader)
{
    const char *noted = NULL;
    for (int j = 0; j < reader->column_names.count; j++) {
        const lp_column *column = &reader->columns[j];
        if (is_doubtful(reader, column) && column->hyphens.word.text != noted) {
            tally_note(&reader->warnings[LP_WARN_HYPHEN], column->hyphens.line,
                       column->hyphens.word);
            noted = column->hyphens.word.text;
        }
    }
}
