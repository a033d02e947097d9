/* mnqp_problem_write: the same model comes back, or nothing is written. */
#include <glob.h>
#include <math.h>

#include "base/random.h"
#include "support/reading.h"
#include "write/problem.h"

/* Release *text with free. */
static mnqp_code write_text(const mnqp_problem *problem, mnqp_problem_format format, char **text,
                            mnqp_error *error)
{
    size_t length = 0;
    FILE *stream = open_memstream(text, &length);
    ck_assert_ptr_nonnull(stream);
    mnqp_code code = mnqp_problem_write(problem, format, stream, error);
    ck_assert_int_eq(fclose(stream), 0);
    ck_assert((code == MNQP_OK) == (length > 0));
    return code;
}

/* False if the writer refused. */
static bool survives(const mnqp_problem *problem, mnqp_problem_format format, mnqp_error *error)
{
    char *text = NULL;
    bool written = write_text(problem, format, &text, error) == MNQP_OK;
    if (written) {
        mnqp_problem *copy = problem_from_text(text, NULL);
        ck_assert_msg(same_model(problem, copy), "another model: %.1000s", text);
        ck_assert((copy->bundle == NULL) == (problem->bundle == NULL));
        mnqp_problem_free(copy);
    }
    free(text);
    return written;
}

static void assert_survives(const mnqp_problem *problem, mnqp_problem_format format)
{
    mnqp_error error = {0};
    ck_assert_msg(survives(problem, format, &error), "%s", error.message);
}

#define ONE "variables: [a]\n"
#define ROW(limits) ONE "constraints: [{linear: 1, " limits "}]"

/* A problem, and why QPS cannot hold it, if it cannot. */
static const char *const AWKWARD[][2] = {
    {"variables: 0", NULL},
    {"variables: 3\nsense: max\nobjective: {linear: [-0, 0, 5e-324], constant: 0.1}", NULL},
    {"variables: 6\nbounds: {lower: [0, -0, ~, ~, 2, 0], upper: [-1, 0, -3, ~, 2, 0]}", NULL},
    {"variables: [RHS, NAME, '1', '1e5', $a, '*b', BOUND, 'null', '<<', file, é]\nname: a  b\n"
     "objective: {quadratic: {diagonal: 1}}\nbounds: {upper: {file: 1}}\n"
     "constraints: [{names: [COST, RHS, \"'MARKER'\", '2'], matrix: [{'<<': 1}, {file: 2}, "
     "{$a: 3}, {}], lower: 1}]",
     NULL},
    {ROW("lower: -.inf"), NULL},
    {ROW("lower: -0"), NULL},
    {ROW("lower: 0.1, upper: 0.3"), NULL},
    {ROW("lower: -1e15, upper: 1e-9"), NULL},
    {ROW("lower: 1e-9, upper: 1e15"), NULL},
    {"variables: [a b, c]\nobjective: {linear: [-0.0123456789, 2]}\n"
     "constraints: [{name: r 1, linear: 1, lower: 0.1, upper: 0.4}]",
     NULL},
    {ROW("lower: -0.5000000000000001, upper: 0.75"), "limits -0.5000000000000001 and 0.75"},
    {ROW("lower: 2, upper: 1"), "limits 2 and 1 of row 'r1'"},
    {ROW("lower: -9e19, upper: 9e19"), "row 'r1'"},
    {ROW("upper: 1e20"), "row 'r1'"},
    {ONE "bounds: {upper: 1e20}", "finite bound of 1e20 or more"},
    {ONE "objective: {constant: 1e25}", "constant"},
    {ONE "norm: {near: 1}", "near value and the weight of column 'a'"},
    {ONE "norm: {weights: 2}", "near value and the weight"},
    {ONE "objective: {abs: 1}", "auxiliary"},
    {ONE "name: \"two\\nlines\"", "the problem's name"},
    {"variables: [a long name]", "the name 'a long name'"},
    {"variables: [a b]\nobjective: {linear: 0.1234567890123456}", "the name 'a b'"},
    {"variables: [\" a\", \"\\\"\\\\\\t\\x7f\\x85\\u2028\\ufeff\\uffff#: \"]", "the name ' a'"},
};

