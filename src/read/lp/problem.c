/* From what was read to a problem without the folded rows and columns. */
#include "read/lp/problem.h"

#include "intent/matrices.h"
#include "read/lp/reader.h"
#include "read/repeats.h"

#include <stdlib.h>

/* The number that each row and column keeps, or -1. */
typedef struct {
    int *row, *column;
    int rows, columns;
} numbering;

static bool number_items(const lp_reader *reader, numbering *kept, memory_pool *pool)
{
    *kept = (numbering){.row = POOL_ARRAY(pool, int, reader->row_count),
                        .column = POOL_ARRAY(pool, int, reader->column_names.count)};
    if (pool->failed) {
        return false;
    }
    for (int i = 0; i < reader->row_count; i++) {
        kept->row[i] = reader->rows[i].folded ? -1 : kept->rows++;
    }
    for (int j = 0; j < reader->column_names.count; j++) {
        kept->column[j] = reader->columns[j].folded ? -1 : kept->columns++;
    }
    return true;
}

static void renumber(triplet_list *list, const int row[], const int column[])
{
    int count = 0;
    for (int p = 0; p < list->count; p++) {
        list->row[count] = row[list->row[p]];
        list->column[count] = column[list->column[p]];
        list->value[count] = list->value[p];
        count += list->row[count] >= 0 && list->column[count] >= 0;
    }
    list->count = count;
}

static bool fill_numbers(lp_reader *reader, const numbering *kept, mnqp_problem *problem)
{
    program *numbers = &problem->numbers;
    problem->maximize = reader->maximize;
    problem->constant = reader->constant;
    for (int j = 0; j < reader->column_names.count; j++) {
        if (kept->column[j] >= 0) {
            numbers->cost[kept->column[j]] = reader->columns[j].cost;
            numbers->lower[kept->column[j]] = reader->columns[j].lower;
            numbers->upper[kept->column[j]] = reader->columns[j].upper;
        }
    }
    for (int i = 0; i < reader->row_count; i++) {
        if (kept->row[i] >= 0) {
            numbers->row_lower[kept->row[i]] = reader->rows[i].lower;
            numbers->row_upper[kept->row[i]] = reader->rows[i].upper;
        }
    }
    renumber(&reader->entries, kept->row, kept->column);
    renumber(&reader->quadratic, kept->column, kept->column);
    return csc_from_triplets(&numbers->a, kept->rows, kept->columns, &reader->entries,
                             &problem->pool) &&
           csc_from_triplets(&numbers->q, kept->columns, kept->columns, &reader->quadratic,
                             &problem->pool);
}

/* Sets *problem as soon as there is one to release. */
static mnqp_code build_problem(lp_reader *reader, text_span text, mnqp_problem **problem)
{
    mnqp_code code = lp_read_sections(reader);
    if (code == MNQP_ERROR_INPUT && reader->error != NULL) {
        lp_explain_failure(reader);
    }
    TRY(code);
    int columns = reader->column_names.count;
    if (!repeats_add_up(&reader->entries, reader->row_count, columns) ||
        !repeats_add_up(&reader->quadratic, columns, columns)) {
        return error_memory(reader->error);
    }
    TRY(lp_fold_helpers(reader));
    memory_pool scratch = {0};
    numbering kept;
    if (number_items(reader, &kept, &scratch)) {
        *problem = problem_allocate(kept.rows, kept.columns);
    }
    bool filled = *problem != NULL && fill_numbers(reader, &kept, *problem);
    pool_release(&scratch);
    if (!filled) {
        return error_memory(reader->error);
    }
    TRY(lp_finish_names(reader, text, *problem));
    mnqp_error flaw;
    return problem_validate(*problem, &flaw) == MNQP_OK
               ? MNQP_OK
               : error_at(reader->error, reader->path, 0, 0, "a sum overflows: %s", flaw.message);
}

mnqp_code lp_read_problem(text_span text, const char *path, const mnqp_options *options,
                          mnqp_problem **problem, mnqp_error *error)
{
    lp_reader reader = {.path = path,
                        .error = error,
                        .options = options_or_defaults(options),
                        .scanner = lp_scan(text)};
    *problem = NULL;
    mnqp_code code = build_problem(&reader, text, problem);
    if (code == MNQP_OK) {
        lp_send_warnings(&reader);
    } else {
        mnqp_problem_free(*problem);
        *problem = NULL;
    }
    names_free(&reader.column_names);
    names_free(&reader.labels);
    triplets_free(&reader.entries);
    triplets_free(&reader.quadratic);
    free(reader.columns);
    free(reader.rows);
    return code;
}
