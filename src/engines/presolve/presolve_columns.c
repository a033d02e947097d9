/* Columns that can go: the fixed, those that nothing keeps from a bound, and those that an equation
 * expresses by others. */
#include "base/products.h"
#include "engines/presolve/presolve_parts.h"

/* A pivot is at least this share of its row's largest entry, or errors grow on the way back. */
static const double LEAST_PIVOT = 1e-2;

/* A substitution may add this many more entries than it removes. A row longer than LONGEST_ROW is
 * not read again for each of its columns, to see whether it implies their bounds. */
enum { SPARE_FILL = 2, LONGEST_ROW = 30 };

static void shift_limits(presolve_state *state, int row, double amount)
{
    for (int k = 0; k < 2; k++) {
        double *limit = k == 0 ? &state->lower[row] : &state->upper[row];
        *limit = fabs(*limit - amount) > PRESOLVE_CANCELLED * fabs(amount) ? *limit - amount : 0;
    }
}

static void fix_at(presolve_state *state, int column, double value, bound_side side)
{
    const matrix_line *line = presolve_read(state, column);
    presolve_step step = {.kind = STEP_FIX, .item = column, .side = side, .value = value};
    presolve_record(state, step, line, NULL);
    for (int p = 0; value != 0 && p < line->count; p++) {
        shift_limits(state, line->entry[p].other, line->entry[p].value * value);
    }
    presolve_remove(state, column, line);
}

void presolve_fix(presolve_state *state, int column, bound_side side)
{
    fix_at(state, column, side == SIDE_UPPER ? state->upper[column] : state->lower[column], side);
}

static void add_cost(presolve_state *state, int column, double change)
{
    double cost = state->cost[column] + change;
    state->cost[column] = fabs(cost) > PRESOLVE_CANCELLED * fabs(change) ? cost : 0;
}

/* Puts x = (side - the rest of the row) / pivot into the objective. Only a doubleton's column has
 * curvature, so Q gains nothing off its diagonal. */
static void substitute_objective(presolve_state *state, int column, double side, double pivot)
{
    double curvature = state->curvature[column];
    double slope = state->cost[column] + curvature * side / pivot;
    for (const line_entry *at = state->row.entry; at < state->row.entry + state->row.count; at++) {
        if (at->other != column) {
            double ratio = at->value / pivot;
            add_cost(state, at->other, -slope * ratio);
            state->curvature[at->other] += curvature * ratio * ratio;
            presolve_touch(state, at->other);
        }
    }
}

/* Eliminates the column from its other rows. What is left of the equation then stands for the
 * column, and takes over its bounds. Both lines have just been read. */
static void substitute(presolve_state *state, int column, int row, double pivot)
{
    const matrix_line *equation = &state->row;
    const matrix_line *line = &state->column;
    if ((equation->count - 1.0) * (line->count - 1) > state->entry_capacity - state->entry_count) {
        return;
    }
    double side = state->lower[row];
    presolve_step step = {.kind = STEP_SUBSTITUTE, .item = column, .other = row, .value = side};
    presolve_record(state, step, line, equation);
    substitute_objective(state, column, side, pivot);
    presolve_remove(state, column, line);
    for (const line_entry *in = line->entry; in < line->entry + line->count; in++) {
        if (in->other == row) {
            continue;
        }
        double multiple = in->value / pivot;
        shift_limits(state, in->other, multiple * side);
        for (const line_entry *at = equation->entry; at < equation->entry + equation->count; at++) {
            if (at->other != column) {
                presolve_add(state, in->other, at->other, -multiple * at->value);
            }
        }
    }
    double one = side - pivot * state->lower[column];
    double other = side - pivot * state->upper[column];
    state->lower[row] = smaller(one, other);
    state->upper[row] = larger(one, other);
}

/* The shorter column goes, since fewer entries then move. */
void presolve_substitute_doubleton(presolve_state *state, int row)
{
    const line_entry *best = NULL;
    for (int p = 0; p < 2; p++) {
        const line_entry *at = &state->row.entry[p];
        if (!state->coupled[at->other] && !presolve_is_fixed(state, at->other) &&
            fabs(at->value) >= LEAST_PIVOT * fabs(state->row.entry[1 - p].value) &&
            (best == NULL || state->length[at->other] < state->length[best->other])) {
            best = at;
        }
    }
    if (best != NULL) {
        (void)presolve_read(state, best->other);
        substitute(state, best->other, row, best->value);
    }
}

