/* The rules of the MPS reader that the sample files leave out, and its messages. */
#include "base/limits.h"
#include "model/problem.h"
#include "support/reading.h"

#include <math.h>

/* Seven lines, with the columns x and y and the row r. */
#define START "NAME\nROWS\n N c\n L r\nCOLUMNS\n x c 1 r 2\n y r 3\n"
#define END "ENDATA\n"

static const char *const REFUSED[][2] = {
    {START " x r 1\n" END, "t:8: column 'x' has two entries in row 'r'"},
    {START " y r 0\n" END, "t:8: column 'y' has two entries"},
    {START " x c 1\n" END, "t:8: column 'x' has two entries in row 'c'"},
    {START " z r inf\n" END, "t:8: the coefficient 'inf' is infinite"},
    {START " z r 1e999\n" END, "infinite"},
    {START " z r nan\n" END, "'nan' is not a number"},
    {START " z r 0x10\n" END, "'0x10' is not a number"},
    {START " z r\302\2401\n" END, "the line holds a no-break space"},
    {"NAME a IEEE\nROWS\n N c\nCOLUMNS\n x c M+b000000000\n" END, "Clp's IEEE encoding"},
    {START " z r\n" END, "t:8: a record of COLUMNS needs"},
    {START " m 'MARKER' 'SOSORG'\n" END, "'SOSORG' is not supported"},
    {START "FROBNICATE now\n" END, "(the line is 'FROBNICATE now')"},
    {START "RHS\n s r 1\n s r 2\n" END, "t:10: row 'r' has two different right-hand sides"},
    {START "RANGES\n r 1 r 2\n" END, "row 'r' has two different ranges"},
    {START "RHS\n s c 1e30\n" END, "constant of the objective"},
    {START "RHS\n s r -inf\n" END, "cannot have the right-hand side -inf"},
    {START "RANGES\n s r 1\nRHS\n s r inf\n" END, "t:9: row 'r' has a range"},
    {START "BOUNDS\n LO b x inf\n" END, "lower bound +inf"},
    {START "BOUNDS\n XX b x 1\n" END, "'XX' is not a bound type"},
    {START "BOUNDS\n SI b x 1\n" END, "semi-continuous"},
    {START "BOUNDS\n UP x\n" END, "needs a set name, a column and a value"},
    {START "BOUNDS\n MI b x foo\n" END, "'foo' is not a number"},
    {START "QUADOBJ\n x y 1\n y x 2\n" END, "t:9: QUADOBJ is not symmetric"},
    {START "QUADOBJ\n x y 1\n y x 0\n" END, "t:10: QUADOBJ is not symmetric"},
    {START "QUADOBJ\n x y 1\n y x 1\n x z 1\n" END, "t:11: QUADOBJ mixes"},
    {START "QUADOBJ\n x x 1e308\n x x 1e308\n" END, "infinite"},
    {START "QUADOBJ\n x x 1\nQMATRIX\n" END, "t:10: QMATRIX is a second"},
    {START "QSECTION r\n x x 1\n" END, "QSECTION names 'r'"},
    {START END "QCMATRIX r\n", "QCMATRIX stands after ENDATA"},
    {START "SETS\n" END, "section SETS"},
    {START "GENCONS\n" END, "section GENCONS"},
    {START "PWLOBJ\n" END, "section PWLOBJ"},
    {START "LAZYCONS\n" END, "section LAZYCONS"},
    {START "USERCUTS\n" END, "section USERCUTS"},
    {START "DELAYEDROWS\n" END, "section DELAYEDROWS"},
    {START "MODELCUTS\n" END, "section MODELCUTS"},
    {START "ROWS\n" END, "ROWS has appeared before, on line 2"},
    {START "OBJNAME c\n" END, "OBJNAME must come before COLUMNS"},
    {"OBJSENSE\n UP\n" START END, "t:2: OBJSENSE must be"},
    {"OBJSENSE\n" START END, "OBJSENSE is not followed"},
    {"OBJSENSE MAX\n MIN\n" START END, "second value"},
    {"OBJNAME r\n" START END, "t:1: OBJNAME names 'r'"},
    {"ROWS\n N a\n E a\nCOLUMNS\n" END, "t:3: row 'a' is declared twice"},
    {"ROWS\n Q a\nCOLUMNS\n" END, "row type 'Q'"},
    {"ROWS\n N a\nRHS\n" END, "COLUMNS must come before RHS"},
    /* The fixed reading gets further, and does not cut a number short. */
    {"ROWS\n N  a b\nCOLUMNS\n    x         a b       1.234567890123\n" END,
     "t:4: '23' stands outside"},
    {"", "t: the file is empty"},
    {"* nothing\n", "only comments"},
    {"var x >= 0;\nminimize c: x;\n", "MathProg"},
    {"{\"format\":1,\"name\":\"\",\"status\":\"optimal\"}\n", "an answer written by mnqp"},
    {"Dear reader\n", "neither a QPS/MPS or LP file nor a YAML problem; it begins 'Dear reader'"},
};

