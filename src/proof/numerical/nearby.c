#include "proof/numerical/nearby.h"

#include "base/products.h"
#include "intent/dust.h"
#include "intent/nearby.h"
#include "model/noise.h"

/* ---- Costs and limits ---- */

/* An auxiliary column t with curvature q and one entry a says that its row's multiplier is q t / a.
 * That is as uncertain as t, which is the sum of the row's terms over a. */
static void add_factor_terms(const mnqp_problem *problem, const double *row_terms, double *pull)
{
    const program *numbers = &problem->numbers;
    const csc_matrix *a = &numbers->a;
    for (int j = problem->user_columns; j < numbers->columns; j++) {
        int p = a->start[j];
        if (a->start[j + 1] == p + 1) {
            pull[a->index[p]] += fabs(csc_entry(&numbers->q, j, j)) * row_terms[a->index[p]] /
                                 (a->value[p] * a->value[p]);
        }
    }
}

static double size_of_product(const csc_matrix *matrix, int column, const double *vector)
{
    double size = 0;
    for (int p = matrix->start[column]; vector != NULL && p < matrix->start[column + 1]; p++) {
        size += fabs(matrix->value[p] * vector[matrix->index[p]]);
    }
    return size;
}

static void measure_rows(const csc_matrix *a, const double *x, double *terms, double *floor)
{
    double length = 0;
    for (int j = 0; x != NULL && j < a->columns; j++) {
        length = larger(length, fabs(x[j]));
    }
    for (int i = 0; i < a->rows; i++) {
        terms[i] = floor[i] = 0;
    }
    for (int j = 0; x != NULL && j < a->columns; j++) {
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            terms[a->index[p]] += fabs(a->value[p] * x[j]);
            floor[a->index[p]] =
                larger(floor[a->index[p]], MOVE_FLOOR * fabs(a->value[p]) * length);
        }
    }
}

/* To move the limit of a row f of the factor by e is to move the costs by f e, so it is measured by
 * what they allow. A row of a small eigenvalue is that much less certain than its own terms say. */
static void measure_factor_rows(const csc_matrix *a, int rank, double *terms, const double *floor)
{
    double *row_terms = terms + a->columns;
    for (int i = a->rows - rank; i < a->rows; i++) {
        row_terms[i] = INFINITY;
    }
    for (int j = 0; j < a->columns - rank; j++) {
        for (int p = a->start[j + 1] - 1; p >= a->start[j] && a->index[p] >= a->rows - rank; p--) {
            row_terms[a->index[p]] =
                smaller(row_terms[a->index[p]], (terms[j] + floor[j]) / fabs(a->value[p]));
        }
    }
    for (int i = a->rows - rank; i < a->rows; i++) {
        row_terms[i] = row_terms[i] < INFINITY ? row_terms[i] : 0;
    }
}

/* Multipliers count only up to a cap, or huge ones that cancel would excuse any move. */
bool nearby_terms(const mnqp_problem *problem, int rank, const double *x, const double *y,
                  double *terms, double *floor)
{
    const program *numbers = &problem->numbers;
    memory_pool pool = {0};
    double *factor_pull = POOL_ARRAY(&pool, double, numbers->rows);
    if (factor_pull == NULL) {
        return false;
    }
    measure_rows(&numbers->a, x, terms + numbers->columns, floor + numbers->columns);
    add_factor_terms(problem, terms + numbers->columns, factor_pull);
    double largest = 0, smallest = INFINITY;
    for (int j = 0; j < numbers->columns; j++) {
        double curved =
            size_of_product(&numbers->q, j, x) + size_of_product(&numbers->a, j, factor_pull);
        terms[j] = fabs(numbers->cost[j]) + curved;
        if (j < numbers->columns - rank) { /* the factor is the answer's own choice */
            largest = larger(largest,
                             gradient_share(terms[j], curved + size_of_product(&numbers->a, j, y)));
            smallest = terms[j] > 0 ? smaller(smallest, terms[j]) : smallest;
        }
    }
    largest = larger(largest, smallest < INFINITY ? smallest : 0);
    for (int j = 0; j < numbers->columns; j++) {
        terms[j] += smaller(size_of_product(&numbers->a, j, y), PENALTY_RATIO * largest);
        floor[j] = MOVE_FLOOR * largest;
    }
    measure_factor_rows(&numbers->a, rank, terms, floor);
    pool_release(&pool);
    return true;
}