static bool is_safe_pivot(const matrix_line *row, double pivot)
{
    double largest = 0;
    for (int p = 0; p < row->count; p++) {
        largest = larger(largest, fabs(row->entry[p].value));
    }
    return fabs(pivot) >= LEAST_PIVOT * largest;
}

/* Whether the equation, which has just been read, keeps the column within its bounds. */
static bool implies_bounds(const presolve_state *state, const line_entry *pivot, int column)
{
    row_reach rest = presolve_reach(state, &state->row, column);
    double one = (state->lower[pivot->other] - rest.least) / pivot->value;
    double other = (state->lower[pivot->other] - rest.most) / pivot->value;
    return smaller(one, other) >= state->lower[column] &&
           larger(one, other) <= state->upper[column];
}

/* A column that is only in an equation is that row's slack. Any other must take that row with it,
 * and must not fill the matrix. */
static void try_substitution(presolve_state *state, int column, bool may_fill)
{
    const matrix_line *line = &state->column;
    for (const line_entry *at = line->entry; at < line->entry + line->count; at++) {
        int others = state->length[at->other] - 1;
        double fill = (double)others * (line->count - 1) - line->count - others;
        bool is_slack = line->count == 1;
        if (!presolve_is_fixed(state, at->other) || others == 0 ||
            !(is_slack || (may_fill && others < LONGEST_ROW && fill <= SPARE_FILL))) {
            continue;
        }
        const matrix_line *row = presolve_read(state, at->other);
        if (is_safe_pivot(row, at->value) && (is_slack || implies_bounds(state, at, column))) {
            substitute(state, column, at->other, at->value);
            return;
        }
    }
}

/* How many rows can stop a move towards that side, counted up to 2. *last is one of them. */
static int count_opposing(const presolve_state *state, bound_side side, const line_entry **last)
{
    const matrix_line *line = &state->column;
    int count = 0;
    for (const line_entry *at = line->entry; count < 2 && at < line->entry + line->count; at++) {
        if (fabs(side * at->value > 0 ? state->upper[at->other] : state->lower[at->other]) <
            INFINITY) {
            *last = at;
            count++;
        }
    }
    return count;
}

/* If the row always stops the column before its bound does, the row is active and the bound idle.
 */
static void activate(presolve_state *state, int column, bound_side side, const line_entry *pivot)
{
    int row = pivot->other;
    double *bound = side == SIDE_LOWER ? &state->lower[column] : &state->upper[column];
    bool at_upper = side * pivot->value > 0;
    double limit = at_upper ? state->upper[row] : state->lower[row];
    if (fabs(*bound) < INFINITY) {
        if (state->length[row] > LONGEST_ROW) {
            return;
        }
        row_reach rest = presolve_reach(state, presolve_read(state, row), column);
        double furthest = (limit - (at_upper ? rest.least : rest.most)) / pivot->value;
        if (!(side * (furthest - *bound) <= 0)) {
            return;
        }
    }
    *bound = side * (double)INFINITY;
    state->lower[row] = state->upper[row] = limit;
    presolve_touch(state, row);
}

/* The objective falls all the way to one side, so every optimum is where something stops that move.
 * A column without cost is left alone, or the guess would not be inside the optimal set. */
static void follow_cost(presolve_state *state, int column, bound_side side)
{
    double bound = side == SIDE_LOWER ? state->lower[column] : state->upper[column];
    double curvature = state->curvature[column];
    if (!(side * (state->cost[column] + (curvature > 0 ? curvature * bound : 0)) < 0)) {
        return;
    }
    const line_entry *last = NULL;
    int opposing = count_opposing(state, side, &last);
    if (opposing == 0 && fabs(bound) < INFINITY) {
        presolve_fix(state, column, side);
    } else if (opposing == 1 && curvature == 0 && !presolve_is_fixed(state, last->other)) {
        activate(state, column, side, last);
    }
}

void presolve_examine_column(presolve_state *state, int column, bool may_fill)
{
    if (state->coupled[column]) {
        return;
    }
    if (presolve_is_fixed(state, column)) {
        presolve_fix(state, column, SIDE_NONE);
        return;
    }
    (void)presolve_read(state, column);
    follow_cost(state, column, SIDE_LOWER);
    if (!state->removed[column]) {
        follow_cost(state, column, SIDE_UPPER);
    }
    if (state->removed[column]) {
        return;
    }
    if (state->curvature[column] == 0) {
        try_substitution(state, column, may_fill);
    } else if (state->length[column] == 0) {
        fix_at(state, column, -state->cost[column] / state->curvature[column], SIDE_NONE);
    }
}
