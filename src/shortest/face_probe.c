/* Refinement of K u = 0 from a random start keeps the start's part in the null space of K, and
 * removes the rest. */
#include "base/products.h"
#include "base/random.h"
#include "model/noise.h"
#include "shortest/face.h"

/* The quick trial aims well below NULL_VECTOR_VANISHED. The full one ends when a pass keeps this
 * share of the vector's length, and refines each entry to a few roundings. */
static const double QUICK_TARGET = 1e-11, KEPT = 0.3, ENTRY_TARGET = 1e-15;
enum { QUICK_STEPS = 4, MOST_PASSES = 8 };

typedef struct {
    memory_pool pool;
    polished_point *optimum;
    double *vector, *weight;
} null_probe;

bool face_may_move(const polished_point *optimum, int column)
{
    const scaled_program *scaled = optimum->scaled;
    return optimum->side[column] == SIDE_NONE &&
           !(column_length(&scaled->q, column) > 0 && scaled_is_separable(scaled, column));
}

static void weigh_equations(null_probe *probe)
{
    const scaled_program *scaled = probe->optimum->scaled;
    double least = probe->optimum->balance;
    for (int j = 0; j < scaled->columns; j++) {
        const csc_matrix *q = &scaled->q;
        probe->weight[j] = vector_largest(q->value + q->start[j], column_length(q, j));
        least = probe->weight[j] > 0 ? smaller(least, probe->weight[j]) : least;
    }
    for (int k = 0; k < scaled->items; k++) {
        probe->weight[k] = k < scaled->columns ? 1 / larger(probe->weight[k], least) : 1;
    }
}

/* Most optima are unique, and a few steps in double show it. */
static mnqp_code shrink_quickly(null_probe *probe, double *length)
{
    const scaled_program *scaled = probe->optimum->scaled;
    krylov_goal goal = {probe->optimum->diagonal, probe->weight, QUICK_TARGET, QUICK_STEPS};
    const double *zeros = POOL_ARRAY(&probe->pool, double, scaled->items);
    TRY(zeros == NULL ? error_memory(scaled->run->error)
                      : subsystem_improve(&probe->optimum->system, &goal, zeros, probe->vector));
    *length = vector_largest(probe->vector, scaled->columns);
    return MNQP_OK;
}

/* Brings the vector to unit length and refines it, until it keeps its length or has vanished. */
static mnqp_code settle(null_probe *probe, double *length, bool *settled)
{
    const scaled_program *scaled = probe->optimum->scaled;
    refine_state state = {.solution = POOL_ARRAY(&probe->pool, wide, scaled->items),
                          .residual = POOL_ARRAY(&probe->pool, double, scaled->items)};
    wide *zero = POOL_ARRAY(&probe->pool, wide, scaled->items);
    if (probe->pool.failed) {
        return error_memory(scaled->run->error);
    }
    refine_goal goal = {.diagonal = probe->optimum->diagonal,
                        .right = zero,
                        .weight = probe->weight,
                        .target = NOISE_ONCE,
                        .x_target = ENTRY_TARGET,
                        .noise = NOISE_DERIVED,
                        .most_rounds = REFINE_ROUNDS};
    double kept = 0;
    for (int pass = 0; pass < MOST_PASSES && kept<KEPT && * length> NULL_VECTOR_VANISHED; pass++) {
        double scale = 1 / vector_largest(probe->vector, scaled->columns);
        for (int k = 0; k < scaled->items; k++) {
            state.solution[k] = wide_of(k < scaled->columns ? scale * probe->vector[k] : 0);
        }
        TRY(subsystem_refine(&probe->optimum->system, &goal, &state));
        for (int j = 0; j < scaled->columns; j++) {
            probe->vector[j] = state.solution[j].hi;
        }
        kept = vector_largest(probe->vector, scaled->columns);
        *length *= kept;
    }
    double error = larger(state.column_error, state.row_error);
    RUN_LOG(scaled->run, "  null vector: length %.1e, residual %.1e", *length, error);
    *settled = *length <= NULL_VECTOR_VANISHED || (kept >= KEPT && error <= NOISE_COMPUTED);
    return MNQP_OK;
}

static mnqp_code find_null_vector(null_probe *probe, double *length)
{
    polished_point *optimum = probe->optimum;
    const scaled_program *scaled = optimum->scaled;
    random_stream random = {2};
    for (int j = 0; j < scaled->columns; j++) {
        probe->vector[j] = face_may_move(optimum, j) ? 2 * random_uniform(&random) - 1 : 0;
        *length = larger(*length, fabs(probe->vector[j]));
    }
    if (*length == 0) {
        return MNQP_OK;
    }
    weigh_equations(probe);
    TRY(shrink_quickly(probe, length));
    bool settled = *length <= NULL_VECTOR_VANISHED;
    if (!settled) {
        TRY(settle(probe, length, &settled));
    }
    if (!settled && optimum->kind != FACTOR_WIDE) {
        TRY(run_begin_stage(scaled->run, "face", true));
        TRY(polish_refactor(optimum, FACTOR_WIDE, NULL));
        TRY(settle(probe, length, &settled));
    }
    return MNQP_OK;
}

mnqp_code face_probe(optimal_face *face)
{
    const scaled_program *scaled = face->optimum->scaled;
    null_probe probe = {.optimum = face->optimum};
    probe.vector = face->direction = POOL_ARRAY(&face->pool, double, scaled->items);
    probe.weight = POOL_ARRAY(&probe.pool, double, scaled->items);
    double length = 0;
    mnqp_code code = probe.vector == NULL || probe.weight == NULL
                         ? error_memory(scaled->run->error)
                         : find_null_vector(&probe, &length);
    pool_release(&probe.pool);
    TRY(code);
    for (int j = 0; j < scaled->columns; j++) {
        bool moves = length > NULL_VECTOR_VANISHED && fabs(probe.vector[j]) > NOISE_COMPUTED;
        probe.vector[j] = moves && face_may_move(face->optimum, j) ? probe.vector[j] : 0;
    }
    return MNQP_OK;
}
