/* The YAML reader: spellings that must give one model, and every refusal. */
#include <math.h>

#include "read/yaml/problem.h"
#include "support/reading.h"
#include "write/problem.h"

#define FOLDER SOURCE_ROOT "/tests/cases/yaml/"

static mnqp_code read_text(const char *text, mnqp_problem **problem, mnqp_error *error)
{
    return yaml_read_problem(text, strlen(text), FOLDER "p.yaml", NULL, problem, error);
}

static mnqp_problem *must_read(const char *text)
{
    mnqp_problem *problem = NULL;
    mnqp_error error = {0};
    ASSERT_OK(read_text(text, &problem, &error), error);
    return problem;
}

START_TEST(the_general_form_gives_its_numbers)
{
    mnqp_problem *problem = must_read("constraints:\n"
                                      "  - {linear: [1, 2], lower: 3}\n"
                                      "  - {name: r1, linear: {b: 5}, equals: 6}\n"
                                      "norm: {near: {a: 7}, weights: {b: 0}}\n"
                                      "bounds: {lower: {a: -1}, upper: 1e20}\n"
                                      "objective: {quadratic: [[-2, 1], [1, -4]], linear: [8, 9],\n"
                                      "            constant: 10}\n"
                                      "sense: maximize\nname: two words\nvariables: [a, b]\n");
    const program *numbers = &problem->numbers;
    ck_assert_str_eq(problem->name, "two words");
    ck_assert(problem->maximize && problem->constant == 10);
    ck_assert(numbers->rows == 2 && numbers->columns == 2);
    assert_same_values(numbers->a.value, (double[]){1, 2, 5}, 3);
    assert_same_values(numbers->q.value, (double[]){-2, 1, 1, -4}, 4);
    assert_same_values(numbers->cost, (double[]){8, 9}, 2);
    assert_same_values(numbers->lower, (double[]){-1, -INFINITY}, 2);
    assert_same_values(numbers->upper, (double[]){1e20, 1e20}, 2);
    assert_same_values(numbers->row_lower, (double[]){3, 6}, 2);
    assert_same_values(numbers->row_upper, (double[]){INFINITY, 6}, 2);
    assert_same_values(problem->near, (double[]){7, 0}, 2);
    assert_same_values(problem->weights, (double[]){1, 0}, 2);
    ck_assert_str_eq(mnqp_problem_row_name(problem, 0), "r1_2");
    ck_assert_str_eq(mnqp_problem_row_name(problem, 1), "r1");
    mnqp_problem_free(problem);
}
END_TEST

#define AB "variables: [a, b]\n"
#define QUADRATIC(matrix) AB "objective: {quadratic: " matrix "}"
#define LINEAR(vector) AB "objective: {linear: " vector "}"
#define NEAR(vector) AB "norm: {near: " vector "}"
#define ROWS(items) AB "constraints: [" items "]"
#define FULL_Q QUADRATIC("[[2, 1], [1, 4]]")
#define TWO_ROWS                                                                                   \
    ROWS("{name: first, linear: [1, 2], upper: 5}, {name: second, linear: [3, 4], upper: 6}")
#define PORTFOLIO "form: portfolio\n"

