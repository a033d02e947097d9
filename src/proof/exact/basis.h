/* The point that an active set stands for.
 *
 * Each item has its value or its multiplier pinned, and the other follows from one linear system.
 */
#ifndef PROOF_EXACT_BASIS_H
#define PROOF_EXACT_BASIS_H

#include "proof/exact/conditions.h"
#include "proof/exact/digits.h"

typedef struct {
    unsigned char *state; /* by item, an item_state */
    double *given;        /* by item: a column's value, or a row's multiplier */
} active_set;

bool active_set_new(exact_work *work, active_set *set, int items, memory_pool *pool);

/* What an item's multiplier shows of its state. */
item_state state_for_multiplier(const exact_program *qp, int item, double multiplier);

/* The same state, unless it names a bound that the item does not have. */
item_state state_if_possible(const exact_program *qp, int item, item_state state, double given);

static inline bool pins_value(const exact_program *qp, const active_set *set, int item)
{
    return set->state[item] == STATE_GIVEN ? item < qp->columns : set->state[item] != STATE_INSIDE;
}

rational pinned_number(const exact_program *qp, const active_set *set, int item);

typedef struct {
    const exact_program *program;
    const active_set *set;
    int unknowns, *item; /* an x that is inside, or the y of a row at a bound */
    exact_lines equations;
    digit_system system;
    rational *loose_side; /* by unknown: what it pinned before it was found loose */
    int loose_columns;    /* how many entries of x the equations leave open */
} exact_basis;

/* An unknown that is left open becomes given, or if its given value is at a bound, held there. */
bool basis_new(exact_work *work, const exact_program *qp, active_set *set, exact_basis *basis,
               memory_pool *pool);

/* The numbers that the set pins, by item; NULL if the work is halted. */
rational *basis_pins(exact_work *work, const exact_basis *basis, memory_pool *pool);

/* x, y and z, for any pins. */
bool basis_solve(exact_work *work, const exact_basis *basis, const rational pins[], bool with_cost,
                 exact_point *point, memory_pool *pool);

typedef enum {
    UNSETTLED,
    SETTLED,  /* the point is optimal */
    NO_POINT, /* its multipliers are a Farkas ray */
    NO_BOUND  /* its values are a ray of descent */
} settlement;

/* Finds the whole point of an active set, which it may change. Only a caller that verifies the
 * point may rely on it. */
typedef settlement settle_function(exact_work *work, const exact_program *qp, active_set *set,
                                   exact_point *point, memory_pool *pool);

/* Takes the set as it is, and calls its point settled. */
settle_function basis_evaluate;

#endif
