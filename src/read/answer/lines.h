/* Values by name from the formats with a line for each variable: sol and CSV. */
#ifndef READ_ANSWER_LINES_H
#define READ_ANSWER_LINES_H

#include "read/answer/named.h"

/* Which of the two it is, is found from the text. */
mnqp_code lines_give_values(named_vector *vector, text_span text, const char *path,
                            const mnqp_options *options, mnqp_error *error);

#endif
