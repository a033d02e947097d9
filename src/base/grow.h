/* Arrays from malloc that grow by doubling. */
#ifndef BASE_GROW_H
#define BASE_GROW_H

#include <stdint.h>
#include <stdlib.h>

/* The array, moved if need be, with room for `needed` > 0 items. When out of memory the result is
 * NULL, and the array and its capacity stay as they were. */
static inline void *grow_array(void *array, size_t *capacity, size_t needed, size_t item_size)
{
    if (needed <= *capacity) {
        return array;
    }
    if (needed > SIZE_MAX / 2 / item_size) {
        return NULL;
    }
    size_t larger = *capacity < 32 ? 64 : 2 * *capacity;
    larger = larger < needed ? needed : larger;
    void *moved = realloc(array, larger * item_size);
    if (moved != NULL) {
        *capacity = larger;
    }
    return moved;
}

#endif
