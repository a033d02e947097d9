#include "linalg/kkt/refine.h"

#include "base/products.h"
#include "linalg/kkt/kkt_parts.h"
#include "linalg/kkt/krylov.h"
#include "linalg/kkt/shared_vectors.h"

#include <string.h>

/* The shares of the residual that Krylov steps aim for, and that they must reach to be taken. */
static const double KRYLOV_AIM = 1e-5, KRYLOV_PROMISE = 0.7;

/* A plain step that leaves more than the first share is slow, and from the second it has stalled.
 */
static const double SLOW_LEAVES = 0.02, STALL_LEAVES = 0.998;

/* Before a stall, a step that removed less than this many times what is left was mostly drift. */
static const double CLEAR_OF_DRIFT = 1e5;

/* The largest residuals of some free equations, plain and weighted. */
typedef struct {
    double plain, weighted;
} residual_sizes;

typedef struct {
    const kkt_system *kkt;
    const refine_goal *goal;
    refine_state *state;
    double sign; /* with which the correction is to be taken */
    residual_sizes of_columns[MOST_PARTS], of_rows[MOST_PARTS];
} refinement_call;

static residual_sizes weigh_residuals(const refinement_call *call, int from, int to)
{
    const double *diagonal = call->goal->diagonal + from;
    const double *weight = call->goal->weight + from;
    const double *residual = call->state->residual + from;
    double *restrict weighted = call->kkt->weighted_residual + from;
    for (int k = 0; k < to - from; k++) {
        weighted[k] = unless(diagonal[k] == INFINITY, residual[k]);
    }
    double plain = vector_largest(weighted, to - from);
    for (int k = 0; k < to - from; k++) {
        weighted[k] *= weight[k];
    }
    return (residual_sizes){plain, vector_largest(weighted, to - from)};
}

DISPATCHED static void measure_part(void *context, int part, int member)
{
    refinement_call *call = context;
    const kkt_system *kkt = call->kkt;
    const wide *x = call->state->solution;
    const wide *right = call->goal->right;
    double *restrict residual = call->state->residual;
    team_range columns = team_share(kkt->columns, part, kkt->layout.parts);
    team_range rows = team_share(kkt->rows, part, kkt->layout.parts);
    (void)member;
    for (int j = columns.from; j < columns.to; j++) {
        wide rest = wide_subtract(right[j], column_dot_wide(kkt->a, j, x + kkt->columns));
        if (column_length(kkt->q, j) > 0) {
            rest = wide_add(rest, column_dot_wide(kkt->q, j, x));
        }
        residual[j] = rest.hi;
    }
    for (int i = rows.from; i < rows.to; i++) {
        residual[kkt->columns + i] =
            wide_subtract(right[kkt->columns + i], column_dot_wide(kkt->at, i, x)).hi;
    }
    call->of_columns[part] = weigh_residuals(call, columns.from, columns.to);
    call->of_rows[part] = weigh_residuals(call, kkt->columns + rows.from, kkt->columns + rows.to);
}

static residual_sizes largest_of(const residual_sizes sizes[], int parts)
{
    residual_sizes most = {0, 0};
    for (int part = 0; part < parts; part++) {
        most = (residual_sizes){larger(most.plain, sizes[part].plain),
                                larger(most.weighted, sizes[part].weighted)};
    }
    return most;
}

/* Sets the residual and the errors, and returns the weighted length of the residual. */
static double measure(const kkt_system *kkt, const refine_goal *goal, refine_state *state)
{
    refinement_call call = {.kkt = kkt, .goal = goal, .state = state};
    team_run(kkt->team, kkt->layout.parts, measure_part, &call);
    residual_sizes columns = largest_of(call.of_columns, kkt->layout.parts);
    residual_sizes rows = largest_of(call.of_rows, kkt->layout.parts);
    state->column_residual = columns.plain;
    state->row_residual = rows.plain;
    state->largest_column_error = state->column_error = columns.weighted;
    state->row_error = rows.weighted;
    state->largest_weighted = larger(columns.weighted, rows.weighted);
    return shared_norm(kkt->team, kkt->weighted_residual, kkt->columns + kkt->rows);
}

DISPATCHED static void step_range(void *context, team_range range)
{
    const refinement_call *call = context;
    const double *correction = call->kkt->correction;
    wide *restrict solution = call->state->solution;
    double sign = call->sign;
    for (int k = range.from; k < range.to; k++) {
        solution[k] = wide_add(solution[k], wide_of(sign * correction[k]));
    }
}

static void take_step(const kkt_system *kkt, refine_state *state, double sign)
{
    refinement_call call = {.kkt = kkt, .state = state, .sign = sign};
    team_for(kkt->team, kkt->columns + kkt->rows, step_range, &call);
}

/* The next correction; *promising is false if it cannot be expected to help. */
static mnqp_code find_step(kkt_system *kkt, const refine_goal *goal, refine_state *state,
                           bool krylov, double length, bool *promising)
{
    size_t bytes = (size_t)(kkt->columns + kkt->rows) * sizeof *kkt->correction;
    *promising = true;
    if (!krylov) {
        memcpy(kkt->correction, state->residual, bytes);
        return kkt_solve(kkt, kkt->correction);
    }
    memset(kkt->correction, 0, bytes);
    krylov_goal inner = {goal->diagonal, goal->weight, KRYLOV_AIM * length, MOST_KRYLOV_STEPS};
    krylov_outcome outcome;
    TRY(krylov_improve(kkt, &inner, state->residual, kkt->correction, &outcome));
    *promising = outcome.residual < KRYLOV_PROMISE * length;
    return MNQP_OK;
}

