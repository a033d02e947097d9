/* A model as a YAML problem: in the bundle form if it is a bundle, and otherwise in the general. */
#include "write/problem.h"

#include "base/limits.h"
#include "base/number.h"
#include "base/span.h"
#include "model/options.h"

enum {
    ITEMS_PER_LINE = 6,
    LONGEST_SIMPLE_KEY = 150 /* YAML allows 1024 characters, and an escape takes up to six */
};

/* Whether every YAML reader takes the name as text when it has no quotes. */
static bool is_plain(const char *name)
{
    static const char *const WORDS[] = {"NULL", "TRUE", "FALSE", "YES", "NO",
                                        "ON",   "OFF",  "Y",     "N"};
    size_t length = 0;
    for (; name[length] != '\0'; length++) {
        char c = name[length];
        bool letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
        if (!letter && (length == 0 || strchr("0123456789.-()", c) == NULL)) {
            return false;
        }
    }
    bool plain = length > 0;
    for (size_t k = 0; plain && k < sizeof WORDS / sizeof *WORDS; k++) {
        plain = !span_is_keyword((text_span){name, length}, WORDS[k]);
    }
    return plain;
}

/* If the UTF-8 character at `text` is one that YAML forbids or takes for a line break, gives its
 * code point and its length. Otherwise the length is 0. */
static int unprintable(const unsigned char *text, unsigned *point)
{
    *point = text[0];
    if (text[0] < 0x20 || text[0] == 0x7F) {
        return 1;
    }
    if (text[0] == 0xC2 && text[1] >= 0x80 && text[1] <= 0x9F) {
        *point = text[1];
        return 2;
    }
    if ((text[0] != 0xE2 && text[0] != 0xEF) || text[1] == '\0' || text[2] == '\0') {
        return 0;
    }
    *point = (text[0] & 0xFU) << 12U | (text[1] & 0x3FU) << 6U | (text[2] & 0x3FU);
    return *point == 0x2028 || *point == 0x2029 || *point == 0xFEFF || *point >= 0xFFFE ? 3 : 0;
}

static void put_name(const char *name, FILE *stream)
{
    if (is_plain(name)) {
        fputs(name, stream);
        return;
    }
    fputc('"', stream);
    for (const unsigned char *at = (const unsigned char *)name; *at != '\0';) {
        unsigned point = 0;
        int length = unprintable(at, &point);
        if (length > 0) {
            fprintf(stream, "\\u%04X", point);
            at += length;
        } else {
            fputs(*at == '"' || *at == '\\' ? "\\" : "", stream);
            fputc(*at++, stream);
        }
    }
    fputc('"', stream);
}

/* Readers of YAML 1.1 take 1e-07 for text, so it is written 1.0e-07. */
static void put_number(double value, FILE *stream)
{
    char text[NUMBER_SIZE];
    if (isinf(value)) {
        fputs(value < 0 ? "-.inf" : ".inf", stream);
        return;
    }
    size_t mantissa = strcspn(number_format(value, text), ".e");
    if (text[mantissa] == 'e') {
        fprintf(stream, "%.*s.0%s", (int)mantissa, text, text + mantissa);
    } else {
        fputs(text, stream);
    }
}

/* Before item `index` of a list or map in brackets. */
static void put_gap(int index, FILE *stream)
{
    if (index > 0) {
        fputs(index % ITEMS_PER_LINE == 0 ? ",\n      " : ", ", stream);
    }
}

static void put_pair(int index, const char *name, double value, FILE *stream)
{
    put_gap(index, stream);
    if (strlen(name) > LONGEST_SIMPLE_KEY) {
        fputs("? ", stream);
    }
    put_name(name, stream);
    fputs(": ", stream);
    put_number(value, stream);
}

static void put_list(const double values[], int count, size_t stride, FILE *stream)
{
    fputc('[', stream);
    for (int k = 0; k < count; k++) {
        put_gap(k, stream);
        put_number(values[(size_t)k * stride], stream);
    }
    fputc(']', stream);
}

