/* Undoes the steps of the presolve, the last first. After each, the values, the multipliers and the
 * active set are those of the program as it was before that step. */
#include "base/products.h"
#include "engines/presolve/presolve_parts.h"

/* A forced column gets a multiplier of at least this share of the typical one. It is then clear of
 * the guess's errors, and keeps the column out of the face. */
static const double FORCED_MARGIN = 0.1;

typedef struct {
    const presolve_state *state;
    double *x, *multiplier;
    signed char *side;
    double margin;
} restoration;

static signed char side_by_sign(double multiplier)
{
    return multiplier < 0 ? SIDE_UPPER : SIDE_LOWER;
}

static double reduced_cost(const restoration *at, const presolve_step *step)
{
    const line_entry *entry = at->state->kept + step->first;
    int j = step->item;
    double rest = at->state->cost[j] + at->state->curvature[j] * at->x[j];
    for (int p = 0; p < step->count; p++) {
        rest -= entry[p].value * at->multiplier[entry[p].other];
    }
    return rest;
}

static void undo_fix(const restoration *at, const presolve_step *step)
{
    int j = step->item;
    at->x[j] = step->value;
    at->multiplier[j] = reduced_cost(at, step);
    bool has_no_choice = step->side == SIDE_NONE && presolve_is_fixed(at->state, j);
    at->side[j] = (signed char)(has_no_choice ? side_by_sign(at->multiplier[j]) : step->side);
}

static void undo_merge(const restoration *at, const presolve_step *step)
{
    signed char side = at->side[step->other];
    if (side == SIDE_LOWER ? step->gave_lower : side == SIDE_UPPER && step->gave_upper) {
        at->multiplier[step->item] = at->multiplier[step->other] / step->value;
        at->side[step->item] = (signed char)(step->value > 0 ? side : -side);
        at->multiplier[step->other] = 0;
        at->side[step->other] = SIDE_NONE;
    }
}

/* The row's multiplier grows until those of all its columns have their signs. */
static void undo_force(const restoration *at, const presolve_step *step)
{
    const line_entry *entry = at->state->kept + step->first;
    double size = at->margin;
    for (int p = 0; p < step->count; p++) {
        int j = entry[p].other;
        size = larger(size, at->margin + at->side[j] * at->multiplier[j] / fabs(entry[p].value));
    }
    at->multiplier[step->item] = -step->side * size;
    at->side[step->item] = step->side;
    for (int p = 0; p < step->count; p++) {
        at->multiplier[entry[p].other] -= entry[p].value * at->multiplier[step->item];
    }
}

/* The row stood for -pivot times the column, so its multiplier and its side pass to that. */
static void undo_substitution(const restoration *at, const presolve_step *step)
{
    const line_entry *entry = at->state->kept + step->first + step->count;
    int j = step->item;
    int row = step->other;
    double pivot = 0;
    double rest = step->value;
    for (int p = 0; p < step->other_count; p++) {
        pivot = entry[p].other == j ? entry[p].value : pivot;
        rest -= entry[p].other == j ? 0 : entry[p].value * at->x[entry[p].other];
    }
    at->x[j] = rest / pivot;
    at->multiplier[j] = -pivot * at->multiplier[row];
    at->side[j] = (signed char)(pivot > 0 ? -at->side[row] : at->side[row]);
    at->multiplier[row] = 0;
    at->multiplier[row] = (reduced_cost(at, step) - at->multiplier[j]) / pivot;
    at->side[row] = side_by_sign(at->multiplier[row]);
}

static void scatter(restoration *at, const optimum_guess *small)
{
    const presolve_state *state = at->state;
    const program *reduced = &state->reduced;
    for (int k = 0; k < state->items; k++) {
        int place = state->place[k];
        at->multiplier[k] = 0;
        at->side[k] = SIDE_NONE;
        if (place >= 0 && k < state->columns) {
            at->x[k] = small->x[place];
            at->multiplier[k] = reduced->cost[place] + column_dot(&reduced->q, place, small->x) -
                                column_dot(&reduced->a, place, small->y);
            at->side[k] = small->side[place];
        } else if (place >= 0) {
            at->multiplier[k] = small->y[place];
            at->side[k] = small->side[reduced->columns + place];
        }
        if (place >= 0 && presolve_is_fixed(state, k)) {
            at->side[k] = side_by_sign(at->multiplier[k]);
        }
        at->multiplier[k] = at->side[k] == SIDE_NONE ? 0 : at->multiplier[k];
    }
    double squares = vector_dot(at->multiplier, at->multiplier, state->items);
    double typical = sqrt(squares / larger(reduced->columns + reduced->rows, 1));
    at->margin = FORCED_MARGIN * (typical > 0 ? smaller(typical, 1) : 1);
}

void presolve_restore(presolve_state *state, const optimum_guess *small, optimum_guess *whole)
{
    static void (*const UNDO[])(const restoration *,
                                const presolve_step *) = {[STEP_FIX] = undo_fix,
                                                          [STEP_MERGE] = undo_merge,
                                                          [STEP_FORCE] = undo_force,
                                                          [STEP_SUBSTITUTE] = undo_substitution};
    restoration at = {state, whole->x, state->multiplier, whole->side, 0};
    scatter(&at, small);
    for (size_t k = state->step_count; k-- > 0;) {
        UNDO[state->steps[k].kind](&at, &state->steps[k]);
    }
    for (int k = 0; k < state->items; k++) {
        whole->side[k] = (signed char)(state->multiplier[k] == 0 ? SIDE_NONE : whole->side[k]);
    }
    for (int k = state->columns; k < state->items; k++) {
        whole->y[k - state->columns] = state->multiplier[k];
    }
    whole->claim = small->claim;
}
