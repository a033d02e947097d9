/* The ends of the ranges, by three means in turn.
 *
 * The simplex method minimises and maximises over the face, each time from the last basis, and
 * every vertex on the way settles the ends at which it has a column on its bound. Then it does the
 * same over the face's directions without end. A vertex counts only if the certificate accepts it
 * as optimal. The ends that are left get a whole solve each. */
#include "base/products.h"
#include "engines/glpk/glpk.h"
#include "explore/ranges_parts.h"
#include "model/noise.h"
#include "proof/numerical/printed.h"

#include <float.h>
#include <string.h>

/* A whole solve that fails has climbed the whole ladder, which is slow. */
enum { MOST_FAILED_SOLVES = 8 };

static double bound_at(const range_search *search, int end)
{
    const program *numbers = &search->shifted->numbers;
    return end % 2 == 0 ? numbers->lower[end / 2] : numbers->upper[end / 2];
}

static void settle_touched_bounds(range_search *search, const double *x)
{
    for (int end = 0; end < search->ends; end++) {
        if (x[end / 2] == bound_at(search, end)) {
            search->end[end] = x[end / 2];
        }
    }
}

/* The share of a vector's length that the rounding of the data could have caused. */
static double doubtful_share(const range_search *search, double of_exact_data)
{
    int digits = search->run->result->nearby.digits;
    return fmax(of_exact_data, digits > 0 ? MULTIPLIER_GATHERS * noise_of_digits(digits) : 0);
}

/* A move that is lost in the rounding of the point's other moves is none. A far point tells only of
 * a column that has gone far too. */
static void settle_current(range_search *search, const double *x)
{
    double move = x[search->current / 2], longest = vector_largest(x, search->ends / 2);
    if (longest <= search->far) {
        search->end[search->current] = fabs(move) > DBL_EPSILON * longest ? move : 0;
        settle_touched_bounds(search, x);
    } else if (fabs(move) > doubtful_share(search, CLEARLY_INDEPENDENT) * longest) {
        search->end[search->current] = move;
    }
}

/* A direction without end settles every column that moves along it by more than `least`. */
static void settle_along_ray(range_search *search, const double *ray, double least)
{
    for (int end = 0; end < search->ends; end++) {
        double move = end % 2 == 0 ? -ray[end / 2] : ray[end / 2];
        if (isinf(bound_at(search, end)) && isnan(search->end[end]) && move > least) {
            search->end[end] = bound_at(search, end);
        }
    }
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

static mnqp_code certify_vertex(const range_search *search, const mnqp_problem *posed,
                                const optimum_guess *vertex, bool *holds)
{
    const program *numbers = &posed->numbers;
    const csc_matrix *a = &numbers->a;
    mnqp_result *claim = search->claim;
    claim->vector[MNQP_X] = vertex->x;
    claim->vector[MNQP_ROW_DUALS] = vertex->y;
    for (int j = 0; j < a->columns; j++) {
        double rest = numbers->cost[j];
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            rest -= a->value[p] * vertex->y[a->index[p]];
        }
        claim->vector[MNQP_COLUMN_DUALS][j] = vertex->side[j] != SIDE_NONE ? rest : 0;
    }
    judged_data data;
    printed_report report;
    mnqp_code code = judged_data_new(&data, posed, numbers, true)
                         ? printed_measure(&data, claim, MNQP_OPTIMAL, CONDITION_COMPLEMENTARITY,
                                           &report, search->run->error)
                         : error_memory(search->run->error);
    *holds = code == MNQP_OK && printed_first_failure(&report, claim->tolerance) == CONDITIONS;
    pool_release(&data.pool);
    return code;
}

static bool take_vertex(void *context, const optimum_guess *vertex)
{
    range_search *search = context;
    bool in_cone = search->cone != NULL;
    mnqp_problem *posed = in_cone ? search->cone : search->shifted;
    bool holds = false;
    if (vertex->claim == GUESS_OPTIMAL &&
        vector_largest(vertex->x, search->ends / 2) <= search->far) {
        search->code = certify_vertex(search, posed, vertex, &holds);
    }
    if (holds && in_cone) {
        settle_along_ray(search, vertex->x, doubtful_share(search, 1 / RANGE_REACH));
    } else if (holds) {
        settle_current(search, vertex->x);
    }
    return search->code == MNQP_OK && advance(search, posed->numbers.cost);
}

