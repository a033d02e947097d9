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
} lp_scanner;

/* A scanner that holds the first token. */
lp_scanner lp_scan(text_span text);
void lp_advance(lp_scanner *scanner);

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
