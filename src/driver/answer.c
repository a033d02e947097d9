/* Takes answers back to the user's units, and lets the certificate decide their status. */
#include "base/products.h"
#include "driver/job.h"
#include "model/noise.h"

#include <float.h>
#include <string.h>

/* Tails are written only if doubles leave a residual above this share of the tolerance. */
static const double WITHOUT_TAILS = 0.1;

/* Among points that are not certified, being optimal counts before being short. */
static const double MINIMALITY_WEIGHT = 1e-9;

static int length_of(const mnqp_result *result, mnqp_vector which)
{
    return result_vector_is_by_row(which) ? result->rows : result->columns;
}

mnqp_code answer_set(solve_job *job, mnqp_vector which, const wide *values, unit_change change)
{
    double *head = result_vector(job->candidate, which);
    double *tail = result_tail(job->candidate, which);
    if (head == NULL || tail == NULL) {
        return error_memory(job->run.error);
    }
    for (int k = 0; k < length_of(job->candidate, which); k++) {
        double factor =
            change.inverse ? change.factor / change.unit[k] : change.factor * change.unit[k];
        head[k] = values[k].hi * factor + 0.0; /* no negative zero */
        tail[k] = values[k].lo * factor + 0.0;
    }
    return MNQP_OK;
}

mnqp_code answer_set_x(solve_job *job, const scaled_program *scaled, const wide *x)
{
    double *head = result_vector(job->candidate, MNQP_X);
    if (head == NULL) {
        return error_memory(job->run.error);
    }
    double length = 0;
    double user_length = 0;
    for (int j = 0; j < job->candidate->columns; j++) {
        length = larger(length, fabs(x[j].hi));
        user_length = larger(user_length, fabs(x[j].hi) * scaled->unit[j]);
    }
    for (int j = 0; j < job->candidate->columns; j++) {
        double value =
            fabs(x[j].hi) < NOISE_OF_ZERO * smaller(length, user_length / scaled->unit[j])
                ? 0
                : x[j].hi;
        head[j] = clamp(value, scaled->lower[j], scaled->upper[j]) * scaled->unit[j] + 0.0;
    }
    return MNQP_OK;
}

static double worst_residual(const certificate_report *report, int conditions)
{
    double worst = 0;
    for (int condition = 0; condition < conditions; condition++) {
        double residual = report->worst[condition].residual;
        worst = isnan(residual) ? INFINITY : larger(worst, residual);
    }
    return worst;
}

static mnqp_code measure_candidate(solve_job *job, mnqp_status claim, bool trusted,
                                   certificate_report *report)
{
    mnqp_result *candidate = job->candidate;
    double *tails[RESULT_VECTORS];
    memcpy(tails, candidate->tail, sizeof tails);
    memset(candidate->tail, 0, sizeof tails);
    mnqp_result claimed = *candidate;
    claimed.nearby = job->result->nearby;
    TRY(certify_measure(job->stated, &claimed, claim, report, job->run.error));
    if (trusted && !(worst_residual(report, CONDITIONS) <= WITHOUT_TAILS * candidate->tolerance)) {
        memcpy(candidate->tail, tails, sizeof tails);
        memcpy(claimed.tail, tails, sizeof tails);
        TRY(certify_measure(job->stated, &claimed, claim, report, job->run.error));
    }
    return MNQP_OK;
}

/* Makes `*own` a copy of `values`, or NULL if that is. */
static bool copy_vector(mnqp_result *result, double **own, const double *values, int count)
{
    if (values == NULL || *own == NULL) {
        *own = values == NULL ? NULL : POOL_COPY(&result->pool, double, values, count);
    } else {
        memcpy(*own, values, (size_t)count * sizeof *values);
    }
    return !result->pool.failed;
}

/* Each residual of a least-squares problem is an auxiliary column, with its weight in Q. */
static double fit_residual(const mnqp_problem *problem, const double *x)
{
    if (!problem->is_fit || x == NULL) {
        return NAN;
    }
    double length = 0;
    for (int j = problem->user_columns; j < problem->numbers.columns; j++) {
        length = hypot(length, sqrt(csc_entry(&problem->numbers.q, j, j)) * x[j]);
    }
    return length;
}

static mnqp_code adopt_candidate(solve_job *job, const certificate_report *report)
{
    mnqp_result *result = job->result;
    for (int which = 0; which < RESULT_VECTORS; which++) {
        int count = length_of(result, (mnqp_vector)which);
        if (!copy_vector(result, &result->vector[which], job->candidate->vector[which], count) ||
            !copy_vector(result, &result->tail[which], job->candidate->tail[which], count)) {
            return error_memory(job->run.error);
        }
    }
    result->figure[MNQP_OBJECTIVE] = report->objective;
    result->figure[MNQP_NORM] = report->norm;
    result->figure[MNQP_FIT_RESIDUAL] = fit_residual(job->stated, result->vector[MNQP_X]);
    for (int condition = 0; condition < CONDITIONS; condition++) {
        result->figure[MNQP_PRIMAL_RESIDUAL + condition] = report->worst[condition].residual;
    }
    return MNQP_OK;
}

