/* The report for a person: the verdict first, then the stages, then the solution by name. */
#include "write/answer_text_findings.h"

#include <math.h>

enum { STAGE_WIDTH = 14 };

static void write_label(const char *label, FILE *stream)
{
    fprintf(stream, "%-*s", LABEL_WIDTH, label);
}

static void write_line(const char *label, const char *text, FILE *stream)
{
    write_label(label, stream);
    mnqp_text_write(text, MNQP_TEXT, stream);
    fputc('\n', stream);
}

static void write_figure(const char *label, double value, int digits, FILE *stream)
{
    char text[NUMBER_SIZE];
    if (!isnan(value)) {
        write_line(label, text_rounded(value, digits, text), stream);
    }
}

static const char *plural(int count)
{
    return count == 1 ? "" : "s";
}

static void write_heading(const answer_record *record, FILE *stream)
{
    write_label("problem", stream);
    mnqp_text_write(record->name[0] != '\0' ? record->name : record->path, MNQP_TEXT, stream);
    if (record->name[0] != '\0' && record->path[0] != '\0') {
        fputs(" (", stream);
        mnqp_text_write(record->path, MNQP_TEXT, stream);
        fputc(')', stream);
    }
    const mnqp_problem *problem = record->problem;
    if (problem != NULL && record->message == NULL) {
        fprintf(stream, "%s%d variable%s, %d row%s",
                record->name[0] != '\0' || record->path[0] != '\0' ? ": " : "",
                problem->user_columns, plural(problem->user_columns), problem->user_rows,
                plural(problem->user_rows));
    }
    fputc('\n', stream);
}

static void write_data(const mnqp_problem *problem, FILE *stream)
{
    const portfolio_data *facts = problem->portfolio;
    if (facts == NULL || facts->periods == 0) {
        return;
    }
    write_label("data", stream);
    fprintf(stream, "%d periods of returns, %d asset%s", facts->periods, problem->user_columns,
            plural(problem->user_columns));
    if (facts->reading != NULL) {
        fputs(", from ", stream);
        mnqp_text_write(facts->reading, MNQP_TEXT, stream);
    }
    fputc('\n', stream);
}

static void write_status(const mnqp_result *result, FILE *stream)
{
    static const char *const GROUNDS[] = {[MNQP_PROOF_NONE] = "not certified",
                                          [MNQP_PROOF_NUMERICAL] = "certified numerically",
                                          [MNQP_PROOF_EXACT] = "proved exactly"};
    static const char *const MEANINGS[] = {
        [MNQP_OPTIMAL] = " to be an optimum, and the shortest",
        [MNQP_INFEASIBLE] = ": no point meets all constraints",
        [MNQP_UNBOUNDED] = ": the objective improves without end along the ray",
        [MNQP_INACCURATE] = ": this is only the best point found",
        [MNQP_LIMIT] = ": this is only the best point so far"};
    bool widened = result->status == MNQP_OPTIMAL && result->slack.optimum != NULL;
    write_label("status", stream);
    fprintf(stream, "%s (%s%s%s)\n", mnqp_status_name(result->status),
            result->status == MNQP_LIMIT ? "stopped early and " : "",
            GROUNDS[mnqp_result_proof(result)],
            widened ? " to be the shortest point within the slack" : MEANINGS[result->status]);
}

static void write_uniqueness(const mnqp_result *result, FILE *stream)
{
    static const char *const VERDICTS[] = {
        [MNQP_UNDECIDED] = "undecided", [MNQP_UNIQUE] = "yes", [MNQP_MANY] = "no"};
    char text[NUMBER_SIZE];
    write_label("unique", stream);
    fputs(VERDICTS[result->uniqueness], stream);
    if (result->figure[MNQP_DIMENSION] > 0) {
        fprintf(stream, " (the optimal set has dimension %s)",
                number_format(result->figure[MNQP_DIMENSION], text));
    }
    fputc('\n', stream);
}

