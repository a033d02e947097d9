#include "read/answer/states.h"

enum { COLUMNS, ROWS, CURVATURE, GROUPS };

static mnqp_code read_group(json_value group, const name_table *names, unsigned char states[],
                            char *buffer, mnqp_error *error)
{
    for (json_value name, word; json_take_member(&group, &name, &word);) {
        int index = span_find(names, json_string(name, buffer));
        item_state state = STATE_GIVEN;
        while (state != STATE_UNSTATED && !json_is_word(word, item_state_name(state))) {
            state--;
        }
        if (index < 0 || state == STATE_UNSTATED) {
            return error_set(error, MNQP_ERROR_INPUT, "in 'certificate.active', %.*s %s",
                             SHOW(name.text),
                             index < 0 ? "is not in the problem" : "has no known state");
        }
        states[index] = (unsigned char)state;
    }
    return MNQP_OK;
}

static mnqp_code refuse_shape(mnqp_error *error)
{
    return error_set(error, MNQP_ERROR_INPUT,
                     "the field 'certificate.active' is not a list of up to two objects of states");
}

static mnqp_code read_stage(json_value stage, const mnqp_problem *problem, unsigned char states[],
                            char *buffer, mnqp_error *error)
{
    static const char *const KEYS[GROUPS] = {"columns", "rows", "curvature"};
    json_value groups[GROUPS];
    if (stage.kind != JSON_OBJECT || json_pick(stage, KEYS, GROUPS, groups) != NULL) {
        return refuse_shape(error);
    }
    for (int k = 0; k < GROUPS; k++) {
        const name_table *names = k == ROWS ? &problem->row_names : &problem->column_names;
        if (groups[k].kind != JSON_ABSENT) {
            TRY(groups[k].kind == JSON_OBJECT ? read_group(groups[k], names, states, buffer, error)
                                              : refuse_shape(error));
        }
        states += names->count;
    }
    return MNQP_OK;
}

mnqp_code stored_states(json_value active, const mnqp_problem *problem, mnqp_result *result,
                        mnqp_error *error)
{
    if (active.kind != JSON_ARRAY) {
        return active.kind == JSON_ABSENT ? MNQP_OK : refuse_shape(error);
    }
    char *buffer = POOL_ARRAY(&result->pool, char, active.text.length);
    int stage = 0;
    for (json_value stated; json_take_element(&active, &stated); stage++) {
        TRY(stage < EXACT_STAGES ? MNQP_OK : refuse_shape(error));
        unsigned char *states = result_states(result, stage);
        TRY(result->pool.failed ? error_memory(error)
                                : read_stage(stated, problem, states, buffer, error));
    }
    return MNQP_OK;
}
