#include "read/answer/check.h"

#include "base/number.h"
#include "read/answer/findings.h"

/* An answer cannot certify itself by recording a tolerance beyond this. */
static const double LOOSEST_RECORDED_TOLERANCE = 1e-3;

/* A flaw in the record is a verdict on the answer; any other failure is an error. */
static mnqp_code conclude_from_flaw(const file_check *check)
{
    if (check->flaw.code != MNQP_ERROR_INPUT) {
        return error_set(check->error, check->flaw.code, "%s", check->flaw.message);
    }
    memcpy(check->reason, check->flaw.message, MNQP_MESSAGE_SIZE);
    return MNQP_OK;
}

static void describe_proof(const file_check *check)
{
    static const char *const CLAIMS[] = {
        [MNQP_OPTIMAL] = "x is optimal, and the shortest optimum,",
        [MNQP_INFEASIBLE] = "the problem is infeasible,",
        [MNQP_UNBOUNDED] = "the problem is unbounded,",
    };
    const stored_answer *record = &check->record;
    double usual = options_or_defaults(NULL)->tolerance;
    bool is_exact = record->proof == MNQP_PROOF_EXACT;
    bool loose = !is_exact && record->tolerance > usual;
    char tolerance[NUMBER_SIZE];
    char usual_text[NUMBER_SIZE];
    char slack[NUMBER_SIZE];
    char within[4 * NUMBER_SIZE];
    (void)snprintf(within, sizeof within,
                   "x is the shortest point within the fraction %s of the best objective,",
                   number_format(record->slack, slack));
    bool widened = record->status == MNQP_OPTIMAL && record->slack > 0;
    (void)snprintf(
        check->reason, MNQP_MESSAGE_SIZE, "%s %s%s%s%s%s%s",
        widened ? within : CLAIMS[record->status], is_exact ? "exactly" : "to the tolerance ",
        is_exact ? "" : number_format(record->tolerance, tolerance),
        loose ? ", which is looser than the default " : "",
        loose ? number_format(usual, usual_text) : "",
        record->relax ? "; any integer variables are relaxed, as the answer records" : "",
        check->own_norm && record->status == MNQP_OPTIMAL
            ? "; the norm has the answer's near and weights, not the problem file's"
            : "");
}

/* An answer may be right for a reading that the file alone does not give, so that is said. */
static void describe_overrides(const file_check *check)
{
    static const char *const SENSES[] = {
        [SENSE_AUTO] = "",
        [SENSE_MINIMIZE] = "; the objective is minimised, as the answer records",
        [SENSE_MAXIMIZE] = "; the objective is maximised, as the answer records"};
    size_t used = strlen(check->reason);
    (void)snprintf(check->reason + used, MNQP_MESSAGE_SIZE - used, "%s%s",
                   SENSES[check->record.sense],
                   check->record.constant_sign == SIGN_PLUS
                       ? "; the constant of an MPS file has the sign plus, as the answer records"
                       : "");
}

static void describe_reading(const file_check *check)
{
    const mnqp_result *optimum = check->result->slack.optimum;
    const nearby_problem *nearby = optimum != NULL ? &optimum->nearby : &check->result->nearby;
    size_t used = strlen(check->reason);
    if (nearby->digits > 0) {
        (void)snprintf(check->reason + used, MNQP_MESSAGE_SIZE - used,
                       "; this holds for a problem that rounding to %d digits cannot tell from the "
                       "file's, as the answer records",
                       nearby->digits);
    } else if (nearby->without_dust) {
        (void)snprintf(check->reason + used, MNQP_MESSAGE_SIZE - used,
                       "; numbers below the rounding of their rows are taken as zero");
    }
}

