#include "base/csc.h"

#include <limits.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

bool csc_new(csc_matrix *matrix, int rows, int columns, int capacity, memory_pool *pool)
{
    matrix->rows = rows;
    matrix->columns = columns;
    matrix->start = POOL_ARRAY(pool, int, (size_t)columns + 1);
    matrix->index = POOL_ARRAY(pool, int, capacity);
    matrix->value = POOL_ARRAY(pool, double, capacity);
    return matrix->start != NULL && matrix->index != NULL && matrix->value != NULL;
}

bool csc_copy(csc_matrix *copy, const csc_matrix *matrix, memory_pool *pool)
{
    *copy = (csc_matrix){.rows = matrix->rows,
                         .columns = matrix->columns,
                         .start = POOL_COPY(pool, int, matrix->start, (size_t)matrix->columns + 1),
                         .index = POOL_COPY(pool, int, matrix->index, csc_entries(matrix)),
                         .value = POOL_COPY(pool, double, matrix->value, csc_entries(matrix))};
    return !pool->failed;
}

/* A counting sort by column, in three parts: open_columns, place for each entry, close_columns.
 * In between, start[j] is the next free position of column j. */
static void open_columns(csc_matrix *matrix, const int column_of[], int count)
{
    for (int p = 0; p < count; p++) {
        matrix->start[column_of[p] + 1]++;
    }
    for (int j = 0; j < matrix->columns; j++) {
        matrix->start[j + 1] += matrix->start[j];
    }
}

static void place(csc_matrix *matrix, int row, int column, double value)
{
    int position = matrix->start[column]++;
    matrix->index[position] = row;
    matrix->value[position] = value;
}

static void close_columns(csc_matrix *matrix)
{
    memmove(matrix->start + 1, matrix->start, (size_t)matrix->columns * sizeof *matrix->start);
    matrix->start[0] = 0;
}

bool csc_transpose(csc_matrix *transpose, const csc_matrix *matrix, memory_pool *pool)
{
    csc_matrix made;
    if (!csc_new(&made, matrix->columns, matrix->rows, csc_entries(matrix), pool)) {
        return false;
    }
    open_columns(&made, matrix->index, csc_entries(matrix));
    for (int j = 0; j < matrix->columns; j++) {
        for (int p = matrix->start[j]; p < matrix->start[j + 1]; p++) {
            place(&made, j, matrix->index[p], matrix->value[p]);
        }
    }
    close_columns(&made);
    *transpose = made;
    return true;
}

bool csc_select(csc_matrix *part, const csc_matrix *matrix, const int row_place[],
                const int column_place[], memory_pool *pool)
{
    int rows = 0, columns = 0, count = 0;
    for (int i = 0; i < matrix->rows; i++) {
        rows += row_place[i] >= 0;
    }
    for (int j = 0; j < matrix->columns; j++) {
        columns += column_place[j] >= 0;
        count += column_place[j] >= 0 ? matrix->start[j + 1] - matrix->start[j] : 0;
    }
    if (!csc_new(part, rows, columns, count, pool)) {
        return false;
    }
    count = 0;
    for (int j = 0; j < matrix->columns; j++) {
        if (column_place[j] < 0) {
            continue;
        }
        for (int p = matrix->start[j]; p < matrix->start[j + 1]; p++) {
            if (row_place[matrix->index[p]] >= 0) {
                part->index[count] = row_place[matrix->index[p]];
                part->value[count++] = matrix->value[p];
            }
        }
        part->start[column_place[j] + 1] = count;
    }
    return true;
}

static bool grow_triplets(triplet_list *list)
{
    if (list->capacity > INT_MAX / 2) {
        return false;
    }
    size_t capacity = list->capacity == 0 ? 256 : 2 * (size_t)list->capacity;
    int *row = realloc(list->row, capacity * sizeof *row);
    if (row == NULL) {
        return false;
    }
    list->row = row;
    int *column = realloc(list->column, capacity * sizeof *column);
    if (column == NULL) {
        return false;
    }
    list->column = column;
    double *value = realloc(list->value, capacity * sizeof *value);
    if (value == NULL) {
        return false;
    }
    list->value = value;
    list->capacity = (int)capacity;
    return true;
}

void triplets_add(triplet_list *list, int row, int column, double value)
{
    if (list->failed || (list->count == list->capacity && !grow_triplets(list))) {
        list->failed = true;
        return;
    }
    list->row[list->count] = row;
    list->column[list->count] = column;
    list->value[list->count] = value;
    list->count++;
}

