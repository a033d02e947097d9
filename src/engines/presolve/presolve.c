/* The order of the reductions, and whether they were worth making. */
#include "engines/presolve/presolve_parts.h"

#include <stdlib.h>

/* The reductions end after reading the matrix this many times; a long row can be read again for
 * each link of a chain. */
static const double MOST_READINGS = 60;

/* A second analysis, for the polish, must be repaid by iterations on a program this much smaller.
 */
static const double WORTHWHILE_SHARE = 0.85;

/* What an item and an entry of Q cost an iteration, in entries of A. */
static const double ITEM_COST = 6, CURVATURE_COST = 4;

static bool load(presolve_state *state)
{
    const scaled_program *whole = state->whole;
    state->lower = POOL_COPY(&state->pool, double, whole->lower, state->items);
    state->upper = POOL_COPY(&state->pool, double, whole->upper, state->items);
    state->cost = POOL_COPY(&state->pool, double, whole->cost, state->columns);
    state->curvature = POOL_ARRAY(&state->pool, double, state->columns);
    state->coupled = POOL_ARRAY(&state->pool, bool, state->columns);
    state->removed = POOL_ARRAY(&state->pool, bool, state->items);
    for (int j = 0; !state->pool.failed && j < state->columns; j++) {
        state->curvature[j] = scaled_curvature(whole, j);
        state->coupled[j] = !scaled_is_separable(whole, j) || state->curvature[j] < 0;
    }
    return !state->pool.failed && presolve_link(state);
}

static void examine_touched(presolve_state *state, bool may_fill)
{
    double most_effort = MOST_READINGS * ((double)csc_entries(&state->whole->a) + state->items);
    while (state->queue_count > 0 && state->effort < most_effort && !state->contradictory &&
           !state->pool.failed) {
        int item = state->queue[state->queue_start];
        state->queue_start = state->queue_start + 1 < state->items ? state->queue_start + 1 : 0;
        state->queue_count--;
        state->queued[item] = false;
        if (state->removed[item]) {
            continue;
        }
        if (item < state->columns) {
            presolve_examine_column(state, item, may_fill);
        } else {
            presolve_examine_row(state, item);
        }
    }
}

/* Substitutions that fill the matrix wait until nothing else is left to do. */
static void reduce(presolve_state *state)
{
    for (int k = state->items - 1; k >= 0; k--) {
        presolve_touch(state, k);
    }
    examine_touched(state, false);
    presolve_merge_parallel_rows(state);
    examine_touched(state, false);
    for (int j = 0; j < state->columns; j++) {
        presolve_touch(state, j);
    }
    examine_touched(state, true);
}

static bool is_worthwhile(const presolve_state *state)
{
    double size = CURVATURE_COST * csc_entries(&state->whole->q);
    double whole_size = size + csc_entries(&state->whole->a) + ITEM_COST * state->items;
    for (int k = 0; k < state->items; k++) {
        size += state->removed[k] ? 0 : ITEM_COST + state->length[k] / 2.0;
    }
    return !state->contradictory && size < WORTHWHILE_SHARE * whole_size;
}

mnqp_code presolve_new(const scaled_program *whole, presolve_state **state)
{
    presolve_state *made = calloc(1, sizeof *made);
    *state = NULL;
    if (made == NULL) {
        return error_memory(whole->run->error);
    }
    *made = (presolve_state){.whole = whole, .columns = whole->columns, .items = whole->items};
    bool loaded = load(made);
    if (loaded) {
        reduce(made);
    }
    bool worthwhile = loaded && !made->pool.failed && is_worthwhile(made);
    bool failed = !loaded || made->pool.failed || (worthwhile && !presolve_extract(made));
    pool_release(&made->matrix_pool);
    free(made->listed);
    if (failed || !worthwhile) {
        presolve_free(made);
        return failed ? error_memory(whole->run->error) : MNQP_OK;
    }
    RUN_LOG(whole->run, "  presolve leaves %d columns, %d rows and %d entries",
            made->reduced.columns, made->reduced.rows, csc_entries(&made->reduced.a));
    *state = made;
    return MNQP_OK;
}

void presolve_free(presolve_state *state)
{
    if (state != NULL) {
        free(state->steps);
        free(state->kept);
        pool_release(&state->pool);
        free(state);
    }
}

const program *presolve_program(const presolve_state *state)
{
    return &state->reduced;
}

void presolve_select(const presolve_state *state, const double *whole, double *small)
{
    for (int j = 0; j < state->columns; j++) {
        if (state->place[j] >= 0) {
            small[state->place[j]] = whole[j];
        }
    }
}
