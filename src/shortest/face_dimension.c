/* The dimension of a face is its columns less the rank of its equations. */
#include "base/products.h"
#include "linalg/dense/rank.h"
#include "shortest/face.h"

/* The rank is sought only if that is cheap beside the solve, which passes over each entry of the
 * data many times, and factorises dense rows at about the same cost. */
static const double FREE_FLOPS = 1e4;
static const double FLOPS_PER_ENTRY = 40;

/* A slack below this share of the length of x* may be its rounding. */
static const double CLEAR_ROOM = 1e-12;

static double affordable_flops(const optimal_face *face)
{
    const scaled_program *whole = face->optimum->scaled;
    const csc_matrix *a = &face->numbers.a;
    bool dense = 2.0 * csc_entries(a) > (double)a->rows * a->columns;
    return dense ? INFINITY
                 : FREE_FLOPS + FLOPS_PER_ENTRY * (csc_entries(&whole->a) + csc_entries(&whole->q));
}

static mnqp_code count_dimension(const optimal_face *face, double *dimension, memory_pool *pool)
{
    const scaled_program *whole = face->optimum->scaled;
    const program *numbers = &face->numbers;
    bool *is_equation = POOL_ARRAY(pool, bool, numbers->rows);
    double *distance = POOL_ARRAY(pool, double, numbers->rows);
    if (pool->failed) {
        return error_memory(whole->run->error);
    }
    for (int i = 0; i < numbers->rows; i++) {
        is_equation[i] = numbers->row_lower[i] == numbers->row_upper[i];
    }
    bool known = false;
    TRY(rank_distances(&numbers->a, is_equation, NULL, affordable_flops(face), distance, &known,
                       whole->run->error));
    int rank = 0;
    for (int i = 0; i < numbers->rows; i++) {
        rank += distance[i] > CLEARLY_INDEPENDENT;
        known = known && (distance[i] > CLEARLY_INDEPENDENT || distance[i] <= NOISE_COMPUTED);
    }
    *dimension = known ? (double)(numbers->columns - rank) : NAN;
    return MNQP_OK;
}

/* Whether x* is clear of every inequality, so that none narrows the face. */
static bool is_inside(const optimal_face *face, double *activity)
{
    const program *numbers = &face->numbers;
    const csc_matrix *a = &numbers->a;
    double room = larger(CLEAR_ROOM, face->optimum->scaled->run->rounding) *
                  larger(FLOOR_OF_LENGTH, vector_largest(face->start, numbers->columns));
    bool inside = true;
    for (int j = 0; j < numbers->columns; j++) {
        inside = inside && face->start[j] - numbers->lower[j] > room &&
                 numbers->upper[j] - face->start[j] > room;
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            activity[a->index[p]] += a->value[p] * face->start[j];
        }
    }
    for (int i = 0; inside && i < numbers->rows; i++) {
        bool is_held = i >= face->kept_rows ||
                       face->optimum->side[face->origin[numbers->columns + i]] != SIDE_NONE;
        inside = is_held || (activity[i] - numbers->row_lower[i] > room &&
                             numbers->row_upper[i] - activity[i] > room);
    }
    return inside;
}

mnqp_code face_dimension(const optimal_face *face, double *dimension)
{
    memory_pool pool = {0};
    double *activity = POOL_ARRAY(&pool, double, face->numbers.rows);
    mnqp_code code = activity == NULL ? error_memory(face->optimum->scaled->run->error)
                     : !face->unreduced && is_inside(face, activity)
                         ? count_dimension(face, dimension, &pool)
                         : MNQP_OK;
    pool_release(&pool);
    return code;
}
