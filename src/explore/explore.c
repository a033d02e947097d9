#include "explore/explore.h"

#include "model/slack.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

mnqp_code explore_require(const mnqp_problem *stated, const mnqp_options *options,
                          mnqp_error *error)
{
    if (options->slack > 0 && csc_entries(&stated->numbers.q) > 0) {
        return error_set(
            error, MNQP_ERROR_USAGE,
            "the option slack is for linear programs, and this objective is quadratic");
    }
    if (options->range_names == NULL) {
        return MNQP_OK;
    }
    memory_pool pool = {0};
    bool *wanted = POOL_ARRAY(&pool, bool, stated->user_columns);
    mnqp_code code =
        wanted == NULL ? error_memory(error) : ranges_choose(stated, options, wanted, error);
    pool_release(&pool);
    return code;
}

mnqp_code explore_admit(solve_run *run, const char *format, ...)
{
    char note[MNQP_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(note, sizeof note, format, arguments);
    va_end(arguments);
    options_log(run->options, MNQP_LOG_WARNING, "%s", note);
    return result_add_note(run->result, run->error, "%s", note);
}

/* ---- The slack ---- */

static bool has_note(const mnqp_result *result, const char *note)
{
    for (int k = 0; result->notes[k] != NULL; k++) {
        if (strcmp(result->notes[k], note) == 0) {
            return true;
        }
    }
    return false;
}

static mnqp_code inherit_record(mnqp_result *whole, mnqp_error *error)
{
    const mnqp_result *parts[] = {whole->slack.optimum, whole->slack.within};
    whole->stage_capacity = parts[0]->stage_count + parts[1]->stage_count;
    whole->stages = POOL_ARRAY(&whole->pool, mnqp_stage, whole->stage_capacity);
    TRY(whole->stages == NULL ? error_memory(error) : MNQP_OK);
    for (int part = 0; part < 2; part++) {
        for (int k = 0; k < parts[part]->stage_count; k++) {
            whole->stages[whole->stage_count++] = parts[part]->stages[k];
        }
        for (const char *const *note = parts[part]->notes; *note != NULL; note++) {
            TRY(has_note(whole, *note) ? MNQP_OK : result_add_note(whole, error, "%s", *note));
        }
    }
    return parts[1]->status == whole->status
               ? MNQP_OK
               : result_add_note(whole, error,
                                 "not certified: no point was found within the slack");
}

/* The widened problem is solved as the stated one was, and its optimal set gives the ranges. */
static mnqp_code widen(const mnqp_problem *stated, solve_run *run)
{
    slack_findings parts = {.fraction = run->options->slack, .optimum = run->result};
    mnqp_options options = *run->options;
    slack_origin origin = {stated, parts.optimum, .fraction = parts.fraction};
    options.widened_from = &origin;
    options.proof = parts.optimum->proof == MNQP_PROOF_EXACT ? options.proof : PROOF_NUMERICAL;
    options.slack = 0;
    options.shortest_duals = options.conflict = false;
    options.time_limit = run_seconds_left(run);
    parts.widened = slack_widen(stated, parts.optimum->figure[MNQP_OBJECTIVE], parts.fraction);
    mnqp_code code = parts.widened == NULL
                         ? error_memory(run->error)
                         : mnqp_solve(parts.widened, &options, &parts.within, run->error);
    if (code != MNQP_OK) {
        mnqp_problem_free(parts.widened);
        return code;
    }
    run->result = slack_assemble(stated, parts);
    TRY(run->result == NULL ? error_memory(run->error) : MNQP_OK);
    run->result->proof = parts.within->proof;
    if (mnqp_result_proof(run->result) == MNQP_PROOF_EXACT) {
        run->result->figure[MNQP_OBJECTIVE] = origin.objective;
    }
    return inherit_record(run->result, run->error);
}

static mnqp_code answer_for_optimum(const mnqp_problem *stated, solve_run *run)
{
    const mnqp_options *options = run->options;
    mnqp_result *result = run->result;
    if (options->slack > 0) {
        result->figure[MNQP_BEST_OBJECTIVE] = result->figure[MNQP_OBJECTIVE];
    }
    bool is_exact = result->proof == MNQP_PROOF_EXACT;
    if (options->shortest_duals && !is_exact) {
        TRY(duals_shorten(stated, run));
        run_end_stage(run);
    } else if (options->shortest_duals && !result->duals.shortest) {
        TRY(explore_admit(run,
                          "the shortest duals could not be proved%s; these are optimal duals, "
                          "but may be longer",
                          run->stopped ? ", as the search was stopped" : ""));
    }
    if (options->slack > 0 && slack_widens(stated, result, options->slack)) {
        return widen(stated, run);
    }
    return options->ranges ? ranges_find(stated, run) : MNQP_OK;
}

mnqp_code explore_answer(const mnqp_problem *stated, solve_run *run)
{
    const mnqp_options *options = run->options;
    mnqp_status status = run->result->status;
    run->first_optimum = false;
    if (status == MNQP_OPTIMAL) {
        TRY(answer_for_optimum(stated, run));
    } else if (status == MNQP_INFEASIBLE && options->conflict) {
        TRY(run->result->proof == MNQP_PROOF_EXACT ? conflict_find_exactly(stated, run)
                                                   : conflict_find(stated, run));
    }
    run_end_stage(run);
    mnqp_result *result = run->result;
    if (result->status == MNQP_OPTIMAL && stated->portfolio != NULL) {
        portfolio_report(stated, result);
    }
    result->slack.fraction = options->slack;
    result->ranges.asked = options->ranges;
    result->duals.asked = options->shortest_duals;
    result->conflict.asked = options->conflict;
    result->stopped = result->stopped || run->stopped;
    return MNQP_OK;
}
