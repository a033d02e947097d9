/* The rows are taken a block at a time, and catch up with the earlier pivots by inner products, so
 * that most products need no reduction, and a column of U is loaded once for the whole block. */
#include "proof/exact/eliminate_parts.h"

#include <math.h>
#include <string.h>

enum { BLOCK_ROWS = 16, ROWS_AT_ONCE = 4, ENTRY_OPERATIONS = 20 };

/* A row of the block by position, or a column of U by step. */
typedef struct {
    residue *value;
    double *size;
    int index; /* the equation, or the unknown */
} dense_line;

typedef struct {
    elimination *state;
    memory_pool pool;
    int width, rank, first_step;
    dense_line *columns; /* by position; the first `rank` have the pivots, in turn */
    dense_line block[BLOCK_ROWS];
    int taken; /* rows in the block */
} dense_rest;

static bool allocate_line(dense_rest *rest, dense_line *line, int length)
{
    line->value = WORK_ARRAY(rest->state->work, &rest->pool, residue, length);
    line->size = WORK_ARRAY(rest->state->work, &rest->pool, double, length);
    return work_goes_on(rest->state->work);
}

/* A column's `place` is its position here. */
static bool gather_columns(dense_rest *rest)
{
    elimination *state = rest->state;
    int rows = 0;
    for (int r = 0; r < state->equations; r++) {
        rows += state->rows[r].open;
    }
    int most_steps = rows < state->live_columns ? rows : state->live_columns;
    rest->columns = WORK_ARRAY(state->work, &rest->pool, dense_line, state->live_columns);
    bool goes_on =
        work_has_room(state->work, 2 * (size_t)rows * (size_t)state->live_columns, 1) &&
        work_can_afford(state->work, (double)most_steps * most_steps * state->live_columns / 3);
    for (int j = 0; goes_on && j < state->unknowns; j++) {
        if (state->columns[j].count > 0) {
            state->columns[j].place = rest->width;
            rest->columns[rest->width].index = j;
            goes_on = allocate_line(rest, &rest->columns[rest->width++], most_steps);
        }
    }
    for (int b = 0; goes_on && b < BLOCK_ROWS; b++) {
        goes_on = allocate_line(rest, &rest->block[b], rest->width);
    }
    return goes_on;
}

/* The shortest rows come first. */
static void take_block(dense_rest *rest)
{
    elimination *state = rest->state;
    for (rest->taken = 0; rest->taken < BLOCK_ROWS && state->shortest <= state->unknowns;) {
        int r = state->first_of_length[state->shortest];
        if (r < 0) {
            state->shortest++;
            continue;
        }
        working_row *row = &state->rows[r];
        dense_line *line = &rest->block[rest->taken++];
        elimination_close_row(state, row);
        line->index = r;
        memset(line->value, 0, (size_t)rest->width * sizeof(residue));
        memset(line->size, 0, (size_t)rest->width * sizeof(double));
        for (; row->length > row->done; row->length--) {
            twin_entry entry = row->entry[row->length - 1];
            line->value[state->columns[entry.index].place] = entry.value;
            line->size[state->columns[entry.index].place] = entry.size;
        }
    }
}

static void add_products(dense_line rows[ROWS_AT_ONCE], const dense_line *column, int position,
                         int length)
{
    for (int first = 0; first < length; first += UNREDUCED_TERMS) {
        int end = length - first > UNREDUCED_TERMS ? first + UNREDUCED_TERMS : length;
        double_word value[ROWS_AT_ONCE] = {0};
        double size[ROWS_AT_ONCE] = {0};
        for (int k = first; k < end; k++) {
            for (int b = 0; b < ROWS_AT_ONCE; b++) {
                value[b] += (double_word)rows[b].value[k] * column->value[k];
            }
        }
        for (int k = first; k < end; k++) {
            for (int b = 0; b < ROWS_AT_ONCE; b++) {
                size[b] += rows[b].size[k] * column->size[k];
            }
        }
        for (int b = 0; b < ROWS_AT_ONCE; b++) {
            rows[b].value[position] = residue_of(value[b] + rows[b].value[position]);
            rows[b].size[position] =
                rows[b].value[position] != 0 ? rows[b].size[position] + size[b] : 0;
        }
    }
}

