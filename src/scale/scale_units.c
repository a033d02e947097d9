/* Scaling works on binary logarithms. A few sweeps of Curtis and Reid's (1972) least-squares
 * scaling undo whatever units the modeller chose; then the largest entry of each row and column is
 * brought to about 1. That leaves one factor open for each connected block of A, which the block's
 * right-hand sides and objective settle. */
#include "scale/scale_parts.h"

#include "base/products.h"

#include <string.h>

enum { MOST_SWEEPS = 12 };

/* A limit that the origin satisfies may only stand for infinity. From LOOSE on, in balanced units,
 * it tells of the size of x only if the block's other limits come within 2^LOOSE_OCTAVES of it, and
 * it never counts for more than LOOSEST. */
static const double LOOSE = 1e5;
static const double LOOSEST = 1e8;
static const double LOOSE_OCTAVES = 13;

/* log2 |value| to within 0.09, read from the bits. */
static double rough_log(double value)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return (double)(int32_t)((bits >> 32U) & 0x7fffffffU) * 0x1p-20 - 1023;
}

static double power_of_two(double exponent)
{
    uint64_t bits = (uint64_t)(1023.5 + clamp(exponent, -300, 300)) << 52U;
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* Sets each column's exponent so that the largest of its scaled logarithms is 0. */
static void balance_largest(const csc_matrix *matrix, const double *other, double *own)
{
    for (int j = 0; j < matrix->columns; j++) {
        double largest = -INFINITY;
        for (int p = matrix->start[j]; p < matrix->start[j + 1]; p++) {
            largest = larger(largest, rough_log(matrix->value[p]) + other[matrix->index[p]]);
        }
        own[j] = column_length(matrix, j) > 0 ? -largest : own[j];
    }
}

/* The same for their mean, given each column's sum of unscaled logarithms. Returns the largest
 * change. */
static double balance_mean(const csc_matrix *matrix, const double *log_sum, const double *other,
                           double *own)
{
    double change = 0;
    for (int j = 0; j < matrix->columns; j++) {
        double sum = log_sum[j];
        for (int p = matrix->start[j]; p < matrix->start[j + 1]; p++) {
            sum += other[matrix->index[p]];
        }
        if (column_length(matrix, j) > 0) {
            double exponent = -sum / column_length(matrix, j);
            change = larger(change, fabs(exponent - own[j]));
            own[j] = exponent;
        }
    }
    return change;
}

static void sum_logarithms(const csc_matrix *a, double *by_column, double *by_row)
{
    for (int j = 0; j < a->columns; j++) {
        double sum = 0;
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            double size = rough_log(a->value[p]);
            sum += size;
            by_row[a->index[p]] += size;
        }
        by_column[j] = sum;
    }
}

typedef struct {
    double sum;
    int count;
} log_mean;

static void mean_add(log_mean *mean, double value, double exponent)
{
    if (value != 0 && fabs(value) < INFINITY) {
        mean->sum += rough_log(value) + exponent;
        mean->count++;
    }
}

static double mean_of(log_mean mean)
{
    return mean.count > 0 ? mean.sum / mean.count : 0;
}

typedef struct {
    log_mean sides, bounds, slopes;
    log_mean firm; /* the typical value by the limits that are not loose */
    int curved;    /* how many of the slopes are mostly curvature */
} block_summary;

typedef struct {
    scaled_program *scaled;
    double *exponent; /* of each item's unit */
    double *log_sum;  /* over each item's entries of A */
    double *curvature;
    int *block; /* of each item */
    int blocks;
    block_summary *summary;
} unit_choice;

static void balance_matrix(unit_choice *choice)
{
    const scaled_program *scaled = choice->scaled;
    double *column = choice->exponent;
    double *row = column + scaled->columns;
    double *row_log_sum = choice->log_sum + scaled->columns;
    sum_logarithms(&scaled->a, choice->log_sum, row_log_sum);
    (void)balance_mean(&scaled->at, row_log_sum, column, row);
    for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
        (void)balance_mean(&scaled->a, choice->log_sum, row, column);
        if (balance_mean(&scaled->at, row_log_sum, column, row) < 0.5) {
            break;
        }
    }
    balance_largest(&scaled->at, column, row);
    balance_largest(&scaled->a, row, column);
    for (int i = 0; i < scaled->rows; i++) {
        row[i] = -row[i]; /* a row's unit divides it */
    }
}

