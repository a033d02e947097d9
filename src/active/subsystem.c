#include "active/subsystem.h"

#include "base/products.h"

/* An analysis costs several factorisations, so an active set that keeps changing gets them all. */
enum { MOST_PARTIAL_ANALYSES = 3 };

void subsystem_free(subsystem *system)
{
    kkt_free(system->own);
    pool_release(&system->pool);
    system->kkt = system->own = NULL;
}

static bool is_whole(const subsystem *system)
{
    return system->kkt != system->own;
}

static bool covers(const subsystem *system, const double *diagonal)
{
    bool covered = system->own != NULL;
    for (int k = 0; covered && k < system->scaled->items; k++) {
        covered = system->place[k] >= 0 || diagonal[k] == INFINITY;
    }
    return covered;
}

/* Rows are numbered from 0 for the selection, and then after the columns. */
static bool select_part(subsystem *part, const subsystem *old, const double *diagonal)
{
    const scaled_program *scaled = part->scaled;
    int *place = part->place = POOL_ARRAY(&part->pool, int, scaled->items);
    int count[2] = {0, 0};
    for (int k = 0; place != NULL && k < scaled->items; k++) {
        bool wanted = diagonal[k] < INFINITY || old->analyses >= MOST_PARTIAL_ANALYSES ||
                      (old->own != NULL && old->place[k] >= 0);
        place[k] = wanted ? count[k >= scaled->columns]++ : -1;
    }
    part->size = count[0] + count[1];
    part->item = POOL_ARRAY(&part->pool, int, part->size);
    part->right = POOL_ARRAY(&part->pool, wide, part->size);
    part->solution = POOL_ARRAY(&part->pool, wide, part->size);
    POOL_VECTORS(&part->pool, part->size, &part->vector[0], &part->vector[1], &part->vector[2],
                 &part->vector[3]);
    if (place == NULL || part->pool.failed ||
        !csc_select(&part->a, &scaled->a, place + scaled->columns, place, &part->pool) ||
        !csc_select(&part->q, &scaled->q, place, place, &part->pool)) {
        return false;
    }
    for (int k = 0, next = 0; k < scaled->items; k++) {
        if (place[k] >= 0) {
            part->item[next] = k;
            place[k] = next++;
        }
    }
    return csc_transpose(&part->at, &part->a, &part->pool);
}

mnqp_code subsystem_cover(subsystem *system, const double *diagonal)
{
    const scaled_program *scaled = system->scaled;
    if (scaled->kkt != NULL) {
        subsystem_free(system);
        system->kkt = scaled->kkt;
        return MNQP_OK;
    }
    if (covers(system, diagonal)) {
        return MNQP_OK;
    }
    subsystem part = {.scaled = scaled, .analyses = system->analyses + 1};
    bool selected = select_part(&part, system, diagonal);
    subsystem_free(system);
    *system = part;
    TRY(selected
            ? kkt_new(&system->a, &system->at, &system->q, (kkt_hint){0}, scaled->run, &system->own)
            : error_memory(scaled->run->error));
    system->kkt = system->own;
    return MNQP_OK;
}

kkt_hint subsystem_hint(const subsystem *system, const int items[], int count, memory_pool *pool)
{
    if (is_whole(system)) {
        return kkt_hint_for_part(system->kkt, items, count, pool);
    }
    int *origin = POOL_ARRAY(pool, int, count);
    bool has_all = origin != NULL;
    for (int k = 0; has_all && k < count; k++) {
        origin[k] = system->place[items[k]];
        has_all = origin[k] >= 0;
    }
    return has_all ? kkt_hint_for_part(system->kkt, origin, count, pool) : (kkt_hint){0};
}

static double *gather(const subsystem *system, int slot, const double *by_item, int count)
{
    for (int k = 0; k < count; k++) {
        system->vector[slot][k] = by_item[system->item[k]];
    }
    return system->vector[slot];
}

static void scatter(const subsystem *system, const double *part, double *by_item)
{
    for (int k = 0; k < system->scaled->items; k++) {
        by_item[k] = system->place[k] >= 0 ? part[system->place[k]] : 0;
    }
}

mnqp_code subsystem_factor(const subsystem *system, const double *diagonal, factor_kind kind)
{
    return kkt_factor(
        system->kkt, is_whole(system) ? diagonal : gather(system, 0, diagonal, system->size), kind);
}

mnqp_code subsystem_solve(const subsystem *system, double *vector)
{
    if (is_whole(system)) {
        return kkt_solve(system->kkt, vector);
    }
    TRY(kkt_solve(system->kkt, gather(system, 0, vector, system->size)));
    scatter(system, system->vector[0], vector);
    return MNQP_OK;
}

mnqp_code subsystem_improve(const subsystem *system, const krylov_goal *goal, const double *right,
                            double *solution)
{
    krylov_outcome outcome;
    if (is_whole(system)) {
        return krylov_improve(system->kkt, goal, right, solution, &outcome);
    }
    krylov_goal part = *goal;
    part.diagonal = gather(system, 0, goal->diagonal, system->size);
    part.weight = gather(system, 1, goal->weight, system->size);
    TRY(krylov_improve(system->kkt, &part, gather(system, 2, right, system->size),
                       gather(system, 3, solution, system->size), &outcome));
    scatter(system, system->vector[3], solution);
    return MNQP_OK;
}

/* The unknowns outside the part are held, so their terms move to the right-hand side. */
DISPATCHED mnqp_code subsystem_refine(const subsystem *system, const refine_goal *goal,
                                      refine_state *state)
{
    if (is_whole(system)) {
        return refine_solution(system->kkt, goal, state);
    }
    const scaled_program *scaled = system->scaled;
    wide *solution = state->solution;
    double *residual = state->residual;
    for (int k = 0; k < system->size; k++) {
        system->solution[k] = solution[system->item[k]];
        solution[system->item[k]] = wide_of(0);
    }
    for (int k = 0; k < system->size; k++) {
        system->right[k] =
            subsystem_residual(scaled, system->item[k], goal->right[system->item[k]], solution);
    }
    refine_goal part = *goal;
    part.diagonal = gather(system, 0, goal->diagonal, system->size);
    part.weight = gather(system, 1, goal->weight, system->size);
    part.x_unit = goal->x_unit != NULL ? gather(system, 2, goal->x_unit, system->a.columns) : NULL;
    part.right = system->right;
    state->solution = system->solution;
    state->residual = system->vector[3];
    mnqp_code code = refine_solution(system->kkt, &part, state);
    state->solution = solution;
    state->residual = residual;
    for (int k = 0; k < system->size; k++) {
        solution[system->item[k]] = system->solution[k];
    }
    for (int k = 0; k < scaled->items; k++) {
        residual[k] = system->place[k] >= 0
                          ? system->vector[3][system->place[k]]
                          : subsystem_residual(scaled, k, goal->right[k], solution).hi;
    }
    return code;
}