typedef struct {
    memory_pool pool;
    const program *moved;
    program unmoved; /* the stated numbers, less their dust if that was removed */
    double *terms, *floor;
    double noise;
    judgement *found;
} move_test;

/* `stated` is NULL beyond the stated problem, where everything starts at 0. */
static void test_move(const move_test *test, int item, const double *stated, double moved)
{
    double before = stated != NULL ? *stated : 0;
    bool is_cost = item < test->moved->columns;
    double size = test->terms[item] + test->floor[item] + (is_cost ? 0 : fabs(moved));
    if (moved != before &&
        !(fabs(moved - before) <= MOVE_ALLOWED * test->noise * size && isfinite(moved))) {
        (void)judge_reject(test->found, is_cost ? FAULT_DUAL : FAULT_PRIMAL, item,
                           is_cost ? "a cost is moved by more than its rounding explains"
                                   : "a limit is moved by more than its rounding explains");
    }
}

static void test_moves(const move_test *test)
{
    const program *moved = test->moved;
    const program *unmoved = &test->unmoved;
    for (int j = 0; j < moved->columns; j++) {
        test_move(test, j, j < unmoved->columns ? &unmoved->cost[j] : NULL, moved->cost[j]);
    }
    for (int i = 0, k = moved->columns; i < moved->rows; i++, k++) {
        bool stated = i < unmoved->rows;
        test_move(test, k, stated ? &unmoved->row_lower[i] : NULL, moved->row_lower[i]);
        test_move(test, k, stated ? &unmoved->row_upper[i] : NULL, moved->row_upper[i]);
    }
}

/* Dust is harmless unless x is so long that it adds up to something. */
static bool test_dust(move_test *test, const csc_matrix *stated, const double *x, double tolerance)
{
    const csc_matrix *kept = &test->unmoved.a;
    double *effect = NULL, *largest = NULL;
    POOL_VECTORS(&test->pool, stated->rows, &effect, &largest);
    if (test->pool.failed) {
        return false;
    }
    for (int j = 0; j < stated->columns; j++) {
        for (int p = stated->start[j], r = kept->start[j]; p < stated->start[j + 1]; p++) {
            int i = stated->index[p];
            bool is_kept = r < kept->start[j + 1] && kept->index[r] == i;
            r += is_kept;
            effect[i] += is_kept ? 0 : fabs(stated->value[p] * x[j]);
            largest[i] = larger(largest[i], fabs(stated->value[p]));
        }
    }
    for (int i = 0, k = test->moved->columns; i < stated->rows; i++, k++) {
        if (effect[i] > tolerance * (test->terms[k] + largest[i])) {
            (void)judge_reject(test->found, FAULT_PRIMAL, k,
                               "entries that were taken for zero count at this x");
        }
    }
    return true;
}

/* A ray must hold with nothing moved, or a move could make the contradiction that it shows. */
bool nearby_judge_moves(const mnqp_problem *stated, const mnqp_result *answer, mnqp_status claim,
                        double *floor, judgement *found)
{
    const nearby_problem *nearby = &answer->nearby;
    const double *x = answer->vector[MNQP_X];
    move_test test = {
        .moved = &nearby->problem->numbers,
        .unmoved = stated->numbers,
        .floor = floor,
        .noise = claim == MNQP_OPTIMAL && nearby->digits > 0 ? noise_of_digits(nearby->digits) : 0,
        .found = found};
    test.terms = POOL_ARRAY(&test.pool, double, test.moved->columns + test.moved->rows);
    bool tested = test.terms != NULL &&
                  (!nearby->without_dust || dust_remove(&test.unmoved, &test.pool) >= 0) &&
                  nearby_terms(nearby->problem, nearby->factor.columns, x,
                               answer->vector[MNQP_ROW_DUALS], test.terms, floor);
    if (tested) {
        test_moves(&test);
        tested = x == NULL || test_dust(&test, &stated->numbers.a, x, answer->tolerance);
    }
    pool_release(&test.pool);
    return tested;
}

/* ---- The factor ---- */

