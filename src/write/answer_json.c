/* One JSON object on one line, as mnqp-answer(5) describes it. */
#include "write/answer.h"

#include "forms/portfolio.h"

#include <math.h>

typedef struct {
    FILE *stream;
    bool needs_comma;
    const mnqp_problem *problem;
    const mnqp_result *result;
} json_writer;

/* Which entries of a vector are written. */
typedef enum { USER_ENTRIES, AUXILIARY_ENTRIES, ALL_ENTRIES, NONZERO_ENTRIES } entry_choice;

static const char *const VECTOR_KEYS[RESULT_VECTORS] = {[MNQP_X] = "x",
                                                        [MNQP_ROW_DUALS] = "row_duals",
                                                        [MNQP_COLUMN_DUALS] = "column_duals",
                                                        [MNQP_V] = "v",
                                                        [MNQP_W] = "w",
                                                        [MNQP_S] = "s",
                                                        [MNQP_FARKAS_ROWS] = "farkas_rows",
                                                        [MNQP_FARKAS_COLUMNS] = "farkas_columns",
                                                        [MNQP_RAY] = "ray"};

/* A NULL key starts an element of an array, or the record itself. */
static void begin_member(json_writer *json, const char *key)
{
    if (json->needs_comma) {
        fputc(',', json->stream);
    }
    if (key != NULL) {
        mnqp_text_write(key, MNQP_JSON, json->stream);
        fputc(':', json->stream);
    }
    json->needs_comma = true;
}

static void open_group(json_writer *json, const char *key, char bracket)
{
    begin_member(json, key);
    fputc(bracket, json->stream);
    json->needs_comma = false;
}

static void close_group(json_writer *json, char bracket)
{
    fputc(bracket, json->stream);
    json->needs_comma = true;
}

static void put_word(json_writer *json, const char *key, const char *word)
{
    begin_member(json, key);
    fputs(word, json->stream);
}

static void put_text(json_writer *json, const char *key, const char *text)
{
    begin_member(json, key);
    mnqp_text_write(text, MNQP_JSON, json->stream);
}

static void put_number(json_writer *json, const char *key, double value)
{
    begin_member(json, key);
    mnqp_number_write(value, MNQP_JSON, json->stream);
}

static void put_figure(json_writer *json, const char *key, mnqp_figure which)
{
    put_number(json, key, json->result->figure[which]);
}

/* An object from name to number; nothing if there is no vector. */
static void put_entries(json_writer *json, const char *key, const double values[], bool by_row,
                        entry_choice choice)
{
    if (values == NULL) {
        return;
    }
    const mnqp_problem *problem = json->result != NULL
                                      ? nearby_or_stated(&json->result->nearby, json->problem)
                                      : json->problem;
    const name_table *names = by_row ? &problem->row_names : &problem->column_names;
    int users = by_row ? problem->user_rows : problem->user_columns;
    int end = choice == USER_ENTRIES ? users : names->count;
    open_group(json, key, '{');
    for (int i = choice == AUXILIARY_ENTRIES ? users : 0; i < end; i++) {
        if (choice != NONZERO_ENTRIES || values[i] != 0) {
            put_number(json, names_get(names, i), values[i]);
        }
    }
    close_group(json, '}');
}

/* Those of `vectors` from `first` to `last` that exist. */
static void put_vectors(json_writer *json, double *const vectors[], mnqp_vector first,
                        mnqp_vector last, entry_choice choice)
{
    for (mnqp_vector which = first; which <= last; which++) {
        put_entries(json, VECTOR_KEYS[which], vectors[which], result_vector_is_by_row(which),
                    choice);
    }
}

/* A vector that the result lacks is all zeros. */
static void put_proof(json_writer *json, mnqp_vector first, mnqp_vector last)
{
    for (mnqp_vector which = first; which <= last; which++) {
        if (json->result->vector[which] == NULL) {
            put_word(json, VECTOR_KEYS[which], "{}");
        }
        put_vectors(json, json->result->vector, which, which, NONZERO_ENTRIES);
    }
}

static void put_tails(json_writer *json)
{
    bool any = false;
    for (int which = MNQP_ROW_DUALS; which < RESULT_VECTORS; which++) {
        any = any || json->result->tail[which] != NULL;
    }
    if (any) {
        open_group(json, "tails", '{');
        put_vectors(json, json->result->tail, MNQP_ROW_DUALS, MNQP_RAY, NONZERO_ENTRIES);
        close_group(json, '}');
    }
}

