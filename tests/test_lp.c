/* The LP reader beyond tests/cases/lp: spellings, warnings, and errors with their lines. */
#include "base/limits.h"
#include "support/reading.h"
#include "write/problem.h"

#define ROWS(rows) "min\n x + y\nst\n" rows "\nend\n"
#define BOUNDS(bounds) ROWS("bounds\n" bounds)
#define OBJECTIVE(terms) "min\n" terms "\nend\n"

/* Two texts of one problem, and the warning that the first gives. */
static const char *const SAME[][3] = {
    {"MINIMISE x+y\rSubject  To\rx>=1\rEND", ROWS("r1: x >= 1"), NULL},
    {ROWS("x + - 2 y - - x == + - 3"), ROWS("2 x - 2 y = -3"), NULL},
    {ROWS("a: x >= 1 b : y <= 2"), ROWS("a: x >= 1\nb: y <= 2"), NULL},
    {ROWS("5 >= x + 1 >= 2"), ROWS("1 <= x <= 4"), NULL},
    {ROWS("-inf <= x\n <= 4"), ROWS("x <= 4"), NULL},
    {ROWS("a: 1 <= 2\nb: x >= 0"), ROWS("a: <= 1\nb: x >= 0"), NULL},
    {ROWS("x >= 1\nr1: y >= 1"), ROWS("r1_2: x >= 1\nr1: y >= 1"), NULL},
    {ROWS("c: x + 2 Constant >= 3\nbounds\nConstant = 1"), ROWS("c: x >= 1"), NULL},
    {ROWS("c: x + Rgc = 3"), ROWS("c: x <= 3"), NULL},
    {BOUNDS("4 >= x >= -1e30\n2 = y"), BOUNDS("x free\nx <= 4\ny = 2"), NULL},
    {"\\ Names are percent-encoded\n" OBJECTIVE("%78 + a%"), OBJECTIVE("x + a%"), NULL},
    {BOUNDS("z >= 0"), OBJECTIVE("x + y + 0 z"), "t:5: the variable 'z' is in neither"},
    {BOUNDS("x <= -1"), BOUNDS("0 <= x <= -1"), "t:5: the variable 'x' has a negative upper"},
    {OBJECTIVE("x") "max y\nend", OBJECTIVE("x"), "t:4: the word 'max' and all that follows"},
    {OBJECTIVE("x²"), OBJECTIVE("1 x²"), "t:2: the word 'x²' is read as a name"},
    {ROWS("0.1 x + y + 0.2 x + 0.1 >= 0.4"), ROWS("0.3 x + y >= 0.3"), NULL},
    {OBJECTIVE("0.1 x + 0.2 x + [ 0.1 x * y + 0.2 y * x ] / 2"),
     OBJECTIVE("0.3 x + [ 0.3 x * y ] / 2"), NULL},
    {"min x + y st c: x >= 1 bounds -1 <= y end", ROWS("c: x >= 1\nbounds\ny >= -1"), NULL},
    {"min x + y + 0 subject to x >= 1 gen end", ROWS("x >= 1"), NULL},
    {"Minimize: x + y\nSubject To:\nx >= 1\nend", ROWS("x >= 1"), NULL},
    {"min\n st: x + y\ns.t.: x >= 1\nend", ROWS("x >= 1"), NULL},
    {BOUNDS("x <= 3 -1 <= y <= 4 x >= 1"), BOUNDS("1 <= x <= 3\n-1 <= y <= 4"), NULL},
    {"\\ Names are percent-encoded\n" ROWS("%31: x >= 1\n%32nd: y >= 1\na%2Db: x <= 2"),
     ROWS("1: x >= 1\n2nd: y >= 1\na-b: x <= 2"), NULL},
    {OBJECTIVE("2 bin\ngen\nbin"), OBJECTIVE("2 bin"), "t:4: the word 'bin' is a variable"},
};

START_TEST(spellings_give_the_same_problem)
{
    char log[LOG_SIZE];
    mnqp_options *options = logging_options(log);
    mnqp_problem *first = problem_from_text(SAME[_i][0], options);
    mnqp_problem *second = problem_from_text(SAME[_i][1], NULL);
    ck_assert_msg(same_model(first, second), "%s", SAME[_i][0]);
    assert_warning(log, SAME[_i][2]);
    mnqp_problem_free(first);
    mnqp_problem_free(second);
    mnqp_options_free(options);
}
END_TEST

