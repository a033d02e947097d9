/* Matrices, names, errors, options, problems, results and the record of a run. */
#include "model/problem.h"
#include "model/run.h"
#include "support/reading.h"

#include <math.h>

START_TEST(triplets_are_sorted_summed_and_pruned)
{
    memory_pool pool = {0};
    triplet_list list = {0};
    triplets_add(&list, 2, 1, 5);
    triplets_add(&list, 1, 0, 4);
    triplets_add(&list, 0, 1, 1);
    triplets_add(&list, 1, 0, -4);
    triplets_add(&list, 2, 1, 2);
    triplets_add(&list, 1, 3, 9);
    csc_matrix matrix;
    csc_matrix transpose;
    ck_assert(csc_from_triplets(&matrix, 3, 4, &list, &pool));
    ck_assert_mem_eq(matrix.start, ((int[]){0, 0, 2, 2, 3}), 5 * sizeof(int));
    ck_assert_mem_eq(matrix.index, ((int[]){0, 2, 1}), 3 * sizeof(int));
    assert_same_values(matrix.value, (double[]){1, 7, 9}, 3);
    ck_assert(csc_transpose(&transpose, &matrix, &pool));
    ck_assert_mem_eq(transpose.index, ((int[]){1, 3, 1}), 3 * sizeof(int));
    ck_assert_double_eq(csc_entry(&transpose, 1, 2), 7);
    ck_assert_double_eq(csc_entry(&transpose, 0, 1), 0);
    triplets_free(&list);
    pool_release(&pool);
}
END_TEST

START_TEST(an_impossible_size_fails_the_pool)
{
    memory_pool pool = {0};
    ck_assert_ptr_null(POOL_ARRAY(&pool, double, -1));
    ck_assert_ptr_nonnull(POOL_ARRAY(&pool, double, 0));
    ck_assert(pool.failed);
    pool_release(&pool);
}
END_TEST

START_TEST(names_keep_their_numbers_as_the_table_grows)
{
    name_table table = {0};
    ck_assert_int_eq(names_find(&table, "a", 1), -1);
    for (int k = 0; k < 2 * 3000; k++) {
        char name[32];
        int length = snprintf(name, sizeof name, "a long prefix %d", k % 3000);
        bool added = false;
        ck_assert_int_eq(names_intern(&table, name, (size_t)length, &added), k % 3000);
        ck_assert(added == (k < 3000));
    }
    ck_assert_str_eq(names_get(&table, 2999), "a long prefix 2999");
    ck_assert_int_eq(names_find(&table, "a long prefix 123", 16), 12);
    ck_assert_int_eq(names_find(&table, "a long prefix", 13), -1);
    names_free(&table);
}
END_TEST

START_TEST(every_byte_of_a_short_name_counts)
{
    name_table table = {0};
    for (size_t length = 1; length <= 17; length++) {
        char name[] = "aaaaaaaaaaaaaaaaa";
        bool added = false;
        int number = names_intern(&table, name, length, &added);
        ck_assert(added && names_match(&table, number, name, length));
        ck_assert_uint_eq(names_length(&table, number), length);
        for (size_t k = 0; k < length; k++) {
            name[k] = 'b';
            ck_assert(!names_match(&table, number, name, length));
            name[k] = 'a';
        }
    }
    names_free(&table);
}
END_TEST

START_TEST(a_long_path_leaves_room_for_the_cause)
{
    mnqp_error error;
    ck_assert_int_eq(error_at(&error, "f", 3, 7, "bad %d", 1), MNQP_ERROR_INPUT);
    ck_assert_str_eq(error.message, "f:3:7: bad 1");
    ck_assert(error.line == 3 && error.column == 7);
    char path[2000];
    (void)snprintf(path, sizeof path, "%01900d", 5);
    (void)error_at(&error, path, 2, 0, "bad");
    ASSERT_HOLDS(error.message, "0005:2: bad");
}
END_TEST

