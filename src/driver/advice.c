#include "driver/advice.h"

#include "driver/exact.h"
#include "driver/solve.h"
#include "intent/margin.h"
#include "model/noise.h"
#include "proof/numerical/answer.h"

/* With no ray to tell of the size of the rounding, these are tried: what programs often print. */
static const int COMMON_DIGITS[] = {12, 9};

/* Only the first rung is climbed, so advice costs little, and a whole solve finds the same. *tried
 * is NULL if the problem is not convex when read so. */
static mnqp_code try_reading(const mnqp_problem *problem, const solve_run *run, int digits,
                             mnqp_result **tried)
{
    mnqp_options options = *run->options;
    options.digits = digits;
    options.log = NULL;
    solve_run trial = *run;
    trial.options = &options;
    trial.result = NULL;
    mnqp_code code = driver_solve(problem, (solve_start){.hasty = true}, &trial);
    if (code == MNQP_OK && digits == DIGITS_EXACT && proof_may_be_cheap(problem)) {
        code = exact_conclude(problem, NULL,
                              &trial); /* dust is below what a numerical proof can see */
    }
    *tried = code == MNQP_OK ? trial.result : NULL;
    mnqp_result_free(code == MNQP_OK ? NULL : trial.result);
    return code == MNQP_ERROR_NONCONVEX ? MNQP_OK : code;
}

static mnqp_code try_digits(const mnqp_problem *problem, const solve_run *run, int digits,
                            mnqp_status *status)
{
    mnqp_result *tried = NULL;
    TRY(try_reading(problem, run, digits, &tried));
    *status = tried != NULL ? tried->status : MNQP_INACCURATE;
    mnqp_result_free(tried);
    return MNQP_OK;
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

/* Whether the answer holds with the dust too, in that each entry of it is lost in the rounding of
 * its row at x and of its column at y, or meets a zero. */
static mnqp_code is_dust_lost(const mnqp_problem *problem, const solve_run *run, bool *lost)
{
    const mnqp_result *result = run->result;
    const csc_matrix *a = &problem->numbers.a, *kept = &result->nearby.problem->numbers.a;
    const double *x = result->vector[MNQP_X], *y = result->vector[MNQP_ROW_DUALS];
    memory_pool pool = {0};
    double *terms = POOL_ARRAY(&pool, double, a->rows);
    TRY(terms == NULL ? error_memory(run->error) : MNQP_OK);
    for (int j = 0; j < a->columns; j++) {
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            terms[a->index[p]] += fabs(a->value[p] * x[j]);
        }
    }
    *lost = true;
    for (int j = 0; *lost && j < a->columns; j++) {
        double pull = fabs(problem->numbers.cost[j]), dust = 0;
        for (int p = a->start[j], r = kept->start[j]; p < a->start[j + 1]; p++) {
            int i = a->index[p];
            bool is_kept = r < kept->start[j + 1] && kept->index[r] == i;
            r += is_kept;
            *(is_kept ? &pull : &dust) += fabs(a->value[p] * y[i]);
            *lost = *lost && (is_kept || fabs(a->value[p] * x[j]) <= NOISE_COMPUTED * terms[i]);
        }
        *lost = *lost && dust <= NOISE_COMPUTED * pull;
    }
    pool_release(&pool);
    return MNQP_OK;
}

static bool is_same_answer(const mnqp_problem *problem, const mnqp_result *one,
                           const mnqp_result *other)
{
    return one->status == other->status &&
           (one->status != MNQP_OPTIMAL || judge_same_x(problem, one, other, true));
}

mnqp_code advise_on_dust(const mnqp_problem *problem, solve_run *run)
{
    mnqp_result *result = run->result;
    bool lost = false;
    if (!result->nearby.without_dust || result->nearby.digits > 0 ||
        !status_is_claim(result->status)) {
        return MNQP_OK;
    }
    TRY(result->status == MNQP_OPTIMAL ? is_dust_lost(problem, run, &lost) : MNQP_OK);
    if (lost) {
        return MNQP_OK;
    }
    mnqp_result *literal = NULL;
    TRY(try_reading(problem, run, DIGITS_EXACT, &literal));
    bool decides = literal != NULL && status_is_claim(literal->status) &&
                   !is_same_answer(problem, result, literal);
    if (decides) {
        options_log(run->options, MNQP_LOG_WARNING,
                    "numbers that were taken as zero decide the answer: --digits exact gives %s%s",
                    literal->status == result->status ? "another x" : "the status ",
                    literal->status == result->status ? "" : mnqp_status_name(literal->status));
    }
    mnqp_result_free(literal);
    return MNQP_OK;
}
