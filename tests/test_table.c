/* Tables as spreadsheets save them, and Matrix Market files. */
#include <math.h>

#include "read/table/sheet.h"
#include "support/reading.h"

static const sheet_style RETURNS = {.periods = true};

static sheet parse(const char *text, sheet_style style)
{
    sheet table;
    mnqp_error error = {0};
    ASSERT_OK(sheet_parse(&table, text, strlen(text), "t.csv", style, &error), error);
    return table;
}

/* `wanted` is by rows. */
static void assert_numbers(const sheet *table, int rows, int columns, const double wanted[])
{
    double dense[16] = {0};
    ck_assert_int_eq(table->rows, rows);
    ck_assert_int_eq(table->columns, columns);
    for (int k = 0; k < table->entries.count; k++) {
        dense[table->entries.row[k] * columns + table->entries.column[k]] = table->entries.value[k];
    }
    assert_same_values(dense, wanted, rows * columns);
}

static const char *const SAME_RETURNS[] = {
    "year,a,b\n2001,0.011,-0.2\n2002,0,1.5\n",
    "Year,a,b\r\n2001,0.011,-0.2\r\n2002,0,1.5",
    "DATE,a,b\r2001,0.011,-0.2\r2002,0,1.5\r",
    ",a,b\n0,0.011,-0.2\n1,0,1.5\n",
    "month,a,b\nJan 2001,0.011,-0.2\nFeb 2001,0,1.5\n",
    "Tag;a;b\n31.01.2001;0,011;-0,2\n28.02.2001;0;1,5\n",
    "a,b\n0.011,-0.2\n0,1.5\n",
    "Unnamed: 0,a,b\n7,0.011,-0.2\n3,0,1.5\n",
    ",Unnamed: 0,a,b\n0,7,0.011,-0.2\n1,3,0,1.5\n",
    "a,b,period\n0.011,-0.2,1\n0,1.5,2\n",
    "year;a;b\n2001;0.011;-0.2\n2002;0;1.5\n",
    "year\ta\tb\n2001\t0,011\t-0,2\n2002\t0\t1,5\n",
    "year  a      b\n2001  0.011 -0.2\n2002  0      1.5\n",
    "year, a ,\tb\n2001, 0.011,\t-0.2\n2002, 0,\t1.5\n",
    "\"year\",\"a\",\"b\"\n\"2001\",\"0,011\",\"-0,2\"\n\"2002\",\"0\",\"1,5\"\n",
    "year,a,b\n2001,1.1%,-20%\n2002,0%,150 %\n",
    "year;a;b\n2001;1,1\xC2\xA0%;\xE2\x88\x92,2e2%\n2002;0,0%;1,5E+00\n",
    "Returns, 2001 to 2002\n\nyear;a;b\n\n2001;0,011;-0,2\n  \n2002;0;1,5\n;;\n",
    "Returns,,\nRows,2,\nyear,a,b,\n2001,0.011,-0.2,\n2002,0,1.5,\n",
    ",,\n,year,a,,b\n,2001,0.011,,-0.2\n,2002,0,,1.5\n",
    "sep=:\nyear:a:b\n2001:0.011:-0.2\n2002:0:1.5\n",
};

START_TEST(spellings_of_a_table_agree)
{
    sheet table = parse(SAME_RETURNS[_i], RETURNS);
    assert_numbers(&table, 2, 2, (double[]){0.011, -0.2, 0, 1.5});
    ck_assert_str_eq(table.headings[0], "a");
    ck_assert_str_eq(table.headings[1], "b");
    sheet_free(&table);
}
END_TEST

START_TEST(headings_may_be_quoted_or_numeric)
{
    sheet table = parse("date,7203,\"a, \"\"b\"\"\nc\"\n1,0.5,2\n", RETURNS);
    ck_assert_str_eq(table.headings[0], "7203");
    ck_assert_str_eq(table.headings[1], "a, \"b\" c");
    ck_assert_int_eq(table.lines[0], 3);
    sheet_free(&table);
}
END_TEST