static const char *const SAME[][2] = {
    {FULL_Q, QUADRATIC("[{a: 2, b: 1}, {b: 4, a: 1}]")},
    {FULL_Q, QUADRATIC("{entries: [[a, a, 2], [b, a, 1], [b, b, 4]]}")},
    {FULL_Q, QUADRATIC("{entries: [[1, 1, 2], [1, 2, 1], [2, 1, 1], [2, 2, 4]]}")},
    {FULL_Q, QUADRATIC("{factor: [[1, 1], [1, 0], [0, 1], {b: 1}, [0, -1]]}")},
    {FULL_Q, QUADRATIC("{file: plain.csv}")},
    {FULL_Q, QUADRATIC("named.csv")},
    {FULL_Q, QUADRATIC("{file: symmetric.mtx}")},
    {FULL_Q, "{\"variables\":[\"a\",\"b\"],\n\t\"objective\":{\"quadratic\":[[2,1],[1,4.0]]}}"},
    {QUADRATIC("[[5, 6], [6, 17]]"), QUADRATIC("{factor: {file: plain.csv}}")},
    {QUADRATIC("[[3, 0], [0, 3]]"), QUADRATIC("{diagonal: 3}")},
    {QUADRATIC("[[0, 0], [0, 9]]"), QUADRATIC("{factor: {diagonal: {b: 3}}}")},
    {LINEAR("[3, -1]"), LINEAR("{b: -1, 1: 300%}")},
    {LINEAR("[3, -1]"), LINEAR("{file: column.csv}")},
    {LINEAR("[3, -1]"), LINEAR("row.csv")},
    {LINEAR("[2, 2]"), "format: 1\nform: general\n" LINEAR("!!float 2")},
    {"variables: [x1, x2]\nobjective: {linear: [-1, 3]}",
     "variables: 2\nobjective: {linear: row.csv}"},
    {"variables: [2, 1]\nobjective: {linear: [0, 5]}",
     "variables: [2, 1]\nobjective: {linear: {1: 5}}"},
    {"variables: [file]\nbounds: {lower: 1}", "variables: [file]\nbounds: {lower: {file: 1}}"},
    {AB "bounds: {upper: {a: 1}}", AB "bounds: {lower: -inf, upper: [1, null]}"},
    {AB "bounds: {upper: {a: 1}}", AB "bounds: {lower: \"-Infinity\", upper: infinite.csv}"},
    {NEAR("[3, -1]"), NEAR("column.csv")},
    {NEAR("[3, -1]"), NEAR("answer.json")},
    {NEAR("[3, -1]"), NEAR("{file: answer.csv}")},
    {NEAR("[3, -1]"), NEAR("answer.sol")},
    {TWO_ROWS, ROWS("{names: [first, second], matrix: [[1, 2], [3, 4]], upper: [5, 6]}")},
    {TWO_ROWS, ROWS("{matrix: {file: rows.csv}, upper: {second: 6, first: 5}}")},
    {TWO_ROWS, ROWS("{names: [first, second], upper: [5, 6], linear: {entries: "
                    "[[first, a, 1], [1, b, 2], [second, 1, 3], [2, 2, 4]]}}")},
    {ROWS("{name: c1, abs: {a: 1}, upper: 2}, {name: c2, abs: {b: 1}, upper: 2}"),
     ROWS("{name: c, abs: {diagonal: 1}, upper: 2}")},
    {ROWS("{linear: [1, 2], lower: 0}, {linear: [1, 2], lower: 0, upper: 3}"),
     ROWS("{linear: &row [1, 2], lower: &zero 0}, {linear: *row, lower: *zero, upper: 3}")},
    {ROWS("{linear: 1, lower: 0, upper: 1}, {linear: 1, lower: 0, upper: 3}"),
     ROWS("&base {linear: 1, lower: 0, upper: 1}, {<<: *base, upper: 3}")},
    {"variables: 3\nobjective: {quadratic: {diagonal: [2, 2, 5]}, linear: [1, 2, 0]}\n"
     "bounds: {lower: [0, 0, ~]}\n"
     "constraints: [{linear: [0, 0, 3], lower: 4}, {linear: [6, 7, 8], equals: 0}]",
     "form: blocks\nQ1: {diagonal: 2}\nQ2: [[5]]\nd1: [1, 2]\nA12: [[3]]\nb1: 4\n"
     "A21: [[6, 7]]\nA22: {entries: [[1, x3, 8]]}"},
    {AB "objective: {linear: {b: 2}}\nbounds: {lower: {a: 0}}", "form: blocks\nn1: 1\nd2: 2\n" AB},
    {AB "objective: {quadratic: [[4, 2], [2, 8]]}\nconstraints: [{name: budget, linear: 1, "
        "equals: 2}, {name: return, linear: [3, -1], lower: 1}]",
     PORTFOLIO "covariance: plain.csv\nmeans: {a: 3, b: -1}\nmin_return: 1\nbudget: 2"},
    {PORTFOLIO AB "returns: [[0.01, 0.025], [0.03, -0.015]]", PORTFOLIO "returns: utf16.txt"},
    {"form: bundle\nW: [[1, 0], [0, 1]]\nG: [[1, 2, 3], [4, 5, 6]]\nb: [0, 0, 0]\ndelta: 1",
     "form: bundle\nW: {diagonal: 1}\nG: [[1, 2, 3], {1: 4, 2: 5, 3: 6}]\ndelta: 1"},
};

START_TEST(spellings_agree)
{
    mnqp_problem *first = must_read(SAME[_i][0]), *second = must_read(SAME[_i][1]);
    ck_assert_msg(same_model(first, second), "another model: %s", SAME[_i][1]);
    mnqp_problem_free(first);
    mnqp_problem_free(second);
}
END_TEST

START_TEST(files_are_recorded_as_sources)
{
    mnqp_problem *problem = must_read(QUADRATIC("plain.csv") "\nnorm: {near: answer.json}");
    ck_assert_str_eq(mnqp_problem_source(problem, 0), FOLDER "plain.csv");
    ck_assert_str_eq(mnqp_problem_source(problem, 1), FOLDER "answer.json");
    ck_assert_ptr_null(mnqp_problem_source(problem, 2));
    mnqp_problem_free(problem);
}
END_TEST

