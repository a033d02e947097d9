/* The list of families, and their parameters. */
#include "base/number.h"
#include "generate/family.h"

#include <stdlib.h>
#include <string.h>

static const problem_family *const families[] = {
    &figure1_family, &figure2_family, &transport_family, &portfolio_family, &bundle_family, NULL};

enum { FAMILY_COUNT = (sizeof families / sizeof families[0]) - 1, LIST_SIZE = 128 };

const char *mnqp_generate_family(int index, const char **description)
{
    if (index < 0 || index >= FAMILY_COUNT) {
        return NULL;
    }
    if (description != NULL) {
        *description = families[index]->description;
    }
    return families[index]->name;
}

static void append_to_list(char list[LIST_SIZE], const char *name)
{
    size_t used = strlen(list);
    (void)snprintf(list + used, LIST_SIZE - used, "%s%s", used > 0 ? ", " : "", name);
}

/* NULL, with the error set, if there is none of that name. */
static const problem_family *find_family(const char *name, mnqp_error *error)
{
    char list[LIST_SIZE] = "";
    for (int k = 0; k < FAMILY_COUNT; k++) {
        if (strcmp(families[k]->name, name) == 0) {
            return families[k];
        }
        append_to_list(list, families[k]->name);
    }
    (void)error_set(error, MNQP_ERROR_USAGE, "unknown family '%s'; there are %s", name, list);
    return NULL;
}

static mnqp_code parse_value(const family_parameter *parameter, const char *text, double *value,
                             mnqp_error *error)
{
    if (!isnan(*value)) {
        return error_set(error, MNQP_ERROR_USAGE, "%s is given twice", parameter->name);
    }
    if (!number_parse(text, strlen(text), value) || *value < parameter->least ||
        *value > parameter->most || (!parameter->fractional && *value != floor(*value))) {
        return error_set(error, MNQP_ERROR_USAGE,
                         "%s must be a %snumber from %.0f to %.0f, not '%s'", parameter->name,
                         parameter->fractional ? "" : "whole ", parameter->least, parameter->most,
                         text);
    }
    return MNQP_OK;
}

static mnqp_code parse_setting(const problem_family *family, const char *setting, double values[],
                               mnqp_error *error)
{
    size_t length = strcspn(setting, "=");
    if (setting[length] != '=') {
        return error_set(error, MNQP_ERROR_USAGE, "'%s' is not of the form name=value", setting);
    }
    char list[LIST_SIZE] = "";
    for (int k = 0; family->parameters[k].name != NULL; k++) {
        const family_parameter *parameter = &family->parameters[k];
        if (strlen(parameter->name) == length && memcmp(parameter->name, setting, length) == 0) {
            return parse_value(parameter, setting + length + 1, &values[k], error);
        }
        append_to_list(list, parameter->name);
    }
    return error_set(error, MNQP_ERROR_USAGE, "unknown parameter in '%s'; %s has %s", setting,
                     family->name, list);
}

static mnqp_code parse_settings(const problem_family *family, const char *const settings[],
                                double values[MOST_PARAMETERS], mnqp_error *error)
{
    for (int k = 0; k < MOST_PARAMETERS; k++) {
        values[k] = NAN;
    }
    for (int k = 0; settings != NULL && settings[k] != NULL; k++) {
        TRY(parse_setting(family, settings[k], values, error));
    }
    for (int k = 0; k < MOST_PARAMETERS; k++) {
        values[k] = isnan(values[k]) ? family->parameters[k].fallback : values[k];
    }
    return MNQP_OK;
}

static mnqp_code build_named(const problem_family *family, const double values[],
                             problem_draft *draft)
{
    TRY(family->build(draft, values));
    mnqp_problem *problem = draft->problem;
    char *name = POOL_COPY(&problem->pool, char, family->name, strlen(family->name) + 1);
    if (name == NULL || !problem_complete_names(problem)) {
        return error_memory(draft->error);
    }
    problem->name = name;
    return MNQP_OK;
}

mnqp_code mnqp_generate(const char *family, uint64_t seed, const char *const parameters[],
                        mnqp_problem **problem, double **known, mnqp_error *error)
{
    *problem = NULL;
    if (known != NULL) {
        *known = NULL;
    }
    const problem_family *found = find_family(family, error);
    if (found == NULL) {
        return MNQP_ERROR_USAGE;
    }
    double values[MOST_PARAMETERS];
    TRY(parse_settings(found, parameters, values, error));

    problem_draft draft = {.stream = {seed}, .error = error};
    mnqp_code code = build_named(found, values, &draft);
    triplets_free(&draft.a);
    triplets_free(&draft.q);
    pool_release(&draft.scratch);
    if (code == MNQP_OK) {
        *problem = draft.problem;
    } else {
        mnqp_problem_free(draft.problem);
    }
    if (code == MNQP_OK && known != NULL) {
        *known = draft.known;
    } else {
        free(draft.known);
    }
    return code;
}