static void write_slack(const mnqp_result *result, FILE *stream)
{
    char fraction[NUMBER_SIZE], best[NUMBER_SIZE];
    if (!isnan(result->figure[MNQP_BEST_OBJECTIVE])) {
        write_label("slack", stream);
        fprintf(stream, "%s of the best objective, which is %s\n",
                number_format(result->slack.fraction, fraction),
                text_rounded(result->figure[MNQP_BEST_OBJECTIVE], SHOWN_DIGITS + 2, best));
    }
}

static void write_dual_verdict(const dual_findings *duals, FILE *stream)
{
    static const char *const VERDICTS[] = {[MNQP_UNDECIDED] =
                                               "the shortest; whether they are unique is undecided",
                                           [MNQP_UNIQUE] = "unique",
                                           [MNQP_MANY] = "not unique; these are the shortest"};
    if (duals->asked) {
        write_line("duals",
                   duals->shortest ? VERDICTS[duals->uniqueness]
                                   : "optimal, but not certified to be the shortest",
                   stream);
    }
}

static void write_residuals(const mnqp_result *result, FILE *stream)
{
    static const char *const NAMES[] = {"primal", "dual", "complementarity", "minimality"};
    int written = 0;
    for (int i = 0; i < 4; i++) {
        char text[NUMBER_SIZE];
        double residual = result->figure[MNQP_PRIMAL_RESIDUAL + i];
        if (!isnan(residual)) {
            if (written == 0) {
                write_label("residuals", stream);
            }
            fprintf(stream, "%s%s %s", written++ > 0 ? ", " : "", NAMES[i],
                    text_rounded(residual, 2, text));
        }
    }
    fputs(written > 0 ? "\n" : "", stream);
}

static void write_crossed(const char *kind, const name_table *names, int number, FILE *stream)
{
    if (number >= 0) {
        write_label("cause", stream);
        fprintf(stream, "the lower bound of %s ", kind);
        mnqp_text_write(names_get(names, number), MNQP_TEXT, stream);
        fputs(" is above its upper bound\n", stream);
    }
}

static void write_summary(const answer_record *record, FILE *stream)
{
    const mnqp_result *result = record->result;
    write_status(result, stream);
    if (result->status != MNQP_INFEASIBLE && result->status != MNQP_UNBOUNDED) {
        write_figure("objective", result->figure[MNQP_OBJECTIVE], SHOWN_DIGITS + 2, stream);
        write_slack(result, stream);
        write_figure("residual", result->figure[MNQP_FIT_RESIDUAL], SHOWN_DIGITS, stream);
        write_figure("norm", result->figure[MNQP_NORM], SHOWN_DIGITS, stream);
    }
    if (answer_has_portfolio(record->problem, result)) {
        write_figure("return", result->figure[MNQP_RETURN], SHOWN_DIGITS, stream);
        write_figure("volatility", result->figure[MNQP_VOLATILITY], SHOWN_DIGITS, stream);
    }
    if (result->status == MNQP_OPTIMAL) {
        write_uniqueness(result, stream);
        write_dual_verdict(&result->duals, stream);
    }
    write_residuals(result, stream);
    write_figure("error of x", result->figure[MNQP_ERROR_ESTIMATE], 2, stream);
    write_figure("seconds", result->figure[MNQP_SOLVE_SECONDS], 2, stream);
    write_crossed("row", &record->problem->row_names, result->crossed_row, stream);
    write_crossed("variable", &record->problem->column_names, result->crossed_column, stream);
    const char *note = NULL;
    for (int i = 0; (note = mnqp_result_note(result, i)) != NULL; i++) {
        write_line("note", note, stream);
    }
}

static void write_stages(const mnqp_result *result, FILE *stream)
{
    if (result->stage_count > 0) {
        fprintf(stream, "\n%-*s%10s%16s%10s\n", STAGE_WIDTH, "stage", "iterations",
                "factorizations", "seconds");
    }
    for (int i = 0; i < result->stage_count; i++) {
        const mnqp_stage *stage = &result->stages[i];
        long ticks = lround(stage->seconds * 1e4);
        fprintf(stream, "%-*s%10d%16d%5ld.%04ld%s", STAGE_WIDTH, stage->name, stage->iterations,
                stage->factorizations, ticks / 10000, ticks % 10000,
                stage->double_double ? "  in double-double" : "");
        if (stage->cholmod_factorizations > 0) {
            fprintf(stream, "  %d by CHOLMOD", stage->cholmod_factorizations);
        }
        fputc('\n', stream);
    }
}

