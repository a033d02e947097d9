/* When the exact proof is tried, and what follows from its outcome. */
#include "driver/exact_parts.h"
#include "intent/written.h"

#include <math.h>
#include <string.h>

/* Beside a certified answer, a proof may take about as long as a solve that nobody waits for. */
static const double CHEAP_OPERATIONS = 4e6;

/* The passes over the data that every proof makes. */
static const double LEAST_OPERATIONS_PER_ENTRY = 300;

/* With no other answer it may take a few seconds, and longer on data that took long to solve. */
static const double RESCUE_OPERATIONS = 2e9, RESCUE_OPERATIONS_PER_ENTRY = 1e4;

/* Up to so many entries, the dimension of the optimal set is worth a program of its own. */
enum { ALWAYS_MEASURED = 200 };

enum { MOST_SKIPPED = 255 };

static double count_entries(const mnqp_problem *problem)
{
    const program *numbers = &problem->numbers;
    return (double)csc_entries(&numbers->a) + csc_entries(&numbers->q) + numbers->rows +
           numbers->columns;
}

double budget_for_proof(const mnqp_problem *problem)
{
    (void)problem;
    return CHEAP_OPERATIONS;
}

double budget_for_rescue(const mnqp_problem *problem)
{
    return RESCUE_OPERATIONS + RESCUE_OPERATIONS_PER_ENTRY * count_entries(problem);
}

bool proof_may_be_cheap(const mnqp_problem *problem)
{
    return LEAST_OPERATIONS_PER_ENTRY * count_entries(problem) <= budget_for_proof(problem);
}

mnqp_code exact_settle_digits(mnqp_options *options, mnqp_error *error)
{
    if (options->proof == PROOF_EXACT && options->digits > 0) {
        return error_set(error, MNQP_ERROR_USAGE,
                         "an exact proof takes the numbers as they stand, not to %d digits",
                         options->digits);
    }
    options->digits = options->proof == PROOF_EXACT ? DIGITS_EXACT : options->digits;
    return MNQP_OK;
}

typedef enum {
    PLAN_NONE,
    PLAN_IF_CHEAP,       /* beside a certified answer */
    PLAN_SECOND_OPINION, /* the same, where computed limits have blurred written coefficients */
    PLAN_RESCUE,
    PLAN_DEMANDED
} proof_plan;

/* Whether the numbers mean what they say. */
static bool is_literal(const mnqp_problem *problem, const solve_run *run)
{
    const slack_origin *origin = run->options->widened_from;
    return written_numbers(origin != NULL ? origin->stated : problem) &&
           run->result->nearby.problem == NULL;
}

/* A method or an engine that is named gets its answer proved, but not found. */
static proof_plan choose_plan(const mnqp_problem *problem, const solve_run *run)
{
    const mnqp_options *options = run->options;
    const mnqp_result *result = run->result;
    bool is_named = options->method != METHOD_AUTO || options->engine != ENGINE_AUTO;
    if (options->proof == PROOF_NUMERICAL || result->status == MNQP_LIMIT ||
        result->stated_digits > 0 || result->nearby.digits > 0 ||
        (result->status == MNQP_INACCURATE && is_named)) {
        return PLAN_NONE;
    }
    if (options->proof == PROOF_EXACT) {
        return PLAN_DEMANDED;
    }
    if (result->status == MNQP_INACCURATE) {
        return PLAN_RESCUE;
    }
    if (!proof_may_be_cheap(problem)) {
        return PLAN_NONE;
    }
    bool is_blurred = result->nearby.problem == NULL && options->widened_from == NULL &&
                      written_coefficients(&problem->numbers);
    return is_literal(problem, run) ? PLAN_IF_CHEAP : is_blurred ? PLAN_SECOND_OPINION : PLAN_NONE;
}

/* Whether all is proved that the numerical answer has, or could have. */
static bool answer_questions(exact_search *search, solve_run *run)
{
    const mnqp_result *numerical = run->result, *answer = search->answer;
    if (answer->status != MNQP_OPTIMAL) {
        return true;
    }
    bool has_dimension = !isnan(numerical->figure[MNQP_DIMENSION]);
    bool has_repaired = search->work.has_repaired;
    search->work.repair_budget = 0; /* these programs refute nothing */
    search_count_optima(search,
                        has_dimension || count_entries(search->model.problem) <= ALWAYS_MEASURED);
    if (run->options->shortest_duals && work_goes_on(&search->work)) {
        work_halt(&search->work,
                  run_begin_stage(run, "duals", false) == MNQP_OK ? WORK_GOES_ON : WORK_NO_MEMORY);
        search_shorten_duals(search);
    }
    search->work.has_repaired = has_repaired;
    return answer->uniqueness != MNQP_UNDECIDED &&
           (!has_dimension || !isnan(answer->figure[MNQP_DIMENSION])) &&
           (!run->options->shortest_duals || answer->duals.uniqueness != MNQP_UNDECIDED);
}

