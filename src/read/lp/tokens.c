/* The text is followed by a NUL and holds none, so looking one byte ahead needs no length. */
#include "read/lp/tokens.h"

#include "base/limits.h"
#include "base/number.h"

#include <math.h>

/* A phrase comes before any that it begins with. Its blank stands for one or more. */
static const struct {
    const char *phrase;
    lp_section section;
    const char *refused;
} SECTIONS[] = {
    {"MIN", LP_MINIMIZE, NULL},
    {"MINIMIZE", LP_MINIMIZE, NULL},
    {"MINIMISE", LP_MINIMIZE, NULL},
    {"MINIMUM", LP_MINIMIZE, NULL},
    {"MAX", LP_MAXIMIZE, NULL},
    {"MAXIMIZE", LP_MAXIMIZE, NULL},
    {"MAXIMISE", LP_MAXIMIZE, NULL},
    {"MAXIMUM", LP_MAXIMIZE, NULL},
    {"SUBJECT TO", LP_CONSTRAINTS, NULL},
    {"SUCH THAT", LP_CONSTRAINTS, NULL},
    {"ST", LP_CONSTRAINTS, NULL},
    {"ST.", LP_CONSTRAINTS, NULL},
    {"S.T.", LP_CONSTRAINTS, NULL},
    {"GENERAL CONSTRAINTS", LP_REFUSED, "general constraints"},
    {"LAZY CONSTRAINTS", LP_REFUSED, "lazy constraints"},
    {"USER CUTS", LP_REFUSED, "cuts"},
    {"PWLOBJ", LP_REFUSED, "piecewise-linear objectives"},
    {"BOUND", LP_BOUNDS, NULL},
    {"BOUNDS", LP_BOUNDS, NULL},
    {"GEN", LP_GENERAL, NULL},
    {"GENERAL", LP_GENERAL, NULL},
    {"GENERALS", LP_GENERAL, NULL},
    {"INT", LP_GENERAL, NULL},
    {"INTEGER", LP_GENERAL, NULL},
    {"INTEGERS", LP_GENERAL, NULL},
    {"BIN", LP_BINARY, NULL},
    {"BINARY", LP_BINARY, NULL},
    {"BINARIES", LP_BINARY, NULL},
    {"SEMI-CONTINUOUS", LP_SEMI, "semi-continuous variables"},
    {"SEMI", LP_SEMI, "semi-continuous variables"},
    {"SEMIS", LP_SEMI, "semi-continuous variables"},
    {"SOS", LP_SOS, "special ordered sets (SOS)"},
    {"END", LP_END, NULL},
};

/* Longer spellings first. */
static const struct {
    const char *text;
    lp_token_kind kind;
} SYMBOLS[] = {
    {"+", TOKEN_SIGN},      {"->", TOKEN_ARROW},   {"-", TOKEN_SIGN},    {"<->", TOKEN_ARROW},
    {"<=", TOKEN_AT_MOST},  {"=<", TOKEN_AT_MOST}, {"<", TOKEN_AT_MOST}, {">=", TOKEN_AT_LEAST},
    {"=>", TOKEN_AT_LEAST}, {">", TOKEN_AT_LEAST}, {"==", TOKEN_EQUAL},  {"=", TOKEN_EQUAL},
    {"[", TOKEN_OPEN},      {"]", TOKEN_CLOSE},    {"*", TOKEN_TIMES},   {"^", TOKEN_POWER},
    {"/", TOKEN_SLASH},     {":", TOKEN_COLON},
};

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool is_one_of(char c, const char *set)
{
    return c != '\0' && strchr(set, c) != NULL;
}

static bool ends_line(char c)
{
    return c == '\0' || c == '\n' || c == '\r' || c == '\\';
}

static bool ends_name(char c)
{
    return ends_line(c) || span_is_space(c) || is_one_of(c, "+-*^:<>=]");
}

static const char *skip_blanks(const char *at)
{
    return at + strspn(at, " \t");
}

/* The end of the phrase if the text begins with it, in any case; otherwise NULL. */
static const char *match_phrase(const char *at, const char *phrase)
{
    for (; *phrase != '\0'; phrase++) {
        const char *next = *phrase == ' ' ? skip_blanks(at) : at + 1;
        int capital = *at >= 'a' && *at <= 'z' ? *at - 'a' + 'A' : *at;
        if (*phrase == ' ' ? next == at : capital != *phrase) {
            return NULL;
        }
        at = next;
    }
    return ends_name(*at) ? at : NULL;
}

bool lp_names_section(text_span word, lp_section *section)
{
    for (size_t k = 0; k < sizeof SECTIONS / sizeof *SECTIONS; k++) {
        if (span_is_keyword(word, SECTIONS[k].phrase)) {
            *section = SECTIONS[k].section;
            return true;
        }
    }
    return false;
}

