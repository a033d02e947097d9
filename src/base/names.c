#include "base/names.h"

#include "base/grow.h"
#include "base/word.h"

#include <limits.h>
#include <string.h>

typedef struct {
    uint32_t hash;
    int successor; /* the name's number plus 1; 0 in an empty slot */
} name_slot;

/* Open addressing with linear probing, at most half full. */
struct name_store {
    name_slot *slots;
    size_t slot_count; /* a power of two */
    char *text;        /* the names, each with its NUL */
    size_t text_size, text_capacity;
    size_t *end; /* one past the NUL of each name */
    size_t end_capacity;
};

static uint64_t mix(uint64_t bits)
{
    bits = (bits ^ (bits >> 32U)) * UINT64_C(0xbf58476d1ce4e5b9);
    return (bits ^ (bits >> 29U)) * UINT64_C(0x94d049bb133111eb);
}

/* Keyed by the store's address, so that no file can be made to collide in every run. The numbers
 * of the names do not depend on the key. */
static inline uint32_t hash_name(const struct name_store *store, const char *name, size_t length)
{
    uint64_t hash = (uint64_t)(uintptr_t)store + length;
    for (; length > WORD_BYTES; name += WORD_BYTES, length -= WORD_BYTES) {
        hash = mix(hash ^ word_at(name));
    }
    return (uint32_t)(mix(hash ^ word_of_few(name, length)) >> 32U);
}

static size_t text_start(const struct name_store *store, int number)
{
    return number == 0 ? 0 : store->end[number - 1];
}

/* Most names are too short to repay a call of memcmp. */
static inline bool is_name(const struct name_store *store, int number, const char *name,
                           size_t length)
{
    size_t start = text_start(store, number);
    const char *own = store->text + start;
    return store->end[number] - start == length + 1 &&
           (length <= WORD_BYTES ? word_of_few(own, length) == word_of_few(name, length)
                                 : memcmp(own, name, length) == 0);
}

bool names_match(const name_table *table, int number, const char *name, size_t length)
{
    return number >= 0 && number < table->count && is_name(table->store, number, name, length);
}

/* The slot that holds the name, or the empty one where it belongs. */
static inline name_slot *find_slot(const name_table *table, uint32_t hash, const char *name,
                                   size_t length)
{
    size_t mask = table->store->slot_count - 1;
    for (size_t at = hash & mask;; at = (at + 1) & mask) {
        name_slot *slot = &table->store->slots[at];
        if (slot->successor == 0 ||
            (slot->hash == hash && is_name(table->store, slot->successor - 1, name, length))) {
            return slot;
        }
    }
}

int names_find(const name_table *table, const char *name, size_t length)
{
    if (table->count == 0) {
        return -1;
    }
    return find_slot(table, hash_name(table->store, name, length), name, length)->successor - 1;
}

/* A small table grows faster, since moving its names costs more than its empty slots. */
static bool enlarge_slots(struct name_store *store)
{
    enum { FIRST_SLOTS = 128, FEW_SLOTS = 8192 };
    size_t growth = store->slot_count <= FEW_SLOTS ? 4 : 2;
    size_t count = store->slot_count == 0 ? FIRST_SLOTS : growth * store->slot_count;
    name_slot *slots = calloc(count, sizeof *slots);
    if (slots == NULL) {
        return false;
    }
    for (size_t old = 0; old < store->slot_count; old++) {
        if (store->slots[old].successor != 0) {
            size_t at = store->slots[old].hash & (count - 1);
            while (slots[at].successor != 0) {
                at = (at + 1) & (count - 1);
            }
            slots[at] = store->slots[old];
        }
    }
    free(store->slots);
    store->slots = slots;
    store->slot_count = count;
    return true;
}

static bool append_text(struct name_store *store, int number, const char *name, size_t length)
{
    size_t *end = grow_array(store->end, &store->end_capacity, (size_t)number + 1, sizeof *end);
    if (end == NULL) {
        return false;
    }
    store->end = end;
    char *text = grow_array(store->text, &store->text_capacity, store->text_size + length + 1, 1);
    if (text == NULL) {
        return false;
    }
    store->text = text;
    memcpy(text + store->text_size, name, length);
    text[store->text_size + length] = '\0';
    store->text_size += length + 1;
    end[number] = store->text_size;
    return true;
}

int names_intern(name_table *table, const char *name, size_t length, bool *added)
{
    *added = false;
    if (table->store == NULL) {
        *table = (name_table){0, calloc(1, sizeof *table->store)};
    }
    struct name_store *store = table->store;
    if (store == NULL || table->count == INT_MAX ||
        (2 * (size_t)table->count >= store->slot_count && !enlarge_slots(store))) {
        return -1;
    }
    uint32_t hash = hash_name(store, name, length);
    name_slot *slot = find_slot(table, hash, name, length);
    if (slot->successor == 0) {
        if (!append_text(store, table->count, name, length)) {
            return -1;
        }
        *slot = (name_slot){hash, ++table->count};
        *added = true;
    }
    return slot->successor - 1;
}

const char *names_get(const name_table *table, int number)
{
    return table->store->text + text_start(table->store, number);
}

size_t names_length(const name_table *table, int number)
{
    return table->store->end[number] - text_start(table->store, number) - 1;
}

void names_free(name_table *table)
{
    if (table->store != NULL) {
        free(table->store->slots);
        free(table->store->text);
        free(table->store->end);
        free(table->store);
    }
    *table = (name_table){0};
}