START_TEST(refuses_with_line_and_cause)
{
    const char *text = REFUSED[_i][0];
    mnqp_problem *problem = NULL;
    mnqp_error error;
    ck_assert_int_eq(mnqp_problem_parse(text, strlen(text), "t", NULL, &problem, &error),
                     MNQP_ERROR_INPUT);
    ck_assert_ptr_null(problem);
    ASSERT_HOLDS(error.message, REFUSED[_i][1]);
}
END_TEST

static const struct {
    const char *records;
    double lower, upper;
    const char *warning;
} BOUNDS[] = {
    {" FR x 0\n", -INFINITY, INFINITY, NULL},
    {" MI y x\n", -INFINITY, INFINITY, NULL},
    {" UP b y 1\n UP x 4\n", 0, 4, NULL},
    {" UP b x 1e19\n LO b x -1e20\n", -INFINITY, 1e19, NULL},
    {" UP b x -1\n LO b x -3\n", -3, -1, NULL},
    {" UP b x -1\n", -INFINITY, -1, "t:9: column 'x' has a negative upper bound"},
    {" UP b x -1\n UP b x 2\n", 0, 2, "t:10: a bound of column 'x' is stated again"},
    {" UP b x 2\n BV other x\n UP other z 1\n", 0, 2, "set 'other' is skipped"},
    {" BV b x\n", 0, 1, NULL},
    {" LI b x -2\n UI b x 7 $ remark\n", -2, 7, NULL},
};

START_TEST(reads_bounds)
{
    char text[256];
    char log[LOG_SIZE];
    (void)snprintf(text, sizeof text, START "BOUNDS\n%s" END, BOUNDS[_i].records);
    mnqp_options *options = logging_options(log);
    ck_assert_int_eq(mnqp_options_set(options, "relax", "true", NULL), MNQP_OK);
    mnqp_problem *problem = problem_from_text(text, options);
    ck_assert_int_eq(problem->numbers.columns, 2);
    ck_assert(problem->relaxed);
    ck_assert_double_eq(problem->numbers.lower[0], BOUNDS[_i].lower);
    ck_assert_double_eq(problem->numbers.upper[0], BOUNDS[_i].upper);
    if (BOUNDS[_i].warning == NULL) {
        ck_assert_str_eq(log, "");
    } else {
        ASSERT_HOLDS(log, BOUNDS[_i].warning);
    }
    mnqp_problem_free(problem);
    mnqp_options_free(options);
}
END_TEST

