/* A model as a CPLEX LP file, in the forms that GLPK, Clp and HiGHS all take. */
#include "write/problem.h"

#include <stdarg.h>

#include "base/error.h"
#include "base/number.h"
#include "base/span.h"
#include "write/lp_names.h"
#include "write/plain.h"

#define FORMAT "an LP file"

enum { WRAP_WIDTH = 100, PIECE_SIZE = LP_NAME_SIZE + 2 * NUMBER_SIZE };

typedef struct {
    const mnqp_problem *problem;
    FILE *stream;
    bool escaped;
    int width; /* of the line so far */
} lp_writer;

/* Writes a blank and a piece of text, on a new line if this one is full. */
PRINTF_LIKE(2, 3) static void put(lp_writer *writer, const char *format, ...)
{
    char piece[PIECE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(piece, sizeof piece, format, arguments);
    va_end(arguments);
    bool wraps = writer->width > 0 && writer->width + 1 + length > WRAP_WIDTH;
    fputs(wraps ? "\n " : " ", writer->stream);
    fputs(piece, writer->stream);
    writer->width = (wraps ? 0 : writer->width) + 1 + length;
}

static void end_line(lp_writer *writer)
{
    fputc('\n', writer->stream);
    writer->width = 0;
}

static lp_name column_name(const lp_writer *writer, int column)
{
    return lp_column_name(writer->problem, column, writer->escaped);
}

static void put_term(lp_writer *writer, double value, const char *name)
{
    char text[NUMBER_SIZE];
    put(writer, "%c %s %s", signbit(value) ? '-' : '+', number_format(fabs(value), text), name);
}

static void put_quadratic(lp_writer *writer)
{
    const csc_matrix *q = &writer->problem->numbers.q;
    put(writer, "+ [");
    for (int j = 0; j < q->columns; j++) {
        lp_name name = column_name(writer, j);
        for (int p = q->start[j]; p < q->start[j + 1]; p++) {
            if (q->index[p] == j) {
                put_term(writer, q->value[p], name.text);
                put(writer, "^2");
            } else if (q->index[p] > j) {
                put_term(writer, 2 * q->value[p], name.text);
                put(writer, "* %s", column_name(writer, q->index[p]).text);
            }
        }
    }
    put(writer, "] / 2");
}

/* Every column is listed, since readers number them by first appearance. GLPK rejects a bare
 * constant, and Clp negates it. */
static void put_objective(lp_writer *writer)
{
    const mnqp_problem *problem = writer->problem;
    char label[NUMBER_SIZE] = "obj";
    for (int k = 1; span_find(&problem->row_names, span_of(label)) >= 0; k++) {
        snprintf(label, sizeof label, "obj%d", k);
    }
    fputs(problem->maximize ? "Maximize\n" : "Minimize\n", writer->stream);
    put(writer, "%s:", label);
    for (int j = 0; j < problem->numbers.columns; j++) {
        put_term(writer, problem->numbers.cost[j], column_name(writer, j).text);
    }
    if (!same_bits(problem->constant, 0)) {
        put_term(writer, problem->constant, "Constant");
    }
    if (csc_entries(&problem->numbers.q) > 0) {
        put_quadratic(writer);
    }
    end_line(writer);
}

/* Such a row is  a'x - Rg<row> = 0,  with its limits as that column's bounds, which is exact. */
static bool needs_range_column(double lower, double upper)
{
    return !isinf(lower) == !isinf(upper) && !same_bits(lower, upper);
}

/* Column i of `by_row` is row i. */
static void put_row(lp_writer *writer, const csc_matrix *by_row, int i)
{
    const program *numbers = &writer->problem->numbers;
    double lower = numbers->row_lower[i], upper = numbers->row_upper[i];
    lp_name name = lp_row_name(writer->problem, i, writer->escaped);
    char text[NUMBER_SIZE];
    put(writer, "%s:", name.text);
    for (int p = by_row->start[i]; p < by_row->start[i + 1]; p++) {
        put_term(writer, by_row->value[p], column_name(writer, by_row->index[p]).text);
    }
    if (by_row->start[i] == by_row->start[i + 1] && numbers->columns > 0) {
        put_term(writer, 0, column_name(writer, 0).text);
    }
    if (needs_range_column(lower, upper)) {
        put(writer, "- Rg%s = 0", name.text);
    } else if (isinf(lower)) {
        put(writer, "<= %s", number_format(upper, text));
    } else {
        put(writer, "%s %s", isinf(upper) ? ">=" : "=", number_format(lower, text));
    }
    end_line(writer);
}

static void put_bound(lp_writer *writer, const char *prefix, const char *name, double lower,
                      double upper)
{
    char ends[2][NUMBER_SIZE];
    if (same_bits(lower, upper)) {
        fprintf(writer->stream, " %s%s = %s\n", prefix, name, number_format(lower, ends[0]));
    } else if (isinf(lower) && isinf(upper)) {
        fprintf(writer->stream, " %s%s free\n", prefix, name);
    } else if (!isinf(upper) || !same_bits(lower, 0)) {
        fprintf(writer->stream, " %s <= %s%s <= %s\n", number_format(lower, ends[0]), prefix, name,
                isinf(upper) ? "+inf" : number_format(upper, ends[1]));
    }
}

static void put_bounds(lp_writer *writer)
{
    const program *numbers = &writer->problem->numbers;
    fputs("Bounds\n", writer->stream);
    for (int j = 0; j < numbers->columns; j++) {
        put_bound(writer, "", column_name(writer, j).text, numbers->lower[j], numbers->upper[j]);
    }
    for (int i = 0; i < numbers->rows; i++) {
        if (needs_range_column(numbers->row_lower[i], numbers->row_upper[i])) {
            put_bound(writer, "Rg", lp_row_name(writer->problem, i, writer->escaped).text,
                      numbers->row_lower[i], numbers->row_upper[i]);
        }
    }
    if (!same_bits(writer->problem->constant, 0)) {
        put_bound(writer, "", "Constant", 1, 1);
    }
}

static void put_model(lp_writer *writer, const csc_matrix *by_row)
{
    if (writer->problem->name[0] != '\0') {
        fprintf(writer->stream, "\\Problem name: %s\n", writer->problem->name);
    }
    if (writer->escaped) {
        fputs("\\ Names are percent-encoded: %2D is the byte of hexadecimal value 2D.\n",
              writer->stream);
    }
    put_objective(writer);
    fputs("Subject To\n", writer->stream);
    for (int i = 0; i < by_row->columns; i++) {
        put_row(writer, by_row, i);
    }
    put_bounds(writer);
    fputs("End\n", writer->stream);
}

static bool needs_escapes(const mnqp_problem *problem)
{
    bool needed = false;
    for (int j = 0; !needed && j < problem->numbers.columns; j++) {
        needed = lp_column_name(problem, j, false).changed;
    }
    for (int i = 0; !needed && i < problem->numbers.rows; i++) {
        needed = lp_row_name(problem, i, false).changed;
    }
    return needed;
}

static mnqp_code check_name(const name_table *names, int number, lp_name spelled, mnqp_error *error)
{
    return spelled.too_long || spelled.text[0] == '\0'
               ? CANNOT_HOLD(error, FORMAT, "the name '%.*s' in 1 to %d characters",
                             SHOW(span_of(names_get(names, number))), LP_NAME_SIZE - 1)
               : MNQP_OK;
}

static mnqp_code check_model(const lp_writer *writer, mnqp_error *error)
{
    const mnqp_problem *problem = writer->problem;
    const program *numbers = &problem->numbers;
    TRY(check_plain_model(problem, FORMAT, error));
    for (int j = 0; j < numbers->columns; j++) {
        TRY(check_name(&problem->column_names, j, column_name(writer, j), error));
        for (int p = numbers->q.start[j]; p < numbers->q.start[j + 1]; p++) {
            if (numbers->q.index[p] != j && isinf(2 * numbers->q.value[p])) {
                return CANNOT_HOLD(error, FORMAT, "twice an entry of Q in column '%.*s'",
                                   SHOW(span_of(names_get(&problem->column_names, j))));
            }
        }
    }
    for (int i = 0; i < numbers->rows; i++) {
        double lower = numbers->row_lower[i], upper = numbers->row_upper[i];
        TRY(check_name(&problem->row_names, i, lp_row_name(problem, i, writer->escaped), error));
        if (!limit_fits(lower) || !limit_fits(upper) || lower > upper) {
            return CANNOT_HOLD(error, FORMAT, "the limits of row '%.*s', which cross or reach 1e20",
                               SHOW(span_of(names_get(&problem->row_names, i))));
        }
    }
    return MNQP_OK;
}

mnqp_code write_lp(const mnqp_problem *problem, FILE *stream, mnqp_error *error)
{
    lp_writer writer = {.problem = problem, .stream = stream, .escaped = needs_escapes(problem)};
    TRY(check_model(&writer, error));
    memory_pool scratch = {0};
    csc_matrix by_row;
    bool made = csc_transpose(&by_row, &problem->numbers.a, &scratch);
    if (made) {
        put_model(&writer, &by_row);
    }
    pool_release(&scratch);
    return made ? MNQP_OK : error_memory(error);
}
