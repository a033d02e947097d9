/* The words and signs of an LP file. */
#ifndef READ_LP_TOKENS_H
#define READ_LP_TOKENS_H

#include "base/span.h"

typedef enum {
    TOKEN_NONE, /* the text has ended */
    TOKEN_SECTION,
    TOKEN_LABEL, /* a name and its colon; the text is the name's */
    TOKEN_NAME,
    TOKEN_NUMBER,
    TOKEN_INFINITY,
    TOKEN_SIGN,
    TOKEN_AT_MOST,
    TOKEN_AT_LEAST,
    TOKEN_EQUAL,
    TOKEN_OPEN,
    TOKEN_CLOSE,
    TOKEN_TIMES,
    TOKEN_POWER,
    TOKEN_SLASH,
    TOKEN_ARROW,
    TOKEN_COLON,
    TOKEN_FAULT
} lp_token_kind;

typedef enum {
    LP_MINIMIZE,
    LP_MAXIMIZE,
    LP_CONSTRAINTS,
    LP_BOUNDS,
    LP_GENERAL,
    LP_BINARY,
    LP_SEMI,
    LP_SOS,
    LP_END,
    LP_REFUSED
} lp_section;

typedef struct {
    lp_token_kind kind;
    text_span text;
    int line;
    bool opens_line;
    bool touches; /* the token before it, with no blank between them */
    double value; /* of a number or an infinity; 1 or -1 for a sign */
    lp_section section;
    const char *cause; /* what is wrong with a fault, or what a refused section states */
} lp_token;

/* A copy reads ahead without moving the original. */
typedef struct {
    lp_token token;
    text_span rest;
    char line_end;
    bool met_sense, met_constraints; /* these section words count once */
    bool after_sense;                /* the token directly follows the sense */
} lp_scanner;

/* A scanner that holds the first token. */
lp_scanner lp_scan(text_span text);
void lp_advance(lp_scanner *scanner);

/* Where no variable can stand, a section's word counts in the middle of a line too. */
void lp_expect_section(lp_scanner *scanner);

/* Whether the word would open a section, first on a line and without a colon. */
bool lp_names_section(text_span word, lp_section *section);

/* The text from `at` up to the first sign or blank that is no hyphen. */
text_span lp_hyphenated_word(const char *at);

static inline bool lp_is_comparison(lp_token_kind kind)
{
    return kind == TOKEN_AT_MOST || kind == TOKEN_AT_LEAST || kind == TOKEN_EQUAL;
}

/* Whether no expression can go on with this token. */
static inline bool lp_is_boundary(lp_token_kind kind)
{
    return kind == TOKEN_NONE || kind == TOKEN_SECTION || kind == TOKEN_LABEL;
}

#endif
