/* Verifying a file of answers: one record, or one on each line for the scenarios of a problem. */
#include "model/scenario.h"
#include "read/answer/check.h"
#include "read/text.h"

#include <math.h>

typedef struct {
    file_check check;
    const char *answer_path, *table_path; /* the second may be NULL */
    mnqp_scenarios *table;
    name_table listed, answered; /* the scenarios of the table, and of the records so far */
    int records, by_status[MNQP_UNBOUNDED + 1];
    double loosest;
    char loosest_reason[MNQP_MESSAGE_SIZE];
} answer_file;

static mnqp_code read_table(answer_file *file)
{
    file_check *check = &file->check;
    TRY(mnqp_scenarios_read(file->table_path, check->problem, &check->options, &file->table,
                            check->error));
    for (int k = 0; k < mnqp_scenarios_count(file->table); k++) {
        const char *name = mnqp_scenarios_name(file->table, k);
        bool added = false;
        TRY(names_intern(&file->listed, name, strlen(name), &added) < 0 ? error_memory(check->error)
                                                                        : MNQP_OK);
    }
    return MNQP_OK;
}

/* Both lists of changes are sorted. */
static bool is_in_table(const answer_file *file, const problem_scenario *scenario)
{
    int count = 0;
    const mnqp_change *changes = mnqp_scenarios_changes(
        file->table, span_find(&file->listed, span_of(scenario->name)), &count);
    bool same = changes != NULL && count == scenario->count;
    for (int k = 0; same && k < count; k++) {
        same = change_compare(&changes[k], &scenario->changes[k]) == 0 &&
               changes[k].value == scenario->changes[k].value;
    }
    return same;
}

/* The record holds by itself; it must also be one more of the table's scenarios. */
static mnqp_code admit_scenario(answer_file *file)
{
    file_check *check = &file->check;
    const problem_scenario *scenario = &check->problem->scenario;
    TRY(file->table_path != NULL && file->table == NULL ? read_table(file) : MNQP_OK);
    bool added = false;
    if (scenario->name != NULL &&
        names_intern(&file->answered, scenario->name, strlen(scenario->name), &added) < 0) {
        return error_memory(check->error);
    }
    const char *flaw = scenario->name == NULL ? "the answer is to no scenario"
                       : !added               ? "the scenario has been answered before"
                       : file->table != NULL && !is_in_table(file, scenario)
                           ? "the table has no scenario with this name and these changes"
                           : NULL;
    if (flaw != NULL) {
        check->holds = false;
        (void)snprintf(check->reason, MNQP_MESSAGE_SIZE, "%s", flaw);
    }
    return MNQP_OK;
}

static void locate_flaw(const file_check *check, long line)
{
    char cause[MNQP_MESSAGE_SIZE];
    memcpy(cause, check->reason, sizeof cause);
    json_value name = check->record.scenario;
    bool named = name.kind == JSON_STRING;
    (void)snprintf(check->reason, MNQP_MESSAGE_SIZE, "line %ld%s%.*s: %.800s", line,
                   named ? ", scenario " : "", SHOW(named ? name.text : span_of("")), cause);
}

/* The line ends in a NUL. */
static mnqp_code check_line(answer_file *file, text_span text, long line)
{
    file_check *check = &file->check;
    json_value root;
    mnqp_error cause;
    if (json_parse(text, "", &root, &cause) != MNQP_OK) {
        return error_at(check->error, file->answer_path, line, cause.column,
                        "invalid JSON; the answers to scenarios are one on each line");
    }
    check->record.scenario.kind = JSON_ABSENT;
    TRY(check_record(check, root));
    TRY(check->holds ? admit_scenario(file) : MNQP_OK);
    if (!check->holds) {
        locate_flaw(check, line);
        return MNQP_OK;
    }
    file->records++;
    file->by_status[check->record.status]++;
    /* The longest wording has the most reservations. */
    if (check->record.tolerance > file->loosest ||
        (check->record.tolerance == file->loosest &&
         strlen(check->reason) > strlen(file->loosest_reason))) {
        file->loosest = check->record.tolerance;
        (void)snprintf(file->loosest_reason, MNQP_MESSAGE_SIZE, "line %ld, %.900s", line,
                       check->reason);
    }
    return MNQP_OK;
}

