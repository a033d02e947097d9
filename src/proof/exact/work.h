/* What all parts of an exact proof share: its budget, its memory and its scratch numbers.
 *
 * Once the work is halted, arithmetic gives zeros and loops end early. So nothing that was computed
 * counts until work_goes_on has been asked after it. */
#ifndef PROOF_EXACT_WORK_H
#define PROOF_EXACT_WORK_H

#include "model/run.h"

#include <gmp.h>

typedef enum {
    WORK_GOES_ON,
    WORK_OVER_BUDGET,
    WORK_STOPPED,  /* by the time limit or the caller */
    WORK_NO_MEMORY /* or the numbers would take too much of it */
} work_state;

/* The terms of a sum that share a denominator: top 10^exponent / bottom. */
typedef struct {
    mpz_t top;
    int exponent;
    mpz_srcptr bottom;
} partial_sum;

/* multiple = first first_factor = second second_factor */
typedef struct {
    mpz_srcptr first, second, multiple, first_factor, second_factor;
} common_multiple;

enum { PARTIAL_SUMS = 4, KEPT_MULTIPLES = 8 };

typedef struct {
    solve_run *run;
    work_state state;

    /* In operations on machine words, each of about a nanosecond. */
    double spent, budget, next_poll;

    /* Once an active set has had to be repaired, the budget is no less than this. */
    double repair_budget;
    bool has_repaired;

    memory_pool pool; /* for what lasts as long as the work, such as all denominators */
    size_t longest;   /* the limbs of the longest number that there is room to work on */
    size_t unprobed;  /* bytes that have been taken since that room was last seen */

    /* These belong to rational.c. */
    partial_sum sums[PARTIAL_SUMS];
    int open_sums, multiples_found;
    common_multiple multiples[KEPT_MULTIPLES];
    mpz_t power, term, top, bottom;
} exact_work;

void work_begin(exact_work *work, solve_run *run, double budget);
void work_end(exact_work *work);

static inline bool work_goes_on(const exact_work *work)
{
    return work->state == WORK_GOES_ON;
}

void work_halt(exact_work *work, work_state cause);
void work_note_repair(exact_work *work);
void work_poll(exact_work *work);

/* Counts operations, and now and then polls the clock and the caller. Returns work_goes_on. */
static inline bool work_spend(exact_work *work, double operations)
{
    work->spent += operations;
    if (work->spent >= work->next_poll) {
        work_poll(work);
    }
    return work_goes_on(work);
}

/* Halts at once if so many more operations would pass the budget. */
bool work_can_afford(exact_work *work, double operations);

/* The operations of a product, for factors of so many limbs. */
double work_of_product(size_t first, size_t second);

/* pool_take, where a failure halts the work. */
void *work_take(exact_work *work, memory_pool *pool, size_t count, size_t size);
#define WORK_ARRAY(work, pool, type, count)                                                        \
    ((type *)work_take((work), (pool), (size_t)(count), sizeof(type)))

/* Halts unless `count` numbers of so many limbs would fit in memory, with room to work on them. */
bool work_has_room(exact_work *work, size_t count, size_t limbs);

#endif
