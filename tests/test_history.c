/* Tables of returns and prices as people save them, and the portfolio's keys for them. */
#include "read/table/dates.h"
#include "support/reading.h"

enum { TEXT_SIZE = 8192 };

/* `keys` ends with the one that names the table. */
static mnqp_code read_portfolio(const char *keys, const char *table, char log[LOG_SIZE],
                                mnqp_problem **problem, mnqp_error *error)
{
    char path[SCRATCH_PATH_SIZE], text[TEXT_SIZE];
    write_scratch_file(table, path);
    snprintf(text, sizeof text, "form: portfolio\n%s: {file: \"%s\"}\n", keys, path);
    mnqp_options *options = logging_options(log);
    mnqp_code code = mnqp_problem_parse(text, strlen(text), "t", options, problem, error);
    mnqp_options_free(options);
    ck_assert_int_eq(unlink(path), 0);
    return code;
}

/* The returns are 0.1, -0.1, 0.3 for the first asset and 0.2, 0.1, -0.3 for the second. With the
 * variances 0.04 and 0.07 and the covariance -0.04, the weights are 11/19 and 8/19. */
#define D1 "2021-01-04"
#define D2 "2021-01-05"
#define D3 "2021-01-06"
#define D4 "2021-01-07"
#define ROWS(first, second, third) first "0.1,0.2\n" second "-0.1,0.1\n" third "0.3,-0.3\n"
#define DATED ROWS(D2 ",", D3 ",", D4 ",")
#define PRICES(first, second, third, fourth)                                                       \
    first ",100,50\n" second ",110,60\n" third ",99,66\n" fourth ",128.7,46.2\n"
#define FALLING(first, second, third, fourth)                                                      \
    fourth ",128.7,46.2\n" third ",99,66\n" second ",110,60\n" first ",100,50\n"
#define LONG_ROWS(a, b)                                                                            \
    D2 "," a ",0.1\n" D2 "," b ",0.2\n" D3 "," b ",0.1\n" D3 "," a ",-0.1\n" D4 "," a ",0.3\n" D4  \
       "," b ",-0.3\n"
#define QUOTES                                                                                     \
    "Price,Close,Close,Open,Open\nTicker,A,B,A,B\nDate,,,,\n" D1 ",100,50,1,2\n" D2                \
    ",110,60,3,4\n" D3 ",99,66,5,6\n" D4 ",128.7,46.2,7,8\n"

