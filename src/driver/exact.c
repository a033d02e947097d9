#include "driver/exact.h"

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

mnqp_code exact_conclude(const mnqp_problem *problem, solve_run *run)
{
    (void)problem;
    mnqp_result *result = run->result;
    result->proof = mnqp_result_proof(result);
    if (run->options->proof != PROOF_EXACT || result->proof == MNQP_PROOF_NONE) {
        return MNQP_OK;
    }
    result->status = MNQP_INACCURATE;
    result->proof = MNQP_PROOF_NONE;
    return result_add_note(result, run->error, "not certified: no exact proof was found");
}

mnqp_code mnqp_result_write_proof(const mnqp_result *result, const mnqp_problem *problem,
                                  const mnqp_options *options, FILE *stream, mnqp_error *error)
{
    (void)result;
    (void)problem;
    (void)options;
    (void)stream;
    return error_set(error, MNQP_ERROR_USAGE, "the result has no exact proof");
}
