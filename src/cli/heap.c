/* Touching 2 MB for the first time takes 512 faults in small pages and one in a huge page. In a
 * virtual machine the 512 can cost thirty times as much, and more than solving a small problem.
 * Linux gives huge pages only to aligned stretches that ask for them, so glibc's heap is extended
 * once, by address space alone, and its free end is moved up to a boundary. */
#define _DEFAULT_SOURCE /* NOLINT: the C library's own switch, for madvise and sbrk */
#include "cli/heap.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

#if defined(MADV_HUGEPAGE) && defined(__GLIBC__) && __GLIBC_MINOR__ >= 33
#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    HUGE_PAGE = 2 << 20,
    RESERVE = 120 << 20,   /* less than the free end that process.c lets glibc keep */
    USUAL_PAD = 128 << 10, /* glibc's own step */
    HEADER_ROOM = 64       /* glibc writes a header after a block, which must not start the page */
};

static bool is_unlimited(int resource)
{
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur == RLIM_INFINITY;
}

void heap_prefer_huge_pages(void)
{
    if (!is_unlimited(RLIMIT_AS) || !is_unlimited(RLIMIT_DATA) ||
        mallopt(M_TOP_PAD, RESERVE) == 0) {
        return;
    }
    char *end = sbrk(0);
    size_t to_boundary = HUGE_PAGE - (uintptr_t)end % HUGE_PAGE;
    static void *volatile skipped; /* never touched, and so never given memory */
    skipped = malloc(mallinfo2().keepcost + to_boundary - HEADER_ROOM);
    size_t growth = (size_t)((char *)sbrk(0) - end);
    if (skipped != NULL && growth > to_boundary) {
        (void)madvise(end + to_boundary, growth - to_boundary, MADV_HUGEPAGE);
    }
    (void)mallopt(M_TOP_PAD, USUAL_PAD);
}
#else
void heap_prefer_huge_pages(void)
{
}
#endif
