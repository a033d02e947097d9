/* How the data are read: exactly, or as the nearby problem that their rounding hides. */
#include "base/products.h"
#include "driver/job.h"
#include "intent/digits.h"
#include "intent/dust.h"
#include "intent/nearby.h"
#include "model/noise.h"
#include "proof/numerical/convexity.h"
#include "proof/numerical/nearby.h"
#include "rounded/low_rank.h"

mnqp_code job_warn(solve_job *job, const char *remark)
{
    unsigned count = 0;
    while (job->result->notes[count] != NULL) {
        count++;
    }
    job->warnings |= 1U << count;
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
        TRY(job_warn(job, remark));
    }
    if (job->result->nearby.factor.columns == 0) {
        return MNQP_OK;
    }
    (void)snprintf(remark, sizeof remark,
                   "Q is singular but for its rounding: the data are taken to %d digits, and Q at "
                   "rank %d on %d of its variables%s",
                   digits, found->factor.columns, found->columns,
                   inferred ? " (--digits exact turns this off)" : "");
    return inferred ? job_warn(job, remark)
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

/* Makes the result's nearby problem from these numbers, with Q at its rank if `digits` > 0. A guess
 * counts only where Q shows the rounding. */
static mnqp_code make_nearby(solve_job *job, const program *numbers, int digits, bool is_guess,
                             low_rank *found)
{
    nearby_problem *nearby = &job->result->nearby;
    mnqp_problem_free(nearby->problem);
    pool_release(&found->pool);
    *nearby = (nearby_problem){.without_dust = nearby->without_dust};
    *found = (low_rank){0};
    if (digits > 0 && csc_entries(&numbers->q) > 0) {
        TRY(low_rank_find(numbers, job->stated->maximize ? -1 : 1, digits, &job->run, found));
    }
    if (!is_guess || found->shows_rounding) {
        nearby->digits = digits;
        nearby->factor = found->factor;
    }
    if ((nearby->digits > 0 || nearby->without_dust) &&
        !nearby_build_from(nearby, job->stated, numbers)) {
        return error_memory(job->run.error);
    }
    job->problem = nearby_or_stated(nearby, job->stated);
    return MNQP_OK;
}

/* A Q that is slightly indefinite gives way to the convex neighbour that the most digits allow. */
static mnqp_code find_convex_neighbour(solve_job *job, const program *numbers,
                                       const curvature_finding *stated, low_rank *found)
{
    curvature_finding curvature = *stated;
    int digits = MOST_ROUNDED_DIGITS;
    for (; !curvature.convex && digits >= FEWEST_NEIGHBOUR_DIGITS; digits--) {
        if (noise_of_digits(digits) * numbers->columns >= -stated->curvature) {
            TRY(make_nearby(job, numbers, digits, false, found));
            TRY(convexity_judge(job->problem, &job->run, &curvature));
        }
    }
    if (!curvature.convex) {
        return convexity_refuse(job->stated, stated, job->run.error);
    }
    char remark[MNQP_MESSAGE_SIZE];
    (void)snprintf(remark, sizeof remark,
                   "%s is indefinite by rounding (least eigenvalue %.3g on a unit diagonal), and a "
                   "convex neighbour is solved in its place",
                   job->stated->maximize ? "-Q" : "Q", stated->curvature);
    return job_warn(job, remark);
}

static mnqp_code remove_dust(solve_job *job, program *numbers)
{
    int dust = dust_remove(numbers, &job->pool);
    TRY(dust < 0 ? error_memory(job->run.error) : MNQP_OK);
    job->result->nearby.without_dust = dust > 0;
    return dust == 0 ? MNQP_OK
                     : result_add_note(
                           job->result, job->run.error,
                           "%d number%s below the rounding of the others in %s row %s taken as "
                           "zero (--digits exact turns this off)",
                           dust, dust == 1 ? "" : "s", dust == 1 ? "its" : "their",
                           dust == 1 ? "was" : "were");
}

/* A bundle's Q is our own product of its data, and its engine reads those. */
static mnqp_code choose(solve_job *job, reading_kind kind, low_rank *found)
{
    const nearby_problem *nearby = &job->result->nearby;
    int stated = job->result->stated_digits;
    bool literal = stated == DIGITS_EXACT || job->stated->bundle != NULL;
    bool may_guess = !literal && kind == READ_WITH_GUESSES;
    program numbers = job->stated->numbers;
    TRY(may_guess ? remove_dust(job, &numbers) : MNQP_OK);
    int digits = stated > 0 ? stated : may_guess ? digits_of_curvature(&numbers.q) : 0;
    digits = !literal && digits <= MOST_ROUNDED_DIGITS ? digits : 0;
    TRY(make_nearby(job, &numbers, digits, stated <= 0, found));
    job->guessed = nearby->without_dust || (stated <= 0 && nearby->digits > 0);
    curvature_finding curvature;
    TRY(convexity_judge(job->problem, &job->run, &curvature));
    if (!curvature.convex) {
        TRY(curvature.by_rounding && may_guess
                ? find_convex_neighbour(job, &numbers, &curvature, found)
                : convexity_refuse(job->stated, &curvature, job->run.error));
        digits = nearby->digits;
    }
    bool holds = false;
    TRY(nearby_judge_factor(job->stated, nearby, &holds, job->run.error));
    job->flaw = holds ? NULL : "the factor differs from Q by more than its rounding explains";
    return remark_on_rank(job, found, digits, stated <= 0);
}

mnqp_code reading_choose(solve_job *job, reading_kind kind)
{
    low_rank found = {0};
    mnqp_code code = choose(job, kind, &found);
    pool_release(&found.pool);
    return code;
}

static mnqp_code restore_ties(solve_job *job)
{
    const nearby_problem *nearby = &job->result->nearby;
    job->result->figure[MNQP_DIGITS] = nearby->digits;
    job->run.rounding = noise_of_digits(nearby->digits);
    TRY(ties_restore(nearby, &job->numbers, &job->run, &job->ties));
    job->numbers = job->ties.numbers;
    job->units = job->ties.units;
    job->ties.explained = job->ties.explained && job->flaw == NULL;
    return job->ties.rank_known
               ? MNQP_OK
               : job_warn(job, "the active rows are too many to be searched for those that only "
                               "rounding to these digits keeps from being dependent");
}

mnqp_code reading_pose(solve_job *job)
{
    TRY(program_as_minimum(&job->numbers, job->problem, &job->pool) ? MNQP_OK
                                                                    : error_memory(job->run.error));
    TRY(job->result->nearby.digits > 0 ? restore_ties(job) : MNQP_OK);
    return judged_data_new(&job->data, job->problem, &job->numbers, job->problem != job->stated)
               ? MNQP_OK
               : error_memory(job->run.error);
}