static void catch_up(dense_rest *rest)
{
    for (int position = 0; position < rest->width && work_goes_on(rest->state->work); position++) {
        int length = position < rest->rank ? position : rest->rank;
        for (int b = 0; b < rest->taken; b += ROWS_AT_ONCE) {
            add_products(&rest->block[b], &rest->columns[position], position, length);
        }
        work_spend(rest->state->work, (double)rest->taken * (length + ENTRY_OPERATIONS));
    }
}

static int largest_position(const dense_rest *rest, const dense_line *row)
{
    int best = -1;
    for (int position = rest->rank; position < rest->width; position++) {
        if (row->value[position] != 0 &&
            (best < 0 || fabs(row->size[position]) > fabs(row->size[best]))) {
            best = position;
        }
    }
    return best;
}

static void swap_positions(dense_rest *rest, int first, int second)
{
    dense_line column = rest->columns[first];
    rest->columns[first] = rest->columns[second];
    rest->columns[second] = column;
    rest->state->columns[rest->columns[first].index].place = first;
    rest->state->columns[column.index].place = second;
    for (dense_line *row = rest->block; row < rest->block + rest->taken; row++) {
        residue value = row->value[first];
        double size = row->size[first];
        row->value[first] = row->value[second];
        row->size[first] = row->size[second];
        row->value[second] = value;
        row->size[second] = size;
    }
}

/* The sparse row gets its further entries of L, and those of U. */
static void hand_back(const dense_rest *rest, const dense_line *line)
{
    working_row *row = &rest->state->rows[line->index];
    if (!elimination_reserve(rest->state, row, row->length + rest->width)) {
        return;
    }
    for (int position = 0; position < rest->width; position++) {
        if (position == rest->rank) {
            row->done = row->length;
        } else if (line->value[position] != 0) {
            row->entry[row->length++] =
                (twin_entry){line->value[position], line->size[position],
                             position < rest->rank ? rest->first_step + position
                                                   : rest->columns[position].index};
        }
    }
}

static void pivot_in_block(dense_rest *rest, dense_line *row)
{
    int step = rest->rank;
    residue scale =
        elimination_record(rest->state, row->index, rest->columns[step].index, row->value[step]);
    for (int position = step + 1; position < rest->width; position++) {
        row->value[position] = residue_add_product(0, row->value[position], scale);
        row->size[position] =
            row->value[position] != 0 ? -row->size[position] / row->size[step] : 0;
        rest->columns[position].value[step] = row->value[position];
        rest->columns[position].size[step] = row->size[position];
    }
    hand_back(rest, row);
    for (dense_line *later = row + 1; later < rest->block + rest->taken; later++) {
        for (int position = step + 1; later->value[step] != 0 && position < rest->width;
             position++) {
            later->value[position] = residue_add_product(later->value[position], later->value[step],
                                                         row->value[position]);
            later->size[position] += later->size[step] * row->size[position];
        }
    }
    rest->rank++;
}

void eliminate_densely(elimination *state)
{
    dense_rest rest = {.state = state, .first_step = state->factor->rank};
    for (bool goes_on = gather_columns(&rest); goes_on;) {
        take_block(&rest);
        catch_up(&rest);
        goes_on = rest.taken > 0 && work_goes_on(state->work);
        for (dense_line *row = rest.block; goes_on && row < rest.block + rest.taken; row++) {
            int position = largest_position(&rest, row);
            if (position >= 0) {
                swap_positions(&rest, rest.rank, position);
                pivot_in_block(&rest, row);
            }
        }
    }
    for (int j = 0; j < state->unknowns; j++) {
        state->columns[j].place = state->columns[j].count = state->columns[j].listed = 0;
    }
    state->live_columns = 0;
    pool_release(&rest.pool);
}
