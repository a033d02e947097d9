#include "model/result.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

mnqp_result *result_new(int rows, int columns)
{
    mnqp_result *result = malloc(sizeof *result);
    if (result == NULL) {
        return NULL;
    }
    *result = (mnqp_result){.rows = rows,
                            .columns = columns,
                            .status = MNQP_INACCURATE,
                            .tolerance = options_or_defaults(NULL)->tolerance,
                            .crossed_row = -1,
                            .crossed_column = -1};
    for (int k = 0; k < RESULT_FIGURES; k++) {
        result->figure[k] = NAN;
    }
    return result;
}

static void free_plain(mnqp_result *result)
{
    if (result != NULL) {
        mnqp_problem_free(result->nearby.problem);
        pool_release(&result->pool);
        free(result);
    }
}

void mnqp_result_free(mnqp_result *result)
{
    if (result != NULL) {
        free_plain(result->slack.optimum);
        free_plain(result->slack.within);
        mnqp_problem_free(result->slack.widened);
    }
    free_plain(result);
}

bool result_vector_is_by_row(mnqp_vector which)
{
    return which == MNQP_ROW_DUALS || which == MNQP_W || which == MNQP_FARKAS_ROWS;
}

static double *present(mnqp_result *result, double *vectors[], mnqp_vector which)
{
    if (vectors[which] == NULL) {
        int length = result_vector_is_by_row(which) ? result->rows : result->columns;
        vectors[which] = POOL_ARRAY(&result->pool, double, length);
    }
    return vectors[which];
}

double *result_vector(mnqp_result *result, mnqp_vector which)
{
    return present(result, result->vector, which);
}

double *result_tail(mnqp_result *result, mnqp_vector which)
{
    return present(result, result->tail, which);
}

unsigned char *result_states(mnqp_result *result, int stage)
{
    if (result->states[stage] == NULL) {
        result->states[stage] = POOL_ARRAY(&result->pool, unsigned char,
                                           2 * (size_t)result->columns + (size_t)result->rows);
    }
    return result->states[stage];
}

const char *item_state_name(item_state state)
{
    static const char *const NAMES[] = {"", "inside", "lower", "upper", "given"};
    return NAMES[state];
}

mnqp_result result_with_duals_of_proof(const mnqp_result *result)
{
    mnqp_result copy = *result;
    for (mnqp_vector which = MNQP_ROW_DUALS; result->duals.shortest && which <= MNQP_COLUMN_DUALS;
         which++) {
        copy.vector[which] = result->duals.of_proof[which];
        copy.tail[which] = result->duals.tail[which];
    }
    return copy;
}

mnqp_code result_add_note(mnqp_result *result, mnqp_error *error, const char *format, ...)
{
    char note[MNQP_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(note, sizeof note, format, arguments);
    va_end(arguments);

    /* The list keeps its closing NULL: once it is full, remarks join the last one. */
    int at = 0;
    while (at < RESULT_NOTES - 2 && result->notes[at] != NULL) {
        at++;
    }
    const char *earlier = result->notes[at] == NULL ? "" : result->notes[at];
    size_t size = strlen(earlier) + strlen(note) + sizeof "; ";
    char *kept = POOL_ARRAY(&result->pool, char, size);
    if (kept == NULL) {
        return error_memory(error);
    }
    (void)snprintf(kept, size, "%s%s%s", earlier, *earlier == '\0' ? "" : "; ", note);
    result->notes[at] = kept;
    return MNQP_OK;
}

mnqp_status mnqp_result_status(const mnqp_result *result)
{
    return result->status;
}

const char *mnqp_status_name(mnqp_status status)
{
    static const char *const NAMES[] = {"optimal", "infeasible", "unbounded", "inaccurate",
                                        "limit"};
    return (size_t)status < sizeof NAMES / sizeof *NAMES ? NAMES[status] : "unknown";
}

mnqp_proof mnqp_result_proof(const mnqp_result *result)
{
    return !status_is_claim(result->status)    ? MNQP_PROOF_NONE
           : result->proof == MNQP_PROOF_EXACT ? MNQP_PROOF_EXACT
                                               : MNQP_PROOF_NUMERICAL;
}

const char *mnqp_proof_name(mnqp_proof proof)
{
    static const char *const NAMES[] = {"none", "numerical", "exact"};
    return (size_t)proof < sizeof NAMES / sizeof *NAMES ? NAMES[proof] : "unknown";
}

mnqp_uniqueness mnqp_result_uniqueness(const mnqp_result *result)
{
    return result->uniqueness;
}

double mnqp_result_figure(const mnqp_result *result, mnqp_figure which)
{
    return (size_t)which < RESULT_FIGURES ? result->figure[which] : NAN;
}

const double *mnqp_result_vector(const mnqp_result *result, mnqp_vector which)
{
    if (which == MNQP_LEAST || which == MNQP_GREATEST) {
        return which == MNQP_LEAST ? result->ranges.least : result->ranges.greatest;
    }
    return (size_t)which < RESULT_VECTORS ? result->vector[which] : NULL;
}

bool mnqp_result_duals_are_shortest(const mnqp_result *result)
{
    return result->duals.shortest;
}

mnqp_uniqueness mnqp_result_dual_uniqueness(const mnqp_result *result)
{
    return result->duals.uniqueness;
}

const mnqp_limit *mnqp_result_conflict(const mnqp_result *result, int index)
{
    return index >= 0 && index < result->conflict.count ? &result->conflict.limits[index] : NULL;
}

bool mnqp_result_conflict_is_minimal(const mnqp_result *result)
{
    return result->conflict.minimal;
}

bool mnqp_result_was_stopped(const mnqp_result *result)
{
    return result->stopped || result->status == MNQP_LIMIT;
}

const mnqp_stage *mnqp_result_stage(const mnqp_result *result, int index)
{
    return index >= 0 && index < result->stage_count ? &result->stages[index] : NULL;
}

const char *mnqp_result_note(const mnqp_result *result, int index)
{
    return index >= 0 && index < RESULT_NOTES ? result->notes[index] : NULL;
}

const double *mnqp_result_bundle_step(const mnqp_result *result, int *dimension)
{
    if (dimension != NULL) {
        *dimension = result->step_dimension;
    }
    return result->bundle_step;
}
