/* Each variable's least and greatest value over the optimal set.
 *
 * A column outside the reduced face cannot move. The face is shifted to the answer x, so that its
 * equations have the side 0 and no rounding can make them contradict each other. */
#include "base/products.h"
#include "explore/ranges_parts.h"
#include "intent/dust.h"
#include "model/noise.h"

/* Rows that come from a factor of Q hold dust, which would mislead the simplex method. */
static bool pose_shifted(range_search *search)
{
    const program *face = &search->optima->numbers;
    double *activity = POOL_ARRAY(&search->pool, double, face->rows);
    search->shifted = problem_allocate(face->rows, face->columns);
    if (search->shifted == NULL || activity == NULL) {
        return false;
    }
    program *numbers = &search->shifted->numbers;
    numbers->a = face->a;
    for (int j = 0; j < face->columns; j++) {
        numbers->lower[j] = face->lower[j] - search->centre[j];
        numbers->upper[j] = face->upper[j] - search->centre[j];
        for (int p = face->a.start[j]; p < face->a.start[j + 1]; p++) {
            activity[face->a.index[p]] += face->a.value[p] * search->centre[j];
        }
    }
    for (int i = 0; i < face->rows; i++) {
        bool is_equation = face->row_lower[i] == face->row_upper[i];
        numbers->row_lower[i] = is_equation ? 0 : fmin(0, face->row_lower[i] - activity[i]);
        numbers->row_upper[i] = is_equation ? 0 : fmax(0, face->row_upper[i] - activity[i]);
    }
    search->far = RANGE_REACH * fmax(1, vector_largest(search->centre, face->columns));
    return dust_remove(numbers, &search->pool) >= 0 && problem_complete_names(search->shifted);
}

/* The end in the user's units. What only rounding keeps from the bound, from x or from 0 is that.
 */
static double end_value(const range_search *search, int end, double x, double bound)
{
    const optimal_set *optima = search->optima;
    double centre = search->centre[end / 2], unit = optima->unit[end / 2];
    double value = (centre + search->end[end]) * unit;
    double own = fabs(centre) + fabs(search->end[end]), length_of_x = search->far / RANGE_REACH;
    double noise = (RANGE_NOISE * own + NOISE_ONCE * length_of_x) * unit;
    if (isfinite(value)) {
        value = fabs(value - bound) <= noise ? bound
                : fabs(value - x) <= noise   ? x
                : fabs(value) <= noise       ? 0
                                             : value;
    }
    return end % 2 == 0 ? fmax(bound, fmin(value, x)) : fmin(bound, fmax(value, x));
}

static mnqp_code report_ends(const range_search *search, const program *numbers)
{
    mnqp_result *result = search->run->result;
    int missing = 0;
    for (int k = 0; 2 * k < search->ends; k++) {
        int j = search->optima->column[k];
        double x = result->vector[MNQP_X][j];
        bool known = !isnan(search->end[2 * k]) && !isnan(search->end[2 * k + 1]);
        if (search->wanted[k]) {
            result->ranges.least[j] = known ? end_value(search, 2 * k, x, numbers->lower[j]) : NAN;
            result->ranges.greatest[j] =
                known ? end_value(search, 2 * k + 1, x, numbers->upper[j]) : NAN;
            missing += !known;
        }
    }
    return missing == 0
               ? MNQP_OK
               : explore_admit(search->run, "%d range%s left out, as %s", missing,
                               missing == 1 ? " is" : "s are",
                               search->run->stopped ? "the search was stopped"
                                                    : "the optimal set is too ill-conditioned");
}

/* Where the optimum is unique, only a column that is marked as auxiliary can move. */
static bool prepare(range_search *search, const mnqp_problem *stated, const bool *chosen)
{
    const program *face = &search->optima->numbers;
    search->ends = 2 * face->columns;
    search->end = POOL_ARRAY(&search->pool, double, search->ends);
    search->centre = POOL_ARRAY(&search->pool, double, face->columns);
    search->wanted = POOL_ARRAY(&search->pool, bool, face->columns);
    for (int k = 0; !search->pool.failed && k < face->columns; k++) {
        int j = search->optima->column[k];
        search->centre[k] = search->run->result->vector[MNQP_X][j] / search->optima->unit[k];
        search->end[2 * k] = search->end[2 * k + 1] = NAN;
        search->wanted[k] = j < stated->user_columns && chosen[j] &&
                            (search->run->result->uniqueness != MNQP_UNIQUE ||
                             mnqp_problem_is_auxiliary(stated, j));
    }
    return !search->pool.failed && pose_shifted(search);
}

static mnqp_code search_ranges(range_search *search, const mnqp_problem *stated)
{
    solve_run *run = search->run;
    mnqp_result *result = run->result;
    range_findings *ranges = &result->ranges;
    bool *chosen = POOL_ARRAY(&search->pool, bool, stated->user_columns);
    ranges->least = POOL_ARRAY(&result->pool, double, result->columns);
    ranges->greatest = POOL_ARRAY(&result->pool, double, result->columns);
    TRY(chosen == NULL || result->pool.failed ? error_memory(run->error) : MNQP_OK);
    TRY(ranges_choose(stated, run->options, chosen, run->error));
    for (int j = 0; j < result->columns; j++) {
        bool is_chosen = j < stated->user_columns && chosen[j];
        ranges->least[j] = ranges->greatest[j] = is_chosen ? result->vector[MNQP_X][j] : NAN;
    }
    if (search->optima->numbers.columns == 0) {
        return MNQP_OK;
    }
    TRY(prepare(search, stated, chosen) ? ranges_settle_ends(search) : error_memory(run->error));
    return report_ends(search, &stated->numbers);
}

mnqp_code ranges_find(const mnqp_problem *stated, solve_run *run)
{
    if (!run->result->optima.known) {
        return explore_admit(run, "the ranges are left out, as the optimal set is not known");
    }
    range_search search = {.run = run, .optima = &run->result->optima, .current = -1};
    TRY(run_begin_stage(run, "ranges", false));
    mnqp_code code = search_ranges(&search, stated);
    mnqp_result_free(search.claim);
    mnqp_problem_free(search.cone);
    mnqp_problem_free(search.shifted);
    pool_release(&search.pool);
    return code;
}