typedef enum { PLACE_LINE_START, PLACE_AMONG_TERMS, PLACE_OF_NO_VARIABLE } word_place;

/* A colon makes a label of a word, unless no label can stand there. lp_solve's language has a colon
 * after its sense too, but cannot do without semicolons. */
static bool may_have_colon(const lp_scanner *scanner, lp_section section, bool two_words)
{
    if (section == LP_MINIMIZE || section == LP_MAXIMIZE) {
        return !scanner->met_sense && strchr(scanner->rest.text, ';') == NULL;
    }
    return two_words || (section == LP_CONSTRAINTS && !scanner->after_sense);
}

/* `after` is what follows the section's word on its line. */
static bool counts_as_section(const lp_scanner *scanner, lp_section section, bool two_words,
                              word_place place, const char *after)
{
    if (is_one_of(*after, "<>=") || match_phrase(after, "FREE") != NULL ||
        (*after == ':' && !may_have_colon(scanner, section, two_words))) {
        return false;
    }
    if (section == LP_MINIMIZE || section == LP_MAXIMIZE) {
        return !scanner->met_sense;
    }
    return section == LP_CONSTRAINTS ? !scanner->met_constraints
                                     : place == PLACE_OF_NO_VARIABLE || !is_one_of(*after, "+-");
}

/* Each scan_ function returns the end of its token, or NULL if the text is not of its kind. */
static const char *scan_section(lp_scanner *scanner, const char *at, word_place place)
{
    if (place == PLACE_AMONG_TERMS && (scanner->met_constraints || !is_one_of(*at, "sS"))) {
        return NULL; /* only Subject To and Such That can interrupt them */
    }
    for (size_t k = 0; k < sizeof SECTIONS / sizeof *SECTIONS; k++) {
        const char *end = match_phrase(at, SECTIONS[k].phrase);
        lp_section section = SECTIONS[k].section;
        bool two_words = end != NULL && strchr(SECTIONS[k].phrase, ' ') != NULL;
        if (end != NULL && (two_words || place != PLACE_AMONG_TERMS) &&
            counts_as_section(scanner, section, two_words, place, skip_blanks(end))) {
            scanner->token.kind = TOKEN_SECTION;
            scanner->token.section = section;
            scanner->token.cause = SECTIONS[k].refused;
            scanner->met_sense = true;
            scanner->met_constraints = scanner->met_constraints || section == LP_CONSTRAINTS;
            return end;
        }
    }
    return NULL;
}

static const char *scan_symbol(lp_token *token, const char *at)
{
    for (size_t k = 0; k < sizeof SYMBOLS / sizeof *SYMBOLS; k++) {
        const char *text = SYMBOLS[k].text;
        if (text[0] == *at && strncmp(at, text, strlen(text)) == 0) {
            token->kind = SYMBOLS[k].kind;
            token->value = *at == '-' ? -1 : 1;
            return at + strlen(text);
        }
    }
    return NULL;
}

static const char *fault(lp_token *token, const char *end, const char *cause)
{
    token->kind = TOKEN_FAULT;
    token->cause = cause;
    return end;
}

static const char *skip_digits(const char *at)
{
    while (is_digit(*at)) {
        at++;
    }
    return at;
}

static const char *scan_number(lp_token *token, const char *at)
{
    const char *end = skip_digits(at);
    end = *end == '.' ? skip_digits(end + 1) : end;
    if (*end == 'e' || *end == 'E') {
        const char *exponent = end + 1 + is_one_of(end[1], "+-");
        end = is_digit(*exponent) && end > at ? skip_digits(exponent) : end;
    }
    if (!number_parse(at, (size_t)(end - at), &token->value)) {
        return NULL;
    }
    if (*end == ',' && is_digit(end[1])) {
        return fault(token, skip_digits(end + 1), "has a comma; write numbers as in 1234.5");
    }
    token->kind = *skip_blanks(end) == ':' ? TOKEN_LABEL : TOKEN_NUMBER;
    return end;
}

text_span lp_hyphenated_word(const char *at)
{
    const char *end = at;
    while (!ends_name(*end) || (*end == '-' && end > at && !ends_name(end[1]))) {
        end++;
    }
    return (text_span){at, (size_t)(end - at)};
}

/* No sum ends in a colon, so at the start of a line 2nd: and max-load: can only be labels. */
static const char *scan_odd_label(lp_token *token, const char *at)
{
    text_span word = lp_hyphenated_word(at);
    const char *end = at + word.length;
    if (*skip_blanks(end) != ':' || word.length > MOST_LINE_BYTES ||
        (!is_digit(*at) && memchr(at, '-', word.length) == NULL)) {
        return NULL;
    }
    token->kind = TOKEN_LABEL;
    return end;
}

