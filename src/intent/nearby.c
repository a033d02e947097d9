#include "intent/nearby.h"

#include "intent/dust.h"

#include <string.h>

bool *nearby_factored_columns(const nearby_problem *nearby, int columns, memory_pool *pool)
{
    const csc_matrix *factor = &nearby->factor;
    bool *factored = POOL_ARRAY(pool, bool, columns);
    for (int p = 0; factored != NULL && factor->columns > 0 && p < csc_entries(factor); p++) {
        factored[factor->index[p]] = true;
    }
    return factored;
}

static bool lift_a(const csc_matrix *a, const csc_matrix *factor, mnqp_problem *made)
{
    program *numbers = &made->numbers;
    if (factor->columns == 0) {
        return csc_copy(&numbers->a, a, &made->pool);
    }
    triplet_list entries = {0};
    triplets_add_matrix(&entries, a, 0);
    for (int k = 0; k < factor->columns; k++) {
        for (int p = factor->start[k]; p < factor->start[k + 1]; p++) {
            triplets_add(&entries, a->rows + k, factor->index[p], factor->value[p]);
        }
        triplets_add(&entries, a->rows + k, a->columns + k, -1);
        numbers->row_lower[a->rows + k] = numbers->row_upper[a->rows + k] = 0;
    }
    bool built =
        csc_from_triplets(&numbers->a, numbers->rows, numbers->columns, &entries, &made->pool);
    triplets_free(&entries);
    return built;
}

static bool lift_q(const csc_matrix *q, const bool *factored, mnqp_problem *made)
{
    int columns = made->numbers.columns;
    triplet_list entries = {0};
    for (int j = 0; j < q->columns; j++) {
        for (int p = q->start[j]; p < q->start[j + 1]; p++) {
            if (!factored[j] || !factored[q->index[p]]) {
                triplets_add(&entries, q->index[p], j, q->value[p]);
            }
        }
    }
    for (int j = q->columns; j < columns; j++) {
        triplets_add(&entries, j, j, made->maximize ? -1 : 1);
    }
    bool built = csc_from_triplets(&made->numbers.q, columns, columns, &entries, &made->pool);
    triplets_free(&entries);
    return built;
}

/* The stated names, then rank(1), rank(2) and so on, changed where they are taken. */
static bool extend_names(name_table *names, const name_table *stated, int count)
{
    bool added = false;
    for (int k = 0; k < stated->count; k++) {
        if (names_intern(names, names_get(stated, k), names_length(stated, k), &added) < 0) {
            return false;
        }
    }
    for (int number = 1; names->count < count; number++) {
        char name[32];
        int length = snprintf(name, sizeof name, "rank(%d)", number);
        if (length < 0 || names_intern(names, name, (size_t)length, &added) < 0) {
            return false;
        }
    }
    return true;
}

static void copy_vectors(const mnqp_problem *stated, const program *numbers, mnqp_problem *made)
{
    size_t column_bytes = (size_t)numbers->columns * sizeof(double);
    size_t row_bytes = (size_t)numbers->rows * sizeof(double);
    memcpy(made->numbers.cost, numbers->cost, column_bytes);
    memcpy(made->numbers.lower, numbers->lower, column_bytes);
    memcpy(made->numbers.upper, numbers->upper, column_bytes);
    memcpy(made->numbers.row_lower, numbers->row_lower, row_bytes);
    memcpy(made->numbers.row_upper, numbers->row_upper, row_bytes);
    memcpy(made->near, stated->near, column_bytes);
    memset(made->weights, 0, (size_t)made->numbers.columns * sizeof(double));
    memcpy(made->weights, stated->weights, column_bytes);
}

static bool fill(nearby_problem *nearby, const mnqp_problem *stated, const program *numbers,
                 memory_pool *scratch)
{
    mnqp_problem *made = nearby->problem;
    const bool *factored = nearby_factored_columns(nearby, numbers->columns, scratch);
    if (factored == NULL) {
        return false;
    }
    made->maximize = stated->maximize;
    made->constant = stated->constant;
    made->user_rows = stated->user_rows;
    made->user_columns = stated->user_columns;
    made->path = stated->path == NULL
                     ? NULL
                     : POOL_COPY(&made->pool, char, stated->path, strlen(stated->path) + 1);
    copy_vectors(stated, numbers, made);
    csc_matrix given = nearby->factor;
    return (given.columns == 0 || csc_copy(&nearby->factor, &given, &made->pool)) &&
           lift_a(&numbers->a, &given, made) && lift_q(&numbers->q, factored, made) &&
           extend_names(&made->row_names, &stated->row_names, made->numbers.rows) &&
           extend_names(&made->column_names, &stated->column_names, made->numbers.columns) &&
           problem_copy_marks(made, stated) && !made->pool.failed;
}

bool nearby_build_from(nearby_problem *nearby, const mnqp_problem *stated, const program *swept)
{
    int rank = nearby->factor.columns;
    nearby->problem = problem_allocate(stated->numbers.rows + rank, stated->numbers.columns + rank);
    memory_pool scratch = {0};
    bool built = nearby->problem != NULL && fill(nearby, stated, swept, &scratch);
    pool_release(&scratch);
    if (!built) {
        mnqp_problem_free(nearby->problem);
        *nearby = (nearby_problem){0};
    }
    return built;
}

bool nearby_build(nearby_problem *nearby, const mnqp_problem *stated)
{
    memory_pool scratch = {0};
    program numbers = stated->numbers;
    bool swept = !nearby->without_dust || dust_remove(&numbers, &scratch) >= 0;
    bool built = swept && nearby_build_from(nearby, stated, &numbers);
    if (!swept) {
        *nearby = (nearby_problem){0};
    }
    pool_release(&scratch);
    return built;
}
