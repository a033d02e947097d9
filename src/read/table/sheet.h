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
    decimal_mark mark; /* DECIMAL_UNKNOWN to find it from the cells */
    header_choice header;
    history_style history;

    /* Of a matrix. */
    word_list columns;  /* the headings of the only ones to read, in that order */
    const char *labels; /* the heading of the column that labels the rows; NULL to find it */
    bool observations;  /* its rows are those of a fit */
    bool unlabelled;    /* the rows go in order, whatever labels them */

    bool periods; /* a history: the sheet gets a row for each period, a column for each asset */
    bool keyless; /* a flag names the file, so that no message may advise a key */
    const mnqp_options *options; /* for warnings; may be NULL */
} sheet_style;

typedef struct {
    int rows, columns;
    triplet_list entries;  /* each position at most once; the others hold 0 */
    const char **headings; /* of the columns; NULL without a header row */
    const char **labels;   /* of the rows; NULL without a column of labels */
    long *lines;           /* of the rows; NULL for Matrix Market */
    long *places;          /* of the rows below the header, if empty ones count; as `lines` */
    long place_count;      /* with the empty rows at the end */
    bool counts_columns;   /* the first row is 0, 1, 2, ..., and nothing has said what that is */
    bool points_below;     /* and all the numbers below it have a decimal mark */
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

/* pandas heads columns that have no names with 0, 1, 2, ... Only the reader of the sheet can tell
 * that from a row of numbers, mostly by how many rows it needs. Each of these does nothing unless
 * `counts_columns`, and warns. */
void sheet_take_counting_as_header(sheet *table, const char *path, const mnqp_options *options);
void sheet_doubt_counting(sheet *table, const char *path, const mnqp_options *options);

/* The index of an entry whose position an earlier entry has too: -1 if there is none, -2 when out
 * of memory. */
int triplets_find_repeat(const triplet_list *list);

#endif