typedef struct {
    memory_pool pool;
    const csc_matrix *q, *factor;
    csc_matrix by_column; /* F */
    matrix_blocks blocks;
    const bool *factored;
    double sense;
    double *root, *difference; /* by column; the second is 0 between calls */
    double *error, *size;      /* by block: sums of squares on a unit diagonal */
} factor_test;

static void take_difference(const factor_test *test, int row, int column)
{
    double scaled = test->difference[row] / test->root[row] / test->root[column];
    test->error[test->blocks.block[column]] += test->difference[row] != 0 ? scaled * scaled : 0;
    test->difference[row] = 0;
}

/* The part of column j of F'F - Q on and above the diagonal. */
static void compare_column(const factor_test *test, int j)
{
    const csc_matrix *q = test->q, *factor = test->factor, *f = &test->by_column;
    for (int p = f->start[j]; p < f->start[j + 1]; p++) {
        int k = f->index[p];
        for (int r = factor->start[k]; r < factor->start[k + 1] && factor->index[r] <= j; r++) {
            test->difference[factor->index[r]] += f->value[p] * factor->value[r];
        }
    }
    for (int p = q->start[j]; p < q->start[j + 1] && q->index[p] <= j; p++) {
        int i = q->index[p];
        if (test->factored[i]) {
            double scaled = q->value[p] / test->root[i] / test->root[j];
            test->size[test->blocks.block[j]] += scaled * scaled;
            test->difference[i] -= test->sense * q->value[p];
        }
    }
    int block = test->blocks.block[j];
    for (int k = test->blocks.start[block]; k < test->blocks.start[block + 1]; k++) {
        take_difference(test, test->blocks.member[k], j);
    }
}

/* Each row lies in one block and carries curvature. The limit of an all but empty row could move by
 * any amount. */
static bool rows_are_sound(const factor_test *test)
{
    const csc_matrix *factor = test->factor;
    bool sound = true;
    for (int k = 0; k < factor->columns; k++) {
        double curvature = 0;
        for (int p = factor->start[k]; p < factor->start[k + 1]; p++) {
            int j = factor->index[p];
            curvature += factor->value[p] / test->root[j] * factor->value[p] / test->root[j];
            sound = sound &&
                    test->blocks.block[j] == test->blocks.block[factor->index[factor->start[k]]];
        }
        sound = sound && curvature > NOISE_COMPUTED && isfinite(curvature);
    }
    return sound;
}

static bool compare_blocks(const factor_test *test, double noise)
{
    for (int j = 0; j < test->q->columns; j++) {
        test->root[j] = sqrt(fabs(csc_entry(test->q, j, j)));
    }
    bool holds = rows_are_sound(test);
    for (int j = 0; holds && j < test->q->columns; j++) {
        if (test->factored[j]) {
            compare_column(test, j);
        }
    }
    for (int b = 0; b < test->blocks.count; b++) {
        holds = holds && isfinite(test->size[b]) &&
                sqrt(test->error[b]) <= MOVE_ALLOWED * noise * sqrt(test->size[b]);
    }
    return holds;
}

mnqp_code nearby_judge_factor(const mnqp_problem *stated, const nearby_problem *nearby, bool *holds,
                              mnqp_error *error)
{
    *holds = nearby->factor.columns == 0;
    if (*holds || nearby->digits == 0) {
        return MNQP_OK;
    }
    int columns = stated->numbers.columns;
    factor_test test = {
        .q = &stated->numbers.q, .factor = &nearby->factor, .sense = stated->maximize ? -1 : 1};
    test.factored = nearby_factored_columns(nearby, columns, &test.pool);
    test.root = POOL_ARRAY(&test.pool, double, columns);
    test.difference = POOL_ARRAY(&test.pool, double, columns);
    test.error = POOL_ARRAY(&test.pool, double, columns);
    test.size = POOL_ARRAY(&test.pool, double, columns);
    bool ready = csc_transpose(&test.by_column, test.factor, &test.pool) &&
                 csc_find_blocks(test.q, &test.blocks, &test.pool) && !test.pool.failed;
    *holds = ready && compare_blocks(&test, noise_of_digits(nearby->digits));
    pool_release(&test.pool);
    return ready ? MNQP_OK : error_memory(error);
}
