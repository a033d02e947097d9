#include "linalg/krylov.h"

#include "linalg/kkt_parts.h"
#include "linalg/products.h"

/* A Krylov step is idle if it leaves this share of the residual, and unusable if its image, once
 * orthogonal to the earlier ones, is below this share of its seed. */
enum { MOST_IDLE_STEPS = 3 };
static const double IDLE_LEAVES = 0.97, USABLE_IMAGE = 1e-7;

/* image = weight * K vector, with zeros on the held equations. */
static void weighted_product(const kkt_system *kkt, const krylov_goal *goal, const double *vector,
                             double *image)
{
    const double *y = vector + kkt->columns;
    for (int j = 0; j < kkt->columns; j++) {
        image[j] =
            goal->diagonal[j] == INFINITY
                ? 0
                : goal->weight[j] * (column_dot(kkt->a, j, y) - column_dot(kkt->q, j, vector) -
                                     goal->diagonal[j] * vector[j]);
    }
    for (int i = 0, k = kkt->columns; i < kkt->rows; i++, k++) {
        image[k] =
            goal->diagonal[k] == INFINITY
                ? 0
                : goal->weight[k] * (column_dot(kkt->at, i, vector) + goal->diagonal[k] * y[i]);
    }
}

/* Makes step `count` from the weighted vector `seed`, with an image of unit length that is
 * orthogonal to the earlier ones. *usable is false if rounding is all that is left of it. */
static mnqp_code next_direction(kkt_system *kkt, const krylov_goal *goal, int count,
                                const double *seed, bool *usable)
{
    int size = kkt->columns + kkt->rows;
    if (!kkt_have_vector(kkt, &kkt->krylov_step[count]) ||
        !kkt_have_vector(kkt, &kkt->krylov_image[count])) {
        return error_memory(kkt->run->error);
    }
    double *step = kkt->krylov_step[count];
    double *image = kkt->krylov_image[count];
    for (int k = 0; k < size; k++) {
        step[k] = seed[k] / goal->weight[k];
    }
    TRY(kkt_solve(kkt, step));
    weighted_product(kkt, goal, step, image);
    for (int earlier = 0; earlier < count; earlier++) {
        double overlap = vector_dot(image, kkt->krylov_image[earlier], size);
        vector_add_multiple(image, -overlap, kkt->krylov_image[earlier], size);
        vector_add_multiple(step, -overlap, kkt->krylov_step[earlier], size);
    }
    double length = vector_norm(image, size);
    *usable = length > USABLE_IMAGE * vector_norm(seed, size) && length < INFINITY;
    double scale = *usable ? 1 / length : 0;
    for (int k = 0; k < size; k++) {
        image[k] *= scale;
        step[k] *= scale;
    }
    return MNQP_OK;
}

DISPATCHED mnqp_code krylov_improve(kkt_system *kkt, const krylov_goal *goal, const double *right,
                                    double *solution, krylov_outcome *outcome)
{
    int size = kkt->columns + kkt->rows;
    if (!kkt_have_vector(kkt, &kkt->krylov_residual)) {
        return error_memory(kkt->run->error);
    }
    double *residual = kkt->krylov_residual;
    weighted_product(kkt, goal, solution, residual);
    for (int k = 0; k < size; k++) {
        residual[k] = goal->diagonal[k] == INFINITY ? 0 : goal->weight[k] * right[k] - residual[k];
    }
    double length = vector_norm(residual, size);
    *outcome = (krylov_outcome){length, length, 0};
    int idle = 0;
    double share[MOST_KRYLOV_STEPS];
    int most = goal->most_steps < MOST_KRYLOV_STEPS ? goal->most_steps : MOST_KRYLOV_STEPS;
    for (int count = 0; count < most && length > goal->target && idle < MOST_IDLE_STEPS; count++) {
        bool usable = false;
        /* After an idle step the residual is the same, and would give the same direction. */
        const double *seed = idle > 0 ? kkt->krylov_image[count - 1] : residual;
        TRY(next_direction(kkt, goal, count, seed, &usable));
        if (!usable || run_must_stop(kkt->run)) {
            break;
        }
        share[count] = vector_dot(residual, kkt->krylov_image[count], size);
        vector_add_multiple(residual, -share[count], kkt->krylov_image[count], size);
        double shorter = vector_norm(residual, size);
        idle = shorter > IDLE_LEAVES * length ? idle + 1 : 0;
        length = shorter;
        /* Idle steps at the end are left out: on an inconsistent system they are huge. */
        for (; idle == 0 && outcome->steps <= count; outcome->steps++) {
            vector_add_multiple(solution, share[outcome->steps], kkt->krylov_step[outcome->steps],
                                size);
            outcome->residual = length;
        }
    }
    return MNQP_OK;
}
