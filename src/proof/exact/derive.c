#include "proof/exact/derive.h"

#include "proof/exact/pose.h"

#include <math.h>

static double guide_entry(const mnqp_result *guide, mnqp_vector which, int index)
{
    double value = guide->vector[which] != NULL ? guide->vector[which][index] : 0;
    return isfinite(value) ? value : 0;
}

static double guide_multiplier(const exact_model *model, const mnqp_result *guide, int stage,
                               int item)
{
    int row = item - model->program.columns, curved = row - model->program.rows;
    if (guide->status == MNQP_INFEASIBLE) {
        return row < 0 ? guide_entry(guide, MNQP_FARKAS_COLUMNS, item)
                       : guide_entry(guide, MNQP_FARKAS_ROWS, row);
    }
    if (guide->status == MNQP_UNBOUNDED) {
        return 0;
    }
    if (stage == 0) {
        return model->sense * (row < 0 ? guide_entry(guide, MNQP_COLUMN_DUALS, item)
                                       : guide_entry(guide, MNQP_ROW_DUALS, row));
    }
    return row < 0      ? guide_entry(guide, MNQP_S, item)
           : curved < 0 ? guide_entry(guide, MNQP_W, row)
                        : model->sense * guide_entry(guide, MNQP_V, curved);
}

bool proof_read_set(exact_proof *proof, const mnqp_result *guide, int stage,
                    const exact_program *qp, active_set *set)
{
    mnqp_vector values = guide->status == MNQP_UNBOUNDED && stage == 1 ? MNQP_RAY : MNQP_X;
    if (!active_set_new(proof->work, set, program_items(qp), &proof->pool)) {
        return false;
    }
    for (int k = 0; k < program_items(qp); k++) {
        double multiplier = guide_multiplier(proof->model, guide, stage, k);
        item_state stated = guide->states[stage] != NULL ? guide->states[stage][k] : STATE_UNSTATED;
        bool is_fixed_column = k < qp->columns && qp->fixed[k];
        set->given[k] = k >= qp->columns                   ? multiplier
                        : guide->status == MNQP_INFEASIBLE ? 0
                                                           : guide_entry(guide, values, k);
        set->state[k] = (unsigned char)(stated == STATE_UNSTATED || is_fixed_column
                                            ? state_for_multiplier(qp, k, multiplier)
                                            : state_if_possible(qp, k, stated, set->given[k]));
    }
    return true;
}

static bool passes(exact_proof *proof, exact_fault fault)
{
    proof->fault = fault;
    return fault.what == NULL;
}

/* Finds the point of one of the programs, and verifies that it is an optimum of that. */
static bool solve_stage(exact_proof *proof, const mnqp_result *guide, int stage)
{
    const exact_program *qp = &proof->program[stage];
    if (!proof_read_set(proof, guide, stage, qp, &proof->set[stage])) {
        return false;
    }
    proof->last =
        proof->settle(proof->work, qp, &proof->set[stage], &proof->point[stage], &proof->pool);
    return proof->last == SETTLED &&
           passes(proof, fault_of_optimum(proof->work, qp, &proof->point[stage]));
}

/* ---- Optimal ---- */

/* Whether each multiplier has the sign of a bound that the set holds. Any optimum then meets those
 * bounds, if one point does. */
static bool duals_fit(exact_proof *proof)
{
    const exact_program *qp = proof->program;
    const active_set *set = proof->set;
    for (int k = 0; k < program_items(qp); k++) {
        int sign = rational_sign(&proof->point->multiplier[k]);
        bool is_priced = set->state[k] == STATE_GIVEN && k >= qp->columns;
        if (sign != 0 && !qp->fixed[k] && !is_priced &&
            set->state[k] != (sign > 0 ? STATE_LOWER : STATE_UPPER)) {
            return passes(proof, (exact_fault){"a multiplier belongs to no active bound", k});
        }
    }
    return true;
}

/* Every optimum has the same Qx, and meets the bounds that have multipliers. If the basis holds no
 * other, and has a pivot for each x, there is only one such point. */
static bool is_determined(exact_proof *proof, const exact_basis *basis, memory_pool *scratch)
{
    const exact_program *qp = proof->program;
    bool determined = basis->loose_columns == 0 && !proof->needs_face;
    for (int k = 0; determined && k < program_items(qp); k++) {
        determined = proof->set->state[k] == STATE_INSIDE || qp->fixed[k] ||
                     proof->point->multiplier[k].size != 0;
    }
    return determined &&
           modular_confirms_rank(proof->work, &basis->equations, &basis->system.factor, scratch);
}

