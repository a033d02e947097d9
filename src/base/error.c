#include "base/error.h"

#include <stdarg.h>
#include <string.h>

/* Of a longer path only the end is shown, so that the cause always fits. */
enum { SHOWN_PATH = 400 };

mnqp_code error_set(mnqp_error *error, mnqp_code code, const char *format, ...)
{
    if (error == NULL) {
        return code;
    }
    /* An argument may be the old message, so the new one is composed apart. */
    mnqp_error fresh = {.code = code};
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(fresh.message, sizeof fresh.message, format, arguments);
    va_end(arguments);
    *error = fresh;
    return code;
}

mnqp_code error_at(mnqp_error *error, const char *path, long line, long column, const char *format,
                   ...)
{
    if (error == NULL) {
        return MNQP_ERROR_INPUT;
    }
    char cause[MNQP_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);

    char place[48] = "";
    if (line > 0 && column > 0) {
        (void)snprintf(place, sizeof place, ":%ld:%ld", line, column);
    } else if (line > 0) {
        (void)snprintf(place, sizeof place, ":%ld", line);
    }
    const char *shown = path == NULL ? "input" : path;
    size_t hidden = strlen(shown) > SHOWN_PATH ? strlen(shown) - SHOWN_PATH : 0;
    (void)error_set(error, MNQP_ERROR_INPUT, "%s%s%s: %s", hidden > 0 ? "..." : "", shown + hidden,
                    place, cause);
    error->line = line;
    error->column = column;
    return MNQP_ERROR_INPUT;
}
