#include "write/answer_text_findings.h"

#include <math.h>
#include <stdlib.h>

enum { NUMBER_WIDTH = 18, MOST_TERMS = 12 };

/* snprintf and strtod agree on the decimal point, whatever the locale. */
const char *text_rounded(double value, int digits, char buffer[NUMBER_SIZE])
{
    char text[2 * NUMBER_SIZE];
    snprintf(text, sizeof text, "%.*e", digits - 1, value);
    return number_format(value == 0 ? 0 : strtod(text, NULL), buffer);
}

/* A name and two or three numbers on each line. A line whose first number is NaN is left out. */
typedef struct {
    const char *headings[4];
    const name_table *names;
    const double *columns[3]; /* the last may be NULL */
    int count;
    bool (*is_shown)(const double *const columns[], int line, bool is_short);
    const char *why_not_shown;
} number_table;

static void write_padded(const char *text, size_t width, FILE *stream)
{
    size_t length = mnqp_text_write(text, MNQP_TEXT, stream);
    fprintf(stream, "%*s", length < width ? (int)(width - length) : 0, "");
}

static void write_table(const number_table *table, FILE *stream)
{
    int numbers = table->columns[2] != NULL ? 3 : 2, known = 0, hidden = 0;
    size_t width = LABEL_WIDTH - 2;
    for (int i = 0; i < table->count; i++) {
        size_t length = mnqp_text_write(names_get(table->names, i), MNQP_TEXT, NULL);
        width = length > width && length <= WIDEST_ALIGNED_NAME ? length : width;
        known += !isnan(table->columns[0][i]);
    }
    fputc('\n', stream);
    write_padded(table->headings[0], width, stream);
    for (int k = 1; k <= numbers; k++) {
        fprintf(stream, "%*s", NUMBER_WIDTH, table->headings[k]);
    }
    fputc('\n', stream);
    for (int i = 0; i < table->count; i++) {
        if (isnan(table->columns[0][i]) ||
            !table->is_shown(table->columns, i, known <= SHORT_LIST)) {
            hidden += !isnan(table->columns[0][i]);
            continue;
        }
        write_padded(names_get(table->names, i), width, stream);
        for (int k = 0; k < numbers; k++) {
            char text[NUMBER_SIZE];
            fprintf(stream, "%*s", NUMBER_WIDTH,
                    text_rounded(table->columns[k][i], SHOWN_DIGITS, text));
        }
        fputc('\n', stream);
    }
    if (hidden > 0) {
        fprintf(stream, "(%d not listed: %s)\n", hidden, table->why_not_shown);
    }
}

static bool varies(const double *const columns[], int line, bool is_short)
{
    return is_short || columns[0][line] != columns[2][line];
}

static bool has_dual(const double *const columns[], int line, bool is_short)
{
    return is_short || columns[1][line] != 0;
}

static void write_ranges(const answer_record *record, FILE *stream)
{
    const range_findings *ranges = &record->result->ranges;
    number_table table = {{"range of", "least", "value", "greatest"},
                          &record->problem->column_names,
                          {ranges->least, record->x, ranges->greatest},
                          record->problem->user_columns,
                          varies,
                          "they cannot vary"};
    write_table(&table, stream);
}

static void write_duals(const answer_record *record, FILE *stream)
{
    const mnqp_problem *problem = record->problem;
    number_table table = {{"row", "value", "dual"},
                          &problem->row_names,
                          {record->row_values, record->result->vector[MNQP_ROW_DUALS]},
                          problem->user_rows,
                          has_dual,
                          "their duals are zero"};
    write_table(&table, stream);
    table.headings[0] = "variable";
    table.names = &problem->column_names;
    table.columns[0] = record->x;
    table.columns[1] = record->result->vector[MNQP_COLUMN_DUALS];
    table.count = problem->user_columns;
    write_table(&table, stream);
}

static void write_term(double coefficient, const char *name, bool is_first, FILE *stream)
{
    char text[NUMBER_SIZE];
    fputs(coefficient < 0 ? (is_first ? "-" : " - ") : (is_first ? "" : " + "), stream);
    if (fabs(coefficient) != 1) {
        fprintf(stream, "%s ", text_rounded(fabs(coefficient), SHOWN_DIGITS, text));
    }
    mnqp_text_write(name, MNQP_TEXT, stream);
}

static void write_row_terms(const mnqp_problem *problem, int row, FILE *stream)
{
    const csc_matrix *a = &problem->numbers.a;
    int terms = 0;
    for (int j = 0; j < a->columns; j++) {
        double coefficient = csc_entry(a, row, j);
        if (coefficient != 0 && terms++ < MOST_TERMS) {
            write_term(coefficient, names_get(&problem->column_names, j), terms == 1, stream);
        }
    }
    if (terms > MOST_TERMS) {
        fprintf(stream, " + (%d more)", terms - MOST_TERMS);
    }
    fputs(terms == 0 ? "0" : "", stream);
}

static void write_conflict(const answer_record *record, FILE *stream)
{
    const conflict_findings *conflict = &record->result->conflict;
    const mnqp_problem *problem = nearby_or_stated(&record->result->nearby, record->problem);
    const program *numbers = &problem->numbers;
    fprintf(stream, "\n%-*s", LABEL_WIDTH, "conflict");
    if (conflict->count == 1) {
        fputs("this limit cannot hold\n", stream);
    } else {
        fprintf(stream, "these %d limits cannot all hold; %s\n", conflict->count,
                conflict->minimal ? "without any one of them, the others can"
                                  : "the set may not be minimal");
    }
    for (const mnqp_limit *limit = conflict->limits; limit < conflict->limits + conflict->count;
         limit++) {
        const double *lower = limit->is_row ? numbers->row_lower : numbers->lower;
        const double *upper = limit->is_row ? numbers->row_upper : numbers->upper;
        char text[NUMBER_SIZE];
        fputs("  ", stream);
        mnqp_text_write(answer_limit_name(record->problem, record->result, limit), MNQP_TEXT,
                        stream);
        if (limit->is_row) {
            fputs(": ", stream);
            write_row_terms(problem, limit->index, stream);
        }
        fprintf(stream, " %s %s\n", limit->is_upper ? "<=" : ">=",
                number_format((limit->is_upper ? upper : lower)[limit->index] + 0.0, text));
    }
}

void text_write_findings(const answer_record *record, FILE *stream)
{
    const mnqp_result *result = record->result;
    if (result->duals.asked && result->status == MNQP_OPTIMAL) {
        write_duals(record, stream);
    }
    if (result->ranges.least != NULL) {
        write_ranges(record, stream);
    }
    if (result->conflict.limits != NULL) {
        write_conflict(record, stream);
    }
}
