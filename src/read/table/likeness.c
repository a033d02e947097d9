#include "read/table/likeness.h"

#include "base/grow.h"
#include "base/utf8.h"

#include <string.h>

enum {
    FIRST_ACCENTED = 0xc0,
    FIRST_MARK = 0x300,
    LAST_MARK = 0x36f,
    FIRST_WIDE = 0xff01,
    LAST_WIDE = 0xff5e
};

/* The letter under each accented one, or a hyphen. */
static const char BARE[] = "aaaaaa-ceeeeiiii-nooooo--uuuuy--aaaaaa-ceeeeiiii-nooooo--uuuuy-y"
                           "aaaaaaccccccccdd--eeeeeeeeeegggggggghh--iiiiiiiii---jjkk-llllll-"
                           "---nnnnnn---oooooo--rrrrrrsssssssstttt--uuuuuuuuuuuuwwyyyzzzzzz-";

/* 0 if the character has no ASCII likeness. */
static char plain_letter(uint32_t point)
{
    point -= point >= FIRST_WIDE && point <= LAST_WIDE ? FIRST_WIDE - '!' : 0;
    if (point < 0x80) {
        return (char)(point >= 'A' && point <= 'Z' ? point - 'A' + 'a' : point);
    }
    bool accented = point >= FIRST_ACCENTED && point - FIRST_ACCENTED < sizeof BARE - 1;
    return (char)(accented && BARE[point - FIRST_ACCENTED] != '-' ? BARE[point - FIRST_ACCENTED]
                                                                  : 0);
}

/* `out` is as long as the name. */
static size_t fold(const char *name, char *out)
{
    size_t length = 0;
    while (*name != '\0') {
        uint32_t point = 0;
        size_t size = utf8_decode((const unsigned char *)name, &point);
        char plain = (char)(size > 0 ? plain_letter(point) : *name);
        if (plain != 0) {
            out[length++] = plain;
        } else if (point < FIRST_MARK || point > LAST_MARK) {
            memcpy(out + length, name, size);
            length += size;
        }
        name += size > 0 ? size : 1;
    }
    return length - (length > 0 && out[length - 1] == '.');
}

/* Until the first likeness, both tables number the names alike. */
bool likeness_find(const name_table *names, int *first, int *second)
{
    name_table folded = {0};
    char *buffer = NULL;
    size_t capacity = 0;
    int found = 0, k = 0;
    bool added = true;
    for (; k < names->count && added && found >= 0; k++) {
        char *larger = grow_array(buffer, &capacity, names_length(names, k) + 1, 1);
        buffer = larger != NULL ? larger : buffer;
        found = larger == NULL
                    ? -1
                    : names_intern(&folded, buffer, fold(names_get(names, k), buffer), &added);
    }
    free(buffer);
    names_free(&folded);
    *first = added ? -1 : found;
    *second = added ? -1 : k - 1;
    return found >= 0;
}
