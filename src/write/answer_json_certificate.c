/* The field certificate of a JSON answer. */
#include "write/answer_json_parts.h"

/* A vector that the result lacks is all zeros. */
static void put_proof(json_writer *json, mnqp_vector first, mnqp_vector last)
{
    for (mnqp_vector which = first; which <= last; which++) {
        if (json->result->vector[which] == NULL) {
            json_put_word(json, json_vector_key(which), "{}");
        }
        json_put_vectors(json, json->result->vector, which, which, NONZERO_ENTRIES);
    }
}

static void put_tails(json_writer *json, double *const tails[])
{
    bool any = false;
    for (int which = MNQP_X; which < RESULT_VECTORS; which++) {
        any = any || tails[which] != NULL;
    }
    if (any) {
        json_open(json, "tails", '{');
        json_put_vectors(json, tails, MNQP_X, MNQP_RAY, NONZERO_ENTRIES);
        json_close(json, '}');
    }
}

/* The entries that differ from the stated ones, which are 0 beyond the stated problem. */
static void put_moved(json_writer *json, const char *key, mnqp_data which)
{
    const mnqp_problem *moved = json->result->nearby.problem;
    const name_table *names = which == MNQP_COST ? &moved->column_names : &moved->row_names;
    int stated = which == MNQP_COST ? json->problem->numbers.columns : json->problem->numbers.rows;
    const double *before = problem_data(json->problem, which), *after = problem_data(moved, which);
    json_open(json, key, '{');
    for (int k = 0; k < names->count; k++) {
        if (after[k] != (k < stated ? before[k] : 0)) {
            json_put_number(json, names_get(names, k), after[k]);
        }
    }
    json_close(json, '}');
}

static void put_nearby(json_writer *json)
{
    const nearby_problem *nearby = &json->result->nearby;
    const csc_matrix *factor = &nearby->factor;
    json_open(json, "nearby", '{');
    json_put_word(json, "without_dust", nearby->without_dust ? "true" : "false");
    if (nearby->digits > 0) {
        json_open(json, "factor", '{');
        for (int k = 0; k < factor->columns; k++) {
            json_open(json, names_get(&nearby->problem->row_names, json->problem->numbers.rows + k),
                      '{');
            for (int p = factor->start[k]; p < factor->start[k + 1]; p++) {
                json_put_number(json, names_get(&json->problem->column_names, factor->index[p]),
                                factor->value[p]);
            }
            json_close(json, '}');
        }
        json_close(json, '}');
        put_moved(json, "cost", MNQP_COST);
        put_moved(json, "row_lower", MNQP_ROW_LOWER);
        put_moved(json, "row_upper", MNQP_ROW_UPPER);
    }
    json_close(json, '}');
}

static void put_duals_of_proof(json_writer *json)
{
    const dual_findings *duals = &json->result->duals;
    json_open(json, "duals", '{');
    json_put_vectors(json, duals->of_proof, MNQP_ROW_DUALS, MNQP_COLUMN_DUALS, NONZERO_ENTRIES);
    put_tails(json, duals->tail);
    json_close(json, '}');
}

static void put_states(json_writer *json, const char *key, const name_table *names,
                       const unsigned char states[])
{
    bool opened = false;
    for (int k = 0; k < names->count; k++) {
        if (states[k] != STATE_UNSTATED) {
            if (!opened) {
                json_open(json, key, '{');
                opened = true;
            }
            json_put_text(json, names_get(names, k), item_state_name(states[k]));
        }
    }
    if (opened) {
        json_close(json, '}');
    }
}

static void put_active(json_writer *json)
{
    const mnqp_result *result = json->result;
    json_open(json, "active", '[');
    for (int stage = 0; stage < EXACT_STAGES; stage++) {
        const unsigned char *states = result->states[stage];
        json_open(json, NULL, '{');
        if (states != NULL) {
            put_states(json, "columns", &json->problem->column_names, states);
            put_states(json, "rows", &json->problem->row_names, states + result->columns);
            put_states(json, "curvature", &json->problem->column_names,
                       states + result->columns + result->rows);
        }
        json_close(json, '}');
    }
    json_close(json, ']');
}

static void put_plain_certificate(json_writer *json)
{
    const mnqp_problem *problem = json->problem;
    const mnqp_result *result = json->result;
    json_open(json, "certificate", '{');
    if (result->status == MNQP_UNBOUNDED) {
        json_put_entries(json, "point", result->vector[MNQP_X], false, ALL_ENTRIES);
        put_proof(json, MNQP_RAY, MNQP_RAY);
    } else if (result->status != MNQP_INFEASIBLE) {
        put_proof(json, MNQP_V, MNQP_S);
    } else if (result->crossed_row >= 0) {
        json_put_text(json, "crossed_row", names_get(&problem->row_names, result->crossed_row));
    } else if (result->crossed_column >= 0) {
        json_put_text(json, "crossed_column",
                      names_get(&problem->column_names, result->crossed_column));
    } else {
        put_proof(json, MNQP_FARKAS_ROWS, MNQP_FARKAS_COLUMNS);
    }
    if (result->status != MNQP_INFEASIBLE &&
        (problem->user_rows < result->rows || problem->user_columns < result->columns)) {
        json_open(json, "auxiliary", '{');
        json_put_vectors(json, result->vector, MNQP_X, MNQP_COLUMN_DUALS, AUXILIARY_ENTRIES);
        json_close(json, '}');
    }
    put_tails(json, result->tail);
    if (result->states[0] != NULL || result->states[1] != NULL) {
        put_active(json);
    }
    if (result->duals.shortest) {
        put_duals_of_proof(json);
    }
    if (result->nearby.problem != NULL) {
        put_nearby(json);
    }
    json_close(json, '}');
}

/* One of the two answers under a slack, with the vectors that the record itself does not show. */
static void put_part(json_writer *json, const char *key, const mnqp_problem *problem,
                     const mnqp_result *part, mnqp_vector first, mnqp_vector last)
{
    json_open(json, key, '{');
    json_writer inner = {.stream = json->stream, .problem = problem, .result = part};
    json_put_text(&inner, "proof", mnqp_proof_name(mnqp_result_proof(part)));
    json_put_figure(&inner, "objective", MNQP_OBJECTIVE);
    json_put_figure(&inner, "norm", MNQP_NORM);
    json_put_vectors(&inner, part->vector, first, last, USER_ENTRIES);
    put_plain_certificate(&inner);
    json_close(json, '}');
}

void json_put_certificate(json_writer *json)
{
    const slack_findings *slack = &json->result->slack;
    if (slack->optimum == NULL) {
        put_plain_certificate(json);
        return;
    }
    json_open(json, "certificate", '{');
    put_part(json, "optimum", json->problem, slack->optimum, MNQP_X, MNQP_X);
    put_part(json, "within", slack->widened, slack->within, MNQP_ROW_DUALS, MNQP_COLUMN_DUALS);
    json_close(json, '}');
}