/* `numbers` has the costs of the posed problem. */
static mnqp_code visit_vertices(range_search *search, const program *numbers, optimum_guess *vertex)
{
    search->current = -1;
    if (!run_must_stop(search->run) && advance(search, numbers->cost)) {
        TRY(glpk_solve_series(numbers, vertex, take_vertex, search, search->run));
    }
    memset(numbers->cost, 0, (size_t)numbers->columns * sizeof(double));
    return search->code;
}

static double *without_far(range_search *search, const double *limits, int count)
{
    double *kept = POOL_ARRAY(&search->pool, double, count);
    for (int k = 0; kept != NULL && k < count; k++) {
        kept[k] = fabs(limits[k]) <= search->far ? limits[k] : copysign(INFINITY, limits[k]);
    }
    return kept;
}

static mnqp_code visit_face(range_search *search, optimum_guess *vertex)
{
    program numbers = search->shifted->numbers;
    numbers.lower = without_far(search, numbers.lower, numbers.columns);
    numbers.upper = without_far(search, numbers.upper, numbers.columns);
    numbers.row_lower = without_far(search, numbers.row_lower, numbers.rows);
    numbers.row_upper = without_far(search, numbers.row_upper, numbers.rows);
    return search->pool.failed ? error_memory(search->run->error)
                               : visit_vertices(search, &numbers, vertex);
}

static mnqp_code visit_cone(range_search *search, optimum_guess *vertex)
{
    const program *face = &search->shifted->numbers;
    search->cone = problem_allocate(face->rows, face->columns);
    TRY(search->cone == NULL ? error_memory(search->run->error) : MNQP_OK);
    program *numbers = &search->cone->numbers;
    numbers->a = face->a;
    for (int j = 0; j < face->columns; j++) {
        numbers->lower[j] = isinf(face->lower[j]) ? -1 : 0;
        numbers->upper[j] = isinf(face->upper[j]) ? 1 : 0;
    }
    for (int i = 0; i < face->rows; i++) {
        numbers->row_lower[i] = isinf(face->row_lower[i]) ? -INFINITY : 0;
        numbers->row_upper[i] = isinf(face->row_upper[i]) ? INFINITY : 0;
    }
    return visit_vertices(search, numbers, vertex);
}

static mnqp_code solve_open_ends(range_search *search)
{
    program *numbers = &search->shifted->numbers;
    int digits = search->run->result->nearby.digits, failures = 0;
    search->current = -1;
    while (failures < MOST_FAILED_SOLVES && advance(search, numbers->cost) &&
           !run_must_stop(search->run)) {
        mnqp_result *solved = NULL;
        TRY(driver_solve_posed(search->run, search->shifted, digits > 0 ? digits : DIGITS_EXACT,
                               &solved));
        const double *ray = solved->vector[MNQP_RAY];
        if (solved->status == MNQP_OPTIMAL) {
            settle_current(search, solved->vector[MNQP_X]);
        } else if (solved->status == MNQP_UNBOUNDED) {
            settle_along_ray(search, ray,
                             doubtful_share(search, CLEARLY_INDEPENDENT) *
                                 vector_largest(ray, numbers->columns));
        }
        failures += isnan(search->end[search->current]);
        mnqp_result_free(solved);
    }
    return MNQP_OK;
}

mnqp_code ranges_settle_ends(range_search *search)
{
    const program *numbers = &search->shifted->numbers;
    optimum_guess vertex;
    search->claim = result_new(numbers->rows, numbers->columns);
    if (!guess_new(&vertex, numbers, &search->pool) || search->claim == NULL ||
        result_vector(search->claim, MNQP_COLUMN_DUALS) == NULL) {
        return error_memory(search->run->error);
    }
    search->claim->tolerance = doubtful_share(search, search->claim->tolerance);
    settle_touched_bounds(search, vertex.x); /* x itself */
    TRY(visit_face(search, &vertex));
    TRY(visit_cone(search, &vertex));
    return solve_open_ends(search);
}
