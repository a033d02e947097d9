/* Filling in an mnqp_error. Each function accepts a NULL error and returns the code. */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include "mnqp.h"

#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))

/* Returns from the calling function unless the call gives MNQP_OK. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        mnqp_code tried_code = (call);                                                             \
        if (tried_code != MNQP_OK) {                                                               \
            return tried_code;                                                                     \
        }                                                                                          \
    } while (0)

mnqp_code error_set(mnqp_error *error, mnqp_code code, const char *format, ...) PRINTF_LIKE(3, 4);

/* MNQP_ERROR_INPUT as "path:line:column: cause"; a line or column of 0 is left out. */
mnqp_code error_at(mnqp_error *error, const char *path, long line, long column, const char *format,
                   ...) PRINTF_LIKE(5, 6);

static inline mnqp_code error_memory(mnqp_error *error)
{
    (void)error_set(error, MNQP_ERROR_MEMORY, "out of memory");
    return MNQP_ERROR_MEMORY;
}

#endif