START_TEST(options_take_good_values_and_keep_them_after_bad_ones)
{
    static const char *const GOOD[][2] = {
        {"method", "kqq"},     {"engine", "bundle"}, {"tolerance", "1e-7"},
        {"time-limit", "2.5"}, {"relax", "true"},    {"tr-weights", "1,0.1"},
        {"an-rho", "3"},       {"threads", "2"},     {"an-line-search", "armijo"}};
    static const char *const BAD[][2] = {
        {"method", "AN"},     {"engine", ""},       {"tolerance", "0"}, {"tolerance", "nan"},
        {"time-limit", "-1"}, {"time-limit", "2s"}, {"relax", "yes"},   {"tr-weights", "2,2"},
        {"tr-weights", "2,"}, {"an-rho", "1e999"},  {"an-delta", "-1"}, {"threads", "0"},
        {"threads", "1.5"},   {"colour", "red"}};
    mnqp_options *options = mnqp_options_new();
    mnqp_error error;
    for (int k = 0; k < COUNT_OF(GOOD); k++) {
        ASSERT_OK(mnqp_options_set(options, GOOD[k][0], GOOD[k][1], &error), error);
    }
    for (int k = 0; k < COUNT_OF(BAD); k++) {
        ck_assert_int_eq(mnqp_options_set(options, BAD[k][0], BAD[k][1], &error), MNQP_ERROR_USAGE);
        ASSERT_HOLDS(error.message, BAD[k][0]);
    }
    ck_assert(options->method == METHOD_KQQ && options->engine == ENGINE_BUNDLE);
    ck_assert(options->relax && options->an_armijo && options->tr_weight_count == 2);
    assert_same_values((double[]){options->tolerance, options->time_limit, options->an_rho,
                                  options->tr_weights[0], options->tr_weights[1]},
                       (double[]){1e-7, 2.5, 3, 1, 0.1}, 5);
    mnqp_options_free(options);
}
END_TEST

START_TEST(setters_copy_and_sort)
{
    mnqp_problem *problem = NULL;
    mnqp_error error;
    ASSERT_OK(mnqp_problem_new(2, 2, &problem, &error), error);
    ck_assert_str_eq(mnqp_problem_column_name(problem, 1), "x2");
    ck_assert_ptr_null(mnqp_problem_row_name(problem, 2));
    assert_same_values(mnqp_problem_data(problem, MNQP_WEIGHTS), (double[]){1, 1}, 2);
    ASSERT_OK(mnqp_problem_set_matrix(problem, MNQP_MATRIX_A, (int[]){0, 2, 3}, (int[]){1, 0, 1},
                                      (double[]){4, 3, 0}, &error),
              error);
    const int *start = NULL;
    const int *index = NULL;
    const double *value = NULL;
    mnqp_problem_matrix(problem, MNQP_MATRIX_A, &start, &index, &value);
    ck_assert(start[2] == 2 && index[0] == 0 && index[1] == 1);
    assert_same_values(value, (double[]){3, 4}, 2);
    ASSERT_OK(mnqp_problem_set_data(problem, MNQP_LOWER, (double[]){-INFINITY, 2}, &error), error);
    ck_assert_double_eq(mnqp_problem_data(problem, MNQP_LOWER)[1], 2);
    mnqp_problem_free(problem);
}
END_TEST

START_TEST(setters_refuse_bad_data_and_change_nothing)
{
    mnqp_problem *problem = NULL;
    mnqp_error error;
    ck_assert_int_eq(mnqp_problem_new(-1, 2, &problem, NULL), MNQP_ERROR_USAGE);
    ASSERT_OK(mnqp_problem_new(2, 2, &problem, &error), error);
    ck_assert(mnqp_problem_set_data(problem, MNQP_WEIGHTS, (double[]){5, -1}, &error));
    ck_assert_str_eq(error.message, "the weight of column 'x2' cannot be -1");
    ck_assert(mnqp_problem_set_data(problem, MNQP_ROW_LOWER, (double[]){INFINITY, 0}, NULL));
    ck_assert(mnqp_problem_set_data(problem, MNQP_COST, (double[]){NAN, 0}, NULL));
    ck_assert(mnqp_problem_set_objective(problem, true, NAN, NULL));
    const int start[] = {0, 1, 1};
    ck_assert(
        mnqp_problem_set_matrix(problem, MNQP_MATRIX_Q, start, (int[]){1}, (double[]){1}, &error));
    ASSERT_HOLDS(error.message, "not symmetric");
    ck_assert(
        mnqp_problem_set_matrix(problem, MNQP_MATRIX_A, start, (int[]){2}, (double[]){1}, &error));
    ASSERT_HOLDS(error.message, "row index 2");
    ck_assert(mnqp_problem_set_matrix(problem, MNQP_MATRIX_A, (int[]){0, 9, 1}, (int[]){0},
                                      (double[]){1}, NULL));
    ck_assert(problem->weights[0] == 1 && !problem->maximize);
    ck_assert_int_eq(csc_entries(&problem->numbers.q) + csc_entries(&problem->numbers.a), 0);
    mnqp_problem_free(problem);
}
END_TEST