static mnqp_code remark(solve_job *job, const certificate_report *report)
{
    if (job->result->status == MNQP_INFEASIBLE || job->result->status == MNQP_UNBOUNDED) {
        return reading_remark_on_ray(job, report->ray_margin);
    }
    if (job->result->status != MNQP_OPTIMAL || report->small_multipliers == 0) {
        return MNQP_OK;
    }
    return result_add_note(job->result, job->run.error,
                           "multipliers %s hold %d of the constraints; a change of "
                           "that size in the data could give another shortest optimum",
                           job->run.rounding > 0 ? "near the rounding" : "below the tolerance",
                           report->small_multipliers);
}

/* Why the candidate is not certified; NULL if it is. */
static const char *find_flaw(const solve_job *job, mnqp_status claim,
                             const certificate_report *report, double estimate)
{
    double tolerance = job->candidate->tolerance;
    certified_condition failed = certify_first_failure(report, tolerance);
    if (failed != CONDITIONS) {
        return report->worst[failed].what;
    }
    if (!job->factor_holds) {
        return "the factor differs from Q by more than its rounding explains";
    }
    if (claim == MNQP_OPTIMAL && job->result->nearby.digits > 0 && !job->ties.explained) {
        return "the rounding of the data could not be told from what they mean";
    }
    if (!(estimate < INFINITY)) {
        return "the residuals are small, but rounding could decide which point is the answer";
    }
    return estimate <= larger(tolerance, MOST_X_ERROR) ? NULL
                                                       : "the estimated error of x is too large";
}

static void clear_candidate(mnqp_result *candidate)
{
    pool_release(&candidate->pool);
    memset(candidate->vector, 0, sizeof candidate->vector);
    memset(candidate->tail, 0, sizeof candidate->tail);
}

mnqp_code answer_submit(solve_job *job, mnqp_status claim, double x_error)
{
    bool trusted = x_error < INFINITY;
    certificate_report report;
    TRY(reading_complete_candidate(job));
    TRY(measure_candidate(job, claim, trusted, &report));
    const double *x = job->candidate->vector[MNQP_X];
    double length = claim == MNQP_OPTIMAL ? vector_norm(x, job->problem->user_columns) : 1;
    double estimate = (x_error + DBL_EPSILON / 2 * length) / larger(length, 1);
    const char *flaw = find_flaw(job, claim, &report, estimate);
    if (flaw != NULL && trusted) {
        RUN_LOG(&job->run, "  not certified: %s (residual %.1e, error of x %.1e)", flaw,
                worst_residual(&report, CONDITIONS), estimate);
    }
    double residual = worst_residual(&report, CONDITION_MINIMALITY) +
                      MINIMALITY_WEIGHT * smaller(worst_residual(&report, CONDITIONS), 1);
    if (flaw == NULL || (claim == MNQP_OPTIMAL && residual <= job->best_residual)) {
        job->best_residual = residual;
        job->flaw = flaw;
        TRY(adopt_candidate(job, &report));
        job->result->status = flaw == NULL ? claim : MNQP_INACCURATE;
        job->result->figure[MNQP_ERROR_ESTIMATE] =
            claim == MNQP_OPTIMAL && trusted ? estimate : NAN;
        TRY(remark(job, &report));
    }
    clear_candidate(job->candidate);
    return MNQP_OK;
}

mnqp_code answer_submit_guess(solve_job *job, const scaled_program *scaled,
                              const optimum_guess *guess)
{
    if (!(vector_largest(guess->x, scaled->columns) + vector_largest(guess->y, scaled->rows) <
          INFINITY)) {
        return MNQP_OK;
    }
    wide *x = POOL_ARRAY(&job->candidate->pool, wide, scaled->columns);
    wide *multiplier = POOL_ARRAY(&job->candidate->pool, wide, scaled->items);
    if (x == NULL || multiplier == NULL) {
        return error_memory(job->run.error);
    }
    for (int j = 0; j < scaled->columns; j++) {
        double z = scaled_reduced_cost(scaled, j, guess->x, guess->y);
        x[j] = wide_of(guess->x[j]);
        multiplier[j] = wide_of(guess->side[j] != SIDE_NONE || scaled_is_fixed(scaled, j) ? z : 0);
    }
    for (int i = 0; i < scaled->rows; i++) {
        multiplier[scaled->columns + i] = wide_of(guess->y[i]);
    }
    TRY(answer_set_x(job, scaled, x));
    TRY(answer_set_duals(job, scaled, multiplier));
    return answer_submit(job, MNQP_OPTIMAL, INFINITY);
}

mnqp_code answer_set_duals(solve_job *job, const scaled_program *scaled, const wide *multiplier)
{
    double factor = (job->problem->maximize ? -1 : 1) * scaled->objective_unit;
    TRY(answer_set(job, MNQP_COLUMN_DUALS, multiplier, (unit_change){scaled->unit, true, factor}));
    return answer_set(job, MNQP_ROW_DUALS, multiplier + scaled->columns,
                      (unit_change){scaled->unit + scaled->columns, true, factor});
}

mnqp_code answer_submit_origin(solve_job *job)
{
    double *x = result_vector(job->candidate, MNQP_X);
    if (x == NULL || result_vector(job->candidate, MNQP_ROW_DUALS) == NULL ||
        result_vector(job->candidate, MNQP_COLUMN_DUALS) == NULL) {
        return error_memory(job->run.error);
    }
    for (int j = 0; j < job->numbers.columns; j++) {
        x[j] = clamp(0, job->numbers.lower[j], job->numbers.upper[j]);
    }
    return answer_submit(job, MNQP_OPTIMAL, INFINITY);
}
