/* The parts of mnqp_text_write and mnqp_number_write that need no stream. */
#ifndef WRITE_SCALAR_H
#define WRITE_SCALAR_H

#include "mnqp.h"

/* How many bytes at the start are printable ASCII that no format escapes. */
size_t scalar_plain_length(const char *text, const char *end);

/* Needs room for NUMBER_SIZE bytes, and returns the end of the text. */
char *scalar_put_number(char *out, double value, mnqp_answer_format format);

#endif
