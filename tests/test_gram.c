#include "base/random.h"
#include "linalg/dense/gram.h"
#include "support/engines.h"
#include "support/suite.h"

#include <string.h>

enum { LENGTH = 6 };

static double append(gram_factor *factor, const double column[LENGTH])
{
    double rest[LENGTH];
    double along[LENGTH];
    memcpy(rest, column, sizeof rest);
    double pivot = gram_split(factor, rest, along);
    gram_append(factor, rest, along, pivot);
    return pivot;
}

/* R'R times a vector is V'V times it, which two solves must undo. */
static void assert_factors(const gram_factor *factor, const double columns[])
{
    const double expected[LENGTH] = {1, -2, 3, -4, 5, -6};
    double combination[LENGTH] = {0};
    double solution[LENGTH] = {0};
    dense_add_product(LENGTH, factor->count, columns, DENSE_PLAIN, 1, expected, combination);
    dense_add_product(LENGTH, factor->count, columns, DENSE_TRANSPOSED, 1, combination, solution);
    gram_solve(factor, DENSE_TRANSPOSED, solution);
    gram_solve(factor, DENSE_PLAIN, solution);
    assert_close(factor->count, solution, expected, 1e-7);
}

START_TEST(updates_keep_the_factor_of_the_gram_matrix)
{
    memory_pool pool = {0};
    gram_factor factor;
    ck_assert(gram_new(&factor, LENGTH, &pool));
    random_stream stream = {1};
    double columns[LENGTH * LENGTH] = {0};
    for (int step = 0; step < 300; step++) {
        if (factor.count < random_integer(&stream, 1, LENGTH)) {
            double *column = columns + (LENGTH * factor.count);
            for (int i = 0; i < LENGTH; i++) {
                column[i] = random_normal(&stream);
            }
            append(&factor, column);
        } else {
            int position = random_integer(&stream, 0, factor.count - 1);
            gram_remove(&factor, position);
            memmove(columns + (LENGTH * position), columns + (LENGTH * (position + 1)),
                    dense_at(LENGTH, 0, factor.count - position) * sizeof *columns);
        }
        assert_factors(&factor, columns);
    }
    pool_release(&pool);
}

START_TEST(a_pivot_far_below_the_root_of_epsilon_is_accurate)
{
    memory_pool pool = {0};
    gram_factor factor;
    ck_assert(gram_new(&factor, LENGTH, &pool));
    ck_assert_double_eq_tol(append(&factor, (double[LENGTH]){3, 4}), 5, 1e-15);
    ck_assert_double_eq_tol(append(&factor, (double[LENGTH]){3, 4, 1e-12}), 1e-12, 1e-18);
    pool_release(&pool);
}

START_TEST(cholesky_names_the_first_bad_pivot)
{
    double definite[] = {4, 2, 2, 10};
    ck_assert_int_eq(dense_cholesky(2, definite), -1);
    double vector[] = {1, 1};
    dense_triangle_multiply(2, definite, vector);
    assert_close(2, vector, (double[]){3, 3}, 1e-15);
    ck_assert_int_eq(dense_cholesky(2, (double[]){1, 2, 2, 1}), 1);
}

Suite *test_suite(void)
{
    Suite *suite = suite_create("gram");
    TCase *tests = tcase_create("factor");
    tcase_add_test(tests, updates_keep_the_factor_of_the_gram_matrix);
    tcase_add_test(tests, a_pivot_far_below_the_root_of_epsilon_is_accurate);
    tcase_add_test(tests, cholesky_names_the_first_bad_pivot);
    suite_add_tcase(suite, tests);
    return suite;
}
