/* The two families of Ketabchi, Moosaei and Hladik (2021), in their form (2.1):
 *
 *     minimise    x1'Q1 x1/2 + d1'x1 + x2'Q2 x2/2 + d2'x2
 *     subject to  A11 x1 + A12 x2 >= b1,  A21 x1 + A22 x2 = b2,  x1 >= 0.
 *
 * x1 and x2 have n entries each. A diagonal that the paper draws from 10 randn is cut off at 0,
 * since it would not be convex. As printed, d = 0 and 0 is feasible, so the answer is 0. */
#include "generate/family.h"

#include "linalg/dense/dense.h"

static const planting figure_planting = {
    .priced_rows = 1.0 / 16, .priced_columns = 1.0 / 4, .binding_rows = 1.0 / 8};

/* max(10 randn, 0), rounded up to a multiple of 1/8. */
static double curvature(problem_draft *draft)
{
    return fmax(ceil(80 * random_normal(&draft->stream)), 0) / 8;
}

/* rand - rand, in multiples of 1/64. */
static double triangular(problem_draft *draft)
{
    int first = random_integer(&draft->stream, 0, 63);
    return (first - random_integer(&draft->stream, 0, 63)) / 64.0;
}

/* The first `inequalities` rows are >= least; the others are = 0. */
static void set_rows(problem_draft *draft, int inequalities, double least)
{
    program *numbers = &draft->problem->numbers;
    for (int i = 0; i < numbers->rows; i++) {
        numbers->row_lower[i] = i < inequalities ? least : 0;
        numbers->row_upper[i] = i < inequalities ? INFINITY : 0;
    }
}

static mnqp_code finish(problem_draft *draft, bool planted)
{
    TRY(draft_assemble(draft));
    return planted ? draft_plant(draft, &figure_planting) : draft_know_zero(draft);
}

/* Q1 = R'R for an m by n matrix R. No sum is rounded, so Q1 has exactly the rank of R. */
static mnqp_code add_low_rank_block(problem_draft *draft, int m, int n)
{
    double *root = POOL_ARRAY(&draft->scratch, double, dense_at(m, 0, n));
    if (root == NULL) {
        return error_memory(draft->error);
    }
    for (size_t p = 0; p < dense_at(m, 0, n); p++) {
        root[p] = triangular(draft);
    }
    for (int j = 0; j < n; j++) {
        for (int i = 0; i < n; i++) {
            triplets_add(&draft->q, i, j,
                         dense_dot(m, root + dense_at(m, 0, i), root + dense_at(m, 0, j)));
        }
    }
    return MNQP_OK;
}

/* As printed, A21 = I fixes x1 and no row touches x2. The planted variant has m inequalities and m
 * equalities, dense in both blocks. */
static mnqp_code build_figure1(problem_draft *draft, const double values[])
{
    int m = (int)values[0];
    int n = (int)values[1];
    bool planted = values[2] != 0;
    TRY(draft_begin(draft, m + (planted ? m : n), 2 * n, n));
    TRY(add_low_rank_block(draft, m, n));
    for (int j = n; j < (2 * n) - 1; j++) {
        triplets_add(&draft->q, j, j, curvature(draft));
    }
    for (int j = 0; j < (planted ? 2 * n : n); j++) {
        for (int i = 0; i < (planted ? 2 * m : m); i++) {
            triplets_add(&draft->a, i, j, triangular(draft));
        }
        if (!planted) {
            triplets_add(&draft->a, m + j, j, 1);
        }
    }
    set_rows(draft, m, -10);
    return finish(draft, planted);
}

/* A row on entries `first` to `first + width - 1` of both x1 and x2, of sizes from 1/2 to 2. */
static void add_band_row(problem_draft *draft, int row, int first, int width, int n)
{
    for (int j = first; j < first + width && j < n; j++) {
        for (int block = 0; block < 2; block++) {
            double size = random_integer(&draft->stream, 4, 16) / 8.0;
            double sign = random_integer(&draft->stream, 0, 1) == 0 ? 1 : -1;
            triplets_add(&draft->a, row, (block * n) + j, sign * size);
        }
    }
}

/* As printed, both blocks of rows are (Q1 Q2), which leaves the flat variables out of every row.
 * The planted variant has n inequalities and an equality for every 8 entries. They overlap in a
 * band, which ties all variables together and keeps a factor sparse. */
static mnqp_code build_figure2(problem_draft *draft, const double values[])
{
    enum { STRIDE = 8 };
    int n = (int)values[0];
    bool planted = values[1] != 0;
    int equalities = planted ? n / STRIDE : n;
    TRY(draft_begin(draft, n + equalities, 2 * n, n));
    for (int j = 0; j < 2 * n; j++) {
        double entry = curvature(draft);
        triplets_add(&draft->q, j, j, entry);
        if (!planted) {
            triplets_add(&draft->a, j % n, j, entry);
            triplets_add(&draft->a, n + (j % n), j, entry);
        }
    }
    for (int i = 0; planted && i < n; i++) {
        add_band_row(draft, i, i, 2, n);
    }
    for (int i = 0; planted && i < equalities; i++) {
        add_band_row(draft, n + i, STRIDE * i, STRIDE + 1, n);
    }
    set_rows(draft, n, 0);
    return finish(draft, planted);
}

const problem_family figure1_family = {
    .name = "figure1",
    .description = "Figure 1 of Ketabchi et al.: 2n variables, a dense Q of rank m "
                   "(m=10 n=50 planted=0)",
    .parameters = {{"m", 10, 1, 1000, false},
                   {"n", 50, 1, 4000, false},
                   {"planted", 0, 0, 1, false}},
    .build = build_figure1};

const problem_family figure2_family = {
    .name = "figure2",
    .description = "Figure 2 of Ketabchi et al.: 2n variables, a singular diagonal Q "
                   "(n=1000 planted=0)",
    .parameters = {{"n", 1000, 1, 1e7, false}, {"planted", 0, 0, 1, false}},
    .build = build_figure2};
