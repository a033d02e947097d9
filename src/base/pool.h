/* Arrays that are released together. A zeroed struct is an empty pool.
 *
 * A failed allocation returns NULL and sets `failed`, which stays set: allocate a group of arrays,
 * then test the flag once before using any of them. */
#ifndef BASE_POOL_H
#define BASE_POOL_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    struct pool_block *blocks;
    char *spare; /* the unused end of the newest shared block */
    size_t spare_size;
    bool failed;
    bool unshared; /* set it to give even small arrays a block each, for pool_give_back */
} memory_pool;

/* Zeroed and aligned for any type; a count of 0 still gives a valid pointer. */
void *pool_take(memory_pool *pool, size_t count, size_t size);
void *pool_copy(memory_pool *pool, const void *source, size_t count, size_t size);
void pool_release(memory_pool *pool); /* leaves an empty pool */

/* Moves all the arrays of `source` to `pool`, and leaves `source` empty. */
void pool_absorb(memory_pool *pool, memory_pool *source);

/* Releases one array early, unless it is a small one that shares its block. */
void pool_give_back(memory_pool *pool, const void *array);

/* How many blocks of memory it holds. */
size_t pool_blocks(const memory_pool *pool);

#define POOL_ARRAY(pool, type, count) ((type *)pool_take((pool), (size_t)(count), sizeof(type)))
/* Gives each of the listed pointers to double, passed by address, an array of `count`. */
#define POOL_VECTORS(pool, count, ...)                                                             \
    pool_vectors((pool), (size_t)(count), (double **const[]){__VA_ARGS__, NULL})

static inline void pool_vectors(memory_pool *pool, size_t count, double **const vectors[])
{
    for (; *vectors != NULL; vectors++) {
        **vectors = POOL_ARRAY(pool, double, count);
    }
}

#define POOL_COPY(pool, type, source, count)                                                       \
    ((type *)pool_copy((pool), (source), (size_t)(count), sizeof(type)))

#endif
