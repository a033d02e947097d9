#define _DEFAULT_SOURCE /* NOLINT: the C library's own switch, for MAP_ANONYMOUS */
#include "linalg/dense/blas_buffer.h"

#include <cblas.h>
#include <sys/mman.h>

/* OpenBLAS's BUFFER_SIZE is 128 MB on x86-64 and no more on the other common processors. */
static const size_t BUFFER_BYTES = (size_t)129 << 20U;

static bool has_room_for_buffer(void)
{
    void *room =
        mmap(NULL, BUFFER_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return room != MAP_FAILED && munmap(room, BUFFER_BYTES) == 0;
}

bool blas_claim_buffer(void)
{
    /* OpenBLAS keeps the buffer for good, but cannot be asked whether it has one. Without this
     * note each later call would demand room for a second. */
    static _Thread_local bool claimed;
    if (!claimed && has_room_for_buffer()) {
        /* The cheapest routine that always takes the buffer. */
        const double one = 1;
        double solution = 1;
        cblas_dtrsv(CblasColMajor, CblasUpper, CblasNoTrans, CblasUnit, 1, &one, 1, &solution, 1);
        claimed = true;
    }
    return claimed;
}
