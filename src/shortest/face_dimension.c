/* The dimension of a face is its columns less the rank of its equations. */
#include "linalg/dense/rank.h"
#include "shortest/face.h"

/* The rank is sought only if that is cheap beside the solve, which passes over each entry of the
 * data many times, and factorises dense rows at about the same cost. */
static const double FREE_FLOPS = 1e4;
static const double FLOPS_PER_ENTRY = 40;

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

mnqp_code face_dimension(const optimal_face *face, double *dimension)
{
    memory_pool pool = {0};
    mnqp_code code = count_dimension(face, dimension, &pool);
    pool_release(&pool);
    return code;
}
