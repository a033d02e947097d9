/* Let U be Q without its fixed variables, negated if the problem maximises, and scaled to a unit
 * diagonal. Its least eigenvalue is above -shift exactly if U + shift I has a Cholesky factor, so
 * bisection on the shift finds it. */
#include "proof/numerical/convexity.h"

#include "base/products.h"
#include "linalg/dense/dense.h"
#include "linalg/kkt/kkt.h"
#include "model/noise.h"

static const double BISECTED_TO = 1.002; /* a message gives the curvature to three digits */

/* The cube of the order, for each entry of Q, up to which a dense test is the quicker. */
static const double DENSE_WORK_PER_ENTRY = 256;

typedef struct {
    memory_pool pool;
    solve_run *run;
    csc_matrix unit, no_rows, no_columns;
    double *root;  /* of each diagonal entry */
    double *shift; /* the diagonal for the factorisation */
    kkt_system *kkt;
    double radius; /* the largest off-diagonal row sum of U */
    bool dominant; /* the unscaled Q is diagonally dominant */
    bool has_empty_column;

    mnqp_convexity kind;
    double curvature;
    int column; /* one that takes part in the negative curvature */
} curvature_test;

/* A diagonal entry that is negative, or zero in a column that is not, settles the matter. Such a
 * column is scaled by its largest entry, so that the curvature can still be named. */
static void scale_to_unit_diagonal(curvature_test *test, const program *numbers, double sign)
{
    const csc_matrix *q = &test->unit;
    test->dominant = true;
    for (int j = 0; j < q->columns; j++) {
        double diagonal = 0;
        double others = 0;
        for (int p = q->start[j]; p < q->start[j + 1]; p++) {
            diagonal += q->index[p] == j ? sign * q->value[p] : 0;
            others += q->index[p] == j ? 0 : fabs(q->value[p]);
        }
        test->root[j] = sqrt(diagonal != 0 ? fabs(diagonal) : others);
        test->dominant = test->dominant && diagonal >= others;
        test->has_empty_column =
            test->has_empty_column || (column_length(q, j) == 0 && !program_fixes(numbers, j));
        if (column_length(q, j) > 0 && diagonal <= 0) {
            test->kind = MNQP_NONCONVEX;
            test->column = j;
        }
    }
    for (int j = 0; j < q->columns; j++) {
        double others = 0;
        for (int p = q->start[j]; p < q->start[j + 1]; p++) {
            test->unit.value[p] = sign * q->value[p] / test->root[j] / test->root[q->index[p]];
            others += q->index[p] == j ? 0 : fabs(test->unit.value[p]);
        }
        test->radius = larger(test->radius, others);
    }
}

static mnqp_code is_definite(curvature_test *test, double shift, bool *definite)
{
    if (test->kkt == NULL) {
        TRY(kkt_new(&test->no_rows, &test->no_columns, &test->unit, (kkt_hint){0}, test->run,
                    &test->kkt));
    }
    for (int j = 0; j < test->unit.columns; j++) {
        test->shift[j] = column_length(&test->unit, j) > 0 ? shift : 1;
    }
    TRY(kkt_factor(test->kkt, test->shift, FACTOR_DOUBLE));
    int column = kkt_indefinite_column(test->kkt);
    for (int j = 0; j < test->unit.columns; j++) {
        /* A column that is alone is eliminated, and so has no pivot. */
        bool alone =
            column_length(&test->unit, j) == 1 && test->unit.index[test->unit.start[j]] == j;
        column = alone && test->unit.value[test->unit.start[j]] + shift <= 0 ? j : column;
    }
    *definite = column < 0;
    test->column = column < 0 ? test->column : column;
    return MNQP_OK;
}

/* Cholesky's method by rows, in a full matrix. It overwrites the lower triangle. */
DISPATCHED static bool has_cholesky_factor(int order, double *matrix)
{
    for (int i = 0; i < order; i++) {
        double *row = matrix + dense_at(order, 0, i);
        for (int j = 0; j < i; j++) {
            const double *above = matrix + dense_at(order, 0, j);
            row[j] = (row[j] - vector_dot(row, above, j)) * above[j];
        }
        double pivot = row[i] - vector_dot(row, row, i);
        if (!(pivot > 0)) {
            return false;
        }
        row[i] = 1 / sqrt(pivot);
    }
    return true;
}

/* For a small, full Q, a sparse analysis or a first call of BLAS costs more than the arithmetic. */
static bool is_small_and_convex(curvature_test *test)
{
    const csc_matrix *q = &test->unit;
    double order = q->columns;
    double *matrix = order * order * order <= DENSE_WORK_PER_ENTRY * csc_entries(q)
                         ? POOL_ARRAY(&test->pool, double, dense_at(q->columns, 0, q->columns))
                         : NULL;
    for (int j = 0; matrix != NULL && j < q->columns; j++) {
        for (int p = q->start[j]; p < q->start[j + 1]; p++) {
            matrix[dense_at(q->columns, q->index[p], j)] = q->value[p];
        }
        matrix[dense_at(q->columns, j, j)] += CURVATURE_NOISE;
    }
    return matrix != NULL && has_cholesky_factor(q->columns, matrix);
}