static const struct {
    const char *keys, *table, *first_name, *warning;
} SAME[] = {
    {"returns", "Date,A,B\n" D1 ",,\n" DATED, "A", NULL},
    {"returns", "Date,A,B\n" D1 ",NA,NA\n" DATED, "A", NULL},
    {"returns", "Date,A,B\n2020-12-31,,\n" D1 ",,\n" DATED, "A", "no values: 1 period"},
    {"returns", ",A,B\n0,,\n" ROWS("1,", "2,", "3,"), "A", NULL},
    {"returns", ",A,B\np0,,\n" ROWS("p1,", "p2,", "p3,"), "A", "'p0' below the header"},
    {"returns", "Price,Close,Close\nTicker,A,B\nDate,,\n" D1 ",,\n" DATED, "A", NULL},
    {"returns", "Ticker,A,B\nPrice,Close,Close\nDate,,\n" DATED, "A", NULL},
    {"returns", ",Adj Close,Adj Close\n,A,B\n" DATED, "A", NULL},
    {"returns", "Price,Close,Close\nTicker,7203,6758\nDate,,\n" DATED, "7203", NULL},
    {"returns", "Sector,Tech,Tech\nTicker,A,B\nDate,,\n" DATED, "A", NULL},
    {"returns", "Datum,7203,6758\n" DATED, "7203", NULL},
    {"returns", "Month,A,B\n" ROWS("202111,", "202112,", "202201,"), "A", NULL},
    {"returns", "ts,A,B\n" ROWS("1609718400000,", "1609804800000,", "1609891200000,"), "A", "'ts'"},
    {"returns", "time,A,B\n" ROWS("2001.25,", "2001.5,", "2001.75,"), "A", NULL},
    {"returns", "obs,A,B\n" ROWS("1,", "2,", "4,"), "A", NULL},
    {"returns", ROWS("1,", "2,", "3,"), "x1", "is not read as an asset"},
    {"returns", "year,month,A,B\n" ROWS("2020,11,", "2020,12,", "2021,1,"), "A", NULL},
    {"returns", ",Date,A,B\n" ROWS("0," D2 ",", "1," D3 ",", "2," D4 ","), "A", NULL},
    {"returns", "T,DAY\n" ROWS("", "", ""), "T", NULL},
    {"returns", "Returns, net, monthly\nFund X\n" ROWS("", "", ""), "x1", "skipped as a title"},
    {"returns", "0,1\n" ROWS("", "", ""), "x1", "is read as a header"},
    {"returns", "Date,A,B\n" DATED "Volatility,0.2,0.3\nRatio,1,2\n25%,0,0\n", "A", "3 in all"},
    {"returns", "Date,A,B\nMittel,0.1,0\n" DATED "Source: bank\n", "A", "'Mittel', 'Source"},
    {"returns", "Jahr,A,B\n" ROWS("2001,", "2002,", "2003,") "Summe,0.3,0\n", "A", "'Summe'"},
    {"returns", "Month,A,B\n" ROWS("Aug,", "Sep,", "Okt,"), "A", "in all: 'Okt'"},
    {"returns", "Case,A,B\n" ROWS("calm,", "high vol,", "boom,") "Total,0.3,0\n", "A", "'Total'"},
    {"returns", "Ticker," D2 "," D3 "," D4 "\nA,0.1,-0.1,0.3\nB,0.2,0.1,-0.3\n", "A", "are dates"},
    {"returns", "Fund,2001,2002,2003\nA,0.1,-0.1,0.3\nB,0.2,0.1,-0.3\n", "A", "are dates"},
    {"returns", "id,Jan-21,Feb-21,Mar-21,Mean\n7,0.1,-0.1,0.3,0.1\n9,0.2,0.1,-0.3,0\n", "7",
     "'Mean'"},
    {"returns", "Date,Mar 2022,Jun 2022\n" DATED, "Mar 2022", NULL},
    {"orientation: assets-in-rows\nreturns", "0.1,-0.1,0.3\n0.2,0.1,-0.3\n", "x1", NULL},
    {"orientation: Assets-in-Rows\ncolumns: [A, B]\nreturns",
     "A,0.1,-0.1,0.3\nC,1,2,3\nB,0.2,0.1,-0.3\n", "A", NULL},
    {"returns", "date,permno,ret\n" LONG_ROWS("10107", "14593"), "10107", "'" D2 "' is repeated"},
    {"returns", "date,id,ret\n" D1 ",A,\n" D1 ",B,\n" LONG_ROWS("A", "B"), "A", "is repeated"},
    {"returns", "date,ticker,ret\n" LONG_ROWS("A", "B"), "A", "one asset in one period"},
    {"orientation: long\ncolumns: [date, ticker, ret]\nreturns",
     "date,ticker,volume,ret\n" LONG_ROWS("A,5", "B,6"), "A", NULL},
    {"columns: [A, B]\nreturns",
     "Date,Currency,RF,A,B\n" ROWS(D2 ",EUR,0,", D3 ",EUR,,", D4 ",EUR,0,"), "A", NULL},
    {"columns: [2, 3]\nreturns", ROWS("0.5,", "0.25,", "0.5,"), "x1", NULL},
    {"missing: -99.99\ngaps: drop-assets\nreturns",
     "Date,C,A,B\n" ROWS(D2 ",-99.990,", D3 ",0.5,", D4 ",0.5,"), "A",
     "1 asset, starting with 'C'"},
    {"missing: [x]\ngaps: drop-periods\nreturns", "Date,A,B\n2020-12-31,x,1\n" D1 ",0.5,\n" DATED,
     "A", "gaps: 2 periods"},
    {"prices", "Date,A,B\n" PRICES(D1, D2, D3, D4), "A", NULL},
    {"prices: true\nreturns", "Date,A,B\n" FALLING(D1, D2, D3, D4), "A", NULL},
    {"prices", "Date,A,B\n" FALLING("12/30/2020", "12/31/2020", "1/4/2021", "1/5/2021"), "A", NULL},
    {"prices", "Case,A,B\n" PRICES("a", "b", "c", "d"), "A", "'a' is taken to be the oldest"},
    {"prices", QUOTES, "A", "'Close' is read"},
    {"columns: Close\nprices", QUOTES, "A", NULL},
};

