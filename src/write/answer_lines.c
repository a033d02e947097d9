/* The formats with a line for each variable: CSV and sol. */
#include "write/answer.h"

#include <math.h>

static void write_row(const answer_record *record, const char *name, double value, double dual,
                      FILE *stream)
{
    mnqp_text_write(name, MNQP_CSV, stream);
    fputc(',', stream);
    mnqp_number_write(value, MNQP_CSV, stream);
    fputc(',', stream);
    mnqp_number_write(dual, MNQP_CSV, stream);
    fprintf(stream, ",%s,", record->status);
    mnqp_text_write(record->path, MNQP_CSV, stream);
    fputc(',', stream);
    mnqp_text_write(record->message != NULL ? record->message : "", MNQP_CSV, stream);
    fputc('\n', stream);
}

/* Every row carries its status and file, so the rows of a batch form one table. */
void answer_write_csv(const answer_record *record, FILE *stream)
{
    fputs("name,value,dual,status,file,message\n", stream);
    if (record->x == NULL || record->problem->user_columns == 0) {
        write_row(record, "", NAN, NAN, stream);
        return;
    }
    const double *duals = record->result != NULL ? record->result->vector[MNQP_COLUMN_DUALS] : NULL;
    for (int j = 0; j < record->problem->user_columns; j++) {
        write_row(record, names_get(&record->problem->column_names, j), record->x[j],
                  duals != NULL ? duals[j] : NAN, stream);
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
    for (int j = 0; j < record->problem->user_columns; j++) {
        write_line("", names_get(&record->problem->column_names, j), record->x[j], stream);
    }
}
