/* Choosing an output format from --format or from a file's suffix, which comes before any such as
 * .gz. */
#ifndef CLI_FORMATS_H
#define CLI_FORMATS_H

#include "cli/request.h"

/* The suffix of an answer file, without its dot. */
const char *formats_answer_suffix(mnqp_answer_format format);

/* These leave *format alone and return false if `path` is NULL or its suffix says nothing. */
bool formats_answer_of_path(const char *path, mnqp_answer_format *format);
bool formats_problem_of_path(const char *path, mnqp_problem_format *format);

/* Refuses a path, which may be NULL, whose suffix names another format than this one. */
exit_code formats_check_suffix(const cli_request *request, const char *path, const char *suffix);

/* From --format, else from -o, else text, or JSON for --output-dir. Only solve writes sol. It
 * checks the suffix of --plot too. */
exit_code formats_choose_answer(const cli_request *request, mnqp_answer_format *format);

/* From --format, else from `path`. Sets *chosen to whether either decides it. */
exit_code formats_choose_problem(const cli_request *request, const char *path,
                                 mnqp_problem_format *format, bool *chosen);

#endif