/* Text from a word processor would otherwise become the name of a new variable. */
static const char *typographic_fault(text_span name)
{
    if (span_starts_with(name, "\u2013") || span_starts_with(name, "\u2014")) {
        return "begins with a dash, which is no minus sign; write -";
    }
    for (; name.length > 0; name = span_after(name, 1)) {
        if (span_starts_with(name, "\u00a0") || span_starts_with(name, "\u202f") ||
            span_starts_with(name, "\u200b") || span_starts_with(name, "\ufeff")) {
            return "holds a no-break or zero-width space, which does not separate words";
        }
        if (span_starts_with(name, "\u2212") || span_starts_with(name, "\u2264") ||
            span_starts_with(name, "\u2265")) {
            return "holds a typographic sign; write -, <= or >=";
        }
    }
    return NULL;
}

static const char *scan_name(lp_token *token, const char *at)
{
    const char *end = at;
    size_t open_brackets = 0;
    bool is_ascii = true;
    for (; open_brackets > 0 ? !ends_line(*end) : !ends_name(*end); end++) {
        open_brackets += *end == '[';
        open_brackets -= *end == ']';
        is_ascii = is_ascii && (unsigned char)*end < 0x80;
    }
    text_span name = {at, (size_t)(end - at)};
    const char *cause = is_ascii ? NULL : typographic_fault(name);
    cause = open_brackets > 0 ? "has a [ that its line does not close" : cause;
    cause = name.length > MOST_LINE_BYTES ? "is longer than the limit of 1 MiB for a name" : cause;
    if (cause != NULL) {
        return fault(token, end, cause);
    }
    if (strncmp(skip_blanks(end), "::", 2) == 0 &&
        (span_is_keyword(name, "S1") || span_is_keyword(name, "S2"))) {
        return fault(token, end, "begins a special ordered set (SOS), which is not supported");
    }
    bool infinite = span_is_keyword(name, "INF") || span_is_keyword(name, "INFINITY");
    token->kind = infinite ? TOKEN_INFINITY : TOKEN_NAME;
    token->kind = *skip_blanks(end) == ':' ? TOKEN_LABEL : token->kind;
    token->value = INFINITY;
    return end;
}

/* Gives the token its length, and moves past it and any colon that belongs to it. */
static void end_token(lp_scanner *scanner, const char *end)
{
    lp_token *token = &scanner->token;
    token->text.length = (size_t)(end - token->text.text);
    if ((token->kind == TOKEN_LABEL || token->kind == TOKEN_SECTION) && *skip_blanks(end) == ':') {
        end = skip_blanks(end) + 1;
    }
    scanner->rest = span_after(scanner->rest, (size_t)(end - scanner->rest.text));
}

void lp_expect_section(lp_scanner *scanner)
{
    const lp_token *token = &scanner->token;
    if (token->kind != TOKEN_NAME && token->kind != TOKEN_LABEL) {
        return;
    }
    lp_scanner again = *scanner;
    size_t behind = (size_t)(scanner->rest.text - token->text.text);
    again.rest = (text_span){token->text.text, scanner->rest.length + behind};
    const char *end = scan_section(&again, token->text.text, PLACE_OF_NO_VARIABLE);
    if (end != NULL) {
        end_token(&again, end);
        *scanner = again;
    }
}

void lp_advance(lp_scanner *scanner)
{
    lp_token *token = &scanner->token;
    const char *at = scanner->rest.text;
    scanner->after_sense = token->kind == TOKEN_SECTION && token->section <= LP_MAXIMIZE;
    int previous_line = token->line, line = previous_line > 0 ? previous_line : 1;
    while (span_is_space(*at) || *at == '\\') {
        line += *at == scanner->line_end;
        at += *at == '\\' ? strcspn(at, "\r\n") : 1;
    }
    *token = (lp_token){.text = {at, 0},
                        .line = line,
                        .opens_line = line > previous_line,
                        .touches = previous_line > 0 && at == scanner->rest.text};
    if (*at == '\0') {
        token->line = previous_line; /* a message should point at the last that was there */
        return;
    }
    const char *end = scan_symbol(token, at);
    end = end != NULL || !token->opens_line ? end : scan_odd_label(token, at);
    end = end != NULL ? end : scan_number(token, at);
    word_place place = token->opens_line ? PLACE_LINE_START : PLACE_AMONG_TERMS;
    end = end != NULL ? end : scan_section(scanner, at, place);
    end_token(scanner, end != NULL ? end : scan_name(token, at));
}

lp_scanner lp_scan(text_span text)
{
    lp_scanner scanner = {.rest = text, .line_end = span_line_end(text)};
    lp_advance(&scanner);
    return scanner;
}
