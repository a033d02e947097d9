/* Standard error: messages, the solver's log and the progress line. No byte of a name or a path
 * reaches it unescaped. */
#ifndef CLI_CONSOLE_H
#define CLI_CONSOLE_H

#include "cli/exit_code.h"
#include "mnqp.h"

/* One line, after "mnqp: ". */
void console_say(const char *format, ...) __attribute__((format(printf, 1, 2)));

static inline exit_code console_out_of_memory(void)
{
    console_say("out of memory");
    return CODE_ERROR;
}

/* Says that `action` failed on the file, with errno's cause, and returns false. */
bool console_file_error(const char *action, const char *path);

/* In a batch, names the problem on every line of the solver's log. NULL for no name. */
void console_set_subject(const char *subject);
mnqp_log_function console_log;

/* The progress line appears, if allowed, once the program has run for a second. */
void console_allow_progress(bool allowed);
bool console_progress_is_due(void);
void console_show_progress(const char *format, ...) __attribute__((format(printf, 1, 2)));
void console_clear_progress(void);

#endif
