#include "write/lp_names.h"

#include "base/span.h"

/* What CPLEX and GLPK allow beside letters and digits. */
static const char PUNCTUATION[] = "!\"#$%&()/,.;?@_`'{}|~";

/* HiGHS takes these for keywords wherever they stand. */
static const char *const KEYWORDS[] = {
    "MIN",      "MINIMIZE", "MINIMISE", "MINIMUM", "MAX",     "MAXIMIZE", "MAXIMISE", "MAXIMUM",
    "ST",       "ST.",      "S.T.",     "BOUND",   "BOUNDS",  "FREE",     "INF",      "INFINITY",
    "GEN",      "GENERAL",  "GENERALS", "INT",     "INTEGER", "INTEGERS", "BIN",      "BINARY",
    "BINARIES", "SEMI",     "SEMIS",    "SOS",     "PWLOBJ",  "END",      NULL};

static bool is_plain(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
           strchr(PUNCTUATION, c) != NULL;
}

static lp_name spell(const char *name, bool disguise, bool escaped)
{
    static const char HEX[] = "0123456789ABCDEF";
    lp_name spelled = {.changed = false};
    disguise = disguise || strchr("0123456789./", name[0]) != NULL ||
               span_is_any_keyword(span_of(name), KEYWORDS);
    size_t length = 0;
    for (const char *at = name; *at != '\0'; at++) {
        bool escapes = !is_plain(*at) || (at == name && disguise) || (escaped && *at == '%');
        if (length + (escapes ? 3 : 1) >= LP_NAME_SIZE) {
            spelled.too_long = true;
            break;
        }
        spelled.text[length++] = (char)(escapes ? '%' : *at);
        if (escapes) {
            spelled.text[length++] = HEX[(unsigned char)*at / 16];
            spelled.text[length++] = HEX[(unsigned char)*at % 16];
            spelled.changed = true;
        }
    }
    return spelled;
}

lp_name lp_row_name(const mnqp_problem *problem, int row, bool escaped)
{
    return spell(names_get(&problem->row_names, row), false, escaped);
}

/* A reader would fold such a column away, or confuse it with a helper of the writer's. */
static bool looks_like_helper(const char *name)
{
    return strncmp(name, "Rg", 2) == 0 || strncmp(name, "~r_", 3) == 0 ||
           strcmp(name, "Constant") == 0 || strcmp(name, "ONE_VAR_CONSTANT") == 0 ||
           strcmp(name, "__dummy") == 0;
}

lp_name lp_column_name(const mnqp_problem *problem, int column, bool escaped)
{
    const char *name = names_get(&problem->column_names, column);
    return spell(name, looks_like_helper(name), escaped);
}
