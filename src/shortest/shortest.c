#include "shortest/shortest.h"

#include "base/products.h"

/* The multipliers of the face's equations are only the proof's starting point. */
static void adopt_projection(shortest_optimum *shortest, const optimum_ladder *solved)
{
    const optimal_face *face = &shortest->face;
    const scaled_program *scaled = &solved->scaled;
    const polished_point *point = &solved->point;
    for (int j = 0; j < scaled->columns; j++) {
        shortest->x[face->origin[j]] = projection_value(solved, j);
    }
    shortest->found = polish_is_solved(point);
    for (int k = 0; polish_is_solved(point) && k < scaled->items; k++) {
        if (point->side[k] == SIDE_NONE || face->origin[k] < 0) {
            continue;
        }
        if (k < scaled->columns + face->kept_rows && shortest->side[face->origin[k]] == SIDE_NONE) {
            shortest->side[face->origin[k]] = point->side[k];
        }
        wide multiplier = k < scaled->columns ? polish_reduced_cost(point, k, point->state.solution)
                                              : point->state.solution[k];
        if (scaled_is_fixed(scaled, k) || point->side[k] * multiplier.hi < 0) {
            wide *target =
                k < scaled->columns + face->kept_rows ? shortest->multiplier : shortest->v;
            target[face->origin[k]] =
                wide_scale(multiplier, scaled->objective_unit / scaled->unit[k]);
        }
    }
}

DISPATCHED mnqp_code shortest_project(shortest_optimum *shortest, const projection_plan *plan)
{
    optimal_face *face = &shortest->face;
    int columns = face->numbers.columns;
    double *weight = POOL_ARRAY(&shortest->pool, double, columns);
    double *centre = POOL_ARRAY(&shortest->pool, double, columns);
    if (shortest->pool.failed) {
        return error_memory(face->optimum->scaled->run->error);
    }
    bool there_already = true;
    for (int j = 0; j < columns; j++) {
        weight[j] = shortest->weight[face->origin[j]];
        centre[j] = shortest->centre[face->origin[j]];
        there_already = there_already && (weight[j] == 0 || centre[j] == face->start[j]);
    }
    if (there_already) {
        return MNQP_OK;
    }
    face_aim(face, weight, centre);
    optimum_ladder solved;
    mnqp_code code = project_on_face(face, plan, &solved);
    if (code == MNQP_OK) {
        adopt_projection(shortest, &solved);
    }
    ladder_free(&solved);
    return code;
}

mnqp_code shortest_find(shortest_optimum *shortest, polished_point *optimum, const double *near,
                        const double *weights, const projection_plan *plan)
{
    const scaled_program *scaled = optimum->scaled;
    *shortest = (shortest_optimum){.found = true};
    shortest->weight = POOL_ARRAY(&shortest->pool, double, scaled->columns);
    shortest->centre = POOL_ARRAY(&shortest->pool, double, scaled->columns);
    shortest->x = POOL_COPY(&shortest->pool, wide, optimum->state.solution, scaled->columns);
    shortest->side = POOL_COPY(&shortest->pool, signed char, optimum->side, scaled->items);
    shortest->v = POOL_ARRAY(&shortest->pool, wide, scaled->columns);
    shortest->multiplier = POOL_ARRAY(&shortest->pool, wide, scaled->items);
    if (shortest->pool.failed) {
        return error_memory(scaled->run->error);
    }
    for (int j = 0; j < scaled->columns; j++) {
        shortest->weight[j] = weights[j] * scaled->unit[j] * scaled->unit[j];
        shortest->centre[j] = near[j] / scaled->unit[j];
    }
    TRY(face_new(&shortest->face, optimum, plan->unreduced));
    return shortest->face.numbers.columns > 0 ? shortest_project(shortest, plan) : MNQP_OK;
}

void shortest_free(shortest_optimum *shortest)
{
    face_free(&shortest->face);
    pool_release(&shortest->pool);
}
