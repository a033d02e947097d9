#define _DEFAULT_SOURCE /* NOLINT: the C library's own switch, for madvise */
#include "base/pool.h"

#include <stdalign.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* Small arrays share a block, because a small solve would otherwise spend its time in malloc.
 * Under AddressSanitizer each array gets its own, so that an overrun is seen. */
#ifdef __has_feature
#define CLANG_ADDRESS_SANITIZER __has_feature(address_sanitizer)
#else
#define CLANG_ADDRESS_SANITIZER 0
#endif
#if defined(__SANITIZE_ADDRESS__) || CLANG_ADDRESS_SANITIZER
enum { SHARED_BLOCK = 0 };
#else
enum { SHARED_BLOCK = 4096 };
#endif

struct pool_block {
    struct pool_block *next;
    bool shared;
    alignas(max_align_t) char bytes[];
};

/* Faulting in a large array page by page costs as much as several passes over it. */
static void prefer_huge_pages(char *bytes, size_t size)
{
#ifdef MADV_HUGEPAGE
    const size_t huge_page = (size_t)2 << 20U;
    size_t skipped = (huge_page - (uintptr_t)bytes % huge_page) % huge_page;
    if (size >= skipped + huge_page) {
        /* Only advice: if it is refused, the array works as before. */
        (void)madvise(bytes + skipped, (size - skipped) / huge_page * huge_page, MADV_HUGEPAGE);
    }
#else
    (void)bytes;
    (void)size;
#endif
}

static char *new_block(memory_pool *pool, size_t size, bool shared)
{
    struct pool_block *block = calloc(1, sizeof *block + size);
    if (block == NULL) {
        pool->failed = true;
        return NULL;
    }
    prefer_huge_pages(block->bytes, size);
    block->shared = shared;
    block->next = pool->blocks;
    pool->blocks = block;
    return block->bytes;
}

void *pool_take(memory_pool *pool, size_t count, size_t size)
{
    if (count > SIZE_MAX / 2 / size) {
        pool->failed = true;
        return NULL;
    }
    size_t bytes = count * size;
    if (pool->unshared || bytes + 1 > SHARED_BLOCK / 4) {
        return new_block(pool, bytes, false);
    }
    bytes = (bytes / alignof(max_align_t) + 1) * alignof(max_align_t);
    if (bytes > pool->spare_size) {
        pool->spare = new_block(pool, SHARED_BLOCK, true);
        pool->spare_size = pool->spare == NULL ? 0 : SHARED_BLOCK;
        if (pool->spare == NULL) {
            return NULL;
        }
    }
    char *array = pool->spare;
    pool->spare += bytes;
    pool->spare_size -= bytes;
    return array;
}

void *pool_copy(memory_pool *pool, const void *source, size_t count, size_t size)
{
    void *copy = pool_take(pool, count, size);
    if (copy != NULL && count > 0) {
        memcpy(copy, source, count * size);
    }
    return copy;
}

void pool_release(memory_pool *pool)
{
    while (pool->blocks != NULL) {
        struct pool_block *next = pool->blocks->next;
        free(pool->blocks);
        pool->blocks = next;
    }
    *pool = (memory_pool){0};
}

void pool_absorb(memory_pool *pool, memory_pool *source)
{
    while (source->blocks != NULL) {
        struct pool_block *block = source->blocks;
        source->blocks = block->next;
        block->next = pool->blocks;
        pool->blocks = block;
    }
    *source = (memory_pool){0};
}

void pool_give_back(memory_pool *pool, const void *array)
{
    for (struct pool_block **link = &pool->blocks; *link != NULL; link = &(*link)->next) {
        struct pool_block *block = *link;
        if (block->bytes == array && !block->shared) {
            *link = block->next;
            free(block);
            return;
        }
    }
}

size_t pool_blocks(const memory_pool *pool)
{
    size_t count = 0;
    for (const struct pool_block *block = pool->blocks; block != NULL; block = block->next) {
        count++;
    }
    return count;
}
