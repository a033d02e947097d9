/* GMP aborts when it cannot allocate, and its hooks belong to the host. So the bulk of the numbers
 * lies in our pools, GMP allocates only for a few scratch numbers, and room for those is looked for
 * beforehand. */
#include "proof/exact/work.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

static const double OPERATIONS_BETWEEN_POLLS = 1e6;

/* The scratch numbers, products of several of the longest, and GMP's own temporary space. */
enum { SCRATCH_NUMBERS = 256, LEAST_LIMBS = 32 };

/* Digits, numerators and the sums made of them are held side by side, and the host needs a share.
 */
static const double SHARE_OF_MEMORY = 1.0 / 8;
static const double ALWAYS_AVAILABLE_BYTES = 1e7;

void work_halt(exact_work *work, work_state cause)
{
    work->state = work_goes_on(work) ? cause : work->state;
}

void work_note_repair(exact_work *work)
{
    work->has_repaired = true;
    work->budget = fmax(work->budget, work->repair_budget);
}

static size_t scratch_bytes(const exact_work *work)
{
    return SCRATCH_NUMBERS * work->longest * sizeof(mp_limb_t);
}

/* Half of the room may go to the pools before the next look. */
static void probe_room(exact_work *work)
{
    void *volatile room = malloc(2 * scratch_bytes(work));
    if (room == NULL) {
        work_halt(work, WORK_NO_MEMORY);
    }
    free(room);
    work->unprobed = 0;
}

void work_begin(exact_work *work, solve_run *run, double budget)
{
    *work = (exact_work){.run = run, .budget = budget, .longest = LEAST_LIMBS};
    probe_room(work);
    for (int k = 0; k < PARTIAL_SUMS; k++) {
        mpz_init(work->sums[k].top);
    }
    mpz_inits(work->power, work->term, work->top, work->bottom, NULL);
}

void work_end(exact_work *work)
{
    for (int k = 0; k < PARTIAL_SUMS; k++) {
        mpz_clear(work->sums[k].top);
    }
    mpz_clears(work->power, work->term, work->top, work->bottom, NULL);
    pool_release(&work->pool);
}

void work_poll(exact_work *work)
{
    if (work->spent > work->budget) {
        work_halt(work, WORK_OVER_BUDGET);
    } else if (work_goes_on(work) && run_must_stop(work->run)) {
        work_halt(work, WORK_STOPPED);
    }
    work->next_poll = fmin(work->spent + OPERATIONS_BETWEEN_POLLS, work->budget);
}

bool work_can_afford(exact_work *work, double operations)
{
    if (work->spent + operations > work->budget) {
        work_halt(work, WORK_OVER_BUDGET);
    }
    return work_goes_on(work);
}

/* Beyond a few dozen limbs, the methods of Karatsuba and Toom take about the power 1.5. */
double work_of_product(size_t first, size_t second)
{
    double shorter = (double)(first < second ? first : second);
    double longer = (double)(first < second ? second : first);
    return 10 + longer * (shorter <= 32 ? shorter : sqrt(32 * shorter)) / 2;
}

void *work_take(exact_work *work, memory_pool *pool, size_t count, size_t size)
{
    void *array = pool_take(pool, count, size);
    if (array == NULL) {
        work_halt(work, WORK_NO_MEMORY);
        return NULL;
    }
    work->unprobed += count * size;
    if (work->unprobed > scratch_bytes(work)) {
        probe_room(work);
    }
    return array;
}

static bool fits_in_memory(double bytes)
{
#ifdef _SC_PHYS_PAGES
    long pages = bytes <= ALWAYS_AVAILABLE_BYTES ? -1 : sysconf(_SC_PHYS_PAGES);
    return pages < 0 || bytes <= SHARE_OF_MEMORY * (double)pages * (double)sysconf(_SC_PAGESIZE);
#else
    return bytes <= 100 * ALWAYS_AVAILABLE_BYTES;
#endif
}

bool work_has_room(exact_work *work, size_t count, size_t limbs)
{
    if (!fits_in_memory((double)count * (double)limbs * sizeof(mp_limb_t))) {
        work_halt(work, WORK_NO_MEMORY);
    } else if (limbs > work->longest) {
        work->longest = 2 * limbs;
        probe_room(work);
    }
    return work_goes_on(work);
}
