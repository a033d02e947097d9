/* Near values and weights from the answer formats. */
#include "model/problem.h"
#include "read/answer/norm.h"
#include "support/reading.h"

static const char *const AWKWARD_NAMES[] = {
    "a|b",  "two words", "x[1,2]", "say \"hi\"", "\"",    "=1+1",     "-x",           "'quoted'",
    "#tag", " padded ",  "semi;",  "ends 5",     "7",     "name",     "tab\there",    "line\nbreak",
    "x",    "status",    "\\x20",  "back\\",     "\033c", "\xc3\xa9", "\xe2\x80\xa8", " =a"};

static mnqp_problem *problem_with_names(const char *const names[], int count)
{
    mnqp_problem *problem = problem_allocate(0, count);
    ck_assert_ptr_nonnull(problem);
    for (int j = 0; j < count; j++) {
        bool added = false;
        ck_assert_int_eq(names_intern(&problem->column_names, names[j], strlen(names[j]), &added),
                         j);
    }
    return problem;
}

static void assert_round_trip(const char *const names[], int count, mnqp_answer_format format)
{
    mnqp_problem *problem = problem_with_names(names, count);
    double x[COUNT_OF(AWKWARD_NAMES)];
    for (int j = 0; j < count; j++) {
        x[j] = (j - 4.5) / 3e7;
    }
    char path[SCRATCH_PATH_SIZE];
    write_scratch_file("", path);
    FILE *stream = fopen(path, "w");
    mnqp_error error;
    ASSERT_OK(mnqp_point_write(problem, x, format, stream, &error), error);
    ck_assert_int_eq(fclose(stream), 0);
    mnqp_code code = mnqp_problem_read_norm(problem, MNQP_NEAR, path, NULL, &error);
    ck_assert_int_eq(unlink(path), 0);
    if (format == MNQP_TEXT) {
        ck_assert_int_eq(code, MNQP_ERROR_INPUT);
        ASSERT_HOLDS(error.message, "text report");
    } else {
        ASSERT_OK(code, error);
        assert_same_values(problem->near, x, count);
    }
    mnqp_problem_free(problem);
}

START_TEST(any_name_survives_each_format)
{
    assert_round_trip(AWKWARD_NAMES, COUNT_OF(AWKWARD_NAMES), (mnqp_answer_format)_i);
    for (int j = 0; j < COUNT_OF(AWKWARD_NAMES); j++) {
        assert_round_trip(AWKWARD_NAMES + j, 1, (mnqp_answer_format)_i);
    }
}
END_TEST

static const char *const NAMES[] = {"a", "b c"};

static const char *const SPELLINGS[] = {
    "{\"b c\": 2, \"a\": 0.5}",
    "b c\t2\r\n\r\na   .5",
    "a,0.5\nb c,2\n",
    "a, 0.5\n\"b c\", 2\n",
    "Plan for 2024\n\nName;Value;Dual\n;;\na;0,5;0\n\"b c\";2;0\n",
    "# by hand\nname,value\na,0.5\nb c,2\n",
    "value\tname\n50%\ta\n2\tb c\n",
    "name,value\na,\"0,5\"\nb c,2\n",
    ",0\nb c,2\na,0.5\n",
    "\t0\nb c\t2\na\t0.5\n",
    "asset,0\nb c,2\na,0.5\n",
    ",target\nb c,2\na,0.5\n",
    "asset;target\nb c;2\na;0,5\n",
    ",0\n0,0.5\n1,2\n",
    "Unnamed: 0,0\n0,0.5\n1,2\n",
    "Unnamed: 0,asset,weight\n0,b c,2\n1,a,0.5\n",
    "0\n0.5\n2\n",
    "0.5\n2\n",
    "b c,a\n2,0.5\n",
    ",b c,a\n0,2,0.5\n",
};

START_TEST(reads_files_that_people_edit)
{
    mnqp_problem *problem = problem_with_names(NAMES, 2);
    mnqp_error error;
    ASSERT_OK(norm_from_text(problem, MNQP_WEIGHTS, span_of(SPELLINGS[_i]), "t", NULL, &error),
              error);
    assert_same_values(problem->weights, (double[]){0.5, 2}, 2);
    mnqp_problem_free(problem);
}
END_TEST

