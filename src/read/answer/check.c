/* Verifying a stored answer against a problem file. */
#include "model/number.h"
#include "model/problem.h"
#include "model/result.h"
#include "read/answer/record.h"
#include "read/text.h"

#include <math.h>

/* An answer cannot certify itself by recording a tolerance beyond this. */
static const double LOOSEST_RECORDED_TOLERANCE = 1e-3;

typedef struct {
    const char *problem_path;
    double tolerance; /* the caller's, or 0 */
    mnqp_options options;
    bool holds;
    char *reason;
    mnqp_error *error;

    stored_answer record;
    bool own_norm; /* the record's near or weights are not the problem file's */
    mnqp_error flaw;
    mnqp_problem *problem;
    mnqp_result *result;
} file_check;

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
    bool loose = record->tolerance > usual;
    char tolerance[NUMBER_SIZE];
    char usual_text[NUMBER_SIZE];
    (void)snprintf(check->reason, MNQP_MESSAGE_SIZE, "%s to the tolerance %s%s%s%s%s",
                   CLAIMS[record->status], number_format(record->tolerance, tolerance),
                   loose ? ", which is looser than the default " : "",
                   loose ? number_format(usual, usual_text) : "",
                   record->relax ? "; any integer variables are relaxed, as the answer records"
                                 : "",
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
    const nearby_problem *nearby = &check->result->nearby;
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
    } else if (check->record.tolerance > LOOSEST_RECORDED_TOLERANCE) {
        char recorded[NUMBER_SIZE];
        char loosest[NUMBER_SIZE];
        return error_set(&check->flaw, MNQP_ERROR_INPUT,
                         "the recorded tolerance %s is above %s and proves nothing",
                         number_format(check->record.tolerance, recorded),
                         number_format(LOOSEST_RECORDED_TOLERANCE, loosest));
    }
    return MNQP_OK;
}

static mnqp_code check_answer(file_check *check, text_span text, const char *path)
{
    text_span body = span_trim(text);
    if (body.length == 0 || body.text[0] != '{') {
        return error_at(check->error, path, 0, 0, "%s",
                        body.length == 0 ? "the file is empty"
                                         : "this is not a JSON answer (--format json writes one)");
    }
    json_value root;
    TRY(json_parse(text, path, &root, check->error));
    stored_answer *record = &check->record;
    if (record_open(root, record, &check->flaw) != MNQP_OK || settle_tolerance(check) != MNQP_OK) {
        return conclude_from_flaw(check);
    }
    check->options.relax = record->relax;
    check->options.sense = record->sense;
    check->options.constant_sign = record->constant_sign;
    TRY(mnqp_problem_read(check->problem_path, &check->options, &check->problem, check->error));
    if (record_apply_norm(record, check->problem, &check->own_norm, &check->flaw) != MNQP_OK ||
        record_to_result(record, check->problem, &check->result, &check->flaw) != MNQP_OK) {
        return conclude_from_flaw(check);
    }
    TRY(mnqp_result_check(check->result, check->problem, &check->holds, check->reason,
                          check->error));
    if (check->holds) {
        describe_proof(check);
        describe_overrides(check);
        describe_reading(check);
    }
    return MNQP_OK;
}

mnqp_code mnqp_check_files(const char *problem_path, const char *answer_path, double tolerance,
                           const mnqp_options *options, bool *holds, char reason[MNQP_MESSAGE_SIZE],
                           mnqp_error *error)
{
    *holds = false;
    reason[0] = '\0';
    if (strcmp(problem_path, "-") == 0 && strcmp(answer_path, "-") == 0) {
        return error_set(error, MNQP_ERROR_USAGE,
                         "the problem and the answer cannot both come from standard input");
    }
    if (isnan(tolerance) || tolerance >= 1) {
        return error_set(error, MNQP_ERROR_USAGE, "the tolerance must be below 1");
    }
    text_buffer text;
    TRY(text_load(answer_path, &text, error));
    text_warn_of_guess(&text, answer_path, options);
    file_check check = {.problem_path = problem_path,
                        .tolerance = tolerance,
                        .options = *options_or_defaults(options),
                        .reason = reason,
                        .error = error};
    mnqp_code code = check_answer(&check, (text_span){text.bytes, text.length}, answer_path);
    *holds = code == MNQP_OK && check.holds;
    mnqp_result_free(check.result);
    mnqp_problem_free(check.problem);
    text_free(&text);
    return code;
}