typedef struct {
    const mnqp_problem *problem;
    FILE *stream;
    const char *section; /* its key is written before its first field, if it has one */
} yaml_writer;

static void put_key(yaml_writer *writer, const char *key)
{
    if (writer->section != NULL) {
        fprintf(writer->stream, "%s:\n", writer->section);
        writer->section = NULL;
    }
    fprintf(writer->stream, "  %s:", key);
}

/* In the shortest spelling: nothing, one number, a map of the exceptions, or a list. */
static void put_vector(yaml_writer *writer, const char *key, const double values[], int count,
                       double fallback)
{
    FILE *stream = writer->stream;
    int exceptions = 0;
    bool uniform = true;
    for (int j = 0; j < count; j++) {
        exceptions += !same_bits(values[j], fallback);
        uniform = uniform && same_bits(values[j], values[0]);
    }
    if (exceptions == 0) {
        return;
    }
    put_key(writer, key);
    fputc(' ', stream);
    if (uniform) {
        put_number(values[0], stream);
    } else if (exceptions > count / 3) {
        put_list(values, count, 1, stream);
    } else {
        fputc('{', stream);
        for (int j = 0, written = 0; j < count; j++) {
            if (!same_bits(values[j], fallback)) {
                put_pair(written++, names_get(&writer->problem->column_names, j), values[j],
                         stream);
            }
        }
        fputc('}', stream);
    }
    fputc('\n', stream);
}

static void put_variables(const name_table *names, FILE *stream)
{
    bool numbered = true;
    for (int j = 0; numbered && j < names->count; j++) {
        char usual[NUMBER_SIZE];
        snprintf(usual, sizeof usual, "x%d", j + 1);
        numbered = strcmp(names_get(names, j), usual) == 0;
    }
    if (numbered) {
        fprintf(stream, "variables: %d\n", names->count);
        return;
    }
    fputs("variables: [", stream);
    for (int j = 0; j < names->count; j++) {
        put_gap(j, stream);
        put_name(names_get(names, j), stream);
    }
    fputs("]\n", stream);
}

static void put_quadratic(yaml_writer *writer)
{
    const csc_matrix *q = &writer->problem->numbers.q;
    const name_table *names = &writer->problem->column_names;
    FILE *stream = writer->stream;
    if (csc_entries(q) > 0) {
        put_key(writer, "quadratic");
        fputs("\n    entries:\n", stream);
    }
    for (int j = 0; j < q->columns; j++) {
        for (int p = q->start[j]; p < q->start[j + 1]; p++) {
            if (q->index[p] >= j) {
                fputs("      - [", stream);
                put_name(names_get(names, j), stream);
                fputs(", ", stream);
                put_name(names_get(names, q->index[p]), stream);
                fputs(", ", stream);
                put_number(q->value[p], stream);
                fputs("]\n", stream);
            }
        }
    }
}

static void put_constraint(const mnqp_problem *problem, const csc_matrix *by_row, int i,
                           FILE *stream)
{
    double lower = problem->numbers.row_lower[i], upper = problem->numbers.row_upper[i];
    bool equation = same_bits(lower, upper);
    fputs("  - {name: ", stream);
    put_name(names_get(&problem->row_names, i), stream);
    if (!isinf(lower) || isinf(upper)) {
        fputs(equation ? ", equals: " : ", lower: ", stream);
        put_number(lower, stream);
    }
    if (!isinf(upper) && !equation) {
        fputs(", upper: ", stream);
        put_number(upper, stream);
    }
    fputs(", linear: {", stream);
    for (int p = by_row->start[i]; p < by_row->start[i + 1]; p++) {
        put_pair(p - by_row->start[i], names_get(&problem->column_names, by_row->index[p]),
                 by_row->value[p], stream);
    }
    fputs("}}\n", stream);
}

