/* The changing matrix of the presolve, its record of steps, and the program that is left. */
#include "base/grow.h"
#include "base/products.h"
#include "engines/presolve/presolve_parts.h"

#include <limits.h>
#include <string.h>

static void append(presolve_state *state, int item, int entry)
{
    entry_list *list = &state->list[item];
    if (list->size == list->room) {
        int room = list->size + list->size / 2 + 4;
        int *listed = grow_array(state->listed, &state->listed_capacity,
                                 state->listed_count + (size_t)room, sizeof *listed);
        if (listed == NULL) {
            state->pool.failed = true;
            return;
        }
        memcpy(listed + state->listed_count, listed + list->start,
               (size_t)list->size * sizeof *listed);
        *list = (entry_list){state->listed_count, list->size, room};
        state->listed = listed;
        state->listed_count += (size_t)room;
    }
    state->listed[list->start + (size_t)list->size++] = entry;
    state->length[item]++;
}

static void link_entry(presolve_state *state, int row, int column, double value)
{
    state->entries[state->entry_count] = (linked_entry){{column, row}, value};
    append(state, column, state->entry_count);
    append(state, row, state->entry_count++);
}

bool presolve_link(presolve_state *state)
{
    const csc_matrix *a = &state->whole->a;
    memory_pool *pool = &state->matrix_pool;
    state->entry_capacity = (int)smaller(2.0 * csc_entries(a), INT_MAX / 2);
    state->entries = POOL_ARRAY(pool, linked_entry, larger(state->entry_capacity, csc_entries(a)));
    state->list = POOL_ARRAY(pool, entry_list, state->items);
    state->length = POOL_ARRAY(pool, int, state->items);
    state->queue = POOL_ARRAY(pool, int, state->items);
    state->queued = POOL_ARRAY(pool, bool, state->items);
    state->row.entry = POOL_ARRAY(pool, line_entry, a->columns + 1);
    state->column.entry = POOL_ARRAY(pool, line_entry, a->rows + 1);
    state->listed = grow_array(NULL, &state->listed_capacity, 3 * (size_t)csc_entries(a) + 1,
                               sizeof *state->listed);
    if (pool->failed || state->listed == NULL) {
        return false;
    }
    for (int k = 0; k < state->items; k++) {
        int room =
            k < a->columns ? column_length(a, k) : column_length(&state->whole->at, k - a->columns);
        state->list[k] = (entry_list){state->listed_count, 0, room};
        state->listed_count += (size_t)room;
    }
    for (int j = 0; j < a->columns; j++) {
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            link_entry(state, a->columns + a->index[p], j, a->value[p]);
        }
    }
    return true;
}

void presolve_touch(presolve_state *state, int item)
{
    if (!state->queued[item]) {
        int room = state->items - state->queue_start;
        int count = state->queue_count++;
        state->queue[count < room ? state->queue_start + count : count - room] = item;
        state->queued[item] = true;
    }
}

const matrix_line *presolve_read(presolve_state *state, int item)
{
    bool is_row = item >= state->columns;
    matrix_line *line = is_row ? &state->row : &state->column;
    int *listed = state->listed + state->list[item].start;
    int size = state->list[item].size;
    int count = 0;
    for (int p = 0; p < size; p++) {
        const linked_entry *entry = &state->entries[listed[p]];
        line->entry[count] = (line_entry){entry->item[!is_row], listed[p], entry->value};
        listed[count] = listed[p];
        count += entry->value != 0;
    }
    line->count = state->list[item].size = count;
    state->effort += size;
    return line;
}

void presolve_remove(presolve_state *state, int item, const matrix_line *line)
{
    for (const line_entry *at = line->entry; at < line->entry + line->count; at++) {
        state->entries[at->entry].value = 0;
        state->length[at->other]--;
        presolve_touch(state, at->other);
    }
    state->length[item] = 0;
    state->removed[item] = true;
}

static linked_entry *find_entry(presolve_state *state, int row, int column)
{
    const entry_list *list =
        &state->list[state->list[row].size < state->list[column].size ? row : column];
    state->effort += list->size;
    for (int p = 0; p < list->size; p++) {
        linked_entry *entry = &state->entries[state->listed[list->start + (size_t)p]];
        if (entry->item[0] == column && entry->item[1] == row && entry->value != 0) {
            return entry;
        }
    }
    return NULL;
}

