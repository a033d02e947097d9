/* On the free columns the proof reads  Qv + A'w = weight (x - centre) - s,  with w known on the
 * inactive rows. That is the polish's system in (-v, w) with another right-hand side, and it is
 * consistent exactly if x is the shortest optimum. On a held column, s is what remains. */
#include "base/products.h"
#include "model/noise.h"
#include "shortest/shortest.h"

/* Refinement aims at the first share of the tolerance, and goes to double-double above the second.
 */
static const double TARGET = 1e-3, GOOD_IN_DOUBLE = 0.1;

/* The rows only say that Av keeps its value, which picks one of many valid v, so they hardly count.
 */
static const double ROW_WEIGHT = 1e-7;

typedef struct {
    memory_pool pool;
    shortest_optimum *shortest;
    polished_point *optimum;
    double tolerance;
    wide *right;
    double *weight;
    refine_state state;
} proof_system;

/* The judge measures column j against its weight times the length of x, in the user's
 * units. A weightless column is measured against the largest weight. */
static void set_up(proof_system *proof)
{
    const shortest_optimum *shortest = proof->shortest;
    const scaled_program *scaled = proof->optimum->scaled;
    double length = FLOOR_OF_LENGTH;
    double heaviest = 0;
    for (int j = 0; j < scaled->columns; j++) {
        wide offset = wide_subtract(shortest->x[j], wide_of(shortest->centre[j]));
        proof->right[j] =
            wide_subtract(wide_scale(offset, shortest->weight[j]), shortest->multiplier[j]);
        length = larger(length, shortest->weight[j] > 0 ? fabs(offset.hi) * scaled->unit[j] : 0);
        heaviest = larger(heaviest, shortest->weight[j] / scaled->unit[j] / scaled->unit[j]);
    }
    double least = INFINITY;
    for (int j = 0; j < scaled->columns; j++) {
        double weight = shortest->weight[j] > 0 ? shortest->weight[j] / scaled->unit[j]
                                                : (heaviest > 0 ? heaviest : 1) * scaled->unit[j];
        proof->weight[j] = 1 / (length * weight);
        least = smaller(least, proof->weight[j]);
    }
    for (int i = 0, k = scaled->columns; i < scaled->rows; i++, k++) {
        if (csc_entries(&scaled->q) > 0) {
            proof->right[k] = wide_negate(column_dot_wide(&scaled->at, i, shortest->v));
        }
        proof->weight[k] = ROW_WEIGHT * proof->optimum->balance * least;
    }
}

/* If every free column has curvature of its own, v is a quotient and w is not needed. */
static bool solve_by_division(proof_system *proof)
{
    const scaled_program *scaled = proof->optimum->scaled;
    for (int j = 0; j < scaled->columns; j++) {
        if (proof->optimum->side[j] == SIDE_NONE) {
            if (column_length(&scaled->q, j) == 0 || !scaled_is_separable(scaled, j)) {
                return false;
            }
            wide curvature = wide_of(-scaled_curvature(scaled, j));
            proof->state.solution[j] = wide_multiply(proof->right[j], wide_reciprocal(curvature));
        }
    }
    return true;
}

static mnqp_code solve_by_refinement(proof_system *proof)
{
    const scaled_program *scaled = proof->optimum->scaled;
    for (int k = 0; k < scaled->items; k++) {
        proof->state.solution[k] = k < scaled->columns ? wide_negate(proof->shortest->v[k])
                                                       : proof->shortest->multiplier[k];
    }
    refine_goal goal = {.diagonal = proof->optimum->diagonal,
                        .right = proof->right,
                        .weight = proof->weight,
                        .target = TARGET * proof->tolerance,
                        .x_target = INFINITY,
                        .most_rounds = REFINE_ROUNDS};
    TRY(subsystem_refine(&proof->optimum->system, &goal, &proof->state));
    RUN_LOG(scaled->run, "  proof: residual %.1e", proof->state.column_error);
    return MNQP_OK;
}

static void read_multipliers(proof_system *proof)
{
    shortest_optimum *shortest = proof->shortest;
    const scaled_program *scaled = proof->optimum->scaled;
    const wide *solution = proof->state.solution;
    for (int j = 0; j < scaled->columns; j++) {
        shortest->v[j] = column_length(&scaled->q, j) > 0 ? wide_negate(solution[j]) : wide_of(0);
        if (proof->optimum->side[j] != SIDE_NONE) {
            wide rest = wide_add(proof->right[j], column_dot_wide(&scaled->q, j, solution));
            shortest->multiplier[j] =
                wide_subtract(rest, column_dot_wide(&scaled->a, j, solution + scaled->columns));
        }
    }
    for (int k = scaled->columns; k < scaled->items; k++) {
        shortest->multiplier[k] = solution[k];
    }
}

static mnqp_code prove(proof_system *proof)
{
    polished_point *optimum = proof->optimum;
    polish_weigh_at(optimum, proof->shortest->x);
    set_up(proof);
    if (!solve_by_division(proof)) {
        TRY(polish_restore_factor(optimum));
        TRY(solve_by_refinement(proof));
    }
    if (!(proof->state.column_error <= GOOD_IN_DOUBLE * proof->tolerance)) {
        TRY(run_begin_stage(optimum->scaled->run, "certify", true));
        TRY(polish_factorize_wide(optimum, proof->weight));
        TRY(solve_by_refinement(proof));
    }
    read_multipliers(proof);
    return MNQP_OK;
}

DISPATCHED mnqp_code shortest_prove(shortest_optimum *shortest, double tolerance)
{
    proof_system proof = {
        .shortest = shortest, .optimum = shortest->face.optimum, .tolerance = tolerance};
    const scaled_program *scaled = proof.optimum->scaled;
    proof.right = POOL_ARRAY(&proof.pool, wide, scaled->items);
    proof.weight = POOL_ARRAY(&proof.pool, double, scaled->items);
    proof.state.solution = POOL_ARRAY(&proof.pool, wide, scaled->items);
    proof.state.residual = POOL_ARRAY(&proof.pool, double, scaled->items);
    mnqp_code code = proof.pool.failed ? error_memory(scaled->run->error) : prove(&proof);
    pool_release(&proof.pool);
    return code;
}

/* These are multipliers of the norm, which has no part in the objective's unit. */
void shortest_leaning(const shortest_optimum *shortest, wide *leaning)
{
    const scaled_program *scaled = shortest->face.optimum->scaled;
    for (int k = 0; k < scaled->items; k++) {
        leaning[k] =
            wide_scale(k < scaled->columns ? wide_negate(shortest->v[k]) : shortest->multiplier[k],
                       scaled_unknown_unit(scaled, k) / scaled->objective_unit);
    }
}
