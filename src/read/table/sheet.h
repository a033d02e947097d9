/* A matrix of numbers from a file: a table as a spreadsheet saves it, or Matrix Market. */
#ifndef READ_TABLE_SHEET_H
#define READ_TABLE_SHEET_H

#include "base/csc.h"
#include "base/limits.h"
#include "mnqp.h"
#include "read/table/cell.h"

typedef enum { HEADER_UNKNOWN, HEADER_ABSENT, HEADER_PRESENT } header_choice;

typedef enum { LIE_UNKNOWN, PERIODS_IN_ROWS, ASSETS_IN_ROWS, LIE_LONG } table_orientation;
typedef enum { GAPS_REFUSE, GAPS_DROP_PERIODS, GAPS_DROP_ASSETS } gap_policy;
typedef enum { VALUES_UNKNOWN, VALUES_RETURNS, VALUES_PRICES } value_kind;

typedef struct {
    const char **words; /* NULL if there is no list */
    int count;
} word_list;

/* What the problem states about a history of returns or prices. Zeros leave it to the cells. */
typedef struct {
    value_kind values;
    table_orientation orientation;
    word_list columns; /* the assets; in a long table the period, the asset and the value */
    word_list missing;
    gap_policy gaps;
} history_style;

typedef struct {
    bool periods; /* a history: the sheet gets a row for each period, a column for each asset */
    decimal_mark mark; /* DECIMAL_UNKNOWN to find it from the cells */
    header_choice header;
    history_style history;
    const mnqp_options *options; /* for warnings; may be NULL */
} sheet_style;

typedef struct {
    int rows, columns;
    triplet_list entries;  /* each position at most once; the others hold 0 */
    const char **headings; /* of the columns; NULL without a header row */
    const char **labels;   /* of the rows; NULL without a column of labels */
    long *lines;           /* of the rows; NULL for Matrix Market */
    long header_line;      /* 0 without a header row */
    long infinite_line;    /* of the first infinite value, or 0 */
    const char *reading;   /* of a history: where its periods and assets were found */
    memory_pool pool;
} sheet;

/* The kind of file is found from the text, which is UTF-8. Free the sheet after a failure too. */
mnqp_code sheet_parse(sheet *table, const char *text, size_t length, const char *path,
                      sheet_style style, mnqp_error *error);
void sheet_free(sheet *table);

/* The two kinds, for sheet_parse. */
mnqp_code sheet_parse_csv(sheet *table, const char *text, size_t length, const char *path,
                          sheet_style style, mnqp_error *error);
mnqp_code sheet_parse_market(sheet *table, const char *text, size_t length, const char *path,
                             mnqp_error *error);

/* The index of an entry whose position an earlier entry has too: -1 if there is none, -2 when out
 * of memory. */
int triplets_find_repeat(const triplet_list *list);

#endif
