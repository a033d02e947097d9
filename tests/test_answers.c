/* The answer writers, on results that are filled in by hand. */
#include "model/problem.h"
#include "model/result.h"
#include "support/suite.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static mnqp_problem *problem;
static mnqp_result *result;
static FILE *stream;
static char *written;
static size_t written_length;

static void set_up(void)
{
    ck_assert_int_eq(mnqp_problem_new(1, 2, &problem, NULL), MNQP_OK);
    result = result_new(1, 2);
    stream = open_memstream(&written, &written_length);
    ck_assert(result != NULL && stream != NULL);
}

static void tear_down(void)
{
    ck_assert_int_eq(fclose(stream), 0);
    free(written);
    mnqp_result_free(result);
    mnqp_problem_free(problem);
}

static void set_entry(double *vector, int index, double value)
{
    ck_assert_ptr_nonnull(vector);
    vector[index] = value;
}

static void make_optimal(void)
{
    result->status = MNQP_OPTIMAL;
    result->uniqueness = MNQP_MANY;
    result->figure[MNQP_OBJECTIVE] = 0.1 + 0.2;
    set_entry(result_vector(result, MNQP_X), 0, 0.1);
    set_entry(result_vector(result, MNQP_ROW_DUALS), 0, -0.0);
    set_entry(result_vector(result, MNQP_COLUMN_DUALS), 1, -2);
    set_entry(result_vector(result, MNQP_S), 1, 1e-300);
}

static void write_result(mnqp_answer_format format)
{
    ck_assert_int_eq(mnqp_result_write(result, problem, format, stream, NULL), MNQP_OK);
}

static void expect(const char *part)
{
    ck_assert_msg(strstr(written, part) != NULL, "no %s in %s", part, written);
}

static const struct {
    mnqp_answer_format format;
    const char *name, *spelling;
} SPELLINGS[] = {{MNQP_JSON, "a\"b\\c\n\x7f", "\"a\\\"b\\\\c\\u000a\\u007f\""},
                 {MNQP_JSON, "\xc3\xa9\xf0\x9f\x98\x80", "\"\xc3\xa9\xf0\x9f\x98\x80\""},
                 {MNQP_JSON, "caf\xe9", "\"caf\\u00e9\""},                 /* Latin-1 */
                 {MNQP_JSON, "\xc0\xaf", "\"\\u00c0\\u00af\""},            /* overlong */
                 {MNQP_JSON, "\xed\xa0\x80", "\"\\u00ed\\u00a0\\u0080\""}, /* a surrogate */
                 {MNQP_TEXT, "\xf4\x90\x80\x80", "\\xf4\\x90\\x80\\x80"},  /* past U+10FFFF */
                 {MNQP_TEXT, "\xe2\x82", "\\xe2\\x82"},                    /* cut short */
                 {MNQP_TEXT, "\x1b[2J\xc2\x9b", "\\x1b[2J\\xc2\\x9b"},
                 {MNQP_TEXT, "\xe2\x80\xa8", "\\xe2\\x80\\xa8"},
                 {MNQP_CSV, "=1+1", "'=1+1"},
                 {MNQP_CSV, " @x", "\"' @x\""},
                 {MNQP_CSV, "'a", "''a"},
                 {MNQP_CSV, "a;-\"b\"", "\"a;-\"\"b\"\"\""},
                 {MNQP_CSV, "\t=a", "\\x09=a"},
                 {MNQP_SOL, "#a b ", "\\x23a b\\x20"},
                 {MNQP_SOL, " ", "\\x20"}};

START_TEST(names_stay_text)
{
    mnqp_text_write(SPELLINGS[_i].name, SPELLINGS[_i].format, stream);
    ck_assert_int_eq(fflush(stream), 0);
    ck_assert_str_eq(written, SPELLINGS[_i].spelling);
}
END_TEST

START_TEST(width_counts_characters)
{
    ck_assert_uint_eq(mnqp_text_write("\xc3\xa9t\x01", MNQP_TEXT, NULL), 6);
}
END_TEST

