/* Each entry is kept twice: its residue says whether it is zero, and a double says whether it is
 * large enough to be a pivot. Among those that are, Markowitz's rule (1957) picks from the shortest
 * rows. An update passes over the whole row that it changes, so very long rows wait until the
 * others are done, and then catch up in one sweep each. */
#include "proof/exact/eliminate_parts.h"

#include <math.h>
#include <string.h>

static const double PIVOT_THRESHOLD = 0.01; /* of the largest entry in its row */

/* A full matrix takes over once the shortest row has this share of the columns that are left. */
static const double DENSE_SHARE = 0.3;

enum {
    LEAST_DENSE_LENGTH = 24,
    LARGE_SYSTEM = 4000,
    ROWS_SEARCHED = 4,
    LONG_ROW_FACTOR = 10, /* of the mean length, and of the root of the number of unknowns */
    SPARE_ENTRIES = 2,
    ENTRY_OPERATIONS = 40,
    UPDATE_OPERATIONS = 3,
    PIVOT_OPERATIONS = 150
};

typedef struct {
    int row, place;
    double cost, share;
} pivot_choice;

static void list_row(elimination *state, int r)
{
    working_row *row = &state->rows[r];
    int length = row->length - row->done;
    row->open = length > 0;
    if (row->open) {
        row->previous = -1;
        row->next = state->first_of_length[length];
        if (row->next >= 0) {
            state->rows[row->next].previous = r;
        }
        state->first_of_length[length] = r;
        state->shortest = length < state->shortest ? length : state->shortest;
    }
}

void elimination_close_row(elimination *state, working_row *row)
{
    *(row->previous >= 0 ? &state->rows[row->previous].next
                         : &state->first_of_length[row->length - row->done]) = row->next;
    if (row->next >= 0) {
        state->rows[row->next].previous = row->previous;
    }
    row->open = false;
}

static void count_entry(elimination *state, int unknown, int change)
{
    state->live_columns -= state->columns[unknown].count > 0;
    state->columns[unknown].count += change;
    state->live_columns += state->columns[unknown].count > 0;
    if (state->columns[unknown].count == 1 && !state->is_stacked[unknown]) {
        state->is_stacked[unknown] = true;
        state->singletons[state->singleton_count++] = unknown;
    }
}

static void *enlarged(elimination *state, const void *array, int used, int capacity, size_t size)
{
    void *larger = work_take(state->work, &state->pool, (size_t)capacity, size);
    return larger == NULL ? NULL : memcpy(larger, array, (size_t)used * size);
}

bool elimination_reserve(elimination *state, working_row *row, int needed)
{
    if (needed > row->capacity) {
        int capacity = needed + needed / 2;
        twin_entry *entry = enlarged(state, row->entry, row->length, capacity, sizeof *entry);
        if (entry == NULL) {
            return false;
        }
        row->entry = entry;
        row->capacity = capacity;
    }
    return true;
}

static void enter_in_column(elimination *state, int unknown, int r)
{
    working_column *column = &state->columns[unknown];
    if (column->listed == column->capacity) {
        int *row = enlarged(state, column->row, column->listed, 2 * column->capacity, sizeof *row);
        if (row == NULL) {
            return;
        }
        column->row = row;
        column->capacity *= 2;
    }
    column->row[column->listed++] = r;
    count_entry(state, unknown, 1);
}

static void open_row(elimination *state, int r)
{
    const working_row *row = &state->rows[r];
    for (int p = row->done; p < row->length; p++) {
        enter_in_column(state, row->entry[p].index, r);
    }
    list_row(state, r);
}

/* ---- The start ---- */

static double largest_size(const working_row *row)
{
    double largest = 0;
    for (int p = row->done; p < row->length; p++) {
        largest = fabs(row->entry[p].size) > largest ? fabs(row->entry[p].size) : largest;
    }
    return largest;
}

/* Rows, then columns, get a largest entry of 1, so that units do not choose the pivots. */
static void equilibrate(elimination *state, double *largest)
{
    for (working_row *row = state->rows; row < state->rows + state->equations; row++) {
        double scale = 1 / largest_size(row);
        for (twin_entry *entry = row->entry; entry < row->entry + row->length; entry++) {
            entry->size *= scale;
            double *known = &largest[entry->index];
            *known = fabs(entry->size) > *known ? fabs(entry->size) : *known;
        }
    }
    for (working_row *row = state->rows; row < state->rows + state->equations; row++) {
        for (twin_entry *entry = row->entry; entry < row->entry + row->length; entry++) {
            entry->size /= largest[entry->index];
        }
    }
}

