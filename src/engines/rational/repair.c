/* A set that is nearly right is usually mended by exchanging all its faulty items at once. Where
 * that stops helping, the homotopy takes over from the best set so far. */
#include "engines/rational/repair.h"

#include "engines/rational/homotopy.h"

#include <string.h>

typedef struct {
    exact_work *work;
    const exact_program *program;
    active_set next; /* with the exchanges made */
    bool can_exchange;
} exchange_round;

/* The rank changes with the set, so whatever was given is an unknown again. */
static item_state state_after_release(const exchange_round *round, int item, item_state state)
{
    return state != STATE_GIVEN ? state
           : item < round->program->columns
               ? STATE_INSIDE
               : state_for_multiplier(round->program, item, round->next.given[item]);
}

static item_state state_after_fault(exchange_round *round, const exact_point *point, int item)
{
    const exact_program *qp = round->program;
    if (rational_compare(round->work, &point->value[item], &qp->lower[item]) < 0) {
        return STATE_LOWER;
    }
    return rational_compare(round->work, &point->value[item], &qp->upper[item]) > 0 ? STATE_UPPER
                                                                                    : STATE_INSIDE;
}

/* Counts the faults. One of a given item says that the equations contradict each other, and not
 * which of them must go. */
static int plan_exchanges(exchange_round *round, const active_set *set, const exact_point *point)
{
    int faults = 0;
    for (int k = 0; k < program_items(round->program); k++) {
        item_state state = state_after_release(round, k, set->state[k]);
        if (item_fault(round->work, round->program, point, k) != NULL) {
            faults++;
            round->can_exchange = round->can_exchange && set->state[k] != STATE_GIVEN;
            state = state_after_fault(round, point, k);
        }
        round->next.state[k] = (unsigned char)state;
    }
    return faults;
}

/* Leaves the set with the fewest faults in `set`, and its point if it has none. */
static bool exchange(exchange_round *round, active_set *set, exact_point *point, memory_pool *pool,
                     memory_pool *scratch)
{
    size_t items = (size_t)program_items(round->program);
    active_set trial = {WORK_ARRAY(round->work, scratch, unsigned char, items), set->given};
    round->next = (active_set){POOL_COPY(scratch, unsigned char, set->state, items), set->given};
    if (scratch->failed) {
        work_halt(round->work, WORK_NO_MEMORY);
        return false;
    }
    int fewest = INT_MAX;
    while (fewest > 0 && round->can_exchange) {
        memory_pool numbers = {0};
        memcpy(trial.state, round->next.state, items);
        int faults = basis_evaluate(round->work, round->program, &trial, point, &numbers) == SETTLED
                         ? plan_exchanges(round, &trial, point)
                         : INT_MAX;
        round->can_exchange = round->can_exchange && faults < fewest;
        if (faults < fewest) {
            fewest = faults;
            memcpy(set->state, trial.state, items);
        }
        if (faults == 0) {
            pool_absorb(pool, &numbers);
        } else if (faults < INT_MAX && work_goes_on(round->work)) {
            work_note_repair(round->work);
            RUN_LOG(round->work->run, "  %d faults", faults);
            run_count_iterations(round->work->run, 1, faults);
        }
        pool_release(&numbers);
    }
    return fewest == 0;
}

settlement rational_repair(exact_work *work, const exact_program *qp, active_set *set,
                           exact_point *point, memory_pool *pool)
{
    memory_pool scratch = {0};
    exchange_round round = {work, qp, .can_exchange = true};
    bool mended = exchange(&round, set, point, pool, &scratch);
    pool_release(&scratch);
    return !work_goes_on(work) ? UNSETTLED
           : mended            ? SETTLED
                               : follow_homotopy(work, qp, set, point, pool);
}