/* What is typed, and what the warning must say; NULL for names that writers make. */
static const char *const TYPED[][2] = {
    {ROWS("3 (x + y) <= 1"), "t:4: the word '(x' is read as a name, since brackets"},
    {ROWS("3(x) <= 1"), "'(x)' is read as a name, since brackets"},
    {ROWS("x/2 <= 1\nx/2 - y >= 0"), "t:4: the word 'x/2' is read as a name, not as a quotient"},
    {ROWS("z/2 <= 1"), "'z/2'"},
    {ROWS("x/y <= 1"), "'x/y'"},
    {OBJECTIVE("x + y;"), "t:2: the word 'y;' is read as a name, its last character"},
    {OBJECTIVE("x + y.\nst\nx + y >= 1"), "'y.'"},
    {ROWS("|x - y| <= 1"), "'|x' is read as a name, not as an absolute value"},
    {ROWS("ABS(x) <= 1"), "'ABS(x)' is read as a name, not as an absolute value"},
    {ROWS("max(x,y) <= 1"), "'max(x,y)' is read as a name, since an LP file has no functions"},
    {ROWS("x,y >= 1\nx,y <= 4"), "'x,y' is read as a name, not as a list"},
    {ROWS("2\u00d7x >= 1"), "not as a product"},
    {ROWS("z[1] >= 1\nz[1]&y >= 1"), "t:5: the word 'z[1]&y'"},
    {ROWS("t-1 + t-2 >= 1"), "t:4: the word 't-1' is read as a difference"},
    {ROWS("x + x-2 >= 1"), "'x-2' is read as a difference"},
    {ROWS("north-east + x >= 1\nnorth-east <= 4"), "'north-east' is read as a difference"},
    {ROWS("Bounds:\n x >= -1"), "t:4: the word 'Bounds' has a colon"},
    {ROWS("bounds: x >= -1"), "'bounds' has a colon"},
    {ROWS("1. x >= 1\n2. y >= 1"), "t:5: the number '2.' is read as a coefficient"},
    {ROWS("x-1 >= 0\nx-y >= 0\nx-2y <= 9"), NULL},
    {ROWS("bound: x + y <= 1"), NULL},
    {ROWS("f(a,b) + Egg,Raw + km/h + x' + x_1 + x.1 >= 1"), NULL},
    {ROWS("f(x) + q/2 >= 1\nf(x) - q/2 <= 3"), NULL},
};

START_TEST(a_formula_that_is_read_as_names_gets_a_warning)
{
    char log[LOG_SIZE];
    mnqp_options *options = logging_options(log);
    mnqp_problem_free(problem_from_text(TYPED[_i][0], options));
    assert_warning(log, TYPED[_i][1]);
    mnqp_options_free(options);
}
END_TEST

/* Each has a third column that only looks like a helper. */
static const char *const UNFOLDED[] = {
    ROWS("c: x + 2 Rgc = 3"),
    ROWS("c: x + ~r_ = 3"),
    ROWS("c: x + ~r_1a = 3"),
    ROWS("x + Rgr1 = 3"),
    ROWS("c: x + Rgc = 3\nbounds\n2 <= Rgc <= 1"),
    ROWS("c: x + Rgc = 3\ngen\nRgc"),
    "min\n x + y + [ Rgc ^ 2 ] / 2\nst\nc: x + Rgc = 3\nend",
    ROWS("x + Constant >= 3\nbounds\nConstant = 2"),
    ROWS("x + Constant >= 3\nbounds\nConstant <= 1"),
    ROWS("_dummy: x + __dummy = 0"),
    ROWS("_dummy: __dummy = 1"),
    ROWS("c_e_ONE_VAR_CONSTANT: ONE_VAR_CONSTANT >= 1"),
};

START_TEST(a_lookalike_stays_a_variable)
{
    mnqp_options *options = mnqp_options_new();
    ck_assert_int_eq(mnqp_options_set(options, "relax", "true", NULL), MNQP_OK);
    mnqp_problem *problem = problem_from_text(UNFOLDED[_i], options);
    ck_assert_int_eq(mnqp_problem_columns(problem), 3);
    ck_assert_int_eq(mnqp_problem_rows(problem), 1);
    mnqp_problem_free(problem);
    mnqp_options_free(options);
}
END_TEST