/* The face of an LP depends on the duals alone, so an x that is not determined is not needed. */
static bool find_duals(exact_proof *proof, memory_pool *scratch)
{
    const exact_program *qp = proof->program;
    exact_basis basis;
    if (!basis_new(proof->work, qp, proof->set, &basis, scratch)) {
        return false;
    }
    rational *pins = basis_pins(proof->work, &basis, scratch);
    if (pins != NULL && basis.loose_columns > 0 && lines_entries(&qp->q) == 0) {
        for (int k = 0; k < program_items(qp); k++) {
            pins[k] = pins_value(qp, proof->set, k) ? (rational){0} : pins[k];
        }
        for (int u = 0; u < basis.unknowns; u++) {
            basis.loose_side[u] = (rational){0};
        }
    }
    if (!basis_solve(proof->work, &basis, pins, true, proof->point, &proof->pool) ||
        !duals_fit(proof)) {
        return false;
    }
    proof->determined = is_determined(proof, &basis, scratch);
    return true;
}

/* The shortest point takes the place of the first. The face was made for the signs of z, so those
 * must not change with it. */
static bool move_to_shortest(exact_proof *proof)
{
    const exact_program *qp = proof->program;
    exact_point *point = proof->point;
    point->value = proof->point[1].value;
    for (int j = 0; lines_entries(&qp->q) > 0 && j < qp->columns; j++) {
        int before = rational_sign(&point->multiplier[j]);
        sum_add_reduced_cost(proof->work, qp, point, j, true);
        point->multiplier[j] = sum_take(proof->work, &proof->pool);
        if (rational_sign(&point->multiplier[j]) != before && !qp->fixed[j]) {
            return passes(proof, (exact_fault){"a multiplier depends on the optimum", j});
        }
    }
    return true;
}

static bool derive_optimum(exact_proof *proof, const mnqp_result *guide)
{
    exact_work *work = proof->work;
    memory_pool scratch = {0};
    proof->program[0] = proof->model->program;
    bool has_duals =
        proof_read_set(proof, guide, 0, proof->program, proof->set) && find_duals(proof, &scratch);
    pool_release(&scratch);
    if (!has_duals) {
        return false;
    }
    if (proof->determined) {
        point_find_row_values(work, proof->program, proof->point, &proof->pool);
    } else if (!pose_face(work, proof->model, proof->point, &proof->program[1], &proof->pool) ||
               !solve_stage(proof, guide, 1) || !move_to_shortest(proof)) {
        return false;
    }
    return passes(proof, fault_of_optimum(work, proof->program, proof->point));
}

/* By the conditions, x'Qx + c'x is the sum of the multipliers times their bounds. */
rational proof_objective(exact_proof *proof)
{
    exact_work *work = proof->work;
    const exact_program *qp = &proof->model->program;
    const exact_point *point = proof->point;
    bool is_linear = lines_entries(&qp->q) == 0;
    for (int k = 0; k < program_items(qp); k++) {
        int sign = rational_sign(&point->multiplier[k]);
        if (k < qp->columns) {
            sum_add_product(work, &qp->cost[k], &point->value[k]);
        }
        if (sign != 0 && !is_linear) {
            sum_add_product(work, bound_for_sign(qp, k, sign), &point->multiplier[k]);
        }
    }
    rational sum = sum_take(work, &proof->pool);
    rational constant = rational_of_double(proof->model->problem->constant);
    sum_add(work, entry_of_double(proof->model->sense * (is_linear ? 1 : 0.5), 0), &sum);
    sum_add_signed(work, 1, &constant);
    return sum_take(work, &proof->pool);
}

/* ---- Rays ---- */

static bool derive_infeasible(exact_proof *proof, const mnqp_result *guide)
{
    const exact_program *qp = &proof->model->program;
    return pose_cancellation(proof->work, qp, proof->program, &proof->pool) &&
           solve_stage(proof, guide, 0) &&
           passes(proof, fault_of_farkas(proof->work, qp, proof->point->multiplier));
}

static bool derive_unbounded(exact_proof *proof, const mnqp_result *guide)
{
    exact_work *work = proof->work;
    const exact_program *qp = &proof->model->program;
    return pose_feasibility(work, qp, &proof->program[0], &proof->pool) &&
           solve_stage(proof, guide, 0) && pose_rays(work, qp, &proof->program[1], &proof->pool) &&
           solve_stage(proof, guide, 1) &&
           passes(proof, fault_of_descent(work, qp, proof->point[1].value, &proof->pool));
}

bool proof_derive(exact_proof *proof, const mnqp_result *guide)
{
    pool_release(&proof->pool);
    proof->determined = false;
    proof->last = UNSETTLED;
    proof->fault = (exact_fault){"no exact solution was found", -1};
    proof->status = MNQP_INACCURATE;
    if (proof->model->is_crossed) {
        return passes(proof, (exact_fault){"the problem has bounds that cross", -1});
    }
    bool holds = guide->status == MNQP_OPTIMAL      ? derive_optimum(proof, guide)
                 : guide->status == MNQP_INFEASIBLE ? derive_infeasible(proof, guide)
                                                    : derive_unbounded(proof, guide);
    holds = holds && work_goes_on(proof->work);
    proof->status = holds ? guide->status : MNQP_INACCURATE;
    return holds;
}
