#include "model/names.h"

#include "model/grow.h"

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
static uint32_t hash_name(const struct name_store *store, const char *name, size_t length)
{
    uint64_t hash = (uint64_t)(uintptr_t)store + length;
    uint64_t word = 0;
    for (; length > sizeof word; name += sizeof word, length -= sizeof word) {
        memcpy(&word, name, sizeof word);
        hash = mix(hash ^ word);
    }
    word = 0;
    for (size_t k = 0; k < length; k++) {
        word = word << 8U | (unsigned char)name[k];
    }
    return (uint32_t)(mix(hash ^ word) >> 32U);
}

static size_t text_start(const struct name_store *store, int number)
{
    return number == 0 ? 0 : store->end[number - 1];
}

bool names_match(const name_table *table, int number, const char *name, size_t length)
{
    if (number < 0 || number >= table->count) {
        return false;
    }
    const struct name_store *store = table->store;
    size_t start = text_start(store, number);
    return store->end[number] - start == length + 1 &&
           memcmp(store->text + start, name, length) == 0;
}

/* The slot that holds the name, or the empty one where it belongs. */
static name_slot *find_slot(const name_table *table, uint32_t hash, const char *name, size_t length)
{
    size_t mask = table->store->slot_count - 1;
    for (size_t at = hash & mask;; at = (at + 1) & mask) {
        name_slot *slot = &table->store->slots[at];
        if (slot->successor == 0 ||
            (slot->hash == hash && names_match(table, slot->successor - 1, name, length))) {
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

static bool double_slots(struct name_store *store)
{
    size_t count = store->slot_count == 0 ? 128 : 2 * store->slot_count;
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
        (2 * (size_t)table->count >= store->slot_count && !double_slots(store))) {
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
