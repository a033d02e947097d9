#include "model/scenario.h"

#include <stdlib.h>
#include <string.h>

const char *change_word(mnqp_data which)
{
    static const char *const WORDS[CHANGE_KINDS] = {
        [MNQP_COST] = "cost",           [MNQP_LOWER] = "lower",         [MNQP_UPPER] = "upper",
        [MNQP_ROW_LOWER] = "row-lower", [MNQP_ROW_UPPER] = "row-upper", [MNQP_NEAR] = "near",
        [MNQP_WEIGHTS] = "weight"};
    return WORDS[which];
}

int change_compare(const void *first, const void *second)
{
    const mnqp_change *a = first, *b = second;
    if (a->which != b->which) {
        return a->which < b->which ? -1 : 1;
    }
    return (a->index > b->index) - (a->index < b->index);
}

static mnqp_code prepare(problem_scenario *made, const mnqp_problem *problem, const char *name,
                         const mnqp_change changes[], mnqp_error *error)
{
    if (made->count < 0 || (made->count > 0 && changes == NULL)) {
        return error_set(error, MNQP_ERROR_USAGE, "a scenario needs its changes");
    }
    made->name = POOL_COPY(&made->pool, char, name, strlen(name) + 1);
    made->changes = POOL_COPY(&made->pool, mnqp_change, changes, made->count);
    made->before = POOL_ARRAY(&made->pool, double, made->count);
    if (made->pool.failed) {
        return error_memory(error);
    }
    qsort(made->changes, (size_t)made->count, sizeof *made->changes, change_compare);
    for (int k = 0; k < made->count; k++) {
        const mnqp_change *change = &made->changes[k];
        TRY(problem_validate_change(problem, *change, error));
        if (k > 0 && change_compare(change - 1, change) == 0) {
            return error_set(error, MNQP_ERROR_INPUT, "the scenario changes %s of '%.200s' twice",
                             change_word(change->which),
                             names_get(change_names(problem, change->which), change->index));
        }
    }
    return MNQP_OK;
}

/* Every value here has been validated, so the setter cannot fail. A portfolio's return and
 * volatility are functions of x that no such change alters. */
static void put_entry(mnqp_problem *problem, const mnqp_change *change, double value)
{
    portfolio_data *portfolio = problem->portfolio;
    (void)mnqp_problem_set_entry(problem, change->which, change->index, value, NULL);
    problem->portfolio = portfolio;
}

static void undo(mnqp_problem *problem)
{
    problem_scenario *scenario = &problem->scenario;
    bundle_data *bundle = scenario->name != NULL ? scenario->bundle : problem->bundle;
    for (int k = 0; k < scenario->count; k++) {
        put_entry(problem, &scenario->changes[k], scenario->before[k]);
    }
    problem->bundle = bundle;
    pool_release(&scenario->pool);
    *scenario = (problem_scenario){0};
}

mnqp_code mnqp_problem_set_scenario(mnqp_problem *problem, const char *name,
                                    const mnqp_change changes[], int count, mnqp_error *error)
{
    problem_scenario made = {.count = count};
    mnqp_code code = name != NULL ? prepare(&made, problem, name, changes, error) : MNQP_OK;
    undo(problem);
    if (code != MNQP_OK || made.changes == NULL) {
        pool_release(&made.pool);
        return code;
    }
    made.bundle = problem->bundle;
    for (int k = 0; k < count; k++) {
        const mnqp_change *change = &made.changes[k];
        made.before[k] = problem_data(problem, change->which)[change->index];
        put_entry(problem, change, change->value);
    }
    problem->scenario = made;
    return MNQP_OK;
}
