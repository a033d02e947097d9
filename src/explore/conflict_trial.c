/* The two programs that the search for a conflict poses. */
#include "driver/stored.h"
#include "engines/glpk/glpk.h"
#include "explore/conflict_parts.h"

#include <math.h>

/* The limits of a set as a problem of their own, in the columns that their rows hold. */
typedef struct {
    memory_pool pool;
    int *place; /* by item; -1 if it is left out */
    int rows, columns;
    mnqp_problem *problem;
    mnqp_result *result;
} limit_subset;

static bool place_items(const conflict_search *search, const signed char *set, limit_subset *subset)
{
    const csc_matrix *a = &search->numbers->a;
    subset->place = POOL_ARRAY(&subset->pool, int, search->items);
    for (int k = 0; subset->place != NULL && k < search->items; k++) {
        bool kept = set[k] != SIDE_NONE;
        for (int p = k < a->columns ? a->start[k] : 0; k < a->columns && p < a->start[k + 1]; p++) {
            kept = kept || set[a->columns + a->index[p]] != SIDE_NONE;
        }
        int *count = k < a->columns ? &subset->columns : &subset->rows;
        subset->place[k] = kept ? (*count)++ : -1;
    }
    return subset->place != NULL;
}

static void pose_limit(const conflict_search *search, int item, const limit_subset *subset)
{
    bound_side side = (bound_side)search->trial[item];
    bool is_row = item >= search->numbers->columns;
    mnqp_data which = side == SIDE_LOWER ? (is_row ? MNQP_ROW_LOWER : MNQP_LOWER)
                                         : (is_row ? MNQP_ROW_UPPER : MNQP_UPPER);
    problem_data(subset->problem, which)[subset->place[item]] = conflict_limit(search, item, side);
}

/* With no weights, any feasible point is the shortest. */
static bool pose_subset(const conflict_search *search, limit_subset *subset)
{
    const csc_matrix *rows = &search->rows;
    int columns = search->numbers->columns;
    if (!place_items(search, search->trial, subset)) {
        return false;
    }
    mnqp_problem *posed = subset->problem = problem_allocate(subset->rows, subset->columns);
    if (posed == NULL) {
        return false;
    }
    triplet_list entries = {0};
    for (int k = 0, i = -columns; k < search->items; k++, i++) {
        if (search->trial[k] == SIDE_NONE) {
            continue;
        }
        pose_limit(search, k, subset);
        for (int p = i >= 0 ? rows->start[i] : 0; i >= 0 && p < rows->start[i + 1]; p++) {
            triplets_add(&entries, subset->place[k], subset->place[rows->index[p]], rows->value[p]);
        }
    }
    for (int j = 0; j < subset->columns; j++) {
        posed->weights[j] = 0;
    }
    bool built =
        csc_from_triplets(&posed->numbers.a, subset->rows, subset->columns, &entries, &posed->pool);
    triplets_free(&entries);
    return built && problem_complete_names(posed);
}

/* A vector of the subset, or NULL for zeros, by the items of the whole. */
static double *spread(limit_subset *subset, const double *values, int first, int count)
{
    double *whole = POOL_ARRAY(&subset->pool, double, count);
    for (int k = 0; whole != NULL && values != NULL && k < count; k++) {
        whole[k] = subset->place[first + k] >= 0 ? values[subset->place[first + k]] : 0;
    }
    return whole;
}

static mnqp_code keep_ray(mnqp_result *result, const mnqp_result *claimed, bool with_tails,
                          mnqp_error *error)
{
    for (mnqp_vector which = MNQP_FARKAS_ROWS; which <= MNQP_FARKAS_COLUMNS; which++) {
        double *head = result_vector(result, which);
        double *tail = with_tails ? result_tail(result, which) : NULL;
        TRY(result->pool.failed ? error_memory(error) : MNQP_OK);
        for (int k = 0; k < (which == MNQP_FARKAS_ROWS ? result->rows : result->columns); k++) {
            head[k] = claimed->vector[which][k];
            if (tail != NULL) {
                tail[k] = claimed->tail[which][k];
            }
        }
        result->tail[which] = tail;
    }
    return MNQP_OK;
}