static const char *const REFUSED[][2] = {
    {"a 3\nz 1\n", "t:2: the problem has no column 'z'"},
    {"name,value\na,3\nz,1\n", "t:3: the problem has no column 'z'"},
    {"{\"x\":{\"a\":3,\"z\":1}}", "t: the problem has no column 'z'"},
    {"a 3\na 3\n", "t:2: column 'a' is given twice"},
    {"a 3\nb c nan\n", "t:2: expected a name and a finite number"},
    {"name,value\na,\n", "t:2: column 'value': an empty cell is not a number"},
    {"name,value\na,\"1,234\"\n", "'1,234' is ambiguous"},
    {"name;value\na;1.500\nb c;0,5\n", "'1.500' mixes decimal points and commas"},
    {"z,0\na,3\n", "t:1: the problem has no column 'z'"},
    {"a,x\nb c,3\n", "t:1:3: column 2: 'x' is not a number"},
    {",0\na,3\nz,1\n", "t:3: the problem has no column 'z'"},
    {"1\n2\n3\n", "3 values without names, for 2 variables"},
    {",p,q\na,1,2\nb c,3,4\n", "expected one row or one column"},
    {"a,3,4\n", "t:1: expected a name and a number"},
    {"a 3\nb c -1\n", "t: the weight of column 'b c' cannot be -1"},
    {"{\"x\":{\"a\":null}}", "not a finite number"},
    {"{\"format\":1,\"status\":\"infeasible\"}", "status 'infeasible'"},
    {"name,value,dual,status\n,,,infeasible\n", "holds no values"},
    {"# status infeasible\n", "holds no values"},
    {"", "holds no values"},
};

START_TEST(a_refused_file_changes_nothing)
{
    mnqp_problem *problem = problem_with_names(NAMES, 2);
    mnqp_error error;
    ck_assert_int_eq(
        norm_from_text(problem, MNQP_WEIGHTS, span_of(REFUSED[_i][0]), "t", NULL, &error),
        MNQP_ERROR_INPUT);
    ASSERT_HOLDS(error.message, REFUSED[_i][1]);
    assert_same_values(problem->weights, (double[]){1, 1}, 2);
    mnqp_problem_free(problem);
}
END_TEST

START_TEST(a_missing_name_keeps_its_default_with_a_warning)
{
    char log[LOG_SIZE];
    mnqp_options *options = logging_options(log);
    mnqp_problem *problem = problem_with_names(NAMES, 2);
    mnqp_error error;
    ASSERT_OK(norm_from_text(problem, MNQP_WEIGHTS, span_of("a 3"), "t", options, &error), error);
    assert_same_values(problem->weights, (double[]){3, 1}, 2);
    ASSERT_HOLDS(log, "no value for 1 of the 2 variables, starting with 'b c'");
    mnqp_problem_free(problem);
    mnqp_options_free(options);
}
END_TEST

START_TEST(a_stored_latin1_spelling_finds_its_windows_1252_name)
{
    mnqp_problem *problem = problem_with_names((const char *[]){"\xc5\x92uvre \xc2\xa3"}, 1);
    mnqp_error error;
    text_span text = span_of("{\"\\u008cuvre \\u00a3\": 3}");
    ASSERT_OK(norm_from_text(problem, MNQP_NEAR, text, "t", NULL, &error), error);
    assert_same_values(problem->near, (double[]){3}, 1);
    mnqp_problem_free(problem);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("norm files");
    TCase *tests = tcase_create("norm files");
    tcase_add_loop_test(tests, any_name_survives_each_format, MNQP_TEXT, MNQP_SOL + 1);
    tcase_add_loop_test(tests, reads_files_that_people_edit, 0, COUNT_OF(SPELLINGS));
    tcase_add_loop_test(tests, a_refused_file_changes_nothing, 0, COUNT_OF(REFUSED));
    tcase_add_test(tests, a_missing_name_keeps_its_default_with_a_warning);
    tcase_add_test(tests, a_stored_latin1_spelling_finds_its_windows_1252_name);
    suite_add_tcase(suite, tests);
    return suite;
}