/* The same for LP. */
static const char *const AWKWARD_FOR_LP[][2] = {
    {"variables: 0", NULL},
    {"variables: 3\nsense: max\nobjective: {linear: [-0, 1e300, 5e-324], constant: -0}", NULL},
    {"variables: 6\nbounds: {lower: [0, -0, ~, ~, 2, 0], upper: [-1, 0, -3, ~, 2, 0]}", NULL},
    {"variables: [end, '1', '1e5', inf, free, 'x[a,1]', a b, a-b, '%41', A, é, /, \"a\\nb\"]\n"
     "name: a  b\nobjective: {quadratic: {diagonal: 1}}\nbounds: {lower: -.inf}\n"
     "constraints: [{names: [obj, st, '2', 'a:b'], matrix: [{end: 1}, {A: 2}, {inf: 3}, {}], "
     "lower: 1, upper: 2}]",
     NULL},
    {"variables: [Constant, ONE_VAR_CONSTANT]\nbounds: {lower: 1, upper: 1}\n"
     "objective: {constant: 1e25}",
     NULL},
    {"variables: [Rgc, ~r_1, __dummy]\nbounds: {lower: 0, upper: 0}\n"
     "constraints: [{names: [c, d], matrix: [{Rgc: 1}, {~r_1: 1}], lower: 0, upper: 0}]",
     NULL},
    {"variables: ['%41', A]\nobjective: {quadratic: [[1, 5e-324], [5e-324, 0.1]]}", NULL},
    {ROW("lower: -.inf"), NULL},
    {ROW("lower: -0"), NULL},
    {ROW("lower: -0, upper: 0"), NULL},
    {ROW("lower: -0.5000000000000001, upper: 0.75"), NULL},
    {ROW("lower: -9e19, upper: 9e19"), NULL},
    {ROW("lower: 2, upper: 1"), "the limits of row 'r1'"},
    {ROW("upper: 1e20"), "the limits of row 'r1'"},
    {"variables: 2\nobjective: {quadratic: [[1e308, 1e308], [1e308, 1e308]]}", "twice an entry"},
    {ONE "bounds: {upper: 1e20}", "finite bound of 1e20 or more"},
    {ONE "norm: {near: 1}", "an LP file cannot hold the near value"},
    {ONE "objective: {abs: 1}", "auxiliary"},
    {ONE "digits: 9", "digits"},
    {ONE "name: \"two\\nlines\"", "the problem's name"},
    {"variables: [éééééééééééééééééééééééééééééééé]", "in 1 to 191 characters"},
};

static void assert_survives_or_is_refused(const char *const sample[2], mnqp_problem_format format)
{
    mnqp_problem *problem = problem_from_text(sample[0], NULL);
    assert_survives(problem, MNQP_PROBLEM_YAML);
    if (sample[1] == NULL) {
        assert_survives(problem, format);
    } else {
        mnqp_error error = {0};
        ck_assert(!survives(problem, format, &error));
        ASSERT_HOLDS(error.message, sample[1]);
    }
    mnqp_problem_free(problem);
}

START_TEST(awkward_models_survive_or_are_refused)
{
    assert_survives_or_is_refused(AWKWARD[_i], MNQP_PROBLEM_QPS);
}
END_TEST

START_TEST(awkward_models_survive_as_lp_or_are_refused)
{
    assert_survives_or_is_refused(AWKWARD_FOR_LP[_i], MNQP_PROBLEM_LP);
}
END_TEST

START_TEST(a_name_too_long_for_a_simple_key_survives)
{
    char name[2000] = {0}, text[2100];
    memset(name, 'n', sizeof name - 1);
    snprintf(text, sizeof text, "variables: [%s]\nconstraints: [{abs: 1, linear: 2, upper: 1}]",
             name);
    mnqp_problem *problem = problem_from_text(text, NULL);
    assert_survives(problem, MNQP_PROBLEM_YAML);
    mnqp_problem_free(problem);
}
END_TEST

