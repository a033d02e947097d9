#include "read/answer/findings.h"

#include "base/grow.h"
#include "model/scenario.h"
#include "model/slack.h"
#include "read/answer/named.h"

#include <math.h>

#define REJECT(error, ...)                                                                         \
    ((void)error_set((error), MNQP_ERROR_INPUT, __VA_ARGS__), (mnqp_code)MNQP_ERROR_INPUT)

/* The number of the name in a JSON string; -1 if it is not there, or no string. */
static int find_name(json_value string, const name_table *names, char *buffer)
{
    return string.kind == JSON_STRING ? span_find(names, json_string(string, buffer)) : -1;
}

/* ---- The scenario ---- */

typedef struct {
    mnqp_change *changes;
    size_t count, capacity;
    char *buffer; /* as long as any string of the two fields */
} change_list;

/* null is no limit, which only a limit can be. */
static bool read_changed_value(json_value stated, mnqp_change *change)
{
    bool is_lower = change->which == MNQP_LOWER || change->which == MNQP_ROW_LOWER;
    change->value = is_lower ? -INFINITY : INFINITY;
    return stated.kind == JSON_NULL || json_number(stated, &change->value);
}

static mnqp_code list_changes(json_value word, json_value entries, const mnqp_problem *problem,
                              change_list *list, mnqp_error *error)
{
    mnqp_change change = {.which = MNQP_COST};
    while (change.which <= MNQP_WEIGHTS && !json_is_word(word, change_word(change.which))) {
        change.which++;
    }
    if (change.which > MNQP_WEIGHTS || entries.kind != JSON_OBJECT) {
        return REJECT(error, "in 'changes', %.*s is no set of changes", SHOW(word.text));
    }
    for (json_value name, value; json_take_member(&entries, &name, &value);) {
        change.index = find_name(name, change_names(problem, change.which), list->buffer);
        if (change.index < 0 || !read_changed_value(value, &change)) {
            return REJECT(error, "in 'changes', %.*s %s", SHOW(name.text),
                          change.index < 0 ? "is not in the problem" : "has no number");
        }
        mnqp_change *grown =
            grow_array(list->changes, &list->capacity, list->count + 1, sizeof change);
        TRY(grown == NULL ? error_memory(error) : MNQP_OK);
        list->changes = grown;
        grown[list->count++] = change;
    }
    return MNQP_OK;
}

static mnqp_code apply_changes(const stored_answer *record, mnqp_problem *problem,
                               change_list *list, mnqp_error *error)
{
    json_value kinds = record->changes;
    if (record->scenario.kind != JSON_STRING || kinds.kind != JSON_OBJECT) {
        return REJECT(error, "a scenario needs a name in 'scenario' and an object in 'changes'");
    }
    for (json_value word, entries; json_take_member(&kinds, &word, &entries);) {
        TRY(list_changes(word, entries, problem, list, error));
    }
    list->buffer[json_string(record->scenario, list->buffer).length] = '\0';
    mnqp_code code =
        mnqp_problem_set_scenario(problem, list->buffer, list->changes, (int)list->count, error);
    if (code == MNQP_ERROR_USAGE && error != NULL) { /* a change to something auxiliary */
        error->code = MNQP_ERROR_INPUT;
    }
    return code == MNQP_ERROR_USAGE ? MNQP_ERROR_INPUT : code;
}

mnqp_code findings_apply_scenario(const stored_answer *record, mnqp_problem *problem,
                                  mnqp_error *error)
{
    if (record->scenario.kind == JSON_ABSENT && record->changes.kind == JSON_ABSENT) {
        return mnqp_problem_set_scenario(problem, NULL, NULL, 0, error);
    }
    change_list list = {.buffer =
                            malloc(record->scenario.text.length + record->changes.text.length)};
    mnqp_code code =
        list.buffer == NULL ? error_memory(error) : apply_changes(record, problem, &list, error);
    free(list.changes);
    free(list.buffer);
    return code;
}

/* ---- The duals of the proof ---- */

