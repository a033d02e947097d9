/* Each variable's least and greatest value over the optimal set.
 *
 * A column outside the reduced face cannot move. For the others the simplex method minimises and
 * maximises over the face, each time from the last basis, and every vertex on the way settles the
 * ends at which it has a column on its bound. The face is shifted to the answer x, so that its
 * equations have the side 0 and no rounding can make them contradict each other. */
#include "explore/explore.h"
#include "model/noise.h"
#include "optimum/engines.h"

#include <float.h>
#include <string.h>

/* A vertex counts if it misses no limit by more than this share of its size. */
static const double VERTEX_MISS = 1e-9;

/* End 2k is the least value of the face's column k, and end 2k + 1 the greatest. */
typedef struct {
    memory_pool pool;
    solve_run *run;
    const optimal_set *optima;
    double *centre; /* x, in the face's columns and units */
    mnqp_problem *shifted;
    double *end; /* in the shifted face; NaN until it is known */
    bool *wanted;
    int ends, current;
    double *activity, *terms; /* scratch by row */
} range_search;

static void measure_rows(const range_search *search, const double *x)
{
    const csc_matrix *a = &search->optima->numbers.a;
    memset(search->activity, 0, (size_t)a->rows * sizeof(double));
    memset(search->terms, 0, (size_t)a->rows * sizeof(double));
    for (int j = 0; j < a->columns; j++) {
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            search->activity[a->index[p]] += a->value[p] * x[j];
            search->terms[a->index[p]] += fabs(a->value[p]) * (fabs(x[j]) + 1);
        }
    }
}

/* Any point will do as the shortest, so there are no weights. */
static bool pose_shifted(range_search *search)
{
    const program *face = &search->optima->numbers;
    mnqp_problem *posed = search->shifted = problem_allocate(face->rows, face->columns);
    if (posed == NULL) {
        return false;
    }
    program *numbers = &posed->numbers;
    numbers->a = face->a;
    for (int j = 0; j < face->columns; j++) {
        numbers->lower[j] = face->lower[j] - search->centre[j];
        numbers->upper[j] = face->upper[j] - search->centre[j];
        posed->weights[j] = 0;
    }
    measure_rows(search, search->centre);
    for (int i = 0; i < face->rows; i++) {
        bool is_equation = face->row_lower[i] == face->row_upper[i];
        numbers->row_lower[i] = is_equation ? 0 : fmin(0, face->row_lower[i] - search->activity[i]);
        numbers->row_upper[i] = is_equation ? 0 : fmax(0, face->row_upper[i] - search->activity[i]);
    }
    return problem_complete_names(posed);
}

static double bound_at(const range_search *search, int end)
{
    const program *numbers = &search->shifted->numbers;
    return end % 2 == 0 ? numbers->lower[end / 2] : numbers->upper[end / 2];
}

static bool is_on_face(const range_search *search, const double *x)
{
    const program *numbers = &search->shifted->numbers;
    bool inside = true;
    for (int j = 0; inside && j < numbers->columns; j++) {
        double miss = fmax(numbers->lower[j] - x[j], x[j] - numbers->upper[j]);
        inside = miss <= VERTEX_MISS * (fabs(x[j]) + 1);
    }
    measure_rows(search, x);
    for (int i = 0; inside && i < numbers->rows; i++) {
        double value = search->activity[i];
        inside = fmax(numbers->row_lower[i] - value, value - numbers->row_upper[i]) <=
                 VERTEX_MISS * search->terms[i];
    }
    return inside;
}

static void settle_touched_bounds(range_search *search, const double *x)
{
    for (int end = 0; end < search->ends; end++) {
        if (x[end / 2] == bound_at(search, end)) {
            search->end[end] = x[end / 2];
        }
    }
}

/* A move that is lost in the rounding of the vertex's other moves is none. */
static void settle_current(range_search *search, const double *x)
{
    double move = x[search->current / 2], longest = 0;
    for (int j = 0; j < search->shifted->numbers.columns; j++) {
        longest = fmax(longest, fabs(x[j]));
    }
    search->end[search->current] = fabs(move) > DBL_EPSILON * longest ? move : 0;
    settle_touched_bounds(search, x);
}

/* A ray cannot pass a bound, so such a claim leaves the end open. */
static void settle_current_as_unbounded(range_search *search)
{
    double bound = bound_at(search, search->current);
    search->end[search->current] = isinf(bound) ? bound : NAN;
}

/* Aims the costs at the next open end: first all the least values, then all the greatest, since
 * the two ends of one column are far apart. False if there is none. */
static bool advance(range_search *search, double *cost)
{
    if (search->current >= 0) {
        cost[search->current / 2] = 0;
    }
    for (int end = search->current < 0 ? 0 : search->current + 2; end != search->ends + 1;) {
        if (end == search->ends) {
            end = 1;
        } else if (!search->wanted[end / 2] || !isnan(search->end[end])) {
            end += 2;
        } else {
            search->current = end;
            cost[end / 2] = end % 2 == 0 ? 1 : -1;
            return true;
        }
    }
    search->current = -1;
    return false;
}

static bool take_vertex(void *context, const optimum_guess *vertex)
{
    range_search *search = context;
    if (vertex->claim == GUESS_OPTIMAL && is_on_face(search, vertex->x)) {
        settle_current(search, vertex->x);
    } else if (vertex->claim == GUESS_UNBOUNDED) {
        settle_current_as_unbounded(search);
    }
    return advance(search, search->shifted->numbers.cost);
}

static mnqp_code visit_vertices(range_search *search)
{
    program *numbers = &search->shifted->numbers;
    optimum_guess vertex;
    TRY(guess_new(&vertex, numbers, &search->pool) ? MNQP_OK : error_memory(search->run->error));
    settle_touched_bounds(search, vertex.x);
    return advance(search, numbers->cost)
               ? glpk_solve_series(numbers, &vertex, take_vertex, search, search->run)
               : MNQP_OK;
}

/* What the simplex method left open gets a whole, certified solve. */
static mnqp_code solve_open_ends(range_search *search)
{
    program *numbers = &search->shifted->numbers;
    memset(numbers->cost, 0, (size_t)numbers->columns * sizeof(double));
    search->current = -1;
    while (advance(search, numbers->cost) && !run_must_stop(search->run)) {
        mnqp_result *solved = NULL;
        TRY(explore_solve_posed(search->run, search->shifted, DIGITS_EXACT, &solved));
        if (solved->status == MNQP_OPTIMAL) {
            settle_current(search, solved->vector[MNQP_X]);
        } else if (solved->status == MNQP_UNBOUNDED) {
            settle_current_as_unbounded(search);
        }
        mnqp_result_free(solved);
    }
    return MNQP_OK;
}

/* The end in the user's units. What only rounding keeps from the bound, from x or from 0 is that.
 */
static double end_value(const range_search *search, int end, double x, double bound)
{
    const optimal_set *optima = search->optima;
    double centre = search->centre[end / 2], unit = optima->unit[end / 2];
    double value = (centre + search->end[end]) * unit;
    double noise = RANGE_NOISE * (fabs(centre) + fabs(search->end[end])) * unit;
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
    search->activity = POOL_ARRAY(&search->pool, double, face->rows);
    search->terms = POOL_ARRAY(&search->pool, double, face->rows);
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
    TRY(prepare(search, stated, chosen) ? visit_vertices(search) : error_memory(run->error));
    TRY(solve_open_ends(search));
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
    mnqp_problem_free(search.shifted);
    pool_release(&search.pool);
    return code;
}
