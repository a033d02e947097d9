/* Claims that are made up, true ones and false ones, on problems of two columns. */
#include "proof/numerical/printed.h"
#include "support/reading.h"

#include <math.h>

#define TWO(objective, rest) "variables: [a, b]\nobjective: " objective "\n" rest
#define ROW(name, linear, sides) "  - {name: " name ", linear: " linear ", " sides "}\n"
#define POSITIVE "bounds: {lower: 0}\nconstraints:\n"
#define FREE "constraints:\n"

/* The optima of the first three are a + b = 2 with a, b >= 0. */
static const char TIE[] = TWO("{linear: 1}", POSITIVE ROW("r", "[1, 1]", "lower: 2"));
static const char VALLEY[] = TWO("{linear: -2, quadratic: [[1, 1], [1, 1]]}", "bounds: {lower: 0}");
static const char TWICE[] =
    TWO("{linear: 1}", POSITIVE ROW("r", "[1, 1]", "lower: 2") ROW("t", "[1, 1]", "upper: 2"));
static const char CORNER[] = TWO("{linear: [1, 2]}", POSITIVE ROW("r", "[1, 1]", "equals: 2")
                                                         ROW("t", "[1, 1]", "equals: 2"));
static const char APART[] =
    TWO("{linear: 0}", FREE ROW("r", "[1, 1]", "lower: 2") ROW("t", "[1, 1]", "upper: 1"));
static const char FAR[] = TWO("{linear: 0}", FREE ROW("r", "[1, 1]", "lower: 2")
                                                 ROW("t", "[1, 1.00000000001]", "upper: 1"));
static const char OPEN[] = TWO("{linear: [-1, 0]}", POSITIVE ROW("r", "[1, -1]", "upper: 0"));
static const char WEDGE[] =
    TWO("{linear: [-1, 0]}",
        POSITIVE ROW("r", "[1, -1]", "upper: 0") ROW("t", "[-0.99999999999, 1]", "upper: 1"));
static const char BOWL[] = TWO("{linear: [-1, 0], quadratic: {diagonal: [1e-12, 0]}}", "");

typedef struct {
    const char *problem;
    mnqp_status status;
    const char *words; /* of the reason; NULL if the claim holds */
    double vector[RESULT_VECTORS][2];
    double objective_error;
} claim;

#define X [MNQP_X]
#define Y [MNQP_ROW_DUALS]
#define Z [MNQP_COLUMN_DUALS]
#define V [MNQP_V]
#define W [MNQP_W]
#define S [MNQP_S]

