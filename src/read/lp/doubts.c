/* Writers put brackets, bars, commas and slashes in names, so (a, a/2 and |x| are all names. Typed
 * by hand they are pieces of formulas. A name's shape tells which is likelier, together with
 * whether it is used just once and whether it holds the name of another variable. */
#include "read/lp/reader.h"

/* Nobody types a longer word, and the search within one is quadratic. */
enum { MOST_TYPED_BYTES = 100 };

typedef enum {
    DOUBT_BRACKET,
    DOUBT_ABSOLUTE,
    DOUBT_FUNCTION,
    DOUBT_POWER,
    DOUBT_DIVISION,
    DOUBT_TIMES,
    DOUBT_ENDING,
    DOUBT_LIST,
    DOUBT_OTHER,
    DOUBT_NONE
} name_doubt;

#define NAMED "is read as a name"
static const char *const MEANINGS[DOUBT_NONE] = {
    [DOUBT_BRACKET] = NAMED ", since brackets do not group terms; write 3 (a + b) as 3 a + 3 b",
    [DOUBT_ABSOLUTE] = NAMED ", not as an absolute value; a YAML problem has the key abs for that",
    [DOUBT_FUNCTION] = NAMED ", since an LP file has no functions",
    [DOUBT_POWER] = NAMED ", not as a power; a square is written [ 2 x ^2 ] / 2",
    [DOUBT_DIVISION] = NAMED ", not as a quotient; write a/2 as 0.5 a",
    [DOUBT_TIMES] = NAMED ", not as a product; write a factor before its variable, as in 2 a",
    [DOUBT_ENDING] = NAMED ", its last character included; no punctuation ends a line or a term",
    [DOUBT_LIST] = NAMED ", not as a list; give each variable its own term, row or bound",
    [DOUBT_OTHER] = NAMED " of its own, though it is used only once and looks like a formula",
};

static bool holds(text_span name, const char *part)
{
    return strstr(name.text, part) != NULL;
}

/* The bytes of the sign at `at` that may part two words; 0 for a letter or the like. A percent sign
 * before a digit is an escape. */
static size_t sign_length(const char *at)
{
    static const char *const WIDE[] = {"\u00d7", "\u00b7", "\u22c5", "\u2217", "\u00f7", "\u00b2",
                                       "\u00b3", "\u221a", "\u2013", "\u2014", "\u2011"};
    for (size_t k = 0; (unsigned char)*at >= 0x80 && k < sizeof WIDE / sizeof *WIDE; k++) {
        if (strncmp(at, WIDE[k], strlen(WIDE[k])) == 0) {
            return strlen(WIDE[k]);
        }
    }
    bool last = *at != '\0' && at[1] == '\0';
    return *at != '\0' && strchr(last ? "()[]{}|/,;!?&$@#\"%." : "()[]{}|/,;!?&$@#\"", *at) != NULL;
}

static bool has_sign(text_span name)
{
    bool found = false;
    for (size_t k = 0; k < name.length && !found; k++) {
        found = sign_length(name.text + k) > 0;
    }
    return found;
}

/* Whether a variable's name begins at `start`, and ends before a sign or with the whole. */
static bool begins_known_name(const lp_reader *reader, text_span name, size_t start)
{
    for (size_t end = start + 1; end <= name.length - (start == 0); end++) {
        if ((end == name.length || sign_length(name.text + end) > 0) &&
            names_find(&reader->column_names, name.text + start, end - start) >= 0) {
            return true;
        }
    }
    return false;
}

static bool holds_known_name(const lp_reader *reader, text_span name)
{
    bool found = begins_known_name(reader, name, 0);
    for (size_t k = 0; k < name.length && !found; k++) {
        size_t sign = sign_length(name.text + k);
        found = sign > 0 && begins_known_name(reader, name, k + sign);
    }
    return found;
}

static bool is_unbalanced(text_span name, char open, char close)
{
    int depth = 0;
    for (size_t k = 0; k < name.length && depth >= 0; k++) {
        depth += (name.text[k] == open) - (name.text[k] == close);
    }
    return depth != 0;
}

static bool calls(text_span name, const char *const functions[])
{
    text_span word = {name.text, strcspn(name.text, "([")};
    return word.length < name.length && span_is_any_keyword(word, functions);
}

/* A sign that is not within brackets, where it would be part of an index. */
static bool has_outer(text_span name, char sign)
{
    int depth = 0;
    for (size_t k = 0; k < name.length; k++) {
        depth += (strchr("([{", name.text[k]) != NULL) - (strchr(")]}", name.text[k]) != NULL);
        if (depth == 0 && name.text[k] == sign) {
            return true;
        }
    }
    return false;
}