static mnqp_code measure_curvature(curvature_test *test)
{
    bool forgivable = false;
    TRY(is_definite(test, CURVATURE_FORGIVEN, &forgivable));
    double low = forgivable ? CURVATURE_NOISE : CURVATURE_FORGIVEN;
    double high = forgivable ? CURVATURE_FORGIVEN : test->radius + 2;
    while (high > BISECTED_TO * low && !run_must_stop(test->run)) {
        double middle = sqrt(low * high);
        bool definite = false;
        TRY(is_definite(test, middle, &definite));
        *(definite ? &high : &low) = middle;
    }
    test->curvature = -sqrt(low * high);
    test->kind = forgivable && test->kind != MNQP_NONCONVEX ? MNQP_NEARLY_CONVEX : MNQP_NONCONVEX;
    return MNQP_OK;
}

static mnqp_code classify(curvature_test *test, const mnqp_problem *problem, bool tell_strict)
{
    test->kind = csc_entries(&problem->numbers.q) == 0 ? MNQP_LINEAR : MNQP_CONVEX;
    if (test->kind == MNQP_LINEAR) {
        return MNQP_OK;
    }
    const csc_matrix *q = &test->unit;
    if (!program_free_curvature(&problem->numbers, &test->unit, &test->pool)) {
        return error_memory(test->run->error);
    }
    test->root = POOL_ARRAY(&test->pool, double, q->columns);
    test->shift = POOL_ARRAY(&test->pool, double, q->columns);
    if (!csc_new(&test->no_rows, 0, q->columns, 0, &test->pool) ||
        !csc_new(&test->no_columns, q->columns, 0, 0, &test->pool) || test->pool.failed) {
        return error_memory(test->run->error);
    }
    scale_to_unit_diagonal(test, &problem->numbers, problem->maximize ? -1 : 1);
    bool convex = test->kind == MNQP_CONVEX &&
                  (test->dominant || test->radius <= 1 || is_small_and_convex(test));
    TRY(test->pool.failed ? error_memory(test->run->error) : MNQP_OK);
    if (!convex && test->kind == MNQP_CONVEX) {
        TRY(is_definite(test, CURVATURE_NOISE, &convex));
    }
    if (!convex) {
        return measure_curvature(test);
    }
    if (tell_strict && !test->has_empty_column) {
        bool strict = false;
        TRY(is_definite(test, -CURVATURE_NOISE, &strict));
        test->kind = strict ? MNQP_STRICTLY_CONVEX : MNQP_CONVEX;
    }
    return MNQP_OK;
}

static mnqp_code run_test(curvature_test *test, const mnqp_problem *problem, bool tell_strict)
{
    mnqp_code code = classify(test, problem, tell_strict);
    kkt_free(test->kkt);
    pool_release(&test->pool);
    return code;
}

mnqp_code convexity_require(const mnqp_problem *problem, solve_run *run, bool *rounded)
{
    curvature_test test = {.run = run};
    TRY(run_test(&test, problem, false));
    *rounded = test.kind == MNQP_NEARLY_CONVEX;
    if (test.kind != MNQP_NONCONVEX && !*rounded) {
        return MNQP_OK;
    }
    const char *matrix = problem->maximize ? "-Q" : "Q";
    const char *column = names_get(&problem->column_names, test.column);
    if (*rounded) {
        options_log(run->options, MNQP_LOG_WARNING,
                    "%s is indefinite by rounding (least eigenvalue %.3g on a unit diagonal), and "
                    "is taken as convex",
                    matrix, test.curvature);
        return MNQP_OK;
    }
    return error_set(run->error, MNQP_ERROR_NONCONVEX,
                     "%s%sthe objective is not convex%s: the most negative curvature of %s, scaled "
                     "to a unit diagonal, is %.3g, and involves column '%s'",
                     problem->path != NULL ? problem->path : "", problem->path != NULL ? ": " : "",
                     problem->maximize ? " when negated for maximising" : "", matrix,
                     test.curvature, column);
}

mnqp_code mnqp_problem_convexity(const mnqp_problem *problem, mnqp_convexity *convexity,
                                 double *curvature, mnqp_error *error)
{
    solve_run run = run_start(NULL, NULL, error);
    curvature_test test = {.run = &run};
    TRY(run_test(&test, problem, true));
    *convexity = test.kind;
    if (curvature != NULL) {
        *curvature = test.curvature;
    }
    return MNQP_OK;
}
