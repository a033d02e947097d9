/* Any text is a table of scenarios or an error. Every scenario of a table can be applied, and
 * undoing it restores the base. Run with: tests/fuzz/run.sh scenarios */
#include "model/scenario.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static bool is_base(const mnqp_problem *problem, const mnqp_problem *base)
{
    bool same = true;
    for (mnqp_data which = MNQP_COST; which <= MNQP_WEIGHTS; which++) {
        int count = change_is_of_row(which) ? base->user_rows : base->user_columns;
        same = same && memcmp(problem_data(problem, which), problem_data(base, which),
                              (size_t)count * sizeof(double)) == 0;
    }
    return same;
}

static bool is_sound(const mnqp_scenarios *table, mnqp_problem *problem, const mnqp_problem *base)
{
    bool sound = mnqp_scenarios_count(table) > 0;
    for (int k = 0; sound && k < mnqp_scenarios_count(table); k++) {
        int count = 0;
        const mnqp_change *changes = mnqp_scenarios_changes(table, k, &count);
        const char *name = mnqp_scenarios_name(table, k);
        sound = name[0] != '\0' &&
                mnqp_problem_set_scenario(problem, name, changes, count, NULL) == MNQP_OK;
    }
    return sound && mnqp_problem_set_scenario(problem, NULL, NULL, 0, NULL) == MNQP_OK &&
           is_base(problem, base);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    mnqp_problem *problem = NULL, *base = NULL;
    mnqp_scenarios *table = NULL;
    mnqp_error error = {0};
    if (mnqp_problem_new(2, 3, &problem, NULL) != MNQP_OK ||
        mnqp_problem_new(2, 3, &base, NULL) != MNQP_OK) {
        abort();
    }
    mnqp_code code = mnqp_scenarios_parse(data, size, "input", problem, NULL, &table, &error);
    if (code == MNQP_OK ? !is_sound(table, problem, base) : error.code != code || table != NULL) {
        abort();
    }
    mnqp_scenarios_free(table);
    mnqp_problem_free(problem);
    mnqp_problem_free(base);
    return 0;
}
