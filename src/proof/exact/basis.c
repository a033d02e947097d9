#include "proof/exact/basis.h"

#include "proof/exact/lift.h"

bool active_set_new(exact_work *work, active_set *set, int items, memory_pool *pool)
{
    set->state = WORK_ARRAY(work, pool, unsigned char, items);
    set->given = WORK_ARRAY(work, pool, double, items);
    return work_goes_on(work);
}

item_state state_if_possible(const exact_program *qp, int item, item_state state, double given)
{
    bool prices = state == STATE_GIVEN && item >= qp->columns && given != 0;
    int sign = prices ? (given > 0) - (given < 0) : (state == STATE_LOWER) - (state == STATE_UPPER);
    return sign == 0 || rational_is_finite(bound_for_sign(qp, item, sign)) ? state : STATE_INSIDE;
}

item_state state_for_multiplier(const exact_program *qp, int item, double multiplier)
{
    item_state state = qp->fixed[item] || multiplier > 0 ? STATE_LOWER
                       : multiplier < 0                  ? STATE_UPPER
                                                         : STATE_INSIDE;
    return state_if_possible(qp, item, state, 0);
}

rational pinned_number(const exact_program *qp, const active_set *set, int item)
{
    switch (set->state[item]) {
    case STATE_LOWER:
        return qp->lower[item];
    case STATE_UPPER:
        return qp->upper[item];
    case STATE_GIVEN:
        return rational_of_double(set->given[item]);
    default:
        return (rational){0};
    }
}

/* A column's equation gives its z, and a row's its value. */
static bool write_equations(exact_work *work, exact_basis *basis, const int place[],
                            memory_pool *pool)
{
    const exact_program *qp = basis->program;
    size_t entries = 0;
    for (int u = 0; u < basis->unknowns; u++) {
        int k = basis->item[u], i = k - qp->columns;
        entries += i < 0 ? (size_t)line_length(&qp->q, k) + (size_t)line_length(&qp->by_column, k)
                         : (size_t)line_length(&qp->by_row, i);
    }
    if (!lines_new(work, &basis->equations, basis->unknowns, entries, pool)) {
        return false;
    }
    for (int u = 0; u < basis->unknowns; u++) {
        int k = basis->item[u], i = k - qp->columns;
        lines_open(&basis->equations, u);
        if (i < 0) {
            lines_add_line(&basis->equations, u, 1, &qp->q, k, place);
            lines_add_line(&basis->equations, u, -1, &qp->by_column, k, place + qp->columns);
        } else {
            lines_add_line(&basis->equations, u, 1, &qp->by_row, i, place);
        }
    }
    return true;
}

static item_state state_when_loose(exact_work *work, const exact_program *qp, int item,
                                   double given)
{
    rational value = rational_of_double(given);
    if (item >= qp->columns) {
        return state_if_possible(qp, item, STATE_GIVEN, given);
    }
    return rational_compare(work, &value, &qp->lower[item]) <= 0   ? STATE_LOWER
           : rational_compare(work, &value, &qp->upper[item]) >= 0 ? STATE_UPPER
                                                                   : STATE_GIVEN;
}

bool basis_new(exact_work *work, const exact_program *qp, active_set *set, exact_basis *basis,
               memory_pool *pool)
{
    int items = program_items(qp);
    int *place = WORK_ARRAY(work, pool, int, items);
    *basis = (exact_basis){qp, set, .item = WORK_ARRAY(work, pool, int, items)};
    if (!work_goes_on(work)) {
        return false;
    }
    for (int k = 0; k < items; k++) {
        bool is_unknown = pins_value(qp, set, k) == (k >= qp->columns);
        place[k] = is_unknown ? basis->unknowns : -1;
        basis->item[basis->unknowns] = k;
        basis->unknowns += is_unknown;
    }
    if (!write_equations(work, basis, place, pool) ||
        !digit_system_new(work, &basis->equations, basis->unknowns, &basis->system, pool)) {
        return false;
    }
    bool is_singular = basis->system.factor.rank < basis->unknowns;
    basis->loose_side = is_singular ? WORK_ARRAY(work, pool, rational, basis->unknowns) : NULL;
    for (int u = 0; basis->loose_side != NULL && u < basis->unknowns; u++) {
        int k = basis->item[u];
        if (basis->system.factor.step[u] < 0) {
            basis->loose_side[u] = pinned_number(qp, set, k);
            set->state[k] = (unsigned char)state_when_loose(work, qp, k, set->given[k]);
            basis->loose_columns += k < qp->columns;
        }
    }
    return work_goes_on(work);
}

rational *basis_pins(exact_work *work, const exact_basis *basis, memory_pool *pool)
{
    rational *pins = WORK_ARRAY(work, pool, rational, program_items(basis->program));
    for (int k = 0; pins != NULL && k < program_items(basis->program); k++) {
        pins[k] = pinned_number(basis->program, basis->set, k);
    }
    return pins;
}

/* A loose item keeps its equation, which may be the pivot row of another. */
static bool find_unknowns(exact_work *work, const exact_basis *basis, const rational pins[],
                          bool with_cost, exact_point *point, memory_pool *pool)
{
    const exact_program *qp = basis->program;
    const modular_factor *factor = &basis->system.factor;
    memory_pool scratch = {0};
    rational *vector = WORK_ARRAY(work, &scratch, rational, factor->rank);
    for (int s = 0; s < factor->rank && work_goes_on(work); s++) {
        int u = factor->equation[s], k = basis->item[u];
        if (k < qp->columns) {
            sum_add_reduced_cost(work, qp, point, k, with_cost);
        } else {
            sum_add_row_value(work, qp, point, k - qp->columns);
        }
        sum_add_signed(work, -1, factor->step[u] >= 0 ? &pins[k] : &basis->loose_side[u]);
        vector[s] = rational_negated(sum_take(work, &scratch));
    }
    bool found = lift(work, &basis->system, vector, pool);
    for (int s = 0; found && s < factor->rank; s++) {
        int k = basis->item[factor->unknown[s]];
        (k < qp->columns ? point->value : point->multiplier)[k] = vector[s];
    }
    pool_release(&scratch);
    return found;
}

bool basis_solve(exact_work *work, const exact_basis *basis, const rational pins[], bool with_cost,
                 exact_point *point, memory_pool *pool)
{
    const exact_program *qp = basis->program;
    if (!work_goes_on(work) || !exact_point_new(work, point, qp, pool)) {
        return false;
    }
    for (int k = 0; k < program_items(qp); k++) {
        if (pins_value(qp, basis->set, k) == (k < qp->columns)) {
            (k < qp->columns ? point->value : point->multiplier)[k] = pins[k];
        }
    }
    if (find_unknowns(work, basis, pins, with_cost, point, pool)) {
        point_find_reduced_costs(work, qp, point, with_cost, pool);
    }
    return work_goes_on(work);
}

settlement basis_evaluate(exact_work *work, const exact_program *qp, active_set *set,
                          exact_point *point, memory_pool *pool)
{
    memory_pool scratch = {0};
    exact_basis basis;
    if (basis_new(work, qp, set, &basis, &scratch) &&
        basis_solve(work, &basis, basis_pins(work, &basis, &scratch), true, point, pool)) {
        point_find_row_values(work, qp, point, pool);
    }
    pool_release(&scratch);
    return work_goes_on(work) ? SETTLED : UNSETTLED;
}
