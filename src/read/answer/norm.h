/* The centre or the weights of the norm, from an answer. */
#ifndef READ_ANSWER_NORM_H
#define READ_ANSWER_NORM_H

#include "base/span.h"
#include "mnqp.h"

/* mnqp_problem_read_norm, for a text as text_load leaves it. */
mnqp_code norm_from_text(mnqp_problem *problem, mnqp_data which, text_span text, const char *path,
                         const mnqp_options *options, mnqp_error *error);

#endif