static void load_rows(elimination *state, const exact_lines *equations, twin_entry *space)
{
    double mean = (double)equations->start[equations->count] / (equations->count + 1);
    double too_long = LONG_ROW_FACTOR * fmax(mean, sqrt(state->unknowns));
    for (int r = 0; r < equations->count; r++) {
        int length = equations->start[r + 1] - equations->start[r];
        int least = line_exponent(equations, r);
        state->rows[r] = (working_row){.entry = space,
                                       .length = length,
                                       .capacity = length + SPARE_ENTRIES,
                                       .waits = length > too_long};
        for (int p = equations->start[r]; p < equations->start[r + 1]; p++) {
            exact_entry entry = equations->entry[p];
            *space++ =
                (twin_entry){residue_of_entry(entry, least), entry_nearest(entry), entry.index};
            state->columns[entry.index].capacity++;
        }
        space += SPARE_ENTRIES;
    }
}

static bool load(elimination *state, const exact_lines *equations)
{
    exact_work *work = state->work;
    memory_pool *pool = &state->pool;
    size_t entries = (size_t)equations->start[equations->count], unknowns = (size_t)state->unknowns;
    state->rows = WORK_ARRAY(work, pool, working_row, state->equations);
    state->columns = WORK_ARRAY(work, pool, working_column, unknowns);
    state->first_of_length = WORK_ARRAY(work, pool, int, unknowns + 1);
    state->singletons = WORK_ARRAY(work, pool, int, unknowns);
    state->is_stacked = WORK_ARRAY(work, pool, bool, unknowns);
    state->met = WORK_ARRAY(work, pool, int, unknowns);
    twin_entry *space =
        WORK_ARRAY(work, pool, twin_entry, entries + SPARE_ENTRIES * (size_t)state->equations);
    int *lists = WORK_ARRAY(work, pool, int, entries + SPARE_ENTRIES * unknowns);
    double *largest = WORK_ARRAY(work, pool, double, unknowns);
    if (pool->failed || !work_spend(work, ENTRY_OPERATIONS * (double)entries)) {
        return false;
    }
    load_rows(state, equations, space);
    equilibrate(state, largest);
    memset(state->first_of_length, -1, (unknowns + 1) * sizeof(int));
    for (working_column *column = state->columns; column < state->columns + unknowns; column++) {
        column->row = lists;
        column->capacity += SPARE_ENTRIES;
        lists += column->capacity;
    }
    for (int r = state->equations - 1; r >= 0; r--) {
        if (!state->rows[r].waits) {
            open_row(state, r);
        }
    }
    return true;
}

/* ---- Pivots ---- */

static int place_in_row(const working_row *row, int unknown)
{
    for (int p = row->done; row->open && p < row->length; p++) {
        if (row->entry[p].index == unknown) {
            return p;
        }
    }
    return -1;
}

/* Doubles that have overflowed or vanished exclude nothing. */
static void consider_row(const elimination *state, int r, pivot_choice *best)
{
    const working_row *row = &state->rows[r];
    double largest = largest_size(row), others = row->length - row->done - 1;
    for (int p = row->done; p < row->length; p++) {
        double share = fabs(row->entry[p].size) / largest;
        double cost = others * (state->columns[row->entry[p].index].count - 1);
        if (!(share < state->threshold) &&
            (cost < best->cost || (cost == best->cost && share > best->share))) {
            *best = (pivot_choice){r, p, cost, share};
        }
    }
    state->work->spent += 2 * others;
}

static void consider_singleton(elimination *state, pivot_choice *best)
{
    int unknown = state->singletons[--state->singleton_count];
    const working_column *column = &state->columns[unknown];
    state->is_stacked[unknown] = false;
    for (int k = 0; column->count == 1 && k < column->listed; k++) {
        if (place_in_row(&state->rows[column->row[k]], unknown) >= 0) {
            consider_row(state, column->row[k], best);
            return;
        }
    }
}

static pivot_choice choose_pivot(elimination *state)
{
    pivot_choice best = {.row = -1, .cost = INFINITY};
    while (state->shortest <= state->unknowns && state->first_of_length[state->shortest] < 0) {
        state->shortest++;
    }
    while (state->shortest > 1 && state->singleton_count > 0 && best.cost > 0) {
        consider_singleton(state, &best);
    }
    int searched = 0;
    for (int length = state->shortest;
         length <= state->unknowns && length <= 2 * state->shortest && searched < ROWS_SEARCHED;
         length++) {
        for (int r = state->first_of_length[length];
             r >= 0 && best.cost > 0 && searched < ROWS_SEARCHED; r = state->rows[r].next) {
            consider_row(state, r, &best);
            searched++;
        }
        searched = best.cost > 0 ? searched : ROWS_SEARCHED;
    }
    return best;
}