/* The entries that differ from the stated ones, which are 0 beyond the stated problem. */
static void put_moved(json_writer *json, const char *key, mnqp_data which)
{
    const mnqp_problem *moved = json->result->nearby.problem;
    const name_table *names = which == MNQP_COST ? &moved->column_names : &moved->row_names;
    int stated = which == MNQP_COST ? json->problem->numbers.columns : json->problem->numbers.rows;
    const double *before = problem_data(json->problem, which), *after = problem_data(moved, which);
    open_group(json, key, '{');
    for (int k = 0; k < names->count; k++) {
        if (after[k] != (k < stated ? before[k] : 0)) {
            put_number(json, names_get(names, k), after[k]);
        }
    }
    close_group(json, '}');
}

static void put_nearby(json_writer *json)
{
    const nearby_problem *nearby = &json->result->nearby;
    const csc_matrix *factor = &nearby->factor;
    open_group(json, "nearby", '{');
    put_word(json, "without_dust", nearby->without_dust ? "true" : "false");
    if (nearby->digits > 0) {
        open_group(json, "factor", '{');
        for (int k = 0; k < factor->columns; k++) {
            open_group(
                json, names_get(&nearby->problem->row_names, json->problem->numbers.rows + k), '{');
            for (int p = factor->start[k]; p < factor->start[k + 1]; p++) {
                put_number(json, names_get(&json->problem->column_names, factor->index[p]),
                           factor->value[p]);
            }
            close_group(json, '}');
        }
        close_group(json, '}');
        put_moved(json, "cost", MNQP_COST);
        put_moved(json, "row_lower", MNQP_ROW_LOWER);
        put_moved(json, "row_upper", MNQP_ROW_UPPER);
    }
    close_group(json, '}');
}

static void put_certificate(json_writer *json)
{
    const mnqp_problem *problem = json->problem;
    const mnqp_result *result = json->result;
    open_group(json, "certificate", '{');
    if (result->status == MNQP_UNBOUNDED) {
        put_entries(json, "point", result->vector[MNQP_X], false, ALL_ENTRIES);
        put_proof(json, MNQP_RAY, MNQP_RAY);
    } else if (result->status != MNQP_INFEASIBLE) {
        put_proof(json, MNQP_V, MNQP_S);
    } else if (result->crossed_row >= 0) {
        put_text(json, "crossed_row", names_get(&problem->row_names, result->crossed_row));
    } else if (result->crossed_column >= 0) {
        put_text(json, "crossed_column", names_get(&problem->column_names, result->crossed_column));
    } else {
        put_proof(json, MNQP_FARKAS_ROWS, MNQP_FARKAS_COLUMNS);
    }
    if (result->status != MNQP_INFEASIBLE &&
        (problem->user_rows < result->rows || problem->user_columns < result->columns)) {
        open_group(json, "auxiliary", '{');
        put_vectors(json, result->vector, MNQP_X, MNQP_COLUMN_DUALS, AUXILIARY_ENTRIES);
        close_group(json, '}');
    }
    put_tails(json);
    if (result->nearby.problem != NULL) {
        put_nearby(json);
    }
    close_group(json, '}');
}

/* The entries that differ from the usual value, or null if there are none. */
static void put_exceptions(json_writer *json, const char *key, const double values[], double usual)
{
    bool opened = false;
    for (int j = 0; j < json->problem->user_columns; j++) {
        if (values[j] != usual) {
            if (!opened) {
                open_group(json, key, '{');
                opened = true;
            }
            put_number(json, names_get(&json->problem->column_names, j), values[j]);
        }
    }
    if (opened) {
        close_group(json, '}');
    } else {
        put_word(json, key, "null");
    }
}

/* The reading that the answer holds for, whatever chose it. */
static void put_digits(json_writer *json)
{
    const mnqp_result *result = json->result;
    int digits = result->nearby.digits > 0 ? result->nearby.digits : result->stated_digits;
    if (digits > 0) {
        put_number(json, "digits", digits);
    } else {
        put_text(json, "digits", result->nearby.without_dust ? "auto" : "exact");
    }
}

