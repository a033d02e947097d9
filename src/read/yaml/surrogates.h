/* JSON writes a character beyond U+FFFF as two escapes, \ud842\udfb7, which libyaml refuses. */
#ifndef READ_YAML_SURROGATES_H
#define READ_YAML_SURROGATES_H

#include "base/span.h"

bool surrogates_are_present(text_span text);

/* Copies the text with YAML's single escape for each pair, and returns its length, which is no
 * greater. */
size_t surrogates_join(text_span text, char *out);

#endif