/* Adds `times` the pivot row, whose entries from `first` on are those of U. */
static void update_row(elimination *state, int r, twin_entry times, const twin_entry *first,
                       int count)
{
    working_row *row = &state->rows[r];
    twin_entry *entry = row->entry;
    int length = row->length, absent = count;
    for (int p = row->done; count > 0 && p < length; p++) {
        int place = state->columns[entry[p].index].place - 1;
        if (place >= 0) {
            state->met[place] = r;
            absent--;
            entry[p].value = residue_add_product(entry[p].value, times.value, first[place].value);
            entry[p].size += times.size * first[place].size;
            if (entry[p].value == 0) {
                count_entry(state, entry[p].index, -1);
                entry[p--] = entry[--length];
            }
        }
    }
    row->length = length;
    state->work->spent += UPDATE_OPERATIONS * (length - row->done + count + absent);
    if (absent == 0 || !elimination_reserve(state, row, length + absent)) {
        return;
    }
    for (int place = 0; place < count; place++) {
        if (state->met[place] != r) {
            row->entry[row->length++] =
                (twin_entry){residue_add_product(0, times.value, first[place].value),
                             times.size * first[place].size, first[place].index};
            enter_in_column(state, first[place].index, r);
        }
    }
}

residue elimination_record(elimination *state, int row, int unknown, residue pivot)
{
    modular_factor *factor = state->factor;
    int step = factor->rank++;
    factor->equation[step] = row;
    factor->unknown[step] = unknown;
    factor->step[unknown] = step;
    factor->inverse[step] = residue_inverse(pivot);
    return residue_negated(factor->inverse[step]);
}

/* Leaves in the row, beyond L, the entries of U. */
static void take_pivot_row(elimination *state, pivot_choice choice)
{
    working_row *row = &state->rows[choice.row];
    elimination_close_row(state, row);
    twin_entry pivot = row->entry[choice.place];
    row->entry[choice.place] = row->entry[--row->length];
    residue scale = elimination_record(state, choice.row, pivot.index, pivot.value);
    for (int p = row->done; p < row->length; p++) {
        row->entry[p].value = residue_add_product(0, row->entry[p].value, scale);
        row->entry[p].size /= -pivot.size;
        state->columns[row->entry[p].index].place = p - row->done + 1;
        state->met[p - row->done] = -1;
        count_entry(state, row->entry[p].index, -1);
    }
}

static void pivot_on(elimination *state, pivot_choice choice)
{
    take_pivot_row(state, choice);
    const working_row *pivot_row = &state->rows[choice.row];
    int step = state->factor->rank - 1, unknown = state->factor->unknown[step];
    working_column *column = &state->columns[unknown];
    for (int k = 0; k < column->listed && work_goes_on(state->work); k++) {
        working_row *row = &state->rows[column->row[k]];
        int place = place_in_row(row, unknown);
        if (place >= 0) {
            elimination_close_row(state, row);
            twin_entry times = row->entry[place];
            row->entry[place] = row->entry[row->done];
            row->entry[row->done++] = (twin_entry){times.value, 0, step};
            update_row(state, column->row[k], times, pivot_row->entry + pivot_row->done,
                       pivot_row->length - pivot_row->done);
            list_row(state, column->row[k]);
        }
    }
    count_entry(state, unknown, -column->count);
    for (int p = pivot_row->done; p < pivot_row->length; p++) {
        state->columns[pivot_row->entry[p].index].place = 0;
    }
}

static bool has_failed(const elimination *state)
{
    return state->threshold == 0 && state->factor->rank + state->live_columns < state->unknowns;
}

static void pivot_open_rows(elimination *state)
{
    state->shortest = 1;
    while (work_spend(state->work, PIVOT_OPERATIONS) && !has_failed(state)) {
        pivot_choice choice = choose_pivot(state);
        if (choice.row < 0) {
            return;
        }
        if (choice.cost > 0 && state->shortest >= LEAST_DENSE_LENGTH &&
            state->shortest >= DENSE_SHARE * state->live_columns) {
            eliminate_densely(state);
            return;
        }
        pivot_on(state, choice);
    }
}

/* ---- The long rows ---- */

static void append_entry(elimination *state, working_row *row, twin_entry *dense, int index)
{
    if (elimination_reserve(state, row, row->length + 1)) {
        row->entry[row->length++] = (twin_entry){dense->value, dense->size, index};
    }
}

static void catch_up(elimination *state, working_row *row, twin_entry *dense)
{
    const modular_factor *factor = state->factor;
    memset(dense, 0, (size_t)state->unknowns * sizeof *dense);
    for (; row->length > 0; row->length--) {
        dense[row->entry[row->length - 1].index] = row->entry[row->length - 1];
    }
    for (int step = 0; step < factor->rank; step++) {
        twin_entry times = dense[factor->unknown[step]];
        if (times.value != 0) {
            const working_row *upper = &state->rows[factor->equation[step]];
            append_entry(state, row, &times, step);
            for (int p = upper->done; p < upper->length; p++) {
                twin_entry *entry = &dense[upper->entry[p].index];
                entry->value =
                    residue_add_product(entry->value, times.value, upper->entry[p].value);
                entry->size += times.size * upper->entry[p].size;
            }
            state->work->spent += UPDATE_OPERATIONS * (upper->length - upper->done + 2);
        }
    }
    row->done = row->length;
    for (int j = 0; j < state->unknowns; j++) {
        if (dense[j].value != 0 && factor->step[j] < 0) {
            append_entry(state, row, &dense[j], j);
        }
    }
}

