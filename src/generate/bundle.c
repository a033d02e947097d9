/* The test problems of Zhou (2018, chapter 5): the cuts of
 *
 *     f(x) = x'Hx/2 + p'x + max (Ax + c),  H = W^-1,
 *
 * at standard normal points, of which the first is the centre. A is standard normal. The active
 * affine terms have c = 0 and the others c < 0; -p is a convex combination of the active rows of A,
 * so f is least at 0, where just those terms tie. */
#include "generate/family.h"

#include "linalg/dense/gram.h"

#include <string.h>

typedef struct {
    int n, terms, active, points;
    double *eigenvalues; /* of W */
    gram_factor eigenvectors;
    double *slopes, *intercepts, *linear; /* A', c and p */
    double *metric, *centre, *point, *gradient, *along;
} test_function;

static void draw_normal(problem_draft *draft, size_t count, double vector[])
{
    for (size_t k = 0; k < count; k++) {
        vector[k] = random_normal(&draft->stream);
    }
}

/* Orthonormalised normal vectors are distributed as the eigenvectors of the thesis's P'P. The
 * eigenvalues are evenly spaced from 1 to the condition number. */
static void draw_metric(problem_draft *draft, test_function *f, double condition)
{
    int n = f->n;
    for (int k = 0; k < n; k++) {
        draw_normal(draft, (size_t)n, f->point);
        double pivot = gram_split(&f->eigenvectors, f->point, f->along);
        gram_append(&f->eigenvectors, f->point, f->along, pivot);
        f->eigenvalues[k] = 1 + ((condition - 1) * k / (n - 1));
    }
    for (int k = 0; k < n; k++) {
        const double *vector = f->eigenvectors.basis + dense_at(n, 0, k);
        for (int j = 0; j < n; j++) {
            for (int i = 0; i < n; i++) {
                f->metric[dense_at(n, i, j)] += f->eigenvalues[k] * (vector[i] * vector[j]);
            }
        }
    }
}

static void draw_terms(problem_draft *draft, test_function *f)
{
    draw_normal(draft, dense_at(f->n, 0, f->terms), f->slopes);
    double total = 0;
    for (int k = 0; k < f->active; k++) {
        double weight = 1 - random_uniform(&draft->stream);
        total += weight;
        for (int i = 0; i < f->n; i++) {
            f->linear[i] -= weight * f->slopes[dense_at(f->n, i, k)];
        }
    }
    for (int i = 0; i < f->n; i++) {
        f->linear[i] /= total;
    }
    for (int k = f->active; k < f->terms; k++) {
        f->intercepts[k] = -fabs(random_normal(&draft->stream));
    }
}

/* Sets the gradient at the point, and returns the value there. */
static double evaluate(test_function *f)
{
    int n = f->n;
    int top = 0;
    double highest = -INFINITY;
    for (int k = 0; k < f->terms; k++) {
        double term = dense_dot(n, f->slopes + dense_at(n, 0, k), f->point) + f->intercepts[k];
        if (term > highest) {
            highest = term;
            top = k;
        }
    }
    double value = highest + dense_dot(n, f->linear, f->point);
    for (int k = 0; k < n; k++) {
        double coordinate = dense_dot(n, f->eigenvectors.basis + dense_at(n, 0, k), f->point);
        f->along[k] = coordinate / f->eigenvalues[k];
        value += coordinate * f->along[k] / 2;
        f->gradient[k] = f->linear[k] + f->slopes[dense_at(n, k, top)];
    }
    dense_add_product(n, n, f->eigenvectors.basis, DENSE_PLAIN, 1, f->along, f->gradient);
    return value;
}

/* (5.6): the offset is the cut's value at the centre. */
static mnqp_code add_cuts(problem_draft *draft, test_function *f, mnqp_bundle *bundle)
{
    for (int j = 0; j < f->points; j++) {
        draw_normal(draft, (size_t)f->n, f->point);
        if (j == 0) {
            memcpy(f->centre, f->point, (size_t)f->n * sizeof *f->centre);
        }
        double offset = evaluate(f);
        offset += dense_dot(f->n, f->gradient, f->centre) - dense_dot(f->n, f->gradient, f->point);
        TRY(mnqp_bundle_add_cut(bundle, f->gradient, offset, draft->error));
    }
    return mnqp_bundle_problem(bundle, &draft->problem, draft->error);
}

static bool allocate_function(test_function *f, memory_pool *pool)
{
    double **vectors[] = {&f->eigenvalues, &f->linear,   &f->centre,
                          &f->point,       &f->gradient, &f->along};
    for (size_t k = 0; k < sizeof vectors / sizeof *vectors; k++) {
        *vectors[k] = POOL_ARRAY(pool, double, f->n);
    }
    f->metric = POOL_ARRAY(pool, double, dense_at(f->n, 0, f->n));
    f->slopes = POOL_ARRAY(pool, double, dense_at(f->n, 0, f->terms));
    f->intercepts = POOL_ARRAY(pool, double, f->terms);
    return gram_new(&f->eigenvectors, f->n, pool);
}

static mnqp_code build_bundle(problem_draft *draft, const double values[])
{
    /* Table 5.1: cases 1, 2, 3 have 2, 5, 8 affine terms and 1, 3, 5 active ones for 10 points. */
    int which_case = (int)values[0];
    int size = (int)values[1] + 1;
    test_function f = {.n = (int)values[3],
                       .terms = ((3 * which_case) - 1) * size,
                       .active = ((2 * which_case) - 1) * size,
                       .points = 10 * size};
    if (!allocate_function(&f, &draft->scratch)) {
        return error_memory(draft->error);
    }
    draw_metric(draft, &f, values[2]);
    draw_terms(draft, &f);
    mnqp_bundle *bundle = NULL;
    TRY(mnqp_bundle_new(f.n, f.metric, 1, &bundle, draft->error));
    mnqp_code code = add_cuts(draft, &f, bundle);
    mnqp_bundle_free(bundle);
    return code;
}

const problem_family bundle_family = {
    .name = "bundle",
    .description = "Zhou's bundle subproblems, cases 1 to 3, with 10 (test + 1) cuts "
                   "(case=1 test=0 condition=1 dimension=100)",
    .parameters = {{"case", 1, 1, 3, false},
                   {"test", 0, 0, 999, false},
                   {"condition", 1, 1, 1e12, true},
                   {"dimension", 100, 2, 2000, false}},
    .build = build_bundle};
