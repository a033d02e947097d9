/* The state of reading LP text, shared by the files of this folder. */
#ifndef READ_LP_READER_H
#define READ_LP_READER_H

#include "base/error.h"
#include "base/number.h"
#include "model/problem.h"
#include "read/lp/tokens.h"
#include "read/tally.h"

typedef struct {
    double cost, lower, upper;
    int upper_line; /* 0 until stated */
    int line, uses; /* where its name first stands, and how often */
    struct {
        text_span word; /* the first, such as tank-1, in which it touches a hyphen */
        int line, count;
        int numbered;  /* how many of those hyphens a constant follows */
        int last_sum;  /* 2 more than the last row that has it, so 1 for the objective */
        bool repeated; /* in one sum */
    } hyphens;
    bool has_lower, integer, binary, quadratic;
    bool folded; /* a writer's helper, which is no variable of the problem */
} lp_column;

typedef struct {
    double lower, upper;
    int label; /* its number among the labels, or -1 */
    bool folded;
} lp_row;

typedef enum {
    LP_WARN_LATE_COLUMN,
    LP_WARN_NEGATIVE_UPPER,
    LP_WARN_BOUNDS_LABEL,
    LP_WARN_LIST_NUMBER,
    LP_WARN_HYPHEN,
    LP_WARN_SECTION_OR_NAME,
    LP_WARN_AFTER_END,
    LP_WARNING_KINDS
} lp_warning;

typedef struct {
    const char *path;
    mnqp_error *error;
    const mnqp_options *options; /* never NULL */
    lp_scanner scanner;

    bool maximize;
    double constant;
    name_table column_names, labels;
    lp_column *columns;
    lp_row *rows;
    int row_count;
    size_t column_capacity, row_capacity;
    triplet_list entries, quadratic;

    text_span hyphenated;   /* the last word such as tank-1 */
    bool tight_plus;        /* some + has no blank on either side, so a - may have none either */
    lp_token section_label; /* the last label that is a section's word, alone on its line */
    lp_token bounds_label;  /* a label Bounds, if its row looks like a bound */
    warning_tally warnings[LP_WARNING_KINDS];
} lp_reader;

/* A sum that starts at 0 would lose the sign of a lone -0, which the writer keeps. */
static inline double lp_add(double sum, double term)
{
    return sum == 0 ? term : number_add_decimals(sum, term);
}

/* Subtracting a zero would change a limit of -0. */
static inline double lp_subtract(double limit, double constant)
{
    return constant == 0 ? limit : number_add_decimals(limit, -constant);
}

/* report.c. The errors are at the current token; `wanted` is what should have stood there. */
mnqp_code lp_fail(const lp_reader *reader, const char *format, ...) PRINTF_LIKE(2, 3);
mnqp_code lp_unexpected(const lp_reader *reader, const char *wanted);
void lp_warn(lp_reader *reader, lp_warning kind);
void lp_send_warnings(const lp_reader *reader);

/* terms.c. A lp_take_ function moves past what it reads. */
enum { LP_OBJECTIVE = -1 };
mnqp_code lp_take_column(lp_reader *reader, int *column);
/* Reads the terms of a row or of LP_OBJECTIVE, and adds the bare numbers to *constant. */
mnqp_code lp_take_terms(lp_reader *reader, int row, double *constant);

/* limits.c. Each reads one row or one bound. */
mnqp_code lp_take_row(lp_reader *reader);
mnqp_code lp_take_bound(lp_reader *reader);

/* doubts.c. Names that are legal, but more likely a piece of a formula. */
void lp_send_doubts(const lp_reader *reader);
/* Adds the likely cause to the error in hand, if such a name stands on its line. */
void lp_explain_failure(const lp_reader *reader);

/* hyphens.c. Words such as tank-1, which are read as differences. Call the first for each variable
 * of a sum, with its token, once that has been passed; and the second at the end. */
void lp_note_hyphens(lp_reader *reader, int row, int column, const lp_token *name);
void lp_doubt_hyphens(lp_reader *reader);

/* sections.c */
mnqp_code lp_read_sections(lp_reader *reader);

/* fold.c. Marks the helper columns and rows, and moves what they state to the others. */
mnqp_code lp_fold_helpers(lp_reader *reader);

/* names.c. Names the problem, and the rows and columns that are not folded. */
mnqp_code lp_finish_names(const lp_reader *reader, text_span text, mnqp_problem *problem);

#endif