static const char *const REFUSED[][2] = {
    {"# nothing\n", "the YAML document is empty"},
    {"[1, 2]", "1:1: the problem: expected a map"},
    {"variables: [a, b\nsense: max", "invalid YAML"},
    {"objective:\n\tlinear: 1", "indent with spaces"},
    {"a: 1\nb: \x01", "2:4: invalid YAML"},
    {AB "---\n" AB, "2:1: a second document"},
    {"variables: [\"a\\0\"]", "NUL"},
    {"variables: !!binary AA==", "unsupported tag"},
    {"variables: *none", "1:12: no earlier anchor"},
    {"variables: &a [*a]", "holds itself"},
    {"format: 2\nnew: 1", "1:9: format: expected 1, but found '2'"},
    {"form: cone", "expected general, blocks, portfolio, bundle or least-squares"},
    {"<<: {form: blocks}", "cannot come from a merge"},
    {"sense: max", "needs the key 'variables'"},
    {AB "sense: up", "2:8: sense: expected minimize"},
    {AB AB, "2:1: form general: the key 'variables' is repeated"},
    {AB "returns: r.csv", "2:1: form general: unknown key 'returns'"},
    {AB "bounds: {lower:0}", "a space must follow the colon"},
    {AB "bounds:", "found an empty value"},
    {"variables: [a, a]", "1:16: the variable 'a' is repeated"},
    {"variables: -1", "a count or a list of names"},
    {"variables: 20000001", "beyond the limit"},
    {LINEAR("[1]"), "2:21: linear: wrong length: the list has 1 value, for 2 variables"},
    {LINEAR("{c: 1}"), "2:22: linear: no variable is named 'c'"},
    {LINEAR("{3: 1}"), "there is no variable 3"},
    {LINEAR("{a: 1, a: 2}"), "2:28: linear: the variable 'a' is repeated"},
    {LINEAR("[1, .nan]"), "2:25: linear: NaN"},
    {LINEAR("[1, .inf]"), "must be finite"},
    {LINEAR("[1, 1e999]"), "too large"},
    {LINEAR("[1, 0x10]"), "expected a number, but found '0x10'"},
    {LINEAR("'1,5'"), "a decimal point"},
    {LINEAR("plain.csv"), "one row or one column"},
    {LINEAR("infinite.csv"), "infinite.csv:2: linear: the value must be finite"},
    {LINEAR("absent.csv"), "p.yaml:2:21: "},
    {"variables: [a, c]\nobjective: {linear: row.csv}", "row.csv:1: linear: 'b' is not the name"},
    {"variables: 3\nobjective: {quadratic: plain.csv}", "wrong length"},
    {AB "bounds: {lower: .inf}", "cannot be +infinity"},
    {AB "bounds: {upper: }", "an empty value"},
    {AB "norm: {weights: [1, -1]}", "2:21: weights: the value cannot be negative"},
    {AB "objective: {abs: {b: -1}}", "not convex: the objective rewards |b|"},
    {AB "regularize: {penalty: sum}", "needs the key 'alpha'"},
    {AB "auxiliary: {variables: 3}", "only 2 variables"},
    {QUADRATIC("2"), "expected a list of rows"},
    {QUADRATIC("[1, 2]"), "expected a row"},
    {QUADRATIC("[[1, 2]]"), "the matrix has 1 row, but needs 2"},
    {QUADRATIC("[[1, 2], [3, 4]]"),
     "2:29: quadratic is not symmetric: (a, b) is 2, but (b, a) is 3"},
    {QUADRATIC("{entries: [[a, b, 1], [b, a, 2]]}"), "2:35: quadratic is not symmetric"},
    {QUADRATIC("{entries: [[a, b, 1], [a, b, 1]]}"), "2:46: quadratic: the entry is repeated"},
    {"variables: 3\nobjective: {quadratic: {entries: [[1, 2, 1], [2, 1, 1], [1, 3, 1]]}}",
     "give each pair once, or both triangles"},
    {QUADRATIC("{entries: [[a, b]]}"), "[row, column, value]"},
    {QUADRATIC("{diagonal: 1, factor: [[1, 1]]}"), "but the map has 2"},
    {QUADRATIC("{factor: [[1e200, 0]]}"), "is not finite"},
    {ROWS("{linear: 1, lower: 0, uper: 4}"), "2:37: constraint: unknown key 'uper'"},
    {ROWS("{linear: 1}"), "needs 'lower', 'upper' or 'equals'"},
    {ROWS("{lower: 1}"), "needs 'linear', 'matrix' or 'abs'"},
    {ROWS("{linear: 1, lower: 0, equals: 1}"), "both 'lower' and 'equals'"},
    {ROWS("{name: c, linear: 1, lower: 0}, {name: c, linear: 1, lower: 0}"), "'c' is repeated"},
    {ROWS("{matrix: [[1, 2], [3, 4]], lower: [1]}"), "has 1 value, for 2 rows"},
    {ROWS("{matrix: [[1, 2], [3, 4]], equals: {1: 0}}"), "the row '2' has no value"},
    {ROWS("{abs: [1, -1], upper: 1}"), "not convex: |b| has a negative weight"},
    {ROWS("{abs: 1, lower: 1}"), "not convex: |a| has a positive weight"},
    {ROWS("{abs: 1, equals: 1}"), "not convex"},
    {"form: blocks\nd1: 1", "nothing shows the length of x1"},
    {"form: blocks\nd1: [1]\nA11: [[1, 2]]", "3:7: A11: wrong length"},
    {"form: blocks\nd1: [1]\nd2: [1]\nvariables: 3", "the blocks have 1 and 1"},
    {PORTFOLIO, "either 'returns' or 'covariance'"},
    {PORTFOLIO "returns: [[1, 2]]", "at least two periods"},
    {PORTFOLIO "covariance: [[1]]\nmin_return: 1", "needs the key 'means'"},
    {PORTFOLIO "covariance: named.csv\nmeans: {a: 1}", "the variable 'b' has no value"},
    {PORTFOLIO "covariance: {diagonal: 1}", "no assets"},
    {PORTFOLIO "returns: utf16.txt\nrepair: clip", "only a 'covariance'"},
    {"form: bundle\nW: [[1]]\nG: [[1]]", "needs the key 'delta'"},
    {"form: bundle\nW: [[-1]]\nG: [[1]]\ndelta: 1", "2:4: W is not positive definite"},
    {"form: bundle\nW: [[1]]\nG: [[1], [2]]\ndelta: 1", "G: wrong length"},
    {"form: bundle\nW: {entries: [[99999, 1, 1]]}\nG: [[1]]\ndelta: 1", "no dimension 99999"},
};

