/* The formats with a line for each variable, and on request for each row: CSV and sol. */
#include "write/answer.h"

#include <math.h>

static double entry_of(const answer_record *record, mnqp_vector which, int index)
{
    const double *vector =
        record->result != NULL ? mnqp_result_vector(record->result, which) : NULL;
    return vector != NULL ? vector[index] : NAN;
}

/* An empty cell is a range that is not known, so no limit is spelt inf. */
static void write_range_end(double end, FILE *stream)
{
    fputc(',', stream);
    mnqp_number_write(end, isinf(end) ? MNQP_TEXT : MNQP_CSV, stream);
}

/* A variable, a row, or with no name the line of a record that has no point. */
typedef struct {
    const char *kind, *name;
    double value, dual, least, greatest;
} answer_line;

static answer_line line_of_column(const answer_record *record, int column)
{
    return (answer_line){"variable",
                         names_get(&record->problem->column_names, column),
                         record->x[column],
                         entry_of(record, MNQP_COLUMN_DUALS, column),
                         entry_of(record, MNQP_LEAST, column),
                         entry_of(record, MNQP_GREATEST, column)};
}

static answer_line line_of_row(const answer_record *record, int row)
{
    return (answer_line){"row",
                         names_get(&record->problem->row_names, row),
                         record->row_values[row],
                         entry_of(record, MNQP_ROW_DUALS, row),
                         NAN,
                         NAN};
}

static int count_rows(const answer_record *record)
{
    return record->with_rows && record->row_values != NULL ? record->problem->user_rows : 0;
}

static void write_csv_line(const answer_record *record, answer_line line, FILE *stream)
{
    mnqp_text_write(line.name, MNQP_CSV, stream);
    fputc(',', stream);
    mnqp_number_write(line.value, MNQP_CSV, stream);
    fputc(',', stream);
    mnqp_number_write(line.dual, MNQP_CSV, stream);
    fprintf(stream, ",%s,", record->status);
    mnqp_text_write(record->path, MNQP_CSV, stream);
    fputc(',', stream);
    mnqp_text_write(record->message != NULL ? record->message : "", MNQP_CSV, stream);
    if (record->with_ranges) {
        write_range_end(line.least, stream);
        write_range_end(line.greatest, stream);
    }
    if (record->scenario != NULL) {
        fputc(',', stream);
        mnqp_text_write(record->scenario, MNQP_CSV, stream);
    }
    if (record->with_rows) {
        fprintf(stream, ",%s", line.kind);
    }
    fputc('\n', stream);
}

/* Every row carries its status and file, so the rows of a batch form one table. */
void answer_write_csv(const answer_record *record, FILE *stream)
{
    fprintf(stream, "name,value,dual,status,file,message%s%s%s\n",
            record->with_ranges ? ",least,greatest" : "",
            record->scenario != NULL ? ",scenario" : "", record->with_rows ? ",kind" : "");
    int columns = record->x != NULL ? record->problem->user_columns : 0;
    if (columns == 0) {
        write_csv_line(record, (answer_line){"", "", NAN, NAN, NAN, NAN}, stream);
    }
    for (int j = 0; j < columns; j++) {
        write_csv_line(record, line_of_column(record, j), stream);
    }
    for (int i = 0; i < count_rows(record); i++) {
        write_csv_line(record, line_of_row(record, i), stream);
    }
}

static void write_comment(const char *key, const char *text, FILE *stream)
{
    if (text != NULL && text[0] != '\0') {
        fprintf(stream, "# %s ", key);
        mnqp_text_write(text, MNQP_TEXT, stream);
        fputc('\n', stream);
    }
}

static void write_line(const char *prefix, const char *name, double value, FILE *stream)
{
    fputs(prefix, stream);
    mnqp_text_write(name, MNQP_SOL, stream);
    fputc(' ', stream);
    mnqp_number_write(value, MNQP_SOL, stream);
    fputc('\n', stream);
}

/* A comment, so that whatever reads the variables still can. */
static void write_sol_row(answer_line line, FILE *stream)
{
    fputs("# row ", stream);
    mnqp_text_write(line.name, MNQP_SOL, stream);
    fputc(' ', stream);
    mnqp_number_write(line.value, MNQP_SOL, stream);
    fputc(' ', stream);
    mnqp_number_write(line.dual, MNQP_SOL, stream);
    fputc('\n', stream);
}

void answer_write_sol(const answer_record *record, FILE *stream)
{
    write_comment("name", record->name, stream);
    write_comment("file", record->path, stream);
    write_comment("scenario", record->scenario, stream);
    write_comment("status", record->status, stream);
    write_comment("message", record->message, stream);
    if (record->x == NULL) {
        return;
    }
    if (record->result != NULL && isfinite(record->result->figure[MNQP_OBJECTIVE])) {
        write_line("# ", "objective", record->result->figure[MNQP_OBJECTIVE], stream);
    }
    if (record->result != NULL && isfinite(record->result->figure[MNQP_NORM])) {
        write_line("# ", "norm", record->result->figure[MNQP_NORM], stream);
    }
    if (record->result != NULL && record->result->slack.fraction > 0) {
        write_line("# ", "slack", record->result->slack.fraction, stream);
    }
    for (int j = 0; j < record->problem->user_columns; j++) {
        write_line("", names_get(&record->problem->column_names, j), record->x[j], stream);
    }
    for (int i = 0; i < count_rows(record); i++) {
        write_sol_row(line_of_row(record, i), stream);
    }
}