static void admit_long_rows(elimination *state)
{
    twin_entry *dense = NULL;
    for (int r = 0; r < state->equations && work_goes_on(state->work); r++) {
        if (state->rows[r].waits) {
            dense = dense != NULL
                        ? dense
                        : WORK_ARRAY(state->work, &state->pool, twin_entry, state->unknowns);
            if (dense != NULL && work_spend(state->work, UPDATE_OPERATIONS * state->unknowns)) {
                catch_up(state, &state->rows[r], dense);
                open_row(state, r);
            }
        }
    }
}

/* ---- The factor ---- */

static bool allocate_rows(exact_work *work, modular_rows *rows, int count, double entries,
                          memory_pool *pool)
{
    if (entries > INT_MAX) {
        work_halt(work, WORK_NO_MEMORY);
        return false;
    }
    rows->start = WORK_ARRAY(work, pool, int, count + 1);
    rows->index = WORK_ARRAY(work, pool, int, entries);
    rows->value = WORK_ARRAY(work, pool, residue, entries);
    return work_spend(work, UPDATE_OPERATIONS * entries);
}

static bool gather_factor(const elimination *state, memory_pool *pool)
{
    modular_factor *factor = state->factor;
    modular_rows *lower = &factor->lower, *upper = &factor->upper;
    double below = 0, above = 0;
    for (int step = 0; step < factor->rank; step++) {
        const working_row *row = &state->rows[factor->equation[step]];
        below += row->done;
        above += row->length - row->done;
    }
    if (!allocate_rows(state->work, lower, factor->rank, below, pool) ||
        !allocate_rows(state->work, upper, factor->rank, above, pool)) {
        return false;
    }
    for (int step = 0, l = 0, u = 0; step < factor->rank; step++) {
        const working_row *row = &state->rows[factor->equation[step]];
        for (int p = 0; p < row->done; p++, l++) {
            lower->index[l] = row->entry[p].index;
            lower->value[l] = residue_negated(row->entry[p].value);
        }
        for (int p = row->done; p < row->length; p++) {
            if (factor->step[row->entry[p].index] >= 0) {
                upper->index[u] = factor->step[row->entry[p].index];
                upper->value[u++] = row->entry[p].value;
            }
        }
        lower->start[step + 1] = l;
        upper->start[step + 1] = u;
    }
    return true;
}

static bool attempt(exact_work *work, const exact_lines *equations, int unknowns, double threshold,
                    modular_factor *factor, memory_pool *pool)
{
    elimination state = {.work = work,
                         .factor = factor,
                         .equations = equations->count,
                         .unknowns = unknowns,
                         .threshold = threshold};
    bool done = work_goes_on(work) && load(&state, equations);
    if (done) {
        factor->rank = 0;
        memset(factor->step, -1, (size_t)unknowns * sizeof(int));
        pivot_open_rows(&state);
        if (!has_failed(&state)) {
            admit_long_rows(&state);
            pivot_open_rows(&state);
        }
        done = work_goes_on(work) && !has_failed(&state) && gather_factor(&state, pool);
    }
    pool_release(&state.pool);
    return done;
}

/* The size of a pivot only matters for which unknowns are left without one. So a large system is
 * first tried for the least fill alone, and that is given up at the first such unknown. */
bool eliminate(exact_work *work, const exact_lines *equations, int unknowns, modular_factor *factor,
               memory_pool *pool)
{
    *factor = (modular_factor){.equation = WORK_ARRAY(work, pool, int, unknowns),
                               .unknown = WORK_ARRAY(work, pool, int, unknowns),
                               .step = WORK_ARRAY(work, pool, int, unknowns),
                               .inverse = WORK_ARRAY(work, pool, residue, unknowns)};
    bool may_be_regular = unknowns >= LARGE_SYSTEM && equations->count >= unknowns;
    if (!(may_be_regular && attempt(work, equations, unknowns, 0, factor, pool)) &&
        !attempt(work, equations, unknowns, PIVOT_THRESHOLD, factor, pool)) {
        return false;
    }
    run_count_factorization(work->run);
    RUN_LOG(work->run, "  rank %d of %d, %d entries in the factor, after %.2g operations",
            factor->rank, unknowns,
            factor->lower.start[factor->rank] + factor->upper.start[factor->rank], work->spent);
    return true;
}