/* clang-format off */
static const claim CLAIMS[] = {
    {TIE, MNQP_OPTIMAL, NULL, {X = {1, 1}, Y = {1}, W = {1}}, 0},
    {VALLEY, MNQP_OPTIMAL, NULL, {X = {1, 1}, V = {1, 0}}, 0},
    {CORNER, MNQP_OPTIMAL, NULL, {X = {2, 0}, Y = {1, 0}, Z = {0, 1}, W = {2, 0}, S = {0, -2}}, 0},
    {TWICE, MNQP_OPTIMAL, NULL, {X = {1, 1}, Y = {1e9 + 1, -1e9}, W = {1}}, 0},

    /* Optima that are not the shortest. */
    {TIE, MNQP_OPTIMAL, "minimality fails at column a", {X = {1.5, 0.5}, Y = {1}, W = {0.5}}, 0},
    {TIE, MNQP_OPTIMAL, "minimality fails at column a", {X = {2, 0}, Y = {1}, W = {2}, S = {0, -2}}, 0},
    {TIE, MNQP_OPTIMAL, "minimality", {X = {1 + 1e-8, 1 - 1e-8}, Y = {1}, W = {1}}, 0},
    {VALLEY, MNQP_OPTIMAL, "minimality", {X = {2, 0}, V = {2, 0}, S = {0, -2}}, 0},

    /* A multiplier made of the answer's own error does not hold a column on the face. */
    {TIE, MNQP_OPTIMAL, "minimality", {X = {2, 0}, Y = {1}, Z = {0, 1e-11}, W = {2}, S = {0, -2}}, 0},

    /* A moved x, and a wrong objective. */
    {TIE, MNQP_OPTIMAL, "primal feasibility fails at row r", {X = {1, 1 - 1e-7}, Y = {1}, W = {1}}, 0},
    {TIE, MNQP_OPTIMAL, "primal feasibility fails at column b", {X = {3, -1}, Y = {1}, W = {1}}, 0},
    {TIE, MNQP_OPTIMAL, "complementarity", {X = {1.001, 1.001}, Y = {1}, W = {1.001}}, 0},
    {TIE, MNQP_OPTIMAL, "fails", {X = {1, NAN}, Y = {1}, W = {1}}, 0},
    {VALLEY, MNQP_OPTIMAL, "dual feasibility", {X = {1.001, 1.001}, V = {1.001, 0}}, 0},
    {TIE, MNQP_OPTIMAL, "the objective is stated as", {X = {1, 1}, Y = {1}, W = {1}}, 1e-7},

    /* Huge multipliers that cancel. */
    {CORNER, MNQP_OPTIMAL, "dual feasibility", {X = {1, 1}, Y = {1e15, -1e15}, W = {1}}, 0},
    {CORNER, MNQP_OPTIMAL, "dual feasibility", {X = {1, 1}, Y = {1e300, -1e300}, W = {1}}, 0},
    {TWICE, MNQP_OPTIMAL, "minimality", {X = {1.5, 0.5}, Y = {1}, W = {1e15, -1e15}}, 0},
    {VALLEY, MNQP_OPTIMAL, "minimality", {X = {1.5, 0.5}, V = {1e15, -1e15}}, 0},

    /* Rays. FAR is feasible, and WEDGE and BOWL have optima, all at 1e11 or beyond. */
    {APART, MNQP_INFEASIBLE, NULL, {[MNQP_FARKAS_ROWS] = {1, -1}}, 0},
    {APART, MNQP_INFEASIBLE, "infeasibility ray", {[MNQP_FARKAS_ROWS] = {-1, 1}}, 0},
    {APART, MNQP_INFEASIBLE, "not clearly positive", {[MNQP_FARKAS_ROWS] = {0, 0}}, 0},
    {TWICE, MNQP_INFEASIBLE, "infeasibility ray", {[MNQP_FARKAS_ROWS] = {1e15 + 1, -1e15}}, 0},
    {FAR, MNQP_INFEASIBLE, "do not cancel", {[MNQP_FARKAS_ROWS] = {1, -1}}, 0},
    {OPEN, MNQP_UNBOUNDED, NULL, {[MNQP_RAY] = {1, 1}}, 0},
    {OPEN, MNQP_UNBOUNDED, "primal feasibility", {X = {1, 0}, [MNQP_RAY] = {1, 1}}, 0},
    {OPEN, MNQP_UNBOUNDED, "at row r: the ray runs into a bound", {[MNQP_RAY] = {1, 0}}, 0},
    {OPEN, MNQP_UNBOUNDED, "does not clearly improve", {[MNQP_RAY] = {0, 1}}, 0},
    {WEDGE, MNQP_UNBOUNDED, "at row t: the ray runs into a bound", {[MNQP_RAY] = {1, 1}}, 0},
    {BOWL, MNQP_UNBOUNDED, "curves", {[MNQP_RAY] = {1, 1e20}}, 0},

    {TIE, MNQP_INACCURATE, "claims nothing", {X = {1, 1}, Y = {1}, W = {1}}, 0},
};
/* clang-format on */

/* The stated objective and norm are those of its x, but for the claim's own error. */
static mnqp_result *result_of(const claim *made, const mnqp_problem *problem)
{
    mnqp_result *result = result_new(problem->numbers.rows, problem->numbers.columns);
    ck_assert_ptr_nonnull(result);
    result->status = made->status;
    for (int which = 0; which < RESULT_VECTORS; which++) {
        double *vector = result_vector(result, (mnqp_vector)which);
        ck_assert_ptr_nonnull(vector);
        int count = result_vector_is_by_row((mnqp_vector)which) ? result->rows : result->columns;
        memcpy(vector, made->vector[which], (size_t)count * sizeof *vector);
    }
    judged_data data;
    printed_report report;
    ck_assert(judged_data_new(&data, problem, &problem->numbers, false));
    ck_assert_int_eq(printed_measure(&data, result, MNQP_OPTIMAL, CONDITION_PRIMAL, &report, NULL),
                     MNQP_OK);
    pool_release(&data.pool);
    result->figure[MNQP_OBJECTIVE] = report.objective + made->objective_error;
    result->figure[MNQP_NORM] = report.norm;
    return result;
}

START_TEST(judges_the_claim)
{
    mnqp_problem *problem = problem_from_text(CLAIMS[_i].problem, NULL);
    mnqp_result *result = result_of(&CLAIMS[_i], problem);
    bool holds = false;
    char reason[MNQP_MESSAGE_SIZE];
    mnqp_error error;
    ASSERT_OK(mnqp_result_check(result, problem, &holds, reason, &error), error);
    ck_assert_msg(holds == (CLAIMS[_i].words == NULL), "wrong verdict: '%s'", reason);
    ASSERT_HOLDS(reason, holds ? "" : CLAIMS[_i].words);
    mnqp_result_free(result);
    mnqp_problem_free(problem);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("certificate");
    TCase *tests = tcase_create("certificate");
    tcase_add_loop_test(tests, judges_the_claim, 0, COUNT_OF(CLAIMS));
    suite_add_tcase(suite, tests);
    return suite;
}
