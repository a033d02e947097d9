#include "read/answer/record.h"

#include "model/problem.h"
#include "model/result.h"
#include "read/answer/named.h"
#include "read/answer/nearby.h"
#include "read/answer/states.h"

#define REJECT(error, ...) error_set((error), MNQP_ERROR_INPUT, __VA_ARGS__)

static mnqp_code pick(json_value object, const char *label, const char *const keys[], int count,
                      json_value found[], mnqp_error *error)
{
    const char *repeated = json_pick(object, keys, count, found);
    if (object.kind != JSON_OBJECT) {
        return REJECT(error, "the field '%s' is %s", label,
                      object.kind == JSON_ABSENT ? "missing" : "not an object");
    }
    return repeated == NULL ? MNQP_OK : REJECT(error, "the field '%s' is given twice", repeated);
}

static bool is_stated(json_value value)
{
    return value.kind != JSON_ABSENT && value.kind != JSON_NULL;
}

static mnqp_code read_number(json_value value, const char *label, double *number, mnqp_error *error)
{
    return json_number(value, number)
               ? MNQP_OK
               : REJECT(error, "the field '%s' is %s", label,
                        value.kind == JSON_ABSENT ? "missing" : "not a finite number");
}

static mnqp_code read_status(json_value value, mnqp_status *status, mnqp_error *error)
{
    if (value.kind != JSON_STRING) {
        return REJECT(error, "the field 'status' is %s",
                      value.kind == JSON_ABSENT ? "missing" : "not a string");
    }
    for (*status = MNQP_OPTIMAL; *status <= MNQP_UNBOUNDED; (*status)++) {
        if (json_is_word(value, mnqp_status_name(*status))) {
            return MNQP_OK;
        }
    }
    return REJECT(error, "the status is '%.*s', which has no certificate",
                  SHOW(json_raw_string(value)));
}

mnqp_code record_read_proof(json_value value, mnqp_proof *proof, mnqp_error *error)
{
    *proof = json_is_word(value, mnqp_proof_name(MNQP_PROOF_EXACT))       ? MNQP_PROOF_EXACT
             : json_is_word(value, mnqp_proof_name(MNQP_PROOF_NUMERICAL)) ? MNQP_PROOF_NUMERICAL
                                                                          : MNQP_PROOF_NONE;
    return *proof != MNQP_PROOF_NONE || value.kind == JSON_ABSENT
               ? MNQP_OK
               : REJECT(error, "the field 'proof' is neither exact nor numerical");
}

static mnqp_code read_options(json_value options, stored_answer *record, mnqp_error *error)
{
    enum { TOLERANCE, RELAX, NEAR, WEIGHTS, COUNT };
    static const char *const KEYS[COUNT] = {"tolerance", "relax", "near", "weights"};
    json_value found[COUNT];
    TRY(pick(options, "options", KEYS, COUNT, found, error));
    for (int k = 0; k < COUNT; k++) {
        if (found[k].kind == JSON_ABSENT) {
            return REJECT(error, "the field 'options.%s' is missing", KEYS[k]);
        }
    }
    if (!json_number(found[TOLERANCE], &record->tolerance) || record->tolerance <= 0) {
        return REJECT(error, "the field 'options.tolerance' is not a number above 0");
    }
    if (found[RELAX].kind != JSON_TRUE && found[RELAX].kind != JSON_FALSE) {
        return REJECT(error, "the field 'options.relax' is neither true nor false");
    }
    record->relax = found[RELAX].kind == JSON_TRUE;
    record->near = found[NEAR];
    record->weights = found[WEIGHTS];
    return stored_digits(options, &record->digits, error);
}

/* An answer that lacks these fields was read by the usual rules. */
static mnqp_code read_overrides(json_value options, stored_answer *record, mnqp_error *error)
{
    enum { SENSE, SIGN, COUNT };
    static const char *const KEYS[COUNT] = {"sense", "constant_sign"};
    json_value found[COUNT];
    TRY(pick(options, "options", KEYS, COUNT, found, error));
    bool known[COUNT] = {!is_stated(found[SENSE]), !is_stated(found[SIGN])};
    for (sense_choice sense = SENSE_AUTO; !known[SENSE] && sense <= SENSE_MAXIMIZE; sense++) {
        known[SENSE] = json_is_word(found[SENSE], options_sense_name(sense));
        record->sense = sense;
    }
    for (sign_choice sign = SIGN_AUTO; !known[SIGN] && sign <= SIGN_PLUS; sign++) {
        known[SIGN] = json_is_word(found[SIGN], options_sign_name(sign));
        record->constant_sign = sign;
    }
    return known[SENSE] && known[SIGN]
               ? MNQP_OK
               : REJECT(error, "the field 'options.%s' has an unknown value",
                        KEYS[known[SENSE] ? SIGN : SENSE]);
}

