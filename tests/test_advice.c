/* A guess about the numbers spoils no answer and changes none in silence, and advice works. */
#include "stress/planted.h"
#include "support/solving.h"

static bool is_linear(const dense_problem *dense)
{
    bool linear = true;
    for (int j = 0; linear && j < dense->columns; j++) {
        linear = dense->q[j][j] == 0;
    }
    return linear;
}

/* Returns whether a note gives any. */
static bool follow_advice(const dense_problem *dense, const mnqp_result *result)
{
    for (int k = 0; mnqp_result_note(result, k) != NULL; k++) {
        const char *note = mnqp_result_note(result, k), *flag = strstr(note, "--digits ");
        long digits = flag != NULL ? strtol(flag + strlen("--digits "), NULL, 10) : 0;
        if (digits > 0) {
            char text[32];
            (void)snprintf(text, sizeof text, "%ld", digits);
            mnqp_options *options = OPTIONS("digits", text);
            mnqp_result *advised = solved_dense(dense, options);
            mnqp_status status = mnqp_result_status(advised);
            ck_assert(status != MNQP_INACCURATE && status != mnqp_result_status(result));
            ck_assert_str_eq(strrchr(note, ' ') + 1, mnqp_status_name(status));
            mnqp_result_free(advised);
            mnqp_options_free(options);
            return true;
        }
    }
    return false;
}

START_TEST(the_digits_that_a_note_names_give_the_status_that_it_names)
{
    enum { PROGRAMS = 1000, MOST_ORDER = 12 };
    static planted_problem planted;
    int advised = 0;
    for (uint64_t seed = 1, count = 0; count < PROGRAMS; seed++) {
        planted_make(seed, ROUNDED, &planted);
        if (is_linear(&planted.problem) && planted.problem.columns <= MOST_ORDER) {
            mnqp_result *result = dense_solve(&planted.problem, NULL);
            ck_assert_ptr_nonnull(result);
            advised += follow_advice(&planted.problem, result);
            mnqp_result_free(result);
            count++;
        }
    }
    ck_assert_int_gt(advised, PROGRAMS / 20);
}
END_TEST

#define WITH_DUST_ROW(entry, rest)                                                                 \
    "variables: [a, b]\nbounds: {lower: 0, upper: 1}\nobjective: {linear: [0, -1]}\n"              \
    "constraints: [{linear: [1, " entry "], " rest "}, {linear: 1, upper: 5}]"

static const struct {
    const char *problem;
    double b;
    bool warns;
} DUST[] = {
    {WITH_DUST_ROW("1e-17", "lower: 0.5"), 1, false},
    {WITH_DUST_ROW("-1e-17", "upper: 0"), 1, false},
    {WITH_DUST_ROW("1e-17", "upper: 0"), 1, true}, /* as it stands, the row holds b at 0 */
};

START_TEST(dust_that_decides_the_answer_is_a_warning)
{
    char log[LOG_SIZE];
    mnqp_options *options = logging_options(log);
    mnqp_result *result = solved_text(DUST[_i].problem, options);
    ck_assert_double_eq(mnqp_result_vector(result, MNQP_X)[1], DUST[_i].b);
    ASSERT_HOLDS(mnqp_result_note(result, 0), "taken as zero");
    ck_assert_msg((strstr(log, "--digits exact") != NULL) == DUST[_i].warns, "%s", log);
    mnqp_result_free(result);
    mnqp_options_free(options);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("advice");
    TCase *tests = tcase_create("advice");
    tcase_add_test(tests, the_digits_that_a_note_names_give_the_status_that_it_names);
    tcase_add_loop_test(tests, dust_that_decides_the_answer_is_a_warning, 0, COUNT_OF(DUST));
    suite_add_tcase(suite, tests);
    return suite;
}
