/* The fields of a JSON answer for scenarios, ranges, shortest duals and conflicts. */
#include "model/scenario.h"
#include "write/answer_json_parts.h"

#include <math.h>

void json_put_changes(json_writer *json)
{
    const problem_scenario *scenario = &json->problem->scenario;
    json_open(json, "changes", '{');
    for (int k = 0; k < scenario->count; k++) {
        const mnqp_change *change = &scenario->changes[k];
        if (k == 0 || change[-1].which != change->which) {
            json_open(json, change_word(change->which), '{');
        }
        json_put_number(json, names_get(change_names(json->problem, change->which), change->index),
                        change->value);
        if (k + 1 == scenario->count || change[1].which != change->which) {
            json_close(json, '}');
        }
    }
    json_close(json, '}');
}

/* null stands for no limit, so a range that is not known is left out. */
static void put_ranges(json_writer *json)
{
    const range_findings *ranges = &json->result->ranges;
    json_open(json, "ranges", '{');
    for (int j = 0; j < json->problem->user_columns; j++) {
        if (!isnan(ranges->least[j])) {
            json_open(json, names_get(&json->problem->column_names, j), '[');
            json_put_number(json, NULL, ranges->least[j]);
            json_put_number(json, NULL, ranges->greatest[j]);
            json_close(json, ']');
        }
    }
    json_close(json, '}');
}

static void put_conflict(json_writer *json)
{
    const conflict_findings *conflict = &json->result->conflict;
    json_open(json, "conflict", '[');
    for (int k = 0; k < conflict->count; k++) {
        const mnqp_limit *limit = &conflict->limits[k];
        json_open(json, NULL, '{');
        json_put_text(json, "kind", limit->is_row ? "row" : "column");
        json_put_text(json, "name", answer_limit_name(json->problem, json->result, limit));
        json_put_text(json, "side", limit->is_upper ? "upper" : "lower");
        json_close(json, '}');
    }
    json_close(json, ']');
    json_put_truth(json, "conflict_minimal", conflict->minimal);
}

void json_put_findings(json_writer *json)
{
    const mnqp_result *result = json->result;
    if (result->duals.asked && result->status != MNQP_INFEASIBLE) {
        json_put_truth(json, "duals_shortest", result->duals.shortest);
        json_put_uniqueness(json, "duals_unique", result->duals.uniqueness);
    }
    if (result->ranges.least != NULL) {
        put_ranges(json);
    }
    if (result->conflict.limits != NULL) {
        put_conflict(json);
    }
}
