/* A set of limits that contradict each other, from which none can be left out.
 *
 * Such sets are the supports of the vertices of the Farkas multipliers (Gleeson and Ryan, 1990). So
 * the simplex method goes from the ray's support to a basis, and an exact solve of that basis's
 * limits gives their one ray. Without any member that has a real multiplier in it, the others'
 * normals are independent, and so they can all be met. Members with a faint multiplier, and all of
 * them if no vertex is found, are left out on trial. At every step the members are the support of a
 * certified ray. */
#include "explore/conflict_parts.h"

#include "model/noise.h"

#include <string.h>

static double farkas_multiplier(const conflict_search *search, int item)
{
    const mnqp_result *result = search->run->result;
    return item < result->columns ? result->vector[MNQP_FARKAS_COLUMNS][item]
                                  : result->vector[MNQP_FARKAS_ROWS][item - result->columns];
}

static void take_support(conflict_search *search)
{
    for (int k = 0; k < search->items; k++) {
        double multiplier = farkas_multiplier(search, k);
        search->members[k] = (signed char)((multiplier < 0) - (multiplier > 0));
    }
}

/* Rounding can make rows independent that are not meant to be, so rounded data get no such pass. */
static void pass_clear_members(conflict_search *search)
{
    double largest = 0;
    for (int k = 0; k < search->items; k++) {
        largest = fmax(largest, fabs(farkas_multiplier(search, k)) * search->length[k]);
    }
    for (int k = 0; search->run->result->nearby.digits == 0 && k < search->items; k++) {
        double share = fabs(farkas_multiplier(search, k)) * search->length[k] / largest;
        search->tested[k] = search->tested[k] || share > CLEARLY_INDEPENDENT;
    }
}

static mnqp_code go_to_vertex(conflict_search *search)
{
    bool found = false;
    mnqp_status verdict = MNQP_INACCURATE;
    TRY(conflict_choose_vertex(search, &found));
    TRY(found ? conflict_try(search, &verdict) : MNQP_OK);
    search->independent = verdict == MNQP_INFEASIBLE;
    if (search->independent) {
        take_support(search);
        pass_clear_members(search);
    }
    return MNQP_OK;
}

/* Sets `trial` to the members without at most `most` of those not yet tested, and counts those. */
static int leave_out(conflict_search *search, int most, int *last)
{
    int count = 0;
    memcpy(search->trial, search->members, (size_t)search->items);
    for (int k = search->items - 1; k >= 0 && count < most; k--) {
        if (search->members[k] != SIDE_NONE && !search->tested[k]) {
            search->trial[k] = SIDE_NONE;
            *last = k;
            count++;
        }
    }
    return count;
}

/* The deletion filter, on blocks that double while they can be spared and halve when not. A member
 * that a set needs is needed by its infeasible subsets too. The filter ends at the first
 * member that cannot be decided: such solves are slow, and can no longer lead to a proof. */
static mnqp_code filter(conflict_search *search)
{
    int last = 0;
    int block = leave_out(search, search->independent ? search->items : 1, &last);
    for (; block > 0 && !search->in_doubt && !run_must_stop(search->run);
         block = leave_out(search, block, &last)) {
        mnqp_status verdict = MNQP_INACCURATE;
        TRY(conflict_try(search, &verdict));
        if (verdict == MNQP_INFEASIBLE) {
            take_support(search);
            TRY(search->independent ? MNQP_OK : go_to_vertex(search));
            block *= 2;
        } else if (block > 1) {
            block /= 2;
        } else {
            search->tested[last] = true;
            search->in_doubt = verdict != MNQP_OPTIMAL;
        }
    }
    search->in_doubt = search->in_doubt || block > 0;
    return MNQP_OK;
}

static bool prepare(conflict_search *search)
{
    memory_pool *pool = &search->pool;
    const csc_matrix *a = &search->numbers->a;
    search->length = POOL_ARRAY(pool, double, search->items);
    search->members = POOL_ARRAY(pool, signed char, search->items);
    search->trial = POOL_ARRAY(pool, signed char, search->items);
    search->tested = POOL_ARRAY(pool, bool, search->items);
    if (pool->failed || !csc_transpose(&search->rows, a, pool)) {
        return false;
    }
    for (int p = 0; p < csc_entries(a); p++) {
        double *length = &search->length[a->columns + a->index[p]];
        *length = fmax(*length, fabs(a->value[p]));
    }
    for (int k = 0; k < search->items; k++) {
        search->length[k] = search->length[k] > 0 ? search->length[k] : 1;
    }
    return true;
}

static mnqp_code list_members(const conflict_search *search)
{
    mnqp_result *result = search->run->result;
    conflict_findings *conflict = &result->conflict;
    conflict->limits = POOL_ARRAY(&result->pool, mnqp_limit, search->items);
    TRY(conflict->limits == NULL ? error_memory(search->run->error) : MNQP_OK);
    for (int at = 0; at < search->items; at++) {
        bool is_row = at < result->rows;
        int item = is_row ? result->columns + at : at - result->rows;
        if (search->members[item] != SIDE_NONE) {
            conflict->limits[conflict->count++] =
                (mnqp_limit){is_row ? at : item, is_row, search->members[item] == SIDE_UPPER};
        }
    }
    conflict->minimal = !search->in_doubt;
    return conflict->minimal
               ? MNQP_OK
               : explore_admit(search->run, "the conflict may not be minimal, as %s",
                               search->run->stopped ? "the search was stopped"
                                                    : "without one of its limits the others are "
                                                      "too ill-conditioned to decide");
}

static mnqp_code search_from_ray(conflict_search *search)
{
    take_support(search);
    TRY(run_must_stop(search->run) ? MNQP_OK : go_to_vertex(search));
    TRY(filter(search));
    return list_members(search);
}

/* Both sides are needed, unless the row is empty: then one of them excludes 0 by itself. */
static mnqp_code list_crossed(const conflict_search *search)
{
    mnqp_result *result = search->run->result;
    bool is_row = result->crossed_row >= 0;
    int index = is_row ? result->crossed_row : result->crossed_column;
    mnqp_limit sides[] = {{index, is_row, false}, {index, is_row, true}};
    bool is_empty = is_row && search->rows.start[index] == search->rows.start[index + 1];
    sides[0].is_upper = is_empty && search->numbers->row_lower[index] <= 0;
    result->conflict =
        (conflict_findings){.minimal = true,
                            .count = is_empty ? 1 : 2,
                            .limits = POOL_COPY(&result->pool, mnqp_limit, sides, 2)};
    return result->conflict.limits == NULL ? error_memory(search->run->error) : MNQP_OK;
}

mnqp_code conflict_find(const mnqp_problem *stated, solve_run *run)
{
    const mnqp_result *result = run->result;
    conflict_search search = {.stated = stated,
                              .numbers = &nearby_or_stated(&result->nearby, stated)->numbers,
                              .run = run,
                              .items = result->columns + result->rows};
    TRY(run_begin_stage(run, "conflict", false));
    bool crossed = result->crossed_row >= 0 || result->crossed_column >= 0;
    mnqp_code code = !prepare(&search) ? error_memory(run->error)
                     : crossed         ? list_crossed(&search)
                                       : search_from_ray(&search);
    pool_release(&search.pool);
    return code;
}