START_TEST(a_relaxed_marked_column_is_binary_unless_bounded)
{
    mnqp_options *options = mnqp_options_new();
    ck_assert_int_eq(mnqp_options_set(options, "relax", "true", NULL), MNQP_OK);
    mnqp_problem *problem =
        problem_from_text("ROWS\n N  the cost\nCOLUMNS\n"
                          "    m 1       'MARKER'                 'INTORG'\n"
                          "    a         the cost            1.\n"
                          "    b         the cost            1.   $ a remark of several words\n"
                          "    m 2       'MARKER'                 'INTEND'\n"
                          "    c         the cost            1.\n"
                          "BOUNDS\n LO           b                   2.\n" END,
                          options);
    assert_same_values(problem->numbers.upper, (double[]){1, INFINITY, INFINITY}, 3);
    assert_same_values(problem->numbers.lower, (double[]){0, 2, 0}, 3);
    mnqp_problem_free(problem);
    mnqp_options_free(options);
}
END_TEST

START_TEST(reads_infinite_ranges_and_sections_in_any_order)
{
    mnqp_problem *problem = problem_from_text(
        "OBJSEN max\nNAME two words \nROWS\n N c\n E e\n L l\n G g\nCOLUMNS\n x e 1e30\n"
        "QSECTION\n x x -2\nRANGES\n c 5 e -inf\n l inf g 0\nRHS\n e 3 l 1e20\n e 3 g 4\n" END,
        NULL);
    ck_assert(mnqp_problem_maximizes(problem));
    ck_assert_str_eq(mnqp_problem_name(problem), "two words");
    assert_same_values(problem->numbers.row_lower, (double[]){-INFINITY, -INFINITY, 4}, 3);
    assert_same_values(problem->numbers.row_upper, (double[]){3, INFINITY, 4}, 3);
    ck_assert_double_eq(csc_entry(&problem->numbers.a, 0, 0), 1e30);
    ck_assert_double_eq(csc_entry(&problem->numbers.q, 0, 0), -2);
    mnqp_problem_free(problem);
}
END_TEST

START_TEST(objsense_overrules_the_sense_comment)
{
    char log[LOG_SIZE];
    mnqp_options *options = logging_options(log);
    mnqp_problem *problem = problem_from_text("*SENSE:Maximize\nOBJSENSE MIN\n" START END, options);
    ck_assert(!mnqp_problem_maximizes(problem));
    ck_assert_str_eq(log, "");
    mnqp_problem_free(problem);
    mnqp_options_free(options);
}
END_TEST

/* In Latin-1, in UTF-8 padded by characters, and in UTF-8 padded by bytes with CR line ends. */
static const char *const ACCENTED[] = {
    "ROWS\n N  c\nCOLUMNS\n    \xe9t\xe9 1     c         7\n" END,
    "ROWS\n N  c\nCOLUMNS\n    \xc3\xa9t\xc3\xa9 1     c         7.0000000000\n" END,
    "ROWS\r N  c\rCOLUMNS\r    \xc3\xa9t\xc3\xa9 1   c         7.0000000000\rENDATA\r",
};

START_TEST(fixed_fields_survive_accents)
{
    mnqp_problem *problem = problem_from_text(ACCENTED[_i], NULL);
    ck_assert_str_eq(mnqp_problem_column_name(problem, 0), "\xc3\xa9t\xc3\xa9 1");
    ck_assert_double_eq(problem->numbers.cost[0], 7);
    mnqp_problem_free(problem);
}
END_TEST

START_TEST(the_limit_on_a_line_is_exact)
{
    static char text[MOST_LINE_BYTES + 100];
    for (int excess = 0; excess <= 1; excess++) {
        int digits = (int)(MOST_LINE_BYTES - strlen("  c 1")) + excess;
        (void)snprintf(text, sizeof text, "ROWS\n N c\nCOLUMNS\n %0*d c 1\n" END, digits, 0);
        mnqp_problem *problem = NULL;
        mnqp_error error = {0};
        mnqp_code code = mnqp_problem_parse(text, strlen(text), "t", NULL, &problem, &error);
        ck_assert_int_eq(code, excess == 0 ? MNQP_OK : MNQP_ERROR_INPUT);
        ck_assert_str_eq(error.message,
                         excess == 0 ? ""
                                     : "t:4: the line is longer than the limit of 1048576 bytes");
        mnqp_problem_free(problem);
    }
}
END_TEST

