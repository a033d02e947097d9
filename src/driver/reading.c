/* How the data are read: exactly, or as the nearby problem that their rounding hides. */
#include "base/products.h"
#include "driver/job.h"
#include "intent/digits.h"
#include "intent/dust.h"
#include "intent/nearby.h"
#include "model/noise.h"
#include "rounded/low_rank.h"

static mnqp_code warn_and_note(solve_job *job, const char *remark)
{
    options_log(job->run.options, MNQP_LOG_WARNING, "%s", remark);
    return result_add_note(job->result, job->run.error, "%s", remark);
}

static mnqp_code remark_on_rank(solve_job *job, const low_rank *found, int digits, bool inferred)
{
    char remark[MNQP_MESSAGE_SIZE];
    if (found->skipped > 0) {
        (void)snprintf(
            remark, sizeof remark,
            "a sparse block of Q of order %d seems singular but for its rounding to %d "
            "digits; it is too large to be taken at its rank, so that rounding may decide "
            "the answer (state it as a factor)",
            found->skipped, digits);
        TRY(warn_and_note(job, remark));
    }
    if (job->result->nearby.factor.columns == 0) {
        return MNQP_OK;
    }
    (void)snprintf(remark, sizeof remark,
                   "Q is singular but for its rounding: the data are taken to %d digits, and Q at "
                   "rank %d on %d of its variables%s",
                   digits, found->factor.columns, found->columns,
                   inferred ? " (--digits exact turns this off)" : "");
    return inferred ? warn_and_note(job, remark)
                    : result_add_note(job->result, job->run.error, "%s", remark);
}

/* The digits that the entries of Q show, unless it is diagonal and so has no rank to lose. */
static int digits_of_curvature(const csc_matrix *q)
{
    bool coupled = false;
    for (int j = 0; !coupled && j < q->columns; j++) {
        coupled = column_length(q, j) > 1;
    }
    return coupled ? digits_shown(q->value, csc_entries(q)) : 0;
}

static mnqp_code make_nearby(solve_job *job, const program *numbers, int stated_digits,
                             low_rank *found)
{
    nearby_problem *nearby = &job->result->nearby;
    bool inferred = stated_digits == DIGITS_UNSTATED || stated_digits == DIGITS_AUTO;
    int digits = inferred ? digits_of_curvature(&numbers->q) : stated_digits;
    digits = digits > 0 && digits <= MOST_ROUNDED_DIGITS ? digits : 0;
    if (digits > 0 && csc_entries(&numbers->q) > 0) {
        TRY(low_rank_find(numbers, job->stated->maximize ? -1 : 1, digits, &job->run, found));
    }
    if (!inferred || found->shows_rounding) {
        nearby->digits = digits;
        nearby->factor = found->factor;
    }
    if ((nearby->digits > 0 || nearby->without_dust) &&
        !nearby_build_from(nearby, job->stated, numbers)) {
        return error_memory(job->run.error);
    }
    TRY(certify_factor(job->stated, nearby, &job->factor_holds, job->run.error));
    return remark_on_rank(job, found, digits, inferred);
}

static mnqp_code choose(solve_job *job, bool keep_dust, low_rank *found)
{
    const mnqp_problem *stated = job->stated;
    mnqp_result *result = job->result;
    int digits =
        job->run.options->digits != DIGITS_UNSTATED ? job->run.options->digits : stated->digits;
    result->stated_digits = digits;
    job->factor_holds = true;
    /* A bundle's Q is our own product of its data, and its engine reads those. */
    if (digits == DIGITS_EXACT || stated->bundle != NULL) {
        return MNQP_OK;
    }
    program numbers = stated->numbers;
    int dust = keep_dust ? 0 : dust_remove(&numbers, &job->pool);
    TRY(dust < 0 ? error_memory(job->run.error) : MNQP_OK);
    result->nearby.without_dust = dust > 0;
    if (dust > 0) {
        TRY(result_add_note(result, job->run.error,
                            "%d number%s below the rounding of the others in %s row %s taken as "
                            "zero (--digits exact turns this off)",
                            dust, dust == 1 ? "" : "s", dust == 1 ? "its" : "their",
                            dust == 1 ? "was" : "were"));
    }
    return make_nearby(job, &numbers, digits, found);
}

mnqp_code reading_choose(solve_job *job, bool keep_dust)
{
    low_rank found = {0};
    mnqp_code code = choose(job, keep_dust, &found);
    pool_release(&found.pool);
    mnqp_result *result = job->result;
    job->problem = nearby_or_stated(&result->nearby, job->stated);
    job->numbers = job->problem->numbers;
    result->rows = job->candidate->rows = job->numbers.rows;
    result->columns = job->candidate->columns = job->numbers.columns;
    result->figure[MNQP_DIGITS] = result->nearby.digits > 0 ? (double)result->nearby.digits : NAN;
    return code;
}

mnqp_code reading_restore_ties(solve_job *job)
{
    const nearby_problem *nearby = &job->result->nearby;
    if (nearby->digits == 0) {
        return MNQP_OK;
    }
    job->run.rounding = noise_of_digits(nearby->digits);
    TRY(ties_restore(nearby, &job->numbers, &job->run, &job->ties));
    job->numbers = job->ties.numbers;
    job->units = job->ties.units;
    return job->ties.rank_known
               ? MNQP_OK
               : warn_and_note(job,
                               "the active rows are too many to be searched for those that only "
                               "rounding to these digits keeps from being dependent");
}

mnqp_code reading_complete_candidate(solve_job *job)
{
    const restored_ties *ties = &job->ties;
    const double *x = job->candidate->vector[MNQP_X];
    double *y = job->candidate->vector[MNQP_ROW_DUALS];
    if (ties->freed_count == 0 || x == NULL || y == NULL) {
        return MNQP_OK;
    }
    program *numbers = &job->result->nearby.problem->numbers;
    const csc_matrix *a = &numbers->a;
    wide *value = POOL_ARRAY(&job->candidate->pool, wide, a->rows);
    TRY(value == NULL ? error_memory(job->run.error) : MNQP_OK);
    for (int j = 0; j < a->columns; j++) {
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            value[a->index[p]] =
                wide_add_product(value[a->index[p]], wide_of(x[j]), wide_of(a->value[p]));
        }
    }
    for (int k = 0; k < ties->freed_count; k++) {
        int i = ties->freed[k];
        bool fixed = numbers->row_lower[i] == numbers->row_upper[i];
        y[i] = job->problem->maximize ? -ties->multiplier[k] : ties->multiplier[k];
        numbers->row_lower[i] = fixed || ties->side[k] == SIDE_LOWER
                                    ? value[i].hi
                                    : smaller(numbers->row_lower[i], value[i].hi);
        numbers->row_upper[i] = fixed || ties->side[k] == SIDE_UPPER
                                    ? value[i].hi
                                    : larger(numbers->row_upper[i], value[i].hi);
    }
    return MNQP_OK;
}

mnqp_code reading_remark_on_ray(solve_job *job, double margin)
{
    int digits = MOST_ROUNDED_DIGITS;
    while (digits >= FEWEST_SUGGESTED_DIGITS && noise_of_digits(digits) < 2 * margin) {
        digits--;
    }
    if (digits < FEWEST_SUGGESTED_DIGITS) {
        return MNQP_OK;
    }
    return result_add_note(job->result, job->run.error,
                           "the %s is only %.1e of its terms, which rounding to %d digits would "
                           "explain: --digits %d takes it for zero",
                           job->result->status == MNQP_INFEASIBLE ? "contradiction"
                                                                  : "slope along the ray",
                           margin, digits, digits);
}