static void put_options(json_writer *json)
{
    open_group(json, "options", '{');
    put_number(json, "tolerance", json->result->tolerance);
    put_word(json, "relax", json->problem->relaxed ? "true" : "false");
    put_text(json, "method", options_method_name(json->result->method));
    put_text(json, "engine", options_engine_name(json->result->engine));
    put_exceptions(json, "near", json->problem->near, 0);
    put_exceptions(json, "weights", json->problem->weights, 1);
    put_text(json, "sense", options_sense_name(json->problem->sense));
    put_text(json, "constant_sign", options_sign_name(json->problem->constant_sign));
    put_digits(json);
    close_group(json, '}');
}

static void put_stages(json_writer *json)
{
    open_group(json, "stages", '[');
    for (int i = 0; i < json->result->stage_count; i++) {
        const mnqp_stage *stage = &json->result->stages[i];
        open_group(json, NULL, '{');
        put_text(json, "name", stage->name);
        put_number(json, "iterations", stage->iterations);
        put_number(json, "factorizations", stage->factorizations);
        put_number(json, "cholmod_factorizations", stage->cholmod_factorizations);
        put_number(json, "seconds", round(stage->seconds * 1e9) / 1e9);
        put_text(json, "precision", stage->double_double ? "double-double" : "double");
        close_group(json, '}');
    }
    close_group(json, ']');

    open_group(json, "seconds", '{');
    put_number(json, "read", round(json->problem->read_seconds * 1e9) / 1e9);
    put_number(json, "solve", round(json->result->figure[MNQP_SOLVE_SECONDS] * 1e9) / 1e9);
    close_group(json, '}');
}

static void put_summary(json_writer *json)
{
    static const char *const UNIQUE[] = {
        [MNQP_UNDECIDED] = "null", [MNQP_UNIQUE] = "true", [MNQP_MANY] = "false"};
    put_figure(json, "objective", MNQP_OBJECTIVE);
    put_figure(json, "norm", MNQP_NORM);
    if (json->problem->is_fit) {
        put_figure(json, "residual", MNQP_FIT_RESIDUAL);
    }
    put_word(json, "unique", UNIQUE[json->result->uniqueness]);
    put_figure(json, "dimension", MNQP_DIMENSION);
    put_figure(json, "error_estimate", MNQP_ERROR_ESTIMATE);

    open_group(json, "residuals", '{');
    put_figure(json, "primal", MNQP_PRIMAL_RESIDUAL);
    put_figure(json, "dual", MNQP_DUAL_RESIDUAL);
    put_figure(json, "complementarity", MNQP_COMPLEMENTARITY_RESIDUAL);
    put_figure(json, "minimality", MNQP_MINIMALITY_RESIDUAL);
    close_group(json, '}');

    open_group(json, "notes", '[');
    const char *note = NULL;
    for (int i = 0; (note = mnqp_result_note(json->result, i)) != NULL; i++) {
        put_text(json, NULL, note);
    }
    close_group(json, ']');
}

static void put_portfolio(json_writer *json)
{
    const mnqp_problem *problem = json->problem;
    const double *x = json->result->vector[MNQP_X];
    int periods = problem->portfolio->periods;
    open_group(json, "portfolio", '{');
    put_number(json, "return", portfolio_return(problem, x));
    put_number(json, "volatility", portfolio_volatility(problem, x));
    put_number(json, "periods", periods > 0 ? (double)periods : NAN);
    close_group(json, '}');
}

static void put_result(json_writer *json)
{
    const mnqp_result *result = json->result;
    put_summary(json);
    if (result->status != MNQP_INFEASIBLE) {
        put_vectors(json, result->vector, MNQP_X, MNQP_COLUMN_DUALS, USER_ENTRIES);
    }
    if (result->bundle_step != NULL) {
        open_group(json, "step", '[');
        for (int i = 0; i < result->step_dimension; i++) {
            put_number(json, NULL, result->bundle_step[i]);
        }
        close_group(json, ']');
    }
    if (answer_has_portfolio(json->problem, result)) {
        put_portfolio(json);
    }
    put_certificate(json);
    put_options(json);
    put_stages(json);
}

void answer_write_json(const answer_record *record, FILE *stream)
{
    json_writer json = {.stream = stream, .problem = record->problem, .result = record->result};
    open_group(&json, NULL, '{');
    put_number(&json, "format", 1);
    put_text(&json, "name", record->name);
    put_text(&json, "file", record->path);
    put_text(&json, "status", record->status);
    if (record->message != NULL) {
        put_text(&json, "message", record->message);
    } else if (record->result != NULL) {
        put_result(&json);
    } else {
        put_entries(&json, "x", record->x, false, USER_ENTRIES);
    }
    fputs("}\n", stream);
}
