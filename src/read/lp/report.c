/* Errors and warnings of the LP reader. */
#include "read/lp/reader.h"

#include <stdarg.h>

mnqp_code lp_fail(const lp_reader *reader, const char *format, ...)
{
    char cause[MNQP_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    (void)error_at(reader->error, reader->path, reader->scanner.token.line, 0, "%s", cause);
    return MNQP_ERROR_INPUT;
}

mnqp_code lp_unexpected(const lp_reader *reader, const char *wanted)
{
    const lp_token *token = &reader->scanner.token;
    switch (token->kind) {
    case TOKEN_NONE:
        return lp_fail(reader, "the file ends without End; it may be truncated");
    case TOKEN_FAULT:
        return lp_fail(reader, "'%.*s' %s", SHOW(token->text), token->cause);
    case TOKEN_ARROW:
        return lp_fail(reader, "'%.*s' makes an indicator constraint, which is not supported",
                       SHOW(token->text));
    default:
        return lp_fail(reader, "expected %s, not %s'%.*s'", wanted,
                       token->kind == TOKEN_LABEL     ? "the label "
                       : token->kind == TOKEN_SECTION ? "the section word "
                                                      : "",
                       SHOW(token->text));
    }
}

void lp_warn(lp_reader *reader, lp_warning kind)
{
    tally_note(&reader->warnings[kind], reader->scanner.token.line, reader->scanner.token.text);
}

void lp_send_warnings(const lp_reader *reader)
{
    static const warning_wording WORDING[LP_WARNING_KINDS] = {
        [LP_WARN_LATE_COLUMN] = {"the variable", "is in neither the objective nor a row; it is "
                                                 "created with cost 0"},
        [LP_WARN_NEGATIVE_UPPER] = {"the variable",
                                    "has a negative upper bound and no lower one; in an LP file "
                                    "that stays 0, so the problem is infeasible"},
        [LP_WARN_BOUNDS_LABEL] = {"the word", "has a colon, so it labels a row, and variables stay "
                                              "at or above 0; to open the section, drop the colon"},
        [LP_WARN_LIST_NUMBER] = {"the number", "is read as a coefficient; to number a row, put a "
                                               "colon in place of the point"},
        [LP_WARN_HYPHEN] = {"the word", "is read as a difference, since a name cannot hold a "
                                        "hyphen; write _ in a name, or blanks around a minus"},
        [LP_WARN_SECTION_OR_NAME] = {"the word", "is a variable, but first on a line it opens a "
                                                 "section; to list it, put it after another"},
        [LP_WARN_AFTER_END] = {"the word", "and all that follows stand after End and are not "
                                           "read; a second problem needs a file of its own"},
    };
    for (int kind = 0; kind < LP_WARNING_KINDS; kind++) {
        tally_send(&reader->warnings[kind], WORDING[kind], reader->path, reader->options);
    }
    lp_send_doubts(reader);
}