static void assert_refused(const char *text, const char *cause)
{
    mnqp_problem *problem = NULL;
    mnqp_error error = {0};
    mnqp_code code = read_text(text, &problem, &error);
    ck_assert_msg(code != MNQP_OK && code == error.code && problem == NULL, "accepted: %.200s",
                  text);
    ASSERT_HOLDS(error.message, cause);
    ck_assert_int_eq(read_text(text, &problem, NULL), code);
}

START_TEST(a_bad_problem_is_refused_with_its_place_and_cause)
{
    assert_refused(REFUSED[_i][0], REFUSED[_i][1]);
}
END_TEST

enum { BIG_TEXT = 200000 };

START_TEST(deep_nesting_is_refused)
{
    static char text[BIG_TEXT];
    memset(text, '[', sizeof text - 1);
    assert_refused(text, "1:33: nesting is beyond the limit of 32 levels");

    int used = snprintf(text, sizeof text, "- &a0 []\n");
    for (int k = 1; k < 40; k++) {
        used += snprintf(text + used, 64, "- &a%d [*a%d]\n", k, k - 1);
    }
    assert_refused(text, "nesting is beyond the limit");
}
END_TEST

START_TEST(aliases_that_multiply_are_refused)
{
    static char text[BIG_TEXT];
    int used = snprintf(text, sizeof text, "- &a0 [1]\n");
    for (int k = 1; k < 30; k++) {
        used += snprintf(text + used, 64, "- &a%d [*a%d, *a%d, *a%d]\n", k, k - 1, k - 1, k - 1);
    }
    assert_refused(text, "aliases expand beyond the limit");
}
END_TEST

START_TEST(full_rows_that_multiply_are_refused)
{
    static char text[BIG_TEXT];
    int used = snprintf(text, sizeof text, "variables: 50000\nconstraints:\n");
    for (int k = 0; k < 5000; k++) {
        used += snprintf(text + used, 32, "- {linear: 1, lower: 0}\n");
    }
    assert_refused(text, "beyond the limit of 200000000 entries");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("yaml");
    TCase *tests = tcase_create("yaml");
    tcase_set_timeout(tests, 60);
    tcase_add_test(tests, the_general_form_gives_its_numbers);
    tcase_add_loop_test(tests, spellings_agree, 0, COUNT_OF(SAME));
    tcase_add_test(tests, files_are_recorded_as_sources);
    tcase_add_loop_test(tests, a_bad_problem_is_refused_with_its_place_and_cause, 0,
                        COUNT_OF(REFUSED));
    tcase_add_test(tests, deep_nesting_is_refused);
    tcase_add_test(tests, aliases_that_multiply_are_refused);
    tcase_add_test(tests, full_rows_that_multiply_are_refused);
    suite_add_tcase(suite, tests);
    return suite;
}
