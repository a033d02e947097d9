#include "cli/console.h"

#include "cli/process.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>

enum { PROGRESS_WIDTH = 72 };

static const double FIRST_PROGRESS_SECONDS = 1;
static const double PROGRESS_INTERVAL = 0.1;

static struct {
    const char *subject;
    bool progress_allowed, progress_shown;
    double next_progress;
} console;

static void begin_line(const char *prefix)
{
    console_clear_progress();
    fputs(prefix, stderr);
}

/* Standard error is fully buffered, so a line is one write and parallel jobs do not mix theirs. */
static void end_line(const char *text, char end)
{
    mnqp_text_write(text, MNQP_TEXT, stderr);
    fputc(end, stderr);
    (void)fflush(stderr); /* there is nowhere to report a failure */
}

void console_say(const char *format, ...)
{
    char line[4 * MNQP_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    begin_line("mnqp: ");
    end_line(line, '\n');
}

bool console_file_error(const char *action, const char *path)
{
    console_say("%s: cannot %s: %s", path, action, strerror(errno));
    return false;
}

void console_set_subject(const char *subject)
{
    console.subject = subject;
}

void console_log(void *context, mnqp_log_level level, const char *line)
{
    (void)context;
    begin_line(level == MNQP_LOG_WARNING ? "mnqp: warning: " : "");
    if (console.subject != NULL && strncmp(line, console.subject, strlen(console.subject)) != 0) {
        mnqp_text_write(console.subject, MNQP_TEXT, stderr);
        fputs(": ", stderr);
    }
    end_line(line, '\n');
}

void console_allow_progress(bool allowed)
{
    console.progress_allowed = allowed;
    console.progress_shown = false;
    console.next_progress = FIRST_PROGRESS_SECONDS;
}

bool console_progress_is_due(void)
{
    return console.progress_allowed && process_seconds() >= console.next_progress;
}

/* The cursor returns to the margin, so that a message from another process overwrites the line. */
void console_show_progress(const char *format, ...)
{
    char line[PROGRESS_WIDTH + 1];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    begin_line("");
    end_line(line, '\r');
    console.progress_shown = true;
    console.next_progress = process_seconds() + PROGRESS_INTERVAL;
}

void console_clear_progress(void)
{
    if (console.progress_shown) {
        console.progress_shown = false;
        fprintf(stderr, "%*s", PROGRESS_WIDTH, "");
        end_line("", '\r');
    }
}
