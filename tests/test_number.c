/* Numbers as text. */
#include "base/number.h"
#include "base/random.h"
#include "support/reading.h"

static double parsed(const char *text)
{
    double value = NAN;
    ck_assert_msg(number_parse(text, strlen(text), &value), "'%s' was refused", text);
    return value;
}

static void assert_same_bits(double got, double wanted)
{
    ck_assert_msg(got == wanted && signbit(got) == signbit(wanted), "%a is not %a", got, wanted);
}

START_TEST(accepts_every_decimal_form)
{
    static const struct {
        const char *text;
        double value;
    } CASES[] = {{"14.", 14},
                 {"-.990000e+04", -9900},
                 {"+.5", 0.5},
                 {"-0", -0.0},
                 {"1E3", 1000},
                 {"0.1", 0.1},
                 {"1e23", 1e23},
                 {"9007199254740993", 9007199254740992.0},
                 {"18446744073709551616", 0x1p64},
                 {"0.000000000000000000000000000025", 2.5e-29},
                 {"0.00000000000000000000000", 0},
                 {"4.9e-324", 0x1p-1074},
                 {"1e-999", 0},
                 {"0e999999999999999999999999", 0},
                 {"-1e999999999999999999999999", -INFINITY}};
    for (int k = 0; k < COUNT_OF(CASES); k++) {
        assert_same_bits(parsed(CASES[k].text), CASES[k].value);
    }
}
END_TEST

START_TEST(refuses_everything_else)
{
    static const char *const TEXTS[] = {"",    ".",  "-",  "1e",  "1e+", "e5",  "0x10", "nan",
                                        "inf", " 1", "1 ", "1,5", "7o5", "1D3", "--1",  "1.2.3"};
    double value = 0;
    for (int k = 0; k < COUNT_OF(TEXTS); k++) {
        ck_assert_msg(!number_parse(TEXTS[k], strlen(TEXTS[k]), &value), "took '%s'", TEXTS[k]);
    }
    ck_assert(number_parse_fortran("2.5D-1xyz", 6, &value));
    ck_assert_double_eq(value, 0.25);
}
END_TEST

START_TEST(a_distant_digit_breaks_a_tie)
{
    char text[1100];
    (void)snprintf(text, sizeof text, "9007199254740993.%01000d", 0);
    assert_same_bits(parsed(text), 9007199254740992.0);
    (void)snprintf(text, sizeof text, "9007199254740993.%01000d", 1);
    assert_same_bits(parsed(text), 9007199254740994.0);
}
END_TEST

START_TEST(writes_short_text)
{
    static const char *const TEXTS[] = {"0",
                                        "-0",
                                        "3",
                                        "-120",
                                        "0.1",
                                        "0.0001",
                                        "1.5e-07",
                                        "1234.5",
                                        "1e+16",
                                        "1e+23",
                                        "1e-300",
                                        "1000000000000000",
                                        "0.30000000000000004",
                                        "0.3333333333333333",
                                        "1.7976931348623157e+308"};
    char buffer[NUMBER_SIZE];
    for (int k = 0; k < COUNT_OF(TEXTS); k++) {
        ck_assert_str_eq(number_format(parsed(TEXTS[k]), buffer), TEXTS[k]);
    }
    ck_assert_str_eq(number_format(-INFINITY, buffer), "-inf");
    ck_assert_str_eq(number_format(NAN, buffer), "nan");
}
END_TEST

START_TEST(agrees_with_the_c_library)
{
    random_stream stream = {1};
    for (int k = 0; k < 20000; k++) {
        int power = k % 2 == 0 ? random_integer(&stream, -1074, 1020) : k % 120 - 60;
        double value = ldexp(random_normal(&stream), power);
        char text[64];
        assert_same_bits(strtod(number_format(value, text), NULL), value);
        assert_same_bits(parsed(text), value);
        (void)snprintf(text, sizeof text, "%.*g", random_integer(&stream, 1, 25), value);
        assert_same_bits(parsed(text), strtod(text, NULL));
    }
}
END_TEST

/* These lie on a tie, or nearer to one than the fast arithmetic can tell. */
START_TEST(ties_go_to_the_even_neighbour)
{
    assert_same_bits(parsed("4503599627370497.5"), 4503599627370498.0);
    assert_same_bits(parsed("4503599627370496.5"), 4503599627370496.0);
    assert_same_bits(parsed("0.000012345678901234567"), 0.000012345678901234567);
    char buffer[NUMBER_SIZE];
    ck_assert_str_eq(number_format(1000000000000000.25, buffer), "1000000000000000.2");
    ck_assert_str_eq(number_format(1000000000000000.75, buffer), "1000000000000000.8");
    ck_assert_str_eq(number_format(999.9999999999999, buffer), "999.9999999999999");
}
END_TEST

START_TEST(measures_the_places_of_the_short_text)
{
    number_places places = number_measure(-0.00125);
    ck_assert(places.digits == 3 && places.first == -3);
    places = number_measure(1200);
    ck_assert(places.digits == 2 && places.first == 3);
    ck_assert_int_eq(number_measure(0).digits, 0);
    assert_same_bits(number_power_of_ten(-40), 1e-40);
}
END_TEST

START_TEST(adds_the_decimals_that_doubles_stand_for)
{
    decimal_parts number = number_decimal(-1.25e-30);
    ck_assert(number.digits == 125 && number.exponent == -32);
    number = number_decimal(1e16);
    ck_assert(number.digits == 1 && number.exponent == 16);
    assert_same_bits(number_add_decimals(0.1, 0.2), 0.3);
    assert_same_bits(number_add_decimals(0.1, -0.3), -0.2);
    assert_same_bits(number_add_decimals(1000.1, -1000), 0.1);
    assert_same_bits(number_add_decimals(9.95, 0.05), 10);
    assert_same_bits(number_add_decimals(1e308, -5e-324), 1e308);
    assert_same_bits(number_add_decimals(0.7, -0.7), 0);
    assert_same_bits(number_add_decimals(1e308, 1e308), INFINITY);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("number");
    TCase *tests = tcase_create("number");
    tcase_add_test(tests, accepts_every_decimal_form);
    tcase_add_test(tests, refuses_everything_else);
    tcase_add_test(tests, a_distant_digit_breaks_a_tie);
    tcase_add_test(tests, writes_short_text);
    tcase_add_test(tests, agrees_with_the_c_library);
    tcase_add_test(tests, ties_go_to_the_even_neighbour);
    tcase_add_test(tests, measures_the_places_of_the_short_text);
    tcase_add_test(tests, adds_the_decimals_that_doubles_stand_for);
    suite_add_tcase(suite, tests);
    return suite;
}