static mnqp_code read_slack(json_value options, double *slack, mnqp_error *error)
{
    static const char *const KEY[] = {"slack"};
    json_value stated;
    TRY(pick(options, "options", KEY, 1, &stated, error));
    return !is_stated(stated) || (json_number(stated, slack) && *slack >= 0)
               ? MNQP_OK
               : REJECT(error, "the field 'options.slack' is not a number of 0 or more");
}

mnqp_code record_open(json_value root, stored_answer *record, mnqp_error *error)
{
    enum { FORMAT, STATUS, OPTIONS, OBJECTIVE, NORM, X, Y, Z, CERTIFICATE, FIRST_FINDING };
    enum { BEST = FIRST_FINDING, RANGES, CONFLICT, SCENARIO, CHANGES, FIRST_VERDICT };
    enum { PROOF = FIRST_VERDICT, UNIQUE, DIMENSION, DUALS_UNIQUE, COUNT };
    static const char *const KEYS[COUNT] = {
        "format",    "status",       "options",     "objective",      "norm",      "x",
        "row_duals", "column_duals", "certificate", "best_objective", "ranges",    "conflict",
        "scenario",  "changes",      "proof",       "unique",         "dimension", "duals_unique"};
    json_value found[COUNT];
    TRY(pick(root, "answer", KEYS, COUNT, found, error));
    *record = (stored_answer){.objective = found[OBJECTIVE],
                              .norm = found[NORM],
                              .x = found[X],
                              .row_duals = found[Y],
                              .column_duals = found[Z],
                              .certificate = found[CERTIFICATE],
                              .unique = found[UNIQUE],
                              .dimension = found[DIMENSION],
                              .duals_unique = found[DUALS_UNIQUE],
                              .best_objective = found[BEST],
                              .ranges = found[RANGES],
                              .conflict = found[CONFLICT],
                              .scenario = found[SCENARIO],
                              .changes = found[CHANGES]};
    double format = 0;
    TRY(read_number(found[FORMAT], "format", &format, error));
    if (format != 1) {
        return REJECT(error, "the answer has format %.*s, and only format 1 is known",
                      SHOW(found[FORMAT].text));
    }
    TRY(read_status(found[STATUS], &record->status, error));
    TRY(record_read_proof(found[PROOF], &record->proof, error));
    TRY(read_options(found[OPTIONS], record, error));
    TRY(read_slack(found[OPTIONS], &record->slack, error));
    return read_overrides(found[OPTIONS], record, error);
}

/* Puts the field's name before the cause of an input error. */
static mnqp_code within(const char *prefix, const char *key, mnqp_code code, mnqp_error *error)
{
    if (code == MNQP_ERROR_INPUT && error != NULL) {
        return REJECT(error, "in '%s%s', %s", prefix, key, error->message);
    }
    return code;
}

static mnqp_code apply_data(json_value stated, mnqp_data which, mnqp_problem *problem,
                            bool *changed, memory_pool *scratch, mnqp_error *error)
{
    int count = problem->user_columns;
    double *values = POOL_ARRAY(scratch, double, count);
    named_vector vector;
    if (!named_start(&vector, &problem->column_names, false, count, values, scratch)) {
        return error_memory(error);
    }
    for (int j = 0; j < count; j++) {
        values[j] = which == MNQP_WEIGHTS ? 1 : 0;
    }
    if (is_stated(stated)) {
        TRY(named_give_members(&vector, stated, error));
    }
    const double *own = problem_data(problem, which);
    for (int j = 0; j < count; j++) {
        *changed = *changed || values[j] != own[j];
    }
    return mnqp_problem_set_data(problem, which, values, error);
}

mnqp_code record_apply_norm(const stored_answer *record, mnqp_problem *problem, bool *changed,
                            mnqp_error *error)
{
    memory_pool scratch = {0};
    *changed = false;
    mnqp_code code = apply_data(record->near, MNQP_NEAR, problem, changed, &scratch, error);
    code = within("options.", "near", code, error);
    if (code == MNQP_OK) {
        code = apply_data(record->weights, MNQP_WEIGHTS, problem, changed, &scratch, error);
        code = within("options.", "weights", code, error);
    }
    pool_release(&scratch);
    return code;
}

