#include "linalg/refine.h"

#include "linalg/kkt_parts.h"
#include "linalg/krylov.h"
#include "linalg/products.h"

#include <string.h>

/* The shares of the residual that Krylov steps aim for, and that they must reach to be taken. */
static const double KRYLOV_AIM = 1e-5, KRYLOV_PROMISE = 0.7;

/* A plain step that leaves more than the first share is slow, and from the second it has stalled.
 */
static const double SLOW_LEAVES = 0.02, STALL_LEAVES = 0.998;

/* Before a stall, a step that removed less than this many times what is left was mostly drift. */
static const double CLEAR_OF_DRIFT = 1e5;

/* Sets the residual and the errors, and returns the weighted length of the residual. */
DISPATCHED static double measure(const kkt_system *kkt, const exact_goal *goal, exact_state *state)
{
    const wide *x = state->solution;
    double *residual = state->residual;
    for (int j = 0; j < kkt->columns; j++) {
        wide rest = wide_subtract(goal->right[j], column_dot_wide(kkt->a, j, x + kkt->columns));
        if (column_length(kkt->q, j) > 0) {
            rest = wide_add(rest, column_dot_wide(kkt->q, j, x));
        }
        residual[j] = rest.hi;
    }
    for (int i = 0, k = kkt->columns; i < kkt->rows; i++, k++) {
        residual[k] = wide_subtract(goal->right[k], column_dot_wide(kkt->at, i, x)).hi;
    }
    int size = kkt->columns + kkt->rows;
    double *weighted = kkt->weighted_residual;
    for (int k = 0; k < size; k++) {
        weighted[k] = goal->diagonal[k] == INFINITY ? 0 : residual[k];
    }
    state->column_residual = vector_largest(weighted, kkt->columns);
    state->row_residual = vector_largest(weighted + kkt->columns, kkt->rows);
    for (int k = 0; k < size; k++) {
        weighted[k] *= goal->weight[k];
    }
    state->column_error = vector_largest(weighted, kkt->columns);
    state->row_error = vector_largest(weighted + kkt->columns, kkt->rows);
    state->largest_weighted = larger(state->column_error, state->row_error);
    state->largest_column_error = state->column_error;
    return vector_norm(weighted, size);
}

DISPATCHED static void take_step(const kkt_system *kkt, exact_state *state, double sign)
{
    for (int k = 0; k < kkt->columns + kkt->rows; k++) {
        state->solution[k] = wide_add(state->solution[k], wide_of(sign * kkt->correction[k]));
    }
}

/* The next correction; *promising is false if it cannot be expected to help. */
static mnqp_code find_step(kkt_system *kkt, const exact_goal *goal, exact_state *state, bool krylov,
                           double length, bool *promising)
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
static double contradiction(const kkt_system *kkt, const exact_goal *goal, const exact_state *state,
                            int from, int to)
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

static double x_length(const kkt_system *kkt, const exact_goal *goal, const double *step)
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

static bool is_finished(const exact_goal *goal, const exact_state *state,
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

static void note_stall(const kkt_system *kkt, const exact_goal *goal, const exact_state *state,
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
static bool try_step(const kkt_system *kkt, const exact_goal *goal, exact_state *state,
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

mnqp_code refine_exactly(kkt_system *kkt, const exact_goal *goal, exact_state *state)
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