static mnqp_code read_sparse(json_value stated, const name_table *names, bool by_row,
                             mnqp_result *result, double **values, mnqp_error *error)
{
    if (stated.kind == JSON_ABSENT) {
        return MNQP_OK;
    }
    named_vector vector;
    *values = POOL_ARRAY(&result->pool, double, names->count);
    if (!named_start(&vector, names, by_row, names->count, *values, &result->pool)) {
        return error_memory(error);
    }
    mnqp_code code = named_give_members(&vector, stated, error);
    return code == MNQP_ERROR_INPUT && error != NULL
               ? REJECT(error, "in 'certificate.duals', %s", error->message)
               : code;
}

static mnqp_code read_duals_of_proof(json_value certificate, const mnqp_problem *problem,
                                     mnqp_result *result, mnqp_error *error)
{
    enum { ROWS, COLUMNS, TAILS, COUNT };
    static const char *const KEY[] = {"duals"};
    static const char *const KEYS[COUNT] = {"row_duals", "column_duals", "tails"};
    json_value stated, heads[COUNT], tails[COUNT];
    bool once = json_pick(certificate, KEY, 1, &stated) == NULL;
    if (stated.kind == JSON_ABSENT) {
        return MNQP_OK;
    }
    if (!once || stated.kind != JSON_OBJECT || json_pick(stated, KEYS, COUNT, heads) != NULL ||
        json_pick(heads[TAILS], KEYS, COUNT, tails) != NULL) {
        return REJECT(error, "the field 'certificate.duals' is not one object of vectors");
    }
    dual_findings *duals = &result->duals;
    duals->asked = duals->shortest = true;
    for (int k = ROWS; k <= COLUMNS; k++) {
        mnqp_vector which = k == ROWS ? MNQP_ROW_DUALS : MNQP_COLUMN_DUALS;
        const name_table *names = k == ROWS ? &problem->row_names : &problem->column_names;
        TRY(read_sparse(heads[k], names, k == ROWS, result, &duals->of_proof[which], error));
        TRY(read_sparse(tails[k], names, k == ROWS, result, &duals->tail[which], error));
    }
    return MNQP_OK;
}

/* ---- The conflict ---- */

static bool read_limit(json_value stated, const mnqp_problem *problem, char *buffer,
                       mnqp_limit *limit)
{
    enum { KIND, NAME, SIDE, COUNT };
    static const char *const KEYS[COUNT] = {"kind", "name", "side"};
    json_value found[COUNT];
    bool once = json_pick(stated, KEYS, COUNT, found) == NULL;
    limit->is_row = json_is_word(found[KIND], "row");
    limit->is_upper = json_is_word(found[SIDE], "upper");
    limit->index = find_name(found[NAME],
                             limit->is_row ? &problem->row_names : &problem->column_names, buffer);
    return once && limit->index >= 0 && (limit->is_row || json_is_word(found[KIND], "column")) &&
           (limit->is_upper || json_is_word(found[SIDE], "lower"));
}

static mnqp_code read_conflict(json_value list, const mnqp_problem *problem, mnqp_result *result,
                               mnqp_error *error)
{
    conflict_findings *conflict = &result->conflict;
    size_t count = 0;
    for (json_value rest = list, element; json_take_element(&rest, &element);) {
        count++;
    }
    char *buffer = POOL_ARRAY(&result->pool, char, list.text.length);
    conflict->limits = POOL_ARRAY(&result->pool, mnqp_limit, count);
    TRY(result->pool.failed ? error_memory(error) : MNQP_OK);
    for (json_value element; json_take_element(&list, &element); conflict->count++) {
        if (!read_limit(element, problem, buffer, &conflict->limits[conflict->count])) {
            return REJECT(error, "in 'conflict', %.*s is no limit of the problem",
                          SHOW(element.text));
        }
    }
    return MNQP_OK;
}

static mnqp_code read_plain(const stored_answer *record, const mnqp_problem *stated,
                            mnqp_result **result, mnqp_error *error)
{
    TRY(record_to_result(record, stated, result, error));
    const mnqp_problem *problem = nearby_or_stated(&(*result)->nearby, stated);
    if (record->status == MNQP_OPTIMAL) {
        return read_duals_of_proof(record->certificate, problem, *result, error);
    }
    return record->status == MNQP_INFEASIBLE && record->conflict.kind != JSON_ABSENT
               ? read_conflict(record->conflict, problem, *result, error)
               : MNQP_OK;
}

