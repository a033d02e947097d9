#include "cli/console.h"
#include "cli/fields.h"
#include "cli/formats.h"
#include "cli/output.h"

#include <math.h>

/* Of the finite, non-zero magnitudes; NaN if there are none. */
typedef struct {
    double least, most;
} magnitude_range;

typedef struct {
    int free, one_sided, two_sided, fixed;
    magnitude_range range;
} bound_census;

typedef struct {
    const char *path, *name, *sense, *convexity;
    const char *message; /* NULL unless the file could not be examined */
    int rows, columns, auxiliary_rows, auxiliary_columns, a_entries, q_entries;
    bound_census row_bounds, column_bounds;
    magnitude_range a, q, cost;
    double curvature;
} problem_facts;

static magnitude_range widen(magnitude_range range, const double values[], int count)
{
    for (int i = 0; i < count; i++) {
        if (isfinite(values[i]) && values[i] != 0) {
            range.least = fmin(range.least, fabs(values[i]));
            range.most = fmax(range.most, fabs(values[i]));
        }
    }
    return range;
}

static magnitude_range range_of(const double values[], int count)
{
    return widen((magnitude_range){NAN, NAN}, values, count);
}

static bound_census take_census(const double lower[], const double upper[], int count)
{
    bound_census census = {.range = widen(range_of(lower, count), upper, count)};
    for (int i = 0; i < count; i++) {
        int sides = (isfinite(lower[i]) ? 1 : 0) + (isfinite(upper[i]) ? 1 : 0);
        census.free += sides == 0;
        census.one_sided += sides == 1;
        census.two_sided += sides == 2 && lower[i] != upper[i];
        census.fixed += sides == 2 && lower[i] == upper[i];
    }
    return census;
}

static int measure_matrix(const mnqp_problem *problem, mnqp_matrix which, int columns,
                          magnitude_range *range)
{
    const int *start = NULL;
    const int *index = NULL;
    const double *value = NULL;
    mnqp_problem_matrix(problem, which, &start, &index, &value);
    *range = range_of(value, start[columns]);
    return start[columns];
}

static mnqp_code examine(const mnqp_problem *problem, problem_facts *facts, mnqp_error *error)
{
    static const char *const CONVEXITY[] = {[MNQP_LINEAR] = "linear",
                                            [MNQP_STRICTLY_CONVEX] = "strictly convex",
                                            [MNQP_CONVEX] = "convex",
                                            [MNQP_NEARLY_CONVEX] = "convex up to rounding",
                                            [MNQP_NONCONVEX] = "not convex"};
    facts->name = mnqp_problem_name(problem);
    facts->sense = mnqp_problem_maximizes(problem) ? "maximize" : "minimize";
    facts->rows = mnqp_problem_rows(problem);
    facts->columns = mnqp_problem_columns(problem);
    facts->auxiliary_rows = mnqp_problem_auxiliary_rows(problem);
    facts->auxiliary_columns = mnqp_problem_auxiliary_columns(problem);
    int all_columns = facts->columns + facts->auxiliary_columns;
    facts->a_entries = measure_matrix(problem, MNQP_MATRIX_A, all_columns, &facts->a);
    facts->q_entries = measure_matrix(problem, MNQP_MATRIX_Q, all_columns, &facts->q);
    facts->cost = range_of(mnqp_problem_data(problem, MNQP_COST), all_columns);
    facts->row_bounds = take_census(mnqp_problem_data(problem, MNQP_ROW_LOWER),
                                    mnqp_problem_data(problem, MNQP_ROW_UPPER), facts->rows);
    facts->column_bounds = take_census(mnqp_problem_data(problem, MNQP_LOWER),
                                       mnqp_problem_data(problem, MNQP_UPPER), facts->columns);

    mnqp_convexity convexity = MNQP_LINEAR;
    mnqp_code code = mnqp_problem_convexity(problem, &convexity, &facts->curvature, error);
    facts->convexity = CONVEXITY[convexity];
    if (convexity != MNQP_NEARLY_CONVEX && convexity != MNQP_NONCONVEX) {
        facts->curvature = NAN;
    }
    return code;
}

static void print_census(FILE *stream, const char *label, int count, int auxiliary,
                         const bound_census *census, const char *fixed)
{
    fprintf(stream, "%-12s%d: %d %s, %d two-sided, %d one-sided, %d free", label, count,
            census->fixed, fixed, census->two_sided, census->one_sided, census->free);
    if (auxiliary > 0) {
        fprintf(stream, "; and %d auxiliary", auxiliary);
    }
    fputc('\n', stream);
}

static void print_range(FILE *stream, const char *label, magnitude_range range)
{
    if (!isnan(range.least)) {
        fprintf(stream, "%-12s%.3g to %.3g\n", label, range.least, range.most);
    }
}

