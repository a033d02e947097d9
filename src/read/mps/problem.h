/* The reader of QPS and MPS text, free or fixed. mnqp-mps(5) states its rules. */
#ifndef READ_MPS_PROBLEM_H
#define READ_MPS_PROBLEM_H

#include "mnqp.h"

/* Whether a file can open with this word: NAME, ROWS and the like, in any case. */
bool mps_is_opening_word(const char *word, size_t length);

/* `text` is as text_load leaves it. Warnings go to the log of `options`, which may be NULL. */
mnqp_code mps_read_problem(const char *text, size_t length, const char *path,
                           const mnqp_options *options, mnqp_problem **problem, mnqp_error *error);

#endif
