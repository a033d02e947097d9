/* A model as a QPS file. Fields stand in the columns of the fixed layout while they fit, so a file
 * with short names and numbers can be read in either layout. */
#include "write/problem.h"

#include <stdlib.h>

#include "base/error.h"
#include "base/limits.h"
#include "base/number.h"
#include "base/span.h"
#include "write/qps_limits.h"

enum { FIXED_NAME = 8, FIXED_NUMBER = 12 };

typedef struct {
    const mnqp_problem *problem;
    FILE *stream;
    char objective[NUMBER_SIZE];
    const char *section; /* its header is written before its first record, if it has one */
} qps_writer;

/* A number that is too long for its field does without the 0 before its point. */
static const char *spell_number(double value, char text[NUMBER_SIZE])
{
    number_format(isinf(value) ? copysign(1e30, value) : value, text);
    size_t length = strlen(text);
    char *digits = text + (value < 0);
    if (length == FIXED_NUMBER + 1 && digits[0] == '0') {
        memmove(digits, digits + 1, strlen(digits));
    }
    return text;
}

static void put_header(qps_writer *writer)
{
    if (writer->section != NULL) {
        fprintf(writer->stream, "%s\n", writer->section);
        writer->section = NULL;
    }
}

/* A value of NaN is left out. */
static void put_record(qps_writer *writer, const char *type, const char *first, const char *second,
                       double value)
{
    char text[NUMBER_SIZE];
    put_header(writer);
    if (isnan(value)) {
        fprintf(writer->stream, " %-2s %-8s  %s\n", type, first, second);
    } else {
        fprintf(writer->stream, " %-2s %-8s  %-8s  %s\n", type, first, second,
                spell_number(value, text));
    }
}

static qps_row row_at(const qps_writer *writer, int i)
{
    const program *numbers = &writer->problem->numbers;
    return qps_spell_row(numbers->row_lower[i], numbers->row_upper[i]);
}

static void put_columns(qps_writer *writer)
{
    const mnqp_problem *problem = writer->problem;
    const csc_matrix *a = &problem->numbers.a;
    fputs("COLUMNS\n", writer->stream);
    for (int j = 0; j < a->columns; j++) {
        const char *name = names_get(&problem->column_names, j);
        double cost = problem->numbers.cost[j];
        if (!same_bits(cost, 0) || a->start[j] == a->start[j + 1]) {
            put_record(writer, "", name, writer->objective, cost);
        }
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            put_record(writer, "", name, names_get(&problem->row_names, a->index[p]), a->value[p]);
        }
    }
}

/* A free row is a G row from -infinity, because readers drop further N rows. */
static void put_row_limits(qps_writer *writer)
{
    const mnqp_problem *problem = writer->problem;
    fputs("RHS\n", writer->stream);
    if (problem->constant != 0) {
        put_record(writer, "", "RHS", writer->objective, -problem->constant);
    }
    for (int i = 0; i < problem->numbers.rows; i++) {
        double rhs = row_at(writer, i).rhs;
        if (!same_bits(rhs, 0)) {
            put_record(writer, "", "RHS", names_get(&problem->row_names, i), rhs);
        }
    }
    writer->section = "RANGES";
    for (int i = 0; i < problem->numbers.rows; i++) {
        double range = row_at(writer, i).range;
        if (range != 0) {
            put_record(writer, "", "RANGE", names_get(&problem->row_names, i), range);
        }
    }
}

/* Below a negative upper bound even a lower bound of 0 is stated, or it would become -infinity. */
static void put_bound(qps_writer *writer, const char *name, double lower, double upper)
{
    if (same_bits(lower, upper)) {
        put_record(writer, "FX", "BOUND", name, lower);
        return;
    }
    if (isinf(lower)) {
        put_record(writer, isinf(upper) ? "FR" : "MI", "BOUND", name, NAN);
    } else if (!same_bits(lower, 0) || upper < 0) {
        put_record(writer, "LO", "BOUND", name, lower);
    }
    if (!isinf(upper)) {
        put_record(writer, "UP", "BOUND", name, upper);
    }
}