/* Numbers the blocks from 1, by a search in breadth. */
static void find_blocks(unit_choice *choice, int *queue)
{
    const scaled_program *scaled = choice->scaled;
    for (int first = 0; first < scaled->items; first++) {
        if (choice->block[first] > 0) {
            continue;
        }
        choice->block[first] = ++choice->blocks;
        queue[0] = first;
        for (int next = 0, end = 1; next < end && end < scaled->items; next++) {
            bool is_column = queue[next] < scaled->columns;
            const csc_matrix *matrix = is_column ? &scaled->a : &scaled->at;
            int own = is_column ? queue[next] : queue[next] - scaled->columns;
            for (int p = matrix->start[own]; p < matrix->start[own + 1]; p++) {
                int item = matrix->index[p] + (is_column ? scaled->columns : 0);
                if (choice->block[item] == 0) {
                    choice->block[item] = choice->blocks;
                    queue[end++] = item;
                }
            }
        }
    }
}

/* What an item's limits say of its size, unscaled; 0 or infinite if nothing. */
static double stated_size(const unit_choice *choice, int item, bool *loose)
{
    const scaled_program *scaled = choice->scaled;
    bool is_column = item < scaled->columns;
    double size = smaller(fabs(scaled->lower[item]), fabs(scaled->upper[item]));
    size = is_column && size == 0 ? scaled->upper[item] - scaled->lower[item] : size;
    *loose = false;
    if (scaled->lower[item] <= 0 && scaled->upper[item] >= 0 && size < INFINITY) {
        double unit = is_column ? 1 : power_of_two(choice->exponent[item]);
        *loose = size >= LOOSE * unit;
        size = smaller(size, LOOSEST * unit);
    }
    if (is_column && choice->curvature[item] > 0 && !(size > 0 && size < INFINITY)) {
        return fabs(scaled->cost[item]) / choice->curvature[item]; /* where it would come to rest */
    }
    return size;
}

static log_mean typical_value(const block_summary *block)
{
    return block->sides.count > 0 ? block->sides : block->bounds;
}

/* Adds to each block's means the limits that are firm, or the loose ones that agree with those.
 * Tells whether any is loose. */
static bool gather_limits(unit_choice *choice, bool take_loose)
{
    bool any_loose = false;
    for (int k = 0; k < choice->scaled->items; k++) {
        block_summary *block = &choice->summary[choice->block[k]];
        bool loose = false;
        double size = stated_size(choice, k, &loose);
        bool stands_apart =
            loose && block->firm.count > 0 &&
            rough_log(size) - choice->exponent[k] > mean_of(block->firm) + LOOSE_OCTAVES;
        if (loose == take_loose && !stands_apart) {
            mean_add(k < choice->scaled->columns ? &block->bounds : &block->sides, size,
                     -choice->exponent[k]);
        }
        any_loose = any_loose || loose;
    }
    return any_loose;
}

/* Brings each block's typical right-hand side, or failing that its typical bound, to 1. */
static void settle_by_values(unit_choice *choice)
{
    if (gather_limits(choice, false)) {
        for (int b = 1; b <= choice->blocks; b++) {
            choice->summary[b].firm = typical_value(&choice->summary[b]);
        }
        (void)gather_limits(choice, true);
    }
    for (int k = 0; k < choice->scaled->items; k++) {
        choice->exponent[k] += mean_of(typical_value(&choice->summary[choice->block[k]]));
    }
}

/* Sums the objective's slopes by block, and returns the typical one. The blocks whose size is known
 * from their right-hand sides decide it. */
