/* One JSON object on one line, as mnqp-answer(5) describes it. */
#include "write/answer_json_parts.h"

#include <math.h>

/* The entries that differ from the usual value, or null if there are none. */
static void put_exceptions(json_writer *json, const char *key, const double values[], double usual)
{
    bool opened = false;
    for (int j = 0; j < json->problem->user_columns; j++) {
        if (values[j] != usual) {
            if (!opened) {
                json_open(json, key, '{');
                opened = true;
            }
            json_put_number(json, names_get(&json->problem->column_names, j), values[j]);
        }
    }
    if (opened) {
        json_close(json, '}');
    } else {
        json_put_word(json, key, "null");
    }
}

/* The reading that the answer holds for, whatever chose it. */
static void put_digits(json_writer *json)
{
    const slack_findings *slack = &json->result->slack;
    const mnqp_result *result = slack->optimum != NULL ? slack->optimum : json->result;
    bool without_dust = result->nearby.without_dust ||
                        (slack->within != NULL && slack->within->nearby.without_dust);
    int digits = result->nearby.digits > 0 ? result->nearby.digits : result->stated_digits;
    if (digits > 0) {
        json_put_number(json, "digits", digits);
    } else {
        json_put_text(json, "digits", without_dust ? "auto" : "exact");
    }
}

static void put_options(json_writer *json)
{
    json_open(json, "options", '{');
    json_put_number(json, "tolerance", json->result->tolerance);
    json_put_word(json, "relax", json->problem->relaxed ? "true" : "false");
    json_put_text(json, "method", options_method_name(json->result->method));
    json_put_text(json, "engine", options_engine_name(json->result->engine));
    put_exceptions(json, "near", json->problem->near, 0);
    put_exceptions(json, "weights", json->problem->weights, 1);
    json_put_text(json, "sense", options_sense_name(json->problem->sense));
    json_put_text(json, "constant_sign", options_sign_name(json->problem->constant_sign));
    put_digits(json);
    json_put_number(json, "slack", json->result->slack.fraction);
    json_put_text(json, "duals", json->result->duals.asked ? "shortest" : "any");
    json_close(json, '}');
}

static void put_stages(json_writer *json)
{
    json_open(json, "stages", '[');
    for (int i = 0; i < json->result->stage_count; i++) {
        const mnqp_stage *stage = &json->result->stages[i];
        json_open(json, NULL, '{');
        json_put_text(json, "name", stage->name);
        json_put_number(json, "iterations", stage->iterations);
        json_put_number(json, "factorizations", stage->factorizations);
        json_put_number(json, "cholmod_factorizations", stage->cholmod_factorizations);
        json_put_number(json, "seconds", round(stage->seconds * 1e9) / 1e9);
        json_put_text(json, "precision", stage->double_double ? "double-double" : "double");
        json_close(json, '}');
    }
    json_close(json, ']');

    json_open(json, "seconds", '{');
    json_put_number(json, "read", round(json->problem->read_seconds * 1e9) / 1e9);
    json_put_number(json, "solve", round(json->result->figure[MNQP_SOLVE_SECONDS] * 1e9) / 1e9);
    json_close(json, '}');
}

static void put_summary(json_writer *json)
{
    if (status_is_claim(json->result->status)) {
        json_put_text(json, "proof", mnqp_proof_name(mnqp_result_proof(json->result)));
    }
    json_put_figure(json, "objective", MNQP_OBJECTIVE);
    if (json->result->slack.fraction > 0) {
        json_put_figure(json, "best_objective", MNQP_BEST_OBJECTIVE);
    }
    json_put_figure(json, "norm", MNQP_NORM);
    if (json->problem->is_fit) {
        json_put_figure(json, "residual", MNQP_FIT_RESIDUAL);
    }
    json_put_uniqueness(json, "unique", json->result->uniqueness);
    json_put_figure(json, "dimension", MNQP_DIMENSION);
    json_put_figure(json, "error_estimate", MNQP_ERROR_ESTIMATE);

    json_open(json, "residuals", '{');
    json_put_figure(json, "primal", MNQP_PRIMAL_RESIDUAL);
    json_put_figure(json, "dual", MNQP_DUAL_RESIDUAL);
    json_put_figure(json, "complementarity", MNQP_COMPLEMENTARITY_RESIDUAL);
    json_put_figure(json, "minimality", MNQP_MINIMALITY_RESIDUAL);
    json_close(json, '}');

    json_open(json, "notes", '[');
    const char *note = NULL;
    for (int i = 0; (note = mnqp_result_note(json->result, i)) != NULL; i++) {
        json_put_text(json, NULL, note);
    }
    json_close(json, ']');
}

static void put_portfolio(json_writer *json)
{
    const mnqp_problem *problem = json->problem;
    int periods = problem->portfolio->periods;
    json_open(json, "portfolio", '{');
    json_put_figure(json, "return", MNQP_RETURN);
    json_put_figure(json, "volatility", MNQP_VOLATILITY);
    json_put_number(json, "periods", periods > 0 ? (double)periods : NAN);
    json_close(json, '}');
}

static void put_result(json_writer *json, const double row_values[])
{
    const mnqp_result *result = json->result;
    put_summary(json);
    if (result->status != MNQP_INFEASIBLE) {
        json_put_vectors(json, result->vector, MNQP_X, MNQP_COLUMN_DUALS, USER_ENTRIES);
    }
    json_put_entries(json, "row_values", row_values, true, USER_ENTRIES);
    json_put_findings(json);
    if (result->bundle_step != NULL) {
        json_open(json, "step", '[');
        for (int i = 0; i < result->step_dimension; i++) {
            json_put_number(json, NULL, result->bundle_step[i]);
        }
        json_close(json, ']');
    }
    if (answer_has_portfolio(json->problem, result)) {
        put_portfolio(json);
    }
    json_put_certificate(json);
    put_options(json);
    put_stages(json);
}

void answer_write_json(const answer_record *record, FILE *stream)
{
    json_writer json = {.stream = stream, .problem = record->problem, .result = record->result};
    json_open(&json, NULL, '{');
    json_put_number(&json, "format", 1);
    json_put_text(&json, "name", record->name);
    json_put_text(&json, "file", record->path);
    if (record->scenario != NULL) {
        json_put_text(&json, "scenario", record->scenario);
        json_put_changes(&json);
    }
    json_put_text(&json, "status", record->status);
    if (record->message != NULL) {
        json_put_text(&json, "message", record->message);
    } else if (record->result != NULL) {
        put_result(&json, record->row_values);
    } else {
        json_put_entries(&json, "x", record->x, false, USER_ENTRIES);
    }
    fputs("}\n", stream);
}
