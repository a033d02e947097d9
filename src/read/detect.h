/* What a text is, judged by its content. Each text is as text_load leaves it. */
#ifndef READ_DETECT_H
#define READ_DETECT_H

#include "base/span.h"

typedef enum { CONTENT_OTHER, CONTENT_MPS, CONTENT_LP, CONTENT_YAML } content_kind;

/* The reader to try. JSON counts as YAML. */
content_kind detect_content(text_span text);

/* Whether it is an answer in the format for people. */
bool detect_text_report(text_span text);

/* For a text that could not be read as a problem: a sentence on what it is instead, or NULL. */
const char *detect_other_format(text_span text);

#endif