static double measure_slopes(unit_choice *choice)
{
    const scaled_program *scaled = choice->scaled;
    log_mean known = {0, 0};
    log_mean all = {0, 0};
    for (int b = 1; b <= choice->blocks; b++) {
        choice->summary[b].slopes = (log_mean){0, 0};
        choice->summary[b].curved = 0;
    }
    for (int j = 0; j < scaled->columns; j++) {
        block_summary *block = &choice->summary[choice->block[j]];
        double bend = choice->curvature[j] * power_of_two(choice->exponent[j]);
        mean_add(&block->slopes, fabs(scaled->cost[j]) + bend, choice->exponent[j]);
        block->curved += bend > fabs(scaled->cost[j]);
    }
    for (int b = 1; b <= choice->blocks; b++) {
        const block_summary *block = &choice->summary[b];
        log_mean *total = block->sides.count > 0 ? &known : &all;
        total->sum += block->slopes.sum;
        total->count += block->slopes.count;
    }
    return mean_of(known.count > 0 ? known : all);
}

/* Moves each block's slopes towards the typical one. A column whose coefficients are so small that
 * its unit makes its curvature dwarf the others' gets a smaller unit. Returns the largest change.
 */
static double settle_by_slopes(unit_choice *choice, double typical, double share)
{
    const scaled_program *scaled = choice->scaled;
    double largest = 0;
    for (int k = 0; k < scaled->items; k++) {
        const block_summary *block = &choice->summary[choice->block[k]];
        double change = 0;
        if (block->slopes.count > 0) {
            double degree = 1 + (double)block->curved / block->slopes.count;
            change = (typical - mean_of(block->slopes)) / degree;
            change *=
                block->curved == 0 && block->sides.count + block->bounds.count > 0 ? share : 1;
        }
        if (k < scaled->columns && choice->curvature[k] > 0) {
            double own = (typical - rough_log(choice->curvature[k])) / 2;
            change = smaller(change, own + 5 - choice->exponent[k]);
        }
        choice->exponent[k] += change;
        largest = larger(largest, fabs(change));
    }
    return largest;
}

static void choose(unit_choice *choice)
{
    scaled_program *scaled = choice->scaled;
    for (int j = 0; j < scaled->columns; j++) {
        choice->curvature[j] = scaled_curvature(scaled, j);
    }
    balance_matrix(choice);
    settle_by_values(choice);
    double typical = measure_slopes(choice);
    for (int round = 0; round < 6 && settle_by_slopes(choice, typical, round == 0 ? 0.5 : 0) > 1;
         round++) {
        typical = measure_slopes(choice);
    }
    scaled->objective_unit = power_of_two(typical);
    for (int k = 0; k < scaled->items; k++) {
        scaled->unit[k] = power_of_two(choice->exponent[k]);
    }
}

bool units_choose(scaled_program *scaled)
{
    memory_pool pool = {0};
    unit_choice choice = {.scaled = scaled,
                          .exponent = scaled->unit,
                          .log_sum = POOL_ARRAY(&pool, double, scaled->items),
                          .curvature = POOL_ARRAY(&pool, double, scaled->columns),
                          .block = POOL_ARRAY(&pool, int, scaled->items)};
    int *queue = POOL_ARRAY(&pool, int, scaled->items);
    if (!pool.failed) {
        find_blocks(&choice, queue);
        choice.summary = POOL_ARRAY(&pool, block_summary, choice.blocks + 1);
    }
    bool allocated = !pool.failed;
    if (allocated) {
        choose(&choice);
    }
    pool_release(&pool);
    return allocated;
}

/* Balancing A would leave Q uneven and the other way round, so the columns go part of the way. */
void units_inherit(scaled_program *scaled, double value_size)
{
    double share = 0.25;
    double *exponent = scaled->unit;
    log_mean curvature = {0, 0};
    for (int j = 0; j < scaled->columns; j++) {
        mean_add(&curvature, scaled_curvature(scaled, j), 0);
    }
    for (int j = 0; j < scaled->columns; j++) {
        double own = scaled_curvature(scaled, j);
        exponent[j] =
            rough_log(value_size) + (own > 0 ? share * (mean_of(curvature) - rough_log(own)) : 0);
    }
    balance_largest(&scaled->at, exponent, exponent + scaled->columns);
    for (int k = 0; k < scaled->items; k++) {
        scaled->unit[k] = power_of_two(k < scaled->columns ? exponent[k] : -exponent[k]);
    }
    scaled->objective_unit = power_of_two(mean_of(curvature) + 2 * rough_log(value_size));
}