START_TEST(made_up_names_avoid_those_in_use)
{
    mnqp_problem *problem = problem_allocate(0, 2);
    bool added = false;
    ck_assert_int_eq(names_intern(&problem->column_names, "x2", 2, &added), 0);
    ck_assert(problem_complete_names(problem));
    ck_assert_str_eq(mnqp_problem_column_name(problem, 1), "x2_2");
    mnqp_problem_free(problem);
}
END_TEST

START_TEST(no_note_is_lost)
{
    mnqp_result *result = result_new(1, 2);
    for (int k = 0; k < RESULT_NOTES + 1; k++) {
        ck_assert_int_eq(result_add_note(result, NULL, "n%d", k), MNQP_OK);
    }
    ck_assert_str_eq(mnqp_result_note(result, 0), "n0");
    ck_assert_str_eq(mnqp_result_note(result, RESULT_NOTES - 2), "n6; n7; n8");
    ck_assert_ptr_null(mnqp_result_note(result, RESULT_NOTES - 1));
    ck_assert_double_nan(mnqp_result_figure(result, MNQP_NORM));
    ck_assert_ptr_null(mnqp_result_vector(result, MNQP_RAY));
    mnqp_result_free(result);
}
END_TEST

static bool stop_at_five(void *context, const char *stage, int iteration, double merit)
{
    (void)context;
    return strcmp(stage, "last") == 0 && iteration == 5 && merit == 0.5;
}

START_TEST(a_run_records_stages_and_stops_when_asked)
{
    mnqp_options options = *options_or_defaults(NULL);
    mnqp_options_set_progress(&options, stop_at_five, NULL);
    mnqp_result *result = result_new(0, 0);
    solve_run run = run_start(&options, result, NULL);
    for (int k = 0; k < 20; k++) {
        ck_assert_int_eq(run_begin_stage(&run, k < 19 ? "early" : "last", false), MNQP_OK);
        run_count_iterations(&run, 2, 0.5);
        run_count_factorization(&run);
    }
    ck_assert(!run_must_stop(&run));
    run_count_iterations(&run, 3, 0.5);
    ck_assert(run_must_stop(&run));
    ck_assert_int_eq(mnqp_result_stage(result, 0)->factorizations, 1);
    ck_assert_int_eq(mnqp_result_stage(result, 19)->iterations, 5);
    ck_assert_ptr_null(mnqp_result_stage(result, 20));
    options.time_limit = 0;
    run = run_start(&options, result, NULL);
    ck_assert(run_must_stop(&run));
    mnqp_result_free(result);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("model");
    TCase *tests = tcase_create("model");
    tcase_add_test(tests, triplets_are_sorted_summed_and_pruned);
    tcase_add_test(tests, an_impossible_size_fails_the_pool);
    tcase_add_test(tests, names_keep_their_numbers_as_the_table_grows);
    tcase_add_test(tests, every_byte_of_a_short_name_counts);
    tcase_add_test(tests, a_long_path_leaves_room_for_the_cause);
    tcase_add_test(tests, options_take_good_values_and_keep_them_after_bad_ones);
    tcase_add_test(tests, setters_copy_and_sort);
    tcase_add_test(tests, setters_refuse_bad_data_and_change_nothing);
    tcase_add_test(tests, made_up_names_avoid_those_in_use);
    tcase_add_test(tests, no_note_is_lost);
    tcase_add_test(tests, a_run_records_stages_and_stops_when_asked);
    suite_add_tcase(suite, tests);
    return suite;
}
