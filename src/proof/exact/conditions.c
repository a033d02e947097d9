#include "proof/exact/conditions.h"

static const exact_fault NO_FAULT = {NULL, -1};

/* What was computed by halted work means nothing. */
static exact_fault unless_halted(const exact_work *work, exact_fault fault)
{
    return work_goes_on(work) ? fault : (exact_fault){"the proof was not finished", -1};
}

void sum_add_row_value(exact_work *work, const exact_program *qp, const exact_point *point, int row)
{
    sum_add_line(work, 1, &qp->by_row, row, point->value);
}

void sum_add_reduced_cost(exact_work *work, const exact_program *qp, const exact_point *point,
                          int column, bool with_cost)
{
    sum_add_signed(work, with_cost, &qp->cost[column]);
    sum_add_line(work, 1, &qp->q, column, point->value);
    sum_add_line(work, -1, &qp->by_column, column, point->multiplier + qp->columns);
}

void point_find_row_values(exact_work *work, const exact_program *qp, exact_point *point,
                           memory_pool *pool)
{
    for (int i = 0; i < qp->rows && work_goes_on(work); i++) {
        sum_add_row_value(work, qp, point, i);
        point->value[qp->columns + i] = sum_take(work, pool);
    }
}

void point_find_reduced_costs(exact_work *work, const exact_program *qp, exact_point *point,
                              bool with_cost, memory_pool *pool)
{
    for (int j = 0; j < qp->columns && work_goes_on(work); j++) {
        sum_add_reduced_cost(work, qp, point, j, with_cost);
        point->multiplier[j] = sum_take(work, pool);
    }
}

const char *item_fault(exact_work *work, const exact_program *qp, const exact_point *point,
                       int item)
{
    int above_lower = rational_compare(work, &point->value[item], &qp->lower[item]);
    int above_upper = qp->fixed[item]
                          ? above_lower
                          : rational_compare(work, &point->value[item], &qp->upper[item]);
    int sign = rational_sign(&point->multiplier[item]);
    if (above_lower < 0 || above_upper > 0) {
        return "a bound is violated";
    }
    return (sign > 0 && above_lower != 0) || (sign < 0 && above_upper != 0)
               ? "a multiplier belongs to no active bound"
               : NULL;
}

exact_fault fault_of_optimum(exact_work *work, const exact_program *qp, const exact_point *point)
{
    exact_fault fault = NO_FAULT;
    for (int k = 0; k < program_items(qp) && fault.what == NULL; k++) {
        fault = (exact_fault){item_fault(work, qp, point, k), k};
    }
    return unless_halted(work, fault);
}

/* For a feasible x, 0 = (A'y + z)'x would be at least the sum of the multipliers times their
 * bounds. */
exact_fault fault_of_farkas(exact_work *work, const exact_program *qp, const rational multiplier[])
{
    exact_fault fault = NO_FAULT;
    for (int k = 0; k < program_items(qp) && fault.what == NULL; k++) {
        int sign = rational_sign(&multiplier[k]);
        if (sign != 0 && !rational_is_finite(bound_for_sign(qp, k, sign))) {
            fault = (exact_fault){"a Farkas multiplier selects a bound that is infinite", k};
        } else if (sign != 0) {
            sum_add_product(work, bound_for_sign(qp, k, sign), &multiplier[k]);
        }
    }
    if (sum_take_sign(work) <= 0 && fault.what == NULL) {
        fault.what = "the Farkas multipliers times the bounds are not positive";
    }
    return unless_halted(work, fault);
}

/* The slope is c'ray + x'Q ray. Only a fixed column's entry of Q ray can differ from 0. */
exact_fault fault_of_descent(exact_work *work, const exact_program *qp, const rational ray[],
                             memory_pool *pool)
{
    rational *bend = WORK_ARRAY(work, pool, rational, qp->columns);
    for (int j = 0; j < qp->columns && work_goes_on(work); j++) {
        if (qp->fixed[j]) {
            sum_add_line(work, 1, &qp->q, j, ray);
            bend[j] = sum_take(work, pool);
        }
    }
    for (int j = 0; j < qp->columns && work_goes_on(work); j++) {
        sum_add_product(work, &qp->cost[j], &ray[j]);
        sum_add_product(work, &qp->lower[j], &bend[j]);
    }
    bool falls = sum_take_sign(work) < 0;
    return unless_halted(
        work, falls ? NO_FAULT : (exact_fault){"the objective does not improve along the ray", -1});
}