START_TEST(json_is_exact_and_leaves_out_zeros_of_the_certificate)
{
    make_optimal();
    set_entry(result_tail(result, MNQP_ROW_DUALS), 0, 1e-20);
    result->figure[MNQP_NORM] = INFINITY;
    problem->weights[1] = 0;
    write_result(MNQP_JSON);
    expect("\"objective\":0.30000000000000004,\"norm\":null,\"unique\":false,\"dimension\":null");
    expect("\"x\":{\"x1\":0.1,\"x2\":0},\"row_duals\":{\"r1\":0}");
    expect("\"certificate\":{\"v\":{},\"w\":{},\"s\":{\"x2\":1e-300},"
           "\"tails\":{\"row_duals\":{\"r1\":1e-20}}}");
    expect("\"near\":null,\"weights\":{\"x2\":0}");
    ck_assert_ptr_eq(strchr(written, '\n'), written + written_length - 1);
}
END_TEST

START_TEST(auxiliary_values_stay_in_the_certificate)
{
    make_optimal();
    problem->user_columns = 1;
    write_result(MNQP_JSON);
    expect("\"x\":{\"x1\":0.1},");
    expect("\"auxiliary\":{\"x\":{\"x2\":0},\"row_duals\":{},\"column_duals\":{\"x2\":-2}}");
}
END_TEST

START_TEST(rays_and_crossed_bounds_are_named)
{
    result->status = MNQP_UNBOUNDED;
    set_entry(result_vector(result, MNQP_X), 0, 1);
    set_entry(result_vector(result, MNQP_RAY), 1, -1);
    write_result(MNQP_JSON);
    expect("\"certificate\":{\"point\":{\"x1\":1,\"x2\":0},\"ray\":{\"x2\":-1}}");
    result->status = MNQP_INFEASIBLE;
    result->crossed_column = 1;
    write_result(MNQP_JSON);
    expect("\"notes\":[],\"certificate\":{\"crossed_column\":\"x2\"}");
}
END_TEST

START_TEST(csv_and_sol_label_an_uncertified_point)
{
    make_optimal();
    result->status = MNQP_LIMIT;
    write_result(MNQP_CSV);
    write_result(MNQP_SOL);
    ck_assert_str_eq(written, "name,value,dual,status,file,message\n"
                              "x1,0.1,0,limit,,\nx2,0,-2,limit,,\n"
                              "# status limit\n# objective 0.30000000000000004\nx1 0.1\nx2 0\n");
}
END_TEST

START_TEST(text_rounds_for_the_eye)
{
    make_optimal();
    write_result(MNQP_TEXT);
    expect("\nobjective   0.3\nunique      no\n");
    expect("\nx1           0.1\nx2           0\n");
}
END_TEST

START_TEST(a_failure_is_a_record)
{
    ck_assert_int_eq(mnqp_failure_write("", "a.mps", "why", false, MNQP_JSON, stream, NULL),
                     MNQP_OK);
    ck_assert_str_eq(written, "{\"format\":1,\"name\":\"\",\"file\":\"a.mps\",\"status\":\"error\","
                              "\"message\":\"why\"}\n");
}
END_TEST

START_TEST(misuse_and_failed_writes_are_errors)
{
    mnqp_error error;
    FILE *full = fopen("/dev/full", "w");
    ck_assert_ptr_nonnull(full);
    ck_assert_int_eq(mnqp_result_write(result, problem, MNQP_JSON, full, &error), MNQP_ERROR_IO);
    ck_assert_str_eq(error.message, "cannot write: No space left on device");
    (void)fclose(full);

    result->columns = 3;
    ck_assert_int_eq(mnqp_result_write(result, problem, MNQP_JSON, stream, NULL), MNQP_ERROR_USAGE);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("answers");
    TCase *cases = tcase_create("answers");
    tcase_add_checked_fixture(cases, set_up, tear_down);
    tcase_add_loop_test(cases, names_stay_text, 0, sizeof SPELLINGS / sizeof *SPELLINGS);
    tcase_add_test(cases, width_counts_characters);
    tcase_add_test(cases, json_is_exact_and_leaves_out_zeros_of_the_certificate);
    tcase_add_test(cases, auxiliary_values_stay_in_the_certificate);
    tcase_add_test(cases, rays_and_crossed_bounds_are_named);
    tcase_add_test(cases, csv_and_sol_label_an_uncertified_point);
    tcase_add_test(cases, text_rounds_for_the_eye);
    tcase_add_test(cases, a_failure_is_a_record);
    tcase_add_test(cases, misuse_and_failed_writes_are_errors);
    suite_add_tcase(suite, cases);
    return suite;
}
