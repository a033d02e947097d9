#include "cli/plot/labels.h"

#include "mnqp.h"

#include <stdlib.h>
#include <string.h>

#define ELLIPSIS "\u2026"

/* The bytes after the first of a character have none. */
static double width_of_byte(char byte)
{
    unsigned char code = (unsigned char)byte;
    if (code >= 0x80) {
        return code < 0xc0 ? 0 : code < 0xe0 ? 10 : 13.5;
    }
    if (code < ' ') {
        return 30; /* it is spelt in hexadecimal */
    }
    if (strchr("mwMW@%#&+<=>^~", byte) != NULL) {
        return 13;
    }
    if (strchr(" !'(),-./:;I[]fijlrt|", byte) != NULL) {
        return 5.4;
    }
    return byte >= 'A' && byte <= 'Z' ? 10.3 : 8.3;
}

double label_width(const char *text)
{
    double width = 0;
    for (; *text != '\0'; text++) {
        width += width_of_byte(*text);
    }
    return width;
}

static void write_escaped(const char *from, const char *to, FILE *stream)
{
    for (; from < to; from++) {
        if (strchr("<>&\"'", *from) != NULL) {
            fprintf(stream, "&#%d;", *from);
        } else {
            fputc(*from, stream);
        }
    }
}

/* Both cuts fall before a byte that has a width, and so between characters. */
static void write_shortened(const char *text, double room, FILE *stream)
{
    const char *end = text + strlen(text), *head = text, *tail = end;
    double half = (room - label_width(ELLIPSIS)) / 2, used = 0;
    while (used + width_of_byte(*head) <= half) {
        used += width_of_byte(*head++);
    }
    used = 0;
    for (const char *at = end - 1; used + width_of_byte(*at) <= half; at--) {
        used += width_of_byte(*at);
        tail = width_of_byte(*at) > 0 ? at : tail;
    }
    write_escaped(text, head, stream);
    fputs(ELLIPSIS, stream);
    write_escaped(tail, end, stream);
}

/* The library leaves well-formed UTF-8 without control characters; XML's own signs go here. */
bool label_write(const char *text, double room, FILE *stream)
{
    char *safe = NULL;
    size_t length = 0;
    FILE *memory = open_memstream(&safe, &length);
    if (memory == NULL) {
        return false;
    }
    mnqp_text_write(text, MNQP_TEXT, memory);
    bool converted = !ferror(memory);
    converted = fclose(memory) == 0 && converted;
    if (converted && label_width(safe) > room) {
        write_shortened(safe, room, stream);
    } else if (converted) {
        write_escaped(safe, safe + length, stream);
    }
    free(safe);
    return converted;
}
