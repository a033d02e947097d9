/* mnqp_check_files on answers that are written out by hand, then changed in one place. */
#include "support/reading.h"

/* Minimise a + b with a + b >= 2 and a, b >= 0, or what the extra sections make of that. */
#define PROBLEM(extra)                                                                             \
    "ROWS\n N c\n G r\nCOLUMNS\n a c 1 r 1\n b c 1 r 1\nRHS\n r 2\n" extra "ENDATA"

/* Answers have ' for the double quote. */
#define ANSWER(status, fields)                                                                     \
    "{'format':1,'status':'" status "','new':[{}]," fields                                         \
    ",'options':{'tolerance':1e-9,'relax':false,'near':null,'weights':null}}"

typedef struct {
    const char *problem, *answer;
} stored_pair;

#define OPTIMUM                                                                                    \
    ANSWER("optimal", "'objective':2,'norm':1.4142135623730951,'x':{'a':1,'b':1},"                 \
                      "'row_duals':{'r':1},'column_duals':{'b':0,'a':0},"                          \
                      "'certificate':{'v':{},'w':{'r':1},'s':{}}")

static const stored_pair TIE = {PROBLEM(""), OPTIMUM};
static const stored_pair INTEGER = {PROBLEM("BOUNDS\n UI a 5\n"), OPTIMUM};
static const stored_pair CROSSED = {PROBLEM("BOUNDS\n LO b 2\n UP b 1\n"),
                                    ANSWER("infeasible", "'certificate':{'crossed_column':'b'}")};
static const stored_pair FARKAS = {
    PROBLEM("BOUNDS\n UP a 1\n UP b 0.5\n"),
    ANSWER("infeasible", "'certificate':{'farkas_rows':{'r':1},'farkas_columns':{'a':-1,'b':-1}}")};
static const stored_pair RAY = {
    PROBLEM("OBJSENSE MAX\n"),
    ANSWER("unbounded", "'x':{'b':0,'a':2},'certificate':{'point':{'a':2,'b':0},'ray':{'b':1}}")};

typedef enum { HOLDS, FAILS, UNREADABLE } verdict;

static const struct {
    const stored_pair *pair;
    const char *from, *to;
    verdict verdict;
    const char *words;
    double tolerance;
} CASES[] = {
    {&TIE, "", "", HOLDS, "shortest optimum, to the tolerance 1e-09", 0},
    {&CROSSED, "", "", HOLDS, "infeasible", 0},
    {&FARKAS, "", "", HOLDS, "infeasible", 0},
    {&RAY, "", "", HOLDS, "unbounded", 0},
    {&TIE, "1e-9", "1e-5", HOLDS, "1e-05, which is looser than the default 1e-09", 0},
    {&TIE, "1e-9", "0.01", FAILS, "proves nothing", 0},
    {&TIE, "1e-9", "0.01", HOLDS, "tolerance 1e-10", 1e-10},
    {&TIE, "1e-9", "-1", FAILS, "options.tolerance", 0},
    {&INTEGER, "", "", UNREADABLE, "integer", 0},
    {&INTEGER, "false", "true", HOLDS, "relaxed", 0},
    {&TIE, "'near':null", "'near':{'a':2,'b':2}", FAILS, "", 0},
    {&TIE, "'near':null", "'near':{'z':2}", FAILS, "'options.near', the problem has no column", 0},
    {&TIE, "'weights':null", "'weights':{'a':-1}", FAILS, "cannot be -1", 0},
    {&RAY, "'weights':null", "'weights':{'a':2}", HOLDS, "unbounded", 0},
    {&TIE, ",'weights':null", "", FAILS, "'options.weights' is missing", 0},
    {&TIE, "{'r':1},'s':{}", "{'r':0.5},'s':{},'tails':{'w':{'r':0.5}}", HOLDS, "", 0},
    {&TIE, "'s':{}", "'s':{},'tails':{'w':{'r':0.5}}", FAILS, "", 0},
    {&TIE, "'s':{}", "'s':{},'auxiliary':{'x':{'a':1}}", FAILS, "'a' is given twice", 0},
    {&TIE, "'objective':2", "'objective':2.1", FAILS, "objective", 0},
    {&TIE, "'objective':2", "'objective':null", FAILS, "'objective' is not a finite number", 0},
    {&TIE, "'norm':1.4", "'norm':1.5", FAILS, "norm", 0},
    {&TIE, "'norm'", "'size'", FAILS, "'norm' is missing", 0},
    {&TIE, "'a':1,'b':1", "'a':1", FAILS, "in 'x', column 'b' is missing", 0},
    {&TIE, "'a':1,'b':1", "'a':1,'b':1,'z':0", FAILS, "no column 'z'", 0},
    {&TIE, "'a':1,'b':1", "'a':1,'b':1,'a':1", FAILS, "given twice", 0},
    {&TIE, "'a':1,'b':1", "'a':1,'b':1e999", FAILS, "not a finite number", 0},
    {&TIE, "'w':{'r':1}", "'w':[1]", FAILS, "in 'certificate.w', expected an object", 0},
    {&TIE, "'v':{},", "", FAILS, "'certificate.v' is missing", 0},
    {&TIE, "'certificate'", "'evidence'", FAILS, "'certificate' is missing", 0},
    {&TIE, "'new'", "'x'", FAILS, "'x' is given twice", 0},
    {&TIE, "optimal", "inaccurate", FAILS, "status is 'inaccurate'", 0},
    {&TIE, "optimal", "limit", FAILS, "status is 'limit'", 0},
    {&TIE, "optimal", "error", FAILS, "status is 'error'", 0},
    {&TIE, "'format':1", "'format':2", FAILS, "format 2", 0},
    {&CROSSED, "'b'", "'a'", FAILS, "", 0},
    {&CROSSED, "column", "row", FAILS, "is not in the problem", 0},
    {&FARKAS, "'a':-1", "'a':-2", FAILS, "", 0},
    {&RAY, "'b':0,'a':2", "'b':0,'a':3", FAILS, "differ in column 'a'", 0},
    {&RAY, "'ray':{'b':1}", "'ray':{'b':-1}", FAILS, "", 0},
    {&TIE, "null}}", "null}", UNREADABLE, "truncated", 0},
    {&TIE, "null}}", "null}}\n{}", UNREADABLE, "one answer at a time", 0},
    {&TIE, "{", "a 1\n", UNREADABLE, "not a JSON answer", 0},
};

