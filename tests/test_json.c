/* The JSON parser behind the answer reader. */
#include "base/limits.h"
#include "read/answer/json.h"
#include "support/reading.h"

static const char *const INVALID[][2] = {
    {"", "1:1: invalid JSON: the text ends too early"},
    {"{\"a\":[1,\"b", "truncated"},
    {"\"\\u12", "unknown escape"},
    {"\"\\", "truncated"},
    {"{\"a\":1,}", "1:8: invalid JSON: expected a key"},
    {"{\n \"a\" 1}", "2:6: invalid JSON: expected ':'"},
    {"[1,]", "expected a value"},
    {"[1}", "expected ',' or ']'"},
    {"[01]", "expected ','"},
    {"[1.]", "expected a digit"},
    {"[-Infinity]", "expected a digit"},
    {"[NaN]", "expected a value"},
    {"[+1]", "expected a value"},
    {"[\"\\x\"]", "unknown escape"},
    {"[\"a\tb\"]", "control character"},
    {"{}\n{}", "2:1: invalid JSON: a second record"},
    {"nullx", "more text"},
};

START_TEST(refuses_what_is_not_json)
{
    json_value root;
    mnqp_error error;
    ck_assert_int_eq(json_parse(span_of(INVALID[_i][0]), "t", &root, &error), MNQP_ERROR_INPUT);
    ASSERT_HOLDS(error.message, INVALID[_i][1]);
}
END_TEST

START_TEST(the_limit_on_nesting_is_exact)
{
    for (size_t depth = MOST_JSON_DEPTH; depth <= MOST_JSON_DEPTH + 1; depth++) {
        char text[2 * MOST_JSON_DEPTH + 3] = "";
        memset(text, '[', depth);
        memset(text + depth, ']', depth);
        json_value root;
        ck_assert_int_eq(json_parse(span_of(text), "t", &root, NULL),
                         depth == MOST_JSON_DEPTH ? MNQP_OK : MNQP_ERROR_INPUT);
    }
}
END_TEST

START_TEST(picks_members_and_decodes_them)
{
    const char *text = " { \"skip\" : {\"n\":[\"}\",{}]} , \"\\u006e\" : -2.5E+1 ,\r\n"
                       "\"s\":\"\\\"\\/\\n\\u00E9\\ud83d\\ude00\\ud83d!\",\"e\":{ },\"h\":1e999 } ";
    static const char *const KEYS[] = {"n", "s", "e", "h", "absent"};
    json_value root;
    json_value found[COUNT_OF(KEYS)];
    mnqp_error error;
    ASSERT_OK(json_parse(span_of(text), "t", &root, &error), error);
    ck_assert_ptr_null(json_pick(root, KEYS, COUNT_OF(KEYS), found));
    double number = 0;
    ck_assert(json_number(found[0], &number) && number == -25);
    ck_assert(json_is_word(found[1], "\"/\n\xc3\xa9\xf0\x9f\x98\x80\xef\xbf\xbd!"));
    json_value key;
    json_value value;
    ck_assert(found[2].kind == JSON_OBJECT && !json_take_member(&found[2], &key, &value));
    ck_assert(found[3].kind == JSON_NUMBER && !json_number(found[3], &number));
    ck_assert_int_eq(found[4].kind, JSON_ABSENT);

    ASSERT_OK(json_parse(span_of("{\"s\":1,\"s\":1}"), "t", &root, &error), error);
    ck_assert_pstr_eq(json_pick(root, KEYS, COUNT_OF(KEYS), found), "s");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("json");
    TCase *tests = tcase_create("json");
    tcase_add_loop_test(tests, refuses_what_is_not_json, 0, COUNT_OF(INVALID));
    tcase_add_test(tests, the_limit_on_nesting_is_exact);
    tcase_add_test(tests, picks_members_and_decodes_them);
    suite_add_tcase(suite, tests);
    return suite;
}
