/* Rows that can go: the redundant, the forcing, and those that are a multiple of another item. */
#include "base/products.h"
#include "base/random.h"
#include "engines/presolve/presolve_parts.h"

#include <stdint.h>
#include <string.h>

/* Limits that cross by less than this share of their size, or of a unit, are taken to meet. */
static const double CROSSING = 1e-11;

row_reach presolve_reach(const presolve_state *state, const matrix_line *row, int without)
{
    row_reach reach = {0, 0};
    for (const line_entry *at = row->entry; at < row->entry + row->count; at++) {
        if (at->other != without) {
            double one = at->value * state->lower[at->other];
            double other = at->value * state->upper[at->other];
            reach.least += smaller(one, other);
            reach.most += larger(one, other);
        }
    }
    return reach;
}

static bool meet(double one, double other)
{
    return one == other || fabs(one - other) < PRESOLVE_CANCELLED * smaller(fabs(one), fabs(other));
}

static void touch_line(presolve_state *state, int item)
{
    const matrix_line *line = presolve_read(state, item);
    presolve_touch(state, item);
    for (int p = 0; p < line->count; p++) {
        presolve_touch(state, line->entry[p].other);
    }
}

/* The row is `factor` times the target. An equation gives both its limits even if they are no
 * tighter, so that it takes the multiplier, whose sign then does not matter. */
static void merge_row(presolve_state *state, int row, int target, double factor)
{
    double lower = (factor > 0 ? state->lower[row] : state->upper[row]) / factor;
    double upper = (factor > 0 ? state->upper[row] : state->lower[row]) / factor;
    double *own_lower = &state->lower[target];
    double *own_upper = &state->upper[target];
    bool takes_all = lower == upper && *own_lower < *own_upper;
    presolve_step step = {
        .kind = STEP_MERGE,
        .item = row,
        .other = target,
        .value = factor,
        .gave_lower = takes_all || (lower > *own_lower && !meet(lower, *own_lower)),
        .gave_upper = takes_all || (upper < *own_upper && !meet(upper, *own_upper))};
    lower = step.gave_lower ? larger(lower, *own_lower) : *own_lower;
    upper = step.gave_upper ? smaller(upper, *own_upper) : *own_upper;
    if (lower > upper || meet(lower, upper)) {
        state->contradictory |= lower - upper > CROSSING * (1 + fabs(lower));
        lower = upper = clamp(step.gave_lower ? upper : lower, *own_lower, *own_upper);
    }
    *own_lower = lower;
    *own_upper = upper;
    presolve_remove(state, row, presolve_read(state, row));
    if (step.gave_lower || step.gave_upper) {
        presolve_record(state, step, NULL, NULL);
        touch_line(state, target);
    }
}

/* Every column is at the bound that brings the row nearest to its limit. */
static void force(presolve_state *state, int row, const matrix_line *line, bound_side side)
{
    for (int p = 0; p < line->count; p++) {
        if (state->coupled[line->entry[p].other]) {
            return;
        }
    }
    presolve_record(state, (presolve_step){.kind = STEP_FORCE, .item = row, .side = side}, line,
                    NULL);
    presolve_remove(state, row, line);
    for (const line_entry *at = line->entry; at < line->entry + line->count; at++) {
        presolve_fix(state, at->other,
                     (at->value > 0) == (side == SIDE_UPPER) ? SIDE_LOWER : SIDE_UPPER);
    }
}

void presolve_examine_row(presolve_state *state, int row)
{
    const matrix_line *line = presolve_read(state, row);
    double lower = state->lower[row];
    double upper = state->upper[row];
    row_reach reach = presolve_reach(state, line, -1);
    double excess = larger(reach.least - upper, lower - reach.most);
    bool at_upper = reach.least >= upper || meet(reach.least, upper);
    bool forcing = at_upper || reach.most <= lower || meet(reach.most, lower);
    if (excess > CROSSING * (1 + smaller(fabs(lower), fabs(upper)))) {
        state->contradictory = true;
    } else if (line->count == 0 || (reach.least >= lower && reach.most <= upper)) {
        presolve_remove(state, row, line);
    } else if (line->count == 1 && (lower == upper || !forcing)) {
        merge_row(state, row, line->entry[0].other, line->entry[0].value);
    } else if (forcing) {
        force(state, row, line, at_upper ? SIDE_UPPER : SIDE_LOWER);
    } else if (line->count == 2 && lower == upper) {
        presolve_substitute_doubleton(state, row);
    }
}

/* The row's product with a random vector over that with another. Parallel rows agree in it but for
 * rounding, which the leading bits leave out. */
static uint64_t direction_key(const matrix_line *line, const double *probe)
{
    double first = 0;
    double second = 0;
    for (const line_entry *at = line->entry; at < line->entry + line->count; at++) {
        first += at->value * probe[at->other];
        second += at->value * probe[at->other + 1];
    }
    double ratio = first / second;
    uint64_t bits = 0;
    memcpy(&bits, &ratio, sizeof bits);
    return bits >> 20U;
}

/* The factor that makes `target` the row, or 0 if none does. `dense` is zero before and after. */
static double parallel_factor(presolve_state *state, int row, int target, double *dense)
{
    const matrix_line *line = presolve_read(state, target);
    for (int p = 0; p < line->count; p++) {
        dense[line->entry[p].other] = line->entry[p].value;
    }
    line = presolve_read(state, row);
    double factor = line->entry[0].value / dense[line->entry[0].other];
    bool parallel = state->length[row] == state->length[target] && fabs(factor) < INFINITY;
    for (int p = 0; parallel && p < line->count; p++) {
        parallel = meet(line->entry[p].value, factor * dense[line->entry[p].other]);
    }
    line = presolve_read(state, target);
    for (int p = 0; p < line->count; p++) {
        dense[line->entry[p].other] = 0;
    }
    return parallel ? factor : 0;
}

void presolve_merge_parallel_rows(presolve_state *state)
{
    memory_pool pool = {0};
    size_t slots = 2 * (size_t)(state->items - state->columns) + 1;
    double *probe = POOL_ARRAY(&pool, double, state->columns + 1);
    double *dense = POOL_ARRAY(&pool, double, state->columns);
    int *first_row = POOL_ARRAY(&pool, int, slots); /* 0 is no row, since a column comes first */
    uint64_t *first_key = POOL_ARRAY(&pool, uint64_t, slots);
    state->pool.failed |= pool.failed;
    random_stream random = {6};
    for (int j = 0; !pool.failed && j <= state->columns; j++) {
        probe[j] = 1 + random_uniform(&random);
    }
    for (int row = state->columns; !pool.failed && row < state->items; row++) {
        if (state->length[row] < 2) {
            continue;
        }
        uint64_t key = direction_key(presolve_read(state, row), probe);
        size_t slot = key % slots;
        while (first_row[slot] != 0 && first_key[slot] != key) {
            slot = slot + 1 < slots ? slot + 1 : 0;
        }
        double factor =
            first_row[slot] != 0 ? parallel_factor(state, row, first_row[slot], dense) : 0;
        if (factor != 0) {
            merge_row(state, row, first_row[slot], factor);
        } else {
            first_row[slot] = row;
            first_key[slot] = key;
        }
    }
    pool_release(&pool);
}