/* The subset's ray counts only if the certificate accepts it for the whole problem. */
static mnqp_code adopt_ray(const conflict_search *search, limit_subset *subset, bool *adopted)
{
    mnqp_result *result = search->run->result;
    mnqp_result claimed = *result;
    for (mnqp_vector which = MNQP_FARKAS_ROWS; which <= MNQP_FARKAS_COLUMNS; which++) {
        int first = which == MNQP_FARKAS_ROWS ? result->columns : 0;
        int count = which == MNQP_FARKAS_ROWS ? result->rows : result->columns;
        claimed.vector[which] = spread(subset, subset->result->vector[which], first, count);
        claimed.tail[which] = spread(subset, subset->result->tail[which], first, count);
    }
    TRY(subset->pool.failed ? error_memory(search->run->error) : MNQP_OK);
    examination exam;
    mnqp_code code = stored_examine(search->stated, &claimed, search->run, &exam);
    printed_report report = exam.ruled.printed;
    *adopted = exam.ruled.found.fault == FAULT_NONE;
    examination_free(&exam);
    TRY(code);
    for (int condition = 0; *adopted && condition < CONDITIONS; condition++) {
        result->figure[MNQP_PRIMAL_RESIDUAL + condition] = report.worst[condition].residual;
    }
    bool with_tails = subset->result->tail[MNQP_FARKAS_ROWS] != NULL;
    return *adopted ? keep_ray(result, &claimed, with_tails, search->run->error) : MNQP_OK;
}

static mnqp_code solve_subset(conflict_search *search, limit_subset *subset, mnqp_status *verdict)
{
    int digits = search->run->result->nearby.digits;
    TRY(pose_subset(search, subset) ? MNQP_OK : error_memory(search->run->error));
    TRY(driver_solve_posed(search->run, subset->problem, digits > 0 ? digits : DIGITS_EXACT,
                           &subset->result));
    *verdict = subset->result->status;
    bool adopted = true;
    TRY(*verdict == MNQP_INFEASIBLE ? adopt_ray(search, subset, &adopted) : MNQP_OK);
    *verdict = adopted ? *verdict : MNQP_INACCURATE;
    return MNQP_OK;
}

mnqp_code conflict_try(conflict_search *search, mnqp_status *verdict)
{
    limit_subset subset = {0};
    mnqp_code code = solve_subset(search, &subset, verdict);
    mnqp_result_free(subset.result);
    mnqp_problem_free(subset.problem);
    pool_release(&subset.pool);
    return code;
}

/* Column `place` holds the member's normal, turned to point inwards and of length 1, above a 1. */
static void pose_multiplier(const conflict_search *search, int item, const limit_subset *subset,
                            int place, triplet_list *entries)
{
    const csc_matrix *rows = &search->rows;
    double factor = -search->members[item] / search->length[item];
    int i = item - search->numbers->columns;
    if (i < 0) {
        triplets_add(entries, subset->place[item], place, factor);
    }
    for (int p = i >= 0 ? rows->start[i] : 0; i >= 0 && p < rows->start[i + 1]; p++) {
        triplets_add(entries, subset->place[rows->index[p]], place, factor * rows->value[p]);
    }
    triplets_add(entries, subset->columns, place, 1);
}

/* Multipliers of 0 or more that cancel the normals and sum to the number of members, with the
 * greatest contradiction. */
static bool pose_alternative(const conflict_search *search, limit_subset *subset, program *posed)
{
    int count = 0;
    for (int k = 0; k < search->items; k++) {
        count += search->members[k] != SIDE_NONE;
    }
    if (!place_items(search, search->members, subset) ||
        !program_new(posed, subset->columns + 1, count, &subset->pool)) {
        return false;
    }
    for (int i = 0; i < posed->rows; i++) {
        posed->row_lower[i] = posed->row_upper[i] = i < subset->columns ? 0 : count;
    }
    triplet_list entries = {0};
    for (int k = 0, place = 0; k < search->items; k++) {
        bound_side side = (bound_side)search->members[k];
        if (side != SIDE_NONE) {
            posed->lower[place] = 0;
            posed->cost[place] = side * conflict_limit(search, k, side) / search->length[k];
            pose_multiplier(search, k, subset, place++, &entries);
        }
    }
    bool built = csc_from_triplets(&posed->a, posed->rows, count, &entries, &subset->pool);
    triplets_free(&entries);
    return built;
}

mnqp_code conflict_choose_vertex(conflict_search *search, bool *found)
{
    limit_subset subset = {0};
    program posed;
    optimum_guess vertex;
    mnqp_code code =
        pose_alternative(search, &subset, &posed) && guess_new(&vertex, &posed, &subset.pool)
            ? glpk_find_vertex(&posed, &vertex, search->run)
            : error_memory(search->run->error);
    *found = code == MNQP_OK && vertex.claim == GUESS_OPTIMAL;
    for (int k = 0, place = 0; *found && k < search->items; k++) {
        bool basic = search->members[k] != SIDE_NONE && vertex.side[place++] == SIDE_NONE;
        search->trial[k] = (signed char)(basic ? search->members[k] : SIDE_NONE);
    }
    pool_release(&subset.pool);
    return code;
}
