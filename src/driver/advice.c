#include "driver/advice.h"

#include "driver/solve.h"
#include "intent/margin.h"
#include "model/noise.h"

/* With no ray to tell of the size of the rounding, these are tried: what programs often print. */
static const int COMMON_DIGITS[] = {12, 9};

/* Only the first rung is climbed, so advice costs little, and a whole solve finds the same. */
static mnqp_code try_digits(const mnqp_problem *problem, solve_run *run, int digits,
                            mnqp_status *status)
{
    mnqp_options options = *run->options;
    options.digits = digits;
    options.log = NULL;
    solve_run trial = *run;
    trial.options = &options;
    trial.result = NULL;
    mnqp_code code = driver_solve(problem, (solve_start){.hasty = true}, &trial);
    *status = code == MNQP_OK ? trial.result->status : MNQP_INACCURATE;
    mnqp_result_free(trial.result);
    return code == MNQP_ERROR_NONCONVEX ? MNQP_OK : code;
}

static bool is_coarser(const mnqp_result *result, int digits)
{
    return result->nearby.digits == 0 || digits < result->nearby.digits;
}

static mnqp_code advise_on_ray(const mnqp_problem *problem, solve_run *run)
{
    mnqp_result *result = run->result;
    double margin = ray_margin(problem, result);
    for (int digits = MOST_ROUNDED_DIGITS; digits >= FEWEST_SUGGESTED_DIGITS; digits--) {
        mnqp_status status = result->status;
        TRY(noise_of_digits(digits) >= margin && is_coarser(result, digits)
                ? try_digits(problem, run, digits, &status)
                : MNQP_OK);
        if (status != result->status && status_is_claim(status)) {
            return result_add_note(
                result, run->error,
                "the %s is only %.1e of its terms, which rounding to %d digits would "
                "explain: --digits %d takes it for zero, and the status is then %s",
                result->status == MNQP_INFEASIBLE ? "contradiction" : "slope along the ray", margin,
                digits, digits, mnqp_status_name(status));
        }
    }
    return MNQP_OK;
}

mnqp_code advise_digits(const mnqp_problem *problem, solve_run *run)
{
    mnqp_result *result = run->result;
    if (result->status == MNQP_OPTIMAL || result->status == MNQP_LIMIT || problem->bundle != NULL) {
        return MNQP_OK;
    }
    if (result->status != MNQP_INACCURATE) {
        return advise_on_ray(problem, run);
    }
    for (size_t k = 0;
         run->options->proof != PROOF_EXACT && k < sizeof COMMON_DIGITS / sizeof *COMMON_DIGITS;
         k++) {
        mnqp_status status = MNQP_INACCURATE;
        TRY(is_coarser(result, COMMON_DIGITS[k])
                ? try_digits(problem, run, COMMON_DIGITS[k], &status)
                : MNQP_OK);
        if (status_is_claim(status)) {
            return result_add_note(
                result, run->error,
                "if the data are rounded, --digits %d gives a certified answer, with the status %s",
                COMMON_DIGITS[k], mnqp_status_name(status));
        }
    }
    return MNQP_OK;
}