START_TEST(outside_returns_year_is_a_column_like_any_other)
{
    sheet table = parse("year,b\n2001,2\n2002,3\n", (sheet_style){0});
    assert_numbers(&table, 2, 2, (double[]){2001, 2, 2002, 3});
    ck_assert_ptr_null(table.labels);
    sheet_free(&table);
}
END_TEST

START_TEST(a_matrix_keeps_its_header_above_the_name_of_the_index)
{
    sheet table = parse("Ticker,b,a\nTicker,,\nb,1,2\na,3,4\n", (sheet_style){0});
    assert_numbers(&table, 2, 2, (double[]){1, 2, 3, 4});
    ck_assert_str_eq(table.headings[0], "b");
    sheet_free(&table);
}
END_TEST

START_TEST(a_matrix_keeps_a_counting_row_unless_it_is_called_a_header)
{
    char log[LOG_SIZE];
    mnqp_options *options = logging_options(log);
    sheet table = parse("0,1\n0.5,2.5\n", (sheet_style){.options = options});
    assert_numbers(&table, 2, 2, (double[]){0, 1, 0.5, 2.5});
    sheet_doubt_counting(&table, "t.csv", options);
    assert_warning(log, "may be a header");
    sheet_free(&table);
    table = parse("0,1\n0.5,2.5\n", (sheet_style){.header = HEADER_PRESENT});
    assert_numbers(&table, 1, 2, (double[]){0.5, 2.5});
    sheet_free(&table);
    mnqp_options_free(options);
}
END_TEST

START_TEST(a_stated_mark_admits_thousands)
{
    sheet table = parse("1.234;1.234.567,5\n1 000;0,5\n", (sheet_style){.mark = DECIMAL_COMMA});
    assert_numbers(&table, 2, 2, (double[]){1234, 1234567.5, 1000, 0.5});
    sheet_free(&table);
    table = parse("1.234;1,234\n1'000;0.5\n", (sheet_style){.mark = DECIMAL_POINT});
    assert_numbers(&table, 2, 2, (double[]){1.234, 1234, 1000, 0.5});
    sheet_free(&table);
}
END_TEST

#define COORDINATE "%%MatrixMarket matrix coordinate "
#define ARRAY "%%MatrixMarket matrix array "

static const struct {
    const char *text;
    double values[4];
} MARKET[] = {
    {COORDINATE "real general\n% remark\n\n2 2 2\n1 2 1.5\n2 1 -1D1\n", {0, 1.5, -10, 0}},
    {COORDINATE "integer symmetric\r\n2 2 2\r\n1 1 4\r\n2 1 3", {4, 3, 3, 0}},
    {COORDINATE "pattern general\n2 2 1\n2 2\n", {0, 0, 0, 1}},
    {ARRAY "real general\n2 2\n1\n2\n3\n4\n", {1, 3, 2, 4}},
    {ARRAY "real symmetric\n2 2\n1\n2\n3\n", {1, 2, 2, 3}},
    {ARRAY "real skew-symmetric\n2 2\n5\n", {0, -5, 5, 0}},
};

START_TEST(matrix_market_is_read)
{
    sheet table = parse(MARKET[_i].text, (sheet_style){0});
    assert_numbers(&table, 2, 2, MARKET[_i].values);
    sheet_free(&table);
}
END_TEST