/* Where the equations contradict each other, refinement spreads the contradiction evenly, on small
 * equations as on large ones, and its step is the combination of them that shows it. The least
 * change of the data that removes it is the step times the residual over the step times the sizes.
 */
static double contradiction(const kkt_system *kkt, const refine_goal *goal,
                            const refine_state *state, int from, int to)
{
    double defect = 0;
    double terms = 0;
    for (int k = from; k < to; k++) {
        defect += fabs(kkt->correction[k] * state->residual[k]);
        terms += fabs(kkt->correction[k]) / goal->weight[k];
    }
    return terms > 0 ? defect / terms : INFINITY;
}

typedef enum {
    PACE_FAST,     /* plain steps remove most of the residual */
    PACE_DOUBTFUL, /* one did not, perhaps only because it reached the floor */
    PACE_SLOW,     /* they remove a little: there are slow modes, for Krylov steps */
    PACE_STALLED   /* they remove nothing: the equations seem to contradict each other */
} refinement_pace;

typedef struct {
    double length; /* of the weighted residual */
    refinement_pace pace;
    double column_contradiction, row_contradiction;
    double drift; /* how far a stalled step moves x, along the solutions */

    /* For each useful step, the residual that it removed and how far it moved x. */
    int steps;
    double removed[REFINE_ROUNDS], moved[REFINE_ROUNDS];
} refinement;

static double x_length(const kkt_system *kkt, const refine_goal *goal, const double *step)
{
    double length = 0;
    for (int j = 0; j < kkt->columns; j++) {
        length = larger(length, fabs(goal->x_unit != NULL ? goal->x_unit[j] * step[j] : step[j]));
    }
    return length;
}

/* The error of x is the residual times the most that x has moved for a unit of residual removed. */
static double estimate_x_error(const refinement *progress)
{
    double gain = 0;
    for (int k = 0; k < progress->steps; k++) {
        if (progress->pace != PACE_STALLED ||
            progress->removed[k] > CLEAR_OF_DRIFT * progress->length) {
            gain = larger(gain, (progress->moved[k] - 2 * progress->drift) / progress->removed[k]);
        }
    }
    return gain * progress->length;
}

static bool is_finished(const refine_goal *goal, const refine_state *state,
                        const refinement *progress)
{
    double column = state->column_error;
    double row = state->row_error;
    if (progress->pace == PACE_STALLED) {
        return larger(smaller(column, progress->column_contradiction),
                      smaller(row, progress->row_contradiction)) <=
               larger(goal->noise, goal->target);
    }
    return larger(column, row) <= goal->target && state->x_error <= goal->x_target;
}

static void note_stall(const kkt_system *kkt, const refine_goal *goal, const refine_state *state,
                       refinement *progress, double moved)
{
    progress->pace = PACE_STALLED;
    progress->drift = moved;
    if (goal->noise > 0) {
        progress->column_contradiction = contradiction(kkt, goal, state, 0, kkt->columns);
        progress->row_contradiction =
            contradiction(kkt, goal, state, kkt->columns, kkt->columns + kkt->rows);
    }
}

/* Takes the step unless it does harm. Returns false if nothing more can be gained. */
static bool try_step(const kkt_system *kkt, const refine_goal *goal, refine_state *state,
                     refinement *progress, bool first)
{
    bool krylov = progress->pace >= PACE_SLOW;
    double before = progress->length;
    double moved = x_length(kkt, goal, kkt->correction);
    take_step(kkt, state, 1);
    progress->length = measure(kkt, goal, state);
    double left = progress->length / before;
    if (!first && !(left < (krylov ? 0.5 : 2))) {
        take_step(kkt, state, -1);
        progress->length = measure(kkt, goal, state);
        if (krylov) {
            return false;
        }
    }
    if (left < STALL_LEAVES) {
        progress->removed[progress->steps] = before - progress->length;
        progress->moved[progress->steps++] = moved;
        state->slow = state->slow || krylov;
        bool slow = krylov || (progress->pace == PACE_DOUBTFUL && left > SLOW_LEAVES);
        progress->pace = slow                           ? PACE_SLOW
                         : left > SLOW_LEAVES && !first ? PACE_DOUBTFUL
                                                        : PACE_FAST;
    } else if (!first) {
        note_stall(kkt, goal, state, progress, moved);
    }
    state->x_error = estimate_x_error(progress);
    return true;
}

mnqp_code refine_solution(kkt_system *kkt, const refine_goal *goal, refine_state *state)
{
    if (!kkt_have_vector(kkt, &kkt->correction) || !kkt_have_vector(kkt, &kkt->weighted_residual)) {
        return error_memory(kkt->run->error);
    }
    refinement progress = {.length = measure(kkt, goal, state),
                           .column_contradiction = INFINITY,
                           .row_contradiction = INFINITY};
    state->x_error = 0;
    int retries = 2;
    for (int round = 0; round < goal->most_rounds && progress.length > 0; round++) {
        bool helped = false;
        TRY(find_step(kkt, goal, state, progress.pace >= PACE_SLOW, progress.length, &helped));
        helped = helped && try_step(kkt, goal, state, &progress, round == 0);
        if (!helped && progress.pace == PACE_SLOW && retries-- > 0) {
            progress.pace = PACE_DOUBTFUL; /* the slow modes are gone; see what is left */
        } else if (!helped || is_finished(goal, state, &progress) || run_must_stop(kkt->run)) {
            break;
        }
    }
    state->column_error = smaller(progress.column_contradiction, state->column_error);
    state->row_error = smaller(progress.row_contradiction, state->row_error);
    return MNQP_OK;
}
