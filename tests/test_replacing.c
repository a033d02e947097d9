/* A problem whose matrices are set again and again holds only the last ones. */
#include "model/problem.h"
#include "support/suite.h"

#include <math.h>

enum { MOST_ORDER = 2000, UPDATES = 200 };

/* The small matrix would share blocks of a pool, and the large one would not. */
static const int ORDERS[] = {2, MOST_ORDER};

static mnqp_code set_diagonal(mnqp_problem *problem, mnqp_matrix which, double entry)
{
    static int start[MOST_ORDER + 1];
    static double value[MOST_ORDER];
    for (int j = 0; j < MOST_ORDER; j++) {
        start[j + 1] = j + 1;
        value[j] = entry;
    }
    return mnqp_problem_set_matrix(problem, which, start, start, value, NULL);
}

static void assert_diagonal(const csc_matrix *matrix, double entry)
{
    ck_assert_int_eq(csc_entries(matrix), matrix->columns);
    for (int j = 0; j < matrix->columns; j++) {
        ck_assert_double_eq(csc_entry(matrix, j, j), entry);
    }
}

START_TEST(replaced_and_refused_matrices_are_released)
{
    mnqp_problem *problem = NULL;
    ck_assert_int_eq(mnqp_problem_new(ORDERS[_i], ORDERS[_i], &problem, NULL), MNQP_OK);
    size_t blocks = 0;
    for (int update = 1; update <= UPDATES; update++) {
        ck_assert_int_eq(set_diagonal(problem, MNQP_MATRIX_A, update), MNQP_OK);
        ck_assert_int_eq(set_diagonal(problem, MNQP_MATRIX_Q, 2 * update), MNQP_OK);
        ck_assert_int_eq(set_diagonal(problem, MNQP_MATRIX_A, NAN), MNQP_ERROR_INPUT);
        blocks = update == 1 ? pool_blocks(&problem->pool) : blocks;
    }
    ck_assert_uint_eq(pool_blocks(&problem->pool), blocks);
    assert_diagonal(&problem->numbers.a, UPDATES);
    assert_diagonal(&problem->numbers.q, 2 * UPDATES);
    mnqp_problem_free(problem);
}

START_TEST(a_matrix_may_be_set_from_its_own_arrays)
{
    mnqp_problem *problem = NULL;
    ck_assert_int_eq(mnqp_problem_new(ORDERS[_i], ORDERS[_i], &problem, NULL), MNQP_OK);
    ck_assert_int_eq(set_diagonal(problem, MNQP_MATRIX_A, 3), MNQP_OK);
    csc_matrix own = problem->numbers.a;
    ck_assert_int_eq(
        mnqp_problem_set_matrix(problem, MNQP_MATRIX_A, own.start, own.index, own.value, NULL),
        MNQP_OK);
    assert_diagonal(&problem->numbers.a, 3);
    mnqp_problem_free(problem);
}

Suite *test_suite(void)
{
    Suite *suite = suite_create("replacing");
    TCase *tests = tcase_create("replacing");
    tcase_add_loop_test(tests, replaced_and_refused_matrices_are_released, 0, 2);
    tcase_add_loop_test(tests, a_matrix_may_be_set_from_its_own_arrays, 0, 2);
    suite_add_tcase(suite, tests);
    return suite;
}