static const char *const REFUSED[][2] = {
    {"", "t.csv: the table is empty"},
    {"year,a,b\n", "no row of numbers"},
    {"year,a,b\n1,0.5,n/a\n2,1,2\n", "t.csv:2:7: column 'b': 'n/a' is not a number"},
    {"year,a,b\n1,NaN,1\n2,1,2\n", "'NaN' is not a number, but a gap"},
    {"year,a,b\n1,1e999,1\n2,1,2\n", "'1e999' is not a number"},
    {"a,b\nn/a,1\n2,3\n", "column 'a': 'n/a' is not a number"},
    {"year,a,b\n1,,1\n2,1,2\n", "t.csv:2:3: column 'a': an empty cell"},
    {"year,a,b\n1,1,\n2,1,2\n3,1,2\n", "t.csv:2: column 'b': an empty cell"},
    {"year,a,b\n1,1,\n2,1,\n", "'b' has no values"},
    {"a,,b\n1,2,3\n", "an empty cell heads a column of numbers"},
    {"year,a,b\n1,1,5,2,5\n2,0,5,1,5\n", "separate the cells with semicolons"},
    {"year,a,b\n1,1,2\n2,1,2\n3,1,2,3\n", "t.csv:4: the row that begins '3' has 4 cells"},
    {"1,2\na,b,c\n1,2,3\n4,5,6\n", "t.csv:1: the row that begins '1'"},
    {"year,a,b\n,%,%\n1,1,2\n", "both look like headings"},
    {"year,a,b\n1,1,2\n2,1,2\n,2,4\n", "an empty cell does not label a period"},
    {"7203,6758\n0.1,0.2\n", "'7203' looks like a heading"},
    {"year,a,b\n1,1\n2,1\n", "'b' heads a column that has no values"},
    {"a;b\n0.5;0,5\n", "mixes decimal points and commas"},
    {"a;b\n1.061;1.052\n", "'1.061' is ambiguous"},
    {"a\tb\n1,061\t1,052\n", "'1,061' is ambiguous"},
    {"a;b\n1.234,5;0,5\n", "'1.234,5' separates thousands"},
    {"a,b\n1,\"2\n", "t.csv:2: a quote is never closed"},
    {"a,b\n$5,1\n$6,2\n", "'$5' is not a number; save it without its format of currency"},
    {"a,b\nTrue,1\nFalse,2\n", "column 'a': 'True' is not a number"},
    {"year\n2001\n", "labels but no numbers"},
    {"%%MatrixMarket vector\n", "expected a first line such as"},
    {COORDINATE "complex general\n", "'complex' values are not supported"},
    {COORDINATE "real hermitian\n", "'hermitian' is none of"},
    {COORDINATE "real general\n2 2\n", "t.csv:2: expected the numbers of rows, columns and"},
    {COORDINATE "real general\n999999999 1 0\n", "beyond the limit"},
    {COORDINATE "real general\n2 2 1\n3 1 1\n", "t.csv:3: '3' is not one of the rows"},
    {COORDINATE "real general\n2 2 1\n1 0 1\n", "'0' is not one of the columns"},
    {COORDINATE "real general\n2 2 1\n1 1 nan\n", "'nan' is not a finite number"},
    {COORDINATE "real general\n2 2 2\n1 1 1\n", "ends after 1 of its 2 entries"},
    {COORDINATE "real general\n2 2 1\n1 1 1\n2 2 1\n", "t.csv:4: more entries"},
    {COORDINATE "real symmetric\n2 2 2\n1 2 1\n2 1 1\n", "is given twice"},
    {ARRAY "real symmetric\n2 3\n", "must be square"},
};

START_TEST(a_bad_table_is_refused_with_its_cause)
{
    sheet table;
    mnqp_error error = {0};
    const char *text = REFUSED[_i][0];
    ck_assert_int_eq(sheet_parse(&table, text, strlen(text), "t.csv", RETURNS, &error),
                     MNQP_ERROR_INPUT);
    ASSERT_HOLDS(error.message, REFUSED[_i][1]);
    sheet_free(&table);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("table");
    TCase *tests = tcase_create("table");
    tcase_add_loop_test(tests, spellings_of_a_table_agree, 0, COUNT_OF(SAME_RETURNS));
    tcase_add_test(tests, headings_may_be_quoted_or_numeric);
    tcase_add_test(tests, outside_returns_year_is_a_column_like_any_other);
    tcase_add_test(tests, a_matrix_keeps_its_header_above_the_name_of_the_index);
    tcase_add_test(tests, a_matrix_keeps_a_counting_row_unless_it_is_called_a_header);
    tcase_add_test(tests, a_stated_mark_admits_thousands);
    tcase_add_loop_test(tests, matrix_market_is_read, 0, COUNT_OF(MARKET));
    tcase_add_loop_test(tests, a_bad_table_is_refused_with_its_cause, 0, COUNT_OF(REFUSED));
    suite_add_tcase(suite, tests);
    return suite;
}