void triplets_add_matrix(triplet_list *list, const csc_matrix *matrix, int first_row)
{
    for (int j = 0; j < matrix->columns; j++) {
        for (int p = matrix->start[j]; p < matrix->start[j + 1]; p++) {
            triplets_add(list, first_row + matrix->index[p], j, matrix->value[p]);
        }
    }
}

void triplets_free(triplet_list *list)
{
    free(list->row);
    free(list->column);
    free(list->value);
    *list = (triplet_list){0};
}

/* Rows ascend in each column, so repeats are neighbours. */
static void merge_repeats(csc_matrix *matrix)
{
    int kept = 0;
    int p = 0;
    for (int j = 0; j < matrix->columns; j++) {
        int end = matrix->start[j + 1];
        while (p < end) {
            int row = matrix->index[p];
            double sum = 0;
            for (; p < end && matrix->index[p] == row; p++) {
                sum += matrix->value[p];
            }
            if (sum != 0) {
                matrix->index[kept] = row;
                matrix->value[kept++] = sum;
            }
        }
        matrix->start[j + 1] = kept;
    }
}

static bool is_sorted(const triplet_list *list)
{
    int p = 1;
    while (p < list->count && ((int64_t)list->column[p - 1] << 32U) + list->row[p - 1] <=
                                  ((int64_t)list->column[p] << 32U) + list->row[p]) {
        p++;
    }
    return p >= list->count;
}

/* Keeps the order within each column. */
static bool gather_columns(csc_matrix *matrix, int rows, int columns, const triplet_list *list,
                           memory_pool *pool)
{
    if (!csc_new(matrix, rows, columns, list->count, pool)) {
        return false;
    }
    open_columns(matrix, list->column, list->count);
    for (int p = 0; p < list->count; p++) {
        place(matrix, list->row[p], list->column[p], list->value[p]);
    }
    close_columns(matrix);
    return true;
}

static bool sort_triplets(csc_matrix *matrix, int rows, int columns, const triplet_list *list,
                          memory_pool *pool)
{
    if (is_sorted(list)) {
        return gather_columns(matrix, rows, columns, list, pool);
    }
    triplet_list mirrored = *list;
    mirrored.row = list->column;
    mirrored.column = list->row;
    memory_pool scratch = {0};
    csc_matrix by_row;
    bool made = gather_columns(&by_row, columns, rows, &mirrored, &scratch) &&
                csc_transpose(matrix, &by_row, pool);
    pool_release(&scratch);
    return made;
}

bool csc_from_triplets(csc_matrix *matrix, int rows, int columns, const triplet_list *list,
                       memory_pool *pool)
{
    if (list->failed || !sort_triplets(matrix, rows, columns, list, pool)) {
        pool->failed = true;
        return false;
    }
    merge_repeats(matrix);
    return true;
}

double csc_entry(const csc_matrix *matrix, int row, int column)
{
    int low = matrix->start[column];
    int high = matrix->start[column + 1];
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (matrix->index[middle] == row) {
            return matrix->value[middle];
        }
        if (matrix->index[middle] < row) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return 0;
}

/* A search in breadth from each column that no block has yet. */
bool csc_find_blocks(const csc_matrix *matrix, matrix_blocks *blocks, memory_pool *pool)
{
    int size = matrix->columns;
    *blocks = (matrix_blocks){.start = POOL_ARRAY(pool, int, (size_t)size + 1),
                              .member = POOL_ARRAY(pool, int, size),
                              .block = POOL_ARRAY(pool, int, size),
                              .place = POOL_ARRAY(pool, int, size)};
    if (pool->failed) {
        return false;
    }
    memset(blocks->block, -1, (size_t)size * sizeof *blocks->block);
    for (int first = 0, end = 0; first < size; first++) {
        if (blocks->block[first] >= 0) {
            continue;
        }
        blocks->block[first] = blocks->count;
        blocks->member[end++] = first;
        for (int next = blocks->start[blocks->count]; next < end; next++) {
            int j = blocks->member[next];
            blocks->place[j] = next - blocks->start[blocks->count];
            for (int p = matrix->start[j]; p < matrix->start[j + 1]; p++) {
                if (blocks->block[matrix->index[p]] < 0) {
                    blocks->block[matrix->index[p]] = blocks->count;
                    blocks->member[end++] = matrix->index[p];
                }
            }
        }
        blocks->start[++blocks->count] = end;
    }
    return true;
}
