/* The formats with a line for each variable: CSV and sol. */
#include "write/answer.h"

#include <math.h>

static double entry_of(const answer_record *record, mnqp_vector which, int column)
{
    const double *vector =
        record->result != NULL ? mnqp_result_vector(record->result, which) : NULL;
    return vector != NULL && column >= 0 ? vector[column] : NAN;
}

/* An empty cell is a range that is not known, so no limit is spelt inf. */
static void write_range_end(double end, FILE *stream)
{
    fputc(',', stream);
    mnqp_number_write(end, isinf(end) ? MNQP_TEXT : MNQP_CSV, stream);
}

/* The column is -1 for a record that has no point. */
static void write_row(const answer_record *record, int column, FILE *stream)
{
    mnqp_text_write(column >= 0 ? names_get(&record->problem->column_names, column) : "", MNQP_CSV,
                    stream);
    fputc(',', stream);
    mnqp_number_write(column >= 0 ? record->x[column] : NAN, MNQP_CSV, stream);
    fputc(',', stream);
    mnqp_number_write(entry_of(record, MNQP_COLUMN_DUALS, column), MNQP_CSV, stream);
    fprintf(stream, ",%s,", record->status);
    mnqp_text_write(record->path, MNQP_CSV, stream);
    fputc(',', stream);
    mnqp_text_write(record->message != NULL ? record->message : "", MNQP_CSV, stream);
    if (record->with_ranges) {
        write_range_end(entry_of(record, MNQP_LEAST, column), stream);
        write_range_end(entry_of(record, MNQP_GREATEST, column), stream);
    }
    if (record->scenario != NULL) {
        fputc(',', stream);
        mnqp_text_write(record->scenario, MNQP_CSV, stream);
    }
    fputc('\n', stream);
}

/* Every row carries its status and file, so the rows of a batch form one table. */
void answer_write_csv(const answer_record *record, FILE *stream)
{
    fprintf(stream, "name,value,dual,status,file,message%s%s\n",
            record->with_ranges ? ",least,greatest" : "",
            record->scenario != NULL ? ",scenario" : "");
    if (record->x == NULL || record->problem->user_columns == 0) {
        write_row(record, -1, stream);
        return;
    }
    for (int j = 0; j < record->problem->user_columns; j++) {
        write_row(record, j, stream);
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
}