START_TEST(every_layout_gives_the_same_portfolio)
{
    char log[LOG_SIZE];
    mnqp_problem *problem = NULL;
    mnqp_result *result = NULL;
    mnqp_error error;
    ASSERT_OK(read_portfolio(SAME[_i].keys, SAME[_i].table, log, &problem, &error), error);
    assert_warning(log, SAME[_i].warning);
    ck_assert_int_eq(mnqp_problem_columns(problem), 2);
    ck_assert_str_eq(mnqp_problem_column_name(problem, 0), SAME[_i].first_name);
    ASSERT_OK(mnqp_solve(problem, NULL, &result, &error), error);
    ck_assert_double_eq_tol(mnqp_result_vector(result, MNQP_X)[0], 11.0 / 19, 1e-12);
    ck_assert_double_eq_tol(mnqp_result_figure(result, MNQP_OBJECTIVE), 0.12 / 19, 1e-14);
    mnqp_result_free(result);
    mnqp_problem_free(problem);
}
END_TEST

static const struct {
    const char *keys, *table, *warning;
    int assets;
} DOUBTS[] = {
    {"returns", "Date,A,B\n" PRICES(D1, D2, D3, D4), "look like prices", 2},
    {"prices: false\nreturns", "Date,A,B\n" PRICES(D1, D2, D3, D4), NULL, 2},
    {"returns", "A,B\n0.1,310.5\n-0.1,305.25\n", "'B' are read as returns, but look like", 2},
    {"returns", "A,B\n1,1\n1.01,0.98\n1.03,0.99\n", "look like prices", 2},
    {"returns", "fx\n1.1\n1.11\n1.12\n1.14\n1.13\n1.15\n1.17\n1.16\n1.18\n1.2\n", "like prices", 1},
    {"returns", "A,B\n1.06,0.92\n1.07,1.08\n1.08,1.21\n", NULL, 2},
    {"returns", "A,B\n5.1,-3.5\n4.9,8.2\n", NULL, 2},
    {"returns", "A,B\n0.5,-99.99\n2.5,-99.99\n", "'-99.99' is read as a return of 'B'", 2},
    {"returns", "A,B\n0.5,1.5\n-999,2.5\n", "'-999' is read as a return of 'A'", 2},
    {"missing: []\nreturns", "A,B\n0.5,-99\n2.5,1.5\n", NULL, 2},
    {"returns", "date,id,volume,ret\n" LONG_ROWS("1,5", "2,6"), "'orientation: long'", 3},
    {"orientation: periods-in-rows\nreturns", "date,id,ret\n" LONG_ROWS("1", "2"), NULL, 2},
    {"returns", D1 "," D2 "\n0.1,0.2\n0.3,0.1\n", "but each column is read as an asset", 2},
    {"returns", "Fund,early,late\nA,0.1,0.2\nB,0.3,0.1\n", "may be an asset", 2},
    {"returns", ",0,1\nA,0.1,0.2\nB,0.3,0.1\n", "may be an asset", 2},
    {"returns", "a,b\n1,5\n2,3\n4,1\n7,2\n", "but is read as an asset", 2},
    {"returns", "Date,A,B\n" DATED "last 3,0.1,0\n", "not labelled like one", 2},
    {"prices", "Date,Open,Close\n" PRICES(D1, D2, D3, D4), "figures of a single one", 2},
    {"prices", "Date,A,B\n" D1 ",1000,10\n" D2 ",1010,11\n" D3 ",1020,12\n" D4 ",1030,13\n", NULL,
     2},
};

START_TEST(a_doubt_is_a_warning_until_a_key_settles_it)
{
    char log[LOG_SIZE];
    mnqp_problem *problem = NULL;
    mnqp_error error;
    ASSERT_OK(read_portfolio(DOUBTS[_i].keys, DOUBTS[_i].table, log, &problem, &error), error);
    assert_warning(log, DOUBTS[_i].warning);
    ck_assert_int_eq(mnqp_problem_columns(problem), DOUBTS[_i].assets);
    mnqp_problem_free(problem);
}
END_TEST