void presolve_add(presolve_state *state, int row, int column, double value)
{
    linked_entry *entry = find_entry(state, row, column);
    if (entry == NULL) {
        if (value != 0) {
            link_entry(state, row, column, value);
        }
    } else if (fabs(entry->value + value) > PRESOLVE_CANCELLED * fabs(value)) {
        entry->value += value;
    } else {
        entry->value = 0;
        state->length[row]--;
        state->length[column]--;
    }
}

static int keep_line(presolve_state *state, const matrix_line *line)
{
    if (line == NULL) {
        return 0;
    }
    memcpy(state->kept + state->kept_count, line->entry, (size_t)line->count * sizeof *state->kept);
    state->kept_count += (size_t)line->count;
    return line->count;
}

void presolve_record(presolve_state *state, presolve_step step, const matrix_line *own,
                     const matrix_line *other)
{
    size_t needed = state->kept_count + 1 + (size_t)(own != NULL ? own->count : 0) +
                    (size_t)(other != NULL ? other->count : 0);
    presolve_step *steps =
        grow_array(state->steps, &state->step_capacity, state->step_count + 1, sizeof *steps);
    state->steps = steps != NULL ? steps : state->steps;
    line_entry *kept = grow_array(state->kept, &state->kept_capacity, needed, sizeof *kept);
    state->kept = kept != NULL ? kept : state->kept;
    if (steps == NULL || kept == NULL) {
        state->pool.failed = true;
        return;
    }
    step.first = state->kept_count;
    step.count = keep_line(state, own);
    step.other_count = keep_line(state, other);
    steps[state->step_count++] = step;
}

/* By way of the transpose, which sorts the rows. */
static bool extract_constraints(presolve_state *state, int entries)
{
    program *reduced = &state->reduced;
    csc_matrix at;
    if (!csc_new(&at, reduced->columns, reduced->rows, entries, &state->matrix_pool)) {
        return false;
    }
    for (int k = state->columns, count = 0; k < state->items; k++) {
        int i = state->place[k];
        if (i < 0) {
            continue;
        }
        const matrix_line *row = presolve_read(state, k);
        for (int p = 0; p < row->count; p++) {
            at.index[count] = state->place[row->entry[p].other];
            at.value[count++] = row->entry[p].value;
        }
        at.start[i + 1] = count;
        reduced->row_lower[i] = state->lower[k];
        reduced->row_upper[i] = state->upper[k];
    }
    return csc_transpose(&reduced->a, &at, &state->pool);
}

static bool extract_columns(presolve_state *state)
{
    const csc_matrix *whole = &state->whole->q;
    program *reduced = &state->reduced;
    csc_matrix *q = &reduced->q;
    if (!csc_new(q, reduced->columns, reduced->columns, csc_entries(whole), &state->pool)) {
        return false;
    }
    for (int k = 0, count = 0; k < state->columns; k++) {
        int j = state->place[k];
        if (j < 0) {
            continue;
        }
        for (int p = whole->start[k]; state->coupled[k] && p < whole->start[k + 1]; p++) {
            q->index[count] = state->place[whole->index[p]];
            q->value[count++] = whole->index[p] == k ? state->curvature[k] : whole->value[p];
        }
        if (!state->coupled[k] && state->curvature[k] > 0) {
            q->index[count] = j;
            q->value[count++] = state->curvature[k];
        }
        q->start[j + 1] = count;
        reduced->cost[j] = state->cost[k];
        reduced->lower[j] = state->lower[k];
        reduced->upper[j] = state->upper[k];
    }
    return true;
}

bool presolve_extract(presolve_state *state)
{
    state->place = POOL_ARRAY(&state->pool, int, state->items);
    state->multiplier = POOL_ARRAY(&state->pool, double, state->items);
    if (state->pool.failed) {
        return false;
    }
    int count[2] = {0, 0};
    int entries = 0;
    for (int k = 0; k < state->items; k++) {
        state->place[k] = state->removed[k] ? -1 : count[k >= state->columns]++;
        entries += k < state->columns ? state->length[k] : 0;
    }
    return program_new(&state->reduced, count[1], count[0], &state->pool) &&
           extract_columns(state) && extract_constraints(state, entries);
}
