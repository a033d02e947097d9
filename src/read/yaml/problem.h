/* Problems in YAML or JSON, as mnqp-yaml(5) describes them. */
#ifndef READ_YAML_PROBLEM_H
#define READ_YAML_PROBLEM_H

#include "mnqp.h"

/* `text` is UTF-8. `path` labels messages, and the files that the text names are found beside it.
 */
mnqp_code yaml_read_problem(const char *text, size_t length, const char *path,
                            const mnqp_options *options, mnqp_problem **problem, mnqp_error *error);

#endif
