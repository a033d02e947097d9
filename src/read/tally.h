/* Warnings of one kind. They wait until the reading has succeeded, and only the first is spelled
 * out. A zeroed struct has none. */
#ifndef READ_TALLY_H
#define READ_TALLY_H

#include "base/span.h"
#include "model/options.h"

typedef struct {
    long count;
    int line;
    char subject[SHOWN_BYTES + 1];
} warning_tally;

/* What stands on either side of the quoted subject. */
typedef struct {
    const char *before, *after;
} warning_wording;

static inline void tally_note(warning_tally *tally, int line, text_span subject)
{
    if (tally->count++ == 0) {
        tally->line = line;
        (void)snprintf(tally->subject, sizeof tally->subject, "%.*s", SHOW(subject));
    }
}

static inline void tally_send(const warning_tally *tally, warning_wording wording, const char *path,
                              const mnqp_options *options)
{
    char others[64] = "";
    if (tally->count > 1) {
        (void)snprintf(others, sizeof others, " (and %ld more like this)", tally->count - 1);
    }
    if (tally->count > 0) {
        options_log(options, MNQP_LOG_WARNING, "%s:%d: %s '%s' %s%s", path, tally->line,
                    wording.before, tally->subject, wording.after, others);
    }
}

#endif