#define GLPK "* Problem:    p\n* Class:      LP\n* Format:     Free MPS\n*\n"
#define LP_SOLVE "*<meta creator='lp_solve v5.5'>\n"
#define CONSTANT "RHS\n s c 100\n"

static const struct {
    const char *text, *option, *value;
    bool maximize;
    double constant;
    const char *warning; /* NULL for none at all */
} OBJECTIVES[] = {
    {GLPK START END, "sense", "auto", false, 0, "t:2: the banner is that of 'GLPK'"},
    {GLPK START END, "sense", "max", true, 0, NULL},
    {GLPK START END, "sense", "min", false, 0, NULL},
    {GLPK "OBJSENSE MAX\n" START END, "sense", "auto", true, 0, NULL},
    {"OBJSENSE MAX\n" START END, "sense", "minimize", false, 0, NULL},
    {GLPK START CONSTANT END, "sense", "min", false, -100, "--constant-sign plus"},
    {LP_SOLVE START END, "sense", "auto", false, 0, NULL},
    {LP_SOLVE START CONSTANT END, "sense", "auto", false, -100, "that of 'lp_solve'"},
    {LP_SOLVE START CONSTANT END, "constant-sign", "plus", false, 100, NULL},
    {LP_SOLVE START CONSTANT END, "constant-sign", "minus", false, -100, NULL},
    {LP_SOLVE "*<meta origsense='MAX'>\n" START END, "sense", "auto", false, 0, "marks a maximum"},
    {"* note\n*SENSE:Maximize\n" START END, "sense", "auto", false, 0, "counts only on line 1"},
    {START CONSTANT END "\n* note\n", "sense", "auto", false, -100, NULL},
    {START END "NAME two\nROWS\n" END, "sense", "auto", false, 0, "t:9: the line 'NAME two' and"},
    {START END CONSTANT, "sense", "auto", false, 0, "after ENDATA"},
};

START_TEST(a_doubtful_objective_is_named_and_can_be_settled)
{
    char log[LOG_SIZE];
    mnqp_options *options = logging_options(log);
    mnqp_error error;
    ASSERT_OK(mnqp_options_set(options, OBJECTIVES[_i].option, OBJECTIVES[_i].value, &error),
              error);
    mnqp_problem *problem = problem_from_text(OBJECTIVES[_i].text, options);
    ck_assert_int_eq(problem->maximize, OBJECTIVES[_i].maximize);
    ck_assert_double_eq(problem->constant, OBJECTIVES[_i].constant);
    assert_warning(log, OBJECTIVES[_i].warning);
    mnqp_problem_free(problem);
    mnqp_options_free(options);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("mps");
    TCase *tests = tcase_create("mps");
    tcase_add_loop_test(tests, refuses_with_line_and_cause, 0, COUNT_OF(REFUSED));
    tcase_add_loop_test(tests, reads_bounds, 0, COUNT_OF(BOUNDS));
    tcase_add_test(tests, a_relaxed_marked_column_is_binary_unless_bounded);
    tcase_add_test(tests, reads_infinite_ranges_and_sections_in_any_order);
    tcase_add_test(tests, objsense_overrules_the_sense_comment);
    tcase_add_loop_test(tests, fixed_fields_survive_accents, 0, COUNT_OF(ACCENTED));
    tcase_add_test(tests, the_limit_on_a_line_is_exact);
    tcase_add_loop_test(tests, a_doubtful_objective_is_named_and_can_be_settled, 0,
                        COUNT_OF(OBJECTIVES));
    suite_add_tcase(suite, tests);
    return suite;
}