static mnqp_code settle_tolerance(file_check *check)
{
    if (check->tolerance > 0) {
        check->record.tolerance = check->tolerance;
    } else if (check->record.proof != MNQP_PROOF_EXACT &&
               check->record.tolerance > LOOSEST_RECORDED_TOLERANCE) {
        char recorded[NUMBER_SIZE];
        char loosest[NUMBER_SIZE];
        return error_set(&check->flaw, MNQP_ERROR_INPUT,
                         "the recorded tolerance %s is above %s and proves nothing",
                         number_format(check->record.tolerance, recorded),
                         number_format(LOOSEST_RECORDED_TOLERANCE, loosest));
    }
    return MNQP_OK;
}

static void describe_findings(const file_check *check)
{
    const mnqp_result *result = check->result;
    size_t used = strlen(check->reason);
    (void)snprintf(
        check->reason + used, MNQP_MESSAGE_SIZE - used, "%s%s%s%s",
        check->problem->scenario.name != NULL ? "; the scenario's changes are those recorded" : "",
        result->conflict.limits != NULL ? "; the limits of the conflict suffice for that" : "",
        !result->duals.shortest ? ""
        : check->record.proof == MNQP_PROOF_EXACT
            ? "; the duals are the shortest"
            : "; the duals are optimal, but their length is not verified",
        check->record.ranges.kind != JSON_ABSENT ? "; the ranges are not verified" : "");
}

static mnqp_code read_problem(file_check *check)
{
    check->options.relax = check->record.relax;
    check->options.sense = check->record.sense;
    check->options.constant_sign = check->record.constant_sign;
    TRY(mnqp_problem_read(check->problem_path, &check->options, &check->problem, check->error));
    mnqp_problem *problem = check->problem;
    check->near = POOL_COPY(&problem->pool, double, problem->near, problem->user_columns);
    check->weights = POOL_COPY(&problem->pool, double, problem->weights, problem->user_columns);
    return problem->pool.failed ? error_memory(check->error) : MNQP_OK;
}

/* From the problem of the last record to that of this one. */
static mnqp_code pose_problem(file_check *check)
{
    const stored_answer *record = &check->record;
    mnqp_problem *problem = check->problem;
    mnqp_error *flaw = &check->flaw;
    if (record->relax != check->options.relax || record->sense != check->options.sense ||
        record->constant_sign != check->options.constant_sign) {
        return error_set(flaw, MNQP_ERROR_INPUT, "it reads the problem otherwise than the first");
    }
    TRY(mnqp_problem_set_scenario(problem, NULL, NULL, 0, flaw));
    TRY(mnqp_problem_set_data(problem, MNQP_NEAR, check->near, flaw));
    TRY(mnqp_problem_set_data(problem, MNQP_WEIGHTS, check->weights, flaw));
    TRY(findings_apply_scenario(record, problem, flaw));
    TRY(record_apply_norm(record, problem, &check->own_norm, flaw));
    for (int k = 0; k < problem->scenario.count; k++) {
        const mnqp_change *change = &problem->scenario.changes[k];
        if (problem_data(problem, change->which)[change->index] != change->value) {
            return error_set(flaw, MNQP_ERROR_INPUT, "the norm in 'options' undoes 'changes'");
        }
    }
    return MNQP_OK;
}

mnqp_code check_record(file_check *check, json_value root)
{
    stored_answer *record = &check->record;
    check->holds = false;
    mnqp_result_free(check->result);
    check->result = NULL;
    if (record_open(root, record, &check->flaw) != MNQP_OK || settle_tolerance(check) != MNQP_OK) {
        return conclude_from_flaw(check);
    }
    TRY(check->problem == NULL ? read_problem(check) : MNQP_OK);
    if (pose_problem(check) != MNQP_OK ||
        findings_to_result(record, check->problem, &check->result, &check->flaw) != MNQP_OK) {
        return conclude_from_flaw(check);
    }
    TRY(mnqp_result_check(check->result, check->problem, &check->holds, check->reason,
                          check->error));
    if (check->holds) {
        describe_proof(check);
        describe_overrides(check);
        describe_reading(check);
        describe_findings(check);
    }
    return MNQP_OK;
}
