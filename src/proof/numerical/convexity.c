/* Let U be Q without its fixed variables, negated if the problem maximises, and scaled to a unit
 * diagonal. Its least eigenvalue is above -shift just if U + shift I has a Cholesky factor, which
 * CHOLMOD tells, so bisection on the shift finds it. */
#include "proof/numerical/convexity.h"

#include "base/products.h"
#include "linalg/factor/cholesky.h"
#include "model/noise.h"
#include "proof/numerical/margins.h"

static const double BISECTED_TO = 1.002; /* a message gives the curvature to three digits */

typedef struct {
    memory_pool pool;
    solve_run *run;
    csc_matrix unit;
    double *root; /* of each diagonal entry */
    int *column;  /* of the problem, for each of U */
    cholesky_factor *factor;
    double radius; /* the largest off-diagonal row sum of U */
    bool dominant; /* the unscaled Q is diagonally dominant */
    bool has_empty_column, has_bad_diagonal;
    curvature_finding *found;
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
            test->has_bad_diagonal = true;
            test->found->column = j;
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

static double noise_of(const curvature_test *test)
{
    return CURVATURE_ROUNDING * clamp(test->unit.columns, 10, 1e4);
}

static mnqp_code is_definite(curvature_test *test, double shift, bool *definite)
{
    int failed = -1;
    TRY(cholesky_try_shifted(&test->factor, &test->unit, shift, &failed, test->run->error));
    *definite = failed < 0;
    test->found->column = failed < 0 ? test->found->column : test->column[failed];
    return MNQP_OK;
}

/* An empty column would fail under a negative shift, so those are left out. */
static bool keep_curved_columns(curvature_test *test)
{
    csc_matrix whole = test->unit;
    int *place = POOL_ARRAY(&test->pool, int, whole.columns);
    test->column = POOL_ARRAY(&test->pool, int, whole.columns);
    int count = 0;
    for (int j = 0; !test->pool.failed && j < whole.columns; j++) {
        test->column[count] = j;
        place[j] = column_length(&whole, j) > 0 ? count++ : -1;
    }
    return !test->pool.failed &&
           (count == whole.columns || csc_select(&test->unit, &whole, place, place, &test->pool));
}

static mnqp_code measure_curvature(curvature_test *test)
{
    bool forgivable = false;
    TRY(is_definite(test, CURVATURE_FORGIVEN, &forgivable));
    double low = forgivable ? noise_of(test) : CURVATURE_FORGIVEN;
    double high = forgivable ? CURVATURE_FORGIVEN : test->radius + 2;
    while (high > BISECTED_TO * low && !run_must_stop(test->run)) {
        double middle = sqrt(low * high);
        bool definite = false;
        TRY(is_definite(test, middle, &definite));
        *(definite ? &high : &low) = middle;
    }
    test->found->curvature = -sqrt(low * high);
    test->found->by_rounding = forgivable && !test->has_bad_diagonal;
    return MNQP_OK;
}

/* Gershgorin's discs spare most factorisations. */
static mnqp_code classify(curvature_test *test, const mnqp_problem *problem, bool *strict)
{
    curvature_finding *found = test->found;
    *found = (curvature_finding){.convex = csc_entries(&problem->numbers.q) == 0};
    if (found->convex) {
        return MNQP_OK;
    }
    test->root = POOL_ARRAY(&test->pool, double, problem->numbers.columns);
    if (test->root == NULL ||
        !program_free_curvature(&problem->numbers, &test->unit, &test->pool)) {
        return error_memory(test->run->error);
    }
    scale_to_unit_diagonal(test, &problem->numbers, problem->maximize ? -1 : 1);
    TRY(keep_curved_columns(test) ? MNQP_OK : error_memory(test->run->error));
    found->convex = !test->has_bad_diagonal && (test->dominant || test->radius <= 1);
    if (!found->convex && !test->has_bad_diagonal) {
        TRY(is_definite(test, noise_of(test), &found->convex));
    }
    if (!found->convex) {
        return measure_curvature(test);
    }
    return strict != NULL && !test->has_empty_column ? is_definite(test, -noise_of(test), strict)
                                                     : MNQP_OK;
}

static mnqp_code run_test(const mnqp_problem *problem, solve_run *run, curvature_finding *found,
                          bool *strict)
{
    curvature_test test = {.run = run, .found = found};
    mnqp_code code = classify(&test, problem, strict);
    cholesky_free(test.factor);
    pool_release(&test.pool);
    return code;
}

mnqp_code convexity_judge(const mnqp_problem *problem, solve_run *run, curvature_finding *found)
{
    return run_test(problem, run, found, NULL);
}

mnqp_code convexity_refuse(const mnqp_problem *problem, const curvature_finding *found,
                           mnqp_error *error)
{
    return error_set(error, MNQP_ERROR_NONCONVEX,
                     "%s%sthe objective is not convex%s: the most negative curvature of %s, scaled "
                     "to a unit diagonal, is %.3g, and involves column '%s'",
                     problem->path != NULL ? problem->path : "", problem->path != NULL ? ": " : "",
                     problem->maximize ? " when negated for maximising" : "",
                     problem->maximize ? "-Q" : "Q", found->curvature,
                     names_get(&problem->column_names, found->column));
}

mnqp_code mnqp_problem_convexity(const mnqp_problem *problem, mnqp_convexity *convexity,
                                 double *curvature, mnqp_error *error)
{
    solve_run run = run_start(NULL, NULL, error);
    curvature_finding found;
    bool strict = false;
    TRY(run_test(problem, &run, &found, &strict));
    *convexity = csc_entries(&problem->numbers.q) == 0 ? MNQP_LINEAR
                 : strict                              ? MNQP_STRICTLY_CONVEX
                 : found.convex                        ? MNQP_CONVEX
                 : found.by_rounding                   ? MNQP_NEARLY_CONVEX
                                                       : MNQP_NONCONVEX;
    if (curvature != NULL) {
        *curvature = found.curvature;
    }
    return MNQP_OK;
}
