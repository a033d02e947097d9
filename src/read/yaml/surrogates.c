#include "read/yaml/surrogates.h"

#include <stdio.h>

#include "base/number.h"
#include "read/encoding.h"

enum { ESCAPE_BYTES = 6, PAIR_BYTES = 2 * ESCAPE_BYTES, JOINED_BYTES = 10 };

static uint32_t escaped_unit(const char *at)
{
    uint32_t unit = 0;
    return at[0] == '\\' && at[1] == 'u' && number_parse_hex(at + 2, 4, &unit) ? unit : 0;
}

/* The character of the pair that the text begins with, or 0. */
static uint32_t leading_pair(text_span text)
{
    if (text.length < PAIR_BYTES) {
        return 0;
    }
    uint32_t high = escaped_unit(text.text), low = escaped_unit(text.text + ESCAPE_BYTES);
    return is_high_surrogate(high) && is_low_surrogate(low) ? join_surrogates(high, low) : 0;
}

bool surrogates_are_present(text_span text)
{
    while (text.length > 0 && leading_pair(text) == 0) {
        text = span_after(text, 1);
    }
    return text.length > 0;
}

size_t surrogates_join(text_span text, char *out)
{
    size_t length = 0;
    while (text.length > 0) {
        uint32_t point = leading_pair(text);
        size_t taken = point != 0 ? PAIR_BYTES : span_starts_with(text, "\\\\") ? 2 : 1;
        if (point != 0) {
            snprintf(out + length, JOINED_BYTES + 1, "\\U%08x", (unsigned)point);
        } else {
            memcpy(out + length, text.text, taken);
        }
        length += point != 0 ? JOINED_BYTES : taken;
        text = span_after(text, taken);
    }
    return length;
}