static void sum_up(answer_file *file)
{
    file_check *check = &file->check;
    for (int k = 0; k < file->listed.count; k++) {
        const char *name = names_get(&file->listed, k);
        if (span_find(&file->answered, span_of(name)) < 0) {
            check->holds = false;
            (void)snprintf(check->reason, MNQP_MESSAGE_SIZE,
                           "%d of the table's %d scenarios have no answer, first '%.200s'",
                           file->listed.count - file->records, file->listed.count, name);
            return;
        }
    }
    (void)snprintf(check->reason, MNQP_MESSAGE_SIZE,
                   "%s%d scenario%s: %d optimal, %d infeasible, %d unbounded; as on %.800s",
                   file->table != NULL ? "the table's " : "", file->records,
                   file->records == 1 ? "" : "s", file->by_status[MNQP_OPTIMAL],
                   file->by_status[MNQP_INFEASIBLE], file->by_status[MNQP_UNBOUNDED],
                   file->loosest_reason);
}

static mnqp_code check_lines(answer_file *file, char *bytes, size_t length)
{
    text_span rest = {bytes, length};
    file->check.holds = true;
    for (long line = 1; rest.length > 0 && file->check.holds; line++) {
        text_span text = span_take_until(&rest, '\n');
        bytes[text.text + text.length - bytes] = '\0';
        TRY(span_trim(text).length > 0 ? check_line(file, text, line) : MNQP_OK);
    }
    if (file->check.holds) {
        sum_up(file);
    }
    return MNQP_OK;
}

/* Whether the first line is a whole record of a scenario, and more follows. */
static bool holds_series(char *bytes, text_span body)
{
    static const char *const KEY[] = {"scenario"};
    text_span first = span_take_until(&body, '\n');
    json_value root, scenario = {JSON_ABSENT, first};
    if (body.length > 0) {
        char *end = bytes + (first.text + first.length - bytes);
        *end = '\0';
        if (json_parse(first, "", &root, NULL) == MNQP_OK) {
            (void)json_pick(root, KEY, 1, &scenario);
        }
        *end = '\n';
    }
    return scenario.kind != JSON_ABSENT;
}

static mnqp_code check_text(answer_file *file, const text_buffer *buffer)
{
    file_check *check = &file->check;
    text_span text = {buffer->bytes, buffer->length}, body = span_trim(text);
    if (body.length == 0 || body.text[0] != '{') {
        return error_at(check->error, file->answer_path, 0, 0, "%s",
                        body.length == 0 ? "the file is empty"
                                         : "this is not a JSON answer (--format json writes one)");
    }
    if (holds_series(buffer->bytes, body)) {
        return check_lines(file, buffer->bytes, buffer->length);
    }
    if (file->table_path != NULL) {
        TRY(check_line(file, text, 1));
        if (check->holds) {
            sum_up(file);
        }
        return MNQP_OK;
    }
    json_value root;
    TRY(json_parse(text, file->answer_path, &root, check->error));
    return check_record(check, root);
}

static int is_standard_input(const char *path)
{
    return path != NULL && strcmp(path, "-") == 0;
}

mnqp_code mnqp_check_scenarios(const char *problem_path, const char *answer_path,
                               const char *table_path, double tolerance,
                               const mnqp_options *options, bool *holds,
                               char reason[MNQP_MESSAGE_SIZE], mnqp_error *error)
{
    *holds = false;
    reason[0] = '\0';
    int from_input = is_standard_input(problem_path) + is_standard_input(answer_path);
    if (from_input + is_standard_input(table_path) > 1) {
        return error_set(error, MNQP_ERROR_USAGE, "%s cannot both come from standard input",
                         from_input > 1 ? "the problem and the answer"
                                        : "the table and another file");
    }
    if (isnan(tolerance) || tolerance >= 1) {
        return error_set(error, MNQP_ERROR_USAGE, "the tolerance must be below 1");
    }
    text_buffer text;
    TRY(text_load(answer_path, &text, error));
    text_warn_of_guess(&text, answer_path, options);
    answer_file file = {.check = {.problem_path = problem_path,
                                  .tolerance = tolerance,
                                  .options = *options_or_defaults(options),
                                  .reason = reason,
                                  .error = error},
                        .answer_path = answer_path,
                        .table_path = table_path};
    mnqp_code code = check_text(&file, &text);
    *holds = code == MNQP_OK && file.check.holds;
    mnqp_result_free(file.check.result);
    mnqp_problem_free(file.check.problem);
    mnqp_scenarios_free(file.table);
    names_free(&file.listed);
    names_free(&file.answered);
    text_free(&text);
    return code;
}

mnqp_code mnqp_check_files(const char *problem_path, const char *answer_path, double tolerance,
                           const mnqp_options *options, bool *holds, char reason[MNQP_MESSAGE_SIZE],
                           mnqp_error *error)
{
    return mnqp_check_scenarios(problem_path, answer_path, NULL, tolerance, options, holds, reason,
                                error);
}