static bool says_the_same(const exact_search *search, const mnqp_result *numerical)
{
    const mnqp_result *answer = search->answer;
    if (answer->status != MNQP_OPTIMAL || numerical->status != MNQP_OPTIMAL) {
        return answer->status == numerical->status;
    }
    double error = 0, length = 0;
    for (int j = 0; j < search->model.problem->user_columns; j++) {
        error = hypot(error, answer->vector[MNQP_X][j] - numerical->vector[MNQP_X][j]);
        length = hypot(length, answer->vector[MNQP_X][j]);
    }
    return error <= numerical->tolerance * length &&
           (answer->uniqueness == MNQP_UNDECIDED || numerical->uniqueness == MNQP_UNDECIDED ||
            answer->uniqueness == numerical->uniqueness);
}

/* Whether what has been proved so far bears out the numerical answer. */
static bool is_borne_out(const exact_search *search, const mnqp_result *numerical)
{
    return !search->work.has_repaired &&
           (search->answer == NULL || says_the_same(search, numerical));
}

static const char *why_not_proved(const exact_search *search)
{
    static const char *const CAUSES[] = {
        [WORK_OVER_BUDGET] = "it takes long (--proof exact goes on)",
        [WORK_STOPPED] = "the search was stopped",
        [WORK_NO_MEMORY] = "its numbers are too long for the memory"};
    return !work_goes_on(&search->work) ? CAUSES[search->work.state]
           : search->indefinite >= 0    ? "Q is indefinite as it is written"
           : search->answer != NULL     ? "the last digits of the data decide the answer"
                                        : search->proof.fault.what;
}

/* The point stays as the best one. */
static mnqp_code decline(const exact_search *search, solve_run *run)
{
    mnqp_result *result = run->result;
    bool was_certified = status_is_claim(result->status);
    result->status = run->stopped ? MNQP_LIMIT : MNQP_INACCURATE;
    result->proof = MNQP_PROOF_NONE;
    result->uniqueness = MNQP_UNDECIDED;
    result->figure[MNQP_DIMENSION] = NAN;
    return result_add_note(result, run->error, "%s%sno exact proof was found: %s",
                           was_certified ? "not certified: " : "",
                           was_certified && search->work.has_repaired
                               ? "the numerical answer's active sets fail in rationals, and "
                               : "",
                           why_not_proved(search));
}

static mnqp_code refuse_curvature(const exact_search *search, mnqp_error *error)
{
    const mnqp_problem *problem = search->model.problem;
    return error_set(error, MNQP_ERROR_NONCONVEX,
                     "%s%sthe objective is not convex%s: read exactly, %s has a negative curvature "
                     "that involves column '%s'",
                     problem->path != NULL ? problem->path : "", problem->path != NULL ? ": " : "",
                     problem->maximize ? " when negated for maximising" : "",
                     problem->maximize ? "-Q" : "Q",
                     names_get(&problem->column_names, search->indefinite));
}

static mnqp_code warn_of_curvature(solve_run *run)
{
    const char *remark = "Q is indefinite as it is written, by less than the rounding of a double, "
                         "and is taken as convex";
    options_log(run->options, MNQP_LOG_WARNING, "%s", remark);
    return result_add_note(run->result, run->error, "%s", remark);
}

/* A stop that only cost the better proof has cut nothing short. */
static mnqp_code keep_numerical(solve_run *run)
{
    const mnqp_options *options = run->options;
    run->stopped = run->stopped && (options->ranges || options->shortest_duals ||
                                    options->conflict || options->slack > 0);
    return MNQP_OK;
}

/* One computed limit makes the numerical judge allow for rounding in every number. Its answer gives
 * way to another that does not depend on the last digits of those that were computed. */
static mnqp_code seek_second_opinion(exact_search *search, solve_run *run)
{
    const mnqp_problem *problem = search->model.problem;
    search->work.repair_budget = budget_for_proof(problem);
    bool overrules = search_prove(search, run->result) && answer_questions(search, run) &&
                     !says_the_same(search, run->result) &&
                     search_survives_rounding(search, problem);
    if (search->work.state == WORK_NO_MEMORY) {
        return error_memory(run->error);
    }
    return overrules ? search_adopt(search, run) : keep_numerical(run);
}

