#include "engines/parametric/parametric_face.h"

#include "base/products.h"

#include <math.h>
#include <string.h>

enum { MOST_COLUMNS = 2000 };

/* Q counts as singular if elimination leaves less than this share of a diagonal entry. */
static const double least_curvature = 1e-12;

/* A unit normal that is nearer than this to the members' span depends on them. */
static const double least_pivot = 1e-11;

/* The first column at which Q shows itself singular, or -1. */
static int factor_curvature(binding_face *face)
{
    const csc_matrix *q = &face->numbers->q;
    int n = q->columns;
    double *diagonal = face->rest;
    for (int j = 0; j < n; j++) {
        for (int p = q->start[j]; p < q->start[j + 1]; p++) {
            face->root[dense_at(n, q->index[p], j)] = q->value[p];
        }
        diagonal[j] = face->root[dense_at(n, j, j)];
    }
    int failed_at = dense_cholesky(n, face->root);
    for (int j = 0; j < (failed_at < 0 ? n : failed_at); j++) {
        double pivot = face->root[dense_at(n, j, j)];
        if (pivot * pivot < least_curvature * diagonal[j]) {
            return j;
        }
    }
    return failed_at;
}

mnqp_code binding_new(binding_face *face, const program *numbers, memory_pool *pool,
                      mnqp_error *error)
{
    int n = numbers->columns;
    if (n > 0 && csc_entries(&numbers->q) == 0) {
        return error_set(error, MNQP_ERROR_USAGE,
                         "the parametric engine needs a strictly convex objective, and this one is "
                         "linear; use the engine glpk or ipm");
    }
    if (n > MOST_COLUMNS) {
        return error_set(error, MNQP_ERROR_USAGE,
                         "the parametric engine keeps dense factors, so it takes at most %d "
                         "variables, not %d; use the engine ipm",
                         MOST_COLUMNS, n);
    }
    *face = (binding_face){.numbers = numbers};
    face->root = POOL_ARRAY(pool, double, dense_at(n, 0, n));
    face->member = POOL_ARRAY(pool, int, n);
    face->scale = POOL_ARRAY(pool, double, n);
    face->side = POOL_ARRAY(pool, signed char, n + numbers->rows);
    face->rest = POOL_ARRAY(pool, double, n);
    face->along = POOL_ARRAY(pool, double, n);
    if (!gram_new(&face->factor, n, pool) || !csc_transpose(&face->rows, &numbers->a, pool)) {
        return error_memory(error);
    }
    int singular_at = factor_curvature(face);
    if (singular_at >= 0) {
        return error_set(error, MNQP_ERROR_USAGE,
                         "the parametric engine needs a strictly convex objective, and Q is "
                         "singular (its factorisation fails at variable %d); use the engine ipm",
                         singular_at + 1);
    }
    return MNQP_OK;
}

double binding_bound(const binding_face *face, int constraint, bound_side side)
{
    const program *numbers = face->numbers;
    int row = constraint - numbers->columns;
    if (side == SIDE_LOWER) {
        return row < 0 ? numbers->lower[constraint] : numbers->row_lower[row];
    }
    return row < 0 ? numbers->upper[constraint] : numbers->row_upper[row];
}

bool binding_is_equality(const binding_face *face, int constraint)
{
    return binding_bound(face, constraint, SIDE_LOWER) ==
           binding_bound(face, constraint, SIDE_UPPER);
}

double binding_activity(const binding_face *face, int constraint, const double x[])
{
    int row = constraint - face->numbers->columns;
    return row < 0 ? x[constraint] : column_dot(&face->rows, row, x);
}

double binding_size(const binding_face *face, int constraint)
{
    int row = constraint - face->numbers->columns;
    if (row < 0) {
        return 1;
    }
    double sum = 0;
    for (int p = face->rows.start[row]; p < face->rows.start[row + 1]; p++) {
        sum += fabs(face->rows.value[p]);
    }
    return sum;
}

void binding_whiten(const binding_face *face, double gradient[])
{
    int n = face->numbers->columns;
    dense_triangle_solve(n, n, face->root, DENSE_TRANSPOSED, gradient);
}

static void scatter_normal(const binding_face *face, int constraint, double normal[])
{
    int row = constraint - face->numbers->columns;
    memset(normal, 0, (size_t)face->numbers->columns * sizeof *normal);
    if (row < 0) {
        normal[constraint] = 1;
        return;
    }
    for (int p = face->rows.start[row]; p < face->rows.start[row + 1]; p++) {
        normal[face->rows.index[p]] = face->rows.value[p];
    }
}

bool binding_add(binding_face *face, int constraint, bound_side side)
{
    int n = face->numbers->columns;
    double *normal = face->rest;
    scatter_normal(face, constraint, normal);
    binding_whiten(face, normal);
    double length = dense_norm(n, normal);
    if (length == 0) {
        return false;
    }
    double scale = (side == SIDE_LOWER ? 1 : -1) / length;
    for (int j = 0; j < n; j++) {
        normal[j] *= scale;
    }
    double pivot = gram_split(&face->factor, normal, face->along);
    if (!(pivot > least_pivot)) {
        return false;
    }
    face->member[face->factor.count] = constraint;
    face->scale[face->factor.count] = scale;
    face->side[constraint] = (signed char)side;
    gram_append(&face->factor, normal, face->along, pivot);
    return true;
}

void binding_drop(binding_face *face, int position)
{
    face->side[face->member[position]] = SIDE_NONE;
    gram_remove(&face->factor, position);
    size_t later = (size_t)(face->factor.count - position);
    memmove(face->member + position, face->member + position + 1, later * sizeof *face->member);
    memmove(face->scale + position, face->scale + position + 1, later * sizeof *face->scale);
}

/* Moves x, by the shortest way in the metric Q, to where the members hold. With the normals V = BR
 * and the shortfall h, that is Ux += B R'^-1 h, and R times the multipliers gains R'^-1 h. */
static void move_to_members(binding_face *face, face_point *point)
{
    int n = face->numbers->columns;
    int count = face->factor.count;
    for (int k = 0; k < count; k++) {
        int constraint = face->member[k];
        double bound = binding_bound(face, constraint, face->side[constraint]);
        face->along[k] = face->scale[k] * (bound - binding_activity(face, constraint, point->x));
    }
    gram_solve(&face->factor, DENSE_TRANSPOSED, face->along);
    memset(face->rest, 0, (size_t)n * sizeof *face->rest);
    dense_add_product(n, count, face->factor.basis, DENSE_PLAIN, 1, face->along, face->rest);
    dense_triangle_solve(n, n, face->root, DENSE_PLAIN, face->rest);
    for (int j = 0; j < n; j++) {
        point->x[j] += face->rest[j];
    }
    for (int k = 0; k < count; k++) {
        point->multiplier[k] += face->along[k];
    }
}

void binding_minimise(binding_face *face, const double pull[], bool direction, face_point *point)
{
    int n = face->numbers->columns;
    memcpy(point->x, pull, (size_t)n * sizeof *pull);
    (void)gram_split(&face->factor, point->x, point->multiplier);
    dense_triangle_solve(n, n, face->root, DENSE_PLAIN, point->x);
    for (int k = 0; k < face->factor.count; k++) {
        point->multiplier[k] = -point->multiplier[k];
    }
    if (!direction) {
        move_to_members(face, point);
        move_to_members(face, point); /* iterative refinement */
    }
    gram_solve(&face->factor, DENSE_PLAIN, point->multiplier);
}
