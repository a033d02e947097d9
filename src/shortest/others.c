/* Where other optima may lie. These are proposals; the judge verifies them. */
#include "base/products.h"
#include "shortest/shortest.h"

/* x* differs from x if it is this share of an entry away, and a projection of unit length from 0.
 */
static const double APART = 1e-9;

void shortest_way_out(const shortest_optimum *shortest, wide *way)
{
    const optimal_face *face = &shortest->face;
    const polished_point *optimum = face->optimum;
    bool narrowed = false;
    for (int k = 0; k < optimum->scaled->items; k++) {
        narrowed = narrowed || shortest->side[k] != optimum->side[k];
    }
    double longest = 0;
    for (int place = 0; place < face->numbers.columns; place++) {
        int j = face->origin[place];
        way[j] = narrowed ? wide_subtract(optimum->state.solution[j], shortest->x[j])
                          : wide_of(face->direction[j]);
        longest = larger(longest, fabs(way[j].hi));
    }
    bool is_real =
        !narrowed || longest > APART * vector_largest(face->start, face->numbers.columns);
    for (int place = 0; place < face->numbers.columns; place++) {
        int j = face->origin[place];
        way[j] = wide_scale(way[j], is_real ? optimum->scaled->unit[j] : 0);
    }
}

void shortest_restart(shortest_optimum *shortest)
{
    const scaled_program *scaled = shortest->face.optimum->scaled;
    for (int k = 0; k < scaled->items; k++) {
        shortest->side[k] = shortest->face.optimum->side[k];
        shortest->multiplier[k] = wide_of(0);
        if (k < scaled->columns) {
            shortest->x[k] = shortest->v[k] = wide_of(0);
        }
    }
}

static void narrow_to_cone(optimal_face *face, const unsigned char *limits)
{
    program *numbers = &face->numbers;
    for (int k = 0, i = -numbers->columns; i < numbers->rows; k++, i++) {
        bool is_equation =
            i >= face->kept_rows || face->optimum->side[face->origin[k]] != SIDE_NONE;
        unsigned blocked = is_equation ? AT_LOWER | AT_UPPER : limits[face->origin[k]];
        *(i < 0 ? &numbers->lower[k] : &numbers->row_lower[i]) =
            (blocked & AT_LOWER) != 0 ? 0 : -INFINITY;
        *(i < 0 ? &numbers->upper[k] : &numbers->row_upper[i]) =
            (blocked & AT_UPPER) != 0 ? 0 : INFINITY;
        *(i < 0 ? &face->start[k] : &face->row_size[i]) = i < 0 ? 0 : 1;
    }
}

mnqp_code shortest_project_on_cone(shortest_optimum *shortest, const unsigned char *limits,
                                   bool *moved)
{
    const scaled_program *scaled = shortest->face.optimum->scaled;
    narrow_to_cone(&shortest->face, limits);
    projection_plan plan = {.method = METHOD_AUTO, .stage = "uniqueness"};
    TRY(shortest_project(shortest, &plan));
    *moved = false;
    for (int j = 0; j < scaled->columns; j++) {
        *moved = *moved || shortest->weight[j] * fabs(shortest->x[j].hi) > APART;
    }
    return MNQP_OK;
}