/* ---- The slack ---- */

/* The record shows the duals of the optimum, and the x and the norm of the point within. */
static mnqp_code read_part(stored_answer part, json_value stated, bool is_optimum,
                           const mnqp_problem *problem, mnqp_result **result, mnqp_error *error)
{
    enum { OBJECTIVE, NORM, X, Y, Z, CERTIFICATE, PROOF, COUNT };
    static const char *const KEYS[COUNT] = {"objective",    "norm",        "x",    "row_duals",
                                            "column_duals", "certificate", "proof"};
    json_value found[COUNT];
    mnqp_code code = json_pick(stated, KEYS, COUNT, found) == NULL
                         ? MNQP_OK
                         : REJECT(error, "a field is given twice");
    /* The record is exact only if both its parts are. */
    if (code == MNQP_OK && part.proof != MNQP_PROOF_EXACT && is_optimum) {
        code = record_read_proof(found[PROOF], &part.proof, error);
    }
    if (is_optimum) {
        part.unique.kind = part.dimension.kind = JSON_ABSENT;
    }
    part.objective = found[OBJECTIVE];
    part.certificate = found[CERTIFICATE];
    part.norm = is_optimum ? found[NORM] : part.norm;
    part.x = is_optimum ? found[X] : part.x;
    part.row_duals = is_optimum ? part.row_duals : found[Y];
    part.column_duals = is_optimum ? part.column_duals : found[Z];
    code = code == MNQP_OK ? read_plain(&part, problem, result, error) : code;
    return code == MNQP_ERROR_INPUT && error != NULL
               ? REJECT(error, "for 'certificate.%s', %s", is_optimum ? "optimum" : "within",
                        error->message)
               : code;
}

static mnqp_code read_parts(const stored_answer *record, const json_value stated[2],
                            const mnqp_problem *problem, slack_findings *parts, mnqp_error *error)
{
    TRY(read_part(*record, stated[0], true, problem, &parts->optimum, error));
    parts->widened = slack_widen(problem, parts->optimum->figure[MNQP_OBJECTIVE], record->slack);
    TRY(parts->widened == NULL ? error_memory(error) : MNQP_OK);
    return read_part(*record, stated[1], false, parts->widened, &parts->within, error);
}

static mnqp_code read_with_slack(const stored_answer *record, const mnqp_problem *problem,
                                 mnqp_result **result, mnqp_error *error)
{
    static const char *const KEYS[] = {"optimum", "within"};
    json_value stated[2];
    if (json_pick(record->certificate, KEYS, 2, stated) != NULL) {
        return REJECT(error, "a part of the certificate is given twice");
    }
    if (stated[0].kind == JSON_ABSENT) {
        return read_plain(record, problem, result, error);
    }
    slack_findings parts = {0};
    mnqp_code code = read_parts(record, stated, problem, &parts, error);
    if (code != MNQP_OK) {
        slack_free_parts(&parts);
        return code;
    }
    *result = slack_assemble(problem, parts);
    return *result == NULL ? error_memory(error) : MNQP_OK;
}

mnqp_code findings_to_result(const stored_answer *record, const mnqp_problem *problem,
                             mnqp_result **result, mnqp_error *error)
{
    *result = NULL;
    if (record->status != MNQP_OPTIMAL || record->slack == 0) {
        return read_plain(record, problem, result, error);
    }
    TRY(read_with_slack(record, problem, result, error));
    (*result)->slack.fraction = record->slack;
    (*result)->proof = record->proof;
    return json_number(record->objective, &(*result)->figure[MNQP_OBJECTIVE]) &&
                   json_number(record->best_objective, &(*result)->figure[MNQP_BEST_OBJECTIVE])
               ? MNQP_OK
               : REJECT(error, "the fields 'objective' and 'best_objective' must be numbers");
}
