/* The sections of the text report on ranges, duals and conflicts, and the layout that the rest of
 * the report shares with them. */
#ifndef WRITE_ANSWER_TEXT_FINDINGS_H
#define WRITE_ANSWER_TEXT_FINDINGS_H

#include "base/number.h"
#include "write/answer.h"

enum {
    LABEL_WIDTH = 12,
    SHOWN_DIGITS = 10,
    WIDEST_ALIGNED_NAME = 40,
    SHORT_LIST = 40 /* a longer list leaves its zeros out */
};

const char *text_rounded(double value, int digits, char buffer[NUMBER_SIZE]);

void text_write_findings(const answer_record *record, FILE *stream);

#endif