static const char *const REFUSED[][2] = {
    {"\\ nothing\nobj: x\n", "t:2: expected Minimize or Maximize, not the label 'obj'"},
    {"\\ a comment\nmax: 3 x;\n", "lp_solve"},
    {"// a comment\nmax: 3 x;\n", "lp_solve"},
    {"Minimize multi-objectives\n a: Priority=2\n", "t:1: multi-objectives"},
    {"min\n x\nst\n x >= 1\n\n", "t:4: the file ends without End"},
    {OBJECTIVE("x y"), "t:2: expected a sign or the line Subject To, not 'y'"},
    {OBJECTIVE("x +"), "t:3: expected a variable, not the section word 'end'"},
    {OBJECTIVE("2 * x"), "t:2: expected a sign"},
    {OBJECTIVE("x + 3/4"), "not '/'"},
    {OBJECTIVE("2,5x"), "t:2: '2,5' has a comma"},
    {OBJECTIVE("1.2.3 x"), "not '.3'"},
    {OBJECTIVE("\u2212x"), "typographic sign"},
    {OBJECTIVE("2\u00a0x"), "no-break"},
    {OBJECTIVE("x[1 + y"), "has a [ that its line does not close"},
    {OBJECTIVE("1e999 x"), "t:2: '1e999' is infinite"},
    {OBJECTIVE("x + inf"), "'inf' is infinite"},
    {OBJECTIVE("1e308 x + 1e308 x"), "a sum overflows: the cost of column 'x'"},
    {OBJECTIVE("x ^ 2"), "t:2: a quadratic term may stand only"},
    {OBJECTIVE("[ x ^ 3 ] / 2"), "not '3'"},
    {OBJECTIVE("[ x ^ 2 + y ] / 2"), "expected a quadratic term"},
    {OBJECTIVE("[ x * y * z ] / 2"), "expected a sign or ]"},
    {OBJECTIVE("[ x ^ 2 ] / 4"), "t:2: the quadratic part"},
    {OBJECTIVE("3 [ x ^ 2 ] / 2"), "not '['"},
    {ROWS("c: x >= 1\nc: y >= 1"), "t:5: row 'c' is declared twice"},
    {ROWS("x >= y"), "t:4: expected a number on the right side, not 'y'"},
    {ROWS("x >= 1 + 2"), "t:4: expected the row to end"},
    {ROWS("x >= 1\n<= 2"), "t:5: expected a label or a term"},
    {ROWS("2 <= x"), "the range's second comparison"},
    {ROWS("1 <= x >= 2"), "t:4: two comparisons"},
    {ROWS("0 <= 2\nx <= 4"), "t:4: this row of two numbers"},
    {ROWS("x = 1e30"), "t:4: the lower limit +inf"},
    {ROWS("x >= 1\nUser Cuts"), "t:5: the section User Cuts"},
    {ROWS("PWLObj\n x: (0, 1)"), "t:4: the section PWLObj"},
    {BOUNDS("x <= -inf"), "t:5: the upper limit -inf"},
    {BOUNDS("2 x <= 3"), "t:5: expected a bound"},
    {BOUNDS("x + y <= 3"), "t:5: expected a comparison or the word free"},
    {BOUNDS("x <= 3y <= 4"), "t:5: expected the bound to end here, not 'y'"},
    {BOUNDS("x <= 3 y"), "expected a comparison"},
    {BOUNDS("x <= 3 - 1 <= y"), "t:5: expected the bound to end here"},
    {BOUNDS("0 <= x y <= 4"), "t:5: expected the bound to end here"},
    {BOUNDS("x-1 <= 4"), "t:5: 'x-1' is no name"},
    {BOUNDS("x, y >= 1"), "'x,' on line 5 is read as a name"},
    {ROWS("(x + y) * 2 <= 1"), "'(x' on line 4 is read as a name, since brackets"},
    {ROWS("Bounds:\nx free"), "'Bounds' on line 4 has a colon"},
    {ROWS("s: S1:: x:1 y:2"), "t:4: 'S1' begins a special ordered set (SOS)"},
    {ROWS("int\n\n y"), "t:6: 'y' is an integer variable"},
    {"\\ Names are percent-encoded\n" OBJECTIVE("%78 + x"), "'x' is spelled in two ways"},
    {"\\ Names are percent-encoded\n" OBJECTIVE("a%00"), "do not spell UTF-8"},
    {"\\ Names are percent-encoded\n" OBJECTIVE("a%FF"), "do not spell UTF-8"},
};

static void assert_refused(const char *text, const char *message)
{
    mnqp_problem *problem = NULL;
    mnqp_error error = {0};
    ck_assert_msg(mnqp_problem_parse(text, strlen(text), "t", NULL, &problem, &error) ==
                      MNQP_ERROR_INPUT,
                  "no error for '%s'", message);
    ck_assert_ptr_null(problem);
    ASSERT_HOLDS(error.message, message);
}

START_TEST(refuses_with_line_and_cause)
{
    assert_refused(REFUSED[_i][0], REFUSED[_i][1]);
}
END_TEST

/* JuMP puts a whole objective on one line, so the limit is on a name. */
START_TEST(a_line_may_be_long_but_not_a_name)
{
    size_t length = 2 * MOST_LINE_BYTES;
    char *text = calloc(length + 1, 1);
    ck_assert_ptr_nonnull(text);
    memset(text, 'x', length);
    memset(stpcpy(text, "min"), ' ', 1);
    (void)stpcpy(text + length - 4, "\nend");
    assert_refused(text, "longer than the limit");
    for (size_t k = 4; k < length - 4; k += 2) {
        text[k] = '+';
    }
    mnqp_problem *problem = problem_from_text(text, NULL);
    ck_assert_double_eq(mnqp_problem_data(problem, MNQP_COST)[0], (double)MOST_LINE_BYTES - 4);
    mnqp_problem_free(problem);
    free(text);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("lp");
    TCase *tests = tcase_create("lp");
    tcase_set_timeout(tests, 60);
    tcase_add_loop_test(tests, spellings_give_the_same_problem, 0, COUNT_OF(SAME));
    tcase_add_loop_test(tests, a_formula_that_is_read_as_names_gets_a_warning, 0, COUNT_OF(TYPED));
    tcase_add_loop_test(tests, a_lookalike_stays_a_variable, 0, COUNT_OF(UNFOLDED));
    tcase_add_loop_test(tests, refuses_with_line_and_cause, 0, COUNT_OF(REFUSED));
    tcase_add_test(tests, a_line_may_be_long_but_not_a_name);
    suite_add_tcase(suite, tests);
    return suite;
}