static void put_general(yaml_writer *writer, const csc_matrix *by_row)
{
    const mnqp_problem *problem = writer->problem;
    const program *numbers = &problem->numbers;
    FILE *stream = writer->stream;
    fputs(problem->maximize ? "sense: maximize\n" : "", stream);
    put_variables(&problem->column_names, stream);
    if (problem->user_columns < numbers->columns || problem->user_rows < numbers->rows) {
        fprintf(stream, "auxiliary: {variables: %d, constraints: %d}\n",
                numbers->columns - problem->user_columns, numbers->rows - problem->user_rows);
    }
    writer->section = "objective";
    put_quadratic(writer);
    put_vector(writer, "linear", numbers->cost, numbers->columns, 0);
    put_vector(writer, "constant", &problem->constant, 1, 0);
    writer->section = "bounds";
    put_vector(writer, "lower", numbers->lower, numbers->columns, -INFINITY);
    put_vector(writer, "upper", numbers->upper, numbers->columns, INFINITY);
    fputs(numbers->rows > 0 ? "constraints:\n" : "", stream);
    for (int i = 0; i < numbers->rows; i++) {
        put_constraint(problem, by_row, i, stream);
    }
}

/* `values` is stored by columns. */
static void put_dense(const char *key, const double values[], int rows, int columns, FILE *stream)
{
    fprintf(stream, "%s:\n", key);
    for (int i = 0; i < rows; i++) {
        fputs("  - ", stream);
        put_list(values + i, columns, (size_t)rows, stream);
        fputc('\n', stream);
    }
}

static void put_bundle(const bundle_data *data, FILE *stream)
{
    fputs("form: bundle\ndelta: ", stream);
    put_number(data->delta, stream);
    fputs("\nb: ", stream);
    put_list(data->offsets, data->cuts, 1, stream);
    fputc('\n', stream);
    put_dense("G", data->gradients, data->dimension, data->cuts, stream);
    put_dense("W", data->metric, data->dimension, data->dimension, stream);
}

static void put_problem(const mnqp_problem *problem, const csc_matrix *by_row, FILE *stream)
{
    yaml_writer writer = {.problem = problem, .stream = stream};
    fputs("format: 1\n", stream);
    if (problem->name[0] != '\0') {
        fputs("name: ", stream);
        put_name(problem->name, stream);
        fputc('\n', stream);
    }
    if (problem->digits > 0) {
        fprintf(stream, "digits: %d\n", problem->digits);
    } else if (problem->digits != DIGITS_UNSTATED) {
        fprintf(stream, "digits: %s\n", problem->digits == DIGITS_EXACT ? "exact" : "auto");
    }
    if (problem->bundle != NULL) {
        put_bundle(problem->bundle, stream);
    } else {
        put_general(&writer, by_row);
    }
    writer.section = "norm";
    put_vector(&writer, "near", problem->near, problem->user_columns, 0);
    put_vector(&writer, "weights", problem->weights, problem->user_columns, 1);
}

mnqp_code write_yaml(const mnqp_problem *problem, FILE *stream, mnqp_error *error)
{
    const program *numbers = &problem->numbers;
    double entries = 5.0 * numbers->columns + 2.0 * numbers->rows + csc_entries(&numbers->a) +
                     csc_entries(&numbers->q);
    if (numbers->columns > MOST_ORDER || entries > MOST_ENTRIES) {
        return error_set(error, MNQP_ERROR_INPUT,
                         "YAML cannot hold more than %d variables or %d entries", MOST_ORDER,
                         MOST_ENTRIES);
    }
    memory_pool pool = {0};
    csc_matrix by_row;
    bool ready = csc_transpose(&by_row, &numbers->a, &pool);
    if (ready) {
        put_problem(problem, &by_row, stream);
    }
    pool_release(&pool);
    return ready ? MNQP_OK : error_memory(error);
}