static const char *const REFUSED[][3] = {
    {"returns", "Date,A,B\n" D1 ",,0.5\n" DATED,
     ":2:12: column 'A': an empty cell is not a number"},
    {"missing: -99\nreturns", "Date,A,B\n" D1 ",-99,0.5\n" DATED,
     "'-99' is not a number, but a gap"},
    {"gaps: drop-assets\nreturns", "A,B\n0.5,NA\nNA,0.5\n", "every asset has a gap"},
    {"returns", "date,id,ret\n" D1 ",A,0.5\n" LONG_ROWS("A", "B"), "'B' has no row for the period"},
    {"orientation: long\nreturns", "date,id,ret\n" LONG_ROWS("A", "A"), "has a second value"},
    {"orientation: long\nreturns", "d,id,v,r\n" LONG_ROWS("A,1", "B,1"), "needs the key 'columns'"},
    {"returns", "Date,A,B\n" DATED "2021-01-08,1,2,3,4\n", "has 5 cells"},
    {"columns: [A, C]\nreturns", "Date,A,B\n" DATED, "'C' is neither a heading nor"},
    {"columns: [A, A]\nreturns", "Date,A,B\n" DATED, "'A' is repeated"},
    {"columns: [High]\nprices", QUOTES, "'High' is in neither row"},
    {"prices", "Date,A,B\n" DATED, "'-0.1' is no price"},
    {"prices", "Date,A,B\n" PRICES(D1, D3, D2, D4), "not in order of time"},
    {"prices", "A\n1.5\n2.5\n", "at least three periods"},
    {"gaps: drop-periods\ncovariance", "1,0\n0,1\n", "only a table of returns or prices"},
};

START_TEST(what_cannot_be_read_is_refused_with_its_cause)
{
    char log[LOG_SIZE];
    mnqp_problem *problem = NULL;
    mnqp_error error;
    ck_assert_int_eq(read_portfolio(REFUSED[_i][0], REFUSED[_i][1], log, &problem, &error),
                     MNQP_ERROR_INPUT);
    ASSERT_HOLDS(error.message, REFUSED[_i][2]);
}
END_TEST

/* The second costs three times the first, so the two are one asset and share its weight. */
START_TEST(proportional_prices_have_the_same_returns)
{
    mnqp_problem *problem = problem_from_text(
        "form: portfolio\nprices: [[1.1, 3.3], [1.3, 3.9], [0.7, 2.1], [1.9, 5.7]]", NULL);
    mnqp_result *result = NULL;
    mnqp_error error;
    ASSERT_OK(mnqp_solve(problem, NULL, &result, &error), error);
    ck_assert_int_eq(mnqp_result_uniqueness(result), MNQP_MANY);
    ck_assert_double_eq_tol(mnqp_result_vector(result, MNQP_X)[0], 0.5, 1e-12);
    mnqp_result_free(result);
    mnqp_problem_free(problem);
}
END_TEST

static const struct {
    const char *labels[3];
    date_order order;
} ORDERS[] = {
    {{"30.12.2020", "04.01.2021", "05.01.2021"}, ORDER_RISING},
    {{"1/5/21", "1/4/21", "12/30/20"}, ORDER_FALLING},
    {{"Nov-20", "Dec-20", "Jan-21"}, ORDER_RISING},
    {{"Mon, Feb 1, 2021", "January 29, 2021", "4 Jan 2021"}, ORDER_FALLING},
    {{"Q4 2020", "2021Q1", "2021-Q2"}, ORDER_RISING},
    {{"1/4/2021 11:30 AM", "1/4/2021 12:30 PM", "1/4/2021 1:30 PM"}, ORDER_RISING},
    {{"2021-01-04T10:00:00Z", "2021-01-04T09:59:59Z", "2021-01-03T23:00:00Z"}, ORDER_FALLING},
    {{"44200", "44199", "44198"}, ORDER_FALLING},
    {{"1/3/2021", "2/2/2021", "3/1/2021"}, ORDER_UNKNOWN},
    {{"2021-01", "2021-03", "2021-02"}, ORDER_MIXED},
};

START_TEST(dates_show_their_order_in_any_spelling)
{
    ck_assert_int_eq(dates_find_order(ORDERS[_i].labels, 3), ORDERS[_i].order);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("history");
    TCase *tests = tcase_create("history");
    tcase_add_loop_test(tests, every_layout_gives_the_same_portfolio, 0, COUNT_OF(SAME));
    tcase_add_loop_test(tests, a_doubt_is_a_warning_until_a_key_settles_it, 0, COUNT_OF(DOUBTS));
    tcase_add_loop_test(tests, what_cannot_be_read_is_refused_with_its_cause, 0, COUNT_OF(REFUSED));
    tcase_add_test(tests, proportional_prices_have_the_same_returns);
    tcase_add_loop_test(tests, dates_show_their_order_in_any_spelling, 0, COUNT_OF(ORDERS));
    suite_add_tcase(suite, tests);
    return suite;
}