static bool divides_by_number(text_span name)
{
    const char *slash = strrchr(name.text, '/');
    return slash != NULL && slash[1] != '\0' && slash[1 + strspn(slash + 1, "0123456789.")] == '\0';
}

/* Shapes that no writer gives to a name. */
static name_doubt doubt_by_shape(text_span name)
{
    static const char *const ABSOLUTE[] = {"ABS", NULL};
    char last = name.text[name.length - 1];
    if (name.text[0] == '|' || last == '|' || calls(name, ABSOLUTE)) {
        return DOUBT_ABSOLUTE;
    }
    if (is_unbalanced(name, '(', ')') || is_unbalanced(name, '{', '}')) {
        return DOUBT_BRACKET;
    }
    if (name.length > 2 && (strcmp(name.text + name.length - 2, "\u00b2") == 0 ||
                            strcmp(name.text + name.length - 2, "\u00b3") == 0)) {
        return DOUBT_POWER;
    }
    return last == ';' || last == ',' ? DOUBT_ENDING : DOUBT_NONE;
}

static name_doubt doubt_by_use(const lp_reader *reader, text_span name, bool once)
{
    static const char *const FUNCTIONS[] = {"MIN", "MAX", "SUM", "SQRT", "SQR", "POW",  "EXP",
                                            "LOG", "LN",  "SIN", "COS",  "TAN", "NORM", NULL};
    bool call = calls(name, FUNCTIONS), enclosed = name.text[0] == '(' || name.text[0] == '{';
    bool quotient = has_outer(name, '/') || holds(name, "\u00f7");
    bool product = holds(name, "\u00d7") || holds(name, "\u00b7") || holds(name, "\u22c5") ||
                   holds(name, "\u2217");
    bool list = has_outer(name, ',') || has_outer(name, ';');
    if (!once && !call && !enclosed && !quotient && !product && !list) {
        return DOUBT_NONE;
    }
    bool bare_sign = sign_length(name.text) == name.length;
    bool suggestive = call || enclosed || product || bare_sign || divides_by_number(name);
    if (!(once && suggestive) && !holds_known_name(reader, name)) {
        return DOUBT_NONE;
    }
    if (call || enclosed) {
        return call ? DOUBT_FUNCTION : DOUBT_BRACKET;
    }
    if (quotient || product) {
        return quotient ? DOUBT_DIVISION : DOUBT_TIMES;
    }
    return list ? DOUBT_LIST : DOUBT_OTHER;
}

static name_doubt find_doubt(const lp_reader *reader, int column, text_span *name)
{
    *name = span_of(names_get(&reader->column_names, column));
    if (name->length > MOST_TYPED_BYTES || !has_sign(*name)) {
        return DOUBT_NONE;
    }
    name_doubt doubt = doubt_by_shape(*name);
    return doubt != DOUBT_NONE ? doubt
                               : doubt_by_use(reader, *name, reader->columns[column].uses == 1);
}

void lp_send_doubts(const lp_reader *reader)
{
    warning_tally tallies[DOUBT_NONE] = {0};
    for (int j = 0; j < reader->column_names.count; j++) {
        text_span name;
        name_doubt doubt = find_doubt(reader, j, &name);
        if (doubt != DOUBT_NONE) {
            tally_note(&tallies[doubt], reader->columns[j].line, name);
        }
    }
    for (name_doubt doubt = DOUBT_BRACKET; doubt < DOUBT_NONE; doubt++) {
        tally_send(&tallies[doubt], (warning_wording){"the word", MEANINGS[doubt]}, reader->path,
                   reader->options);
    }
}

static void add_to_error(mnqp_error *error, text_span word, int line, const char *meaning)
{
    size_t used = strlen(error->message);
    (void)snprintf(error->message + used, sizeof error->message - used, "; '%.*s' on line %d %s",
                   SHOW(word), line, meaning);
}

void lp_explain_failure(const lp_reader *reader)
{
    const lp_token *label = &reader->section_label;
    int line = reader->scanner.token.line;
    for (int j = 0; j < reader->column_names.count; j++) {
        text_span name;
        name_doubt doubt =
            reader->columns[j].line == line ? find_doubt(reader, j, &name) : DOUBT_NONE;
        if (doubt != DOUBT_NONE && doubt != DOUBT_OTHER) {
            add_to_error(reader->error, name, line, MEANINGS[doubt]);
            return;
        }
    }
    if (label->kind == TOKEN_LABEL) {
        add_to_error(reader->error, label->text, label->line,
                     "has a colon, so it labels a row and opens no section");
    }
}