static mnqp_code follow_plan(exact_search *search, proof_plan plan, solve_run *run)
{
    const mnqp_problem *problem = search->model.problem;
    bool is_read_exactly = run->result->stated_digits == DIGITS_EXACT;
    if (search->indefinite >= 0 && is_read_exactly) {
        return refuse_curvature(search, run->error);
    }
    if (search->indefinite >= 0 && plan != PLAN_RESCUE) {
        return warn_of_curvature(run);
    }
    if (plan == PLAN_SECOND_OPINION) {
        return seek_second_opinion(search, run);
    }
    search->work.repair_budget = plan == PLAN_DEMANDED ? INFINITY : budget_for_rescue(problem);
    bool is_proved = search_prove(search, run->result);
    bool is_complete = is_proved && answer_questions(search, run);
    if (plan == PLAN_RESCUE && is_proved && !is_read_exactly && !is_literal(problem, run)) {
        is_proved =
            search_survives_rounding(search, nearby_or_stated(&run->result->nearby, problem));
    }
    /* The numbers of a small problem are not what the memory is short for. */
    if (plan != PLAN_DEMANDED && search->work.state == WORK_NO_MEMORY &&
        proof_may_be_cheap(problem)) {
        return error_memory(run->error);
    }
    if (plan == PLAN_IF_CHEAP && !is_complete && is_borne_out(search, run->result)) {
        return keep_numerical(run);
    }
    return is_proved ? search_adopt(search, run) : decline(search, run);
}

static double budget_of_plan(const mnqp_problem *problem, proof_plan plan)
{
    return plan == PLAN_DEMANDED ? INFINITY
           : plan == PLAN_RESCUE ? budget_for_rescue(problem)
                                 : budget_for_proof(problem);
}

/* A warm solve can be far quicker than a proof that runs out of its budget. So after each of those
 * in a row, twice as many problems of that size go without. */
static bool is_futile(proof_history *history, const mnqp_problem *problem)
{
    if (history->entries != count_entries(problem)) {
        *history = (proof_history){.entries = count_entries(problem)};
    }
    bool skips = history->to_skip > 0;
    history->to_skip -= skips;
    return skips;
}

static void remember_outcome(proof_history *history, const exact_work *work)
{
    history->failures = work->state == WORK_OVER_BUDGET ? history->failures + 1 : 0;
    history->to_skip = (int)fmin(ldexp(1, history->failures) - 1, MOST_SKIPPED);
}

mnqp_code exact_conclude(const mnqp_problem *problem, proof_history *history, solve_run *run)
{
    mnqp_result *result = run->result;
    result->proof = status_is_claim(result->status) ? MNQP_PROOF_NUMERICAL : MNQP_PROOF_NONE;
    proof_plan plan = choose_plan(problem, run);
    history = plan == PLAN_IF_CHEAP || plan == PLAN_SECOND_OPINION ? history : NULL;
    if (plan == PLAN_NONE || (history != NULL && is_futile(history, problem))) {
        return MNQP_OK;
    }
    /* Doubles are in the order of their decimals. */
    if (result->crossed_row >= 0 || result->crossed_column >= 0) {
        bool is_exact = result->nearby.problem == NULL && plan != PLAN_SECOND_OPINION;
        result->proof = is_exact ? MNQP_PROOF_EXACT : result->proof;
        return MNQP_OK;
    }
    run->first_optimum = false;
    TRY(run_begin_stage(run, "exact", false));
    exact_search search;
    search_begin(&search, problem, run->options->widened_from, run, budget_of_plan(problem, plan));
    mnqp_code code = follow_plan(&search, plan, run);
    if (history != NULL) {
        remember_outcome(history, &search.work);
    }
    RUN_LOG(run, "  %.3g operations", search.work.spent);
    search_end(&search);
    run_end_stage(run);
    return code;
}

bool exact_renew_ray(const mnqp_problem *problem, solve_run *run)
{
    exact_search search;
    mnqp_result candidate = *run->result;
    candidate.proof = MNQP_PROOF_NUMERICAL;
    search_begin(
        &search, problem, NULL, run,
        budget_of_plan(problem, run->options->proof == PROOF_EXACT ? PLAN_DEMANDED : PLAN_RESCUE));
    memset(candidate.states, 0, sizeof candidate.states);
    bool is_renewed = search_prove(&search, &candidate) && search.answer->status == MNQP_INFEASIBLE;
    search.work.has_repaired = false; /* the status and its notes stand */
    is_renewed = is_renewed && search_adopt(&search, run) == MNQP_OK;
    search_end(&search);
    return is_renewed;
}