/* The fields of a certificate. The first are numbered as mnqp_vector, and name the vectors in
 * `auxiliary` and `tails` too. */
enum {
    KEY_POINT = RESULT_VECTORS,
    KEY_ROW,
    KEY_COLUMN,
    KEY_AUXILIARY,
    KEY_TAILS,
    KEY_NEARBY,
    KEY_ACTIVE,
    KEY_COUNT
};
static const char *const CERTIFICATE_KEYS[KEY_COUNT] = {
    "x",           "row_duals",      "column_duals", "v",     "w",           "s",
    "farkas_rows", "farkas_columns", "ray",          "point", "crossed_row", "crossed_column",
    "auxiliary",   "tails",          "nearby",       "active"};

typedef struct {
    const mnqp_problem *problem;
    mnqp_result *result;
    mnqp_error *error;
    memory_pool scratch;
    json_value field[KEY_COUNT], auxiliary[RESULT_VECTORS], tails[RESULT_VECTORS];
} result_builder;

static bool start_vector(result_builder *builder, mnqp_vector which, double values[],
                         named_vector *vector)
{
    const mnqp_problem *problem = builder->problem;
    bool by_row = result_vector_is_by_row(which);
    const name_table *names = by_row ? &problem->row_names : &problem->column_names;
    return named_start(vector, names, by_row, names->count, values, &builder->scratch);
}

static mnqp_code read_tail(result_builder *builder, mnqp_vector which)
{
    if (!is_stated(builder->tails[which])) {
        return MNQP_OK;
    }
    named_vector tail;
    if (!start_vector(builder, which, result_tail(builder->result, which), &tail)) {
        return error_memory(builder->error);
    }
    return within("certificate.tails.", CERTIFICATE_KEYS[which],
                  named_give_members(&tail, builder->tails[which], builder->error), builder->error);
}

/* A `complete` field lists each of the user's entries; the others leave out zeros. */
static mnqp_code read_vector(result_builder *builder, mnqp_vector which, json_value stated,
                             const char *prefix, const char *key, bool complete)
{
    mnqp_error *error = builder->error;
    if (!is_stated(stated)) {
        return REJECT(error, "the field '%s%s' is missing", prefix, key);
    }
    named_vector vector;
    if (!start_vector(builder, which, result_vector(builder->result, which), &vector)) {
        return error_memory(error);
    }
    TRY(within(prefix, key, named_give_members(&vector, stated, error), error));
    int users = result_vector_is_by_row(which) ? builder->problem->user_rows
                                               : builder->problem->user_columns;
    text_span name = span_of("");
    if (complete && named_missing(&vector, users, &name) > 0) {
        return REJECT(error, "in '%s%s', %s '%.*s' is missing", prefix, key, vector.noun,
                      SHOW(name));
    }
    if (is_stated(builder->auxiliary[which])) {
        TRY(within("certificate.auxiliary.", CERTIFICATE_KEYS[which],
                   named_give_members(&vector, builder->auxiliary[which], error), error));
    }
    return read_tail(builder, which);
}

static mnqp_code read_certificate_vectors(result_builder *builder, mnqp_vector first,
                                          mnqp_vector last)
{
    for (mnqp_vector which = first; which <= last; which++) {
        TRY(read_vector(builder, which, builder->field[which], "certificate.",
                        CERTIFICATE_KEYS[which], false));
    }
    return MNQP_OK;
}

static mnqp_uniqueness read_uniqueness(json_value value)
{
    return value.kind == JSON_TRUE    ? MNQP_UNIQUE
           : value.kind == JSON_FALSE ? MNQP_MANY
                                      : MNQP_UNDECIDED;
}

static mnqp_code read_optimal(result_builder *builder, const stored_answer *record)
{
    double *figure = builder->result->figure;
    TRY(read_number(record->objective, "objective", &figure[MNQP_OBJECTIVE], builder->error));
    TRY(read_number(record->norm, "norm", &figure[MNQP_NORM], builder->error));
    builder->result->uniqueness = read_uniqueness(record->unique);
    builder->result->duals.uniqueness = read_uniqueness(record->duals_unique);
    if (is_stated(record->dimension) && record->proof == MNQP_PROOF_EXACT) {
        TRY(read_number(record->dimension, "dimension", &figure[MNQP_DIMENSION], builder->error));
    }
    const json_value top[] = {record->x, record->row_duals, record->column_duals};
    for (mnqp_vector which = MNQP_X; which <= MNQP_COLUMN_DUALS; which++) {
        TRY(read_vector(builder, which, top[which], "", CERTIFICATE_KEYS[which], true));
    }
    return read_certificate_vectors(builder, MNQP_V, MNQP_S);
}