typedef struct {
    const char *kind, *quantity;
    const name_table *names;
    const double *values; /* may be NULL */
    int count;
    bool with_zeros;
} named_list;

static void write_list(const named_list *list, FILE *stream)
{
    if (list->values == NULL) {
        return;
    }
    size_t width = LABEL_WIDTH - 2;
    int shown = 0;
    for (int i = 0; i < list->count; i++) {
        if (list->with_zeros || list->values[i] != 0) {
            size_t length = mnqp_text_write(names_get(list->names, i), MNQP_TEXT, NULL);
            width = length > width && length <= WIDEST_ALIGNED_NAME ? length : width;
            shown++;
        }
    }
    fprintf(stream, "\n%-*s   %s\n", (int)width, list->kind, list->quantity);
    for (int i = 0; i < list->count; i++) {
        if (list->with_zeros || list->values[i] != 0) {
            char text[NUMBER_SIZE];
            size_t length = mnqp_text_write(names_get(list->names, i), MNQP_TEXT, stream);
            fprintf(stream, "%*s  %s%s\n", length < width ? (int)(width - length) : 0, "",
                    list->values[i] < 0 ? "" : " ",
                    text_rounded(list->values[i], SHOWN_DIGITS, text));
        }
    }
    if (shown < list->count) {
        fprintf(stream, "(%d not listed: zero)\n", list->count - shown);
    }
}

static void write_columns(const mnqp_problem *problem, const char *quantity, const double values[],
                          bool with_zeros, FILE *stream)
{
    named_list list = {"variable", quantity, &problem->column_names, values, problem->user_columns,
                       with_zeros};
    write_list(&list, stream);
}

static void write_evidence(const answer_record *record, FILE *stream)
{
    const mnqp_problem *problem = record->problem;
    const mnqp_result *result = record->result;
    if (result->status == MNQP_UNBOUNDED) {
        write_columns(problem, "ray", result->vector[MNQP_RAY], false, stream);
    } else if (result->status == MNQP_INFEASIBLE) {
        const char *quantity = "multiplier in the contradiction";
        named_list rows = {"row",
                           quantity,
                           &problem->row_names,
                           result->vector[MNQP_FARKAS_ROWS],
                           problem->numbers.rows,
                           false};
        write_list(&rows, stream);
        write_columns(problem, quantity, result->vector[MNQP_FARKAS_COLUMNS], false, stream);
    }
    if (result->bundle_step != NULL) {
        fputc('\n', stream);
        write_label("step", stream);
        for (int i = 0; i < result->step_dimension; i++) {
            char text[NUMBER_SIZE];
            fprintf(stream, "%s%c", text_rounded(result->bundle_step[i], SHOWN_DIGITS, text),
                    i + 1 < result->step_dimension ? ' ' : '\n');
        }
    }
}

void answer_write_text(const answer_record *record, FILE *stream)
{
    write_heading(record, stream);
    if (record->scenario != NULL) {
        write_line("scenario", record->scenario, stream);
    }
    if (record->message != NULL) {
        write_line("status", record->status, stream);
        write_line("message", record->message, stream);
        return;
    }
    if (record->result != NULL) {
        write_data(record->problem, stream);
        write_summary(record, stream);
        write_stages(record->result, stream);
    }
    bool is_short = record->problem->user_columns <= SHORT_LIST;
    write_columns(record->problem, "value", record->x, is_short, stream);
    if (record->result != NULL) {
        write_evidence(record, stream);
        text_write_findings(record, stream);
        if (!is_short) { /* the top has scrolled off the screen */
            fputc('\n', stream);
            write_summary(record, stream);
        }
    }
}
