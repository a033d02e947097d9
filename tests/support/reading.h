/* What the tests of the readers share. */
#ifndef TESTS_SUPPORT_READING_H
#define TESTS_SUPPORT_READING_H

#include "mnqp.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))

#define ASSERT_HOLDS(text, part)                                                                   \
    ck_assert_msg(strstr((text), (part)) != NULL, "'%s' lacks '%s'", (text), (part))

#define ASSERT_OK(call, error) ck_assert_msg((call) == MNQP_OK, "%s", (error).message)

enum { LOG_SIZE = 4096, SCRATCH_PATH_SIZE = 4096 };

static inline void append_to_log(void *log, mnqp_log_level level, const char *line)
{
    (void)level;
    size_t used = strlen(log);
    (void)snprintf((char *)log + used, LOG_SIZE - used, "%s\n", line);
}

/* Default options whose warnings gather in `log`. */
static inline mnqp_options *logging_options(char log[LOG_SIZE])
{
    mnqp_options *options = mnqp_options_new();
    ck_assert_ptr_nonnull(options);
    log[0] = '\0';
    mnqp_options_set_log(options, append_to_log, MNQP_LOG_WARNING, log);
    return options;
}

/* With NULL, there must be no warning at all. */
static inline void assert_warning(const char *log, const char *part)
{
    ck_assert_msg(part == NULL ? log[0] == '\0' : strstr(log, part) != NULL,
                  "the warnings are '%s', but should be '%s'", log, part == NULL ? "" : part);
}

static inline mnqp_problem *problem_from_text(const char *text, const mnqp_options *options)
{
    mnqp_problem *problem = NULL;
    mnqp_error error = {0};
    ASSERT_OK(mnqp_problem_parse(text, strlen(text), "t", options, &problem, &error), error);
    return problem;
}

/* A new file with that text, which the caller removes. */
static inline void write_scratch_file(const char *text, char path[SCRATCH_PATH_SIZE])
{
    const char *folder = getenv("TMPDIR");
    (void)snprintf(path, SCRATCH_PATH_SIZE, "%s/mnqp-XXXXXX", folder == NULL ? "/tmp" : folder);
    int file = mkstemp(path);
    ck_assert_int_ge(file, 0);
    ck_assert_int_eq(write(file, text, strlen(text)), (ssize_t)strlen(text));
    ck_assert_int_eq(close(file), 0);
}

static inline void assert_same_values(const double got[], const double wanted[], int count)
{
    for (int k = 0; k < count; k++) {
        ck_assert_msg(got[k] == wanted[k], "entry %d is %.17g, not %.17g", k, got[k], wanted[k]);
    }
}

#endif