static mnqp_code read_crossed(result_builder *builder, int key, const name_table *names,
                              int *number)
{
    json_value stated = builder->field[key];
    char *buffer = POOL_ARRAY(&builder->scratch, char, stated.text.length);
    if (buffer == NULL) {
        return error_memory(builder->error);
    }
    *number = stated.kind == JSON_STRING ? span_find(names, json_string(stated, buffer)) : -1;
    return *number >= 0 ? MNQP_OK
                        : REJECT(builder->error, "in 'certificate.%s', %.*s is not in the problem",
                                 CERTIFICATE_KEYS[key], SHOW(stated.text));
}

static mnqp_code read_infeasible(result_builder *builder)
{
    const mnqp_problem *problem = builder->problem;
    if (is_stated(builder->field[KEY_ROW])) {
        return read_crossed(builder, KEY_ROW, &problem->row_names, &builder->result->crossed_row);
    }
    if (is_stated(builder->field[KEY_COLUMN])) {
        return read_crossed(builder, KEY_COLUMN, &problem->column_names,
                            &builder->result->crossed_column);
    }
    return read_certificate_vectors(builder, MNQP_FARKAS_ROWS, MNQP_FARKAS_COLUMNS);
}

/* The point has every entry, auxiliary ones too. The record's x, if given, is the same point. */
static mnqp_code read_unbounded(result_builder *builder, const stored_answer *record)
{
    builder->auxiliary[MNQP_X].kind = JSON_ABSENT;
    TRY(read_vector(builder, MNQP_X, builder->field[KEY_POINT], "certificate.", "point", true));
    const double *point = builder->result->vector[MNQP_X];
    double *x = POOL_COPY(&builder->scratch, double, point, builder->result->columns);
    named_vector vector;
    if (!start_vector(builder, MNQP_X, x, &vector)) {
        return error_memory(builder->error);
    }
    if (is_stated(record->x)) {
        TRY(within("", "x", named_give_members(&vector, record->x, builder->error),
                   builder->error));
    }
    for (int j = 0; j < builder->result->columns; j++) {
        if (x[j] != point[j]) {
            return REJECT(builder->error, "'x' and 'certificate.point' differ in column '%s'",
                          names_get(vector.names, j));
        }
    }
    return read_certificate_vectors(builder, MNQP_RAY, MNQP_RAY);
}

static mnqp_code pick_vectors(const result_builder *builder, int key, json_value found[])
{
    json_value stated = builder->field[key];
    return is_stated(stated) ? pick(stated, CERTIFICATE_KEYS[key], CERTIFICATE_KEYS, RESULT_VECTORS,
                                    found, builder->error)
                             : MNQP_OK;
}

static mnqp_code build_result(result_builder *builder, const stored_answer *record)
{
    builder->result->status = record->status;
    builder->result->proof = record->proof;
    builder->result->tolerance = record->tolerance;
    TRY(pick(record->certificate, "certificate", CERTIFICATE_KEYS, KEY_COUNT, builder->field,
             builder->error));
    TRY(stored_nearby(builder->field[KEY_NEARBY], record->digits, builder->problem, builder->result,
                      builder->error));
    builder->problem = nearby_or_stated(&builder->result->nearby, builder->problem);
    TRY(pick_vectors(builder, KEY_AUXILIARY, builder->auxiliary));
    TRY(pick_vectors(builder, KEY_TAILS, builder->tails));
    if (record->proof == MNQP_PROOF_EXACT) {
        TRY(stored_states(builder->field[KEY_ACTIVE], builder->problem, builder->result,
                          builder->error));
    }
    if (record->status == MNQP_OPTIMAL) {
        return read_optimal(builder, record);
    }
    if (record->status == MNQP_INFEASIBLE) {
        return read_infeasible(builder);
    }
    return read_unbounded(builder, record);
}

mnqp_code record_to_result(const stored_answer *record, const mnqp_problem *problem,
                           mnqp_result **result, mnqp_error *error)
{
    result_builder builder = {.problem = problem,
                              .result = result_new(problem->numbers.rows, problem->numbers.columns),
                              .error = error};
    mnqp_code code = builder.result == NULL ? error_memory(error) : build_result(&builder, record);
    pool_release(&builder.scratch);
    if (code != MNQP_OK) {
        mnqp_result_free(builder.result);
        builder.result = NULL;
    }
    *result = builder.result;
    return code;
}
