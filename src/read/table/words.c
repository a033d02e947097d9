#include "read/table/words.h"

bool word_names_periods(text_span heading)
{
    static const char *const WORDS[] = {"YEAR", "DATE", "PERIOD", NULL};
    return span_is_any_keyword(heading, WORDS);
}

bool word_suggests_time(text_span heading)
{
    static const char *const WORDS[] = {
        "MONTH",     "QUARTER", "WEEK",  "DAY",   "HOUR",   "MINUTE",   "TIME",      "DATETIME",
        "TIMESTAMP", "EPOCH",   "UNIX",  "DATES", "YYYYMM", "YYYYMMDD", "YEARMONTH", "CALDT",
        "DATUM",     "JAHR",    "MONAT", "MOIS",  "FECHA",  NULL};
    return word_names_periods(heading) || span_is_any_keyword(heading, WORDS);
}

bool word_suggests_count(text_span heading)
{
    static const char *const WORDS[] = {"INDEX", "IDX", "ROW",     "OBS",      "OBSERVATION",
                                        "ID",    "N",   "NO",      "NO.",      "NR",
                                        "#",     "T",   "LEVEL_0", "SCENARIO", NULL};
    return span_is_any_keyword(heading, WORDS);
}

bool word_heads_index(text_span heading)
{
    static const char UNNAMED[] = "Unnamed: 0";
    size_t length = sizeof UNNAMED - 1;
    return heading.length == 0 || (span_starts_with(heading, UNNAMED) &&
                                   (heading.length == length || heading.text[length] == '.'));
}

int word_truth(text_span cell)
{
    static const char *const TRUE_WORDS[] = {"TRUE", "YES", "WAHR", "VRAI", "VERDADERO", NULL};
    static const char *const FALSE_WORDS[] = {"FALSE", "NO", "FALSCH", "FAUX", "FALSO", NULL};
    return span_is_any_keyword(cell, TRUE_WORDS) ? 1 : span_is_any_keyword(cell, FALSE_WORDS) - 1;
}

bool word_names_assets(text_span heading)
{
    static const char *const WORDS[] = {"TICKER",  "SYMBOL",     "ASSET", "ASSETS",
                                        "STOCK",   "SECURITY",   "FUND",  "ISIN",
                                        "COMPANY", "INSTRUMENT", NULL};
    return span_is_any_keyword(heading, WORDS);
}

bool word_is_quote_field(text_span heading)
{
    static const char *const WORDS[] = {"OPEN",         "HIGH",          "LOW",    "CLOSE",
                                        "ADJ CLOSE",    "DIVIDENDS",     "VOLUME", "REPAIRED?",
                                        "STOCK SPLITS", "CAPITAL GAINS", NULL};
    return span_is_any_keyword(heading, WORDS);
}

bool word_is_summary(text_span label)
{
    static const char *const WORDS[] = {"TOTAL",   "TOTALS", "GRAND TOTAL", "SUM",      "MEAN",
                                        "AVERAGE", "AVG",    "MEDIAN",      "VARIANCE", "STDEV",
                                        "STD DEV", "STD",    "MIN",         "MAX",      NULL};
    label.length -= label.length > 0 && label.text[label.length - 1] == ':';
    return span_is_any_keyword(label, WORDS);
}

bool word_mentions_statistic(text_span label)
{
    static const char *const WORDS[] = {
        "VOLATILITY", "VOL",      "SHARPE",   "SORTINO",    "VAR",        "SD",
        "DEVIATION",  "SKEW",     "SKEWNESS", "KURTOSIS",   "COUNT",      "CAGR",
        "YTD",        "DRAWDOWN", "BETA",     "ANNUALIZED", "ANNUALISED", "CUMULATIVE",
        "SUBTOTAL",   "MINIMUM",  "MAXIMUM",  "RETURN",     NULL};
    bool found = memchr(label.text, '%', label.length) != NULL;
    while (!found && label.length > 0) {
        size_t length = span_leading_letters(label);
        text_span word = {label.text, length};
        found = word_is_summary(word) || span_is_any_keyword(word, WORDS);
        label = span_after(label, length > 0 ? length : 1);
    }
    return found;
}

bool word_is_missing(text_span cell, const word_list *stated)
{
    static const char *const WORDS[] = {"",     "NA",   "N/A", "#N/A", "#N/A N/A", "<NA>", "NAN",
                                        "NULL", "NONE", ".",   "-",    "--",       NULL};
    /* Nearly every cell ends in a digit, and is spared the search. */
    bool digit = cell.length > 0 && cell_whole(span_after(cell, cell.length - 1)) >= 0;
    bool found = !digit && span_is_any_keyword(cell, WORDS);
    for (int k = 0; !found && k < stated->count; k++) {
        found = span_equals(cell, span_of(stated->words[k]));
    }
    return found;
}