START_TEST(the_comparison_sees_a_change_of_one_bit)
{
    mnqp_problem *first = problem_from_text(ROW("lower: 0"), NULL);
    mnqp_problem *second = problem_from_text(ROW("lower: -0"), NULL);
    ck_assert(!same_model(first, second));
    second->numbers.row_lower[0] = 0;
    ck_assert(same_model(first, second));
    second->numbers.a.value[0] = nextafter(1, 2);
    ck_assert(!same_model(first, second));
    mnqp_problem_free(first);
    mnqp_problem_free(second);
}
END_TEST

START_TEST(random_ranges_are_exact_or_refused)
{
    random_stream random = {7};
    mnqp_problem *problem = problem_from_text(ROW("lower: 0"), NULL);
    int held = 0;
    for (int trial = 0; trial < 1000; trial++) {
        double first = ldexp(random_normal(&random), random_integer(&random, -3, 3));
        double second = ldexp(random_normal(&random), random_integer(&random, -3, 3));
        problem->numbers.row_lower[0] = fmin(first, second);
        problem->numbers.row_upper[0] = fmax(first, second);
        held += survives(problem, MNQP_PROBLEM_QPS, NULL);
    }
    ck_assert_int_gt(held, 850);
    mnqp_problem_free(problem);
}
END_TEST

START_TEST(every_sample_file_survives)
{
    glob_t files;
    ck_assert_int_eq(glob(SOURCE_ROOT "/data/*.yaml", 0, NULL, &files), 0);
    size_t examples = files.gl_pathc;
    ck_assert_int_eq(glob(SOURCE_ROOT "/tests/cases/mps/[!r]*ps", GLOB_APPEND, NULL, &files), 0);
    for (size_t k = 0; k < files.gl_pathc; k++) {
        mnqp_problem *problem = NULL;
        mnqp_error error = {0};
        ASSERT_OK(mnqp_problem_read(files.gl_pathv[k], NULL, &problem, &error), error);
        assert_survives(problem, MNQP_PROBLEM_YAML);
        ck_assert_msg(survives(problem, MNQP_PROBLEM_QPS, &error) || k < examples, "%s",
                      error.message);
        ck_assert_msg(survives(problem, MNQP_PROBLEM_LP, &error) || k < examples, "%s",
                      error.message);
        mnqp_problem_free(problem);
    }
    globfree(&files);
}
END_TEST

START_TEST(a_column_marked_as_auxiliary_is_refused)
{
    mnqp_problem *problem = problem_from_text(ONE, NULL);
    mnqp_error error = {0};
    ASSERT_OK(mnqp_problem_set_auxiliary(problem, 0, true, &error), error);
    ck_assert(!survives(problem, (mnqp_problem_format)_i, &error));
    ASSERT_HOLDS(error.message, "column 'a' is marked as auxiliary");
    mnqp_problem_free(problem);
}
END_TEST

START_TEST(a_failed_write_is_an_error)
{
    mnqp_problem *problem = problem_from_text(ROW("lower: 0"), NULL);
    char room[8];
    FILE *stream = fmemopen(room, sizeof room, "w");
    ck_assert_ptr_nonnull(stream);
    ck_assert_int_eq(mnqp_problem_write(problem, (mnqp_problem_format)_i, stream, NULL),
                     MNQP_ERROR_IO);
    (void)fclose(stream);
    mnqp_problem_free(problem);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("convert");
    TCase *tests = tcase_create("convert");
    tcase_set_timeout(tests, 60);
    tcase_add_loop_test(tests, awkward_models_survive_or_are_refused, 0, COUNT_OF(AWKWARD));
    tcase_add_loop_test(tests, awkward_models_survive_as_lp_or_are_refused, 0,
                        COUNT_OF(AWKWARD_FOR_LP));
    tcase_add_test(tests, a_name_too_long_for_a_simple_key_survives);
    tcase_add_test(tests, the_comparison_sees_a_change_of_one_bit);
    tcase_add_test(tests, random_ranges_are_exact_or_refused);
    tcase_add_test(tests, every_sample_file_survives);
    tcase_add_loop_test(tests, a_failed_write_is_an_error, MNQP_PROBLEM_QPS, MNQP_PROBLEM_LP + 1);
    tcase_add_loop_test(tests, a_column_marked_as_auxiliary_is_refused, MNQP_PROBLEM_QPS,
                        MNQP_PROBLEM_LP + 1);
    suite_add_tcase(suite, tests);
    return suite;
}