static void write_changed_answer(const char *answer, const char *from, const char *to,
                                 char path[SCRATCH_PATH_SIZE])
{
    const char *place = strstr(answer, from);
    ck_assert_ptr_nonnull(place);
    char text[1024];
    (void)snprintf(text, sizeof text, "%.*s%s%s", (int)(place - answer), answer, to,
                   place + strlen(from));
    for (char *quote = strchr(text, '\''); quote != NULL; quote = strchr(quote, '\'')) {
        *quote = '"';
    }
    write_scratch_file(text, path);
}

START_TEST(gives_the_right_verdict)
{
    char problem[SCRATCH_PATH_SIZE];
    char answer[SCRATCH_PATH_SIZE];
    write_scratch_file(CASES[_i].pair->problem, problem);
    write_changed_answer(CASES[_i].pair->answer, CASES[_i].from, CASES[_i].to, answer);
    bool holds = CASES[_i].verdict != HOLDS;
    char reason[MNQP_MESSAGE_SIZE];
    mnqp_error error = {0};
    mnqp_code code =
        mnqp_check_files(problem, answer, CASES[_i].tolerance, NULL, &holds, reason, &error);
    ck_assert(unlink(problem) == 0 && unlink(answer) == 0);
    const char *said = code == MNQP_OK ? reason : error.message;
    ck_assert_msg(code == (CASES[_i].verdict == UNREADABLE ? MNQP_ERROR_INPUT : MNQP_OK) &&
                      holds == (CASES[_i].verdict == HOLDS),
                  "wrong verdict: %s", said);
    ck_assert_str_ne(said, "");
    ASSERT_HOLDS(said, CASES[_i].words);
}
END_TEST

START_TEST(the_recorded_norm_is_the_one_verified)
{
    /* 3 (a - 4)^2 + b^2 is least on a + b = 2, b >= 0 at (2, 0). */
    char problem[SCRATCH_PATH_SIZE];
    char answer[SCRATCH_PATH_SIZE];
    write_scratch_file(PROBLEM(""), problem);
    write_changed_answer(ANSWER("optimal", "'objective':2,'norm':3.4641016151377544,"
                                           "'x':{'a':2,'b':0},'row_duals':{'r':1},"
                                           "'column_duals':{'a':0,'b':0},"
                                           "'certificate':{'v':{},'w':{'r':-6},'s':{'b':6}}"),
                         "null,'weights':null", "{'a':4},'weights':{'a':3}", answer);
    bool holds = false;
    char reason[MNQP_MESSAGE_SIZE];
    mnqp_error error;
    mnqp_code code = mnqp_check_files(problem, answer, 0, NULL, &holds, reason, &error);
    ck_assert(unlink(problem) == 0 && unlink(answer) == 0);
    ASSERT_OK(code, error);
    ck_assert_msg(holds, "%s", reason);
    ASSERT_HOLDS(reason, "the answer's near and weights");
    ck_assert_int_eq(mnqp_check_files("-", "-", 0, NULL, &holds, reason, NULL), MNQP_ERROR_USAGE);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("stored answers");
    TCase *tests = tcase_create("stored answers");
    tcase_add_loop_test(tests, gives_the_right_verdict, 0, COUNT_OF(CASES));
    tcase_add_test(tests, the_recorded_norm_is_the_one_verified);
    suite_add_tcase(suite, tests);
    return suite;
}