static void print_facts(const problem_facts *facts, FILE *stream)
{
    fputs("file        ", stream);
    mnqp_text_write(facts->path, MNQP_TEXT, stream);
    fputs("\nname        ", stream);
    mnqp_text_write(facts->name, MNQP_TEXT, stream);
    fprintf(stream, "\nsense       %s\nconvexity   %s", facts->sense, facts->convexity);
    if (!isnan(facts->curvature)) {
        fprintf(stream, " (least eigenvalue of the scaled Q: %.3g)", facts->curvature);
    }
    fputc('\n', stream);
    print_census(stream, "columns", facts->columns, facts->auxiliary_columns, &facts->column_bounds,
                 "fixed");
    print_census(stream, "rows", facts->rows, facts->auxiliary_rows, &facts->row_bounds, "equal");
    fprintf(stream, "nonzeros    %d in A, %d in Q\n", facts->a_entries, facts->q_entries);
    print_range(stream, "|A|", facts->a);
    print_range(stream, "|Q|", facts->q);
    print_range(stream, "|cost|", facts->cost);
    print_range(stream, "|bounds|", facts->column_bounds.range);
    print_range(stream, "|rhs|", facts->row_bounds.range);
}

static void write_facts(const problem_facts *facts, mnqp_answer_format format, bool first,
                        FILE *stream)
{
    const bound_census *rows = &facts->row_bounds;
    const bound_census *columns = &facts->column_bounds;
    record_field fields[] = {{"name", facts->name, 0},
                             {"file", facts->path, 0},
                             {"status", facts->message != NULL ? "error" : "read", 0},
                             {"message", facts->message, NAN},
                             {"sense", facts->sense, 0},
                             {"convexity", facts->convexity, 0},
                             {"curvature", NULL, facts->curvature},
                             {"columns", NULL, facts->columns},
                             {"fixed_columns", NULL, columns->fixed},
                             {"two_sided_columns", NULL, columns->two_sided},
                             {"one_sided_columns", NULL, columns->one_sided},
                             {"free_columns", NULL, columns->free},
                             {"auxiliary_columns", NULL, facts->auxiliary_columns},
                             {"rows", NULL, facts->rows},
                             {"equal_rows", NULL, rows->fixed},
                             {"two_sided_rows", NULL, rows->two_sided},
                             {"one_sided_rows", NULL, rows->one_sided},
                             {"free_rows", NULL, rows->free},
                             {"auxiliary_rows", NULL, facts->auxiliary_rows},
                             {"a_nonzeros", NULL, facts->a_entries},
                             {"q_nonzeros", NULL, facts->q_entries},
                             {"a_min", NULL, facts->a.least},
                             {"a_max", NULL, facts->a.most},
                             {"q_min", NULL, facts->q.least},
                             {"q_max", NULL, facts->q.most},
                             {"cost_min", NULL, facts->cost.least},
                             {"cost_max", NULL, facts->cost.most},
                             {"bound_min", NULL, columns->range.least},
                             {"bound_max", NULL, columns->range.most},
                             {"rhs_min", NULL, rows->range.least},
                             {"rhs_max", NULL, rows->range.most},
                             {NULL, NULL, 0}};
    enum { FIELDS_OF_AN_ERROR = 4 };
    for (int i = FIELDS_OF_AN_ERROR; facts->message != NULL && fields[i].key != NULL; i++) {
        fields[i] = (record_field){fields[i].key, NULL, NAN};
    }
    fields_write(fields, format, first, stream);
}

/* Sets *code on any failure, and returns false if the output must be given up. */
static bool describe(const cli_request *request, int operand, mnqp_answer_format format,
                     FILE *stream, exit_code *code)
{
    problem_facts facts = {.path = request->operands[operand], .name = ""};
    mnqp_problem *problem = NULL;
    mnqp_error error;
    if (mnqp_problem_read(facts.path, request->options, &problem, &error) != MNQP_OK ||
        examine(problem, &facts, &error) != MNQP_OK) {
        console_say("%s", error.message);
        facts.message = error.message;
        *code = CODE_ERROR;
    }
    if (format != MNQP_TEXT) {
        write_facts(&facts, format, operand == 0, stream);
    } else if (facts.message == NULL) {
        fputs(operand > 0 ? "\n" : "", stream);
        print_facts(&facts, stream);
    }
    bool spared = output_spares_sources(request->flag[FLAG_OUTPUT], problem);
    mnqp_problem_free(problem);
    return spared;
}

exit_code command_info(const cli_request *request)
{
    mnqp_answer_format format = MNQP_TEXT;
    exit_code chosen = formats_choose_answer(request, &format);
    if (chosen != CODE_SUCCESS) {
        return chosen;
    }
    output_file output;
    if (!output_spares_inputs(request->flag[FLAG_OUTPUT], request) ||
        !output_open(&output, request->flag[FLAG_OUTPUT])) {
        return CODE_ERROR;
    }
    exit_code code = CODE_SUCCESS;
    for (int operand = 0; operand < request->operand_count; operand++) {
        if (!describe(request, operand, format, output.stream, &code)) {
            output_discard(&output);
            return CODE_ERROR;
        }
    }
    return output_commit(&output) ? code : CODE_ERROR;
}