static void put_model(const mnqp_problem *problem, FILE *stream)
{
    const program *numbers = &problem->numbers;
    const name_table *columns = &problem->column_names;
    qps_writer writer = {.problem = problem, .stream = stream, .objective = "COST"};
    for (int k = 1; span_find(&problem->row_names, span_of(writer.objective)) >= 0; k++) {
        snprintf(writer.objective, sizeof writer.objective, "COST%d", k);
    }
    fprintf(stream, "NAME%s%s\n%sROWS\n N  %s\n", problem->name[0] == '\0' ? "" : "          ",
            problem->name, problem->maximize ? "OBJSENSE\n    MAX\n" : "", writer.objective);
    for (int i = 0; i < numbers->rows; i++) {
        fprintf(stream, " %c  %s\n", row_at(&writer, i).type, names_get(&problem->row_names, i));
    }
    put_columns(&writer);
    put_row_limits(&writer);
    writer.section = "BOUNDS";
    for (int j = 0; j < numbers->columns; j++) {
        put_bound(&writer, names_get(columns, j), numbers->lower[j], numbers->upper[j]);
    }
    writer.section = "QUADOBJ";
    for (int j = 0; j < numbers->columns; j++) {
        for (int p = numbers->q.start[j]; p < numbers->q.start[j + 1]; p++) {
            if (numbers->q.index[p] >= j) {
                put_record(&writer, "", names_get(columns, j),
                           names_get(columns, numbers->q.index[p]), numbers->q.value[p]);
            }
        }
    }
    fputs("ENDATA\n", stream);
}

/* A name that is not one field of the free layout, or NULL. */
static const char *find_awkward_name(const name_table *names)
{
    for (int k = 0; k < names->count; k++) {
        text_span name = span_of(names_get(names, k)), rest = name;
        if (span_take_word(&rest).length < name.length || name.length > MOST_LINE_BYTES / 4) {
            return name.text;
        }
    }
    return NULL;
}

static mnqp_code check_reads_back(const mnqp_problem *problem, const char *text, size_t length,
                                  const char *awkward, mnqp_error *error)
{
    mnqp_problem *copy = NULL;
    mnqp_code code = mnqp_problem_parse(text, length, "QPS", NULL, &copy, NULL);
    bool same = code == MNQP_OK && same_model(problem, copy);
    mnqp_problem_free(copy);
    if (code == MNQP_ERROR_MEMORY) {
        return error_memory(error);
    }
    return same
               ? MNQP_OK
               : error_set(error, MNQP_ERROR_INPUT,
                           "QPS cannot hold the name '%.*s': a space inside a name needs the fixed "
                           "layout, in which every name has at most %d characters and every "
                           "number %d; YAML can",
                           SHOW(span_of(awkward)), FIXED_NAME, FIXED_NUMBER);
}

/* Names with spaces survive only if everything fits the fixed layout and the free layout makes no
 * other sense of the file. Reading it back settles both. */
static mnqp_code write_checked(const mnqp_problem *problem, const char *awkward, FILE *stream,
                               mnqp_error *error)
{
    char *text = NULL;
    size_t length = 0;
    FILE *memory = open_memstream(&text, &length);
    if (memory == NULL) {
        return error_memory(error);
    }
    put_model(problem, memory);
    bool failed = ferror(memory) != 0;
    failed = fclose(memory) != 0 || failed || text == NULL;
    mnqp_code code =
        failed ? error_memory(error) : check_reads_back(problem, text, length, awkward, error);
    if (code == MNQP_OK) {
        fwrite(text, 1, length, stream);
    }
    free(text);
    return code;
}

mnqp_code write_qps(const mnqp_problem *problem, FILE *stream, mnqp_error *error)
{
    TRY(qps_check_model(problem, error));
    const char *awkward = find_awkward_name(&problem->column_names);
    awkward = awkward != NULL ? awkward : find_awkward_name(&problem->row_names);
    if (awkward != NULL) {
        return write_checked(problem, awkward, stream, error);
    }
    put_model(problem, stream);
    return MNQP_OK;
}
